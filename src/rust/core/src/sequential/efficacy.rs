//! The efficacy bounds that spend a given type I error at given information.

use super::bounds::{for_each_look, Look, TOLERANCE};
use super::running_trials::{RunningTrials, USUAL_SD_RANGE};
use crate::error::{ensure, Error};
use crate::stats::normal::upper_quantile;
use crate::stats::roots::rising_root;

/// The grid grows as looks close up, so each is taken to add at least this factor.
const LEAST_GROWTH: f64 = 1.001;

/// The bounds at the information fractions `timing`, by which one side has `spent` so much.
/// Futility plays no part in them, which is what makes it non-binding.
pub fn efficacy_bounds(timing: &[f64], spent: &[f64], two_sided: bool) -> Vec<Look> {
    let earlier = std::iter::once(&0.0).chain(spent);
    let shares = earlier.zip(spent).map(|(from, to)| (to - from).max(0.0));
    let sd_range = null_sd_range(shares.clone());
    let look_at = |time: f64, z: f64| Look::new(time, z, two_sided);
    let open = |&time: &f64| look_at(time, f64::INFINITY);
    let mut looks: Vec<_> = timing.iter().map(open).collect();
    let (mut shares, mut stopped) = (shares, 0.0);
    for_each_look(&mut looks, 0.0, sd_range, |running, look| {
        let share = shares.next().unwrap_or_default();
        stopped += share;
        if share >= f64::MIN_POSITIVE {
            // P(Z > bound) is at least this look's share, and at most all that has stopped.
            let sides = if two_sided { 2.0 } else { 1.0 };
            let low = upper_quantile(share + sides * (stopped - share));
            let excess = |z: f64| (share / running.above(z)).ln();
            let bound = rising_root(excess, low, upper_quantile(share), TOLERANCE);
            *look = look_at(look.time, bound);
        }
    });
    looks
}

/// How far the grid must reach for looks that spend these `shares`. A look that spends next to
/// nothing has its bound far out in the tail.
pub(super) fn null_sd_range(shares: impl Iterator<Item = f64>) -> f64 {
    let farthest = shares.map(upper_quantile);
    6.0 + farthest.filter(|z| z.is_finite()).fold(2.0, f64::max)
}

/// The bound above which this `share` of all null trials stop, whichever have stopped before.
pub(super) fn bound_for_share(running: &RunningTrials, share: f64) -> f64 {
    if share < f64::MIN_POSITIVE {
        return f64::INFINITY;
    }
    let excess = |z: f64| (share / running.above(z)).ln();
    rising_root(excess, -USUAL_SD_RANGE, upper_quantile(share), TOLERANCE)
}

/// The bound of a last look with this much `information`, which spends what the `interims` have
/// left of the one-sided `level`. Their times are their own information, and all their bounds are
/// obeyed.
pub fn final_bound(interims: &[Look], information: f64, level: f64) -> Result<f64, Error> {
    let mut looks = interims.to_vec();
    looks.push(Look::new(information, f64::INFINITY, false));
    let times: Vec<_> = looks.iter().map(|look| look.time).collect();
    for (look, time) in looks.iter_mut().zip(information_fractions(&times)?) {
        look.time = time;
    }
    let (mut left, mut bound) = (level, f64::INFINITY);
    let sd_range = null_sd_range(std::iter::once(level));
    for_each_look(&mut looks, 0.0, sd_range, |running, look| {
        if look.time < 1.0 {
            left -= running.above(look.benefit);
        } else {
            bound = bound_for_share(running, left);
        }
    });
    Ok(bound)
}

/// A test's `information` at each look, as fractions of the last.
///
/// A test at an early month stops gaining information once everyone is followed that long. Such
/// looks are moved just apart, which understates their correlation and so errs towards higher
/// bounds.
pub fn information_fractions(information: &[f64]) -> Result<Vec<f64>, Error> {
    let last = information.last().copied().unwrap_or_default();
    let mut fractions: Vec<_> = information.iter().map(|so_far| so_far / last).collect();
    ensure(
        last > 0.0 && fractions.iter().all(|t| t.is_normal() && *t > 0.0),
        "the information at each look must be positive and finite",
    )?;
    for look in (1..fractions.len()).rev() {
        fractions[look - 1] = fractions[look - 1].min(fractions[look] / LEAST_GROWTH);
    }
    Ok(fractions)
}
