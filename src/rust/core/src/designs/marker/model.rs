//! Draws a study, by whichever of the two samplers its assumptions allow.

use super::groups::{list_exits, merge, tabulate, Group, GroupSampler};
use super::lattice::weighted_cohort;
use super::patients::{refill, PatientSampler, Patients};
use super::population::{Baseline, Population, MAX_LOG_HAZARD};
use super::{Assumptions, Cohort, Marker, Measure};
use crate::engine::stream::Stream;
use crate::error::Error;
use crate::resampling::Study;
use crate::stats::dropout::dropout_hazard;
use crate::stats::follow_up::Exits;
use crate::stats::risk_table::RiskTable;
use std::sync::OnceLock;

enum Sampler {
    Groups(GroupSampler),
    Patients(PatientSampler),
}

pub struct Model {
    pub assumptions: Assumptions,
    cutoff: Option<f64>,
    effects: Vec<f64>,
    /// Whether each cohort gets its patients' true risks.
    has_risks: bool,
    /// Solved on first use, so that a large grid starts at once. Time is measured in horizons.
    solved: OnceLock<(Baseline, Sampler)>,
}

#[derive(Default)]
pub struct Scratch {
    groups: [Group; 2],
    table: RiskTable,
    exits: Vec<Exits>,
    patients: Patients,
    pub(super) resampled: Study,
    pub(super) cohort: Cohort,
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
            has_risks: false,
            solved: OnceLock::new(),
        })
    }

    pub(super) fn with_risks(self) -> Self {
        Self {
            has_risks: true,
            ..self
        }
    }

    fn dropout(&self) -> f64 {
        let given = &self.assumptions;
        (dropout_hazard(given.attr_rate) * given.horizon).min(MAX_LOG_HAZARD.exp())
    }

    fn solved(&self) -> &(Baseline, Sampler) {
        self.solved.get_or_init(|| {
            let given = &self.assumptions;
            let baseline = Population::new(given).baseline();
            let dropout = self.dropout();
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

    /// The population's value of a measure that the assumptions allow, where a formula or a
    /// quadrature gives it.
    pub fn exact_value(&self, measure: Measure) -> Option<f64> {
        use Measure::*;
        let given = &self.assumptions;
        let of = |measure| Population::new(given).true_value(measure, self.solved().0);
        let interaction = given.treatment.map_or(1.0, |arm| arm.hr_interaction);
        match measure {
            Sensitivity | Specificity | Ppv | Npv | Auc => Some(of(measure)),
            RiskDifference => Some(of(Ppv) + of(Npv) - 1.0),
            ObservedToExpected => Some(1.0),
            Slope if given.death_rate == 0.0 => Some(1.0),
            LogHr if interaction == 1.0 => Some(given.hr.ln()),
            CGain | AucGain if interaction == 1.0 && given.hr == 1.0 => Some(0.0),
            _ => None,
        }
    }

    /// Weighted patients who stand for an endless study.
    pub(super) fn population(&self) -> Cohort {
        let dropout = self.dropout();
        let mut cohort = weighted_cohort(&self.assumptions, |marker, covariate, arm| {
            let [recurrence, death] = self.hazards(marker, covariate, arm);
            [recurrence, death, dropout]
        });
        self.describe(&mut cohort, true);
        cohort
    }

    /// A patient's hazards of recurrence and of death.
    fn hazards(&self, marker: f64, covariate: f64, arm: f64) -> [f64; 2] {
        let (given, baseline) = (&self.assumptions, self.solved().0);
        let (mut effects, mut log_ratio) = (self.effects.iter(), 0.0);
        let mut add = |value: f64| log_ratio += value * effects.next().unwrap_or(&0.0);
        add(marker);
        if given.covariate.is_some() {
            add(covariate);
        }
        add(arm);
        add(arm * marker);
        let bounded = |log_ratio: f64| log_ratio.clamp(-MAX_LOG_HAZARD, MAX_LOG_HAZARD).exp();
        let death = match baseline.death > 0.0 {
            true => baseline.death * bounded(marker * given.hr_death.ln()),
            false => 0.0,
        };
        [baseline.recurrence * bounded(log_ratio), death]
    }

    /// Fills in what follows from the patients' traits: their groups and, if asked, their risks.
    fn describe(&self, cohort: &mut Cohort, with_risks: bool) {
        (cohort.horizon, cohort.ranks) = (1.0, None);
        cohort.is_binary = matches!(self.assumptions.marker, Marker::Binary { .. });
        cohort.high = self
            .cutoff
            .map(|cutoff| cohort.marker.iter().map(|&x| x > cutoff).collect());
        cohort.risks.resize(usize::from(with_risks), Vec::new());
        let risk = |(i, &marker): (usize, &f64)| {
            let of = |column: Option<&Vec<f64>>| column.map_or(0.0, |column| column[i]);
            let [a, b] = self.hazards(
                marker,
                of(cohort.covariates.first()),
                of(cohort.arm.as_ref()),
            );
            let risk = -a / (a + b).max(f64::MIN_POSITIVE) * (-a - b).exp_m1();
            risk.clamp(f64::MIN_POSITIVE, 1.0 - f64::EPSILON)
        };
        if let Some(risks) = cohort.risks.first_mut() {
            refill(risks, cohort.marker.iter().enumerate().map(risk));
        }
    }

    /// The sampler of a study that has two groups, no subcohort and nothing to adjust for.
    fn two_groups(&self) -> Option<&GroupSampler> {
        let assays = self.assumptions.assays();
        match &self.solved().1 {
            Sampler::Groups(sampler) if !assays.is_sampled() && assays.failure == 0.0 => {
                Some(sampler)
            }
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

    /// Draws the whole cohort, with time measured in horizons.
    pub fn draw_cohort<'a>(&self, rng: &mut Stream, scratch: &'a mut Scratch) -> &'a Cohort {
        let (given, cohort) = (&self.assumptions, &mut scratch.cohort);
        match &self.solved().1 {
            Sampler::Groups(sampler) => {
                sampler.draw(rng, &mut scratch.groups);
                merge(&scratch.groups, cohort);
            }
            Sampler::Patients(sampler) => sampler.draw(rng, &mut scratch.patients, cohort),
        }
        self.describe(cohort, self.has_risks);
        given.assays().apply(rng, cohort);
        cohort
    }

    /// The study that a replicate draws from this stream, as its investigators would see it.
    pub fn replay(&self, rng: &mut Stream) -> Cohort {
        let mut cohort = self.draw_cohort(rng, &mut Scratch::default()).as_seen(rng);
        cohort.horizon = self.assumptions.horizon;
        for record in &mut cohort.records {
            record.time *= cohort.horizon;
        }
        cohort
    }
}
