//! Where a study's patients come from: the model, or a pilot.

use super::model::Scratch;
use super::{Analysis, Assays, Cohort, Measure, Model, Resampler, Sample};
use crate::engine::stream::Stream;

pub enum Source {
    Model(Model),
    Pilot(Resampler),
}

impl Source {
    pub(super) fn assays(&self) -> Assays {
        match self {
            Self::Model(model) => model.assumptions.assays(),
            Self::Pilot(pilot) => pilot.assays,
        }
    }

    /// Where the fits of a study begin.
    pub(super) fn effects(&self) -> &[f64] {
        match self {
            Self::Model(model) => model.effects(),
            Self::Pilot(pilot) => &pilot.effects,
        }
    }

    pub(super) fn draw<'a>(&self, rng: &mut Stream, scratch: &'a mut Scratch) -> &'a Cohort {
        match self {
            Self::Model(model) => model.draw_cohort(rng, scratch),
            Self::Pilot(pilot) => {
                pilot.draw(rng, &mut scratch.resampled, &mut scratch.cohort);
                &scratch.cohort
            }
        }
    }

    pub fn replay(self, rng: &mut Stream) -> Cohort {
        match self {
            Self::Model(model) => model.with_risks().replay(rng),
            Self::Pilot(pilot) => pilot.replay(rng),
        }
    }

    /// The limit of a measure's estimate in a large study, or NaN if it has none.
    pub fn true_value(&self, measure: Measure) -> f64 {
        let population = match self {
            Self::Model(model) => match model.exact_value(measure) {
                Some(value) => return value,
                None => model.population(),
            },
            Self::Pilot(pilot) => pilot.population(),
        };
        let sample = Sample::of_population(&population);
        let estimate = Analysis::starting_at(&sample, self.effects()).measure(measure);
        estimate.map_or(f64::NAN, |at| at.value)
    }
}
