//! Whether predicted risks come true, and what is gained by acting on them.

use super::{Analysis, Cohort};
use crate::error::Undefined;
use crate::stats::follow_up::{count, Outcome};
use crate::stats::regression::{cox_regression, fine_gray, Estimate, Search};
use std::iter::zip;

pub const NO_RISKS: Undefined = Undefined("there are no predicted risks");

impl Analysis<'_> {
    fn predicted(&self) -> Result<&[f64], Undefined> {
        let risks = self.assayed.risks.first().ok_or(NO_RISKS)?;
        self.sample.check_whole()?;
        self.check_horizon()?;
        Ok(risks)
    }

    /// The coefficient of log(-log(1 - p)): of a Cox model or, with deaths, of Fine and Gray's.
    pub(super) fn slope(&self) -> Result<Estimate, Undefined> {
        let records = &self.assayed.records;
        let index = |p: &f64| (-(-p).ln_1p()).ln();
        let index: Vec<_> = self.predicted()?.iter().map(index).collect();
        let start = &[1.0];
        if count(records, Outcome::Death) > 0 {
            return fine_gray(records, &[&index], start);
        }
        cox_regression(records, &[&index], Search { start, until: None })?
            .estimate(0, self.sample.fractions)
    }

    /// The observed risk over the mean predicted one.
    pub(super) fn observed_to_expected(&self) -> Result<Estimate, Undefined> {
        let risks = self.predicted()?;
        let observed = self.incidence(|_| true)?;
        if observed.risk == 0.0 {
            return Err(Undefined::NO_EVENTS);
        }
        let (expected, on_expected) = self.assayed.mean(|i| risks[i]);
        let on_log = |(u, v): (&f64, f64)| (u / observed.risk - v / expected).powi(2);
        let of_log: f64 = zip(&observed.influence, on_expected).map(on_log).sum();
        let ratio = observed.risk / expected;
        Estimate::with_variance(ratio, ratio * ratio * of_log)
    }

    /// The net benefit of treating the patients whose predicted risk is at least `threshold`.
    pub(super) fn net_benefit(&self, threshold: f64) -> Result<Estimate, Undefined> {
        let risks = self.predicted()?;
        let is_treated = |i: usize| risks[i] >= threshold;
        let (treated, on_treated) = self.assayed.mean(|i| f64::from(is_treated(i)));
        if !(0..risks.len()).any(is_treated) {
            return Ok(Estimate {
                value: 0.0,
                std_error: 0.0,
            });
        }
        let curve = self.incidence(is_treated)?;
        let gain = (curve.risk - threshold) / (1.0 - threshold);
        let influence = |(u, v): (&f64, f64)| (treated * u / (1.0 - threshold) + gain * v).powi(2);
        let variance: f64 = zip(&curve.influence, on_treated).map(influence).sum();
        Ok(Estimate {
            value: treated * gain,
            std_error: variance.sqrt(),
        })
    }

    /// The Cox model's log cumulative hazard by the horizon, as a constant and then the
    /// coefficients of its columns.
    pub fn log_hazard_line(&self) -> Result<Vec<f64>, Undefined> {
        let fit = self.main_fit()?;
        let mut line = fit.coefficients()?;
        let of_first: f64 = zip(&line, self.columns()).map(|(b, x)| b * x[0]).sum();
        line.insert(0, fit.cumulative_hazard(0).ln() - of_first);
        Ok(line)
    }
}

impl Cohort {
    /// The weighted mean of each patient's `value`, and their influences on it.
    fn mean<'a>(
        &'a self,
        value: impl Fn(usize) -> f64 + 'a,
    ) -> (f64, impl Iterator<Item = f64> + 'a) {
        let weights = || self.records.iter().map(|record| record.weight).enumerate();
        let size: f64 = weights().map(|(_, w)| w).sum();
        let mean = weights().map(|(i, w)| w * value(i)).sum::<f64>() / size;
        (
            mean,
            weights().map(move |(i, w)| w * (value(i) - mean) / size),
        )
    }
}
