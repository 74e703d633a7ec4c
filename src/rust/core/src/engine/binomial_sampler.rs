//! A binomial count that every replicate draws, by a table of its distribution.

use super::bernoulli::{draw_binomial, BernoulliBits};
use super::stream::Stream;
use rand::Rng;

/// With more trials a table takes memory, and the count is a small part of a replicate anyway.
const MAX_TABLED_TRIALS: u64 = 2000;
/// A chance this small beside the mode's is lost in a uniform number's 53 bits.
const NEGLIGIBLE: f64 = 1e-18;

pub struct BinomialSampler {
    trials: u64,
    chance: f64,
    /// The distribution function, from `fewest` successes to one short of the most.
    cumulative: Vec<f64>,
    fewest: u64,
}

impl BinomialSampler {
    /// The chance must lie in [0, 1].
    pub fn new(trials: u64, chance: f64) -> Self {
        let trials = trials.min(MAX_TABLED_TRIALS);
        let mode = trials.min(((trials + 1) as f64 * chance) as u64);
        // P(X = successes + 1) / P(X = successes).
        let odds = chance / (1.0 - chance);
        let rise = |successes: u64| odds * (trials - successes) as f64 / (successes + 1) as f64;
        let outwards = |weight: &mut f64, factor: f64| {
            *weight *= factor;
            (*weight > NEGLIGIBLE).then_some(*weight)
        };
        let falls = (0..mode).rev().map(|successes| rise(successes).recip());
        let mut cumulative: Vec<f64> = falls.scan(1.0, outwards).collect();
        let fewest = mode - cumulative.len() as u64;
        cumulative.reverse();
        cumulative.push(1.0);
        cumulative.extend((mode..trials).map(rise).scan(1.0, outwards));
        let (total, mut so_far) = (cumulative.iter().sum::<f64>(), 0.0);
        for weight in &mut cumulative {
            so_far += *weight / total;
            *weight = so_far;
        }
        cumulative.pop();
        Self {
            trials,
            chance,
            cumulative,
            fewest,
        }
    }

    /// As `draw_binomial`. It is quick at the table's chance, and its number of trials or up to 64
    /// more.
    #[inline]
    pub fn count(&self, trials: u64, chance: f64, rng: &mut Stream) -> u64 {
        let further = trials.wrapping_sub(self.trials);
        if further > 64 || chance != self.chance {
            return draw_binomial(trials, chance, rng);
        }
        let point: f64 = rng.random();
        let tabled = self.fewest + self.cumulative.partition_point(|&sum| sum <= point) as u64;
        let lanes = ((1_u128 << further) - 1) as u64;
        tabled
            + u64::from(
                BernoulliBits::new(chance)
                    .draw_lanes(lanes, rng)
                    .count_ones(),
            )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::stream::stream;
    use crate::testing::{assert_close, assert_share, seeded};
    use proptest::prelude::*;
    use statrs::distribution::{Binomial, DiscreteCDF};

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn the_table_is_the_binomial_distribution(trials in 1..2000_u64, chance in 0.0..1.0) {
            let table = BinomialSampler::new(trials, chance);
            let law = Binomial::new(chance, trials);
            let law = law.unwrap();
            for (successes, &sum) in (table.fewest..).zip(&table.cumulative) {
                assert_close(sum, law.cdf(successes), 1e-9);
            }
            assert_close(law.cdf(table.fewest + table.cumulative.len() as u64), 1.0, 1e-12);
        }
    }

    #[test]
    fn any_number_of_trials_and_any_chance_give_a_binomial_count() {
        let (table, rng) = (BinomialSampler::new(100, 0.3), &mut stream(1, 0));
        for (trials, chance) in [
            (99, 0.3),
            (100, 0.3),
            (101, 0.3),
            (164, 0.3),
            (165, 0.3),
            (100, 0.4),
        ] {
            let counts: Vec<_> = (0..20_000)
                .map(|_| table.count(trials, chance, rng))
                .collect();
            assert_share(counts.iter().sum(), 20_000 * trials, chance);
            let low = (0.85 * chance * trials as f64) as u64;
            let below = counts.iter().filter(|&&successes| successes <= low).count();
            assert_share(
                below as u64,
                20_000,
                Binomial::new(chance, trials).unwrap().cdf(low),
            );
        }
    }

    #[test]
    fn a_chance_of_0_or_1_gives_a_constant_count() {
        for (tabled, trials) in [(0, 0), (0, 64), (100, 130), (5000, 5000)] {
            for (chance, successes) in [(0.0, 0), (1.0, trials)] {
                let table = BinomialSampler::new(tabled, chance);
                assert_eq!(table.count(trials, chance, &mut stream(1, 0)), successes);
            }
        }
    }
}
