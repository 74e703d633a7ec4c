//! The patients of one trial, and what is known of them on a given date.
//!
//! An exit is an event or a dropout. With exponential times the exits can be drawn in order:
//! the wait for the next is exponential at the total hazard of those left, and it falls to an
//! arm and a cause in proportion to their hazards. Entry is independent of all that. This is
//! exact in distribution, and no look has to sort.
//!
//! Whether a patient has left by a look is close to a coin toss, so the passes over the patients
//! write unconditionally and advance their index by a flag, in place of a branch.

use super::model::Model;
use crate::engine::stream::Stream;
use crate::stats::risk_table::{RiskSet, RiskTable, Subject};
use rand::Rng;
use rand_distr::{Distribution, Exp1};

#[derive(Clone, Copy, Debug, Default)]
struct Patient {
    entry: f64,
    /// The time from entry to exit, were the trial never to end.
    stay: f64,
    event: bool,
    arm: u8,
}

impl Patient {
    fn exit_date(&self) -> f64 {
        self.entry + self.stay
    }
}

#[derive(Default)]
pub struct Cohort {
    /// In order of their stays.
    patients: Vec<Patient>,
    /// The bits of the events' dates, which are not negative and so sort as the dates do.
    event_dates: Vec<u64>,
    /// The patients who are still being followed at a look.
    followed: Vec<u32>,
    /// For each slice of time, how many stays end before it.
    earlier: Vec<u32>,
    /// By arm, how many of them were last at risk just before each patient's stay ended.
    censored: Vec<[u32; 2]>,
    table: RiskTable,
}

impl Cohort {
    pub fn draw(&mut self, model: &Model, sizes: [u32; 2], rng: &mut Stream) {
        let exits = model.hazards.map(|hazard| hazard + model.dropout);
        let (all, mut treated) = (sizes[0] + sizes[1], sizes[1]);
        let mut stay = 0.0;
        self.patients.resize(all as usize, Patient::default());
        for (patient, left) in self.patients.iter_mut().zip((1..all + 1).rev()) {
            let total = f64::from(left - treated) * exits[0] + f64::from(treated) * exits[1];
            let wait: f64 = Exp1.sample(rng);
            stay += wait / total;
            // The exit is on treatment if u total < treated exits[1], for a uniform u. Solved for
            // `treated`, the arithmetic need not wait for the arm of the exit before.
            let u: f64 = rng.random();
            let share = u * exits[0] / (u * exits[0] + (1.0 - u) * exits[1]);
            let arm = u8::from(treated > ((share * f64::from(left)) as u32).min(left - 1));
            treated -= u32::from(arm);
            let event = model.dropout == 0.0
                || rng.random::<f64>() * exits[usize::from(arm)] >= model.dropout;
            *patient = Patient {
                entry: model.accrual * rng.random::<f64>(),
                stay,
                event,
                arm,
            };
        }
        self.event_dates.clear();
    }

    /// The date of event number `count`, from 1, unless too many patients drop out first.
    pub fn date_of_event(&mut self, count: usize) -> Option<f64> {
        if self.event_dates.is_empty() {
            let date = |p: &Patient| {
                if p.event {
                    p.exit_date()
                } else {
                    f64::INFINITY
                }
            };
            let dates = self.patients.iter().map(|patient| date(patient).to_bits());
            self.event_dates.extend(dates);
        }
        let index = count.checked_sub(1).filter(|&i| i < self.patients.len())?;
        let date = f64::from_bits(*self.event_dates.select_nth_unstable(index).1);
        date.is_finite().then_some(date)
    }

    /// The date on which no one is left to follow.
    pub fn last_exit(&self) -> f64 {
        let dates = self.patients.iter().map(Patient::exit_date);
        dates.fold(0.0, f64::max)
    }

    /// Counts the patients who are still being followed on a date into `censored`.
    fn place_censored(&mut self, date: f64) {
        let patients = &self.patients[..];
        let slices = patients.len();
        // Time up to the date is cut into slices, so that finding a time's place among the stays
        // takes a look-up and about one step.
        let scale = slices as f64 / date;
        let slice_of = |time: f64| ((time * scale) as u32 as usize).min(slices);
        self.earlier.clear();
        self.earlier.resize(slices + 2, 0);
        self.followed.resize(patients.len(), 0);
        let mut count = 0;
        for (index, patient) in (0..).zip(patients) {
            self.earlier[slice_of(patient.stay) + 1] = index + 1;
            self.followed[count] = index;
            count += usize::from((patient.entry <= date) & (patient.exit_date() > date));
        }
        let mut so_far = 0;
        for stays in &mut self.earlier {
            so_far = so_far.max(*stays);
            *stays = so_far;
        }
        self.censored.clear();
        self.censored.resize(patients.len() + 1, [0; 2]);
        for &index in &self.followed[..count] {
            let Patient { entry, arm, .. } = patients[index as usize];
            let time = date - entry;
            let start = self.earlier[slice_of(time)] as usize;
            let outlasted = patients[start..]
                .iter()
                .take_while(|other| other.stay <= time);
            self.censored[start + outlasted.count()][usize::from(arm)] += 1;
        }
    }

    /// The risk table on a date. Group 1 is treatment.
    pub fn table_on(&mut self, date: f64) -> &RiskTable {
        self.place_censored(date);
        let patients = &self.patients[..];
        // Going back in time, everyone met so far is at risk.
        let sets = &mut self.table.sets;
        sets.resize(patients.len(), RiskSet::default());
        let mut first = patients.len();
        let [mut control, mut treated] = [0_u32; 2];
        for (patient, censored) in patients.iter().zip(&self.censored[1..]).rev() {
            let (left, arm) = (patient.exit_date() <= date, u32::from(patient.arm));
            control += censored[0] + (u32::from(left) & (1 - arm));
            treated += censored[1] + (u32::from(left) & arm);
            sets[first - 1] = RiskSet {
                at_risk: [control, treated].map(f64::from),
                events: [1 - arm, arm].map(f64::from),
            };
            first -= usize::from(left & patient.event);
        }
        sets.drain(..first);
        let [early_control, early_treated] = self.censored[0];
        self.table.sizes = [control + early_control, treated + early_treated].map(f64::from);
        &self.table
    }

    /// The entry and the follow-up of each patient who has entered by a date, in order of entry.
    pub fn subjects_on(&self, date: f64) -> Vec<(f64, Subject)> {
        let observe = |patient: &Patient| {
            let left = patient.exit_date() <= date;
            let subject = Subject {
                time: if left {
                    patient.stay
                } else {
                    date - patient.entry
                },
                event: left && patient.event,
                group: patient.arm,
            };
            (patient.entry, subject)
        };
        let entered = self.patients.iter().filter(|patient| patient.entry <= date);
        let mut subjects: Vec<_> = entered.map(observe).collect();
        subjects.sort_by(|a, b| a.0.total_cmp(&b.0));
        subjects
    }
}
