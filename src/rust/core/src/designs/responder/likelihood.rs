//! The log-likelihood, less its maximum under the null hypothesis, and its derivatives.
//!
//! With hazard ratios θ = exp(β), and H a late patient's cumulative hazard since the delay, it is
//!
//! ```text
//! Σ_intervals d (log ρ - ρ + 1) + Σ_late (H + log Σ_j p_j θ_j^event exp(-θ_j H))
//! ```
//!
//! where an interval has d events, and ρ is its hazard over that of the null fit.

use super::classes::{Classes, Terms};
use super::shares::Shares;
use super::timeline::{Exit, Interval};
use std::array::from_fn;
use std::iter::zip;

/// The data of one fit.
#[derive(Clone, Copy)]
pub struct Sample<'a> {
    pub shares: &'a Shares,
    pub intervals: &'a [Interval],
    /// Those of all the intervals.
    pub events: f64,
    /// The treated patients who outlast the delay.
    pub late: &'a [Exit],
}

/// The baseline's cumulative hazard from the delay to an interval, and within it.
#[derive(Clone, Copy, Default)]
pub struct Hazard {
    pub before: f64,
    pub within: f64,
}

/// Values of all the parameters, for `J` responder groups.
pub struct Parameters<const J: usize> {
    pub log_hr: [f64; J],
    pub baseline: Vec<Hazard>,
    /// The first sum of the log-likelihood.
    baseline_gain: f64,
}

impl<const J: usize> Parameters<J> {
    pub fn new() -> Self {
        Self {
            log_hr: [0.0; J],
            baseline: Vec::new(),
            baseline_gain: 0.0,
        }
    }

    /// Sets the baseline to that of the null fit.
    pub fn set_null_baseline(&mut self, intervals: &[Interval]) {
        let mut total = 0.0;
        self.baseline.clear();
        self.baseline.extend(intervals.iter().map(|interval| {
            let (before, within) = (total, interval.events / interval.at_risk);
            total += within;
            Hazard { before, within }
        }));
        self.baseline_gain = 0.0;
    }

    /// Sets the baseline from the cumulative hazard within each interval.
    #[inline]
    pub fn set_baseline(&mut self, intervals: &[Interval], hazards: impl Iterator<Item = f64>) {
        self.baseline.resize(intervals.len(), Hazard::default());
        let (mut before, mut gain, mut logs) = (0.0, 0.0, LogSum::new());
        for ((slot, interval), within) in zip(&mut self.baseline, intervals).zip(hazards) {
            *slot = Hazard { before, within };
            before += within;
            let expected = within * interval.at_risk;
            gain += interval.events - expected;
            if interval.events == 1.0 {
                logs.add(expected);
            } else {
                gain += interval.events * (expected / interval.events).ln();
            }
        }
        self.baseline_gain = gain + logs.total();
    }

    /// A patient's H.
    #[inline]
    fn exposure(&self, exit: &Exit) -> f64 {
        let hazard = self.baseline[exit.interval];
        hazard.before + exit.fraction * hazard.within
    }
}

/// A sum of logarithms, kept as a product for as long as that is safe.
struct LogSum {
    sum: f64,
    product: f64,
}

impl LogSum {
    fn new() -> Self {
        Self {
            sum: 0.0,
            product: 1.0,
        }
    }

    #[inline]
    fn add(&mut self, value: f64) {
        self.product *= value;
        if !(1e-150..1e150).contains(&self.product) {
            (self.sum, self.product) = (self.sum + cold_log(self.product), 1.0);
        }
    }

    #[inline]
    fn total(&self) -> f64 {
        self.sum + self.product.ln()
    }
}

/// Marked as cold, so that the calling loop can keep its sums in registers.
#[cold]
#[inline(never)]
fn cold_log(value: f64) -> f64 {
    value.ln()
}

/// Derivatives of the terms of the patients who leave in one interval. Element m of each is
/// weighted by the patients' `fraction` to the power m.
#[derive(Clone, Copy)]
pub struct IntervalDerivatives<const J: usize> {
    /// By H.
    pub slope: [f64; 2],
    /// By H twice.
    pub curvature: [f64; 3],
    /// By H and each β.
    pub cross: [[f64; 2]; J],
}

impl<const J: usize> IntervalDerivatives<J> {
    const NONE: Self = Self {
        slope: [0.0; 2],
        curvature: [0.0; 3],
        cross: [[0.0; 2]; J],
    };
}

/// Derivatives by β, and the sums of the M step.
#[derive(Clone, Copy)]
pub struct RatioDerivatives<const J: usize> {
    pub score: [f64; J],
    /// Minus the second derivatives, in the lower triangle.
    pub information: [[f64; J]; J],
    /// Σ w θ H for each group. Its Σ w event is this plus the score.
    pub expected: [f64; J],
}

impl<const J: usize> RatioDerivatives<J> {
    pub const ZERO: Self = Self {
        score: [0.0; J],
        information: [[0.0; J]; J],
        expected: [0.0; J],
    };
}

pub struct Derivatives<const J: usize> {
    pub totals: RatioDerivatives<J>,
    pub by_interval: Vec<IntervalDerivatives<J>>,
    /// For each late patient.
    pub terms: Vec<Terms<J>>,
}

impl<const J: usize> Derivatives<J> {
    pub fn new() -> Self {
        Self {
            totals: RatioDerivatives::ZERO,
            by_interval: Vec::new(),
            terms: Vec::new(),
        }
    }

    /// Takes the derivatives at `point`, and returns the gain over the null fit there.
    pub fn evaluate(&mut self, sample: Sample, point: &Parameters<J>) -> f64 {
        self.by_interval.clear();
        self.by_interval
            .resize(sample.intervals.len(), IntervalDerivatives::NONE);
        let classes = Classes::new(sample.shares, point.log_hr);
        let ratios = classes.ratios;
        // The exponentials have a loop of their own, so that the next one makes no calls.
        let terms = |exit: &Exit| classes.terms(exit.event, point.exposure(exit));
        self.terms.clear();
        self.terms.extend(sample.late.iter().map(terms));
        let (mut totals, mut logs, mut all_exposure) = (RatioDerivatives::ZERO, LogSum::new(), 0.0);
        for (exit, terms) in zip(sample.late, &self.terms) {
            let ((weights, rest), exposure) = (terms.weights(), terms.exposure);
            logs.add(terms.total());
            all_exposure += exposure;

            // The derivatives by H are moments of θ, given the patient's outcome.
            let weighted: [f64; J] = from_fn(|j| weights[j] * ratios[j]);
            let mean = weighted.iter().fold(rest, |sum, term| sum + term);
            let square = (0..J).fold(rest, |sum, j| sum + weighted[j] * ratios[j]);
            let powers = [1.0, exit.fraction, exit.fraction * exit.fraction];
            let derivatives = &mut self.by_interval[exit.interval];
            add_multiple(&mut derivatives.slope, 1.0 - mean, &powers);
            add_multiple(&mut derivatives.curvature, square - mean * mean, &powers);

            let residuals: [f64; J] = from_fn(|j| exit.event - ratios[j] * exposure);
            let scores: [f64; J] = from_fn(|j| weights[j] * residuals[j]);
            for j in 0..J {
                let cross = scores[j] * (mean - ratios[j]) - weighted[j];
                add_multiple(&mut derivatives.cross[j], cross, &powers);
                let expected = weighted[j] * exposure;
                totals.score[j] += scores[j];
                totals.expected[j] += expected;
                totals.information[j][j] += expected - scores[j] * residuals[j];
                add_multiple(&mut totals.information[j][..=j], scores[j], &scores);
            }
        }
        self.totals = totals;
        point.baseline_gain + logs.total() + (1.0 - classes.lowest) * all_exposure
    }
}

#[inline]
pub fn add_multiple(sums: &mut [f64], factor: f64, values: &[f64]) {
    for (sum, value) in zip(sums, values) {
        *sum += factor * value;
    }
}
