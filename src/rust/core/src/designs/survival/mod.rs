//! Two arms with a time-to-event endpoint. Group 0 is control, and 1 is treatment.

mod analysis;
mod asymptotic;
mod cohort;
mod moments;
mod trial;

pub use analysis::{Analysis, Test, TestResult};
pub use asymptotic::{AsymptoticTrial, ExpectedLook, FinalLook, Schedule};
pub use cohort::Record;
pub use trial::Trial;

use crate::curves::Model;
use crate::engine::conclusion::{Conclusion, Decision, Side};
use crate::engine::runner::Design;
use crate::engine::stream::Stream;
use crate::engine::tally::Mean;
use crate::error::{ensure, Error};
use crate::sequential::{record_stop, stop_measures};

const MEASURES: [&str; 3] = ["n", "events", "duration"];
const MAX_PATIENTS: u64 = 10_000_000;

#[derive(Clone, Copy, Debug)]
pub enum LookTime {
    Month(f64),
    /// At this event or, if it never comes, once only the cured are left to follow.
    Event(usize),
}

/// An analysis. The trial stops if z is above `benefit`, or below `harm` or `futility`.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub when: LookTime,
    pub benefit: f64,
    pub harm: f64,
    pub futility: f64,
}

pub struct Scenario {
    model: Model,
    /// The size of each arm in each stratum.
    sizes: Vec<[u32; 2]>,
    analysis: Analysis,
    looks: Vec<Look>,
    /// The side whose stops count as efficacy.
    pub assumed_side: Side,
}

/// How a trial ended.
pub struct Ending {
    pub look: usize,
    pub date: f64,
    pub enrolled: f64,
    pub events: f64,
    /// Whether the look's event count was never reached.
    pub short: bool,
    pub decision: Decision,
}

impl Scenario {
    pub fn new(
        model: Model,
        sizes: [u64; 2],
        analysis: Analysis,
        looks: Vec<Look>,
    ) -> Result<Self, Error> {
        ensure(
            sizes[0].saturating_add(sizes[1]) <= MAX_PATIENTS,
            "a trial has at most 10 million patients",
        )?;
        ensure(!looks.is_empty(), "a trial needs a look")?;
        ensure(
            analysis.test != Test::MaxCombo || looks.len() == 1,
            "MaxCombo takes no interim looks",
        )?;
        let [control, treated] = sizes.map(|size| model.strata.split(size as u32));
        let sizes = control.into_iter().zip(treated).map(Into::into).collect();
        Ok(Self {
            model,
            sizes,
            analysis,
            looks,
            assumed_side: Side::Benefit,
        })
    }

    /// Draws a trial and takes it through its looks.
    pub fn run(&self, rng: &mut Stream, trial: &mut Trial) -> Ending {
        let test = self.analysis.test;
        trial.draw(&self.model, &self.sizes, test != Test::Unstratified, rng);
        let mut index = 0;
        loop {
            let look = self.looks[index];
            let planned = match look.when {
                LookTime::Month(date) => Some(date),
                LookTime::Event(count) => trial.date_of_event(count),
            };
            let date = planned.unwrap_or_else(|| trial.last_exit());
            let strata = trial.tables_on(date, test.month().is_some());
            let (stops, decision) = if test == Test::MaxCombo {
                let two_sided = look.harm > f64::NEG_INFINITY;
                let combo = self.analysis.max_combo(strata, two_sided);
                let side = |z| {
                    if two_sided {
                        Side::of(z)
                    } else {
                        Side::Benefit
                    }
                };
                (
                    true,
                    combo.map(|combo| combo.passes(look.benefit).then(|| side(combo.z))),
                )
            } else {
                let z = self.analysis.z(strata);
                // An interim look without a test lets the trial go on.
                let stops = z.is_ok_and(|z| z > look.benefit || z < look.harm.max(look.futility));
                // With a margin, crossing the lower bound does not count as rejecting.
                let harm = if self.analysis.margin == 1.0 {
                    look.harm
                } else {
                    f64::NEG_INFINITY
                };
                (stops, z.map(|z| Side::beyond(z, harm, look.benefit)))
            };
            if stops || index + 1 == self.looks.len() {
                return Ending {
                    look: index,
                    date,
                    enrolled: strata.iter().flat_map(|stratum| stratum.risk.sizes).sum(),
                    events: strata
                        .iter()
                        .map(|stratum| stratum.risk.sets.len() as f64)
                        .sum(),
                    short: planned.is_none(),
                    decision,
                };
            }
            index += 1;
        }
    }
}

impl Design for Scenario {
    type Scratch = Trial;

    fn measures(&self) -> Vec<String> {
        let overall = MEASURES.map(String::from).into_iter();
        overall.chain(stop_measures(self.looks.len())).collect()
    }

    fn replicate(&self, rng: &mut Stream, trial: &mut Trial, means: &mut [Mean]) -> Conclusion {
        let end = self.run(rng, trial);
        let (overall, by_look) = means.split_at_mut(MEASURES.len());
        for (mean, value) in overall.iter_mut().zip([end.enrolled, end.events, end.date]) {
            mean.add(value);
        }
        record_stop(by_look, end.look, end.decision, self.assumed_side);
        Conclusion::from(end.decision).short_of_events(end.short)
    }
}

#[cfg(test)]
mod tests;
