//! One arm with a time-to-event endpoint, against history. Group 0 is history, and 1 the trial.

mod analysis;

pub use analysis::Comparison;

use crate::curves::{Model, Rate};
use crate::engine::conclusion::Conclusion;
use crate::engine::runner::Design;
use crate::engine::stream::Stream;
use crate::engine::tally::Mean;
use crate::error::{ensure, Error};
use crate::stats::normal::ZTest;
use crate::stats::risk_table::Subject;
use analysis::NelsonAalen;
use rand_distr::{Distribution, Exp1};

const MEASURES: [&str; 2] = ["events", "expected"];
/// A replicate cannot be interrupted.
const MAX_PATIENTS: u64 = 1_000_000;

pub struct Scenario {
    pub model: Model,
    pub size: u64,
    /// The size of the historical cohort, or nothing if its curve is known.
    pub cohort_size: Option<u64>,
    /// The month of the analysis, which is not before the last entry.
    pub duration: f64,
    pub adjust: bool,
    pub test: ZTest,
}

#[derive(Default)]
pub struct Scratch {
    patients: Vec<Subject>,
    cohort: Vec<Subject>,
    curve: NelsonAalen,
}

impl Scenario {
    pub fn checked(self) -> Result<Self, Error> {
        let sizes = [self.size, self.cohort_size.unwrap_or(1)];
        ensure(
            sizes.iter().all(|size| (1..=MAX_PATIENTS).contains(size)),
            "the trial and the historical cohort must each have 1 to 1 million patients",
        )?;
        ensure(
            (self.model.enrolment.accrual()..f64::INFINITY).contains(&self.duration),
            "follow_up must be finite and not negative",
        )?;
        ensure(
            matches!(self.model.strata.all(), [only] if only.risk == 1.0),
            "a single-arm trial takes no strata",
        )?;
        Ok(self)
    }

    /// One patient's entry and follow-up. The cohort is enrolled and followed as the trial is.
    #[inline]
    fn draw_patient(&self, group: u8, rng: &mut Stream) -> (f64, Subject) {
        let event_time = self.model.arms[usize::from(group)].time_of(Exp1.sample(rng));
        let entry = self.model.enrolment.draw(rng);
        let end = self.model.draw_dropout(rng).min(self.duration - entry);
        (
            entry,
            Subject {
                time: event_time.min(end),
                event: event_time <= end,
                group,
            },
        )
    }

    /// The trial's patients and then the cohort's, each in order of entry.
    pub fn replay(&self, rng: &mut Stream) -> Vec<(f64, Subject)> {
        let mut all = Vec::new();
        for (group, size) in [(1, self.size), (0, self.cohort_size.unwrap_or(0))] {
            all.extend((0..size).map(|_| self.draw_patient(group, rng)));
        }
        all.sort_by(|a, b| b.1.group.cmp(&a.1.group).then(a.0.total_cmp(&b.0)));
        all
    }

    fn compare(&self, rng: &mut Stream, scratch: &mut Scratch) -> Comparison {
        let mut draw = |subjects: &mut Vec<Subject>, group: u8, size: u64| {
            subjects.clear();
            subjects.extend((0..size).map(|_| self.draw_patient(group, rng).1));
        };
        draw(&mut scratch.patients, 1, self.size);
        let Some(cohort_size) = self.cohort_size else {
            return Comparison::with_curve(&scratch.patients, |time| {
                self.model.arms[0].total(time)
            });
        };
        draw(&mut scratch.cohort, 0, cohort_size);
        Comparison::with_cohort(&scratch.patients, &mut scratch.cohort, &mut scratch.curve)
    }
}

impl Design for Scenario {
    type Scratch = Scratch;

    fn measures(&self) -> Vec<String> {
        MEASURES.map(String::from).to_vec()
    }

    fn replicate(&self, rng: &mut Stream, scratch: &mut Scratch, means: &mut [Mean]) -> Conclusion {
        let comparison = self.compare(rng, scratch);
        means[0].add(comparison.observed);
        means[1].add(comparison.expected);
        self.test.decide(comparison.z(self.adjust)).into()
    }
}

#[cfg(test)]
mod tests;
