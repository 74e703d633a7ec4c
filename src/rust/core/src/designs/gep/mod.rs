//! Validation of a prognostic test against recurrence. Group 0 is MR-Low, and 1 is MR-High.

mod analysis;
mod assay;
mod exits;
mod model;
mod resampled;
mod times;

pub use analysis::{Analysis, Test};
pub use assay::{Accuracy, Assay, LabelBy};
pub use model::{Assumptions, Model};
pub use resampled::{Departures, PilotPatients, Resampler};

use crate::engine::conclusion::Conclusion;
use crate::engine::runner::Design;
use crate::engine::stream::Stream;
use crate::engine::tally::Mean;
use crate::stats::kaplan_meier::Survival;
use crate::stats::normal::ZTest;

const MEASURES: [&str; 8] = [
    "recur_rate",
    "sensitivity",
    "specificity",
    "surv_high",
    "surv_low",
    "hr",
    "log_hr",
    "events",
];

/// A model, and the test that decides each study drawn from it.
pub struct Scenario {
    pub model: Model,
    pub test: Test,
    pub region: ZTest,
    /// Whether to leave the measures undefined, and find only what the test needs.
    pub decision_only: bool,
}

impl Design for Scenario {
    type Scratch = model::Scratch;

    fn measures(&self) -> Vec<String> {
        MEASURES.map(String::from).into()
    }

    fn replicate(
        &self,
        rng: &mut Stream,
        scratch: &mut Self::Scratch,
        means: &mut [Mean],
    ) -> Conclusion {
        let table = self.model.draw_table(rng, scratch);
        if self.decision_only {
            return self.region.decide(self.test.z(table)).into();
        }
        let analysis = Analysis::new(table);
        let estimate = |curve: Result<Survival, _>| curve.map_or(f64::NAN, |at| at.estimate);
        let log_hr = analysis.cox.map_or(f64::NAN, |fit| fit.log_hr);
        let [low_events, high_events] = table.events();
        let [low_completers, high_completers] = table.completers;
        let values: [f64; MEASURES.len()] = [
            1.0 - estimate(analysis.pooled),
            high_events / (low_events + high_events),
            low_completers / (low_completers + high_completers),
            estimate(analysis.curves[1]),
            estimate(analysis.curves[0]),
            log_hr.exp(),
            log_hr,
            low_events + high_events,
        ];
        for (mean, value) in means.iter_mut().zip(values) {
            mean.add(value);
        }
        self.region.decide(analysis.z(self.test)).into()
    }
}

#[cfg(test)]
mod tests;
