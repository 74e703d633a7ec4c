//! The assumptions of a study, and the choice between the ways of drawing it.

use super::assay::{Accuracy, Assay, LabelBy};
use super::exits::{ExitOrder, ExitOrderSampler};
use super::resampled::{Resampled, Resampler};
use super::times::{ExitTimeSampler, Times};
use crate::engine::bernoulli::draw_binomial;
use crate::engine::stream::Stream;
use crate::error::{ensure, Error};
use crate::stats::dropout::dropout_hazard;
use crate::stats::risk_table::{RiskTable, Subject};
use rand::seq::SliceRandom;

#[derive(Clone, Copy, Debug)]
pub struct Assumptions {
    /// Samples requested, of which `assay_failure` takes its share.
    pub n: u64,
    pub recur_rate: f64,
    pub assay: Assay,
    pub attr_rate: f64,
    pub horizon: f64,
    pub label_by: LabelBy,
    pub shape: f64,
    pub assay_failure: f64,
}

enum Sampler {
    Exits(ExitOrderSampler),
    Times(ExitTimeSampler),
    Pilot(Resampler),
}

pub struct Model {
    assumptions: Assumptions,
    sampler: Sampler,
}

#[derive(Default)]
pub struct Scratch {
    order: ExitOrder,
    times: Times,
    resampled: Resampled,
    table: RiskTable,
}

impl Model {
    pub fn new(assumptions: Assumptions) -> Result<Self, Error> {
        assumptions.validate()?;
        let Assumptions {
            horizon,
            shape,
            label_by,
            ..
        } = assumptions;
        // Both samplers measure time in horizons, so these are cumulative hazards.
        let recurrence = -(-assumptions.recur_rate).ln_1p();
        let dropout = dropout_hazard(assumptions.attr_rate) * horizon;
        let sampler = if shape == 1.0 && label_by == LabelBy::Observed {
            let specificity = match assumptions.assay {
                Assay::Known(known) => known.specificity,
                // Each study draws its own, so no table would help.
                Assay::Uncertain { .. } => 0.0,
            };
            Sampler::Exits(ExitOrderSampler::new(
                recurrence,
                dropout,
                assumptions.n,
                specificity,
            ))
        } else {
            Sampler::Times(ExitTimeSampler {
                recurrence,
                dropout,
                shape,
                label_by,
            })
        };
        Ok(Self {
            assumptions,
            sampler,
        })
    }

    /// Studies of a pilot's patients. Of the `assumptions`, the `resampler` holds the rates.
    pub fn resampling(assumptions: Assumptions, resampler: Resampler) -> Result<Self, Error> {
        assumptions.validate()?;
        Ok(Self {
            assumptions,
            sampler: Sampler::Pilot(resampler),
        })
    }

    /// Draws as much of a study as its tests need.
    pub fn draw_table<'a>(&self, rng: &mut Stream, scratch: &'a mut Scratch) -> &'a RiskTable {
        let (n, accuracy) = self.draw_cohort(rng);
        match &self.sampler {
            Sampler::Exits(sampler) => {
                sampler.draw(n, accuracy, rng, &mut scratch.order, &mut scratch.table);
            }
            Sampler::Times(sampler) => {
                sampler.draw(n, accuracy, rng, &mut scratch.times);
                scratch.times.tabulate(&mut scratch.table);
            }
            Sampler::Pilot(pilot) => {
                let drawn = &mut scratch.resampled;
                pilot.draw(n, accuracy, self.assumptions.label_by, rng, drawn);
                scratch.table.refill(&drawn.subjects, pilot.horizon());
            }
        }
        &scratch.table
    }

    /// The patients, in random order, of the study that `draw_table` draws from this stream.
    pub fn draw_subjects(&self, rng: &mut Stream) -> Vec<Subject> {
        let (n, accuracy) = self.draw_cohort(rng);
        let mut subjects = match &self.sampler {
            Sampler::Exits(sampler) => {
                let (mut order, mut table) = Default::default();
                sampler.draw(n, accuracy, rng, &mut order, &mut table);
                sampler.assign_times(&order, &table, rng)
            }
            Sampler::Times(sampler) => {
                let mut times = Times::default();
                sampler.draw(n, accuracy, rng, &mut times);
                times.subjects()
            }
            Sampler::Pilot(pilot) => {
                let mut drawn = Resampled::default();
                pilot.draw(n, accuracy, self.assumptions.label_by, rng, &mut drawn);
                drawn.subjects.shuffle(rng);
                return drawn.subjects;
            }
        };
        subjects.shuffle(rng);
        for subject in &mut subjects {
            subject.time *= self.assumptions.horizon;
        }
        subjects
    }

    /// The number of samples that give a result, and the accuracy of those results.
    fn draw_cohort(&self, rng: &mut Stream) -> (u64, Accuracy) {
        let given = &self.assumptions;
        let failures = draw_binomial(given.n, given.assay_failure, rng);
        (given.n - failures, given.assay.draw(rng))
    }
}

impl Assumptions {
    fn validate(&self) -> Result<(), Error> {
        ensure(u32::try_from(self.n).is_ok(), "there are too many patients")?;
        let rates = [self.recur_rate, self.attr_rate, self.assay_failure];
        ensure(
            self.recur_rate > 0.0 && rates.iter().all(|rate| (0.0..1.0).contains(rate)),
            "rates must lie in [0, 1), and recur_rate above 0",
        )?;
        if let Assay::Known(known) = self.assay {
            let chances = [known.sensitivity, known.specificity];
            ensure(
                chances.iter().all(|chance| (0.0..=1.0).contains(chance)),
                "sensitivity and specificity must lie in [0, 1]",
            )?;
        }
        let scales = [self.horizon, self.shape];
        ensure(
            scales.iter().all(|x| x.is_finite() && *x > 0.0),
            "horizon and shape must be positive and finite",
        )
    }
}
