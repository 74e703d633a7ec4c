//! Exponential dropout, which users state as a probability.

/// An `attr_rate` is the probability of dropping out within this many months.
pub const ATTRITION_MONTHS: f64 = 12.0;

/// The monthly hazard that gives the probability `attr_rate`.
pub fn dropout_hazard(attr_rate: f64) -> f64 {
    // `abs` in place of a minus sign, so that no dropout gives 0 and never minus 0.
    (-attr_rate).ln_1p().abs() / ATTRITION_MONTHS
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn a_year_at_the_hazard_loses_the_stated_share() {
        assert_close((-12.0 * dropout_hazard(0.15)).exp(), 0.85, 1e-15);
        assert_eq!(1.0 / dropout_hazard(0.0), f64::INFINITY);
    }
}
