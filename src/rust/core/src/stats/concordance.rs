//! Harrell's and Uno's concordance of a score with censored times, in n log n steps.
//!
//! A pair is a patient with an event, and one who is known to have been free of it for longer. A
//! patient who died first counts as followed to the horizon.

use super::auc::Auc;
use super::follow_up::{Outcome, Record};
use crate::error::Undefined;

pub const NO_PAIRS: Undefined = Undefined("no patient is known to outlast another");

/// Each patient's place among the distinct scores, from 0.
#[derive(Clone, Debug)]
pub struct Ranks {
    ranks: Vec<u32>,
    distinct: usize,
}

impl Ranks {
    pub fn new(scores: &[f64]) -> Self {
        // These integers sort as the floats do. Adding 0 makes minus zero plain.
        let key = |score: &f64| {
            let bits = (score + 0.0).to_bits() as i64;
            bits ^ (((bits >> 63) as u64) >> 1) as i64
        };
        let mut order: Vec<(i64, u32)> = scores.iter().map(key).zip(0..).collect();
        order.sort_unstable_by_key(|&(key, _)| key);
        let (mut ranks, mut rank) = (vec![0; scores.len()], 0);
        for two in order.windows(2) {
            rank += u32::from(two[0].0 != two[1].0);
            ranks[two[1].1 as usize] = rank;
        }
        Self {
            ranks,
            distinct: rank as usize + 1,
        }
    }

    /// Those of some `rows`, which spares sorting them. A rank may then have no patient.
    pub fn select(&self, rows: &[usize]) -> Self {
        Self {
            ranks: rows.iter().map(|&row| self.ranks[row]).collect(),
            distinct: self.distinct,
        }
    }
}

/// Weights by rank, in a Fenwick tree.
struct Tree {
    sums: Vec<f64>,
    at: Vec<f64>,
    total: f64,
}

impl Tree {
    fn new(size: usize) -> Self {
        Self {
            sums: vec![0.0; size],
            at: vec![0.0; size],
            total: 0.0,
        }
    }

    #[inline]
    fn add(&mut self, rank: u32, weight: f64) {
        let mut node = rank as usize;
        self.at[node] += weight;
        self.total += weight;
        while let Some(sum) = self.sums.get_mut(node) {
            *sum += weight;
            node |= node + 1;
        }
    }

    /// The weight of the lower ranks, and half that of this one.
    #[inline]
    fn below(&self, rank: u32) -> f64 {
        let mut end = rank as usize;
        let mut sum = 0.5 * self.at[end];
        while end > 0 {
            sum += self.sums[end - 1];
            end &= end - 1;
        }
        sum
    }
}

/// The share of pairs in which the earlier event has the higher score, with each patient's
/// influence. A pair has its patients' weights, times the `event_weight` of the earlier one's index.
pub fn concordance(
    records: &[Record],
    ranks: &Ranks,
    event_weight: impl Fn(usize) -> f64,
) -> Result<Auc, Undefined> {
    let (size, Ranks { ranks, distinct }) = (records.len(), ranks);
    let with = |outcome| move |&i: &usize| records[i].outcome == outcome;
    // The weights of each patient's concordant pairs, and of all their pairs.
    let mut sums = vec![[0.0; 2]; size];

    // Going back in time, the tree holds those who outlast an event.
    let mut later = Tree::new(*distinct);
    for i in (0..size).filter(with(Outcome::Death)) {
        later.add(ranks[i], records[i].weight);
    }
    let (mut end, mut totals) = (size, [0.0; 2]);
    // Among equal times, the events come first.
    let runs = || records.chunk_by(|a, b| a.time == b.time && a.outcome == b.outcome);
    for run in runs().rev() {
        let members = end - run.len()..end;
        end = members.start;
        if run[0].is_event() {
            for i in members.clone() {
                let weight = records[i].weight * event_weight(i);
                sums[i] = [weight * later.below(ranks[i]), weight * later.total];
                totals = [totals[0] + sums[i][0], totals[1] + sums[i][1]];
            }
        }
        if run[0].outcome != Outcome::Death {
            members.for_each(|i| later.add(ranks[i], records[i].weight));
        }
    }
    if totals[1] <= 0.0 {
        let has_event = records.iter().any(Record::is_event);
        return Err(if has_event {
            NO_PAIRS
        } else {
            Undefined::NO_EVENTS
        });
    }

    // Going forward, it holds the events that a patient outlasts.
    let mut earlier = Tree::new(*distinct);
    let mut outlast = |earlier: &Tree, i: usize| {
        sums[i][0] += records[i].weight * (earlier.total - earlier.below(ranks[i]));
        sums[i][1] += records[i].weight * earlier.total;
    };
    for run in runs() {
        let members = end..end + run.len();
        end = members.end;
        if run[0].outcome != Outcome::Death {
            members.clone().for_each(|i| outlast(&earlier, i));
        }
        if run[0].is_event() {
            members.for_each(|i| earlier.add(ranks[i], records[i].weight * event_weight(i)));
        }
    }
    (0..size)
        .filter(with(Outcome::Death))
        .for_each(|i| outlast(&earlier, i));

    let estimate = totals[0] / totals[1];
    let influence = |[concordant, all]: &[f64; 2]| (concordant - estimate * all) / totals[1];
    Ok(Auc {
        estimate,
        influence: sums.iter().map(influence).collect(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::follow_up::tests::records_of;
    use crate::testing::{assert_close, seeded};
    use proptest::prelude::*;

    /// By looking at every pair.
    fn plainly(records: &[Record], scores: &[f64]) -> f64 {
        let mut sums = [0.0; 2];
        for (first, x) in records.iter().zip(scores).filter(|(r, _)| r.is_event()) {
            for (other, y) in records.iter().zip(scores) {
                let outlasts = match other.outcome {
                    Outcome::Event => other.time > first.time,
                    Outcome::Censored => other.time >= first.time,
                    Outcome::Death => true,
                };
                let weight = f64::from(outlasts) * first.weight * other.weight * first.time;
                sums[0] += weight * (f64::from(x > y) + 0.5 * f64::from(x == y));
                sums[1] += weight;
            }
        }
        sums[0] / sums[1]
    }

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn the_tree_gives_what_all_pairs_give(
            rows in prop::collection::vec((1..6_u8, 0..3_u8, (-3..4).prop_map(f64::from)), 1..25)
        ) {
            let (mut records, scores) = records_of(&rows);
            (0..).zip(&mut records).for_each(|(i, r)| r.weight = f64::from(1 + i % 3));
            let expected = plainly(&records, &scores);
            let found = concordance(&records, &Ranks::new(&scores), |i| records[i].time);
            prop_assert_eq!(found.is_err(), expected.is_nan());
            for (i, influence) in found.iter().flat_map(|c| c.influence.iter().enumerate()) {
                assert_close(found.as_ref().unwrap().estimate, expected, 1e-12);
                let mut nudged = records.clone();
                nudged[i].weight *= 1.0 + 1e-7;
                assert_close((plainly(&nudged, &scores) - expected) / 1e-7, *influence, 1e-6);
            }
        }
    }
}
