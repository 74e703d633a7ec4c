//! The likelihood of a late patient, who is treated and followed beyond the delay, as a sum over
//! the classes. It also gives the E step.

use super::shares::Shares;
use std::array::from_fn;

/// The responder groups and the non-responders, at given hazard ratios.
pub struct Classes<const J: usize> {
    shares: [f64; J],
    rest: f64,
    pub ratios: [f64; J],
    /// The lowest ratio of any class. Terms are relative to it, so that not all can underflow.
    pub lowest: f64,
}

impl<const J: usize> Classes<J> {
    pub fn new(shares: &Shares, log_hr: [f64; J]) -> Self {
        let (ratios, rest) = (log_hr.map(f64::exp), shares.rest());
        let of_rest = if rest > 0.0 { 1.0 } else { f64::INFINITY };
        Self {
            shares: from_fn(|j| shares.groups()[j]),
            rest,
            ratios,
            lowest: ratios.into_iter().fold(of_rest, f64::min),
        }
    }

    #[inline]
    pub fn terms(&self, event: f64, exposure: f64) -> Terms<J> {
        let survival = |ratio: f64| {
            if ratio > self.lowest {
                ((self.lowest - ratio) * exposure).exp()
            } else {
                1.0
            }
        };
        Terms {
            exposure,
            groups: from_fn(|j| {
                let ratio = self.ratios[j];
                self.shares[j] * (event * ratio + (1.0 - event)) * survival(ratio)
            }),
            rest: self.rest * survival(1.0),
        }
    }
}

/// A late patient's H, and the terms of the sum over the classes.
pub struct Terms<const J: usize> {
    pub exposure: f64,
    groups: [f64; J],
    rest: f64,
}

impl<const J: usize> Terms<J> {
    #[inline]
    pub fn total(&self) -> f64 {
        self.groups.iter().fold(self.rest, |sum, term| sum + term)
    }

    /// The E step: the chance of each group, and that of no response.
    #[inline]
    pub fn weights(&self) -> ([f64; J], f64) {
        let scale = self.total().recip();
        (self.groups.map(|term| term * scale), self.rest * scale)
    }
}
