//! Studies that are drawn from a pilot's own patients.

use super::{Accuracy, LabelBy};
use crate::engine::stream::Stream;
use crate::error::{ensure, Error};
use crate::resampling::{Changes, OutcomeSampler, Pool, Study};
use crate::stats::dropout::dropout_hazard;
use crate::stats::follow_up::{Outcome, Record};
use crate::stats::risk_table::{RiskTable, Subject};
use rand::Rng;
use std::iter::zip;
use std::sync::{Arc, OnceLock};

/// A pilot's patients, which all the scenarios of a job share.
pub struct PilotPatients {
    /// Its one column is the group.
    pool: Pool,
    groups: Vec<u8>,
    horizon: f64,
}

impl PilotPatients {
    /// Some patient must be followed to the `horizon`.
    pub fn new(mut subjects: Vec<Subject>, horizon: f64) -> Result<Self, Error> {
        let table = RiskTable::from_data(&mut subjects, horizon);
        ensure(
            table.completers != [0.0; 2],
            "a pilot must be followed to the horizon",
        )?;
        subjects.sort_by_key(|subject| (subject.time.abs().to_bits(), !subject.event));
        let record = |subject: &Subject| match subject.event {
            true => Record::new(subject.time.abs(), Outcome::Event),
            false => Record::new(subject.time.abs(), Outcome::Censored),
        };
        let records: Vec<_> = subjects.iter().map(record).collect();
        let column: Vec<_> = subjects.iter().map(|s| f64::from(s.group)).collect();
        // Merging near ties may have moved the horizon by a rounding error.
        let horizon = records[records.len() - 1].time;
        Ok(Self {
            pool: Pool::new(&records, &[&column], horizon),
            groups: subjects.iter().map(|subject| subject.group).collect(),
            horizon,
        })
    }
}

/// The assumptions that differ from the pilot's.
#[derive(Clone, Copy, Debug, Default)]
pub struct Departures {
    /// The assumed `recur_rate` over the pilot's.
    pub risk_factor: Option<f64>,
    pub attr_rate: Option<f64>,
    /// Whether the patients are labelled afresh, with the assumed accuracy.
    pub relabels: bool,
}

pub struct Resampler {
    pilot: Arc<PilotPatients>,
    given: Departures,
    /// Solved on first use, so that a large grid starts at once.
    sampler: OnceLock<Option<OutcomeSampler>>,
}

#[derive(Default)]
pub struct Resampled {
    study: Study,
    pub subjects: Vec<Subject>,
}

impl Resampler {
    pub fn new(pilot: Arc<PilotPatients>, given: Departures) -> Self {
        let sampler = OnceLock::new();
        Self {
            pilot,
            given,
            sampler,
        }
    }

    pub(super) fn horizon(&self) -> f64 {
        self.pilot.horizon
    }

    /// Draws sorted subjects, with time in months.
    pub(super) fn draw(
        &self,
        n: u64,
        accuracy: Accuracy,
        label_by: LabelBy,
        rng: &mut Stream,
        drawn: &mut Resampled,
    ) {
        let pool = &self.pilot.pool;
        let sampler = self.sampler.get_or_init(|| {
            pool.sampler(&Changes {
                risk_factor: self.given.risk_factor.unwrap_or(1.0),
                dropout: self.given.attr_rate.map(dropout_hazard),
                ..pool.unchanged()
            })
        });
        pool.draw(n as usize, sampler.as_ref(), false, rng, &mut drawn.study);
        let mut label = |row: usize, record: &Record| {
            let recurs = if label_by == LabelBy::Latent && record.is_dropout(self.horizon()) {
                pool.chance_after(sampler.as_ref(), row, record.time)
            } else {
                f64::from(record.is_event())
            };
            let high =
                recurs * accuracy.sensitivity + (1.0 - recurs) * (1.0 - accuracy.specificity);
            u8::from(rng.random::<f64>() < high)
        };
        drawn.subjects.clear();
        let patients = zip(&drawn.study.rows, &drawn.study.records);
        drawn
            .subjects
            .extend(patients.map(|(&row, record)| Subject {
                time: record.time,
                event: record.is_event(),
                group: match self.given.relabels {
                    true => label(row, record),
                    false => self.pilot.groups[row],
                },
            }));
    }
}
