//! When patients enter. Entry times are independent, with a density proportional to the enrolment
//! rate.

use super::rate::{Ramp, Rate, Stepped, Steps};
use crate::engine::stream::Stream;
use crate::error::{ensure, Error};
use rand::Rng;

/// Patients a month: rates in steps, times a ramp from 0 to 1 over the first months.
#[derive(Clone, Debug)]
pub struct EnrolmentRate(Stepped<Ramp>);

impl EnrolmentRate {
    pub fn new(rates: Steps, ramp_up: f64) -> Result<Self, Error> {
        ensure(
            (0.0..f64::INFINITY).contains(&ramp_up),
            "ramp_up must be finite and not negative",
        )?;
        Stepped::new(Ramp(ramp_up), rates).map(Self)
    }

    /// Enrolment for `accrual` months. Only the shape of the rate counts, and not its level.
    pub fn over(&self, accrual: f64) -> Result<Enrolment, Error> {
        ensure(
            (0.0..f64::INFINITY).contains(&accrual),
            "accrual must be finite and not negative",
        )?;
        let total = self.0.total(accrual);
        let uniform = accrual == 0.0 || self.0.kinks().is_empty();
        ensure(
            uniform || total.is_normal(),
            "no one enters during the accrual at these rates",
        )?;
        Ok(Enrolment {
            rate: self.clone(),
            accrual,
            total,
            uniform,
        })
    }

    /// The patients to expect by a date, if enrolment goes on until then.
    pub fn patients_by(&self, date: f64) -> f64 {
        self.0.total(date)
    }

    /// Enrolment until `size` patients are expected.
    pub fn until(&self, size: f64) -> Result<Enrolment, Error> {
        let accrual = self.0.time_of(size);
        ensure(
            accrual.is_finite(),
            "these rates never enrol so many patients",
        )?;
        self.over(accrual)
    }
}

#[derive(Clone, Debug)]
pub struct Enrolment {
    rate: EnrolmentRate,
    accrual: f64,
    /// The integral of the rate over the accrual.
    total: f64,
    uniform: bool,
}

impl Enrolment {
    pub fn accrual(&self) -> f64 {
        self.accrual
    }

    pub fn rate(&self) -> &EnrolmentRate {
        &self.rate
    }

    pub fn is_uniform(&self) -> bool {
        self.uniform
    }

    /// The share of the patients who have entered by a date.
    #[inline]
    pub fn share_by(&self, date: f64) -> f64 {
        if date >= self.accrual {
            1.0
        } else if date <= 0.0 {
            0.0
        } else if self.uniform {
            date / self.accrual
        } else {
            self.rate.0.total(date) / self.total
        }
    }

    /// The dates at which that share is not smooth.
    pub fn kinks(&self) -> Vec<f64> {
        let mut kinks = self.rate.0.kinks();
        kinks.retain(|&date| date < self.accrual);
        kinks.push(self.accrual);
        kinks
    }

    /// One patient's date of entry.
    #[inline]
    pub fn draw(&self, rng: &mut Stream) -> f64 {
        self.date_of(rng.random())
    }

    /// The date by which a `share` of the patients have entered.
    #[inline]
    pub fn date_of(&self, share: f64) -> f64 {
        if self.uniform {
            self.accrual * share
        } else {
            self.rate.0.time_of(share * self.total).min(self.accrual)
        }
    }
}
