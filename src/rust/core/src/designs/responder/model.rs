//! The assumptions of a trial, and how its patients are drawn.

use super::shares::Shares;
use crate::engine::stream::Stream;
use crate::error::{ensure, Error};
use crate::stats::dropout::dropout_hazard;
use crate::stats::risk_table::Subject;
use rand::Rng;
use rand_distr::Exp1;
use std::f64::consts::LN_2;

#[derive(Clone, Debug)]
pub struct Assumptions {
    /// Patients to enrol, if they arrive before the trial ends.
    pub n: u64,
    pub shares: Shares,
    /// Each group's hazard ratio after the delay.
    pub hr: Vec<f64>,
    pub median_control: f64,
    pub delay: f64,
    pub enroll_rate: f64,
    pub duration: f64,
    pub ratio: f64,
    pub attr_rate: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Patient {
    pub entry: f64,
    /// The responder group, counted from 0.
    pub response: Option<usize>,
    pub subject: Subject,
}

pub struct Model {
    given: Assumptions,
    control_hazard: f64,
    dropout_hazard: f64,
    chance_of_treatment: f64,
}

impl Model {
    pub fn new(given: Assumptions) -> Result<Self, Error> {
        given.validate()?;
        Ok(Self {
            control_hazard: LN_2 / given.median_control,
            dropout_hazard: dropout_hazard(given.attr_rate),
            chance_of_treatment: given.ratio / (1.0 + given.ratio),
            given,
        })
    }

    pub fn assumptions(&self) -> &Assumptions {
        &self.given
    }

    /// The patients of one trial, in order of entry.
    pub fn draw<'a>(&'a self, rng: &'a mut Stream) -> impl Iterator<Item = Patient> + 'a {
        let mut entry = 0.0;
        (0..self.given.n).map_while(move |_| {
            entry += rng.sample::<f64, _>(Exp1) / self.given.enroll_rate;
            (entry < self.given.duration).then(|| self.draw_patient(entry, rng))
        })
    }

    /// Every patient takes the same draws, so that scenarios with one seed have common random
    /// numbers.
    fn draw_patient(&self, entry: f64, rng: &mut Stream) -> Patient {
        let given = &self.given;
        let treated = rng.random::<f64>() < self.chance_of_treatment;
        let response = given.shares.group_at(rng.random()).filter(|_| treated);
        let untreated_time = rng.sample::<f64, _>(Exp1) / self.control_hazard;
        let event_time = match response {
            // A hazard ratio stretches the time that is left at the delay. `abs` is for minus zero.
            Some(group) if untreated_time > given.delay => {
                given.delay + (untreated_time - given.delay) / given.hr[group].abs()
            }
            _ => untreated_time,
        };
        let dropout_time = rng.sample::<f64, _>(Exp1) / self.dropout_hazard;
        let censoring_time = dropout_time.min(given.duration - entry);
        Patient {
            entry,
            response,
            subject: Subject {
                time: event_time.min(censoring_time),
                event: event_time <= censoring_time,
                group: treated.into(),
            },
        }
    }
}

impl Assumptions {
    fn validate(&self) -> Result<(), Error> {
        ensure(
            self.hr.len() == self.shares.groups().len(),
            "each responder group must have one hazard ratio",
        )?;
        let may_be_zero = |x: &f64| x.is_finite() && *x >= 0.0;
        ensure(
            self.hr.iter().all(may_be_zero) && may_be_zero(&self.delay),
            "hazard ratios and the delay must be finite and not negative",
        )?;
        let (median, rate) = (self.median_control, self.enroll_rate);
        let scales = [median, rate, self.duration, self.ratio];
        ensure(
            scales.iter().all(|x| x.is_finite() && *x > 0.0),
            "the median, enrolment rate, duration and ratio must be positive and finite",
        )?;
        ensure(
            (0.0..1.0).contains(&self.attr_rate),
            "attr_rate must lie in [0, 1)",
        )
    }
}
