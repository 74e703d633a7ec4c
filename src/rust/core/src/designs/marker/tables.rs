//! The tables of a finished study: every hazard ratio, and the risk of each group.

use super::Analysis;
use crate::error::Undefined;
use crate::stats::regression::{cox_regression, Estimate, Fit, Search};

pub struct Ratio {
    /// The log hazard ratios in the whole model, and in a model of this column's variable alone.
    pub adjusted: Result<Estimate, Undefined>,
    pub alone: Result<Estimate, Undefined>,
    /// The z of the check of proportional hazards.
    pub proportionality: Result<f64, Undefined>,
}

pub struct RiskGroup {
    /// Among the assayed patients.
    pub size: usize,
    pub events: usize,
    pub risk: Result<Estimate, Undefined>,
}

impl<'a> Analysis<'a> {
    /// One for each column of the Cox model. Neighbouring covariates that have one number in
    /// `variables` are the levels of a category. With more than two `levels`, the marker is a
    /// category too, whose values count from 0.
    pub fn ratios(&self, variables: &[f64], levels: usize) -> Vec<Ratio> {
        let (records, marker) = (&self.assayed.records, &self.assayed.marker);
        let levels = if levels > 2 { levels } else { 0 };
        let is_at = |level: usize| {
            marker
                .iter()
                .map(|&x| f64::from(x == level as f64))
                .collect()
        };
        let indicators: Vec<Vec<f64>> = (1..levels).map(is_at).collect();
        let mut columns = self.columns();
        if levels > 0 {
            columns.splice(..1, indicators.iter().map(Vec::as_slice));
        }
        let mut widths = vec![indicators.len().max(1)];
        widths.extend(variables.chunk_by(|a, b| a == b).map(<[f64]>::len));
        widths.extend(self.assayed.arm.iter().map(|_| 1));

        let checked = (0..levels).try_fold((), |(), level| {
            self.sample.check_sampled(|i| marker[i] == level as f64)
        });
        let fit = |columns: &[&[f64]], start: &[f64]| {
            checked.and_then(|()| self.check_marker())?;
            cox_regression(records, columns, Search { start, until: None })
        };
        let by_level = (levels > 0).then(|| fit(&columns, &[]));
        let whole = match &by_level {
            Some(fit) => fit.as_ref().map_err(|cause| *cause),
            None => self.main_fit(),
        };
        let checks = self
            .sample
            .check_whole()
            .and(whole)
            .and_then(Fit::proportionality);
        let near = whole.and_then(Fit::coefficients).unwrap_or_default();
        let estimate = |fit: Result<&Fit, _>, j| fit?.estimate(j, self.sample.fractions);

        let mut ratios = Vec::new();
        for width in widths {
            let own = ratios.len()..ratios.len() + width;
            let alone = fit(&columns[own.clone()], near.get(own.clone()).unwrap_or(&[]));
            ratios.extend(own.enumerate().map(|(place, column)| Ratio {
                adjusted: estimate(whole, column),
                alone: estimate(alone.as_ref().map_err(|cause| *cause), place),
                proportionality: checks.clone().and_then(|all| all[column]),
            }));
        }
        ratios
    }

    /// The groups between the rising `cutoffs` of the marker. A value at a cutoff is below it.
    pub fn risk_groups(&self, cutoffs: &[f64]) -> Vec<RiskGroup> {
        let records = &self.assayed.records;
        let place = |x: &f64| cutoffs.partition_point(|cutoff| cutoff < x);
        let groups: Vec<_> = self.assayed.marker.iter().map(place).collect();
        let summary = |group: usize| {
            let members = || (0..groups.len()).filter(|&i| groups[i] == group);
            let curve = self.incidence(|i| groups[i] == group);
            RiskGroup {
                size: members().count(),
                events: members().filter(|&i| records[i].is_event()).count(),
                risk: curve.map(|at| Estimate::of_share(at.risk, self.variance(&at.influence))),
            }
        };
        (0..=cutoffs.len()).map(summary).collect()
    }
}
