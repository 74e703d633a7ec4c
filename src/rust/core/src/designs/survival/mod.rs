//! Two arms with a time-to-event endpoint. Group 0 is control, and 1 is treatment.

mod cohort;
mod model;

pub use cohort::Cohort;
pub use model::Model;

use crate::engine::runner::Design;
use crate::engine::stream::Stream;
use crate::engine::tally::{Decision, Mean};
use crate::error::Undefined;
use crate::stats::cox::score_and_information;
use crate::stats::logrank::logrank;
use crate::stats::risk_table::RiskTable;

const MEASURES: [&str; 4] = ["n", "events", "duration", "short"];

/// The log-rank z or, with a `margin` other than 1, the Cox score test at that hazard ratio.
/// It is positive in favour of treatment.
pub fn benefit_z(table: &RiskTable, margin: f64) -> Result<f64, Undefined> {
    if margin == 1.0 {
        return Ok(-logrank(table)?);
    }
    table.check_comparable()?;
    let (score, information) = score_and_information(table, margin);
    if information > 0.0 {
        Ok(-score / information.sqrt())
    } else {
        Err(Undefined::ZERO_VARIANCE)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum When {
    Month(f64),
    /// At this event or, if it never comes, once no one is left to follow.
    Event(usize),
}

/// An analysis. The trial stops if z is above `benefit`, or below `harm` or `futility`.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub when: When,
    pub benefit: f64,
    pub harm: f64,
    pub futility: f64,
}

pub struct Scenario {
    pub model: Model,
    pub sizes: [u32; 2],
    pub margin: f64,
    /// At least one.
    pub looks: Vec<Look>,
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
    /// Draws a trial into `cohort` and takes it through its looks.
    pub fn run(&self, rng: &mut Stream, cohort: &mut Cohort) -> Ending {
        cohort.draw(&self.model, self.sizes, rng);
        let mut index = 0;
        loop {
            let look = self.looks[index];
            let planned = match look.when {
                When::Month(date) => Some(date),
                When::Event(count) => cohort.date_of_event(count),
            };
            let date = planned.unwrap_or_else(|| cohort.last_exit());
            let table = cohort.table_on(date);
            let z = benefit_z(table, self.margin);
            // An interim look without a test lets the trial go on.
            let stops = z.is_ok_and(|z| z > look.benefit || z < look.harm.max(look.futility));
            if stops || index + 1 == self.looks.len() {
                // Being worse than a margin is no finding of non-inferiority.
                let rejects = |z| z > look.benefit || (z < look.harm && self.margin == 1.0);
                return Ending {
                    look: index,
                    date,
                    enrolled: table.sizes[0] + table.sizes[1],
                    events: table.sets.len() as f64,
                    short: planned.is_none(),
                    decision: z.map(rejects),
                };
            }
            index += 1;
        }
    }
}

impl Design for Scenario {
    type Scratch = Cohort;

    fn measures(&self) -> Vec<String> {
        let of_look = |look| ["efficacy", "futility"].map(|stop| format!("{stop}_{look}"));
        let by_look = (1..=self.looks.len()).flat_map(of_look);
        MEASURES
            .map(String::from)
            .into_iter()
            .chain(by_look)
            .collect()
    }

    fn replicate(&self, rng: &mut Stream, cohort: &mut Cohort, means: &mut [Mean]) -> Decision {
        let end = self.run(rng, cohort);
        let rejects = end.decision == Ok(true);
        let futile = !rejects && end.look + 1 < self.looks.len();
        let of_look = |look| [rejects, futile].map(|stop| f64::from(stop && look == end.look));
        let overall: [f64; MEASURES.len()] = [end.enrolled, end.events, end.date, end.short.into()];
        let by_look = (0..self.looks.len()).flat_map(of_look);
        for (mean, value) in means.iter_mut().zip(overall.into_iter().chain(by_look)) {
            mean.add(value);
        }
        end.decision
    }
}

#[cfg(test)]
mod tests;
