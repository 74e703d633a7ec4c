//! Bernoulli trials: drawn 64 at a time, skipped to the next success, or counted in bulk.

use super::stream::Stream;
use rand::RngCore;
use rand_distr::{Binomial, Distribution, Exp1};

/// Bernoulli trials with a given chance of success, exact to 2^-64.
#[derive(Clone, Copy, Debug)]
pub struct BernoulliBits {
    /// The binary digits of the chance, most significant first.
    digits: u64,
}

impl BernoulliBits {
    pub fn new(chance: f64) -> Self {
        const TWO_TO_64: f64 = 18_446_744_073_709_551_616.0;
        Self {
            digits: (chance * TWO_TO_64) as u64,
        }
    }

    #[inline]
    pub fn draw_one(self, rng: &mut Stream) -> bool {
        rng.next_u64() < self.digits
    }

    /// Draws a trial for each set bit of `lanes`, and returns the bits that are successes.
    ///
    /// A trial succeeds when a uniform number lies below the chance, which the first binary digit
    /// where they differ decides. One random word gives every lane its next digit and decides half
    /// of them, so 64 trials take about 7 words. The `bernoulli` example times this against drawing
    /// them one by one.
    #[inline]
    pub fn draw_lanes(self, lanes: u64, rng: &mut Stream) -> u64 {
        let (mut undecided, mut successes, mut digits) = (lanes, 0, self.digits);
        while undecided != 0 && digits != 0 {
            // Deciding several digits between checks spares mispredicted branches.
            for _ in 0..4 {
                let digit = ((digits as i64) >> 63) as u64;
                let decided = undecided & rng.next_u64();
                successes |= decided & digit;
                undecided ^= decided;
                digits <<= 1;
            }
        }
        successes
    }
}

/// A sequence of trials, in which the successes before any position can be counted at once.
#[derive(Default)]
pub struct BernoulliSequence {
    len: u32,
    /// 64 trials from the lowest bit up, and the successes before them.
    words: Vec<(u64, u32)>,
}

impl BernoulliSequence {
    #[inline]
    pub fn refill(&mut self, len: u32, chance: f64, rng: &mut Stream) {
        let (bernoulli, mut successes) = (BernoulliBits::new(chance), 0);
        self.len = len;
        self.words.resize(len as usize / 64 + 1, (0, 0));
        for word in &mut self.words {
            *word = (bernoulli.draw_lanes(u64::MAX, rng), successes);
            successes += word.0.count_ones();
        }
    }

    /// The successes among the first `count` trials.
    #[inline]
    pub fn successes_before(&self, count: u32) -> u32 {
        let (word, earlier) = self.words[count as usize / 64];
        earlier + (word & !(u64::MAX << (count % 64))).count_ones()
    }

    pub fn iter(&self) -> impl Iterator<Item = bool> + '_ {
        (0..self.len as usize).map(|i| (self.words[i / 64].0 >> (i % 64)) & 1 == 1)
    }
}

/// The number of failures before the next success, which is an exponential time rounded down. The
/// `gaps` example times this against rand's geometric sampler.
#[derive(Clone, Copy, Debug)]
pub struct GeometricGaps {
    mean_time: f64,
}

impl GeometricGaps {
    pub fn new(chance: f64) -> Self {
        Self {
            mean_time: (-chance).ln_1p().abs().recip(),
        }
    }

    /// A gap too long for the type is cut to its greatest value.
    #[inline]
    pub fn draw(self, rng: &mut Stream) -> u32 {
        let time: f64 = Exp1.sample(rng);
        (self.mean_time * time) as u32
    }
}

/// The number of successes in so many `trials`. The chance must lie in [0, 1].
#[inline]
pub fn draw_binomial(trials: u64, chance: f64, rng: &mut Stream) -> u64 {
    if chance == 0.0 {
        return 0;
    }
    Binomial::new(trials, chance)
        .expect("a chance lies in [0, 1]")
        .sample(rng)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::stream::stream;
    use crate::testing::assert_share;

    #[test]
    fn successes_come_with_the_stated_chance() {
        let mut rng = stream(1, 0);
        for chance in [0.0, 0.001, 0.215, 0.5, 0.545, 0.999, 1.0] {
            let bernoulli = BernoulliBits::new(chance);
            let successes: u32 = (0..50_000)
                .map(|_| bernoulli.draw_lanes(u64::MAX, &mut rng).count_ones())
                .sum();
            assert_share(successes.into(), 64 * 50_000, chance);
        }
    }

    #[test]
    fn neighbouring_lanes_are_independent() {
        let mut rng = stream(2, 0);
        let both: u32 = (0..50_000)
            .map(|_| BernoulliBits::new(0.3).draw_lanes(u64::MAX, &mut rng))
            .map(|successes| (successes & (successes >> 1) & 0x5555_5555_5555_5555).count_ones())
            .sum();
        assert_share(both.into(), 32 * 50_000, 0.09);
    }

    #[test]
    fn a_sequence_counts_the_successes_before_every_position() {
        let mut trials = BernoulliSequence::default();
        for len in [200, 128, 0] {
            trials.refill(len, 0.4, &mut stream(4, 0));
            for count in 0..=len {
                let successes = trials.iter().take(count as usize).filter(|&head| head);
                assert_eq!(trials.successes_before(count), successes.count() as u32);
            }
        }
    }

    #[test]
    fn gaps_are_geometric() {
        let mut rng = stream(5, 0);
        for (chance, gap) in [(0.083, 0), (0.083, 20), (0.6, 1), (1.0, 0)] {
            let hits = (0..100_000).filter(|_| GeometricGaps::new(chance).draw(&mut rng) == gap);
            let expected = chance * (1.0 - chance).powi(gap as i32);
            assert_share(hits.count() as u64, 100_000, expected);
        }
        assert_eq!(GeometricGaps::new(0.0).draw(&mut rng), u32::MAX);
    }

    #[test]
    fn only_the_given_lanes_are_drawn() {
        assert_eq!(
            BernoulliBits::new(1.0).draw_lanes(0b1011, &mut stream(3, 0)),
            0b1011
        );
    }
}
