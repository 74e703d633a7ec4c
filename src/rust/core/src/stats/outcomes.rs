//! The risk table of simulated patients, whose events come in order and whose censorings do not.

use super::ranks::{for_each_rank, Tied};
use super::risk_table::{RiskSet, RiskTable, Subject};
use std::iter::zip;

/// Patients as two columns.
#[derive(Default)]
pub struct TimesAndGroups {
    pub times: Vec<f64>,
    pub groups: Vec<u8>,
}

impl TimesAndGroups {
    fn resize(&mut self, len: usize) {
        self.times.resize(len, 0.0);
        self.groups.resize(len, 0);
    }
}

#[derive(Default)]
pub struct Outcomes {
    /// In order of time.
    pub events: TimesAndGroups,
    pub censored: TimesAndGroups,
    /// By group, how many are censored after so many of the events.
    censored_after: Vec<[u32; 2]>,
}

/// What is seen of one patient, who has an event, is censored, or has not entered.
pub struct Observation {
    pub is_event: bool,
    pub is_censored: bool,
    pub event_time: f64,
    pub censoring_time: f64,
    pub group: u8,
}

impl Outcomes {
    /// The `patients` must come in order of their `event_time`.
    #[inline]
    pub fn refill(&mut self, patients: impl ExactSizeIterator<Item = Observation>) {
        let room = patients.len();
        self.events.resize(room);
        self.censored.resize(room);
        let (event_times, event_groups) = (
            &mut self.events.times[..room],
            &mut self.events.groups[..room],
        );
        let (times, groups) = (
            &mut self.censored.times[..room],
            &mut self.censored.groups[..room],
        );
        let (mut events, mut censored) = (0, 0);
        for patient in patients {
            // Writing to both lists, and advancing by a flag, spares a mispredicted branch.
            (event_times[events], event_groups[events]) = (patient.event_time, patient.group);
            (times[censored], groups[censored]) = (patient.censoring_time, patient.group);
            events += usize::from(patient.is_event);
            censored += usize::from(patient.is_censored);
        }
        self.events.resize(events);
        self.censored.resize(censored);
    }

    /// Sets the sizes of `table`, and a risk set for each event, even where events are tied.
    pub fn tabulate(&mut self, table: &mut RiskTable) {
        let Self {
            events,
            censored,
            censored_after,
        } = self;
        censored_after.clear();
        censored_after.resize(events.times.len() + 1, [0; 2]);
        for_each_rank(
            &events.times,
            &censored.times,
            Tied::After,
            |index, place| {
                censored_after[place][usize::from(censored.groups[index])] += 1;
            },
        );
        // Going back in time, everyone met so far is at risk.
        let mut met = [0; 2];
        table.sets.resize(events.times.len(), RiskSet::default());
        let steps = zip(&events.groups, &censored_after[1..]);
        for (set, (&group, censored)) in zip(&mut table.sets, steps).rev() {
            let own = u32::from(group);
            met = [met[0] + censored[0] + 1 - own, met[1] + censored[1] + own];
            *set = RiskSet::of_one_event(met, group == 1);
        }
        table.sizes = [0, 1].map(|group| f64::from(met[group] + censored_after[0][group]));
    }

    pub fn subjects(&self) -> impl Iterator<Item = Subject> + '_ {
        let lists = [(&self.events, true), (&self.censored, false)];
        lists.into_iter().flat_map(|(list, event)| {
            zip(&list.times, &list.groups).map(move |(&time, &group)| Subject {
                time,
                event,
                group,
            })
        })
    }
}
