//! Draws a study, by whichever of the two samplers its assumptions allow.

use super::groups::{list_exits, merge, tabulate, Group, GroupSampler};
use super::patients::{PatientSampler, Patients};
use super::population::{Baseline, Population, MAX_LOG_HAZARD};
use super::{Assumptions, Cohort, Marker, Measure};
use crate::engine::stream::Stream;
use crate::error::Error;
use crate::stats::dropout::dropout_hazard;
use crate::stats::follow_up::Exits;
use crate::stats::risk_table::RiskTable;
use rand::seq::{index, SliceRandom};
use std::sync::OnceLock;

enum Sampler {
    Groups(GroupSampler),
    Patients(PatientSampler),
}

pub struct Model {
    pub assumptions: Assumptions,
    cutoff: Option<f64>,
    effects: Vec<f64>,
    /// Solved on first use, so that a large grid starts at once. Time is measured in horizons.
    solved: OnceLock<(Baseline, Sampler)>,
}

#[derive(Default)]
pub struct Scratch {
    groups: [Group; 2],
    table: RiskTable,
    exits: Vec<Exits>,
    patients: Patients,
    cohort: Cohort,
}

impl Model {
    pub fn new(assumptions: Assumptions) -> Result<Self, Error> {
        assumptions.validate()?;
        let mut ratios = vec![assumptions.hr];
        ratios.extend(assumptions.covariate.map(|covariate| covariate.hr));
        ratios.extend(
            assumptions
                .treatment
                .iter()
                .flat_map(|arm| [arm.hr, arm.hr_interaction]),
        );
        Ok(Self {
            assumptions,
            effects: ratios.into_iter().map(f64::ln).collect(),
            cutoff: assumptions.marker.cutoff(),
            solved: OnceLock::new(),
        })
    }

    fn solved(&self) -> &(Baseline, Sampler) {
        self.solved.get_or_init(|| {
            let given = &self.assumptions;
            let baseline = Population::new(given).baseline();
            let dropout =
                (dropout_hazard(given.attr_rate) * given.horizon).min(MAX_LOG_HAZARD.exp());
            let sampler = match (given.marker, given.covariate, given.treatment) {
                (Marker::Binary { prevalence }, None, None) => {
                    Sampler::Groups(GroupSampler::new(given, prevalence, baseline, dropout))
                }
                _ => Sampler::Patients(PatientSampler {
                    given: *given,
                    baseline,
                    dropout,
                }),
            };
            (baseline, sampler)
        })
    }

    /// The true log hazard ratios, in the order of a model's columns.
    pub(super) fn effects(&self) -> &[f64] {
        &self.effects
    }

    /// The baseline hazards a month.
    pub fn baseline(&self) -> Baseline {
        let per_horizon = self.solved().0;
        Baseline {
            recurrence: per_horizon.recurrence / self.assumptions.horizon,
            death: per_horizon.death / self.assumptions.horizon,
        }
    }

    /// The population's value of a measure that the assumptions allow.
    pub fn true_value(&self, measure: Measure) -> f64 {
        Population::new(&self.assumptions).true_value(measure, self.solved().0)
    }

    /// The sampler of a study that has two groups, no subcohort and nothing to adjust for.
    fn two_groups(&self) -> Option<&GroupSampler> {
        match &self.solved().1 {
            Sampler::Groups(sampler) if !self.assumptions.is_sampled() => Some(sampler),
            _ => None,
        }
    }

    /// Draws the risk table alone, if the study is two whole groups. If not, it draws nothing.
    pub fn draw_table<'a>(
        &self,
        rng: &mut Stream,
        scratch: &'a mut Scratch,
    ) -> Option<&'a RiskTable> {
        self.two_groups()?.draw(rng, &mut scratch.groups);
        tabulate(&scratch.groups, &mut scratch.table);
        Some(&scratch.table)
    }

    /// As `draw_table`, for the order of all the exits.
    pub fn draw_exits<'a>(
        &self,
        rng: &mut Stream,
        scratch: &'a mut Scratch,
    ) -> Option<&'a [Exits]> {
        self.two_groups()?.draw(rng, &mut scratch.groups);
        list_exits(&scratch.groups, &mut scratch.exits);
        Some(&scratch.exits)
    }

    /// Draws the whole cohort, with every marker known and time measured in horizons.
    pub fn draw_cohort<'a>(&self, rng: &mut Stream, scratch: &'a mut Scratch) -> &'a Cohort {
        let (given, cohort) = (&self.assumptions, &mut scratch.cohort);
        match &self.solved().1 {
            Sampler::Groups(sampler) => {
                sampler.draw(rng, &mut scratch.groups);
                merge(&scratch.groups, cohort);
            }
            Sampler::Patients(sampler) => sampler.draw(rng, &mut scratch.patients, cohort),
        }
        let n = cohort.records.len();
        cohort.horizon = 1.0;
        cohort.is_binary = matches!(given.marker, Marker::Binary { .. });
        cohort.high = self
            .cutoff
            .map(|cutoff| cohort.marker.iter().map(|&x| x > cutoff).collect());
        cohort.subcohort = given.is_sampled().then(|| {
            let mut chosen = vec![false; n];
            for i in index::sample(rng, n, given.subcohort_size() as usize) {
                chosen[i] = true;
            }
            chosen
        });
        cohort
    }

    /// The study that a replicate draws from this stream, as its investigators would see it: in
    /// months, in random order, and with NaN for a marker that was not assayed.
    pub fn replay(&self, rng: &mut Stream) -> Cohort {
        let mut scratch = Scratch::default();
        let drawn = self.draw_cohort(rng, &mut scratch);
        let mut order: Vec<_> = (0..drawn.records.len()).collect();
        order.shuffle(rng);
        let mut cohort = drawn.select(&order);
        cohort.horizon = self.assumptions.horizon;
        for (i, record) in cohort.records.iter_mut().enumerate() {
            record.time *= cohort.horizon;
            if cohort
                .subcohort
                .as_ref()
                .is_some_and(|chosen| !chosen[i] && !record.is_event())
            {
                cohort.marker[i] = f64::NAN;
            }
        }
        cohort
    }
}
