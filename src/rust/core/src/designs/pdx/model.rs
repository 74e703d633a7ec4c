//! The assumptions of an experiment, and how it is drawn.

use super::experiment::{Experiment, Mouse};
use crate::engine::stream::Stream;
use crate::error::{ensure, Error};
use rand::Rng;
use rand_distr::{Exp1, StandardNormal};
use std::f64::consts::LN_2;

#[derive(Clone, Copy, Debug)]
pub enum Outcome {
    /// A line's effect adds to the log time.
    Lognormal { sigma2: f64 },
    /// A line's effect adds to the log hazard.
    Weibull { shape: f64 },
}

#[derive(Clone, Copy, Debug)]
pub struct Assumptions {
    pub lines: u64,
    /// Mice in each arm of each line.
    pub animals: u64,
    /// The median time on each arm, in a line whose effect is zero.
    pub medians: [f64; 2],
    pub outcome: Outcome,
    /// The variance of the lines' effects.
    pub tau2: f64,
    pub follow_up: f64,
}

/// Both outcomes are log time = log median + line + mouse, where each term has median zero.
pub struct Model {
    given: Assumptions,
    log_medians: [f64; 2],
    log_follow_up: f64,
    line_scale: f64,
    mouse_scale: f64,
}

impl Model {
    pub fn new(given: Assumptions) -> Result<Self, Error> {
        let (line_scale, mouse_scale) = match given.outcome {
            Outcome::Lognormal { sigma2 } => (given.tau2.sqrt(), sigma2.sqrt()),
            Outcome::Weibull { shape } => (-given.tau2.sqrt() / shape, shape.recip()),
        };
        ensure(
            given.lines > 0 && given.animals > 0,
            "an experiment needs a line and a mouse in each arm",
        )?;
        let scales = [given.medians[0], given.medians[1], mouse_scale];
        ensure(
            scales.iter().all(|x| x.is_finite() && *x > 0.0) && given.follow_up > 0.0,
            "medians, sigma2, shape and follow_up must be positive",
        )?;
        ensure(line_scale.is_finite(), "tau2 must not be negative")?;
        Ok(Self {
            given,
            log_medians: given.medians.map(f64::ln),
            log_follow_up: given.follow_up.ln(),
            line_scale,
            mouse_scale,
        })
    }

    pub fn draw(&self, rng: &mut Stream, experiment: &mut Experiment) {
        match self.given.outcome {
            Outcome::Lognormal { .. } => {
                self.draw_with(rng, experiment, |rng| rng.sample(StandardNormal));
            }
            // The cumulative hazard is standard exponential at the event, and log 2 at the median.
            Outcome::Weibull { .. } => {
                self.draw_with(rng, experiment, |rng| {
                    (rng.sample::<f64, _>(Exp1) / LN_2).ln()
                });
            }
        }
    }

    fn draw_with(
        &self,
        rng: &mut Stream,
        experiment: &mut Experiment,
        noise: impl Fn(&mut Stream) -> f64,
    ) {
        experiment.clear();
        for _ in 0..self.given.lines {
            let line = self.line_scale * rng.sample::<f64, _>(StandardNormal);
            for log_median in self.log_medians {
                experiment.push_cell((0..self.given.animals as usize).map(|_| {
                    let log_time = log_median + line + self.mouse_scale * noise(rng);
                    Mouse {
                        log_time: log_time.min(self.log_follow_up),
                        event: log_time <= self.log_follow_up,
                    }
                }));
            }
        }
    }

    /// A drawn mouse's time. A censored one has `follow_up` to the last bit.
    pub fn time(&self, mouse: &Mouse) -> f64 {
        if mouse.event {
            mouse.log_time.exp().min(self.given.follow_up)
        } else {
            self.given.follow_up
        }
    }
}
