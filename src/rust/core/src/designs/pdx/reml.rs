//! The ANOVA with random lines, by restricted maximum likelihood.
//!
//! Given γ = τ² / σ², the mean of a line with n mice has the weight w = n / (1 + n γ), and all
//! else follows by weighted least squares. That leaves a search in one dimension.

use super::anova::{AnovaFit, Line, SumsOfSquares, TOO_FEW_MICE};
use super::estimate::Estimate;
use crate::error::Undefined;
use crate::stats::roots::rising_root;

pub fn fit(sums: &SumsOfSquares) -> Result<AnovaFit, Undefined> {
    let lines = sums.lines.len() as f64;
    if lines == 1.0 {
        // The line's effect merges with the intercept, and the test is the same for any τ².
        return sums.fit_fixed();
    }
    // Where no line has both arms, treatment is compared between lines.
    let df = if sums.precision > 0.0 {
        sums.df
    } else {
        lines - 2.0
    };
    if df < 1.0 {
        return Err(TOO_FEW_MICE);
    }
    let is_balanced =
        sums.all_lines_share(|line| line.mice) && sums.all_lines_share(|line| line.treated_share);
    let ratio = if is_balanced {
        balanced_ratio(sums)
    } else {
        search_ratio(sums)
    };
    let fit = Weighted::new(sums, ratio);
    let sigma2 = fit.residual / (sums.mice - 2.0);
    Ok(AnovaFit {
        log_ratio: Estimate::with_variance(fit.slope, sigma2 / fit.precision),
        log_median: Estimate::with_variance(
            fit.mean - fit.slope * fit.treated_share,
            sigma2 * (fit.weight.recip() + fit.treated_share.powi(2) / fit.precision),
        ),
        sigma2,
        variance_ratio: Some(ratio),
        df,
    })
}

/// The mean square between lines estimates σ² (1 + n γ).
pub(super) fn balanced_ratio(sums: &SumsOfSquares) -> f64 {
    let lines = sums.lines.len() as f64;
    let mean = sums.total(|line| line.mean) / lines;
    let between = sums.total(|line| (line.mean - mean).powi(2)) / (lines - 1.0);
    (between * sums.df / sums.residual - lines / sums.mice).max(0.0)
}

/// Unbalanced data can have several local minima, so this compares all that a scan finds.
pub(super) fn search_ratio(sums: &SumsOfSquares) -> f64 {
    let slope = |ratio: f64| Weighted::new(sums, ratio).deviance_slope();
    let rises = |ratio: f64| slope(ratio) > 0.0;
    let deviance = |ratio: f64| Weighted::new(sums, ratio).deviance();
    let (mut best, mut previous, mut was_rising) = (0.0, 0.0, rises(0.0));
    for ratio in (-80..=260).map(|step| (f64::from(step) / 4.0).exp()) {
        let is_rising = rises(ratio);
        if is_rising && !was_rising {
            let minimum = rising_root(slope, previous, ratio, 1e-14 * ratio);
            if deviance(minimum) < deviance(best) {
                best = minimum;
            }
        }
        (previous, was_rising) = (ratio, is_rising);
    }
    best
}

/// τ² and σ², with standard errors from the observed information.
pub fn variances(sums: &SumsOfSquares, fit: &AnovaFit) -> [Estimate; 2] {
    let estimate = |value: f64, of_log: f64| Estimate::with_variance(value.ln(), of_log).exp();
    let Some(ratio) = fit.variance_ratio else {
        return [Estimate::UNKNOWN, estimate(fit.sigma2, 2.0 / fit.df)];
    };
    let given_ratio = 2.0 / (sums.mice - 2.0);
    if ratio == 0.0 {
        return [Estimate::ZERO, estimate(fit.sigma2, given_ratio)];
    }
    // Central differences in log γ give its variance, and how log σ² moves with it.
    const STEP: f64 = 1e-4;
    let [below, above] = [-STEP, STEP].map(|step| Weighted::new(sums, ratio * step.exp()));
    let curvature = ratio * (above.deviance_slope() - below.deviance_slope()) / (2.0 * STEP);
    let drift = (above.residual / below.residual).ln() / (2.0 * STEP);
    let of_log = |rate: f64| given_ratio + rate.powi(2) * 2.0 / curvature;
    [
        estimate(ratio * fit.sigma2, of_log(1.0 + drift)),
        estimate(fit.sigma2, of_log(drift)),
    ]
}

/// The regressions within and between lines, combined at one value of γ.
pub(super) struct Weighted<'a> {
    sums: &'a SumsOfSquares,
    ratio: f64,
    /// The sum of the lines' weights, and two means under them.
    weight: f64,
    treated_share: f64,
    mean: f64,
    slope: f64,
    precision: f64,
    residual: f64,
}

impl<'a> Weighted<'a> {
    pub(super) fn new(sums: &'a SumsOfSquares, ratio: f64) -> Self {
        let w = |line: &Line| line_weight(line, ratio);
        let weight = sums.total(w);
        let treated_share = sums.total(|line| w(line) * line.treated_share) / weight;
        let mean = sums.total(|line| w(line) * line.mean) / weight;
        let x = |line: &Line| line.treated_share - treated_share;
        let y = |line: &Line| line.mean - mean;
        let precision = sums.precision + sums.total(|line| w(line) * x(line).powi(2));
        let between = sums.total(|line| w(line) * x(line) * y(line));
        let slope = (sums.precision * sums.slope + between) / precision;
        let residual = sums.residual
            + sums.precision * (sums.slope - slope).powi(2)
            + sums.total(|line| w(line) * (y(line) - slope * x(line)).powi(2));
        Self {
            sums,
            ratio,
            weight,
            treated_share,
            mean,
            slope,
            precision,
            residual,
        }
    }

    /// Minus twice the restricted log likelihood at the best σ², but for a constant.
    pub(super) fn deviance(&self) -> f64 {
        (self.sums.mice - 2.0) * self.residual.ln()
            + self.sums.total(|line| (line.mice * self.ratio).ln_1p())
            + (self.weight * self.precision).ln()
    }

    /// Its derivative in γ, from dw / dγ = -w².
    pub(super) fn deviance_slope(&self) -> f64 {
        let sigma2 = self.residual / (self.sums.mice - 2.0);
        self.weight
            - self.sums.total(|line| {
                let x = line.treated_share - self.treated_share;
                let error = line.mean - self.mean - self.slope * x;
                let leverage = self.weight.recip() + x * x / self.precision;
                line_weight(line, self.ratio).powi(2) * (error * error / sigma2 + leverage)
            })
    }
}

fn line_weight(line: &Line, ratio: f64) -> f64 {
    line.mice / (1.0 + line.mice * ratio)
}
