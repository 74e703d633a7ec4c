//! The models behind the tests, and what each needs of the data.

use super::analysis::once;
use super::{Analysis, Cohort};
use crate::error::Undefined;
use crate::stats::regression::{cox_regression, Fit, Search};
use crate::stats::risk_table::{RiskTable, Subject};
use std::iter::zip;

pub const NO_ARM: Undefined = Undefined("there is no treatment arm");
pub const EMPTY_CELL: Undefined = Undefined("a marker group has no patient in one arm");

impl<'a> Analysis<'a> {
    /// The marker, the covariates, then the arm.
    pub(super) fn columns(&self) -> Vec<&'a [f64]> {
        let Cohort {
            marker,
            covariates,
            arm,
            ..
        } = self.assayed;
        [marker]
            .into_iter()
            .chain(covariates)
            .chain(arm)
            .map(Vec::as_slice)
            .collect()
    }

    /// Whether the model is that of the two whole groups, which a risk table fits faster.
    pub(super) fn is_two_groups(&self) -> bool {
        let Cohort {
            marker,
            covariates,
            arm,
            ..
        } = self.assayed;
        let is_marker = |high: &[bool]| zip(high, marker).all(|(&high, &x)| f64::from(high) == x);
        covariates.is_empty()
            && arm.is_none()
            && !self.sample.is_weighted
            && self.high().is_ok_and(is_marker)
    }

    pub(super) fn table(&self) -> Result<&RiskTable, Undefined> {
        once(&self.table, || {
            let subjects =
                zip(&self.assayed.records, self.high()?).map(|(record, &high)| Subject {
                    time: record.time,
                    event: record.is_event(),
                    group: high.into(),
                });
            let mut table = RiskTable::default();
            table.refill(&subjects.collect::<Vec<_>>(), self.assayed.horizon);
            Ok(table)
        })
    }

    /// Where a further fit begins: at the Cox model's coefficients, if it has been fitted.
    pub(super) fn start(&self) -> Vec<f64> {
        let fitted = self
            .main_fit
            .get()
            .and_then(|fit| fit.as_ref().ok()?.coefficients().ok());
        fitted.unwrap_or_else(|| self.search.start.to_vec())
    }

    /// The Cox model of `columns`.
    pub(super) fn main_fit(&self) -> Result<&Fit<'a>, Undefined> {
        once(&self.main_fit, || {
            self.check_marker()?;
            cox_regression(&self.assayed.records, &self.columns(), self.search)
        })
    }

    /// The same without the marker.
    pub(super) fn reduced_fit(&self) -> Result<Fit<'a>, Undefined> {
        let near = self.main_fit()?.coefficients().unwrap_or_default();
        let search = Search {
            start: near.get(1..).unwrap_or(&[]),
            until: None,
        };
        cox_regression(&self.assayed.records, &self.columns()[1..], search)
    }

    /// The main model with marker × arm as a last column.
    pub(super) fn interaction_fit(&self) -> Result<&Fit<'a>, Undefined> {
        once(&self.interaction_fit, || {
            let arm = self.assayed.arm.as_ref().ok_or(NO_ARM)?;
            self.check_marker()?;
            for side in [0.0, 1.0] {
                let empty = if arm.contains(&side) {
                    EMPTY_CELL
                } else {
                    Undefined::EMPTY_GROUP
                };
                self.check_groups(|i| arm[i] == side, empty)?;
            }
            let product: Vec<_> = zip(&self.assayed.marker, arm)
                .map(|(x, arm)| x * arm)
                .collect();
            let mut columns = self.columns();
            columns.push(&product);
            let search = Search {
                start: &self.start(),
                ..self.search
            };
            cox_regression(&self.assayed.records, &columns, search)
        })
    }

    pub(super) fn check_marker(&self) -> Result<(), Undefined> {
        self.check_groups(|_| true, Undefined::EMPTY_GROUP)
    }

    /// Checks that each level of a binary marker, or a score as a whole, is present and sampled
    /// among the patients whose index is `within`.
    fn check_groups(
        &self,
        within: impl Fn(usize) -> bool,
        empty: Undefined,
    ) -> Result<(), Undefined> {
        let Cohort {
            marker, is_binary, ..
        } = self.assayed;
        for level in [0.0, 1.0] {
            let is_member = |i: usize| within(i) && (!is_binary || marker[i] == level);
            if !(0..marker.len()).any(is_member) {
                return Err(empty);
            }
            self.sample.check_sampled(is_member)?;
        }
        Ok(())
    }
}
