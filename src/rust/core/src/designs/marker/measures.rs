//! The groups' risks by the horizon, and the measures of accuracy. A patient who died first is
//! a non-case.

use super::analysis::once;
use super::Analysis;
use crate::error::Undefined;
use crate::stats::aalen_johansen::{aalen_johansen, Incidence};
use crate::stats::auc::{auc, NO_NON_CASES};
use crate::stats::case_cohort::jackknife_variance;
use crate::stats::follow_up::{uncensored_before, Record, TiedExits};
use crate::stats::regression::Estimate;
use std::iter::zip;

pub const NO_HORIZON: Undefined = Undefined("it needs a finite horizon");
pub const NO_LOGIT: Undefined = Undefined("the estimate is 0 or 1, which has no logit");
pub const NOT_A_SCORE: Undefined = Undefined("the marker is binary");
pub const RISK_OF_ONE: Undefined =
    Undefined("a group's risk has reached 1, where it has no variance");
pub const FOLLOW_UP_ENDS_EARLY: Undefined = Undefined("follow-up ends before the horizon");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    Sensitivity,
    Specificity,
    Ppv,
    Npv,
    Auc,
}

/// The Wald interval on the logit scale, of `critical` standard errors each way.
pub fn logit_interval(estimate: Estimate, critical: f64) -> Result<[f64; 2], Undefined> {
    let Estimate { value, std_error } = estimate;
    if value <= 0.0 || value >= 1.0 {
        return Err(NO_LOGIT);
    } else if std_error <= 0.0 {
        return Err(Undefined::ZERO_VARIANCE);
    }
    let margin = critical * std_error / (value * (1.0 - value));
    Ok([margin, -margin].map(|shift| value / (value + (1.0 - value) * shift.exp())))
}

impl Analysis<'_> {
    /// The risk of the high group less that of the low group.
    pub fn risk_difference(&self) -> Result<Estimate, Undefined> {
        let (low, high) = (self.curve(false)?, self.curve(true)?);
        if low.risk == 0.0 && high.risk == 0.0 {
            return Err(Undefined::NO_EVENTS);
        } else if low.risk >= 1.0 || high.risk >= 1.0 {
            return Err(RISK_OF_ONE);
        }
        let influence: Vec<_> = zip(&high.influence, &low.influence)
            .map(|(h, l)| h - l)
            .collect();
        Estimate::with_variance(high.risk - low.risk, self.variance(&influence))
    }

    /// An estimate of 0 or 1 has the standard error 0.
    pub fn measure(&self, measure: Measure) -> Result<Estimate, Undefined> {
        let of_curve = |high: bool| {
            let curve = self.curve(high)?;
            Ok((
                if high { curve.risk } else { 1.0 - curve.risk },
                self.variance(&curve.influence),
            ))
        };
        let (value, variance) = match measure {
            Measure::Ppv => of_curve(true),
            Measure::Npv => of_curve(false),
            Measure::Sensitivity => self.share_classified_correctly(true),
            Measure::Specificity => self.share_classified_correctly(false),
            Measure::Auc => self.auc(),
        }?;
        let std_error = if value > 0.0 && value < 1.0 {
            variance.sqrt()
        } else {
            0.0
        };
        Ok(Estimate { value, std_error })
    }

    /// The weighted share of high patients.
    pub(super) fn prevalence(&self) -> Result<f64, Undefined> {
        let mut weights = [0.0; 2];
        for (record, &high) in zip(&self.assayed.records, self.high()?) {
            weights[0] += record.weight;
            weights[1] += record.weight * f64::from(high);
        }
        (weights[0] > 0.0)
            .then(|| weights[1] / weights[0])
            .ok_or(Undefined::EMPTY_GROUP)
    }

    fn check_risks(&self) -> Result<(), Undefined> {
        self.assayed
            .horizon
            .is_finite()
            .then_some(())
            .ok_or(NO_HORIZON)?;
        self.sample.check_cases()
    }

    fn curve(&self, of_high: bool) -> Result<&Incidence, Undefined> {
        once(&self.curves[usize::from(of_high)], || {
            let high = self.high()?;
            self.check_risks()?;
            self.sample.check_sampled(|i| high[i] == of_high)?;
            aalen_johansen(
                &self.assayed.records,
                |i| high[i] == of_high,
                self.assayed.horizon,
            )
        })
    }

    fn variance(&self, influence: &[f64]) -> f64 {
        jackknife_variance(&self.assayed.records, influence, self.sample.fraction)
    }

    /// The share of cases who are high, or of non-cases who are low, and its variance.
    ///
    /// By Bayes' rule it is a / (a + b), with a = p R and b = (1 - p) R'. Here p is the share of
    /// the right group, and R and R' are the chances of that outcome in it and in the other.
    fn share_classified_correctly(&self, of_cases: bool) -> Result<(f64, f64), Undefined> {
        let (right, wrong) = (self.curve(of_cases)?, self.curve(!of_cases)?);
        let oriented = |chance: f64| if of_cases { chance } else { 1.0 - chance };
        let [p, in_right, in_wrong] = [self.prevalence()?, right.risk, wrong.risk].map(oriented);
        let (a, b) = (p * in_right, (1.0 - p) * in_wrong);
        if a + b <= 0.0 {
            return Err(if of_cases {
                Undefined::NO_EVENTS
            } else {
                NO_NON_CASES
            });
        }
        let (records, high) = (&self.assayed.records, self.high()?);
        let size: f64 = records.iter().map(|record| record.weight).sum();
        let sign = if of_cases { 1.0 } else { -1.0 };
        let influence = |i: usize| {
            let on_p = records[i].weight * (f64::from(high[i] == of_cases) - p) / size;
            let on_a = on_p * in_right + sign * p * right.influence[i];
            let on_b = sign * (1.0 - p) * wrong.influence[i] - on_p * in_wrong;
            (b * on_a - a * on_b) / (a + b).powi(2)
        };
        let influence: Vec<_> = (0..records.len()).map(influence).collect();
        Ok((a / (a + b), self.variance(&influence)))
    }

    /// Each patient of known outcome has the weight w / G, where G is the whole cohort's chance
    /// of being uncensored just before the patient's time. The variance takes G as known.
    fn auc(&self) -> Result<(f64, f64), Undefined> {
        if self.assayed.is_binary {
            return Err(NOT_A_SCORE);
        }
        self.check_risks()?;
        self.sample.check_sampled(|_| true)?;
        let (cohort, records) = (self.sample.cohort, &self.assayed.records);
        if cohort
            .records
            .last()
            .is_some_and(|last| last.is_dropout(cohort.horizon))
        {
            return Err(FOLLOW_UP_ENDS_EARLY);
        }
        let uncensored = uncensored_before(&cohort.records, TiedExits::LeaveFirst);
        let weight = |(i, record): (usize, &Record)| {
            let row = self.sample.rows.as_ref().map_or(i, |rows| rows[i]);
            f64::from(!record.is_dropout(cohort.horizon)) * record.weight / uncensored[row]
        };
        let weights: Vec<_> = records.iter().enumerate().map(weight).collect();
        let area = auc(&self.assayed.marker, &weights, |i| records[i].is_event())?;
        Ok((area.estimate, area.influence.iter().map(|u| u * u).sum()))
    }
}
