//! Group sequential tests of several hypotheses, joined by a graph (Maurer and Bretz 2013).

use super::graph::Graph;
use super::protocol::Protocol;
use crate::sequential::{efficacy_bounds, information_fractions, Look, Spending};
use crate::stats::normal::upper_tail;

/// Expected counts this close are the same count.
const SAME_COUNT: f64 = 1e-7;

#[derive(Clone, Copy, Debug)]
pub struct Test {
    pub look: usize,
    /// Above 0.
    pub events: f64,
    /// The time by which it spends alpha.
    pub time: f64,
    pub z: f64,
}

/// The tests of one hypothesis so far.
#[derive(Clone, Debug, Default)]
pub struct Series(Vec<Test>);

impl Series {
    pub fn tests(&self) -> &[Test] {
        &self.0
    }

    /// A test with no new events replaces the one before it.
    pub fn add(&mut self, test: Test) {
        let is_repeat = |last: &Test| test.events <= last.events * (1.0 + SAME_COUNT);
        if self.0.last().is_some_and(is_repeat) {
            self.0.pop();
        }
        self.0.push(test);
    }

    /// The bounds of the first `count` tests, had the hypothesis held `alpha` from the start.
    pub fn bounds(&self, count: usize, spending: Spending, alpha: f64) -> Vec<Look> {
        let tests = &self.0[..count];
        let events: Vec<_> = tests.iter().map(|test| test.events).collect();
        let spend = |test: &Test| spending.spent(alpha, test.time);
        let spent: Vec<_> = tests.iter().map(spend).collect();
        information_fractions(&events)
            .map(|timing| efficacy_bounds(&timing, &spent, false))
            .unwrap_or_default()
    }

    /// Whether the test at this `place` reaches its bound.
    ///
    /// Its nominal level lies between its own share of alpha and all that is spent by then. Few
    /// p-values fall between the two, and only those need the bound itself.
    pub fn crosses(&self, place: usize, spending: Spending, alpha: f64) -> bool {
        let test = self.0[place];
        let p_value = upper_tail(test.z);
        if p_value > alpha {
            return false;
        }
        let spent = spending.spent(alpha, test.time);
        let earlier = place.checked_sub(1).map_or(0.0, |place| self.0[place].time);
        let share = spent - spending.spent(alpha, earlier);
        if p_value > spent || share < f64::MIN_POSITIVE {
            return false;
        }
        let reaches = |bound: &Look| test.z >= bound.benefit;
        p_value <= share || (self.bounds(place + 1, spending, alpha).last()).is_some_and(reaches)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rejection {
    /// The look at which the graph rejected, which may come after that of the test.
    pub look: usize,
    pub alpha: f64,
    /// The place in its series of the test that reached its bound.
    pub place: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Standing {
    pub series: Series,
    pub rejection: Option<Rejection>,
    /// The alpha at which the present series is known not to reject.
    tried: f64,
}

/// The testing of one trial, look by look.
#[derive(Debug, Default)]
pub struct Procedure {
    graph: Graph,
    standings: Vec<Standing>,
}

impl Procedure {
    pub fn start(&mut self, protocol: &Protocol) {
        self.graph.reset_to(&protocol.graph);
        self.standings
            .resize_with(protocol.hypotheses.len(), Standing::default);
        for standing in &mut self.standings {
            standing.series.0.clear();
            (standing.rejection, standing.tried) = (None, 0.0);
        }
    }

    pub fn standings(&self) -> &[Standing] {
        &self.standings
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// False for a comparison that is no hypothesis.
    pub fn is_rejected(&self, comparison: usize) -> bool {
        (self.standings.get(comparison)).is_some_and(|standing| standing.rejection.is_some())
    }

    /// A rejected hypothesis takes no further test.
    pub fn add(&mut self, hypothesis: usize, test: Test) {
        let standing = &mut self.standings[hypothesis];
        if standing.rejection.is_none() {
            standing.series.add(test);
            standing.tried = 0.0;
        }
    }

    /// Rejects all that the tests so far allow.
    pub fn decide(&mut self, protocol: &Protocol, look: usize) {
        loop {
            let mut newly = 0_u16;
            for (number, standing) in self.standings.iter_mut().enumerate() {
                let alpha = self.graph.alphas()[number];
                if alpha <= standing.tried {
                    continue;
                }
                standing.tried = alpha;
                let (series, spending) = (&standing.series, protocol.hypotheses[number].spending);
                let count = series.0.len();
                let eligible = if protocol.look_back { count } else { 1 };
                let mut places = (0..count).rev().take(eligible);
                if let Some(place) = places.find(|&place| series.crosses(place, spending, alpha)) {
                    standing.rejection = Some(Rejection { look, alpha, place });
                    newly |= 1 << number;
                }
            }
            if newly == 0 {
                return;
            }
            for number in (0..self.standings.len()).filter(|number| newly >> number & 1 == 1) {
                self.graph.reject(number);
            }
        }
    }
}
