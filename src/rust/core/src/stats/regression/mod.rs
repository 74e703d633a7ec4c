//! Proportional hazards regression on several columns: the Cox and the Fine-Gray model.
//!
//! The two share a partial likelihood, and differ in their risk sets and their variances.

mod fine_gray;
mod likelihood;
mod linear;
mod newton;
mod risk_sets;
mod two_groups;

pub use fine_gray::fine_gray;
pub use newton::{Search, WaldTest};
pub use two_groups::two_group_fine_gray;

use super::case_cohort::sampling_variance;
use super::follow_up::Record;
use crate::error::Undefined;
use likelihood::Likelihood;
use linear::Factor;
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

impl Fit<'_> {
    pub fn log_likelihood(&self) -> f64 {
        self.log_likelihood
    }

    /// The log hazard ratios.
    pub fn coefficients(&self) -> Result<Vec<f64>, Undefined> {
        if self.is_infinite.contains(&true) {
            return Err(Undefined::MONOTONE_LIKELIHOOD);
        }
        let scaled = self.coefficients.iter().zip(&self.likelihood.scales);
        Ok(scaled
            .map(|(coefficient, scale)| coefficient / scale)
            .collect())
    }

    /// The sign of a coefficient, which it has even where it is infinite.
    pub fn sign(&self, column: usize) -> f64 {
        self.coefficients[column].signum()
    }

    /// A coefficient, with the variance of Lin and Ying for a case-cohort sample that holds a
    /// `fraction` of the non-cases. At 1 that is the inverse information.
    pub fn estimate(&self, column: usize, fraction: f64) -> Result<Estimate, Undefined> {
        let contrast = self.inverse_information(column)?;
        let mut variance = contrast[column];
        if fraction < 1.0 {
            let influence = self.likelihood.project(&contrast).residuals;
            variance += sampling_variance(self.likelihood.sets.records, &influence, fraction);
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
