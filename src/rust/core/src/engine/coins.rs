//! Biased coins, tossed 64 at a time or counted in bulk.

use super::stream::Stream;
use rand::RngCore;
use rand_distr::{Binomial, Distribution};

/// A coin that shows heads with a given chance, exact to 2^-64.
#[derive(Clone, Copy, Debug)]
pub struct Coin {
    /// The binary digits of the chance, most significant first.
    digits: u64,
}

impl Coin {
    pub fn new(chance: f64) -> Self {
        const TWO_TO_64: f64 = 18_446_744_073_709_551_616.0;
        Self {
            digits: (chance * TWO_TO_64) as u64,
        }
    }

    /// Tosses the coin once for each set bit of `lanes`, and returns the bits that show heads.
    ///
    /// A toss is heads when a uniform number lies below the chance, which the first binary
    /// digit where they differ decides. One random word gives every lane its next digit and
    /// decides half of them, so 64 tosses take about 7 words. The `coins` example times this
    /// against tossing one by one.
    #[inline]
    pub fn toss(self, lanes: u64, rng: &mut Stream) -> u64 {
        let (mut undecided, mut heads, mut digits) = (lanes, 0, self.digits);
        while undecided != 0 && digits != 0 {
            // Deciding several digits between checks spares mispredicted branches.
            for _ in 0..4 {
                let digit = ((digits as i64) >> 63) as u64;
                let decided = undecided & rng.next_u64();
                heads |= decided & digit;
                undecided ^= decided;
                digits <<= 1;
            }
        }
        heads
    }
}

/// The number of heads in `tosses` tosses. The chance must lie in [0, 1].
#[inline]
pub fn count_heads(tosses: u64, chance: f64, rng: &mut Stream) -> u64 {
    Binomial::new(tosses, chance)
        .expect("a chance lies in [0, 1]")
        .sample(rng)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::stream::stream;
    use crate::testing::assert_share;

    #[test]
    fn heads_come_with_the_stated_chance() {
        let mut rng = stream(1, 0);
        for chance in [0.0, 0.001, 0.215, 0.5, 0.545, 0.999, 1.0] {
            let coin = Coin::new(chance);
            let heads: u32 = (0..50_000)
                .map(|_| coin.toss(u64::MAX, &mut rng).count_ones())
                .sum();
            assert_share(heads.into(), 64 * 50_000, chance);
        }
    }

    #[test]
    fn neighbouring_lanes_are_independent() {
        let mut rng = stream(2, 0);
        let both: u32 = (0..50_000)
            .map(|_| Coin::new(0.3).toss(u64::MAX, &mut rng))
            .map(|heads| (heads & (heads >> 1) & 0x5555_5555_5555_5555).count_ones())
            .sum();
        assert_share(both.into(), 32 * 50_000, 0.09);
    }

    #[test]
    fn only_the_given_lanes_are_tossed() {
        assert_eq!(Coin::new(1.0).toss(0b1011, &mut stream(3, 0)), 0b1011);
    }
}
