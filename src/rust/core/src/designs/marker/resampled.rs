//! Studies that are drawn from a pilot's own patients.

use super::patients::refill;
use super::pilot::standardize;
use super::{Assays, Cohort, Sample};
use crate::engine::stream::Stream;
use crate::error::{ensure, Error};
use crate::resampling::{Changes, OutcomeSampler, Pool, Study};
use crate::stats::concordance::Ranks;
use crate::stats::dropout::dropout_hazard;
use std::iter::zip;
use std::sync::{Arc, OnceLock};

/// A pilot's assayed patients, which all the scenarios of a job share.
pub struct PilotPatients {
    cohort: Cohort,
    /// Its columns are the marker, the covariates, and any arm and its interaction.
    pool: Pool,
    /// The change in the marker that its ratios refer to: 1, or a score's standard deviation.
    unit: f64,
}

impl PilotPatients {
    pub fn new(cohort: &Cohort) -> Result<Self, Error> {
        let mut cohort = Sample::new(cohort).assayed.into_owned();
        cohort.subcohort = None;
        cohort.ranks = Some(Ranks::new(&cohort.marker));
        ensure(
            !cohort.records.is_empty() && cohort.horizon.is_finite(),
            "a pilot needs patients with a result, and a finite horizon",
        )?;
        let (unit, marker) = match cohort.is_binary {
            true => (1.0, cohort.marker.clone()),
            false => standardize(&cohort.records, &cohort.marker),
        };
        // A score is centred here, so the arm's ratio is that at the mean score.
        let product: Option<Vec<f64>> =
            (cohort.arm.as_ref()).map(|arm| zip(&marker, arm).map(|(x, a)| x * a).collect());
        let columns = [&marker].into_iter().chain(&cohort.covariates);
        let columns = columns.chain(&cohort.arm).chain(&product);
        let columns: Vec<_> = columns.map(Vec::as_slice).collect();
        Ok(Self {
            pool: Pool::new(&cohort.records, &columns, cohort.horizon),
            cohort,
            unit,
        })
    }

    /// Sets the columns of `cohort` to those of the `study`.
    fn gather(&self, study: &mut Study, cohort: &mut Cohort) {
        fn pick<T: Copy>(from: &[T], rows: &[usize], to: &mut Vec<T>) {
            refill(to, rows.iter().map(|&row| from[row]));
        }
        fn pick_any<T: Copy>(from: &Option<Vec<T>>, rows: &[usize], to: &mut Option<Vec<T>>) {
            match from {
                Some(from) => pick(from, rows, to.get_or_insert_with(Vec::new)),
                None => *to = None,
            }
        }
        let (own, rows) = (&self.cohort, &study.rows);
        std::mem::swap(&mut cohort.records, &mut study.records);
        pick(&own.marker, rows, &mut cohort.marker);
        // The ranks of a far larger pilot would make a far larger tree.
        let ranks = (own.ranks.as_ref()).filter(|_| own.marker.len() <= 4 * rows.len());
        cohort.ranks = ranks.map(|ranks| ranks.select(rows));
        pick_any(&own.high, rows, &mut cohort.high);
        pick_any(&own.arm, rows, &mut cohort.arm);
        for (from, to) in [
            (&own.covariates, &mut cohort.covariates),
            (&own.risks, &mut cohort.risks),
        ] {
            to.resize(from.len(), Vec::new());
            zip(from, to).for_each(|(from, to)| pick(from, rows, to));
        }
        (cohort.is_binary, cohort.horizon) = (own.is_binary, own.horizon);
    }
}

/// What a null hypothesis takes away.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Null {
    /// The marker's interaction with the arm.
    Interaction,
    /// Every effect of the marker, on recurrence and on death.
    Marker,
    /// Every effect, since an unadjusted test would credit the marker with the others.
    Everything,
}

/// The assumptions that differ from the pilot's. Ratios of a score are per standard deviation.
#[derive(Clone, Copy, Debug, Default)]
pub struct Departures {
    pub hr: Option<f64>,
    pub hr_interaction: Option<f64>,
    /// The assumed `recur_rate` over the pilot's.
    pub risk_factor: Option<f64>,
    pub attr_rate: Option<f64>,
    pub null: Option<Null>,
    /// Whether each study allows for the pilot's own sampling error, as an assurance does.
    pub is_uncertain: bool,
}

pub struct Resampler {
    pilot: Arc<PilotPatients>,
    pub assays: Assays,
    changes: Changes,
    is_uncertain: bool,
    /// Near the log hazard ratios of the marker and the covariates.
    pub(super) effects: Vec<f64>,
    /// Solved on first use, so that a large grid starts at once.
    sampler: OnceLock<Option<OutcomeSampler>>,
}

impl Resampler {
    pub fn new(
        pilot: Arc<PilotPatients>,
        assays: Assays,
        given: Departures,
    ) -> Result<Self, Error> {
        assays.validate()?;
        let ratios = [given.hr, given.hr_interaction, given.risk_factor];
        ensure(
            ratios.iter().flatten().all(|x| x.is_finite() && *x > 0.0)
                && (0.0..1.0).contains(&given.attr_rate.unwrap_or(0.0)),
            "ratios must be positive, and attr_rate in [0, 1)",
        )?;
        let mut changes = Changes {
            risk_factor: given.risk_factor.unwrap_or(1.0),
            dropout: given.attr_rate.map(dropout_hazard),
            is_afresh: given.null.is_some(),
            ..pilot.pool.unchanged()
        };
        let Changes {
            recurrence, death, ..
        } = &mut changes;
        let interaction = pilot.cohort.arm.as_ref().map(|_| recurrence.len() - 1);
        for (column, ratio) in [(Some(0), given.hr), (interaction, given.hr_interaction)] {
            if let Some((column, ratio)) = column.zip(ratio) {
                recurrence[column] = ratio.ln();
            }
        }
        match given.null {
            None => {}
            Some(Null::Interaction) => interaction.iter().for_each(|&j| recurrence[j] = 0.0),
            Some(null) => {
                let is_gone = |j| null == Null::Everything || j == 0 || Some(j) == interaction;
                for j in (0..recurrence.len()).filter(|&j| is_gone(j)) {
                    (recurrence[j], death[j]) = (0.0, 0.0);
                }
            }
        }
        let mut effects = recurrence[..=pilot.cohort.covariates.len()].to_vec();
        effects[0] /= pilot.unit;
        Ok(Self {
            pilot,
            assays,
            changes,
            is_uncertain: given.is_uncertain,
            effects,
            sampler: OnceLock::new(),
        })
    }

    fn sampler(&self) -> Option<&OutcomeSampler> {
        let solve = || self.pilot.pool.sampler(&self.changes);
        self.sampler.get_or_init(solve).as_ref()
    }

    /// Draws the whole cohort, with time in months.
    pub(super) fn draw(&self, rng: &mut Stream, study: &mut Study, cohort: &mut Cohort) {
        let n = self.assays.n as usize;
        (self.pilot.pool).draw(n, self.sampler(), self.is_uncertain, rng, study);
        self.pilot.gather(study, cohort);
        self.assays.apply(rng, cohort);
    }

    /// The study that a replicate draws from this stream, as its investigators would see it.
    pub fn replay(&self, rng: &mut Stream) -> Cohort {
        let mut cohort = Cohort::default();
        self.draw(rng, &mut Study::default(), &mut cohort);
        cohort.as_seen(rng)
    }

    /// Weighted patients who stand for an endless study.
    pub(super) fn population(&self) -> Cohort {
        let mut cohort = Cohort::default();
        let mut study = self.pilot.pool.population(self.sampler());
        self.pilot.gather(&mut study, &mut cohort);
        cohort
    }
}
