//! Newton's method for a partial likelihood, which may be monotone.
//!
//! The likelihood is monotone when some combination of the columns ranks every event first in
//! its risk set. Newton's steps then settle on that combination, and it is checked on the data.
//! So neither a large coefficient nor a slow search is mistaken for it.
//!
//! A step's span is the most that it changes the log hazard ratio between two patients. Over a
//! span s the information changes at most eˢ-fold. In a monotone likelihood every Newton step
//! has a span of at least 1.

use super::likelihood::Likelihood;
use super::linear::{combine, dot, range, Factor};
use super::{Fit, COLLINEAR};
use crate::error::Undefined;
use crate::stats::normal::ZTest;
use std::iter::zip;

/// The search ends at a span this small, which bounds the relative error of the information.
const TOLERANCE: f64 = 2e-7;
/// A monotone likelihood has reached its limit when a step's predicted gain is below this.
const NEGLIGIBLE_GAIN: f64 = 1e-10;
/// A column is collinear when the others explain all but this share of its sum of squares.
const COLLINEARITY: f64 = 1e-11;
/// The share of a combination's range within which two patients rank alike.
const RANK_SLACK: f64 = 1e-7;
/// Beside an infinite coefficient, a finite one takes a smaller step and has a smaller variance
/// than these. An infinite one has a variance of about 1 / `NEGLIGIBLE_GAIN`.
const SETTLED_STEP: f64 = 1e-6;
const LARGEST_VARIANCE: f64 = 1e4;
/// The longest span of the first step. Each shortened step doubles it.
const FIRST_MAX_SPAN: f64 = 16.0;
const MAX_EVALUATIONS: usize = 100;
/// A `start` that leads to no maximum within this many is given up.
const MAX_EVALUATIONS_FROM_START: usize = 8;

/// Hints that shorten the search.
#[derive(Clone, Copy, Debug, Default)]
pub struct Search<'a> {
    /// Coefficients near the maximum. Those beyond its end begin at 0.
    pub start: &'a [f64],
    /// End as soon as this test's decision is clear. Nothing else of the fit is then accurate.
    pub until: Option<WaldTest>,
}

/// The test of `sign` times a coefficient, with the inverse information as its variance.
#[derive(Clone, Copy, Debug)]
pub struct WaldTest {
    pub column: usize,
    pub sign: f64,
    pub region: ZTest,
}

impl WaldTest {
    /// Whether z, after a step with this `span` and `gain`, is too far from the critical value
    /// to cross it. The standard error is then off by a share of at most about span / 2, and the
    /// coefficient by that share of the step, which is at most √(2 gain) standard errors.
    fn is_clear(self, coefficient: f64, factor: &Factor, span: f64, gain: f64) -> bool {
        let z = self.sign * coefficient / factor.inverse_column(self.column)[self.column].sqrt();
        let margin = span * (z.abs() + (2.0 * gain).sqrt());
        let (low, high) = (z - margin, z + margin);
        let agrees = |other: f64| self.region.side(other) == self.region.side(z);
        margin.is_finite() && agrees(low) && agrees(high) && agrees(0_f64.clamp(low, high))
    }
}

/// Where a search ended.
struct Optimum {
    coefficients: Vec<f64>,
    log_likelihood: f64,
    information: Factor,
    /// Which coefficients grow without limit. None does at a maximum.
    is_infinite: Vec<bool>,
}

pub fn maximize<'a>(mut likelihood: Likelihood<'a>, search: Search) -> Result<Fit<'a>, Undefined> {
    // Only a search from 0 decides that there is no maximum, so that decision never depends on a
    // start.
    let hinted = (!search.start.is_empty())
        .then(|| newton_search(&mut likelihood, search, MAX_EVALUATIONS_FROM_START).ok())
        .flatten()
        .filter(|optimum| !optimum.is_infinite.contains(&true));
    let from_zero = Search {
        start: &[],
        ..search
    };
    let optimum = hinted.map_or_else(
        || newton_search(&mut likelihood, from_zero, MAX_EVALUATIONS),
        Ok,
    )?;
    Ok(Fit {
        likelihood,
        coefficients: optimum.coefficients,
        log_likelihood: optimum.log_likelihood,
        information: optimum.information,
        is_infinite: optimum.is_infinite,
    })
}

fn newton_search(
    likelihood: &mut Likelihood,
    search: Search,
    max_evaluations: usize,
) -> Result<Optimum, Undefined> {
    let mut coefficients = vec![0.0; likelihood.columns.len()];
    for (coefficient, (start, scale)) in
        zip(&mut coefficients, zip(search.start, &likelihood.scales))
    {
        *coefficient = start * scale;
    }
    let after = |from: &[f64], step: &[f64], length: f64| -> Vec<f64> {
        zip(from, step)
            .map(|(beta, step)| beta + length * step)
            .collect()
    };
    let (mut step, mut max_span, mut evaluations) = (Vec::new(), FIRST_MAX_SPAN, 1);
    likelihood.evaluate(&coefficients);
    while evaluations < max_evaluations && likelihood.value.is_finite() {
        let at = likelihood.derivatives();
        let least_share = if evaluations == 1 { COLLINEARITY } else { 0.0 };
        let factor = match Factor::new(at.information, |j| least_share * at.squares[j]) {
            Some(factor) => factor,
            None if evaluations == 1 => return Err(COLLINEAR),
            None => break,
        };
        step = factor.solve(at.score.clone());
        let gain = 0.5 * dot(&step, &at.score);
        let is_flat = gain < NEGLIGIBLE_GAIN * f64::max(1.0, 1e-3 * likelihood.value.abs());
        // Each column has the range 2, which bounds the span. The bound is loose where columns
        // nearly cancel, so near the end the span is measured.
        let mut span = 2.0 * step.iter().map(|step| step.abs()).sum::<f64>();
        if is_flat && span >= TOLERANCE {
            span = shifts(likelihood, &step).1;
        }
        let is_clear = |test: WaldTest| {
            test.is_clear(
                coefficients[test.column] + step[test.column],
                &factor,
                span,
                gain,
            )
        };
        let is_maximum = span < TOLERANCE || (span < 0.5 && search.until.is_some_and(is_clear));
        if is_maximum || (is_flat && span > 0.5 && is_monotone_along(likelihood, &step)) {
            return Ok(Optimum {
                coefficients: after(&coefficients, &step, 1.0),
                // A monotone likelihood nears its limit exponentially, with twice the gain that a
                // parabola predicts.
                log_likelihood: likelihood.value + if is_maximum { gain } else { 2.0 * gain },
                is_infinite: match is_maximum {
                    true => vec![false; step.len()],
                    false => infinite_coefficients(&step, &factor),
                },
                information: factor,
            });
        }

        // Halve the step until it loses no more than rounding error.
        let least = likelihood.value - 1e-10 * (1.0 + likelihood.value.abs());
        let mut length = f64::min(1.0, max_span / span);
        max_span *= if length < 1.0 { 2.0 } else { 1.0 };
        while evaluations < max_evaluations {
            let trial = after(&coefficients, &step, length);
            likelihood.evaluate(&trial);
            evaluations += 1;
            if likelihood.value >= least {
                coefficients = trial;
                break;
            }
            length *= 0.5;
        }
    }
    // The risks can leave the range of a float before a monotone likelihood nears its limit.
    if is_monotone_along(likelihood, &step) || is_monotone_along(likelihood, &coefficients) {
        Err(Undefined::MONOTONE_LIKELIHOOD)
    } else {
        Err(Undefined::NOT_CONVERGED)
    }
}

/// At the limit of a monotone likelihood, the coefficients that still move, or that the data no
/// longer determine. The others have their limiting values and variances, as the marker has when
/// one category of a covariate has no event.
fn infinite_coefficients(step: &[f64], information: &Factor) -> Vec<bool> {
    let is_finite = |column: usize| {
        step[column].abs() < SETTLED_STEP
            && information.inverse_column(column)[column] < LARGEST_VARIANCE
    };
    (0..step.len()).map(|column| !is_finite(column)).collect()
}

/// What a step adds to each patient's log risk, and its span.
fn shifts(likelihood: &Likelihood, step: &[f64]) -> (Vec<f64>, f64) {
    let mut shifts = vec![0.0; likelihood.risks.len()];
    combine(&likelihood.columns, step, &mut shifts);
    let (low, high) = range(&shifts);
    (shifts, (high - low).abs())
}

fn is_monotone_along(likelihood: &Likelihood, direction: &[f64]) -> bool {
    let (shifts, span) = shifts(likelihood, direction);
    span > 0.0
        && likelihood
            .sets
            .events_rank_first(&shifts, RANK_SLACK * span)
}
