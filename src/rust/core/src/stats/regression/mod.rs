//! Proportional hazards regression on several columns: the Cox and the Fine-Gray model.
//!
//! The two share a partial likelihood, and differ in their risk sets and their variances.

mod fine_gray;
mod likelihood;
mod linear;
mod newton;
mod proportionality;
mod risk_sets;
mod two_groups;

pub use fine_gray::fine_gray;
pub use newton::{Search, WaldTest};
pub use two_groups::two_group_fine_gray;

use super::case_cohort::{sampling_variance, Fractions};
use super::follow_up::{Outcome, Record};
use crate::error::Undefined;
use likelihood::Likelihood;
use linear::{combine, cross_products, dot, Factor};
use risk_sets::RiskSets;

/// The most columns in a model. A fit's time grows with the square of their number.
pub const MAX_COLUMNS: usize = 30;

pub const TOO_MANY_COLUMNS: Undefined = Undefined("the model has too many columns");
pub const CONSTANT_COLUMN: Undefined = Undefined("the marker, a covariate or the arm is constant");
pub const COLLINEAR: Undefined =
    Undefined("the model's columns are collinear or constant among the patients at risk");

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub value: f64,
    pub std_error: f64,
}

impl Estimate {
    pub fn with_variance(value: f64, variance: f64) -> Result<Self, Undefined> {
        if variance > 0.0 && variance.is_finite() {
            let std_error = variance.sqrt();
            Ok(Self { value, std_error })
        } else {
            Err(Undefined::ZERO_VARIANCE)
        }
    }

    /// An estimate between 0 and 1. At either end its standard error is 0.
    pub fn of_share(value: f64, variance: f64) -> Self {
        let is_inside = value > 0.0 && value < 1.0;
        let std_error = if is_inside { variance.sqrt() } else { 0.0 };
        Self { value, std_error }
    }

    pub fn wald_z(self) -> f64 {
        self.value / self.std_error
    }
}

/// A partial likelihood at its maximum or, if it is monotone, at its limit.
pub struct Fit<'a> {
    likelihood: Likelihood<'a>,
    /// For the standardised columns of `likelihood`, as is the information.
    coefficients: Vec<f64>,
    log_likelihood: f64,
    information: Factor,
    /// Which coefficients grow without limit. None does at a maximum.
    is_infinite: Vec<bool>,
}

/// The weighted Cox model with Efron's ties. Deaths count as censored.
pub fn cox_regression<'a>(
    records: &'a [Record],
    columns: &[&[f64]],
    search: Search,
) -> Result<Fit<'a>, Undefined> {
    newton::maximize(Likelihood::new(RiskSets::efron(records), columns)?, search)
}

/// What `read` takes from the Cox model of one `cause`, in which the other outcomes are censored.
pub fn cause_specific_coefficients(
    records: &[Record],
    columns: &[&[f64]],
    cause: Outcome,
    read: impl Fn(&Fit) -> Result<Vec<f64>, Undefined>,
) -> Result<Vec<f64>, Undefined> {
    if !records.iter().any(|record| record.outcome == cause) {
        return Err(Undefined::NO_EVENTS);
    }
    // The cause becomes the event, and so moves ahead of whatever is tied with it.
    let mut order: Vec<_> = (0..records.len()).collect();
    for tied in order.chunk_by_mut(|&a, &b| records[a].time == records[b].time) {
        tied.sort_by_key(|&i| records[i].outcome != cause);
    }
    let recoded = |&i: &usize| Record {
        outcome: match records[i].outcome == cause {
            true => Outcome::Event,
            false => Outcome::Censored,
        },
        ..records[i]
    };
    let records: Vec<_> = order.iter().map(recoded).collect();
    let moved = |column: &&[f64]| order.iter().map(|&i| column[i]).collect();
    let columns: Vec<Vec<f64>> = columns.iter().map(moved).collect();
    let columns: Vec<_> = columns.iter().map(Vec::as_slice).collect();
    read(&cox_regression(&records, &columns, Search::default())?)
}

/// The multiple correlation of `y` with the `columns`, by weighted least squares. All have the
/// weighted mean 0 and variance 1, and the `weights` add up to 1.
pub fn multiple_correlation(
    y: &[f64],
    columns: &[Vec<f64>],
    weights: &[f64],
) -> Result<f64, Undefined> {
    let weighted: Vec<_> = y.iter().zip(weights).map(|(y, w)| y * w).collect();
    let simple: Vec<_> = columns.iter().map(|x| dot(x, &weighted)).collect();
    let factor = Factor::new(cross_products(columns, weights), |_| 0.0).ok_or(COLLINEAR)?;
    Ok(dot(&simple, &factor.solve(simple.clone())).sqrt())
}

impl Fit<'_> {
    pub fn log_likelihood(&self) -> f64 {
        self.log_likelihood
    }

    /// The log hazard ratios.
    pub fn coefficients(&self) -> Result<Vec<f64>, Undefined> {
        if self.is_infinite.contains(&true) {
            return Err(Undefined::MONOTONE_LIKELIHOOD);
        }
        Ok(self.limiting_coefficients())
    }

    /// The same, with an infinite one so large that the likelihood has reached its limit.
    pub fn limiting_coefficients(&self) -> Vec<f64> {
        let scaled = self.coefficients.iter().zip(&self.likelihood.scales);
        scaled.map(|(beta, scale)| beta / scale).collect()
    }

    /// Each patient's linear predictor.
    pub fn log_risks(&self) -> Vec<f64> {
        let mut sums = vec![0.0; self.likelihood.risks.len()];
        combine(&self.likelihood.columns, &self.coefficients, &mut sums);
        sums
    }

    /// A patient's fitted hazard up to the last event, with Efron's baseline.
    pub fn cumulative_hazard(&self, patient: usize) -> f64 {
        let fitted = &self.likelihood;
        let ratio = fitted.risks[patient] / fitted.sets.records[patient].weight;
        ratio * fitted.hazards.iter().sum::<f64>()
    }

    /// The sign of a coefficient, which it has even where it is infinite.
    pub fn sign(&self, column: usize) -> f64 {
        self.coefficients[column].signum()
    }

    /// A coefficient, with the variance of Lin and Ying for a case-cohort sample that holds these
    /// `fractions` of the cohort. For a whole cohort that is the inverse information.
    pub fn estimate(&self, column: usize, fractions: Fractions) -> Result<Estimate, Undefined> {
        let contrast = self.inverse_information(column)?;
        let mut variance = contrast[column];
        if fractions != Fractions::WHOLE {
            let influence = self.likelihood.project(&contrast).residuals;
            variance += sampling_variance(self.likelihood.sets.records, &influence, fractions);
        }
        self.rescaled(column, variance)
    }

    /// One column of the inverse.
    fn inverse_information(&self, column: usize) -> Result<Vec<f64>, Undefined> {
        if self.is_infinite[column] {
            return Err(Undefined::MONOTONE_LIKELIHOOD);
        }
        Ok(self.information.inverse_column(column))
    }

    /// The estimate in the column's own units.
    fn rescaled(&self, column: usize, variance: f64) -> Result<Estimate, Undefined> {
        let standard = Estimate::with_variance(self.coefficients[column], variance)?;
        let scale = self.likelihood.scales[column];
        Ok(Estimate {
            value: standard.value / scale,
            std_error: standard.std_error / scale,
        })
    }
}

#[cfg(test)]
mod tests;
