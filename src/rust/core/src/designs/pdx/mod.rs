//! Xenograft experiments: tumour lines, each implanted in control and treated mice.
//! Whatever comes in pairs has the control arm first.

mod analysis;
mod anova;
mod estimate;
mod experiment;
mod frailty;
mod line_integral;
mod model;
mod newton;
mod reml;
mod weibull;
mod weibull_fixed;

pub use analysis::{Fitter, Report, Test};
pub use estimate::Estimate;
pub use experiment::{Experiment, Mouse};
pub use model::{Assumptions, Model, Outcome};

use crate::engine::conclusion::Conclusion;
use crate::engine::runner::Design;
use crate::engine::stream::Stream;
use crate::engine::tally::Mean;
use crate::error::Error;
use crate::stats::normal::ZTest;
use crate::stats::student::t_test;

/// A model, and the test that decides each experiment drawn from it.
pub struct Scenario {
    model: Model,
    test: Test,
    region: ZTest,
}

impl Scenario {
    pub fn new(given: Assumptions, test: Test, alpha: f64, sides: u64) -> Result<Self, Error> {
        let model = Model::new(given)?;
        let df = match test {
            Test::Anova | Test::AnovaFixed => (given.lines * (2 * given.animals - 1) - 1) as f64,
            Test::Frailty | Test::WeibullFixed => f64::INFINITY,
        };
        Ok(Self {
            model,
            test,
            region: t_test(alpha, sides, df)?,
        })
    }
}

impl Design for Scenario {
    type Scratch = (Experiment, Fitter);

    fn measures(&self) -> Vec<String> {
        vec!["censored".to_owned()]
    }

    fn replicate(
        &self,
        rng: &mut Stream,
        (experiment, fitter): &mut Self::Scratch,
        means: &mut [Mean],
    ) -> Conclusion {
        self.model.draw(rng, experiment);
        means[0].add(experiment.censored() as f64 / experiment.mice().len() as f64);
        let statistic = fitter.statistic(self.test, experiment);
        self.region.decide(statistic).into()
    }
}

#[cfg(test)]
mod tests;
