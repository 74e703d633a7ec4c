//! A biomarker's level in two groups, compared by the rank-sum test.

mod model;

pub use model::{Distribution, Model, Samples};

use crate::engine::runner::Design;
use crate::engine::stream::Stream;
use crate::engine::tally::{Decision, Mean};
use crate::stats::rank_sum::{median_of_sorted, RankSum};

const MEASURES: [&str; 4] = ["n_1", "n_2", "mean_median_1", "mean_median_2"];

/// A model, and the level of the test that decides each study drawn from it.
pub struct Scenario {
    pub model: Model,
    pub alpha: f64,
    pub two_sided: bool,
}

impl Design for Scenario {
    type Scratch = Samples;

    fn measures(&self) -> Vec<String> {
        MEASURES.map(String::from).into()
    }

    fn replicate(&self, rng: &mut Stream, samples: &mut Samples, means: &mut [Mean]) -> Decision {
        self.model.draw_sorted(rng, samples);
        for (group, values) in samples.iter().enumerate() {
            means[group].add(values.len() as f64);
            means[2 + group].add(median_of_sorted(values));
        }
        let test = RankSum::of_sorted(&samples[0], &samples[1]);
        Ok(test.p_value(self.two_sided)? <= self.alpha)
    }
}

/// The smallest p-value that any study can give, with groups of these sizes.
pub fn smallest_p_value(sizes: [usize; 2], may_tie: bool, two_sided: bool) -> f64 {
    let p_value = |tied| RankSum::separated(sizes, tied).p_value(two_sided);
    f64::min(
        p_value(false).unwrap_or(1.0),
        p_value(may_tie).unwrap_or(1.0),
    )
}

#[cfg(test)]
mod tests;
