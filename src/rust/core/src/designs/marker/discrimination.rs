//! How well a score orders the patients, and how much better than a clinical score.

use super::analysis::once;
use super::measures::{FOLLOW_UP_ENDS_EARLY, NOT_A_SCORE};
use super::Analysis;
use crate::error::Undefined;
use crate::stats::auc::{auc, Auc};
use crate::stats::concordance::{concordance, Ranks};
use crate::stats::follow_up::{count, uncensored_before, Outcome, Record, TiedExits};
use crate::stats::regression::Estimate;
use std::iter::zip;

pub const NO_CLINICAL_SCORE: Undefined = Undefined("there is no clinical score");
pub const HAS_DEATHS: Undefined = Undefined("it does not allow for competing deaths");

/// An estimate of 0 or 1 has the standard error 0.
fn with_error(area: &Auc) -> Estimate {
    Estimate::of_share(area.estimate, area.influence.iter().map(|u| u * u).sum())
}

fn gain([full, clinical]: &[Auc; 2]) -> Result<Estimate, Undefined> {
    let influence = zip(&full.influence, &clinical.influence).map(|(u, v)| (u - v).powi(2));
    Ok(Estimate {
        value: full.estimate - clinical.estimate,
        std_error: influence.sum::<f64>().sqrt(),
    })
}

impl Analysis<'_> {
    /// Each patient of known outcome has the weight w / G, where G is the whole cohort's chance
    /// of being uncensored just before the patient's time. Variances take G as known.
    fn auc_weights(&self) -> Result<Vec<f64>, Undefined> {
        self.check_horizon()?;
        self.sample.check_sampled(|_| true)?;
        let cohort = self.sample.cohort;
        let ends_early = |last: &Record| last.is_dropout(cohort.horizon);
        if cohort.records.last().is_some_and(ends_early) {
            return Err(FOLLOW_UP_ENDS_EARLY);
        }
        let uncensored = uncensored_before(&cohort.records, TiedExits::LeaveFirst);
        let weight = |(i, record): (usize, &Record)| {
            let row = self.sample.rows.as_ref().map_or(i, |rows| rows[i]);
            f64::from(!record.is_dropout(cohort.horizon)) * record.weight / uncensored[row]
        };
        Ok(self
            .assayed
            .records
            .iter()
            .enumerate()
            .map(weight)
            .collect())
    }

    fn area(&self, scores: &[f64], weights: &[f64]) -> Result<Auc, Undefined> {
        auc(scores, weights, |i| self.assayed.records[i].is_event())
    }

    pub(super) fn auc(&self) -> Result<Estimate, Undefined> {
        if self.assayed.is_binary {
            return Err(NOT_A_SCORE);
        }
        let area = self.area(&self.assayed.marker, &self.auc_weights()?)?;
        Ok(with_error(&area))
    }

    /// The marker's ROC curve, from (0, 0): the shares of non-cases and of cases above each cutoff.
    pub fn roc_curve(&self) -> Result<Vec<[f64; 2]>, Undefined> {
        let (weights, scores) = (self.auc_weights()?, &self.assayed.marker);
        self.area(scores, &weights)?;
        let mut order: Vec<_> = (0..scores.len()).filter(|&i| weights[i] > 0.0).collect();
        order.sort_unstable_by(|&a, &b| scores[b].total_cmp(&scores[a]));
        let (mut points, mut sums) = (vec![[0.0; 2]], [0.0; 2]);
        for tied in order.chunk_by(|&a, &b| scores[a] == scores[b]) {
            for &i in tied {
                sums[usize::from(self.assayed.records[i].is_event())] += weights[i];
            }
            points.push(sums);
        }
        Ok(points
            .iter()
            .map(|[x, y]| [x / sums[0], y / sums[1]])
            .collect())
    }

    fn marker_ranks(&self) -> Result<&Ranks, Undefined> {
        self.sample.check_whole()?;
        match &self.assayed.ranks {
            Some(ranks) => Ok(ranks),
            None => once(&self.ranks, || Ok(Ranks::new(&self.assayed.marker))),
        }
    }

    pub(super) fn harrell_c(&self) -> Result<Estimate, Undefined> {
        let found = concordance(&self.assayed.records, self.marker_ranks()?, |_| 1.0)?;
        Ok(with_error(&found))
    }

    /// Each pair has the weight 1 / G², so that the limit does not depend on the dropout.
    pub(super) fn uno_c(&self) -> Result<Estimate, Undefined> {
        let records = &self.assayed.records;
        self.check_horizon()?;
        if count(&self.sample.cohort.records, Outcome::Death) > 0 {
            return Err(HAS_DEATHS);
        }
        let uncensored = uncensored_before(records, TiedExits::LeaveFirst);
        let found = concordance(records, self.marker_ranks()?, |i| uncensored[i].powi(-2))?;
        Ok(with_error(&found))
    }

    /// Whether the two scores of a gain come from this study's own Cox fits.
    pub(super) fn is_gain_fitted(&self) -> bool {
        self.assayed.risks.len() < 2
    }

    /// The full score, and the clinical one.
    fn scores(&self) -> Result<&[Vec<f64>; 2], Undefined> {
        once(&self.scores, || {
            self.sample.check_whole()?;
            if let [full, clinical] = self.assayed.risks.as_slice() {
                return Ok([full.clone(), clinical.clone()]);
            } else if self.assayed.covariates.is_empty() {
                return Err(NO_CLINICAL_SCORE);
            }
            Ok([
                self.main_fit()?.log_risks(),
                self.reduced_fit()?.log_risks(),
            ])
        })
    }

    fn concordances(&self) -> Result<&[Auc; 2], Undefined> {
        once(&self.concordances, || {
            let of = |score| concordance(&self.assayed.records, &Ranks::new(score), |_| 1.0);
            let [full, clinical] = self.scores()?;
            Ok([of(full)?, of(clinical)?])
        })
    }

    /// Harrell's C of the full score (0) or of the clinical one (1).
    pub(super) fn half_of_gain(&self, which: usize) -> Result<Estimate, Undefined> {
        Ok(with_error(&self.concordances()?[which]))
    }

    pub(super) fn c_gain(&self) -> Result<Estimate, Undefined> {
        gain(self.concordances()?)
    }

    pub(super) fn auc_gain(&self) -> Result<Estimate, Undefined> {
        let ([full, clinical], weights) = (self.scores()?, self.auc_weights()?);
        gain(&[self.area(full, &weights)?, self.area(clinical, &weights)?])
    }
}
