//! Draws the two groups' values.

use crate::engine::bernoulli::draw_binomial;
use crate::engine::stream::Stream;
use crate::error::{ensure, Error};
use rand::seq::SliceRandom;
use rand::Rng;
use rand_distr::{Exp1, StandardNormal};
use std::f64::consts::LN_2;

/// The values of group 1 and of group 2.
pub type Samples = [Vec<f64>; 2];

#[derive(Clone, Copy, Debug)]
pub enum Distribution {
    Exponential,
    Lognormal { sdlog: f64 },
}

#[derive(Clone, Copy, Debug)]
pub struct Model {
    pub n: u64,
    /// The share of patients in group 1.
    pub prop: f64,
    pub medians: [f64; 2],
    pub distribution: Distribution,
    /// Whether values are rounded to whole numbers.
    pub counts: bool,
    pub random_groups: bool,
}

impl Model {
    pub fn checked(self) -> Result<Self, Error> {
        let positive = |value: f64| value > 0.0 && value.is_finite();
        ensure(
            self.prop > 0.0 && self.prop < 1.0,
            "prop must lie in (0, 1)",
        )?;
        ensure(
            self.medians.into_iter().all(positive),
            "medians must be positive",
        )?;
        if let Distribution::Lognormal { sdlog } = self.distribution {
            ensure(positive(sdlog), "sdlog must be positive")?;
        }
        Ok(self)
    }

    /// Draws a study, with each group in ascending order.
    pub fn draw_sorted(&self, rng: &mut Stream, samples: &mut Samples) {
        let n_1 = if self.random_groups {
            draw_binomial(self.n, self.prop, rng)
        } else {
            // As R's round() does.
            (self.n as f64 * self.prop).round_ties_even() as u64
        };
        for (group, size) in [n_1, self.n - n_1].into_iter().enumerate() {
            self.draw_group(size as u32, self.medians[group], rng, &mut samples[group]);
        }
    }

    /// The same study, with each group in random order.
    pub fn draw_patients(&self, rng: &mut Stream) -> Samples {
        let mut samples = Samples::default();
        self.draw_sorted(rng, &mut samples);
        samples.iter_mut().for_each(|values| values.shuffle(rng));
        samples
    }

    fn draw_group(&self, size: u32, median: f64, rng: &mut Stream, values: &mut Vec<f64>) {
        values.clear();
        match self.distribution {
            Distribution::Exponential => {
                // The gap up to the smallest of k exponentials is an exponential over k, so
                // the values can be drawn in order, and need no sorting.
                let (mean, mut value) = (median / LN_2, 0.0);
                values.extend((0..size).map(|drawn| {
                    value += rng.sample::<f64, _>(Exp1) * (mean / f64::from(size - drawn));
                    value
                }));
            }
            Distribution::Lognormal { sdlog } => {
                let draw = |_| median * (sdlog * rng.sample::<f64, _>(StandardNormal)).exp();
                values.extend((0..size).map(draw));
                // Positive numbers are in the order of their bits, which compare faster.
                values.sort_unstable_by_key(|value| value.to_bits());
            }
        }
        if self.counts {
            values.iter_mut().for_each(|value| *value = value.round());
        }
    }
}
