//! Maximises the likelihood from one start, by Newton steps where they raise it and otherwise by EM
//! steps.

use super::likelihood::{Derivatives, Parameters, Sample};
use super::newton::{Newton, LOG_HR_LIMIT};
use std::array::from_fn;
use std::iter::zip;

/// Shares of Newton's step to try in turn.
const STEP_LENGTHS: [f64; 4] = [1.0, 0.4, 0.1, 0.02];
/// The search goes on while a log hazard ratio would move further than this, since on a flat
/// likelihood the predicted gain is small even far from the maximum.
const SMALL_STEP: f64 = 0.05;
/// For each event time, a gain this small is lost in rounding error.
const ROUNDING_GAIN: f64 = 1e-14;
/// A search that no step can improve has converged if the predicted gain is below this.
const STALLED_GAIN: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub struct Convergence {
    /// A fit has converged when Newton's step is predicted to add less log-likelihood than this.
    pub tol: f64,
    pub max_iter: u64,
}

/// Where a search ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Optimum {
    /// The log-likelihood, less that of the null fit.
    pub gain: f64,
    /// What a further step would add, if the search converged.
    pub predicted_gain: f64,
    pub converged: bool,
    pub iterations: u64,
}

/// The parameters at a maximum, and what follows from them.
pub struct Estimates {
    /// Infinite at a boundary.
    pub log_hr: Vec<f64>,
    /// The profile likelihood's information on `log_hr`, row by row, or NaN.
    pub information: Vec<f64>,
    /// The hazard in each interval.
    pub hazards: Vec<f64>,
    /// For each late patient in turn, the chance of each group and of no response.
    pub membership: Vec<f64>,
}

/// A `NewtonEm` for any number of groups.
pub trait Optimizer {
    fn maximize(&mut self, sample: Sample, start: &[f64], convergence: Convergence) -> Optimum;
    /// This and the next two describe the end of the last search.
    fn log_hr(&self) -> &[f64];
    /// The profile information on the first group's log hazard ratio.
    fn first_information(&self) -> f64;
    fn estimates(&mut self, sample: Sample) -> Estimates;
}

/// Fixing the number of groups at compile time keeps a patient's sums in registers.
pub fn optimizer(groups: usize) -> Box<dyn Optimizer> {
    macro_rules! one_of {
        ($($count:literal)*) => {
            match groups {
                $($count => Box::new(NewtonEm::<$count>::new()),)*
                _ => unreachable!("`Shares` limits the number of groups"),
            }
        };
    }
    one_of!(1 2 3 4 5 6 7 8 9 10)
}

struct NewtonEm<const J: usize> {
    point: Parameters<J>,
    gain: f64,
    candidate: Parameters<J>,
    derivatives: Derivatives<J>,
    newton: Newton<J>,
}

impl<const J: usize> NewtonEm<J> {
    fn new() -> Self {
        Self {
            point: Parameters::new(),
            gain: 0.0,
            candidate: Parameters::new(),
            derivatives: Derivatives::new(),
            newton: Newton::new(),
        }
    }

    fn begin(&mut self, sample: Sample, start: &[f64]) {
        self.point.log_hr = from_fn(|j| start[j].clamp(-LOG_HR_LIMIT, LOG_HR_LIMIT));
        self.point.set_null_baseline(sample.intervals);
        self.gain = self.derivatives.evaluate(sample, &self.point);
        if self.point.log_hr != [0.0; J] {
            self.em_baseline(sample);
        }
    }

    /// Moves to the candidate if it is higher, so the likelihood never falls. If not, the
    /// derivatives are stale.
    fn accept(&mut self, sample: Sample) -> bool {
        let gain = self.derivatives.evaluate(sample, &self.candidate);
        let higher = gain > self.gain && gain.is_finite();
        if higher {
            self.gain = gain;
            std::mem::swap(&mut self.point, &mut self.candidate);
        }
        higher
    }

    /// As `accept`, but leaves the derivatives fresh either way.
    fn accept_or_return(&mut self, sample: Sample) -> bool {
        let higher = self.accept(sample);
        if !higher {
            self.derivatives.evaluate(sample, &self.point);
        }
        higher
    }

    fn newton_step(&mut self, sample: Sample) -> bool {
        let taken = STEP_LENGTHS.into_iter().find(|&length| {
            let (from, to) = (&self.point, &mut self.candidate);
            self.newton.advance(sample.intervals, from, length, to);
            self.accept(sample)
        });
        match taken {
            None => _ = self.derivatives.evaluate(sample, &self.point),
            // A shortened step leaves the baseline behind, which would mislead the next one.
            Some(length) if length < 1.0 => _ = self.em_baseline(sample),
            Some(_) => {}
        }
        taken.is_some()
    }

    /// EM's step for the hazard ratios: θ = Σ w event / Σ w H.
    fn em_ratios(&mut self, sample: Sample) -> bool {
        let totals = &self.derivatives.totals;
        self.candidate.log_hr = from_fn(|j| {
            let step = (totals.score[j] / totals.expected[j]).max(-1.0).ln_1p();
            (self.point.log_hr[j] + step).clamp(-LOG_HR_LIMIT, LOG_HR_LIMIT)
        });
        let unchanged = self.point.baseline.iter().map(|hazard| hazard.within);
        self.candidate.set_baseline(sample.intervals, unchanged);
        self.accept_or_return(sample)
    }

    /// EM's step for the baseline: events over time at risk, where a late patient's time counts
    /// Σ w θ times. A patient's slope is 1 less that.
    fn em_baseline(&mut self, sample: Sample) -> bool {
        let by_interval = &self.derivatives.by_interval;
        let mut later: f64 = by_interval
            .iter()
            .map(|derivatives| derivatives.slope[0])
            .sum();
        let hazards = zip(sample.intervals, by_interval).map(|(interval, derivatives)| {
            later -= derivatives.slope[0];
            interval.events / (interval.at_risk - later - derivatives.slope[1])
        });
        self.candidate.log_hr = self.point.log_hr;
        self.candidate.set_baseline(sample.intervals, hazards);
        self.accept_or_return(sample)
    }

    fn find_step(&mut self, sample: Sample) -> Option<f64> {
        self.newton
            .find_step(sample.intervals, &self.point, &self.derivatives)
    }
}

impl<const J: usize> Optimizer for NewtonEm<J> {
    fn maximize(&mut self, sample: Sample, start: &[f64], convergence: Convergence) -> Optimum {
        self.begin(sample, start);
        let noise = ROUNDING_GAIN * sample.intervals.len() as f64;
        let mut iterations = 0;
        let left = loop {
            let predicted_gain = self.find_step(sample);
            let settled = self.newton.step.iter().all(|step| step.abs() < SMALL_STEP);
            let arrived =
                predicted_gain.filter(|&gain| gain < noise || (settled && gain < convergence.tol));
            if arrived.is_some() || iterations == convergence.max_iter {
                break arrived;
            }
            let moved = (predicted_gain.is_some() && self.newton_step(sample))
                || (self.em_ratios(sample) | self.em_baseline(sample));
            if !moved {
                break predicted_gain.filter(|&gain| gain < STALLED_GAIN);
            }
            iterations += 1;
        };
        Optimum {
            gain: self.gain,
            predicted_gain: left.unwrap_or(0.0),
            converged: left.is_some(),
            iterations,
        }
    }

    fn log_hr(&self) -> &[f64] {
        &self.point.log_hr
    }

    fn first_information(&self) -> f64 {
        self.newton.profile.information[0][0]
    }

    fn estimates(&mut self, sample: Sample) -> Estimates {
        let concave = self.find_step(sample).is_some();
        let lower = &self.newton.profile.information;
        let information = (0..J).flat_map(|i| (0..J).map(move |j| lower[i.max(j)][i.min(j)]));
        let membership = self.derivatives.terms.iter().flat_map(|terms| {
            let (weights, rest) = terms.weights();
            weights.into_iter().chain([rest])
        });
        let unbounded = |log_hr: f64| {
            if is_infinite(log_hr) {
                log_hr * f64::INFINITY
            } else {
                log_hr
            }
        };
        Estimates {
            log_hr: self.point.log_hr.map(unbounded).into(),
            information: information
                .map(|x| if concave { x } else { f64::NAN })
                .collect(),
            hazards: zip(&self.point.baseline, sample.intervals)
                .map(|(hazard, interval)| hazard.within / interval.width)
                .collect(),
            membership: membership.collect(),
        }
    }
}

/// Whether a log hazard ratio is at a boundary. Rounding error can end a search short of the limit.
fn is_infinite(log_hr: f64) -> bool {
    log_hr.abs() > 0.75 * LOG_HR_LIMIT
}
