//! Group sequential designs: efficacy bounds by alpha spending, and futility bounds.

mod averaged;
mod binding;
mod bounds;
mod efficacy;
mod running_trials;
mod spending;
mod stagewise;
mod stopping;
mod update;

pub use averaged::mean_over_drift;
pub use bounds::{
    check_timing, conditional_power, power, solve_drift, stops, stops_at_means, Look, Stops,
};
pub use efficacy::{efficacy_bounds, final_bound, information_fractions};
pub use spending::Spending;
pub use stagewise::Stagewise;
pub use stopping::{record_stop, stop_measures};

use crate::error::{ensure, Error};
use crate::stats::normal::upper_quantile;
use crate::stats::roots::rising_root;
use bounds::{fixed_drift, for_each_look, TOLERANCE};
use running_trials::{RunningTrials, USUAL_SD_RANGE};

#[derive(Clone, Copy, Debug)]
pub enum Futility<'a> {
    None,
    /// For each interim look, the conditional power under the current trend below which to stop.
    Trend(&'a [f64]),
    Spending(Spending),
    /// Beta spending whose stops are compulsory, so that the efficacy bounds allow for them.
    Binding(Spending),
}

#[derive(Clone, Copy, Debug)]
pub struct Plan<'a> {
    pub timing: &'a [f64],
    /// The type I error of one side.
    pub level: f64,
    pub two_sided: bool,
    pub power: f64,
    pub spending: Spending,
    pub futility: Futility<'a>,
    /// The interim looks, counted from 0, that may not stop for efficacy.
    pub futility_only: &'a [usize],
}

pub struct Design {
    pub looks: Vec<Look>,
    /// The type I error of one side that has been spent by each look.
    pub spent: Vec<f64>,
    /// The mean of the final Z that gives the power, unless that is out of reach.
    pub drift: Option<f64>,
}

impl Plan<'_> {
    pub fn design(&self) -> Result<Design, Error> {
        check_timing(self.timing)?;
        ensure(
            0.0 < self.level && self.level < self.power && self.power < 1.0,
            "the power must lie between alpha and 1",
        )?;
        ensure(
            !(self.two_sided && matches!(self.futility, Futility::Binding(_))),
            "binding futility needs a one-sided design",
        )?;
        let spent = self.spent();
        let mut looks = efficacy_bounds(self.timing, &spent, self.two_sided);
        if let Futility::Trend(thresholds) = self.futility {
            let last = looks[looks.len() - 1].benefit;
            self.set_trend_bounds(&mut looks, thresholds, last)?;
        }
        let mut power_at = |drift: f64| match self.futility {
            Futility::Spending(spending) => self.spend_beta(&mut looks, spending, drift),
            Futility::Binding(spending) => self.spend_both(&mut looks, spending, drift),
            _ => power(&looks, drift),
        };
        let drift = solve_drift(&mut power_at, self.level, self.power);
        if let Some(drift) = drift {
            // Leaves the futility bounds as they are at the answer.
            power_at(drift);
        }
        Ok(Design {
            looks,
            spent,
            drift,
        })
    }

    /// The information that a drift needs, relative to a trial with no interim look.
    pub fn inflation(&self, drift: f64) -> f64 {
        (drift / fixed_drift(self.level, self.power)).powi(2)
    }

    /// What a look for futility alone leaves unspent falls to the next look that may stop.
    fn spent(&self) -> Vec<f64> {
        let mut so_far = 0.0;
        let by_look = |(look, &time): (usize, &f64)| {
            if time >= 1.0 || !self.futility_only.contains(&look) {
                so_far = self.spending.spent(self.level, time);
            }
            so_far
        };
        self.timing.iter().enumerate().map(by_look).collect()
    }

    /// Sets the futility bounds that spend the type II error at this drift, and returns the power.
    fn spend_beta(&self, looks: &mut [Look], spending: Spending, drift: f64) -> f64 {
        let mut shares = spending.shares(1.0 - self.power, self.timing).into_iter();
        let mut power = 0.0;
        for_each_look(looks, drift, USUAL_SD_RANGE, |running, look| {
            power += running.above(look.benefit);
            look.futility = futility_bound(running, look, shares.next().unwrap_or_default(), drift);
        });
        power
    }

    /// Under the current trend, the chance of passing the `last` bound c is
    /// Φ((z / √t - c) / √(1 - t)).
    fn set_trend_bounds(
        &self,
        looks: &mut [Look],
        thresholds: &[f64],
        last: f64,
    ) -> Result<(), Error> {
        ensure(
            thresholds.len() + 1 == looks.len()
                && thresholds.iter().all(|p| (0.0..1.0).contains(p)),
            "each interim look needs a conditional power in [0, 1)",
        )?;
        for ((look, &threshold), time) in looks.iter_mut().zip(thresholds).zip(self.timing) {
            let bound = last - upper_quantile(threshold) * (1.0 - time).sqrt();
            look.futility = look.benefit.min(bound * time.sqrt());
        }
        Ok(())
    }
}

/// The bound below which this `share` of all trials stop at a `look`. The last look has none.
fn futility_bound(running: &RunningTrials, look: &Look, share: f64, drift: f64) -> f64 {
    if look.time >= 1.0 || share < f64::MIN_POSITIVE {
        return f64::NEG_INFINITY;
    }
    let mean = drift * look.time.sqrt();
    let high = look.benefit.min(mean + USUAL_SD_RANGE);
    let low = high.min(mean - upper_quantile(share));
    // The bound for so small a share lies beyond the grid, where earlier looks have no effect.
    if share < 1e-10 {
        return low;
    }
    rising_root(|z| (running.below(z) / share).ln(), low, high, TOLERANCE)
}

#[cfg(test)]
mod tests;
