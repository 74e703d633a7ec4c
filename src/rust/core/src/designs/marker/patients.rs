//! The general sampler, which draws every patient's hazards. Time is measured in horizons.
//!
//! Dropout is independent of the patient, so the i-th patient is given the i-th earliest dropout
//! time. Only those who recur or die before that time are then out of order, and need sorting.

use super::population::Baseline;
use super::{Assumptions, Cohort, Marker};
use crate::engine::sorted_times::draw_sorted_times;
use crate::engine::stream::Stream;
use crate::stats::exponential::exponentiate;
use crate::stats::follow_up::{Outcome, Record};
use rand::Rng;
use rand_distr::StandardNormal;
use std::iter::zip;

pub fn refill<T>(column: &mut Vec<T>, values: impl Iterator<Item = T>) {
    column.clear();
    column.extend(values);
}

/// A recurrence or a death.
struct Exit {
    time: f64,
    patient: u32,
    outcome: Outcome,
}

/// Buffers. The columns are in order of dropout.
#[derive(Default)]
pub struct Patients {
    marker: Vec<f64>,
    covariate: Vec<f64>,
    arm: Vec<f64>,
    /// The hazards of recurrence and of death.
    recurrence: Vec<f64>,
    death: Vec<f64>,
    /// The time of dropout, or the horizon.
    censoring: Vec<f64>,
    exits: Vec<Exit>,
    censored: Vec<u32>,
    order: Vec<u32>,
}

pub struct PatientSampler {
    pub given: Assumptions,
    pub baseline: Baseline,
    pub dropout: f64,
}

impl PatientSampler {
    /// Draws the records, the marker, the covariate and the arm of `cohort`, in order of time.
    pub fn draw(&self, rng: &mut Stream, patients: &mut Patients, cohort: &mut Cohort) {
        self.draw_covariates(rng, patients);
        self.set_hazards(patients);
        self.draw_exits(rng, patients);
        patients.sort(&mut cohort.records);
        let sorted = |from: &[f64], to: &mut Vec<f64>| {
            refill(to, patients.order.iter().map(|&i| from[i as usize]));
        };
        sorted(&patients.marker, &mut cohort.marker);
        cohort
            .covariates
            .resize(usize::from(self.given.covariate.is_some()), Vec::new());
        if let Some(covariate) = cohort.covariates.first_mut() {
            sorted(&patients.covariate, covariate);
        }
        match self.given.treatment {
            Some(_) => sorted(&patients.arm, cohort.arm.get_or_insert_with(Vec::new)),
            None => cohort.arm = None,
        }
    }

    fn draw_covariates(&self, rng: &mut Stream, patients: &mut Patients) {
        let everyone = 0..self.given.n as usize;
        let draw_flags = |chance: f64, rng: &mut Stream, column: &mut Vec<f64>| {
            refill(
                column,
                everyone
                    .clone()
                    .map(|_| f64::from(rng.random::<f64>() < chance)),
            );
        };
        match self.given.marker {
            Marker::Binary { prevalence } => draw_flags(prevalence, rng, &mut patients.marker),
            Marker::Score { .. } => {
                refill(
                    &mut patients.marker,
                    everyone.clone().map(|_| rng.sample(StandardNormal)),
                );
            }
        }
        if let Some(covariate) = self.given.covariate {
            let [offset, slope, spread] = covariate.given(self.given.marker);
            let draw = |x: &f64| offset + slope * x + spread * rng.sample::<f64, _>(StandardNormal);
            refill(&mut patients.covariate, patients.marker.iter().map(draw));
        }
        if let Some(treatment) = self.given.treatment {
            draw_flags(treatment.share(), rng, &mut patients.arm);
        }
    }

    fn set_hazards(&self, patients: &mut Patients) {
        let Patients {
            marker,
            recurrence,
            death,
            ..
        } = patients;
        let log_hazards = |baseline: f64, hr: f64| {
            let (intercept, slope) = (baseline.ln(), hr.ln());
            marker.iter().map(move |x| intercept + slope * x)
        };
        refill(
            recurrence,
            log_hazards(self.baseline.recurrence, self.given.hr),
        );
        if let Some(covariate) = self.given.covariate {
            let slope = covariate.hr.ln();
            zip(&mut *recurrence, &patients.covariate).for_each(|(sum, z)| *sum += slope * z);
        }
        if let Some(treatment) = self.given.treatment {
            let (effect, interaction) = (treatment.hr.ln(), treatment.hr_interaction.ln());
            for (sum, (arm, x)) in zip(&mut *recurrence, zip(&patients.arm, &*marker)) {
                *sum += arm * (effect + interaction * x);
            }
        }
        exponentiate(recurrence);
        if self.baseline.death > 0.0 {
            refill(death, log_hazards(self.baseline.death, self.given.hr_death));
            exponentiate(death);
        } else {
            refill(death, marker.iter().map(|_| 0.0));
        }
    }

    fn draw_exits(&self, rng: &mut Stream, patients: &mut Patients) {
        let n = patients.marker.len();
        draw_sorted_times(n, self.dropout, rng, &mut patients.censoring);
        patients.censoring.resize(n, 1.0);
        patients.exits.clear();
        patients.censored.clear();
        let hazards = zip(&patients.recurrence, &patients.death);
        for (patient, ((&recurrence, death), &censoring)) in
            zip(0.., zip(hazards, &patients.censoring))
        {
            // The time is -log(1 - u) / hazard. That is at least u / hazard, which settles most.
            let (hazard, u) = (recurrence + death, rng.random::<f64>());
            let time = if u < hazard * censoring {
                (1.0 - u).ln().abs() / hazard
            } else {
                censoring
            };
            if time < censoring {
                // With constant hazards, the cause is independent of the time.
                let recurs = hazard * rng.random::<f64>() < recurrence;
                let outcome = if recurs {
                    Outcome::Event
                } else {
                    Outcome::Death
                };
                patients.exits.push(Exit {
                    time,
                    patient,
                    outcome,
                });
            } else {
                patients.censored.push(patient);
            }
        }
    }
}

impl Patients {
    /// Merges the exits with the censored into `records`, and notes whose they are in `order`.
    fn sort(&mut self, records: &mut Vec<Record>) {
        // Times are not negative, so their bits sort as they do.
        self.exits.sort_unstable_by_key(|exit| exit.time.to_bits());
        let censored_at = |&i: &u32| Record::new(self.censoring[i as usize], Outcome::Censored);
        records.clear();
        self.order.clear();
        let mut waiting = self.censored.as_slice();
        for exit in &self.exits {
            while let Some(first) = waiting.first().filter(|i| censored_at(i).time < exit.time) {
                records.push(censored_at(first));
                self.order.push(*first);
                waiting = &waiting[1..];
            }
            records.push(Record::new(exit.time, exit.outcome));
            self.order.push(exit.patient);
        }
        records.extend(waiting.iter().map(censored_at));
        self.order.extend(waiting);
    }
}
