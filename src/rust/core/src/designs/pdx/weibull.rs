//! What the two Weibull models share.
//!
//! With y the log time less its mean, a mouse has the cumulative hazard exp(α + β x + ν y),
//! where α belongs to its line. For a line with d events, let S = Σ exp(β x + ν y) and
//! h = α + log S. The log likelihood is then a part that is free of every α,
//!
//!   Σ over events (log ν + β x + ν y - log time) - Σ over lines d log S,
//!
//! plus d h - exp(h) for each line. A fixed effect maximises that term, and a frailty
//! integrates it.

use super::estimate::Estimate;
use super::experiment::Experiment;
use super::newton::LocalQuadratic;
use crate::error::Undefined;
use crate::stats::cholesky::Matrix;
use std::f64::consts::{LN_2, PI};
use std::ops::Range;

const ARM_WITHOUT_EVENTS: Undefined = Undefined("an arm has no events");
const NO_SPREAD: Undefined = Undefined("the times vary too little within lines to give a shape");
/// Past this shape, times agree to six digits.
const MAX_SHAPE: f64 = 1e6;

#[derive(Clone, Copy, Debug)]
pub struct WeibullFit {
    pub log_hr: Estimate,
    pub shape: Estimate,
    /// Of a control mouse in a typical line.
    pub log_hazard: Estimate,
    pub log_median: Estimate,
    pub tau2: Estimate,
    pub loglik: f64,
}

pub struct Cell {
    pub events: f64,
    /// The largest y. Measuring the others from it keeps exp(ν y) finite.
    top: f64,
    offsets: Range<usize>,
}

impl Cell {
    pub fn is_empty(&self) -> bool {
        self.offsets.is_empty()
    }
}

/// One line at given β and ν.
pub struct LineHazard {
    pub events: f64,
    /// log S, and its first two derivatives in (β, ν).
    pub log_sum: f64,
    pub gradient: [f64; 2],
    pub curvature: Matrix<2>,
}

#[derive(Default)]
pub struct LogTimes {
    pub lines: Vec<[Cell; 2]>,
    offsets: Vec<f64>,
    /// The mean log time.
    centre: f64,
    pub events: f64,
    treated_events: f64,
    /// The sum of y over the events.
    event_sum: f64,
    /// A first guess at β and ν.
    pub start: [f64; 2],
}

impl LogTimes {
    pub fn refill(&mut self, experiment: &Experiment) -> Result<&Self, Undefined> {
        let mice = experiment.mice();
        let centre = mice.iter().map(|mouse| mouse.log_time).sum::<f64>() / mice.len() as f64;
        let (mut sizes, mut events, mut sums) = ([0.0; 2], [0.0; 2], [0.0; 2]);
        let (mut squares, mut event_sum) = (0.0, 0.0);
        self.lines.clear();
        self.offsets.clear();
        for cells in experiment.lines() {
            self.lines.push([0, 1].map(|arm| {
                let (mut top, mut count) = (f64::NEG_INFINITY, 0.0);
                for mouse in cells[arm] {
                    let (y, event) = (mouse.log_time - centre, f64::from(mouse.event));
                    top = top.max(y);
                    count += event;
                    event_sum += event * y;
                    sums[arm] += y;
                    squares += y * y;
                }
                sizes[arm] += cells[arm].len() as f64;
                events[arm] += count;
                let first = self.offsets.len();
                let offsets = cells[arm].iter().map(|mouse| mouse.log_time - centre - top);
                self.offsets.extend(offsets);
                Cell {
                    events: count,
                    top,
                    offsets: first..self.offsets.len(),
                }
            }));
        }
        (self.centre, self.event_sum) = (centre, event_sum);
        (self.events, self.treated_events) = (events[0] + events[1], events[1]);
        if sizes.contains(&0.0) {
            return Err(Undefined::EMPTY_GROUP);
        } else if self.events == 0.0 {
            return Err(Undefined::NO_EVENTS);
        } else if events.contains(&0.0) {
            return Err(ARM_WITHOUT_EVENTS);
        }
        // Uncensored log times have the variance π² / (6 ν²). Censoring narrows them about as
        // much as it thins the events.
        let means = [sums[0] / sizes[0], sums[1] / sizes[1]];
        let within_arms = (squares - sums[0] * means[0] - sums[1] * means[1]).max(0.0);
        let shape = PI * (self.events / (6.0 * within_arms)).sqrt();
        let event_ratio = events[1] * sizes[0] / (events[0] * sizes[1]);
        self.start = [event_ratio.ln() - shape * (means[1] - means[0]), shape];
        check_shape(shape).map(|()| &*self)
    }

    pub fn line_count(&self) -> f64 {
        self.lines.len() as f64
    }

    pub fn hazards(&self, [log_hr, shape]: [f64; 2]) -> impl Iterator<Item = LineHazard> + '_ {
        self.lines.iter().map(move |[control, treated]| {
            let [(sum_0, mean_0, variance_0), (sum_1, mean_1, variance_1)] =
                [control, treated].map(|cell| self.weighted_moments(cell, shape));
            let (level_0, level_1) = (shape * control.top, log_hr + shape * treated.top);
            let lesser = (-(level_1 - level_0).abs()).exp();
            let (part_0, part_1) = if level_0 > level_1 {
                (sum_0, sum_1 * lesser)
            } else {
                (sum_0 * lesser, sum_1)
            };
            let (share_0, share_1) = (part_0 / (part_0 + part_1), part_1 / (part_0 + part_1));
            let (mixing, gap) = (share_0 * share_1, mean_1 - mean_0);
            let variance = share_0 * variance_0 + share_1 * variance_1 + mixing * gap * gap;
            LineHazard {
                events: control.events + treated.events,
                log_sum: level_0.max(level_1) + (part_0 + part_1).ln(),
                gradient: [share_1, mean_0 + share_1 * gap],
                curvature: [[mixing, mixing * gap], [mixing * gap, variance]],
            }
        })
    }

    /// The sum of the weights exp(ν (y - top)), and the mean and variance of y under them.
    fn weighted_moments(&self, cell: &Cell, shape: f64) -> (f64, f64, f64) {
        if cell.is_empty() {
            return (0.0, 0.0, 0.0);
        }
        let (mut sum, mut first, mut second) = (0.0, 0.0, 0.0);
        for &offset in &self.offsets[cell.offsets.clone()] {
            let weight = (shape * offset).exp();
            sum += weight;
            first += weight * offset;
            second += weight * offset * offset;
        }
        let mean = first / sum;
        (sum, cell.top + mean, second / sum - mean * mean)
    }

    /// The part of the log likelihood in (β, ν) that is free of the lines' effects. It shows
    /// each line to `visit` on the way.
    pub fn within_lines(
        &self,
        [log_hr, shape]: [f64; 2],
        mut visit: impl FnMut(&LineHazard),
    ) -> Result<LocalQuadratic<2>, Undefined> {
        if shape <= 0.0 {
            return Ok(LocalQuadratic::INVALID);
        }
        check_shape(shape)?;
        let mut local = LocalQuadratic {
            loglik: self.events * (shape.ln() - self.centre)
                + log_hr * self.treated_events
                + (shape - 1.0) * self.event_sum,
            score: [self.treated_events, self.events / shape + self.event_sum],
            information: [[0.0; 2], [0.0, self.events / shape.powi(2)]],
        };
        for line in self.hazards([log_hr, shape]) {
            local.loglik -= line.events * line.log_sum;
            for i in 0..2 {
                local.score[i] -= line.events * line.gradient[i];
                for j in 0..2 {
                    local.information[i][j] += line.events * line.curvature[i][j];
                }
            }
            visit(&line);
        }
        Ok(local)
    }

    /// The fit at (α, β, ν) of a typical line. `variance` is that of a contrast of the three.
    pub fn fit_at(
        &self,
        [level, log_hr, shape]: [f64; 3],
        variance: impl Fn([f64; 3]) -> f64,
        tau2: Estimate,
        loglik: f64,
    ) -> WeibullFit {
        let estimate = |value, contrast| Estimate::with_variance(value, variance(contrast));
        let median = (LN_2.ln() - level) / shape;
        WeibullFit {
            log_hr: estimate(log_hr, [0.0, 1.0, 0.0]),
            shape: estimate(shape, [0.0, 0.0, 1.0]),
            log_hazard: estimate(level - shape * self.centre, [1.0, 0.0, -self.centre]),
            log_median: estimate(self.centre + median, [1.0 / shape, 0.0, median / shape]),
            tau2,
            loglik,
        }
    }
}

fn check_shape(shape: f64) -> Result<(), Undefined> {
    (shape < MAX_SHAPE).then_some(()).ok_or(NO_SPREAD)
}
