//! Binding futility, under which each look's two bounds depend on both bounds of the looks before.

use super::efficacy::{bound_for_share, null_sd_range};
use super::running_trials::{RunningTrials, USUAL_SD_RANGE};
use super::{futility_bound, Look, Plan, Spending};

impl Plan<'_> {
    /// Sets both bounds of each look in turn, and returns the power at this drift. Alpha is spent
    /// among the null trials that have passed the earlier futility bounds.
    pub(super) fn spend_both(&self, looks: &mut [Look], spending: Spending, drift: f64) -> f64 {
        let spent = self.spent();
        let earlier = std::iter::once(&0.0).chain(&spent);
        let alphas: Vec<_> = earlier.zip(&spent).map(|(from, to)| to - from).collect();
        let betas = spending.shares(1.0 - self.power, self.timing);
        let sd_range = null_sd_range(alphas.iter().copied());
        let mut null = RunningTrials::new(0.0, looks[0].time, sd_range);
        let mut effective = RunningTrials::new(drift, looks[0].time, USUAL_SD_RANGE);
        let mut power = 0.0;
        for k in 0..looks.len() {
            looks[k].benefit = bound_for_share(&null, alphas[k]);
            looks[k].futility = futility_bound(&effective, &looks[k], betas[k], drift);
            power += effective.above(looks[k].benefit);
            if let Some(next) = looks.get(k + 1) {
                null.advance(looks[k].futility, looks[k].benefit, next.time);
                effective.advance(looks[k].futility, looks[k].benefit, next.time);
            }
        }
        power
    }
}
