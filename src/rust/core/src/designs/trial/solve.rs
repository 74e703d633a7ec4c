//! The least counts at which the open looks meet their targets.

use super::forecast::{round_up, Forecast};
use super::protocol::{Calendar, Count};
use crate::stats::roots::rising_root;

/// The shares of all the events to come that are tried in turn. Under an effect that wanes, power
/// can fall as they rise.
const SHARES: [f64; 9] = [0.2, 0.4, 0.55, 0.7, 0.8, 0.9, 0.97, 0.995, 1.0 - 1e-6];
const MAX_ROUNDS: usize = 20;
/// Relative to the count.
const TOLERANCE: f64 = 1e-7;

/// The power that a hypothesis is to have on its own, and the open look that is to give it.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    pub hypothesis: usize,
    pub power: f64,
    pub look: usize,
}

impl Forecast {
    /// Gives each open look a count. One whose targets are out of reach gets its best.
    pub fn solve_counts(&mut self, targets: &[Target]) {
        let is_open = |&look: &usize| {
            let triggers = &self.protocol.looks[look].triggers;
            triggers.iter().any(|(_, count)| *count == Count::Open)
        };
        let open: Vec<_> = (0..self.protocol.looks.len()).filter(is_open).collect();
        let mut counts: Vec<_> = open.iter().map(|&look| self.most(look) / 2.0).collect();
        for (&look, &count) in open.iter().zip(&counts) {
            self.set_count(look, count);
        }
        let alphas = self.protocol.graph.without_passing();
        // A look need not be solved again until another has changed.
        let mut settled = 0;
        for place in (0..open.len()).cycle().take(MAX_ROUNDS * open.len()) {
            let count = self.least_count(open[place], targets, alphas.alphas());
            self.set_count(open[place], count);
            let is_same = (count - counts[place]).abs() <= 10.0 * TOLERANCE * count;
            (counts[place], settled) = (count, if is_same { settled + 1 } else { 1 });
            if settled == open.len() {
                break;
            }
        }
    }

    /// The events that every trigger of a look will come to have.
    fn most(&self, look: usize) -> f64 {
        let triggers = self.protocol.looks[look].triggers.iter();
        let ever = triggers.map(|&(comparison, _)| self.events(comparison, f64::INFINITY));
        ever.fold(f64::INFINITY, f64::min)
    }

    fn set_count(&mut self, look: usize, events: f64) {
        for (_, count) in &mut self.protocol.looks[look].triggers {
            *count = Count::Events(events);
        }
    }

    /// By how much the worst of a look's targets is met at a count.
    fn margin(&mut self, look: usize, count: f64, targets: &[Target], alphas: &[f64]) -> f64 {
        self.set_count(look, count);
        let own = || targets.iter().filter(|target| target.look == look);
        let last_look = |target: &Target| self.protocol.hypotheses[target.hypothesis].last_look();
        let dates = self.dates(1 + own().map(last_look).max().unwrap_or(look));
        let margin = |target: &Target| {
            self.power(target.hypothesis, &dates, alphas[target.hypothesis]) - target.power
        };
        own().map(margin).fold(1.0, f64::min)
    }

    fn least_count(&mut self, look: usize, targets: &[Target], alphas: &[f64]) -> f64 {
        let calendar = std::mem::replace(&mut self.protocol.looks[look].calendar, Calendar::FREE);
        let (most, is_rounded) = (self.most(look), self.is_rounded);
        // Rounded counts would put steps in the way of the search, so they wait until its end.
        self.is_rounded = false;
        let mut margin = |count: f64| self.margin(look, count, targets, alphas);
        let (mut low, mut best) = (1e-3 * most.min(1.0), (f64::NEG_INFINITY, most / 2.0));
        let mut found = None;
        for high in SHARES.map(|share| share * most) {
            let reached = margin(high);
            if reached >= 0.0 {
                found = Some(rising_root(&mut margin, low, high, TOLERANCE * high));
                break;
            }
            if reached > best.0 {
                best = (reached, high);
            }
            low = high;
        }
        self.is_rounded = is_rounded;
        let mut count = found.unwrap_or(best.1);
        if is_rounded {
            let highest = (most * SHARES[SHARES.len() - 1]).floor().max(1.0);
            count = round_up(count).min(highest);
            // A look that is timed from this one has moved a little, in being rounded too.
            if found.is_some() && count < highest && self.margin(look, count, targets, alphas) < 0.0
            {
                count += 1.0;
            }
        }
        self.protocol.looks[look].calendar = calendar;
        count
    }
}
