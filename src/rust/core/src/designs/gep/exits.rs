//! The fastest sampler, which draws the order of a study's exits and no times.
//!
//! An exit is a recurrence or a dropout before the horizon. When both are exponential, the cause of
//! an exit is independent of its time, and the label depends on the cause alone. So the exits, in
//! order of time, are independent Bernoulli draws, and that order is all that a risk table holds.
//! This is exact in distribution. Time is measured in horizons.

use super::assay::Accuracy;
use crate::engine::bernoulli::{BernoulliBits, BernoulliSequence, GeometricGaps};
use crate::engine::binomial_sampler::BinomialSampler;
use crate::engine::stream::Stream;
use crate::stats::risk_table::{RiskSet, RiskTable, Subject};
use rand::Rng;

pub struct ExitOrderSampler {
    /// The hazard of an exit by either cause.
    hazard: f64,
    exit_chance: f64,
    /// The dropouts between one recurrence and the next.
    gaps: GeometricGaps,
    /// For the number of exits, and that of MR-Low completers.
    exits: BinomialSampler,
    low_completers: BinomialSampler,
}

/// The exits of one study, the latest first.
#[derive(Default)]
pub struct ExitOrder {
    /// Whether each dropout is MR-High.
    labels: BernoulliSequence,
    recurrences: Vec<Recurrence>,
}

struct Recurrence {
    later_dropouts: u32,
    is_high: bool,
}

impl ExitOrderSampler {
    /// It is quickest for studies of `n` patients, with this `specificity`.
    pub fn new(recurrence: f64, dropout: f64, n: u64, specificity: f64) -> Self {
        let hazard = recurrence + dropout;
        let exit_chance = -(-hazard).exp_m1();
        // The table serves up to 64 more completers, so their mean should lie in the middle.
        let few_completers = (n as f64 * (1.0 - exit_chance) - 32.0) as u64;
        Self {
            hazard,
            exit_chance,
            gaps: GeometricGaps::new(recurrence / hazard),
            exits: BinomialSampler::new(n, exit_chance),
            low_completers: BinomialSampler::new(few_completers, specificity),
        }
    }

    /// Fills the risk table.
    pub fn draw(
        &self,
        n: u64,
        accuracy: Accuracy,
        rng: &mut Stream,
        order: &mut ExitOrder,
        table: &mut RiskTable,
    ) {
        let ExitOrder {
            labels,
            recurrences,
        } = order;
        let exits = self.exits.count(n, self.exit_chance, rng);
        let low = self
            .low_completers
            .count(n - exits, accuracy.specificity, rng) as u32;
        let high = (n - exits) as u32 - low;
        table.completers = [f64::from(low), f64::from(high)];
        labels.refill(exits as u32, 1.0 - accuracy.specificity, rng);

        self.draw_recurrences(exits as u32, accuracy.sensitivity, rng, recurrences);

        // Going forward in time. `low` and `high` count the completers and the recurrences to come.
        let highs = recurrences.iter().filter(|one| one.is_high).count() as u32;
        let (mut low, mut high) = (low + recurrences.len() as u32 - highs, high + highs);
        let with_dropouts = |low: u32, high: u32, dropouts: u32| {
            let high_dropouts = labels.successes_before(dropouts);
            [low + dropouts - high_dropouts, high + high_dropouts]
        };
        table.sizes =
            with_dropouts(low, high, exits as u32 - recurrences.len() as u32).map(f64::from);
        table.sets.clear();
        table.sets.extend(recurrences.iter().rev().map(|one| {
            let at_risk = with_dropouts(low, high, one.later_dropouts);
            low -= u32::from(!one.is_high);
            high -= u32::from(one.is_high);
            RiskSet::of_one_event(at_risk, one.is_high)
        }));
    }

    /// The recurrences among so many `exits`, the latest first. It is not inlined, because the
    /// caller's loop would then run out of registers.
    #[inline(never)]
    fn draw_recurrences(
        &self,
        exits: u32,
        sensitivity: f64,
        rng: &mut Stream,
        recurrences: &mut Vec<Recurrence>,
    ) {
        let true_positive = BernoulliBits::new(sensitivity);
        let (mut later_dropouts, mut earlier) = (0, exits);
        // A copy of the stream can stay in registers.
        let mut own = rng.clone();
        recurrences.clear();
        loop {
            let gap = self.gaps.draw(&mut own);
            if gap >= earlier {
                break;
            }
            (later_dropouts, earlier) = (later_dropouts + gap, earlier - gap - 1);
            recurrences.push(Recurrence {
                later_dropouts,
                is_high: true_positive.draw_one(&mut own),
            });
        }
        *rng = own;
    }

    /// Completes a study for replay: sorted exit times, handed out in the order drawn.
    pub fn assign_times(
        &self,
        order: &ExitOrder,
        table: &RiskTable,
        rng: &mut Stream,
    ) -> Vec<Subject> {
        let subject = |event, high: bool| Subject {
            time: 1.0,
            event,
            group: high.into(),
        };
        let mut subjects = Vec::new();
        for (high, count) in [false, true].into_iter().zip(table.completers) {
            subjects.extend((0..count as u32).map(|_| subject(false, high)));
        }
        let completers = subjects.len();
        // Going back in time, dropouts make up the number at risk at each recurrence.
        let mut dropouts = order.labels.iter().map(|high| subject(false, high));
        for set in table.sets.iter().rev() {
            let gap = set.all_at_risk() as usize - subjects.len() - 1;
            subjects.extend(dropouts.by_ref().take(gap));
            subjects.push(subject(true, set.events[1] == 1.0));
        }
        let earliest = (table.sizes[0] + table.sizes[1]) as usize - subjects.len();
        subjects.extend(dropouts.take(earliest));

        let exits = &mut subjects[completers..];
        let mut quantiles: Vec<f64> = exits.iter().map(|_| rng.random()).collect();
        quantiles.sort_unstable_by(f64::total_cmp);
        for (subject, quantile) in exits.iter_mut().rev().zip(quantiles) {
            subject.time = -(-quantile * self.exit_chance).ln_1p() / self.hazard;
        }
        subjects
    }
}
