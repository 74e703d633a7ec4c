//! A probability mass function, without its negligible tails. Its length grows only as the square
//! root of a trial's size.

use std::ops::{Range, RangeInclusive};

pub struct Pmf {
    pub(super) first: u64,
    pub(super) chances: Vec<f64>,
}

impl Pmf {
    pub fn binomial(size: u64, rate: f64, negligible: f64) -> Self {
        let mode = ((size + 1) as f64 * rate) as u64;
        let odds = rate / (1.0 - rate);
        let ratio = |x: f64| (odds * (size as f64 - x), x + 1.0);
        Self::around(mode.min(size), 0..=size, negligible, ratio)
    }

    /// The responses on treatment given the `total` of both arms, if the arms do not differ.
    pub fn hypergeometric(sizes: [u64; 2], total: u64, negligible: f64) -> Self {
        let mode = (total + 1) * (sizes[1] + 1) / (sizes[0] + sizes[1] + 2);
        let support = total.saturating_sub(sizes[0])..=total.min(sizes[1]);
        let [control, treatment, total] = [sizes[0], sizes[1], total].map(|count| count as f64);
        Self::around(mode, support, negligible, |x| {
            let rising = (treatment - x) * (total - x);
            (rising, (x + 1.0) * (control - total + x + 1.0))
        })
    }

    /// Works outwards from the mode until the terms are `negligible` beside it. `ratio(x)` is
    /// P(x + 1) / P(x), as a numerator and a denominator.
    fn around(
        mode: u64,
        support: RangeInclusive<u64>,
        negligible: f64,
        ratio: impl Fn(f64) -> (f64, f64),
    ) -> Self {
        let extend = |term: &mut f64, (above, below): (f64, f64)| {
            *term *= above / below;
            (*term > negligible).then_some(*term)
        };
        let downwards = (*support.start()..mode).rev().map(|x| ratio(x as f64));
        let mut chances: Vec<_> = downwards.map(|(a, b)| (b, a)).scan(1.0, extend).collect();
        let first = mode - chances.len() as u64;
        chances.reverse();
        chances.push(1.0);
        let upwards = (mode..*support.end()).map(|x| ratio(x as f64));
        chances.extend(upwards.scan(1.0, extend));
        let scale = chances.iter().sum::<f64>().recip();
        chances.iter_mut().for_each(|chance| *chance *= scale);
        Self { first, chances }
    }

    pub fn values(&self) -> Range<u64> {
        self.first..self.first + self.chances.len() as u64
    }

    /// The probability of a value, which is 0 in the tails that were left out.
    #[inline]
    pub fn chance(&self, value: u64) -> f64 {
        let index = value.wrapping_sub(self.first) as usize;
        self.chances.get(index).copied().unwrap_or(0.0)
    }

    /// The probability of each of `values()`.
    pub fn chances(&self) -> &[f64] {
        &self.chances
    }

    pub fn tails(&self) -> Tails {
        let length = self.chances.len();
        let (mut below, mut at_least) = (vec![0.0; length + 1], vec![0.0; length + 1]);
        for (up, down) in (0..length).zip((0..length).rev()) {
            below[up + 1] = below[up] + self.chances[up];
            at_least[down] = at_least[down + 1] + self.chances[down];
        }
        Tails {
            first: self.first,
            below,
            at_least,
        }
    }
}

/// The cumulative probabilities from both ends. Each is summed from its own end, so a small one
/// keeps its digits.
pub struct Tails {
    first: u64,
    below: Vec<f64>,
    at_least: Vec<f64>,
}

impl Tails {
    #[inline]
    fn index(&self, value: u64) -> usize {
        value
            .saturating_sub(self.first)
            .min(self.below.len() as u64 - 1) as usize
    }

    /// P(X < value).
    #[inline]
    pub fn below(&self, value: u64) -> f64 {
        self.below[self.index(value)]
    }

    /// P(X >= value).
    #[inline]
    pub fn at_least(&self, value: u64) -> f64 {
        self.at_least[self.index(value)]
    }
}
