//! The Fine-Gray model of the subdistribution hazard, with its sandwich variance.

use super::likelihood::{Likelihood, Projection};
use super::newton::maximize;
use super::risk_sets::RiskSets;
use super::{Estimate, Search};
use crate::error::Undefined;
use crate::stats::follow_up::{count, ties, Outcome, Record};
use std::iter::zip;

/// The log subdistribution hazard ratio of the first column. The variance needs every weight to
/// be 1. The search begins at `start`, as in `Search`.
pub fn fine_gray(
    records: &[Record],
    columns: &[&[f64]],
    start: &[f64],
) -> Result<Estimate, Undefined> {
    let fit = maximize(
        Likelihood::new(RiskSets::subdistribution(records), columns)?,
        Search { start, until: None },
    )?;
    let projection = fit.likelihood.project(&fit.inverse_information(0)?);
    fit.rescaled(0, sandwich(&fit.likelihood, &projection))
}

/// Σ (η + ψ)², where η is a patient's score residual, and ψ = ∫ q(u) / Y(u) dM(u) carries the
/// error of the censoring curve G. M is the patient's censoring martingale, Y the number at risk,
/// and q(u) = Σ (y - ȳ(t)) r G(t-) / G(s-) / S(t), over deaths at s < u and events at t ≥ u.
fn sandwich(likelihood: &Likelihood, y: &Projection) -> f64 {
    let sets = &likelihood.sets;
    // Σ G / S and Σ ȳ G / S, over each event and those after it.
    let mut later = vec![[0.0; 2]; sets.events.len() + 1];
    for (k, event) in sets.events.iter().enumerate().rev() {
        let step = sets.uncensored[event.start] * likelihood.hazards[k];
        later[k] = [later[k + 1][0] + step, later[k + 1][1] + step * y.means[k]];
    }
    // Σ r / G and Σ y r / G, over the deaths so far.
    let mut dead = [0.0; 2];
    let (mut start, mut events, mut compensator, mut variance) = (0, 0, 0.0, 0.0);
    for tied in ties(sets.records) {
        let at_risk = (sets.records.len() - start) as f64;
        let jump = (dead[1] * later[events][0] - dead[0] * later[events][1]) / at_risk;
        compensator += jump * count(tied, Outcome::Censored) as f64 / at_risk;
        for (i, record) in zip(start.., tied) {
            let own_jump = jump * f64::from(record.outcome == Outcome::Censored);
            variance += (y.residuals[i] + own_jump - compensator).powi(2);
            events += usize::from(record.is_event());
            if record.outcome == Outcome::Death {
                let risk = likelihood.risks[i] / sets.uncensored[i];
                dead = [dead[0] + risk, dead[1] + risk * y.values[i]];
            }
        }
        start += tied.len();
    }
    variance
}
