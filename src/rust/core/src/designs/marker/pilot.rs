//! The estimates from a pilot study that serve as assumptions for the next study.

use super::fits::NO_ARM;
use super::measures::{FOLLOW_UP_ENDS_EARLY, NO_HORIZON};
use super::Analysis;
use crate::error::Undefined;
use crate::stats::aalen_johansen::aalen_johansen;
use crate::stats::follow_up::{count, Outcome, Record};
use crate::stats::regression::{cause_specific_coefficients, multiple_correlation, Fit};
use std::iter::zip;

const NO_COVARIATES: Undefined = Undefined("there are no covariates");
const NO_DEATHS: Undefined = Undefined("there are no deaths");

type Value = Result<f64, Undefined>;

pub struct Pilot {
    /// The weighted share of high patients, and the marker's weighted standard deviation.
    pub prevalence: Value,
    pub marker_sd: Value,
    /// The whole cohort's risks by the horizon.
    pub recur_rate: Value,
    pub death_rate: Value,
    /// Of the covariates' combined score: its log hazard ratio per SD, and its correlation
    /// with the marker.
    pub log_hr_score: Value,
    pub correlation: Value,
    /// The marker's multiple correlation with the covariates, with the sign of `correlation`.
    pub multiple_correlation: Value,
    /// In the model with the interaction: the marker among controls, and the arm at marker 0.
    pub log_hr_controls: Value,
    pub log_hr_arm_at_zero: Value,
    /// The marker's effect on the hazard of death, unadjusted.
    pub log_hr_death: Value,
    /// The whole cohort's censorings before the horizon, and its follow-up up to it.
    pub dropouts: usize,
    pub time_at_risk: f64,
}

impl Pilot {
    pub fn new(analysis: &Analysis) -> Self {
        let (cohort, assayed) = (analysis.sample.cohort, analysis.assayed);
        let covariates = assayed.covariates.len();
        let main = analysis.main_fit().and_then(Fit::coefficients);
        let with_interaction = analysis.interaction_fit().and_then(Fit::coefficients);
        let pick = |fit: &Result<Vec<f64>, Undefined>, column: usize| match fit {
            Ok(all) => all.get(column).copied().ok_or(NO_ARM),
            Err(cause) => Err(*cause),
        };
        let risks = if cohort.horizon.is_finite() {
            let curve = aalen_johansen(&cohort.records, |_| true, cohort.horizon);
            curve
                .map(|at| [at.risk, at.death_risk])
                .map_err(|_| FOLLOW_UP_ENDS_EARLY)
        } else {
            Err(NO_HORIZON)
        };
        let (marker_sd, marker) = standardize(&assayed.records, &assayed.marker);
        let combined = main.clone().and_then(|all| {
            let mut score = vec![0.0; assayed.records.len()];
            for (column, coefficient) in zip(&assayed.covariates, &all[1..]) {
                zip(&mut score, column).for_each(|(sum, x)| *sum += coefficient * x);
            }
            let (sd, score) = standardize(&assayed.records, &score);
            let correlation = mean(&assayed.records, zip(&score, &marker).map(|(z, x)| z * x));
            (covariates > 0)
                .then_some([sd, correlation])
                .ok_or(NO_COVARIATES)
        });
        Self {
            prevalence: analysis
                .sample
                .check_sampled(|_| true)
                .and(analysis.prevalence()),
            marker_sd: analysis.check_marker().map(|()| marker_sd),
            recur_rate: risks.map(|risks| risks[0]),
            death_rate: risks.map(|risks| risks[1]),
            log_hr_score: combined.map(|score| score[0]),
            correlation: combined.map(|score| score[1]),
            multiple_correlation: combined.and_then(|score| {
                let records = &assayed.records;
                let size: f64 = records.iter().map(|record| record.weight).sum();
                let weights: Vec<_> = records.iter().map(|r| r.weight / size).collect();
                let columns = assayed.covariates.iter().map(|x| standardize(records, x).1);
                let columns: Vec<_> = columns.collect();
                Ok(multiple_correlation(&marker, &columns, &weights)?.copysign(score[1]))
            }),
            log_hr_controls: pick(&with_interaction, 0),
            log_hr_arm_at_zero: pick(&with_interaction, covariates + 1),
            log_hr_death: log_hr_death(analysis),
            dropouts: cohort
                .records
                .iter()
                .filter(|r| r.is_dropout(cohort.horizon))
                .count(),
            time_at_risk: cohort.records.iter().map(|record| record.time).sum(),
        }
    }
}

fn log_hr_death(analysis: &Analysis) -> Value {
    let assayed = analysis.assayed;
    if count(&assayed.records, Outcome::Death) == 0 {
        return Err(NO_DEATHS);
    }
    analysis.check_marker()?;
    let (records, marker) = (&assayed.records, assayed.marker.as_slice());
    let read = |fit: &Fit| fit.coefficients();
    Ok(cause_specific_coefficients(records, &[marker], Outcome::Death, read)?[0])
}

fn mean(records: &[Record], values: impl Iterator<Item = f64>) -> f64 {
    let size: f64 = records.iter().map(|record| record.weight).sum();
    zip(records, values).map(|(r, x)| r.weight * x).sum::<f64>() / size
}

/// The weighted standard deviation, and the values in such units from their mean.
pub(super) fn standardize(records: &[Record], values: &[f64]) -> (f64, Vec<f64>) {
    // Dividing by the largest value keeps the squares in range.
    let unit = values
        .iter()
        .fold(f64::MIN_POSITIVE, |most, x| most.max(x.abs()));
    let centre = mean(records, values.iter().map(|x| x / unit));
    let deviations = || values.iter().map(|x| x / unit - centre);
    let sd = mean(records, deviations().map(|d| d * d)).sqrt();
    (
        unit * sd,
        deviations()
            .map(|d| d / sd.max(f64::MIN_POSITIVE))
            .collect(),
    )
}
