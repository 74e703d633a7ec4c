//! When a simulated trial can stop permuting.
//!
//! Given the exceedances of all its permutations, those among the first few are hypergeometric.
//! A trial stops when its count so far lies in the far tail of that law, even for the closest
//! total that would decide otherwise. A stop at h exceedances may take the share
//! 1 / ((h + 1)(h + 2)) of `WRONG_STOP_RISK`. These shares sum to 1, which bounds the chance of
//! any wrong stop.

use crate::engine::tally::Bookmark;
use statrs::function::factorial::ln_binomial;

/// The bound on the chance that running all the permutations would give the other decision.
const WRONG_STOP_RISK: f64 = 1e-4;
/// Permutations between checks. A check costs about as much as a permutation that needs no fit.
const CHECK_EVERY: u64 = 4;

/// The test's decision rule: to reject when (1 + exceedances) / (1 + permutations) ≤ alpha.
#[derive(Clone, Copy, Debug)]
pub struct EarlyStopping {
    permutations: u64,
    /// The fewest exceedances with which the test does not reject.
    too_many: u64,
}

impl EarlyStopping {
    pub fn new(permutations: u64, alpha: f64) -> Self {
        let p_value = |exceedances: u64| (1 + exceedances) as f64 / (1 + permutations) as f64;
        // The product can round either way, so the count is checked against the p-value.
        let mut too_many = ((alpha * (1 + permutations) as f64) as u64).saturating_sub(1);
        while p_value(too_many) <= alpha {
            too_many += 1;
        }
        Self {
            permutations,
            too_many,
        }
    }

    /// The decision, once the permutations that are left cannot change it, or are too unlikely to.
    pub fn settled(self, done: Bookmark) -> Option<bool> {
        let Bookmark { steps, hits } = done;
        if hits >= self.too_many {
            return Some(false);
        } else if hits + (self.permutations - steps) < self.too_many {
            return Some(true);
        } else if steps == 0 || steps % CHECK_EVERY != 0 {
            return None;
        }
        let rejects = hits * self.permutations < self.too_many * steps;
        let tail = if rejects {
            self.lower_tail(steps, hits, self.too_many)
        } else {
            // The upper tail of the exceedances is the lower tail of the other permutations.
            self.lower_tail(steps, steps - hits, self.permutations - (self.too_many - 1))
        };
        (tail * ((hits + 1) as f64 * (hits + 2) as f64) <= WRONG_STOP_RISK).then_some(rejects)
    }

    /// A bound on the chance that at most `seen` of `total` marked permutations are among the
    /// first `steps`. The law is log-concave, so a geometric series bounds its tail.
    fn lower_tail(self, steps: u64, seen: u64, total: u64) -> f64 {
        let (left, unseen) = (self.permutations - steps, total - seen);
        // The chance of `seen - 1` over that of `seen`.
        let ratio = seen as f64 * (left - unseen) as f64
            / ((steps - seen + 1) as f64 * (unseen + 1) as f64);
        if ratio >= 1.0 {
            return 1.0;
        }
        let ways = ln_binomial(steps, seen) + ln_binomial(left, unseen);
        (ways - ln_binomial(self.permutations, total)).exp() / (1.0 - ratio)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::prelude::*;

    /// The exact chance of a wrong decision, over all orders of `total` exceedances.
    fn chance_of_error(early_stopping: EarlyStopping, total: u64) -> f64 {
        // The chance of each count so far, among the trials that have not stopped.
        let mut going = vec![0.0; total as usize + 2];
        going[0] = 1.0;
        let mut wrong = 0.0;
        for steps in 0..=early_stopping.permutations {
            for hits in (0..=total.min(steps)).rev() {
                let chance = std::mem::take(&mut going[hits as usize]);
                if chance == 0.0 {
                    continue;
                }
                if let Some(rejects) = early_stopping.settled(Bookmark { steps, hits }) {
                    wrong += chance * f64::from(rejects != (total < early_stopping.too_many));
                } else {
                    let next = (total - hits) as f64 / (early_stopping.permutations - steps) as f64;
                    going[hits as usize + 1] += chance * next;
                    going[hits as usize] = chance * (1.0 - next);
                }
            }
        }
        wrong
    }

    #[test]
    fn a_wrong_stop_is_rarer_than_the_risk() {
        for (permutations, alpha) in [(1000, 0.05), (999, 0.01), (199, 0.05), (400, 0.9)] {
            let early_stopping = EarlyStopping::new(permutations, alpha);
            for total in early_stopping.too_many - 2..=early_stopping.too_many + 1 {
                assert!(chance_of_error(early_stopping, total) < WRONG_STOP_RISK);
            }
            assert!(chance_of_error(early_stopping, early_stopping.too_many) > 0.0);
        }
    }

    #[test]
    fn a_clear_case_stops_early() {
        let stop = |share: u64| {
            (0..).find_map(|steps| {
                let hits = share * steps;
                Some((
                    steps,
                    EarlyStopping::new(1000, 0.05).settled(Bookmark { steps, hits })?,
                ))
            })
        };
        assert_eq!([stop(0), stop(1)], [Some((176, true)), Some((8, false))]);
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn a_verdict_is_that_of_the_p_value(
            (permutations, hits) in (1..3000_u64, 0..200_u64),
            alpha in prop_oneof![Just(0.05), Just(0.07), Just(0.29), 0.001..0.5],
        ) {
            let hits = hits.min(permutations);
            let p_value = (1 + hits) as f64 / (1 + permutations) as f64;
            let done = Bookmark { steps: permutations, hits };
            let early_stopping = EarlyStopping::new(permutations, alpha);
            prop_assert_eq!(early_stopping.settled(done), Some(p_value <= alpha));
        }
    }
}
