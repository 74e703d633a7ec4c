//! The binomial distribution as a table, for searches that read it many times.

use super::pmf::Pmf;

/// A count less likely than this, relative to the mode, is left out. That keeps a table to
/// about 23 standard deviations, and its products clear of slow subnormal numbers.
const NEGLIGIBLE: f64 = 1e-30;

#[derive(Clone, Debug)]
pub struct BinomialTable {
    /// The smallest count in the table.
    first: usize,
    /// P(X = first + i).
    mass: Vec<f64>,
    /// P(X >= first + i), ending in a zero.
    tail: Vec<f64>,
}

impl BinomialTable {
    /// The chance must lie in [0, 1].
    pub fn new(trials: usize, chance: f64) -> Self {
        let window = Pmf::binomial(trials as u64, chance, NEGLIGIBLE);
        let (first, mut mass) = (window.first as usize, window.chances);
        let mut tail = vec![0.0; mass.len() + 1];
        for i in (0..mass.len()).rev() {
            tail[i] = tail[i + 1] + mass[i];
        }
        // Rounding must leave the whole tail at exactly 1.
        let total = tail[0];
        mass.iter_mut().chain(&mut tail).for_each(|p| *p /= total);
        Self { first, mass, tail }
    }

    /// P(X = count).
    #[inline]
    pub fn exactly(&self, count: usize) -> f64 {
        let index = count.checked_sub(self.first);
        index.and_then(|i| self.mass.get(i)).map_or(0.0, |&p| p)
    }

    /// P(X >= count).
    #[inline]
    pub fn at_least(&self, count: usize) -> f64 {
        self.tail[count.saturating_sub(self.first).min(self.mass.len())]
    }

    /// The largest count with P(X >= count) >= `chance`, which must lie in (0, 1].
    pub fn largest_reached(&self, chance: f64) -> usize {
        self.first + self.tail.partition_point(|&tail| tail >= chance) - 1
    }

    /// P(X >= `own` and X + Y >= `total`), where Y is an independent count from `other`.
    pub fn both_at_least(&self, own: usize, other: &Self, total: usize) -> f64 {
        // From `enough`, any Y makes up the total. Below `start`, none does.
        let enough = total.saturating_sub(other.first).max(own);
        let hopeless = total.saturating_sub(other.first + other.mass.len());
        let start = own.max(self.first).max(hopeless);
        let end = enough.min(self.first + self.mass.len());
        if start >= end {
            return self.at_least(enough);
        }
        let masses = &self.mass[start - self.first..end - self.first];
        let tails = &other.tail[total + 1 - end - other.first..=total - start - other.first];
        self.at_least(enough) + convolve(masses, tails)
    }
}

/// The sum of products of one slice with the reverse of another of the same length.
/// Four running sums keep the processor from waiting on each addition.
fn convolve(forwards: &[f64], backwards: &[f64]) -> f64 {
    let (ahead, behind) = (forwards.chunks_exact(4), backwards.rchunks_exact(4));
    let leftover = ahead
        .remainder()
        .iter()
        .zip(behind.remainder().iter().rev());
    let mut sums = [leftover.map(|(a, b)| a * b).sum(), 0.0, 0.0, 0.0];
    for (a, b) in ahead.zip(behind) {
        for lane in 0..4 {
            sums[lane] += a[lane] * b[3 - lane];
        }
    }
    sums.iter().sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, seeded};
    use proptest::prelude::*;
    use statrs::distribution::{Binomial, Discrete};

    fn chance() -> impl Strategy<Value = f64> {
        prop_oneof![1 => Just(0.0), 1 => Just(1.0), 8 => 0.0..1.0]
    }

    #[test]
    fn the_largest_count_reached_is_a_quantile() {
        // The tails of three fair coins are 1, 7/8, 1/2 and 1/8.
        let coins = BinomialTable::new(3, 0.5);
        let reached = [1.0, 0.8, 0.5, 0.01].map(|chance| coins.largest_reached(chance));
        assert_eq!(reached, [0, 1, 2, 3]);
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn the_table_matches_the_formula(trials in 0..600_usize, chance in chance()) {
            let table = BinomialTable::new(trials, chance);
            let formula = Binomial::new(chance, trials as u64).unwrap();
            let mut tail = 0.0;
            for count in (0..=trials + 1).rev() {
                tail += formula.pmf(count as u64);
                assert_close(table.exactly(count), formula.pmf(count as u64), 1e-11);
                assert_close(table.at_least(count), tail, 1e-11);
            }
        }

        #[test]
        fn the_joint_tail_is_the_plain_sum(
            (m, n) in (1..400_usize, 1..400_usize),
            (own, total) in (0.0..1.0, 0.0..1.0),
            chance in chance(),
        ) {
            let (x, y) = (BinomialTable::new(m, chance), BinomialTable::new(n, chance));
            let (own, total) = ((own * m as f64) as usize, (total * (m + n) as f64) as usize);
            let term = |k: usize| x.exactly(k) * y.at_least(total.saturating_sub(k));
            assert_close(x.both_at_least(own, &y, total), (own..=m).map(term).sum(), 1e-14);
        }
    }
}
