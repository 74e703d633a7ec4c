//! The general sampler, which draws the times of a study's exits, already in order.
//!
//! Only the few who would recur by the horizon are drawn one by one. The rest differ in nothing
//! but their group, so each group's dropouts are sorted exponential times, and its completers
//! cost nothing. This is exact in distribution. Time is measured in horizons.

use super::assay::{Accuracy, LabelBy};
use crate::engine::bernoulli::draw_binomial;
use crate::engine::sorted_times::draw_sorted_times;
use crate::engine::stream::Stream;
use crate::stats::outcomes::{Observation, Outcomes};
use crate::stats::ranks::{for_each_rank, Tied};
use crate::stats::risk_table::{RiskTable, Subject};
use rand::Rng;
use rand_distr::{Distribution, Exp1};

pub struct ExitTimeSampler {
    /// The cumulative hazards at the horizon.
    pub recurrence: f64,
    pub dropout: f64,
    /// The Weibull shape of the recurrence time.
    pub shape: f64,
    pub label_by: LabelBy,
}

#[derive(Default)]
pub struct Times {
    /// The sorted recurrence times of the patients who would recur by the horizon.
    recurrence_times: Vec<f64>,
    /// Of those patients, the ones whose recurrence is seen and the ones who drop out first.
    outcomes: Outcomes,
    /// By group, the times in order of the other dropouts.
    dropouts: [Vec<f64>; 2],
    completers: [u32; 2],
}

impl ExitTimeSampler {
    pub fn draw(&self, n: u64, accuracy: Accuracy, rng: &mut Stream, times: &mut Times) {
        // A Weibull time to the power of its shape is exponential.
        draw_sorted_times(
            n as usize,
            self.recurrence,
            rng,
            &mut times.recurrence_times,
        );
        let power = self.shape.recip();
        if power != 1.0 {
            for recurrence_time in &mut times.recurrence_times {
                *recurrence_time = recurrence_time.powf(power);
            }
        }
        self.draw_follow_up(accuracy, rng, times);

        let others = n - times.recurrence_times.len() as u64;
        let low = draw_binomial(others, accuracy.specificity, rng);
        for (group, size) in [low, others - low].into_iter().enumerate() {
            let dropouts = &mut times.dropouts[group];
            draw_sorted_times(size as usize, self.dropout, rng, dropouts);
            times.completers[group] = size as u32 - dropouts.len() as u32;
        }
    }

    /// Draws the dropout time and the group of each patient who would recur.
    fn draw_follow_up(&self, accuracy: Accuracy, rng: &mut Stream, times: &mut Times) {
        let of_lost = match self.label_by {
            LabelBy::Observed => 1.0 - accuracy.specificity,
            LabelBy::Latent => accuracy.sensitivity,
        };
        let chance_of_high = [of_lost, accuracy.sensitivity];
        times
            .outcomes
            .refill(times.recurrence_times.iter().map(|&recurrence_time| {
                let wait: f64 = Exp1.sample(rng);
                let dropout = wait / self.dropout;
                let is_event = recurrence_time <= dropout;
                Observation {
                    is_event,
                    is_censored: !is_event,
                    event_time: recurrence_time,
                    censoring_time: dropout,
                    group: u8::from(rng.random::<f64>() < chance_of_high[usize::from(is_event)]),
                }
            }));
    }
}

impl Times {
    pub fn tabulate(&mut self, table: &mut RiskTable) {
        self.outcomes.tabulate(table);
        // The others join each risk set that comes before they drop out.
        for (group, dropouts) in self.dropouts.iter().enumerate() {
            let others = self.completers[group] + dropouts.len() as u32;
            for_each_rank(
                dropouts,
                &self.outcomes.events.times,
                Tied::Before,
                |event, gone| {
                    table.sets[event].at_risk[group] += f64::from(others - gone as u32);
                },
            );
            table.sizes[group] += f64::from(others);
        }
        table.completers = self.completers.map(f64::from);
        self.merge_ties(table);
    }

    /// An extreme shape rounds many times to one value, whose events must share a risk set.
    fn merge_ties(&self, table: &mut RiskTable) {
        let mut ties = self
            .outcomes
            .events
            .times
            .windows(2)
            .map(|two| two[0] == two[1]);
        table.sets.dedup_by(|later, first| {
            let is_tied = ties.next() == Some(true);
            if is_tied {
                first.events = [0, 1].map(|group| first.events[group] + later.events[group]);
            }
            is_tied
        });
    }

    pub fn subjects(&self) -> Vec<Subject> {
        let mut subjects: Vec<_> = self.outcomes.subjects().collect();
        for (group, (dropouts, completers)) in (0..).zip(self.dropouts.iter().zip(self.completers))
        {
            let times = dropouts.iter().copied().chain((0..completers).map(|_| 1.0));
            subjects.extend(times.map(|time| Subject {
                time,
                event: false,
                group,
            }));
        }
        subjects
    }
}
