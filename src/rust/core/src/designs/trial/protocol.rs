//! What a protocol fixes: the comparisons, the hypotheses with their graph, and the looks.

use super::graph::Graph;
use crate::error::{ensure, Error};
use crate::sequential::Spending;

/// Control is arm 0.
pub const MAX_ARMS: usize = 5;
/// Nested subgroups cut the patients into layers, numbered from the innermost.
pub const MAX_LAYERS: usize = 4;
pub const MAX_LOOKS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Endpoint {
    Os = 0,
    Pfs = 1,
    Response = 2,
}

/// The patients of one arm in one layer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    pub arm: u8,
    pub layer: u8,
}

/// Treatment against control, on one endpoint and in one population.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comparison {
    pub endpoint: Endpoint,
    /// Nothing pools all treatment arms.
    pub arm: Option<usize>,
    /// The population is so many layers, from the innermost.
    pub layers: usize,
}

impl Comparison {
    pub fn treats(&self, arm: usize) -> bool {
        arm > 0 && self.arm.unwrap_or(arm) == arm
    }

    /// The group of each arm: 0 for control, 1 for treatment and 2 for neither.
    pub fn groups(&self) -> [usize; MAX_ARMS] {
        std::array::from_fn(|arm| {
            if arm == 0 {
                0
            } else {
                2 - usize::from(self.treats(arm))
            }
        })
    }

    #[inline]
    pub fn includes(&self, cell: Cell) -> bool {
        let arm = usize::from(cell.arm);
        (usize::from(cell.layer) < self.layers) & ((arm == 0) | (self.arm.unwrap_or(arm) == arm))
    }
}

#[derive(Clone, Debug)]
pub struct Hypothesis {
    pub spending: Spending,
    /// The events by which it spends, unless they are to follow from its last look.
    pub planned: Option<f64>,
    /// For each look at which it is tested, the cap on its spending time there.
    pub max_timing: Vec<Option<f64>>,
}

impl Hypothesis {
    pub fn last_look(&self) -> usize {
        self.max_timing
            .iter()
            .rposition(Option::is_some)
            .unwrap_or(0)
    }

    pub fn is_tested_at(&self, look: usize) -> bool {
        self.max_timing[look].is_some()
    }

    /// The time by which its test at this look spends. The last test spends all that is left.
    #[inline]
    pub fn spending_time(&self, look: usize, events: f64, planned: f64) -> f64 {
        match self.max_timing[look] {
            Some(cap) if look < self.last_look() => cap.min(events / planned),
            _ => 1.0,
        }
    }
}

/// The events that a look waits for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Count {
    Events(f64),
    /// A share of the hypothesis's planned events.
    Timing(f64),
    /// Still to be solved for.
    Open,
}

/// A look's conditions on the calendar. Each is in months.
#[derive(Clone, Copy, Debug)]
pub struct Calendar {
    pub month: f64,
    /// After the planned end of accrual.
    pub min_follow_up: Option<f64>,
    pub gap: f64,
    pub max_month: f64,
}

impl Calendar {
    pub const FREE: Self = Self {
        month: 0.0,
        min_follow_up: None,
        gap: 0.0,
        max_month: f64::INFINITY,
    };

    /// The date of a look whose counts are in on the date `counted`.
    #[inline]
    pub fn date(&self, counted: f64, accrual: f64, previous: f64) -> f64 {
        let followed = self.min_follow_up.map_or(0.0, |months| accrual + months);
        let latest = counted.max(self.month).max(followed);
        let latest = latest.max(previous + self.gap);
        latest.min(self.max_month).max(previous)
    }
}

/// Its triggers and futility bounds name comparisons by their number.
#[derive(Clone, Debug)]
pub struct Look {
    pub triggers: Vec<(usize, Count)>,
    pub calendar: Calendar,
    pub futility: Vec<(usize, f64)>,
}

#[derive(Clone, Debug)]
pub struct Protocol {
    /// One for each hypothesis, and then any that only time a look or judge futility.
    pub comparisons: Vec<Comparison>,
    pub hypotheses: Vec<Hypothesis>,
    pub graph: Graph,
    pub looks: Vec<Look>,
    pub look_back: bool,
}

impl Protocol {
    /// The protocol, if its parts fit each other and a trial of so many arms and layers.
    pub fn checked(self, arms: usize, layers: usize) -> Result<Self, Error> {
        let fits = |comparison: &Comparison| {
            (1..=layers).contains(&comparison.layers)
                && (1..arms).contains(&comparison.arm.unwrap_or(1))
        };
        ensure(
            arms <= MAX_ARMS && layers <= MAX_LAYERS && self.comparisons.iter().all(fits),
            "each comparison needs an arm and a population of the trial",
        )?;
        let is_tested = |hypothesis: &Hypothesis| {
            hypothesis.max_timing.len() == self.looks.len()
                && hypothesis.max_timing.iter().any(Option::is_some)
        };
        ensure(
            self.looks.len() <= MAX_LOOKS
                && self.hypotheses.len() == self.graph.alphas().len()
                && self.hypotheses.len() <= self.comparisons.len()
                && self.hypotheses.iter().all(is_tested),
            "each hypothesis needs a comparison, a place in the graph, and one of at most 8 looks",
        )?;
        Ok(self)
    }

    /// A hypothesis's planned events, if they are stated or are the count of its last look.
    pub fn stated_plan(&self, comparison: usize) -> Option<f64> {
        let hypothesis = self.hypotheses.get(comparison)?;
        let triggers = &self.looks[hypothesis.last_look()].triggers;
        hypothesis.planned.or_else(|| {
            triggers.iter().find_map(|&(own, count)| match count {
                Count::Events(events) if own == comparison => Some(events),
                _ => None,
            })
        })
    }
}
