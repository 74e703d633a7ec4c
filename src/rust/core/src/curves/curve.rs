//! Survival curves, as the hazards that give them.

use super::rate::{Ramp, Rate, Stepped, Steps};
use crate::error::{ensure, Error};

/// An arm's hazard: that of a curve, times a hazard ratio in steps.
pub type Hazard = Stepped<Curve>;

#[derive(Clone, Debug)]
pub struct Curve(Form);

#[derive(Clone, Debug)]
enum Form {
    Weibull(Weibull),
    Pieces(Stepped<Ramp>),
}

/// S(t) = cure + (1 - cure) exp(-x), where x = `total_at_point` (t / `at`)^`shape`.
#[derive(Clone, Copy, Debug)]
struct Weibull {
    at: f64,
    total_at_point: f64,
    shape: f64,
    cure: f64,
}

impl Curve {
    /// The curve with this `survival` at the months `at`. One point takes a `shape` and a `cure`
    /// fraction. Several are joined by constant hazards, and the last continues.
    pub fn new(at: &[f64], survival: &[f64], shape: f64, cure: f64) -> Result<Self, Error> {
        ensure(
            !at.is_empty() && at.len() == survival.len(),
            "a curve needs a survival for each of its months",
        )?;
        ensure(
            at[0] > 0.0
                && at.iter().all(|at| at.is_finite())
                && at.windows(2).all(|pair| pair[0] < pair[1]),
            "a curve's months must be positive, finite and rising",
        )?;
        let last = survival[survival.len() - 1];
        ensure(
            survival[0] <= 1.0
                && 0.0 < last
                && last < 1.0
                && survival.windows(2).all(|pair| pair[0] >= pair[1]),
            "survival must fall below 1, never rise, and stay above 0",
        )?;
        // Beyond these shapes, the times of a curve's events leave the range of a double.
        ensure(
            (0.05..=50.0).contains(&shape),
            "a curve's shape must lie in [0.05, 50]",
        )?;
        ensure(
            (0.0..last).contains(&cure),
            "the cure fraction must be at least 0 and below the survival",
        )?;
        if let [at] = *at {
            let total_at_point = -((last - cure) / (1.0 - cure)).ln();
            ensure(
                (total_at_point / at).is_normal(),
                "a curve's hazard must be positive and finite",
            )?;
            return Ok(Self(Form::Weibull(Weibull {
                at,
                total_at_point,
                shape,
                cure,
            })));
        }
        ensure(
            shape == 1.0 && cure == 0.0,
            "a curve through several points takes no shape or cure fraction",
        )?;
        let from = [&[0.0], &at[..at.len() - 1]].concat();
        let before = [&[1.0], survival].concat();
        let hazard = |i: usize| (before[i] / survival[i]).ln() / (at[i] - from[i]);
        let values: Vec<_> = (0..at.len()).map(hazard).collect();
        let pieces = Stepped::new(
            Ramp(0.0),
            Steps {
                values: &values,
                from: &from,
            },
        )?;
        Ok(Self(Form::Pieces(pieces)))
    }

    pub fn exponential(median: f64) -> Result<Self, Error> {
        Self::new(&[median], &[0.5], 1.0, 0.0)
    }

    /// This curve's hazard times a hazard ratio.
    pub fn times(&self, hr: Steps) -> Result<Hazard, Error> {
        Stepped::new(self.clone(), hr)
    }
}

impl Hazard {
    /// The hazard, if it never changes.
    pub fn constant(&self) -> Option<f64> {
        match self.base.0 {
            Form::Weibull(curve) if curve.shape == 1.0 && curve.cure == 0.0 => {
                Some(self.constant_factor()? * curve.total_at_point / curve.at)
            }
            _ => None,
        }
    }
}

impl Weibull {
    /// The cumulative hazard of those who are not cured.
    #[inline]
    fn uncured_total(&self, time: f64) -> f64 {
        let scaled = time / self.at;
        self.total_at_point
            * if self.shape == 1.0 {
                scaled
            } else {
                scaled.powf(self.shape)
            }
    }

    fn hazard(&self, time: f64) -> f64 {
        let growth = if self.shape == 1.0 {
            1.0
        } else {
            (time / self.at).powf(self.shape - 1.0)
        };
        let uncured_hazard = self.shape * self.total_at_point / self.at * growth;
        if self.cure == 0.0 {
            return uncured_hazard;
        }
        let uncured = (1.0 - self.cure) * (-self.uncured_total(time)).exp();
        if uncured > 0.0 {
            uncured_hazard * uncured / (self.cure + uncured)
        } else {
            0.0
        }
    }

    #[inline]
    fn total(&self, time: f64) -> f64 {
        let total = self.uncured_total(time);
        if self.cure == 0.0 {
            total
        } else {
            -((1.0 - self.cure) * (-total).exp_m1()).ln_1p()
        }
    }

    #[inline]
    fn time_of(&self, total: f64) -> f64 {
        let uncured_total = if self.cure == 0.0 {
            total
        } else {
            -((-total).exp_m1() / (1.0 - self.cure)).max(-1.0).ln_1p()
        };
        let scaled = uncured_total / self.total_at_point;
        self.at
            * if self.shape == 1.0 {
                scaled
            } else {
                scaled.powf(self.shape.recip())
            }
    }
}

impl Rate for Curve {
    #[inline]
    fn at(&self, time: f64) -> f64 {
        match &self.0 {
            Form::Weibull(curve) => curve.hazard(time),
            Form::Pieces(pieces) => pieces.at(time),
        }
    }

    #[inline]
    fn total(&self, time: f64) -> f64 {
        match &self.0 {
            Form::Weibull(curve) => curve.total(time),
            Form::Pieces(pieces) => pieces.total(time),
        }
    }

    #[inline]
    fn time_of(&self, total: f64) -> f64 {
        match &self.0 {
            Form::Weibull(curve) => curve.time_of(total),
            Form::Pieces(pieces) => pieces.time_of(total),
        }
    }

    fn kinks(&self) -> Vec<f64> {
        match &self.0 {
            Form::Weibull(_) => Vec::new(),
            Form::Pieces(pieces) => pieces.kinks(),
        }
    }
}
