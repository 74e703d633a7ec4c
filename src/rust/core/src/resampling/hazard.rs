//! Cumulative hazards that step at a pilot's own times.

use crate::stats::follow_up::{ties, Outcome, Record};
use crate::stats::regression::{cause_specific_coefficients, Fit};
use crate::stats::roots::rising_root;
use std::iter::zip;

/// Log relative hazards are held within this, so that their products stay finite.
const MAX_LOG_RISK: f64 = 300.0;
/// No chance of an outcome exceeds this, so that every hazard is finite.
const SUREST: f64 = 1.0 - 1e-12;

/// Element k is the hazard before the k-th distinct time. The last is that by the horizon.
pub struct Steps(Vec<f64>);

impl Steps {
    /// From each distinct time's step, given its records and the sum of `risks` from them on.
    fn new(records: &[Record], risks: &[f64], step: impl Fn(&[Record], f64) -> f64) -> Self {
        let mut at_risk = risks.to_vec();
        for i in (1..at_risk.len()).rev() {
            at_risk[i - 1] += at_risk[i];
        }
        let (mut sums, mut start) = (vec![0.0], 0);
        for tied in ties(records) {
            sums.push(sums[sums.len() - 1] + step(tied, at_risk[start]));
            start += tied.len();
        }
        Self(sums)
    }

    /// Minus the log of the Kaplan-Meier curve of one `outcome`. Tied patients leave in the order
    /// of their outcomes, and censoring at the horizon is no outcome.
    pub fn kaplan_meier(records: &[Record], outcome: Outcome, horizon: f64) -> Self {
        let weights: Vec<_> = records.iter().map(|record| record.weight).collect();
        Self::new(records, &weights, |tied, at_risk| {
            let exits = weigh(tied, |own| own == outcome);
            if exits == 0.0 || (outcome == Outcome::Censored && tied[0].time >= horizon) {
                return 0.0;
            }
            let chance = exits / (at_risk - weigh(tied, |own| own < outcome));
            -(-chance.min(SUREST)).ln_1p()
        })
    }

    pub fn before(&self, place: usize) -> f64 {
        self.0[place]
    }

    pub fn total(&self) -> f64 {
        self.0[self.0.len() - 1]
    }

    /// The first time, from that at `place` on, by which the hazard has grown by over `amount`.
    #[inline]
    pub fn crossing(&self, place: usize, amount: f64) -> Option<usize> {
        let level = self.0[place] + amount;
        (level < self.total()).then(|| self.0.partition_point(|&sum| sum <= level) - 1)
    }
}

fn weigh(tied: &[Record], is_counted: impl Fn(Outcome) -> bool) -> f64 {
    let counted = tied.iter().filter(|record| is_counted(record.outcome));
    counted.map(|record| record.weight).sum()
}

/// A Cox model of one cause, with Breslow's baseline.
pub struct CoxHazard {
    pub coefficients: Vec<f64>,
    /// Each patient's relative hazard.
    pub risks: Vec<f64>,
    pub baseline: Steps,
}

/// The relative hazard of a `row` of the `columns`.
#[inline]
pub fn relative_hazard(columns: &[Vec<f64>], row: usize, coefficients: &[f64], offset: f64) -> f64 {
    let sum: f64 = zip(columns, coefficients).map(|(x, b)| b * x[row]).sum();
    (sum + offset).clamp(-MAX_LOG_RISK, MAX_LOG_RISK).exp()
}

impl CoxHazard {
    /// An infinite coefficient is taken where the likelihood has reached its limit. Where the
    /// outcomes are too few for any fit, all patients have one hazard.
    pub fn fit(records: &[Record], columns: &[Vec<f64>], cause: Outcome) -> Self {
        let slices: Vec<_> = columns.iter().map(Vec::as_slice).collect();
        let limit = |fit: &Fit| Ok(fit.limiting_coefficients());
        let coefficients = cause_specific_coefficients(records, &slices, cause, limit)
            .unwrap_or_else(|_| vec![0.0; columns.len()]);
        let risks: Vec<_> = (0..records.len())
            .map(|row| relative_hazard(columns, row, &coefficients, 0.0))
            .collect();
        let weighted: Vec<_> = zip(records, &risks).map(|(r, x)| r.weight * x).collect();
        let step = |tied: &[Record], at_risk: f64| weigh(tied, |own| own == cause) / at_risk;
        Self {
            baseline: Steps::new(records, &weighted, step),
            coefficients,
            risks,
        }
    }

    /// What to add to the log hazards of other `coefficients`, so that the patients' mean of
    /// 1 - exp(-hazard) is `factor` times the fitted one.
    pub fn offset(
        &self,
        records: &[Record],
        columns: &[Vec<f64>],
        coefficients: &[f64],
        factor: f64,
    ) -> f64 {
        let total = self.baseline.total();
        if total == 0.0 || (coefficients == self.coefficients && factor == 1.0) {
            return 0.0;
        }
        let cases = |risks: &[f64], scale: f64| -> f64 {
            let chance = |risk: f64| -(-risk * scale * total).exp_m1();
            zip(records, risks)
                .map(|(r, &x)| r.weight * chance(x))
                .sum()
        };
        let everyone: f64 = records.iter().map(|record| record.weight).sum();
        let target = (factor * cases(&self.risks, 1.0)).min(SUREST * everyone);
        let risks: Vec<_> = (0..records.len())
            .map(|row| relative_hazard(columns, row, coefficients, 0.0))
            .collect();
        let excess = |offset: f64| cases(&risks, offset.exp()) / target - 1.0;
        let mut reach = 1.0;
        while reach < MAX_LOG_RISK && (excess(-reach) > 0.0 || excess(reach) < 0.0) {
            reach *= 4.5;
        }
        rising_root(excess, -reach, reach, 1e-10)
    }
}
