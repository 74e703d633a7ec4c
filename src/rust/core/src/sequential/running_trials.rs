//! The recursive numerical integration behind every group sequential probability.
//!
//! The score S = Z √t is a Brownian motion in the information fraction t, with a drift that is
//! the mean of the final Z. The density of S among the trials still running is carried from
//! look to look on a Gauss-Legendre grid.

use crate::stats::gauss_legendre::GaussLegendre;
use crate::stats::normal::{density, upper_tail};
use std::sync::OnceLock;

/// Twelve points to four standard deviations give probabilities to about 1e-9.
const PANEL_POINTS: usize = 12;
const PANEL_WIDTH: f64 = 4.0;
/// A normal density has less than 1e-13 of its mass beyond this many standard deviations.
pub const USUAL_SD_RANGE: f64 = 7.5;

/// The trials that are still running as they come up to a look.
pub struct RunningTrials {
    drift: f64,
    /// The standard deviations beyond which a normal density is taken as zero.
    sd_range: f64,
    time: f64,
    /// The information since the previous look.
    step: f64,
    /// Scores at the previous look, in rising order, each with its probability.
    nodes: Vec<(f64, f64)>,
}

impl RunningTrials {
    /// All trials, coming up to a first look at `time`.
    pub fn new(drift: f64, time: f64, sd_range: f64) -> Self {
        Self {
            drift,
            sd_range,
            time,
            step: time,
            nodes: vec![(0.0, 1.0)],
        }
    }

    /// The chance of coming to this look and having a Z above `z`.
    pub fn above(&self, z: f64) -> f64 {
        self.beyond(z, 1.0)
    }

    pub fn below(&self, z: f64) -> f64 {
        self.beyond(z, -1.0)
    }

    fn beyond(&self, z: f64, side: f64) -> f64 {
        let bound = z * self.time.sqrt() - self.drift * self.step;
        let scale = side / self.step.sqrt();
        let crossing = |&(score, mass): &(f64, f64)| mass * upper_tail((bound - score) * scale);
        self.nodes.iter().map(crossing).sum()
    }

    /// Keeps the trials with a Z between `lower` and `upper`, and takes them on to `next_time`.
    pub fn advance(&mut self, lower: f64, upper: f64, next_time: f64) {
        static RULE: OnceLock<GaussLegendre> = OnceLock::new();
        let root_time = self.time.sqrt();
        let mean = self.drift * root_time;
        let low = lower.max(mean - self.sd_range) * root_time;
        let high = upper.min(mean + self.sd_range) * root_time;
        // The grid must resolve both the step that led here and the one that follows.
        let next_step = next_time - self.time;
        let width = PANEL_WIDTH * self.step.min(next_step).sqrt();
        self.nodes = RULE
            .get_or_init(|| GaussLegendre::new(PANEL_POINTS))
            .panels(low, high, width)
            .map(|(score, weight)| (score, weight * self.density_at(score)))
            .collect();
        (self.time, self.step) = (next_time, next_step);
    }

    fn density_at(&self, score: f64) -> f64 {
        let (origin, spread) = (score - self.drift * self.step, self.step.sqrt());
        let index = |offset: f64| {
            let limit = origin + offset * spread;
            self.nodes.partition_point(|&(from, _)| from < limit)
        };
        let scale = spread.recip();
        let arriving = |&(from, mass): &(f64, f64)| mass * density((origin - from) * scale);
        let near = &self.nodes[index(-self.sd_range)..index(self.sd_range)];
        scale * near.iter().map(arriving).sum::<f64>()
    }
}
