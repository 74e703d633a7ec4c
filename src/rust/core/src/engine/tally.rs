//! What is kept of the replicates: counts and sums, never the replicates themselves.

use crate::error::Undefined;

/// Whether a replicate rejects its null hypothesis, or why its test cannot be computed.
pub type Decision = Result<bool, Undefined>;

/// The running mean of one measure, over the replicates where it is defined.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Mean {
    pub sum: f64,
    pub count: u64,
}

impl Mean {
    /// Adds a value, unless it is NaN or infinite, which stand for "not defined".
    #[inline]
    pub fn add(&mut self, value: f64) {
        if value.is_finite() {
            self.sum += value;
            self.count += 1;
        }
    }

    pub fn value(self) -> f64 {
        self.sum / self.count as f64
    }
}

/// How far a paused replicate has got with a count of its own, such as of permutations.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bookmark {
    pub steps: u64,
    pub hits: u64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tally {
    pub replicates: u64,
    pub rejections: u64,
    /// How often each cause left the test undefined.
    pub failures: Vec<(Undefined, u64)>,
    /// One for each of the design's measures.
    pub means: Vec<Mean>,
    /// Of the replicate under way.
    pub bookmark: Bookmark,
}

impl Tally {
    pub fn new(measures: usize) -> Self {
        Self {
            means: vec![Mean::default(); measures],
            ..Self::default()
        }
    }

    #[inline]
    pub fn record(&mut self, decision: Decision) {
        self.replicates += 1;
        self.bookmark = Bookmark::default();
        match decision {
            Ok(rejects) => self.rejections += u64::from(rejects),
            Err(cause) => match self.failures.iter_mut().find(|(seen, _)| *seen == cause) {
                Some((_, count)) => *count += 1,
                None => self.failures.push((cause, 1)),
            },
        }
    }

    pub fn failed(&self) -> u64 {
        self.failures.iter().map(|(_, count)| count).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_replicate_stays_in_the_denominator() {
        let mut tally = Tally::new(0);
        let failure = Err(Undefined::NO_EVENTS);
        for decision in [Ok(true), Ok(false), failure, failure] {
            tally.record(decision);
        }
        assert_eq!((tally.replicates, tally.rejections), (4, 1));
        assert_eq!(tally.failures, [(Undefined::NO_EVENTS, 2)]);
    }

    #[test]
    fn a_mean_skips_what_is_undefined() {
        let mut mean = Mean::default();
        for value in [1.0, f64::NAN, 4.0, f64::INFINITY] {
            mean.add(value);
        }
        assert_eq!(mean.value(), 2.5);
    }
}
