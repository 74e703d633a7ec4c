//! Follow-up that ends in an event, a competing death or censoring.

/// In the order in which patients with equal times are sorted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Event,
    Death,
    Censored,
}

/// One patient. Every estimator takes records sorted by time, and equal times by outcome.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Record {
    /// Finite and not negative.
    pub time: f64,
    /// Positive: the number of patients that this one stands for.
    pub weight: f64,
    pub outcome: Outcome,
}

impl Record {
    #[inline]
    pub fn new(time: f64, outcome: Outcome) -> Self {
        Self {
            time,
            weight: 1.0,
            outcome,
        }
    }

    #[inline]
    pub fn is_event(&self) -> bool {
        self.outcome == Outcome::Event
    }

    #[inline]
    pub fn is_dropout(&self, horizon: f64) -> bool {
        self.outcome == Outcome::Censored && self.time < horizon
    }
}

/// The runs of records that share a time.
pub fn ties(records: &[Record]) -> impl Iterator<Item = &[Record]> {
    records.chunk_by(|a, b| a.time == b.time)
}

pub fn count(records: &[Record], outcome: Outcome) -> usize {
    records.iter().filter(|r| r.outcome == outcome).count()
}

/// How many of two groups leave follow-up at one time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Exits {
    /// By outcome, and then by group. Signed counts become floats faster.
    counts: [[i32; 2]; 3],
}

impl Exits {
    #[inline]
    pub fn add(&mut self, outcome: Outcome, group: usize, count: i32) {
        self.counts[outcome as usize][group] += count;
    }

    /// Those at each distinct time of the `records`, whose group is 1 where they are `high`.
    pub fn of_records(records: &[Record], high: &[bool]) -> Vec<Self> {
        let mut groups = high.iter();
        let tally = |tied: &[Record]| {
            let mut exits = Self::default();
            for (record, &high) in tied.iter().zip(&mut groups) {
                exits.add(record.outcome, high.into(), 1);
            }
            exits
        };
        ties(records).map(tally).collect()
    }

    #[inline]
    pub fn has_event(&self) -> bool {
        self.counts[Outcome::Event as usize] != [0; 2]
    }

    /// Each group's exits with this outcome.
    #[inline]
    pub fn by(&self, outcome: Outcome) -> [f64; 2] {
        self.counts[outcome as usize].map(f64::from)
    }

    /// Each group's exits.
    #[inline]
    pub fn all(&self) -> [f64; 2] {
        let [events, deaths, censored] = self.counts;
        [0, 1].map(|g| f64::from(events[g] + deaths[g] + censored[g]))
    }
}

/// Whether those with an event or a death are still at risk of censoring at that time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TiedExits {
    StayAtRisk,
    LeaveFirst,
}

/// G(t-) at each record's time: the weighted Kaplan-Meier chance of being uncensored.
pub fn uncensored_before(records: &[Record], tied_exits: TiedExits) -> Vec<f64> {
    // The curve first holds the weight from each record on. Summed from the end, a tiny weight at
    // risk keeps its precision.
    let (mut curve, mut later) = (vec![0.0; records.len()], 0.0);
    for (at_risk, record) in curve.iter_mut().zip(records).rev() {
        later += record.weight;
        *at_risk = later;
    }
    let (mut uncensored, mut start) = (1.0, 0);
    for tied in ties(records) {
        let (before, end) = (uncensored, start + tied.len());
        let exits = tied.len() - count(tied, Outcome::Censored);
        if exits < tied.len() {
            let censored: f64 = tied[exits..].iter().map(|record| record.weight).sum();
            let gone = exits * usize::from(tied_exits == TiedExits::LeaveFirst);
            uncensored *= 1.0 - censored / curve[start + gone];
        }
        curve[start..end].fill(before);
        start = end;
    }
    curve
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    /// Sorted records and their values, from (time, status, value). Status 1 is an event, 2 a death.
    pub fn records_of(rows: &[(u8, u8, f64)]) -> (Vec<Record>, Vec<f64>) {
        let outcome = |status| [Outcome::Censored, Outcome::Event, Outcome::Death][status as usize];
        let mut rows = rows.to_vec();
        rows.sort_by_key(|&(time, status, _)| (time, outcome(status)));
        let split =
            |&(time, status, x): &(u8, u8, f64)| (Record::new(time.into(), outcome(status)), x);
        rows.iter().map(split).unzip()
    }

    #[test]
    fn a_tied_event_may_leave_before_the_censoring() {
        let (records, _) = records_of(&[(1, 1, 0.0), (1, 0, 0.0), (2, 2, 0.0), (3, 0, 0.0)]);
        let stay = uncensored_before(&records, TiedExits::StayAtRisk);
        assert_eq!(stay, [1.0, 1.0, 0.75, 0.75]);
        let leave = uncensored_before(&records, TiedExits::LeaveFirst);
        assert_eq!(leave[2], 1.0 - 1.0 / 3.0);
    }
}
