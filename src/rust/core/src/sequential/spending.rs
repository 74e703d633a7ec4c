//! How an error rate is spent as information accrues.

use crate::stats::normal::{upper_quantile, upper_tail};
use std::f64::consts::E;

#[derive(Clone, Copy, Debug)]
pub enum Spending {
    /// Lan and DeMets's approximation to O'Brien and Fleming's bounds.
    ObrienFleming,
    /// Lan and DeMets's approximation to Pocock's bounds.
    Pocock,
    /// Hwang, Shih and DeCani's family, with its gamma.
    Hsd(f64),
}

impl Spending {
    /// How much of the one-sided error `total` is spent by the information fraction `time`.
    pub fn spent(self, total: f64, time: f64) -> f64 {
        match self {
            _ if time <= 0.0 => 0.0,
            _ if time >= 1.0 => total,
            Self::ObrienFleming => 2.0 * upper_tail(upper_quantile(total / 2.0) / time.sqrt()),
            Self::Pocock => total * ((E - 1.0) * time).ln_1p(),
            Self::Hsd(gamma) if gamma.abs() < 1e-12 => total * time,
            Self::Hsd(gamma) => total * (-gamma * time).exp_m1() / (-gamma).exp_m1(),
        }
    }

    /// What each look spends of its own.
    pub fn shares(self, total: f64, timing: &[f64]) -> Vec<f64> {
        let earlier = std::iter::once(&0.0).chain(timing);
        std::iter::zip(earlier, timing)
            .map(|(&from, &to)| (self.spent(total, to) - self.spent(total, from)).max(0.0))
            .collect()
    }
}
