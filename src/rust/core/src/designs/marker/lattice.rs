//! The model's population as a weighted cohort, whose estimates are their own limits.
//!
//! The marker and the clinical score lie on a Fibonacci lattice. Each kind of patient then has a
//! record for every way in which follow-up can end, weighted by its chance. Time is measured in
//! horizons.

use super::{Assumptions, Cohort, Marker};
use crate::stats::follow_up::{Outcome, Record};
use crate::stats::normal::upper_quantile;

/// Two neighbouring Fibonacci numbers.
const POINTS: u32 = 6765;
const STRIDE: u32 = 4181;
/// Normal values are spread this much wider and weighted back, since rare events lie in a tail.
const SPREAD: f64 = 1.5;
/// The times at which each kind of patient may leave, for each cause.
const EXITS: u32 = 2;

/// The `index`-th of the lattice's normal values, and its weight.
fn normal_point(index: u32) -> (f64, f64) {
    let z = upper_quantile((f64::from(index) + 0.5) / f64::from(POINTS));
    let weight = SPREAD * (0.5 * (1.0 - SPREAD * SPREAD) * z * z).exp();
    (SPREAD * z, weight)
}

/// `hazards(marker, covariate, arm)` gives those of recurrence, death and dropout.
pub fn weighted_cohort(given: &Assumptions, hazards: impl Fn(f64, f64, f64) -> [f64; 3]) -> Cohort {
    let [offset, slope, spread] = given.covariate.map_or([0.0; 3], |z| z.given(given.marker));
    let treated = given.treatment.map_or(0.0, |arm| arm.share());
    let mut patients = Vec::new();
    let mut phase = 0.0_f64;
    for index in 0..POINTS {
        let (noise, of_noise) = normal_point(index * STRIDE % POINTS);
        let markers = match given.marker {
            Marker::Binary { prevalence } => vec![(0.0, 1.0 - prevalence), (1.0, prevalence)],
            Marker::Score { .. } => vec![normal_point(index)],
        };
        phase = (phase + std::f64::consts::SQRT_2).fract();
        for (x, of_marker) in markers {
            for (arm, of_arm) in [(0.0, 1.0 - treated), (1.0, treated)] {
                let traits = [x, offset + slope * x + spread * noise, arm];
                let share = of_noise * of_marker * of_arm;
                let own = endings(hazards(x, traits[1], arm), share, phase);
                patients.extend(own.map(|record| (record, traits)));
            }
        }
    }
    patients.sort_unstable_by_key(|(record, _)| (record.time.to_bits(), record.outcome));
    let column = |j: usize| patients.iter().map(|(_, traits)| traits[j]).collect();
    Cohort {
        records: patients.iter().map(|(record, _)| *record).collect(),
        marker: column(0),
        covariates: given.covariate.iter().map(|_| column(1)).collect(),
        arm: given.treatment.map(|_| column(2)),
        ..Cohort::default()
    }
}

/// The records of one kind of patient. Their exits lie at evenly spaced quantiles, from `phase`.
fn endings(hazards: [f64; 3], share: f64, phase: f64) -> impl Iterator<Item = Record> {
    let hazard: f64 = hazards.iter().sum();
    let chance = -(-hazard).exp_m1();
    let causes = [Outcome::Event, Outcome::Death, Outcome::Censored];
    let exits = (0..3 * EXITS).map(move |k| {
        let (cause, part) = ((k / EXITS) as usize, f64::from(k % EXITS));
        let quantile = (part + (phase + cause as f64 / 3.0).fract()) / f64::from(EXITS);
        Record {
            time: (-quantile * chance).ln_1p().abs() / hazard,
            weight: share * chance * hazards[cause] / hazard / f64::from(EXITS),
            outcome: causes[cause],
        }
    });
    let completer = Record {
        weight: share * (-hazard).exp(),
        ..Record::new(1.0, Outcome::Censored)
    };
    exits.chain([completer]).filter(|r| r.weight > 1e-100)
}
