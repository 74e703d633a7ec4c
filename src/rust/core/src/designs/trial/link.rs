//! Progression-free and overall survival of one patient: each keeps its curve, and the first never
//! exceeds the second.
//!
//! X and Y are unit exponentials with Gumbel's survival copula. With c the least ratio of the
//! cumulative hazards, A = min(X / (1 - c^-θ)^(1/θ), cY) is unit exponential too. OS falls where its
//! cumulative hazard reaches Y, and PFS where its own reaches A, which A ≤ cY puts no later.

use crate::curves::{Hazard, Rate};
use crate::engine::stream::Stream;
use crate::stats::roots::rising_root;
use rand::Rng;
use rand_distr::{Distribution, Exp1};

/// The curves are compared between these months.
const FIRST_MONTH: f64 = 1e-3;
const LAST_MONTH: f64 = 120.0;
const GRID_POINTS: u32 = 600;
const MAX_THETA: f64 = 1e6;

/// The least ratio of the cumulative hazards of PFS to OS, and its month. Below 1, the PFS curve
/// lies above the OS curve.
pub fn least_ratio(pfs: &Hazard, os: &Hazard) -> (f64, f64) {
    if let (Some(pfs), Some(os)) = (pfs.constant(), os.constant()) {
        return (pfs / os, LAST_MONTH);
    }
    let step = |i: u32| (FIRST_MONTH / LAST_MONTH).powf(f64::from(i) / f64::from(GRID_POINTS));
    let grid = (0..=GRID_POINTS).map(|i| LAST_MONTH * step(i));
    let months = grid.chain(pfs.kinks()).chain(os.kinks());
    months
        .filter(|&month| month <= LAST_MONTH)
        .map(|month| (pfs.total(month) / os.total(month), month))
        .fold((f64::INFINITY, LAST_MONTH), |least, next| {
            if next.0 < least.0 {
                next
            } else {
                least
            }
        })
}

#[derive(Clone, Copy, Debug)]
pub struct Link {
    ratio: f64,
    theta: f64,
    /// The factor on X.
    scale: f64,
}

impl Link {
    /// A `ratio` below 1 is taken as 1, and a `kendall` below 1 / `ratio` is raised to that.
    pub fn new(ratio: f64, kendall: f64) -> Self {
        let ratio = ratio.clamp(1.0, f64::MAX);
        let at = |theta: f64| Self {
            ratio,
            theta,
            scale: (1.0 - ratio.powf(-theta)).powf(-theta.recip()),
        };
        let excess = |log: f64| at(log.exp()).kendall() - kendall;
        at(rising_root(excess, 0.0, MAX_THETA.ln(), 1e-10).exp())
    }

    /// Kendall's tau of the two times.
    pub fn kendall(&self) -> f64 {
        1.0 - (1.0 - self.ratio.powf(-self.theta)) / self.theta
    }

    /// The cumulative hazards at which a patient's OS and PFS end.
    #[inline]
    pub fn draw(&self, rng: &mut Stream) -> [f64; 2] {
        let (mut x, mut y): (f64, f64) = (Exp1.sample(rng), Exp1.sample(rng));
        if self.theta > 1.0 {
            // The radius is gamma, of shape 2 with chance 1 / θ and otherwise of shape 1.
            let power = self.theta.recip();
            let radius = x + if rng.random::<f64>() < power { y } else { 0.0 };
            let angle: f64 = rng.random();
            (x, y) = (
                radius * angle.powf(power),
                radius * (1.0 - angle).powf(power),
            );
        }
        [y, (x * self.scale).min(self.ratio * y)]
    }
}
