//! Who is at risk at each event, and to what degree.
//!
//! That is a matrix with a row for each event and a column for each patient. It is never
//! formed: running sums multiply by it and by its transpose in linear time.

use super::linear::dot;
use crate::stats::follow_up::{uncensored_before, Outcome, Record, TiedExits};
use std::iter::zip;

pub struct Event {
    /// The index of its record.
    pub patient: usize,
    /// The events tied with it are the records `start..end`, and those from `start` are at risk.
    pub start: usize,
    pub end: usize,
    /// Efron: before the k-th of d tied events, k / d of each has left the risk set.
    gone: f64,
    /// The mean weight of the tied events.
    pub weight: f64,
}

/// One who stays at risk after a death at s, to the degree G(t-) / G(s-).
struct RetainedDeath {
    patient: usize,
    /// The index of the first event after s.
    next_event: usize,
    /// 1 / G(s-).
    weight: f64,
}

pub struct RiskSets<'a> {
    pub records: &'a [Record],
    pub events: Vec<Event>,
    /// In the Fine-Gray model, those who die before the last event.
    retained_deaths: Vec<RetainedDeath>,
    /// G(t-) of each record, in the Fine-Gray model.
    pub uncensored: Vec<f64>,
}

impl<'a> RiskSets<'a> {
    /// The Cox model's sets, with Efron's ties.
    pub fn efron(records: &'a [Record]) -> Self {
        let patients = indices(records, Outcome::Event);
        let mut events = Vec::with_capacity(patients.len());
        for tied in patients.chunk_by(|&a, &b| records[a].time == records[b].time) {
            let share = (tied.len() as f64).recip();
            let weight = share * tied.iter().map(|&i| records[i].weight).sum::<f64>();
            events.extend(tied.iter().enumerate().map(|(k, &patient)| Event {
                patient,
                start: tied[0],
                end: tied[0] + tied.len(),
                gone: k as f64 * share,
                weight,
            }));
        }
        Self {
            records,
            events,
            retained_deaths: Vec::new(),
            uncensored: Vec::new(),
        }
    }

    /// The Fine-Gray model's sets, with Breslow's ties.
    pub fn subdistribution(records: &'a [Record]) -> Self {
        let mut sets = Self::efron(records);
        sets.events.iter_mut().for_each(|event| event.gone = 0.0);
        sets.uncensored = uncensored_before(records, TiedExits::StayAtRisk);
        let mut next_event = 0;
        for patient in indices(&records[..sets.tail()], Outcome::Death) {
            while sets.events[next_event].start < patient {
                next_event += 1;
            }
            let weight = sets.uncensored[patient].recip();
            sets.retained_deaths.push(RetainedDeath {
                patient,
                next_event,
                weight,
            });
        }
        sets
    }

    /// The index after the last event.
    fn tail(&self) -> usize {
        self.events.last().map_or(0, |last| last.end)
    }

    /// For each event, the sum of `left` × `right` over its risk set. `running` is a buffer
    /// with room for every patient and one more.
    #[inline]
    pub fn sum(&self, left: &[f64], right: &[f64], running: &mut [f64], out: &mut [f64]) {
        // Those who outlast every event are in every set, so their order does not matter.
        let tail = self.tail();
        let mut total = dot(&left[tail..], &right[tail..]);
        running[tail] = total;
        for (sum, (x, y)) in zip(&mut running[..tail], zip(left, right)).rev() {
            total += x * y;
            *sum = total;
        }
        for (sum, event) in zip(&mut *out, &self.events) {
            *sum = (1.0 - event.gone) * running[event.start] + event.gone * running[event.end];
        }
        if self.retained_deaths.is_empty() {
            return;
        }
        let joining = &mut running[..self.events.len()];
        joining.fill(0.0);
        for dead in &self.retained_deaths {
            joining[dead.next_event] += dead.weight * left[dead.patient] * right[dead.patient];
        }
        let mut total = 0.0;
        for (sum, (event, joining)) in zip(out, zip(&self.events, joining)) {
            total += *joining;
            *sum += self.uncensored[event.start] * total;
        }
    }

    /// For each patient, the sum of the events' `values` over the risk sets that hold the
    /// patient. `out` has room for one more.
    pub fn sum_by_patient(&self, values: &[f64], out: &mut [f64]) {
        let tail = self.tail();
        out[..=tail].fill(0.0);
        for (value, event) in zip(values, &self.events) {
            out[event.start] += (1.0 - event.gone) * value;
            out[event.end] += event.gone * value;
        }
        let mut total = 0.0;
        for sum in &mut out[..=tail] {
            total += *sum;
            *sum = total;
        }
        out[tail..].fill(total);
        if self.retained_deaths.is_empty() {
            return;
        }
        let (mut later, mut total) = (values.to_vec(), 0.0);
        for (value, event) in zip(&mut later, &self.events).rev() {
            total += *value * self.uncensored[event.start];
            *value = total;
        }
        for dead in &self.retained_deaths {
            out[dead.patient] += dead.weight * later[dead.next_event];
        }
    }

    /// Whether each event has the highest of `values` in its risk set, give or take `slack`.
    /// If so, the likelihood rises for ever in the direction that gave those values.
    pub fn events_rank_first(&self, values: &[f64], slack: f64) -> bool {
        let (mut highest, mut seen) = (f64::NEG_INFINITY, values.len());
        let above_later = self.events.iter().rev().all(|event| {
            highest = values[event.start..seen]
                .iter()
                .copied()
                .fold(highest, f64::max);
            seen = event.start;
            values[event.patient] >= highest - slack
        });
        let (mut dead, mut highest) = (self.retained_deaths.iter().peekable(), f64::NEG_INFINITY);
        above_later
            && self.events.iter().all(|event| {
                while let Some(dead) = dead.next_if(|dead| dead.patient < event.start) {
                    highest = highest.max(values[dead.patient]);
                }
                values[event.patient] >= highest - slack
            })
    }
}

fn indices(records: &[Record], outcome: Outcome) -> Vec<usize> {
    // Writing every index and keeping some spares a mispredicted branch.
    let (mut found, mut count) = (vec![0; records.len()], 0);
    for (i, record) in records.iter().enumerate() {
        found[count] = i;
        count += usize::from(record.outcome == outcome);
    }
    found.truncate(count);
    found
}
