//! The groups' risks by the horizon, and the measures with their intervals. A patient who died
//! first is a non-case.

use super::analysis::once;
use super::Analysis;
use crate::error::Undefined;
use crate::stats::aalen_johansen::{aalen_johansen, Incidence};
use crate::stats::auc::NO_NON_CASES;
use crate::stats::case_cohort::jackknife_variance;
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
    HarrellC,
    UnoC,
    /// Harrell's C of the full score and of the clinical one, and their difference.
    CModel,
    CClinical,
    CGain,
    AucGain,
    Slope,
    ObservedToExpected,
    /// At this threshold of risk.
    NetBenefit(f64),
    LogHr,
    RiskDifference,
}

impl Measure {
    pub fn needs_groups(self) -> bool {
        use Measure::*;
        matches!(self, Sensitivity | Specificity | Ppv | Npv | RiskDifference)
    }

    pub fn needs_risks(self) -> bool {
        use Measure::*;
        matches!(self, Slope | ObservedToExpected | NetBenefit(_))
    }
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
            let value = if high { curve.risk } else { 1.0 - curve.risk };
            Ok(Estimate::of_share(value, self.variance(&curve.influence)))
        };
        match measure {
            Measure::Ppv => of_curve(true),
            Measure::Npv => of_curve(false),
            Measure::Sensitivity => self.share_classified_correctly(true),
            Measure::Specificity => self.share_classified_correctly(false),
            Measure::Auc => self.auc(),
            Measure::HarrellC => self.harrell_c(),
            Measure::UnoC => self.uno_c(),
            Measure::CModel => self.half_of_gain(0),
            Measure::CClinical => self.half_of_gain(1),
            Measure::CGain => self.c_gain(),
            Measure::AucGain => self.auc_gain(),
            Measure::Slope => self.slope(),
            Measure::ObservedToExpected => self.observed_to_expected(),
            Measure::NetBenefit(threshold) => self.net_benefit(threshold),
            Measure::LogHr => self.log_hr(),
            Measure::RiskDifference => self.risk_difference(),
        }
    }

    /// The interval of `critical` standard errors each way, on the measure's own scale of
    /// inference.
    pub fn interval(
        &self,
        measure: Measure,
        estimate: Estimate,
        critical: f64,
    ) -> Result<[f64; 2], Undefined> {
        use Measure::*;
        let Estimate { value, std_error } = estimate;
        let [low, high] = [-critical, critical].map(|z| value + z * std_error);
        match measure {
            Sensitivity | Specificity | Ppv | Npv | Auc | HarrellC | UnoC | CModel | CClinical => {
                logit_interval(estimate, critical)
            }
            _ if std_error <= 0.0 => Err(Undefined::ZERO_VARIANCE),
            ObservedToExpected => Ok([low, high].map(|end| value * (end / value - 1.0).exp())),
            // A fitted gain is about quadratic in the marker's coefficient, so an estimate that
            // falls low has too small a standard error. This adds the term of second order.
            CGain | AucGain if self.is_gain_fitted() => {
                let marker_z = self.log_hr()?.wald_z().abs().max(0.5);
                Ok([
                    low,
                    high + critical * critical * std_error / (2.0 * marker_z),
                ])
            }
            CGain | AucGain | Slope | NetBenefit(_) | LogHr | RiskDifference => Ok([low, high]),
        }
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

    pub(super) fn check_horizon(&self) -> Result<(), Undefined> {
        let is_finite = self.assayed.horizon.is_finite();
        is_finite.then_some(()).ok_or(NO_HORIZON)
    }

    /// The risk by the horizon of the assayed patients whose index `is_member`.
    pub(super) fn incidence(
        &self,
        is_member: impl Fn(usize) -> bool + Copy,
    ) -> Result<Incidence, Undefined> {
        self.check_horizon()?;
        self.sample.check_sampled(is_member)?;
        aalen_johansen(&self.assayed.records, is_member, self.assayed.horizon)
    }

    fn curve(&self, of_high: bool) -> Result<&Incidence, Undefined> {
        once(&self.curves[usize::from(of_high)], || {
            let high = self.high()?;
            self.incidence(|i| high[i] == of_high)
        })
    }

    pub(super) fn variance(&self, influence: &[f64]) -> f64 {
        jackknife_variance(&self.assayed.records, influence, self.sample.fractions)
    }

    /// The share of cases who are high, or of non-cases who are low.
    ///
    /// By Bayes' rule it is a / (a + b), with a = p R and b = (1 - p) R'. Here p is the share of
    /// the right group, and R and R' are the chances of that outcome in it and in the other.
    fn share_classified_correctly(&self, of_cases: bool) -> Result<Estimate, Undefined> {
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
        Ok(Estimate::of_share(a / (a + b), self.variance(&influence)))
    }
}
