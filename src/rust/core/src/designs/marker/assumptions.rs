//! What is assumed of a study, and which analyses that allows.

use super::{Assays, Criterion, Measure, Test};
use crate::error::{ensure, Error};
use crate::stats::normal::upper_quantile;

/// Ratios lie between this and its inverse, which keeps every hazard within a float's range.
const MAX_RATIO: f64 = 1e8;

#[derive(Clone, Copy, Debug)]
pub enum Marker {
    Binary {
        prevalence: f64,
    },
    /// Standard normal. The top `prevalence` of the population is high.
    Score {
        prevalence: Option<f64>,
    },
}

impl Marker {
    pub fn prevalence(self) -> Option<f64> {
        match self {
            Self::Binary { prevalence } => Some(prevalence),
            Self::Score { prevalence } => prevalence,
        }
    }

    /// The value above which a patient is high.
    pub fn cutoff(self) -> Option<f64> {
        match self {
            Self::Binary { .. } => Some(0.5),
            Self::Score { prevalence } => prevalence.map(upper_quantile),
        }
    }

    fn mean_and_sd(self) -> (f64, f64) {
        match self {
            Self::Binary { prevalence } => (prevalence, (prevalence * (1.0 - prevalence)).sqrt()),
            Self::Score { .. } => (0.0, 1.0),
        }
    }
}

/// A clinical score with variance 1.
#[derive(Clone, Copy, Debug)]
pub struct Covariate {
    pub hr: f64,
    /// With the marker.
    pub correlation: f64,
}

impl Covariate {
    /// The score is a + b × marker + c × a standard normal. These are a, b and c.
    pub(super) fn given(self, marker: Marker) -> [f64; 3] {
        let (mean, sd) = marker.mean_and_sd();
        let slope = self.correlation / sd;
        [
            -slope * mean,
            slope,
            (1.0 - self.correlation.powi(2)).sqrt(),
        ]
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Treatment {
    pub hr: f64,
    pub hr_interaction: f64,
    /// Treatment to control.
    pub ratio: f64,
}

impl Treatment {
    pub(super) fn share(self) -> f64 {
        self.ratio / (1.0 + self.ratio)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Assumptions {
    /// The whole cohort.
    pub n: u64,
    /// The cumulative incidences of recurrence, and of death without recurrence, at the horizon.
    pub recur_rate: f64,
    pub death_rate: f64,
    pub marker: Marker,
    pub hr: f64,
    pub hr_death: f64,
    pub horizon: f64,
    pub attr_rate: f64,
    pub covariate: Option<Covariate>,
    pub treatment: Option<Treatment>,
    /// The share of the cohort that is assayed whatever its outcome.
    pub subcohort: f64,
    pub assay_failure: f64,
}

impl Assumptions {
    pub fn assays(&self) -> Assays {
        Assays {
            n: self.n,
            subcohort: self.subcohort,
            failure: self.assay_failure,
        }
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        self.assays().validate()?;
        ensure(
            self.recur_rate > 0.0
                && self.death_rate >= 0.0
                && self.recur_rate + self.death_rate < 1.0,
            "recur_rate must be above 0, death_rate at least 0, and their sum below 1",
        )?;
        ensure(
            (0.0..1.0).contains(&self.attr_rate),
            "attr_rate must lie in [0, 1)",
        )?;
        let prevalence = self.marker.prevalence().unwrap_or(0.5);
        ensure(
            prevalence > 0.0 && prevalence < 1.0,
            "prevalence must lie in (0, 1)",
        )?;
        ensure(
            self.horizon > 0.0 && self.horizon.is_finite(),
            "horizon must be positive and finite",
        )?;
        let mut ratios = vec![self.hr, self.hr_death];
        if let Some(covariate) = self.covariate {
            ensure(
                covariate.correlation.abs() < 1.0,
                "correlation must lie in (-1, 1)",
            )?;
            ratios.push(covariate.hr);
        }
        if let Some(treatment) = self.treatment {
            ratios.extend([treatment.hr, treatment.hr_interaction, treatment.ratio]);
        }
        ensure(
            ratios
                .iter()
                .all(|ratio| (MAX_RATIO.recip()..=MAX_RATIO).contains(ratio)),
            "every ratio must lie between 1e-8 and 1e8",
        )
    }

    pub(super) fn check(&self, criterion: Criterion) -> Result<(), Error> {
        match criterion {
            Criterion::Reject { test, .. } => self.check_test(test),
            Criterion::Width { measure, .. } | Criterion::Goal { measure, .. } => {
                self.check_measure(measure)
            }
        }
    }

    fn check_test(&self, test: Test) -> Result<(), Error> {
        ensure(
            self.treatment.is_some() || !matches!(test, Test::Interaction | Test::InteractionLrt),
            "a test of interaction needs hr_treatment",
        )?;
        ensure(
            self.marker.prevalence().is_some()
                || !matches!(test, Test::Logrank | Test::Gray | Test::Cif),
            "a test of groups needs prevalence",
        )?;
        ensure(
            test.allows_subcohort() || !self.assays().is_sampled(),
            "this test needs the whole cohort",
        )
    }

    pub fn check_measure(&self, measure: Measure) -> Result<(), Error> {
        if measure == Measure::Auc {
            ensure(
                matches!(self.marker, Marker::Score { .. }),
                "the AUC needs a continuous marker",
            )
        } else {
            ensure(
                self.marker.prevalence().is_some() || !measure.needs_groups(),
                "a measure of groups needs prevalence",
            )
        }
    }
}
