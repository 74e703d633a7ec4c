//! The Weibull model with lines as fixed effects, which are profiled out in closed form.

use super::estimate::{Estimate, NO_COMPARISON};
use super::newton::{maximise, Maximum};
use super::weibull::{Cell, LogTimes, WeibullFit};
use crate::error::Undefined;

/// Each line's α is log(d / S), and the typical line has their mean. A line without events
/// has a hazard of zero: it adds nothing to the test, and leaves no typical line.
pub fn fit(times: &LogTimes) -> Result<WeibullFit, Undefined> {
    let top = maximise_within(times)?;
    let count = times.line_count();
    let (mut loglik, mut level, mut spread, mut drift) = (top.loglik, 0.0, 0.0, [0.0; 2]);
    for line in times.hazards(top.at) {
        if line.events == 0.0 {
            level = f64::NAN;
            continue;
        }
        loglik += line.events * (line.events.ln() - 1.0);
        level += (line.events.ln() - line.log_sum) / count;
        spread += (line.events * count * count).recip();
        drift = [0, 1].map(|i| drift[i] - line.gradient[i] / count);
    }
    let variance = |[of_level, rest @ ..]: [f64; 3]| {
        let contrast = [0, 1].map(|i| rest[i] + of_level * drift[i]);
        of_level * of_level * spread + top.information.variance(contrast)
    };
    let at = [level, top.at[0], top.at[1]];
    Ok(times.fit_at(at, variance, Estimate::UNKNOWN, loglik))
}

/// (β, ν) with fixed lines. β is finite only if each arm has an event in a line with both.
pub fn maximise_within(times: &LogTimes) -> Result<Maximum<2>, Undefined> {
    let has_both = |cells: &&[Cell; 2]| cells.iter().all(|cell| !cell.is_empty());
    let shared = || times.lines.iter().filter(has_both);
    let has_events = |arm: usize| shared().any(|cells| cells[arm].events > 0.0);
    if shared().next().is_none() {
        Err(NO_COMPARISON)
    } else if has_events(0) && has_events(1) {
        maximise(times.start, f64::INFINITY, |at| {
            times.within_lines(at, |_| ())
        })
    } else {
        Err(Undefined::MONOTONE_LIKELIHOOD)
    }
}
