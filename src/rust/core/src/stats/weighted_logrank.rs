//! Log-rank tests whose weights depend on the pooled Kaplan-Meier curve of each stratum.

use super::logrank::tie_correction;
use super::risk_table::RiskTable;
use super::timed_table::{check_comparable, TimedTable};
use crate::error::Undefined;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Weight {
    /// S^early (1 - S)^late.
    FlemingHarrington { early: f64, late: f64 },
    /// min(1 / S, cap).
    Modest { cap: f64 },
}

impl Weight {
    /// The weight of the plain log-rank test.
    pub const UNWEIGHTED: Self = Self::FlemingHarrington {
        early: 0.0,
        late: 0.0,
    };

    #[inline]
    pub fn at(self, survival: f64) -> f64 {
        match self {
            Self::FlemingHarrington { early, late } => {
                power(survival, early) * power(1.0 - survival, late)
            }
            Self::Modest { cap } => survival.recip().min(cap),
        }
    }
}

/// `powf` would double the time of the usual tests.
#[inline]
fn power(base: f64, exponent: f64) -> f64 {
    if exponent == 0.0 {
        1.0
    } else if exponent == 1.0 {
        base
    } else {
        base.powf(exponent)
    }
}

/// What one event time adds to a test.
pub struct Term {
    /// Pooled survival just before it.
    pub survival: f64,
    /// Observed less expected events of group 1.
    pub excess: f64,
    /// The hypergeometric variance of that.
    pub variance: f64,
}

pub fn terms(table: &RiskTable) -> impl Iterator<Item = Term> + '_ {
    table.sets.iter().scan(1.0, |survival, set| {
        let (at_risk, events) = (set.all_at_risk(), set.all_events());
        let share = set.at_risk[1] / at_risk;
        let term = Term {
            survival: *survival,
            excess: set.events[1] - events * share,
            variance: events * share * (1.0 - share) * tie_correction(at_risk, events),
        };
        *survival *= 1.0 - events / at_risk;
        Some(term)
    })
}

/// Σ w (O - E) / √Σ w² V over all strata. It is positive when group 1 does worse.
pub fn weighted_logrank(strata: &[TimedTable], weight: Weight) -> Result<f64, Undefined> {
    check_comparable(strata)?;
    let (mut score, mut variance) = (0.0, 0.0);
    for stratum in strata {
        for term in terms(&stratum.risk) {
            let weight = weight.at(term.survival);
            score += weight * term.excess;
            variance += weight * weight * term.variance;
        }
    }
    standardize(score, variance)
}

pub fn standardize(score: f64, variance: f64) -> Result<f64, Undefined> {
    if variance > 0.0 {
        Ok(score / variance.sqrt())
    } else {
        Err(Undefined::ZERO_VARIANCE)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::logrank::logrank;
    use crate::stats::timed_table::tests::{timed, worked_example};
    use crate::testing::assert_close;

    const LATE: Weight = Weight::FlemingHarrington {
        early: 0.0,
        late: 1.0,
    };

    #[test]
    fn the_worked_example_matches() {
        // Just before the three event times, pooled survival is 1, 7/8 and 5/8.
        let by_hand = |w: [f64; 3]| {
            let variance = w[0] * w[0] / 4.0 + w[1] * w[1] * 20.0 / 49.0 + w[2] * w[2] / 4.0;
            (w[0] / 2.0 + w[1] / 7.0 + w[2] / 2.0) / variance.sqrt()
        };
        let z = |weight| weighted_logrank(&[worked_example()], weight).unwrap();
        assert_close(z(LATE), by_hand([0.0, 1.0 / 8.0, 3.0 / 8.0]), 1e-14);
        assert_close(
            z(Weight::Modest { cap: 1.5 }),
            by_hand([1.0, 8.0 / 7.0, 1.5]),
            1e-14,
        );
        assert_eq!(Ok(z(Weight::UNWEIGHTED)), logrank(&worked_example().risk));
    }

    #[test]
    fn each_stratum_starts_its_own_curve() {
        let once = weighted_logrank(&[worked_example()], LATE).unwrap();
        let strata = [worked_example(), timed(&[(1.0, 1, 0)]), worked_example()];
        assert_close(
            weighted_logrank(&strata, LATE).unwrap(),
            once * 2_f64.sqrt(),
            1e-14,
        );
    }

    #[test]
    fn a_late_weight_needs_a_second_event_time() {
        let table = timed(&[(1.0, 1, 0), (2.0, 0, 1)]);
        assert_eq!(
            weighted_logrank(&[table], LATE),
            Err(Undefined::ZERO_VARIANCE)
        );
    }
}
