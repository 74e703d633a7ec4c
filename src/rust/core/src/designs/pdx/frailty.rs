//! The Weibull model with a normal frailty, by maximum marginal likelihood.
//!
//! The parameters are (α, β, ν, τ²), as in `weibull`, with α that of a typical line. At any
//! fixed τ² the log likelihood is concave in the other three.

use super::estimate::Estimate;
use super::line_integral::LineIntegral;
use super::newton::{maximise, LocalQuadratic, Maximum};
use super::weibull::{LogTimes, WeibullFit};
use super::weibull_fixed::maximise_within;
use crate::error::Undefined;

const MAX_TAU2: f64 = 1000.0;
const UNBOUNDED: Undefined = Undefined("the variance between lines grows past 1000");
const NO_INTERIOR_MAXIMUM: Undefined = Undefined("the search led back to the boundary");

pub fn fit(times: &LogTimes) -> Result<WeibullFit, Undefined> {
    let (pooled, tau2_score) = fit_pooled(times)?;
    let on_boundary = |tau2| {
        let variance = |contrast| pooled.information.variance(contrast);
        times.fit_at(pooled.at, variance, tau2, pooled.loglik)
    };
    if times.line_count() == 1.0 {
        return Ok(on_boundary(Estimate::UNKNOWN));
    }
    if tau2_score > 0.0 {
        let [level, log_hr, shape] = pooled.at;
        return maximise_from(
            times,
            [level, log_hr, shape, 0.0],
            Ok(LocalQuadratic::INVALID),
        );
    }
    // The boundary is a local maximum. With a mouse or two in a cell there may be a higher one
    // inside, where a larger shape leaves more of the spread to the lines.
    match fixed_start(times).and_then(|start| maximise_from(times, start, Err(NO_INTERIOR_MAXIMUM)))
    {
        Ok(inside) if inside.loglik > pooled.loglik => Ok(inside),
        Err(UNBOUNDED) => Err(UNBOUNDED),
        _ => Ok(on_boundary(Estimate::ZERO)),
    }
}

/// The maximum at τ² = 0, and the score of τ² there.
fn fit_pooled(times: &LogTimes) -> Result<(Maximum<3>, f64), Undefined> {
    let log_sums = times.hazards(times.start).map(|line| line.log_sum);
    let log_add = |a: f64, b: f64| a.max(b) + (-(a - b).abs()).exp().ln_1p();
    let level = times.events.ln() - log_sums.fold(f64::NEG_INFINITY, log_add);
    let mut tau2_score = 0.0;
    let start = [level, times.start[0], times.start[1]];
    let pooled = maximise(start, f64::INFINITY, |[level, log_hr, shape]| {
        let local = likelihood(times, [level, log_hr, shape, 0.0])?;
        tau2_score = local.score[3];
        Ok(local.leading())
    })?;
    Ok((pooled, tau2_score))
}

/// The fit with fixed lines, and the mean and variance of their effects.
fn fixed_start(times: &LogTimes) -> Result<[f64; 4], Undefined> {
    let at = maximise_within(times)?.at;
    let (mut mean, mut mean_square) = (0.0, 0.0);
    for line in times.hazards(at) {
        // Half an event keeps a line without any at a finite level.
        let level = line.events.max(0.5).ln() - line.log_sum;
        mean += level / times.line_count();
        mean_square += level * level / times.line_count();
    }
    Ok([mean, at[0], at[1], mean_square - mean * mean])
}

/// `below_zero` answers a step to a negative τ²: it either shortens the step or ends the search.
fn maximise_from(
    times: &LogTimes,
    start: [f64; 4],
    below_zero: Result<LocalQuadratic<4>, Undefined>,
) -> Result<WeibullFit, Undefined> {
    // A line's own log hazard is known to a variance of about 1 / d. In ψ = log(1 + d τ²) the
    // likelihood is therefore much nearer a parabola than in τ².
    let noise = times.line_count() / times.events;
    let [level, log_hr, shape, tau2] = start;
    let start = [level, log_hr, shape, (tau2 / noise).ln_1p()];
    let top = maximise(start, 1.0, |[level, log_hr, shape, psi]| {
        let tau2 = noise * psi.exp_m1();
        if tau2 < 0.0 {
            return below_zero;
        }
        let mut local = likelihood(times, [level, log_hr, shape, tau2])?;
        let rate = noise + tau2;
        local.score[3] *= rate;
        local.information[3] = local.information[3].map(|entry| entry * rate);
        local.information[3][3] = local.information[3][3] * rate - local.score[3];
        Ok(local)
    })?;
    let [level, log_hr, shape, psi] = top.at;
    let tau2 = noise * psi.exp_m1().max(0.0);
    let tau2_variance = top.information.variance([0.0, 0.0, 0.0, noise + tau2]);
    Ok(times.fit_at(
        [level, log_hr, shape],
        |[a, b, c]| top.information.variance([a, b, c, 0.0]),
        Estimate::with_variance(tau2, tau2_variance),
        top.loglik,
    ))
}

pub(super) fn likelihood(
    times: &LogTimes,
    [level, log_hr, shape, tau2]: [f64; 4],
) -> Result<LocalQuadratic<4>, Undefined> {
    if tau2 > MAX_TAU2 {
        return Err(UNBOUNDED);
    }
    let mut local = LocalQuadratic::ZERO;
    let within = times.within_lines([log_hr, shape], |line| {
        let g = LineIntegral::new(line.events, level + line.log_sum, tau2);
        // The derivatives of h = α + log S.
        let dh = [1.0, line.gradient[0], line.gradient[1]];
        local.loglik += g.value;
        local.score[3] += g.v;
        local.information[3][3] -= g.vv;
        for i in 0..3 {
            local.score[i] += g.h * dh[i];
            local.information[3][i] -= g.hv * dh[i];
            for j in 0..=i {
                let curvature = if j > 0 {
                    line.curvature[i - 1][j - 1]
                } else {
                    0.0
                };
                local.information[i][j] -= g.hh * dh[i] * dh[j] + g.h * curvature;
            }
        }
    })?;
    local.loglik += within.loglik;
    for i in 0..2 {
        local.score[i + 1] += within.score[i];
        for j in 0..=i {
            local.information[i + 1][j + 1] += within.information[i][j];
        }
    }
    Ok(local)
}
