//! A prognostic or predictive marker, stated as a hazard ratio.
//!
//! A case is a patient seen to recur by the horizon. Group 0 is low, and group 1 is high.

mod analysis;
mod assumptions;
mod cohort;
mod fits;
mod groups;
mod measures;
mod model;
mod patients;
mod pilot;
mod population;
mod sample;

pub use analysis::{Analysis, Test};
pub use assumptions::{Assumptions, Covariate, Marker, Treatment};
pub use cohort::{Cohort, Data};
pub use measures::{logit_interval, Measure};
pub use model::Model;
pub use pilot::Pilot;
pub use population::Baseline;
pub use sample::Sample;

use crate::engine::conclusion::{Conclusion, Decision, Side};
use crate::engine::runner::Design;
use crate::engine::stream::Stream;
use crate::engine::tally::Mean;
use crate::error::{ensure, Error, Undefined};
use crate::stats::follow_up::{count, Outcome};
use crate::stats::normal::ZTest;
use crate::stats::regression::{two_group_fine_gray, Estimate};
use std::sync::OnceLock;

/// A study of a test records the first two, and a study of precision all four.
const MEANS: [&str; 4] = ["events", "assays", "width", "coverage"];

/// What makes a study a success.
#[derive(Clone, Copy, Debug)]
pub enum Goal {
    Reject(Test, ZTest),
    /// An interval of `critical` standard errors each way, on the logit scale, fits in `width`.
    Precision {
        measure: Measure,
        critical: f64,
        width: f64,
    },
}

pub struct Scenario {
    model: Model,
    goal: Goal,
    /// Found by the first replicate, so that a large grid starts at once.
    true_value: OnceLock<f64>,
}

impl Scenario {
    pub fn new(model: Model, goal: Goal) -> Result<Self, Error> {
        match goal {
            Goal::Reject(test, _) => model.assumptions.check_test(test)?,
            Goal::Precision { measure, width, .. } => {
                model.assumptions.check_measure(measure)?;
                ensure(width > 0.0, "width must be positive")?;
            }
        }
        Ok(Self {
            model,
            goal,
            true_value: OnceLock::new(),
        })
    }

    /// The events and the statistic, where the test needs less than a whole cohort. Elsewhere it
    /// draws nothing.
    fn test_two_groups(
        &self,
        test: Test,
        rng: &mut Stream,
        scratch: &mut model::Scratch,
    ) -> Option<(usize, Result<f64, Undefined>)> {
        if test == Test::FineGray {
            let exits = self.model.draw_exits(rng, scratch)?;
            let events = exits.iter().filter(|now| now.has_event()).count();
            return Some((events, two_group_fine_gray(exits).map(Estimate::wald_z)));
        }
        let statistic = test.on_risk_table()?;
        let table = self.model.draw_table(rng, scratch)?;
        Some((table.sets.len(), statistic(table)))
    }

    /// Draws a study, adds its measures to `means`, and decides whether it meets its goal.
    fn decide(
        &self,
        rng: &mut Stream,
        scratch: &mut model::Scratch,
        means: &mut [Mean],
    ) -> Decision {
        if let Goal::Reject(test, region) = self.goal {
            if let Some((events, z)) = self.test_two_groups(test, rng, scratch) {
                means[0].add(events as f64);
                means[1].add(self.model.assumptions.n as f64);
                return region.decide(z);
            }
        }
        let sample = Sample::new(self.model.draw_cohort(rng, scratch));
        means[0].add(count(&sample.assayed.records, Outcome::Event) as f64);
        means[1].add(sample.assayed.records.len() as f64);

        match self.goal {
            Goal::Reject(test, region) => {
                Analysis::decide(&sample, test, region, self.model.effects())
            }
            Goal::Precision {
                measure,
                critical,
                width,
            } => {
                let estimate = Analysis::new(&sample).measure(measure)?;
                let [low, high] = logit_interval(estimate, critical)?;
                let truth = *self
                    .true_value
                    .get_or_init(|| self.model.true_value(measure));
                means[2].add(high - low);
                means[3].add(f64::from(low <= truth && truth <= high));
                Ok((high - low <= width).then_some(Side::Benefit))
            }
        }
    }
}

impl Design for Scenario {
    type Scratch = model::Scratch;

    fn measures(&self) -> Vec<String> {
        let used = if matches!(self.goal, Goal::Reject(..)) {
            2
        } else {
            4
        };
        MEANS[..used].iter().map(|&name| name.into()).collect()
    }

    fn replicate(
        &self,
        rng: &mut Stream,
        scratch: &mut Self::Scratch,
        means: &mut [Mean],
    ) -> Conclusion {
        self.decide(rng, scratch, means).into()
    }
}

#[cfg(test)]
mod data_tests;
#[cfg(test)]
mod tests;
