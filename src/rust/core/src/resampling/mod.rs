//! Studies drawn from the patients of a pilot, as they are or with other outcomes.

mod hazard;
mod outcomes;
mod rows;

pub use outcomes::{Changes, OutcomeSampler};

use crate::engine::stream::{stream, Stream};
use crate::stats::follow_up::{ties, Outcome, Record};
use hazard::{CoxHazard, Steps};
use rand::Rng;
use rows::{RowBuffers, Rows};
use std::iter::{repeat, zip};

/// An assumption within this relative distance of the pilot's counts as unchanged.
const SAME: f64 = 1e-9;
/// A study that stands for the population has about this many patients, and at least
/// `LEAST_COPIES` of each row.
const POPULATION: usize = 400_000;
const LEAST_COPIES: usize = 8;

pub fn differs(assumed: f64, of_pilot: f64) -> bool {
    (assumed - of_pilot).abs() > SAME * of_pilot.abs()
}

/// The patients to draw from, and the models that give them other outcomes.
pub struct Pool {
    /// Sorted. A patient is drawn in proportion to the record's weight.
    records: Vec<Record>,
    horizon: f64,
    rows: Rows,
    /// The terms of both Cox models, each less its mean.
    columns: Vec<Vec<f64>>,
    /// The distinct times, and the index among them of each record's time.
    times: Vec<f64>,
    places: Vec<usize>,
    recurrence: CoxHazard,
    death: CoxHazard,
    /// Minus the logs of the pooled Kaplan-Meier curves of recurrence and of dropout.
    pooled: Steps,
    dropout: Steps,
}

/// A drawn study: its sorted `records`, and the pilot's row behind each.
#[derive(Default)]
pub struct Study {
    pub rows: Vec<usize>,
    pub records: Vec<Record>,
    buffers: RowBuffers,
    exits: Vec<(usize, Record)>,
}

impl Pool {
    /// There must be a record, and none may pass the finite `horizon`.
    pub fn new(records: &[Record], columns: &[&[f64]], horizon: f64) -> Self {
        let total: f64 = records.iter().map(|record| record.weight).sum();
        let centred = |column: &&[f64]| {
            let mean = zip(records, *column)
                .map(|(r, x)| r.weight * x)
                .sum::<f64>()
                / total;
            column.iter().map(|x| x - mean).collect()
        };
        let columns: Vec<Vec<f64>> = columns.iter().map(centred).collect();
        let places = ties(records).enumerate();
        Self {
            records: records.to_vec(),
            horizon,
            rows: Rows::new(records),
            times: ties(records).map(|tied| tied[0].time).collect(),
            places: places
                .flat_map(|(place, tied)| repeat(place).take(tied.len()))
                .collect(),
            recurrence: CoxHazard::fit(records, &columns, Outcome::Event),
            death: CoxHazard::fit(records, &columns, Outcome::Death),
            pooled: Steps::kaplan_meier(records, Outcome::Event, horizon),
            dropout: Steps::kaplan_meier(records, Outcome::Censored, horizon),
            columns,
        }
    }

    /// Draws `n` patients with replacement. Without a `sampler` they keep their outcomes. If the pilot
    /// `is_uncertain`, each row's weight is first multiplied by an exponential draw, which is the
    /// Bayesian bootstrap.
    pub fn draw(
        &self,
        n: usize,
        sampler: Option<&OutcomeSampler>,
        is_uncertain: bool,
        rng: &mut Stream,
        study: &mut Study,
    ) {
        self.rows
            .draw(n, is_uncertain, rng, &mut study.buffers, &mut study.rows);
        study.records.clear();
        match sampler {
            // The rows come in the pilot's order, so they are sorted already.
            None => study.records.extend(study.rows.iter().map(|&row| Record {
                weight: 1.0,
                ..self.records[row]
            })),
            Some(sampler) => {
                let outcome = |&row: &usize| self.outcome(sampler, row, rng.random());
                study.records.extend(study.rows.iter().map(outcome));
                study.sort(self.horizon);
            }
        }
    }

    /// Weighted patients who stand for an endless study. Each row's outcomes under a `sampler` come
    /// from evenly spread points, which are several times as precise as random ones.
    pub fn population(&self, sampler: Option<&OutcomeSampler>) -> Study {
        let (mut study, size) = (Study::default(), self.records.len());
        let Some(sampler) = sampler else {
            (study.rows, study.records) = ((0..size).collect(), self.records.clone());
            return study;
        };
        let copies = (POPULATION / size).max(LEAST_COPIES);
        let strides = [2.0, 5.0, 3.0, 7.0].map(f64::sqrt);
        let mut rng = stream(0, 0);
        for (row, own) in self.records.iter().enumerate() {
            let mut point: [f64; 4] = rng.random();
            for _ in 0..copies {
                point = std::array::from_fn(|j| (point[j] + strides[j]).fract());
                study.rows.push(row);
                study.records.push(Record {
                    weight: own.weight,
                    ..self.outcome(sampler, row, point)
                });
            }
        }
        study.sort(self.horizon);
        study
    }
}

impl Study {
    /// Those who reach the horizon stay in their order, behind the others.
    fn sort(&mut self, horizon: f64) {
        self.exits.clear();
        let size = self.rows.len();
        let mut completers = size;
        for i in (0..size).rev() {
            let (row, record) = (self.rows[i], self.records[i]);
            if record.outcome == Outcome::Censored && record.time >= horizon {
                completers -= 1;
                (self.rows[completers], self.records[completers]) = (row, record);
            } else {
                self.exits.push((row, record));
            }
        }
        // Times are not negative, so their bits sort as they do.
        self.exits
            .sort_unstable_by_key(|(_, record)| (record.time.to_bits(), record.outcome));
        for (i, &(row, record)) in self.exits.iter().enumerate() {
            (self.rows[i], self.records[i]) = (row, record);
        }
    }
}

#[cfg(test)]
mod tests;
