//! The assayed patients and their weights.

use super::Cohort;
use crate::error::Undefined;
use crate::stats::case_cohort::Fractions;
use crate::stats::follow_up::{count, Outcome};
use std::borrow::Cow;

pub const NEEDS_WHOLE_COHORT: Undefined = Undefined("it needs the marker of the whole cohort");
pub const TOO_FEW_CASES: Undefined = Undefined("fewer than two cases have a result");
pub const TOO_FEW_NON_CASES: Undefined = Undefined("the subcohort has fewer than two non-cases");
pub const GROUP_NOT_SAMPLED: Undefined =
    Undefined("the subcohort has no non-case in one of the groups compared");

pub struct Sample<'a> {
    pub cohort: &'a Cohort,
    /// The cases and the subcohort's non-cases, where they have a result.
    pub assayed: Cow<'a, Cohort>,
    /// The index of each in the cohort, if there is a subcohort.
    pub(super) rows: Option<Vec<usize>>,
    /// The shares of all cases, and of all non-cases, that have a result.
    pub fractions: Fractions,
    pub cases_without_result: usize,
    /// Whether any patient has a weight other than 1.
    pub(super) is_weighted: bool,
}

impl<'a> Sample<'a> {
    pub fn new(cohort: &'a Cohort) -> Self {
        let mut sample = Self {
            is_weighted: false,
            ..Self::of_population(cohort)
        };
        if cohort.subcohort.is_none() {
            return sample;
        }
        let size = cohort.records.len();
        let has_result = |&i: &usize| cohort.is_requested(i) & !cohort.marker[i].is_nan();
        let rows: Vec<_> = (0..size).filter(has_result).collect();
        let mut assayed = cohort.select(&rows);
        let [all_cases, cases] = [cohort, &assayed].map(|of| count(&of.records, Outcome::Event));
        let share = |part: usize, all: usize| {
            if all > 0 {
                part as f64 / all as f64
            } else {
                1.0
            }
        };
        sample.fractions = Fractions {
            cases: share(cases, all_cases),
            non_cases: share(rows.len() - cases, size - all_cases),
        };
        let weights = [sample.fractions.non_cases, sample.fractions.cases].map(f64::recip);
        for record in &mut assayed.records {
            record.weight = weights[usize::from(record.is_event())];
        }
        sample.cases_without_result = all_cases - cases;
        sample.is_weighted = rows.len() < size;
        (sample.assayed, sample.rows) = (Cow::Owned(assayed), Some(rows));
        sample
    }

    /// Patients whose own weights make them stand for a population. Their estimates are its true
    /// values, and their variances mean nothing.
    pub(super) fn of_population(cohort: &'a Cohort) -> Self {
        Self {
            cohort,
            assayed: Cow::Borrowed(cohort),
            rows: None,
            fractions: Fractions::WHOLE,
            cases_without_result: 0,
            is_weighted: true,
        }
    }

    pub(super) fn check_whole(&self) -> Result<(), Undefined> {
        let is_whole = self.assayed.records.len() == self.cohort.records.len();
        is_whole.then_some(()).ok_or(NEEDS_WHOLE_COHORT)
    }

    /// A group whose non-cases all went unsampled would seem to have cases alone, and so a
    /// large and precise effect. This checks the assayed patients whose index `is_member`.
    pub(super) fn check_sampled(&self, is_member: impl Fn(usize) -> bool) -> Result<(), Undefined> {
        let records = &self.assayed.records;
        // One patient of a kind gives no estimate of the variance of sampling.
        if self.fractions.cases < 1.0 && count(records, Outcome::Event) < 2 {
            return Err(TOO_FEW_CASES);
        } else if self.fractions.non_cases >= 1.0 {
            return Ok(());
        }
        let non_cases = || (0..records.len()).filter(|&i| !records[i].is_event());
        non_cases().nth(1).ok_or(TOO_FEW_NON_CASES)?;
        non_cases()
            .any(is_member)
            .then_some(())
            .ok_or(GROUP_NOT_SAMPLED)
    }
}
