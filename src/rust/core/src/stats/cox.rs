//! The Cox model for two groups, with Efron's handling of ties.

use super::risk_table::RiskTable;
use crate::error::Undefined;

/// Newton's method stops at a step this small, which bounds the relative error of the information.
const TOLERANCE: f64 = 1e-8;
const MAX_STEPS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CoxFit {
    /// Group 1 against group 0.
    pub log_hr: f64,
    pub std_error: f64,
}

impl CoxFit {
    pub fn wald_z(self) -> f64 {
        self.log_hr / self.std_error
    }
}

pub fn cox(table: &RiskTable) -> Result<CoxFit, Undefined> {
    table.check_comparable()?;
    let mut log_hr = mantel_haenszel(table)?.ln();
    for _ in 0..MAX_STEPS {
        let (score, information) = score_and_information(table, log_hr.exp());
        // Over a unit step the information changes at most e-fold, so such a step always gains.
        let step = (score / information).clamp(-1.0, 1.0);
        log_hr += step;
        if step.abs() < TOLERANCE {
            let std_error = information.sqrt().recip();
            return Ok(CoxFit { log_hr, std_error });
        }
    }
    Err(Undefined::NOT_CONVERGED)
}

/// The first and minus the second derivative of the log partial likelihood in the log of
/// the hazard ratio `hr`.
#[inline]
pub fn score_and_information(table: &RiskTable, hr: f64) -> (f64, f64) {
    let (mut score, mut information) = (0.0, 0.0);
    for set in &table.sets {
        let mut add_event = |at_risk_0: f64, at_risk_1: f64| {
            let share = hr * at_risk_1 / (at_risk_0 + hr * at_risk_1);
            score -= share;
            information += share * (1.0 - share);
        };
        add_event(set.at_risk[0], set.at_risk[1]);
        let tied = set.all_events();
        if tied > 1.0 {
            // Efron: before the k-th of d tied events, k / d of each has left the risk set.
            for k in 1..tied as u64 {
                let gone = k as f64 / tied;
                add_event(
                    set.at_risk[0] - gone * set.events[0],
                    set.at_risk[1] - gone * set.events[1],
                );
            }
        }
        score += set.events[1];
    }
    (score, information)
}

/// A starting value close to the maximum. It is 0 or infinite exactly when the maximum is.
fn mantel_haenszel(table: &RiskTable) -> Result<f64, Undefined> {
    let (mut numerator, mut denominator) = (0.0, 0.0);
    for set in &table.sets {
        let weight = set.all_at_risk().recip();
        numerator += weight * set.events[1] * set.at_risk[0];
        denominator += weight * set.events[0] * set.at_risk[1];
    }
    if numerator > 0.0 && denominator > 0.0 {
        Ok(numerator / denominator)
    } else {
        Err(Undefined::MONOTONE_LIKELIHOOD)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::risk_table::tests::{table_of, worked_example};
    use crate::testing::{assert_close, seeded};
    use proptest::prelude::*;

    #[test]
    fn the_worked_example_maximises_its_likelihood() {
        let loglik = |b: f64| {
            let r = b.exp();
            let risk_sets = [4.0 + 4.0 * r, 4.0 + 3.0 * r, 3.5 + 2.5 * r, 2.0 + 2.0 * r];
            3.0 * b - risk_sets.iter().product::<f64>().ln()
        };
        let CoxFit { log_hr, std_error } = cox(&worked_example()).unwrap();
        let h = 1e-4;
        let (below, at, above) = (loglik(log_hr - h), loglik(log_hr), loglik(log_hr + h));
        assert_close((above - below) / (2.0 * h), 0.0, 1e-8);
        assert_close(
            (2.0 * at - above - below) / (h * h),
            std_error.powi(-2),
            1e-6,
        );
    }

    #[test]
    fn events_after_the_other_group_has_gone_leave_the_likelihood_monotone() {
        let table = table_of(&[(1.0, 1, 1), (2.0, 1, 0), (3.0, 1, 0)], 5.0);
        assert_eq!(cox(&table), Err(Undefined::MONOTONE_LIKELIHOOD));
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn swapping_the_groups_inverts_the_hazard_ratio(
            rows in prop::collection::vec((1..8_u8, 0..2_u8, 0..2_u8), 2..40)
        ) {
            let fit = |swap: u8| {
                let rows: Vec<_> = rows.iter().map(|&(t, e, g)| (t.into(), e, g ^ swap)).collect();
                cox(&table_of(&rows, f64::INFINITY))
            };
            prop_assert_ne!(fit(0), Err(Undefined::NOT_CONVERGED));
            match (fit(0), fit(1)) {
                (Ok(plain), Ok(swapped)) => assert_close(plain.wald_z(), -swapped.wald_z(), 1e-7),
                (plain, swapped) => prop_assert_eq!(plain, swapped),
            }
        }
    }
}
