//! The stopping bounds of a trial, and the chances of crossing them.

use super::running_trials::{RunningTrials, USUAL_SD_RANGE};
use crate::error::{ensure, Error};
use crate::stats::normal::upper_quantile;
use crate::stats::roots::rising_root;

pub const TOLERANCE: f64 = 1e-10;
/// No design is sought with more than this many times the information of a fixed one.
pub const MAX_INFLATION: f64 = 10.0;

/// The bounds on Z at one look. A positive Z favours treatment.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    /// The information fraction.
    pub time: f64,
    pub benefit: f64,
    /// Minus `benefit` in a two-sided design, and otherwise minus infinity.
    pub harm: f64,
    /// Minus infinity where there is no such bound, as at the last look.
    pub futility: f64,
}

impl Look {
    pub fn new(time: f64, benefit: f64, two_sided: bool) -> Self {
        Self {
            time,
            benefit,
            harm: if two_sided {
                -benefit
            } else {
                f64::NEG_INFINITY
            },
            futility: f64::NEG_INFINITY,
        }
    }

    /// The look with only the stops that a trial must obey: futility is one if it is `binding`.
    /// Both lower bounds become `harm`.
    pub fn compulsory(self, binding: bool) -> Self {
        Self {
            harm: if binding { self.lower() } else { self.harm },
            futility: f64::NEG_INFINITY,
            ..self
        }
    }

    /// Below this the trial stops, for one reason or the other.
    pub fn lower(&self) -> f64 {
        self.harm.max(self.futility)
    }
}

/// The chances of stopping at one look.
#[derive(Clone, Copy, Debug)]
pub struct Stops {
    pub benefit: f64,
    pub harm: f64,
    /// Below the futility bound, but not so far as to show harm.
    pub futility: f64,
}

/// The grid grows as the looks close up, so their gaps are bounded.
pub fn check_timing(timing: &[f64]) -> Result<(), Error> {
    let apart = timing.windows(2).all(|pair| pair[1] > 1.0005 * pair[0]);
    ensure(
        apart && timing.last() == Some(&1.0) && timing[0] > 0.0,
        "the timing must rise from above 0 to 1",
    )
}

/// Takes the trials through the looks. `visit` gets the trials that reach each look, and may set
/// that look's bounds.
pub fn for_each_look(
    looks: &mut [Look],
    drift: f64,
    sd_range: f64,
    mut visit: impl FnMut(&RunningTrials, &mut Look),
) {
    let mut running = RunningTrials::new(drift, looks[0].time, sd_range);
    for k in 0..looks.len() {
        visit(&running, &mut looks[k]);
        if let Some(next) = looks.get(k + 1) {
            running.advance(looks[k].lower(), looks[k].benefit, next.time);
        }
    }
}

/// The chances of stopping at each look, when every bound is obeyed.
pub fn stops(looks: &[Look], drift: f64) -> Vec<Stops> {
    let mut chances = Vec::with_capacity(looks.len());
    for_each_look(
        &mut looks.to_vec(),
        drift,
        USUAL_SD_RANGE,
        |running, look| {
            let harm = running.below(look.harm);
            chances.push(Stops {
                benefit: running.above(look.benefit),
                harm,
                futility: running.below(look.lower()) - harm,
            });
        },
    );
    chances
}

/// As `stops`, where Z has any `means` at the looks, as when the effect changes over time.
pub fn stops_at_means(looks: &[Look], means: &[f64]) -> Vec<Stops> {
    let centre = |(look, mean): (&Look, &f64)| Look {
        time: look.time,
        benefit: look.benefit - mean,
        harm: look.harm - mean,
        futility: look.futility - mean,
    };
    stops(
        &looks.iter().zip(means).map(centre).collect::<Vec<_>>(),
        0.0,
    )
}

/// The chance of showing benefit at some look.
pub fn power(looks: &[Look], drift: f64) -> f64 {
    let mut power = 0.0;
    for_each_look(
        &mut looks.to_vec(),
        drift,
        USUAL_SD_RANGE,
        |running, look| {
            power += running.above(look.benefit);
        },
    );
    power
}

/// The drift that gives a single test at the one-sided `level` its `power`.
pub fn fixed_drift(level: f64, power: f64) -> f64 {
    upper_quantile(level) - upper_quantile(power)
}

/// The drift at which `power_at` meets the `target`, if there is one within `MAX_INFLATION`.
pub fn solve_drift(mut power_at: impl FnMut(f64) -> f64, level: f64, target: f64) -> Option<f64> {
    // No test at the same level is more powerful than the single one.
    let least = fixed_drift(level, target);
    let most = least * MAX_INFLATION.sqrt();
    // Probit power is nearly linear in the drift.
    let wanted = upper_quantile(target);
    let excess = |drift: f64| wanted - upper_quantile(power_at(drift).clamp(0.0, 1.0));
    Some(rising_root(excess, least, most, TOLERANCE)).filter(|&drift| drift < most)
}

/// The chance of showing benefit at some look after number `look`, counted from 0, given `z`
/// there. Later futility bounds are ignored, unless `Look::compulsory` has made them bind.
pub fn conditional_power(looks: &[Look], look: usize, z: f64, drift: f64) -> f64 {
    let now = looks[look].time;
    // The score's increments from here on form an independent Brownian motion.
    let restart = |later: &Look| {
        let time = later.time - now;
        let shift = |bound: f64| (bound * later.time.sqrt() - z * now.sqrt()) / time.sqrt();
        Look {
            harm: shift(later.harm),
            ..Look::new(time, shift(later.benefit), false)
        }
    };
    let later: Vec<_> = looks[look + 1..].iter().map(restart).collect();
    power(&later, drift).min(1.0)
}
