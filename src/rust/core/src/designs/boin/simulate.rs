//! One simulated trial. It succeeds when it selects a right dose.

use super::rules::Counts;
use super::select::Isotonic;
use super::Trial;
use crate::engine::conclusion::Conclusion;
use crate::engine::runner::Design;
use crate::engine::stream::Stream;
use crate::engine::tally::Mean;
use crate::error::{ensure, Error};
use rand::Rng;

#[derive(Clone, Debug)]
pub struct Scenario {
    trial: Trial,
    /// For each dose, whether it is right to select it.
    right: Vec<bool>,
}

#[derive(Default)]
pub struct Scratch {
    doses: Vec<Counts>,
    isotonic: Isotonic,
}

impl Scenario {
    pub fn new(trial: Trial, right: Vec<bool>) -> Result<Self, Error> {
        ensure(
            right.len() == trial.toxicity.len(),
            "each dose must be right or wrong",
        )?;
        Ok(Self { trial, right })
    }
}

impl Trial {
    /// Runs a trial, leaves its counts in `scratch`, and returns the selected dose, if any.
    fn run(&self, rng: &mut Stream, scratch: &mut Scratch) -> Option<usize> {
        scratch.doses.clear();
        scratch.doses.resize(self.toxicity.len(), Counts::default());
        let mut position = self.start;
        for size in self.cohorts() {
            let is_toxic = |_: &u32| rng.random::<f64>() < self.toxicity[position.dose];
            let counts = &mut scratch.doses[position.dose];
            counts.patients += size;
            counts.toxicities += (0..size).filter(is_toxic).count() as u32;
            if !self.rules.advance(&mut position, *counts) {
                break;
            }
        }
        let open = scratch.doses[..position.open].iter().copied();
        scratch.isotonic.fit(open).nearest(self.rules.target)
    }
}

impl Design for Scenario {
    type Scratch = Scratch;

    /// Three for each dose. Doses are numbered from 1, and dose 0 stands for selecting none.
    fn measures(&self) -> Vec<String> {
        let names = ["selected", "patients", "toxicities"];
        (0..=self.right.len())
            .flat_map(|dose| names.map(|name| format!("{name}_{dose}")))
            .collect()
    }

    fn replicate(&self, rng: &mut Stream, scratch: &mut Scratch, means: &mut [Mean]) -> Conclusion {
        let selected = self.trial.run(rng, scratch);
        let number = selected.map_or(0, |dose| dose + 1);
        let doses = std::iter::once(Counts::default()).chain(scratch.doses.iter().copied());
        for (dose, (means, counts)) in means.chunks_mut(3).zip(doses).enumerate() {
            means[0].add(f64::from(dose == number));
            means[1].add(counts.patients.into());
            means[2].add(counts.toxicities.into());
        }
        Conclusion::success(selected.is_some_and(|dose| self.right[dose]))
    }
}
