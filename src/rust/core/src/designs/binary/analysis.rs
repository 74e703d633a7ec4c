//! The analysis of one trial's table, by the tests whose power is enumerated.

use super::score::score_z;
use super::{bayes, check_margin, check_sizes, fisher, Statistic, MAX_PATIENTS};
use crate::error::{ensure, Error, Undefined};
use crate::stats::beta_mixture::BetaMixture;
use crate::stats::normal::upper_quantile;
use crate::stats::roots::rising_root;

#[derive(Clone, Copy, Debug)]
pub struct Table {
    responses: [u64; 2],
    sizes: [u64; 2],
}

impl Table {
    pub fn new(responses: [u64; 2], sizes: [u64; 2]) -> Result<Self, Error> {
        check_sizes(sizes, MAX_PATIENTS)?;
        ensure(
            responses[0] <= sizes[0] && responses[1] <= sizes[1],
            "there are more responses than patients",
        )?;
        Ok(Self { responses, sizes })
    }

    /// The outer error is for an invalid margin, and the inner one for an undefined test.
    pub fn z(self, statistic: Statistic, margin: f64) -> Result<Result<f64, Undefined>, Error> {
        check_margin(margin)?;
        Ok(statistic.z(self.responses, self.sizes, margin))
    }

    pub fn fisher_p(self, two_sided: bool) -> f64 {
        fisher::p_value(self.responses, self.sizes, two_sided)
    }

    /// The posterior probability that treatment has the higher rate.
    pub fn treatment_better(self, prior_control: &BetaMixture) -> f64 {
        bayes::treatment_better(prior_control, self.responses, self.sizes)
    }

    /// The differences, treatment less control, that the two-sided score test does not reject.
    pub fn score_interval(self, conf_level: f64) -> Result<[f64; 2], Error> {
        ensure(
            0.0 < conf_level && conf_level < 1.0,
            "conf_level must lie in (0, 1)",
        )?;
        let critical = upper_quantile(0.5 * (1.0 - conf_level));
        Ok([
            -self.margin_at(critical),
            self.swapped().margin_at(critical),
        ])
    }

    fn swapped(self) -> Self {
        Self {
            responses: [self.responses[1], self.responses[0]],
            sizes: [self.sizes[1], self.sizes[0]],
        }
    }

    /// The margin, of either sign, at which the score z reaches a positive `critical` value.
    fn margin_at(self, critical: f64) -> f64 {
        let rate = |arm: usize| self.responses[arm] as f64 / self.sizes[arm] as f64;
        let (observed, swapped) = (rate(0) - rate(1), self.swapped());
        // The ends of the range are handled separately, since the variance can be zero there.
        let z = |margin: f64| {
            if margin <= observed {
                0.0
            } else if margin >= 1.0 {
                f64::INFINITY
            } else if margin >= 0.0 {
                score_z(self.responses, self.sizes, margin)
            } else {
                -score_z(swapped.responses, swapped.sizes, -margin)
            }
        };
        rising_root(|margin| z(margin) - critical, observed, 1.0, 1e-13)
    }
}
