//! One simulated trial. It succeeds when it selects a right dose.

use super::{Cohort, Posterior, Rules};
use crate::engine::conclusion::Conclusion;
use crate::engine::runner::Design;
use crate::engine::stream::Stream;
use crate::engine::tally::Mean;
use crate::error::{ensure, Error};
use rand::Rng;

#[derive(Clone, Debug)]
pub struct Scenario {
    pub rules: Rules,
    /// For each dose, its true chance of a toxicity.
    pub toxicity: Vec<f64>,
    /// Whether it is right to select no dose, and then each dose in turn.
    pub right: Vec<bool>,
    pub n: u64,
    pub cohort: u64,
    pub start_dose: usize,
}

#[derive(Default)]
pub struct Scratch {
    posterior: Option<Posterior>,
    /// The patients and the toxicities at each dose.
    totals: Vec<[u64; 2]>,
}

impl Scenario {
    pub fn checked(self) -> Result<Self, Error> {
        let doses = self.rules.model.doses();
        let matches = self.toxicity.len() == doses && self.right.len() == doses + 1;
        ensure(matches, "each dose of the skeleton needs a toxicity")?;
        ensure(self.start_dose < doses, "start_dose must be a dose")?;
        ensure(self.cohort > 0, "a cohort needs a patient")?;
        Ok(self)
    }

    /// Runs a trial, shows each cohort to `record`, and returns the selected dose, if any.
    pub(super) fn run(
        &self,
        rng: &mut Stream,
        posterior: &mut Posterior,
        mut record: impl FnMut(Cohort),
    ) -> Option<usize> {
        let (mut dose, mut left) = (self.start_dose, self.n);
        loop {
            let patients = self.cohort.min(left);
            let is_toxic = |_: &u64| rng.random::<f64>() < self.toxicity[dose];
            let cohort = Cohort {
                dose,
                patients,
                toxicities: (0..patients).filter(is_toxic).count() as u64,
            };
            record(cohort);
            posterior.observe(cohort);
            let advice = self.rules.advise(posterior, cohort);
            dose = advice.next_dose?;
            left -= patients;
            if left == 0 {
                return Some(advice.mtd);
            }
        }
    }
}

impl Design for Scenario {
    type Scratch = Scratch;

    /// Three for each dose. Doses are numbered from 1, and dose 0 stands for selecting none.
    fn measures(&self) -> Vec<String> {
        let names = ["selected", "patients", "toxicities"];
        (0..=self.toxicity.len())
            .flat_map(|dose| names.map(|name| format!("{name}_{dose}")))
            .collect()
    }

    fn replicate(&self, rng: &mut Stream, scratch: &mut Scratch, means: &mut [Mean]) -> Conclusion {
        let posterior = Posterior::restart(&mut scratch.posterior, &self.rules.model, self.n);
        let totals = &mut scratch.totals;
        totals.clear();
        totals.resize(self.toxicity.len() + 1, [0, 0]);
        let selected = self.run(rng, posterior, |cohort| {
            totals[cohort.dose + 1][0] += cohort.patients;
            totals[cohort.dose + 1][1] += cohort.toxicities;
        });
        let number = selected.map_or(0, |dose| dose + 1);
        for (dose, (means, total)) in means.chunks_mut(3).zip(totals).enumerate() {
            means[0].add(f64::from(dose == number));
            means[1].add(total[0] as f64);
            means[2].add(total[1] as f64);
        }
        Conclusion::success(self.right[number])
    }
}
