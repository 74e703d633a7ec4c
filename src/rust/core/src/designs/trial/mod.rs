//! A trial with several hypotheses, which pass their alpha on along a graph.

mod analysis;
mod assumptions;
mod cohort;
mod forecast;
mod graph;
mod link;
mod protocol;
mod solve;
mod statistics;
mod testing;

pub use analysis::{analyse_responses, analyse_times, decide, Finding, Verdict};
pub use assumptions::{Assumptions, ByCell, Response, Times};
pub use cohort::{Cohort, Population};
pub use forecast::Forecast;
pub use graph::Graph;
pub use protocol::{
    Calendar, Cell, Comparison, Count, Endpoint, Hypothesis, Look, Protocol, MAX_ARMS, MAX_LAYERS,
};
pub use solve::Target;
pub use statistics::Record;
pub use testing::Test;

use crate::engine::conclusion::{Conclusion, Side};
use crate::engine::runner::Design;
use crate::engine::stream::Stream;
use crate::engine::tally::Mean;
use crate::error::{ensure, Error, Undefined};
use statistics::Statistic;
use testing::Procedure;

pub struct Scenario {
    protocol: Protocol,
    population: Population,
    planned: Vec<f64>,
    /// Each hypothesis with no graph to help it, or nothing where only the decisions are wanted.
    alone: Option<Protocol>,
}

#[derive(Default)]
pub struct Scratch {
    cohort: Cohort,
    joint: Procedure,
    alone: Procedure,
}

/// The measures that come before those of each hypothesis.
const TRIAL_MEASURES: [&str; 2] = ["duration", "futility"];

impl Scenario {
    /// Every count of the protocol must be stated.
    pub fn new(
        protocol: Protocol,
        population: Population,
        decision_only: bool,
    ) -> Result<Self, Error> {
        let size = protocol.hypotheses.len();
        let planned: Vec<_> = (0..size).filter_map(|h| protocol.stated_plan(h)).collect();
        let mut triggers = protocol.looks.iter().flat_map(|look| &look.triggers);
        ensure(
            planned.len() == size && triggers.all(|(_, count)| matches!(count, Count::Events(_))),
            "a simulation needs every count of the design",
        )?;
        let alone = (!decision_only).then(|| Protocol {
            graph: protocol.graph.without_passing(),
            ..protocol.clone()
        });
        Ok(Self {
            protocol,
            population,
            planned,
            alone,
        })
    }

    /// The date of a look, and whether it falls before its counts are in.
    fn date(&self, look: &Look, previous: f64, cohort: &mut Cohort) -> (f64, bool) {
        let (mut counted, mut is_short) = (0.0, false);
        for &(comparison, count) in &look.triggers {
            if let Count::Events(events) = count {
                let comparison = self.protocol.comparisons[comparison];
                let (date, comes) = cohort.date_of_event(comparison, events as usize);
                (counted, is_short) = (date.max(counted), is_short || !comes);
            }
        }
        let accrual = self.population.assumptions.enrolment.accrual();
        let date = look.calendar.date(counted, accrual, previous);
        (date, is_short || date < counted)
    }

    /// Draws a trial, and shows `visit` its cohort at every look, with the date.
    pub fn replay(&self, rng: &mut Stream, mut visit: impl FnMut(&Cohort, f64)) {
        let (mut cohort, mut date) = (Cohort::default(), 0.0);
        cohort.draw(&self.population, rng);
        for look in &self.protocol.looks {
            date = self.date(look, date, &mut cohort).0;
            cohort.cut_at(date);
            visit(&cohort, date);
        }
    }

    /// Adds the tests of a look to a procedure, and decides. An undefined test is skipped, and its
    /// cause returned.
    fn test(
        &self,
        protocol: &Protocol,
        look: usize,
        cohort: &mut Cohort,
        procedure: &mut Procedure,
    ) -> Option<Undefined> {
        let mut undefined = None;
        for (number, hypothesis) in protocol.hypotheses.iter().enumerate() {
            if !hypothesis.is_tested_at(look) || procedure.is_rejected(number) {
                continue;
            }
            let Statistic { events, z } = cohort.statistic(protocol.comparisons[number]);
            let time = hypothesis.spending_time(look, events, self.planned[number]);
            match z {
                Ok(z) => procedure.add(
                    number,
                    Test {
                        look,
                        events,
                        time,
                        z,
                    },
                ),
                Err(cause) => undefined = undefined.or(Some(cause)),
            }
        }
        procedure.decide(protocol, look);
        undefined
    }

    fn is_futile(&self, look: &Look, cohort: &mut Cohort, procedure: &Procedure) -> bool {
        let mut is_below = |&(comparison, bound): &(usize, f64)| {
            let statistic = cohort.statistic(self.protocol.comparisons[comparison]);
            !procedure.is_rejected(comparison) && statistic.z.is_ok_and(|z| z < bound)
        };
        !look.futility.is_empty() && look.futility.iter().all(&mut is_below)
    }

    /// For each hypothesis: whether it was rejected alone, and by each look with the graph.
    fn record_hypotheses(&self, scratch: &Scratch, means: &mut [Mean]) {
        let own_means = means.chunks_mut(1 + self.protocol.looks.len());
        for (number, means) in own_means.enumerate() {
            means[0].add(scratch.alone.is_rejected(number).into());
            let rejection = scratch.joint.standings()[number].rejection;
            for (look, mean) in means[1..].iter_mut().enumerate() {
                mean.add(rejection.is_some_and(|found| found.look <= look).into());
            }
        }
    }
}

impl Design for Scenario {
    type Scratch = Scratch;

    fn measures(&self) -> Vec<String> {
        let mut names = TRIAL_MEASURES.map(String::from).to_vec();
        let size = (self.alone.as_ref()).map_or(0, |alone| alone.hypotheses.len());
        for hypothesis in 1..=size {
            names.push(format!("alone_{hypothesis}"));
            let looks = 1..=self.protocol.looks.len();
            names.extend(looks.map(|look| format!("rejected_{hypothesis}_{look}")));
        }
        names
    }

    fn replicate(&self, rng: &mut Stream, scratch: &mut Scratch, means: &mut [Mean]) -> Conclusion {
        let protocol = &self.protocol;
        let Scratch {
            cohort,
            joint,
            alone,
        } = &mut *scratch;
        cohort.draw(&self.population, rng);
        joint.start(protocol);
        alone.start(self.alone.as_ref().unwrap_or(protocol));
        let rejects_all = |procedure: &Procedure| {
            (0..protocol.hypotheses.len()).all(|number| procedure.is_rejected(number))
        };
        let mut conclusion = Conclusion::default();
        let (mut date, mut duration, mut is_futile, mut has_ended) = (0.0, 0.0, false, false);
        for (number, look) in protocol.looks.iter().enumerate() {
            // Tested alone, a hypothesis goes on to looks that the trial itself does not reach.
            if has_ended && (self.alone.is_none() || rejects_all(alone)) {
                break;
            }
            let is_short;
            (date, is_short) = self.date(look, date, cohort);
            cohort.cut_at(date);
            if !has_ended {
                let undefined = self.test(protocol, number, cohort, joint);
                conclusion.undefined = conclusion.undefined.or(undefined);
                conclusion.outcome.short_of_events |= is_short;
                is_futile = !rejects_all(joint) && self.is_futile(look, cohort, joint);
                (duration, has_ended) = (date, is_futile || rejects_all(joint));
            }
            if let Some(protocol) = &self.alone {
                self.test(protocol, number, cohort, alone);
            }
        }
        means[0].add(duration);
        means[1].add(is_futile.into());
        self.record_hypotheses(scratch, &mut means[TRIAL_MEASURES.len()..]);
        (0..protocol.hypotheses.len()).fold(conclusion, |conclusion, number| {
            let side = scratch.joint.is_rejected(number).then_some(Side::Benefit);
            conclusion.with(number, Ok(side))
        })
    }
}

#[cfg(test)]
mod tests;
