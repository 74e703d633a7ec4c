//! What is kept of the replicates: counts and sums, never the replicates themselves.

use super::conclusion::{Conclusion, Outcome};
use crate::error::Undefined;
use std::collections::BTreeMap;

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
    /// How often each outcome of the first hypothesis alone came, in the order of `single_outcome`.
    /// Most studies have no other, and an array is quicker than a map.
    single: [u64; 8],
    /// How often each other outcome came. The hypotheses bound its size, not the replicates.
    several: BTreeMap<Outcome, u64>,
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
    pub fn record(&mut self, Conclusion { outcome, undefined }: Conclusion) {
        self.replicates += 1;
        self.bookmark = Bookmark::default();
        if outcome.benefit | outcome.harm <= 1 {
            let short = u16::from(outcome.short_of_events);
            self.single[usize::from(outcome.benefit | outcome.harm << 1 | short << 2) & 7] += 1;
        } else {
            *self.several.entry(outcome).or_default() += 1;
        }
        if let Some(cause) = undefined {
            match self.failures.iter_mut().find(|(seen, _)| *seen == cause) {
                Some((_, count)) => *count += 1,
                None => self.failures.push((cause, 1)),
            }
        }
    }

    /// Each outcome that came, with its count.
    pub fn outcomes(&self) -> impl Iterator<Item = (Outcome, u64)> + '_ {
        let single = (0..).map(single_outcome).zip(self.single);
        let several = self
            .several
            .iter()
            .map(|(&outcome, &count)| (outcome, count));
        single.filter(|&(_, count)| count > 0).chain(several)
    }

    /// The replicates whose outcome meets a `condition`.
    pub fn count(&self, condition: impl Fn(Outcome) -> bool) -> u64 {
        let chosen = self.outcomes().filter(|&(outcome, _)| condition(outcome));
        chosen.map(|(_, count)| count).sum()
    }

    /// The replicates that rejected any hypothesis, on either side.
    pub fn rejections(&self) -> u64 {
        self.count(Outcome::rejects_any)
    }

    pub fn failed(&self) -> u64 {
        self.failures.iter().map(|(_, count)| count).sum()
    }
}

fn single_outcome(place: u16) -> Outcome {
    Outcome {
        benefit: place & 1,
        harm: place >> 1 & 1,
        short_of_events: place & 4 != 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::conclusion::Side;
    use crate::testing::seeded;
    use proptest::prelude::*;

    #[test]
    fn a_failed_replicate_stays_in_the_denominator() {
        let mut tally = Tally::new(0);
        let failure = Err(Undefined::NO_EVENTS);
        for decision in [Ok(Some(Side::Harm)), Ok(None), failure, failure] {
            tally.record(decision.into());
        }
        assert_eq!((tally.replicates, tally.rejections()), (4, 1));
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

    proptest! {
        #![proptest_config(seeded(50))]

        /// Each replicate has a code for each of its hypotheses, and a flag for ending short.
        #[test]
        fn every_outcome_is_counted_as_it_came(
            replicates in prop::collection::vec(
                (prop::collection::vec(0..4_usize, 1..4), any::<bool>()), 1..200
            ),
        ) {
            let decisions =
                [Ok(None), Ok(Some(Side::Benefit)), Ok(Some(Side::Harm)), Err(Undefined::NO_EVENTS)];
            let mut tally = Tally::new(0);
            for (codes, is_short) in &replicates {
                let add = |so_far: Conclusion, (i, &code): (usize, &usize)| {
                    so_far.with(i, decisions[code])
                };
                let conclusion = codes.iter().enumerate().fold(Conclusion::default(), add);
                tally.record(conclusion.short_of_events(*is_short));
            }
            let with = |test: &dyn Fn(&[usize], bool) -> bool| {
                replicates.iter().filter(|(codes, short)| test(codes, *short)).count() as u64
            };
            for i in 0..3 {
                prop_assert_eq!(
                    tally.count(|outcome| outcome.benefit >> i & 1 == 1),
                    with(&|codes, _| codes.get(i) == Some(&1))
                );
                prop_assert_eq!(
                    tally.count(|outcome| outcome.harm >> i & 1 == 1 && outcome.short_of_events),
                    with(&|codes, short| codes.get(i) == Some(&2) && short)
                );
            }
            prop_assert_eq!(tally.failed(), with(&|codes, _| codes.contains(&3)));
            prop_assert_eq!(tally.count(|_| true), replicates.len() as u64);
        }
    }
}
