//! One trial's data made ready for its tests, for simulated and real trials alike.

use super::fit::FitRule;
use super::likelihood::Sample;
use super::timeline::{Exit, Timeline};
use crate::error::Undefined;
use crate::stats::logrank::logrank;
use crate::stats::risk_table::{merge_near_ties, sort_by_time, RiskTable, Subject};
use std::iter::zip;

pub const NO_LATE_PATIENT: Undefined = Undefined("no treated patient is followed beyond the delay");
pub const NO_LATE_EVENT: Undefined = Undefined("there are no events after the delay");

#[derive(Default)]
pub struct Trial {
    /// In order of time. Group 1 is the treatment arm.
    pub subjects: Vec<Subject>,
    pub table: RiskTable,
    pub timeline: Timeline,
    late: Vec<Exit>,
}

impl Trial {
    pub fn refill(&mut self, subjects: impl Iterator<Item = Subject>, delay: f64) {
        self.subjects.clear();
        self.subjects.extend(subjects);
        sort_by_time(&mut self.subjects);
        merge_near_ties(&mut self.subjects);
        // With ties in a fixed order, no result depends on the order of the data's rows.
        for tied in self.subjects.chunk_by_mut(|a, b| a.time == b.time) {
            tied.sort_unstable_by_key(|subject| (subject.event, subject.group));
        }
        self.table.refill(&self.subjects, f64::INFINITY);
        self.timeline.refill(&self.subjects, delay);
        let exits = &self.timeline.exits;
        let reaching = &self.subjects[self.subjects.len() - exits.len()..];
        self.late.clear();
        let treated = zip(reaching, exits).filter(|(subject, _)| subject.group == 1);
        self.late.extend(treated.map(|(_, exit)| exit));
    }

    /// The log-rank z. It is positive when the treatment arm does better.
    pub fn logrank(&self) -> Result<f64, Undefined> {
        Ok(-logrank(&self.table)?)
    }

    /// The data of the mixture's fit, if they say anything about the hazard ratios.
    pub fn sample<'a>(&'a self, rule: &'a FitRule) -> Result<Sample<'a>, Undefined> {
        self.table.check_comparable()?;
        let last_treated = self.subjects.iter().rfind(|subject| subject.group == 1);
        if !last_treated.is_some_and(|subject| subject.time > self.timeline.delay) {
            return Err(NO_LATE_PATIENT);
        }
        if self.late.is_empty() {
            return Err(NO_LATE_EVENT);
        }
        Ok(Sample {
            shares: &rule.shares,
            intervals: &self.timeline.intervals,
            events: self.timeline.events,
            late: &self.late,
        })
    }
}
