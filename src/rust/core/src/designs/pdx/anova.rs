//! The sums of squares of the log times, and the ANOVA with lines as fixed effects.

use super::estimate::{Estimate, NO_COMPARISON};
use super::experiment::{Experiment, Mouse};
use crate::error::Undefined;

pub const TOO_FEW_MICE: Undefined = Undefined("no degrees of freedom are left for the error");
const CENSORED: Undefined = Undefined("some times are censored");
/// A variance of log times below this is rounding error, in any unit of time.
const LEAST_VARIANCE: f64 = 1e-20;

#[derive(Clone, Copy, Debug)]
pub struct AnovaFit {
    pub log_ratio: Estimate,
    pub log_median: Estimate,
    pub sigma2: f64,
    /// τ² / σ², if the lines are random.
    pub variance_ratio: Option<f64>,
    pub df: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub mice: f64,
    pub treated_share: f64,
    pub mean: f64,
    /// The treated mean less the control mean, and σ² over its variance.
    difference: f64,
    precision: f64,
}

/// The lines' means, and the regression of log time on the arm within lines.
#[derive(Debug, Default)]
pub struct SumsOfSquares {
    pub lines: Vec<Line>,
    pub mice: f64,
    /// The slope, and σ² over its variance. Both are zero if no line has both arms.
    pub slope: f64,
    pub precision: f64,
    /// The residual sum of squares, and its degrees of freedom.
    pub residual: f64,
    pub df: f64,
}

impl SumsOfSquares {
    pub fn refill(&mut self, experiment: &Experiment) -> Result<&Self, Undefined> {
        if experiment.censored() > 0 {
            return Err(CENSORED);
        }
        let mut within_cells = 0.0;
        self.lines.clear();
        self.lines.extend(experiment.lines().map(|cells| {
            let [(control, control_squares), (treated, treated_squares)] =
                cells.map(mean_and_squares);
            within_cells += control_squares + treated_squares;
            let mice = (cells[0].len() + cells[1].len()) as f64;
            let treated_share = cells[1].len() as f64 / mice;
            Line {
                mice,
                treated_share,
                mean: control + treated_share * (treated - control),
                difference: treated - control,
                precision: cells[0].len() as f64 * treated_share,
            }
        }));
        self.mice = experiment.mice().len() as f64;
        self.precision = self.total(|line| line.precision);
        self.df = self.mice - self.lines.len() as f64;
        self.slope = 0.0;
        if self.precision > 0.0 {
            self.slope = self.total(|line| line.precision * line.difference) / self.precision;
            self.df -= 1.0;
        } else if self.all_lines_share(|line| line.treated_share) {
            return Err(Undefined::EMPTY_GROUP);
        }
        self.residual = within_cells
            + self.total(|line| line.precision * (line.difference - self.slope).powi(2));
        if self.df < 1.0 {
            Err(TOO_FEW_MICE)
        } else if self.residual > LEAST_VARIANCE * self.df {
            Ok(self)
        } else {
            Err(Undefined::ZERO_VARIANCE)
        }
    }

    pub fn total(&self, term: impl Fn(&Line) -> f64) -> f64 {
        self.lines.iter().map(term).sum()
    }

    pub fn all_lines_share(&self, feature: impl Fn(&Line) -> f64) -> bool {
        let mut pairs = self.lines.windows(2);
        pairs.all(|pair| feature(&pair[0]) == feature(&pair[1]))
    }

    /// Least squares. The typical line has the mean of the lines' intercepts.
    pub fn fit_fixed(&self) -> Result<AnovaFit, Undefined> {
        if self.precision == 0.0 {
            return Err(NO_COMPARISON);
        }
        let count = self.lines.len() as f64;
        let sigma2 = self.residual / self.df;
        let treated_share = self.total(|line| line.treated_share) / count;
        let spread = self.total(|line| line.mice.recip()) / count.powi(2);
        Ok(AnovaFit {
            log_ratio: Estimate::with_variance(self.slope, sigma2 / self.precision),
            log_median: Estimate::with_variance(
                self.total(|line| line.mean) / count - self.slope * treated_share,
                sigma2 * (spread + treated_share.powi(2) / self.precision),
            ),
            sigma2,
            variance_ratio: None,
            df: self.df,
        })
    }
}

/// The mean log time, or 0 in an empty cell, and the sum of squares around it.
fn mean_and_squares(cell: &[Mouse]) -> (f64, f64) {
    let log_times = || cell.iter().map(|mouse| mouse.log_time);
    let mean = log_times().sum::<f64>() / cell.len().max(1) as f64;
    (mean, log_times().map(|y| (y - mean).powi(2)).sum())
}
