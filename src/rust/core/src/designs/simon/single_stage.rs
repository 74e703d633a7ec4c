//! Tests that look once, at the end.

use super::Goal;

/// The drug is active if more than `r` of `n` respond.
#[derive(Clone, Copy, Debug)]
pub struct SingleStage {
    pub r: usize,
    pub n: usize,
    pub type1: f64,
    pub power: f64,
}

impl SingleStage {
    /// The test of `n` patients with the lowest type I error that has the power, if that
    /// error is within alpha.
    fn of_size(goal: &Goal, n: usize) -> Option<Self> {
        let [null, active] = goal.responses(n);
        let needed = active.largest_reached(goal.power);
        let type1 = null.at_least(needed);
        (needed > 0 && type1 <= goal.alpha).then(|| Self {
            r: needed - 1,
            n,
            type1,
            power: active.at_least(needed),
        })
    }

    /// The smallest test that meets the goal, with at least `fewest` patients.
    pub fn smallest(goal: &Goal, fewest: usize) -> Self {
        (fewest..)
            .find_map(|n| Self::of_size(goal, n))
            .expect("enough patients tell any two rates apart")
    }

    /// Power is saw-toothed in n. This is the size from which every test meets the goal, as
    /// far as twice this test's size and 50 more.
    pub fn stable_size(&self, goal: &Goal) -> usize {
        let falls_short = |&n: &usize| Self::of_size(goal, n).is_none();
        let last_short = (self.n..=2 * self.n + 50).rev().find(falls_short);
        last_short.map_or(self.n, |n| n + 1)
    }
}

/// A size below which no design meets the goal, or nothing if that size is above `limit`.
///
/// By the Neyman-Pearson lemma, no rule on n patients, in however many stages, has more power than
/// the single-stage test that spends all of alpha by randomising at its boundary.
pub fn fewest_patients(goal: &Goal, limit: usize) -> Option<usize> {
    (1..=limit).find(|&n| {
        let [null, active] = goal.responses(n);
        let boundary = null.largest_reached(goal.alpha.min(1.0));
        let boundary_chance = (goal.alpha - null.at_least(boundary + 1)) / null.exactly(boundary);
        active.at_least(boundary + 1) + boundary_chance * active.exactly(boundary) >= goal.power
    })
}
