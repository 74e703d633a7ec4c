//! Patients who are compared with each other, and what is known of them on a given date.
//!
//! An exit is an event or a dropout. With exponential times each arm's exits are drawn in order,
//! and fall to a cause in proportion to the hazards. Entry is independent of all that. This is
//! exact in distribution, and no look has to sort. With other curves, each arm's events are drawn
//! in order. Either way the arms are then merged.

use crate::curves::{Exponential, Model, Rate};
use crate::engine::sorted_times::extend_sorted_times;
use crate::engine::stream::Stream;
use crate::stats::outcomes::{Observation, Outcomes};
use crate::stats::risk_table::{RiskTable, Subject};
use crate::stats::timed_table::TimedTable;
use rand::Rng;
use rand_distr::{Distribution, Exp1};

#[derive(Clone, Copy, Debug, Default)]
struct Patient {
    entry: f64,
    /// The time from entry to exit, were the trial never to end. It is infinite after a cure.
    time_to_exit: f64,
    event: bool,
    arm: u8,
    stratum: u8,
}

impl Patient {
    fn exit_date(&self) -> f64 {
        self.entry + self.time_to_exit
    }
}

/// A patient as the trial's data show them.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub entry: f64,
    pub stratum: u8,
    pub subject: Subject,
}

#[derive(Default)]
pub struct Cohort {
    /// In order of their times to exit.
    patients: Vec<Patient>,
    /// Drawn, but not yet in their place among the `patients`: each arm's times to exit, and the
    /// dropouts.
    exit_times: [Vec<f64>; 2],
    dropouts: Vec<Patient>,
    /// As of the last look.
    outcomes: Outcomes,
}

impl Cohort {
    pub fn draw_exponential(&mut self, model: &Exponential, sizes: [u32; 2], rng: &mut Stream) {
        let exits = model.hazards.map(|hazard| hazard + model.dropout);
        for ((exit_times, size), hazard) in self.exit_times.iter_mut().zip(sizes).zip(exits) {
            exit_times.clear();
            extend_sorted_times(size as usize, size as usize, hazard, rng, exit_times);
            // A sentinel whose bits sort after those of any time, so an arm that has run out is
            // never chosen.
            exit_times.push(f64::from_bits(u64::MAX));
        }
        let [control, treated] = [&self.exit_times[0][..], &self.exit_times[1][..]];
        // A copy of the stream can stay in registers.
        let (mut gone, mut own) = ([0; 2], rng.clone());
        self.patients
            .resize((sizes[0] + sizes[1]) as usize, Patient::default());
        for patient in &mut self.patients {
            let next = [control[gone[0]].to_bits(), treated[gone[1]].to_bits()];
            let arm = usize::from(next[1] < next[0]);
            gone = [gone[0] + 1 - arm, gone[1] + arm];
            *patient = Patient {
                entry: model.accrual * own.random::<f64>(),
                time_to_exit: f64::from_bits(next[0].min(next[1])),
                event: model.dropout == 0.0 || own.random::<f64>() * exits[arm] >= model.dropout,
                arm: arm as u8,
                stratum: 0,
            };
        }
        *rng = own;
    }

    pub fn clear(&mut self) {
        self.patients.clear();
    }

    /// Adds the patients of one stratum. `sort` must follow the last.
    pub fn draw_stratum(
        &mut self,
        model: &Model,
        stratum: usize,
        sizes: [u32; 2],
        rng: &mut Stream,
    ) {
        let risk = model.strata.all()[stratum].risk;
        for (arm, size) in (0..).zip(sizes) {
            // The cumulative hazards at the events are exponential, and so are their spacings.
            let mut cumulative = 0.0;
            for left in (1..size + 1).rev() {
                let spacing: f64 = Exp1.sample(rng);
                cumulative += spacing / (risk * f64::from(left));
                let event_time = model.arms[usize::from(arm)].time_of(cumulative);
                let lost = model.draw_dropout(rng);
                let patient = Patient {
                    entry: model.enrolment.draw(rng),
                    time_to_exit: event_time.min(lost),
                    event: event_time < lost,
                    arm,
                    stratum: stratum as u8,
                };
                if lost < event_time {
                    self.dropouts.push(patient);
                } else {
                    self.patients.push(patient);
                }
            }
        }
    }

    pub fn sort(&mut self) {
        self.patients.append(&mut self.dropouts);
        // The stable sort finds the runs that are in order already, and only merges them.
        self.patients
            .sort_by_key(|patient| patient.time_to_exit.to_bits());
    }

    /// The date of each patient's event, which is infinite if it never comes.
    pub fn event_dates(&self) -> impl Iterator<Item = f64> + '_ {
        let date = |p: &Patient| {
            if p.event {
                p.exit_date()
            } else {
                f64::INFINITY
            }
        };
        self.patients.iter().map(date)
    }

    /// The date by which everyone has entered, and only the cured are left to follow.
    pub fn last_exit(&self) -> f64 {
        let date = |p: &Patient| {
            if p.time_to_exit.is_finite() {
                p.exit_date()
            } else {
                p.entry
            }
        };
        self.patients.iter().map(date).fold(0.0, f64::max)
    }

    /// The risk table on a date. Group 1 is treatment.
    pub fn fill_table(&mut self, date: f64, table: &mut RiskTable) {
        self.outcomes.refill(self.patients.iter().map(|patient| {
            let is_event = patient.event & (patient.exit_date() <= date);
            let open = date - patient.entry;
            Observation {
                is_event,
                is_censored: !is_event & (patient.entry <= date),
                event_time: patient.time_to_exit,
                censoring_time: if open < patient.time_to_exit {
                    open
                } else {
                    patient.time_to_exit
                },
                group: patient.arm,
            }
        }));
        self.outcomes.tabulate(table);
    }

    /// The times that go with the last risk table.
    pub fn fill_times(&self, table: &mut TimedTable) {
        table.times.clone_from(&self.outcomes.events.times);
        table.longest = [0.0; 2];
        self.outcomes.subjects().for_each(|subject| {
            let longest = &mut table.longest[usize::from(subject.group)];
            *longest = longest.max(subject.time);
        });
    }

    /// The patients who have entered by a date.
    pub fn records_on(&self, date: f64) -> impl Iterator<Item = Record> + '_ {
        let observe = move |patient: &Patient| {
            let left = patient.exit_date() <= date;
            let subject = Subject {
                time: if left {
                    patient.time_to_exit
                } else {
                    date - patient.entry
                },
                event: left && patient.event,
                group: patient.arm,
            };
            Record {
                entry: patient.entry,
                stratum: patient.stratum,
                subject,
            }
        };
        self.patients
            .iter()
            .filter(move |patient| patient.entry <= date)
            .map(observe)
    }
}
