//! The standard normal distribution, and tests on a z statistic.

use crate::engine::conclusion::{Decision, Side};
use crate::error::{ensure, Error, Undefined};
use statrs::function::erf::{erfc, erfc_inv};
use std::f64::consts::{PI, SQRT_2};

pub fn density(z: f64) -> f64 {
    (-0.5 * z * z).exp() / (2.0 * PI).sqrt()
}

/// P(Z > z).
pub fn upper_tail(z: f64) -> f64 {
    0.5 * erfc(z / SQRT_2)
}

/// The z with P(Z > z) = `tail`. It is infinite at 0 and 1.
pub fn upper_quantile(tail: f64) -> f64 {
    SQRT_2 * erfc_inv(2.0 * tail)
}

/// The rejection region of a z test, or of a t test. One side means a large statistic;
/// `alpha` is the total.
#[derive(Clone, Copy, Debug)]
pub struct ZTest {
    benefit: f64,
    harm: f64,
}

impl ZTest {
    pub fn new(alpha: f64, sides: u64) -> Result<Self, Error> {
        ensure(alpha > 0.0 && alpha < 1.0, "alpha must lie in (0, 1)")?;
        ensure(sides == 1 || sides == 2, "sides must be 1 or 2")?;
        Ok(Self::at(upper_quantile(alpha / sides as f64), sides == 2))
    }

    /// The region beyond a `critical` value.
    pub(super) fn at(critical: f64, two_sided: bool) -> Self {
        Self {
            benefit: critical,
            harm: if two_sided {
                -critical
            } else {
                f64::NEG_INFINITY
            },
        }
    }

    #[inline]
    pub fn rejects(self, z: f64) -> bool {
        self.side(z).is_some()
    }

    /// The side on which `z` is significant, if it is.
    #[inline]
    pub fn side(self, z: f64) -> Option<Side> {
        Side::beyond(z, self.harm, self.benefit)
    }

    /// The decision on a statistic that may be undefined.
    #[inline]
    pub fn decide(self, z: Result<f64, Undefined>) -> Decision {
        z.map(|z| self.side(z))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn values_match_the_tables() {
        assert_close(upper_quantile(0.025), 1.959_963_984_540_054, 1e-12);
        assert_close(upper_tail(1.644_853_626_951_472), 0.05, 1e-10);
        assert_close(density(1.0), 0.241_970_724_519_143, 1e-14);
    }

    #[test]
    fn alpha_is_the_total_over_the_sides() {
        let (one, two) = (ZTest::new(0.05, 1).unwrap(), ZTest::new(0.05, 2).unwrap());
        assert!(one.rejects(1.7) && !one.rejects(-3.0));
        assert!(!two.rejects(1.7) && two.rejects(2.0) && two.rejects(-2.0));
        assert_eq!(
            [2.0, -2.0].map(|z| two.side(z)),
            [Some(Side::Benefit), Some(Side::Harm)]
        );
    }
}
