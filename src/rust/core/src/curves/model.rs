//! All that is assumed of a trial's patients.

use super::{Enrolment, Exponential, Hazard, Rate, Strata};
use crate::engine::stream::Stream;
use crate::error::{ensure, Error};
use crate::stats::dropout::dropout_hazard;
use rand_distr::{Distribution, Exp1};

#[derive(Clone, Debug)]
pub struct Model {
    /// Control, then treatment, at a risk of 1.
    pub arms: [Hazard; 2],
    pub strata: Strata,
    pub enrolment: Enrolment,
    /// The monthly hazard of dropping out.
    pub dropout: f64,
    /// The months after entry at which a patient is censored, which may be infinite.
    pub max_follow_up: f64,
    /// The share of the patients who give any follow-up.
    pub evaluable: f64,
}

impl Model {
    pub fn new(
        arms: [Hazard; 2],
        strata: Strata,
        enrolment: Enrolment,
        attr_rate: f64,
    ) -> Result<Self, Error> {
        ensure(
            arms.iter().filter_map(Hazard::constant).all(f64::is_normal),
            "the median and the hazard ratio must be positive and finite",
        )?;
        ensure(
            (0.0..1.0).contains(&attr_rate),
            "attr_rate must lie in [0, 1)",
        )?;
        Ok(Self {
            arms,
            strata,
            enrolment,
            dropout: dropout_hazard(attr_rate),
            max_follow_up: f64::INFINITY,
            evaluable: 1.0,
        })
    }

    /// The model in which a share is `never_followed`, and no one is followed for longer than
    /// `max_follow_up`.
    pub fn with_limits(self, never_followed: f64, max_follow_up: f64) -> Result<Self, Error> {
        ensure(
            (0.0..1.0).contains(&never_followed),
            "dropout must lie in [0, 1)",
        )?;
        ensure(max_follow_up > 0.0, "max_follow_up must be positive")?;
        Ok(Self {
            max_follow_up,
            evaluable: 1.0 - never_followed,
            ..self
        })
    }

    /// The closed form for the evaluable patients, if the model has constant hazards, uniform
    /// entry, no strata and no limit to the follow-up.
    pub fn exponential(&self) -> Option<Exponential> {
        let plain = matches!(self.strata.all(), [only] if only.risk == 1.0);
        if !(plain && self.enrolment.is_uniform()) || self.max_follow_up.is_finite() {
            return None;
        }
        Some(Exponential {
            hazards: [self.arms[0].constant()?, self.arms[1].constant()?],
            dropout: self.dropout,
            accrual: self.enrolment.accrual(),
        })
    }

    /// The months until an evaluable patient would drop out, or complete the follow-up.
    #[inline]
    pub fn draw_dropout(&self, rng: &mut Stream) -> f64 {
        if self.dropout == 0.0 {
            return self.max_follow_up;
        }
        let wait: f64 = Exp1.sample(rng);
        (wait / self.dropout).min(self.max_follow_up)
    }

    /// The chance that, on a date, a patient without an event has been followed for `time`.
    #[inline]
    pub fn followed(&self, date: f64, time: f64) -> f64 {
        let staying = if time > self.max_follow_up {
            0.0
        } else if self.dropout == 0.0 {
            1.0
        } else {
            (-self.dropout * time).exp()
        };
        self.evaluable * staying * self.enrolment.share_by(date - time)
    }
}

impl Hazard {
    /// Survival over all strata.
    pub fn mean_survival(&self, strata: &Strata, time: f64) -> f64 {
        let total = self.total(time);
        strata.mean(|risk| (-risk * total).exp())
    }

    /// The hazard of those who survive in all strata.
    pub fn mean_hazard(&self, strata: &Strata, time: f64) -> f64 {
        // Relative to the lowest risk, survival does not underflow.
        let [lowest, _] = strata.risk_range();
        let total = self.total(time).min(f64::MAX);
        let surviving = |risk: f64| ((lowest - risk) * total).exp();
        self.at(time) * strata.mean(|risk| risk * surviving(risk)) / strata.mean(surviving)
    }

    /// The density of an event at `time`, over all strata.
    #[inline]
    pub fn mean_density(&self, strata: &Strata, time: f64) -> f64 {
        let total = self.total(time);
        let at_risk = strata.mean(|risk| risk * (-risk * total).exp());
        if at_risk > 0.0 {
            at_risk * self.at(time)
        } else {
            0.0
        }
    }

    /// The density of an event at `time`, and the survival, at one `risk`.
    #[inline]
    pub fn density_and_survival(&self, risk: f64, time: f64) -> (f64, f64) {
        let survival = (-risk * self.total(time)).exp();
        // Far out, a hazard may have overflowed.
        let density = if survival > 0.0 {
            risk * self.at(time) * survival
        } else {
            0.0
        };
        (density, survival)
    }
}
