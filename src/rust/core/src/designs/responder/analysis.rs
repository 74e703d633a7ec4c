//! All that the analysis of one trial reports of its fit.

use super::fit::{Fit, FitRule, Fitter};
use super::optimizer::Estimates;
use super::trial::Trial;
use crate::error::Undefined;
use crate::stats::risk_table::Subject;

pub struct Analysis {
    pub fit: Fit,
    pub loglik_null: f64,
    /// Infinite at a boundary.
    pub log_hr: Vec<f64>,
    /// The profile likelihood's information on `log_hr`, row by row, or NaN.
    pub information: Vec<f64>,
    /// The distinct event times, and the baseline hazard up to each.
    pub times: Vec<f64>,
    pub hazards: Vec<f64>,
    /// For each patient in turn, the chance of each group and of no response.
    pub membership: Vec<f64>,
}

impl Analysis {
    /// `subjects` are those of the `trial`, in the order that `membership` is to have.
    pub fn new(subjects: &[Subject], trial: &Trial, rule: &FitRule) -> Result<Self, Undefined> {
        let (sample, mut fitter) = (trial.sample(rule)?, Fitter::default());
        let fit = fitter.fit(rule, sample);
        let Estimates {
            log_hr,
            information,
            hazards,
            membership,
        } = fitter.estimates(rule, sample, fit);
        let spans = &trial.timeline.spans;
        let early = &spans[..spans.len() - hazards.len()];
        Ok(Self {
            fit,
            loglik_null: trial.timeline.null_loglik(),
            log_hr,
            information,
            times: spans.iter().map(|span| span.end).collect(),
            hazards: early
                .iter()
                .map(|span| span.events / span.exposure)
                .chain(hazards)
                .collect(),
            membership: membership_of(subjects, trial, rule, &membership),
        })
    }
}

/// Controls do not respond, and treated patients who leave before the delay keep the known shares.
fn membership_of(subjects: &[Subject], trial: &Trial, rule: &FitRule, of_late: &[f64]) -> Vec<f64> {
    let classes = rule.groups() + 1;
    let control = [vec![0.0; rule.groups()], vec![1.0]].concat();
    let early = [rule.shares.groups(), &[rule.shares.rest()]].concat();
    let treated: Vec<_> = trial.subjects.iter().filter(|s| s.group == 1).collect();
    let late = &treated[treated.len() - of_late.len() / classes..];
    let chances = |subject: &Subject| {
        if subject.group == 0 {
            return &control[..];
        }
        // A near tie was moved down to the earliest of its run.
        let Some(last) = late
            .partition_point(|other| other.time <= subject.time)
            .checked_sub(1)
        else {
            return &early[..];
        };
        let outcome = (late[last].time, subject.event);
        let same_outcome = late.partition_point(|other| (other.time, other.event) < outcome);
        &of_late[same_outcome * classes..][..classes]
    };
    subjects.iter().flat_map(chances).copied().collect()
}
