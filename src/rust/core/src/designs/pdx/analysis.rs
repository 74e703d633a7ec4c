//! The four tests and their estimates, for simulated and real experiments alike.

use super::anova::{AnovaFit, SumsOfSquares};
use super::estimate::Estimate;
use super::experiment::Experiment;
use super::weibull::{LogTimes, WeibullFit};
use super::{frailty, reml, weibull_fixed};
use crate::error::Undefined;

#[derive(Clone, Copy, Debug)]
pub enum Test {
    Anova,
    Frailty,
    AnovaFixed,
    WeibullFixed,
}

/// All that an analysis of real data shows.
pub struct Report {
    pub statistic: f64,
    /// Infinite for a z statistic.
    pub df: f64,
    pub terms: Vec<(&'static str, Estimate)>,
    pub loglik: Option<f64>,
}

enum Fit {
    Anova(AnovaFit),
    Weibull(WeibullFit),
}

impl Fit {
    fn statistic(&self) -> f64 {
        match self {
            Self::Anova(fit) => fit.log_ratio.value / fit.log_ratio.std_error,
            Self::Weibull(fit) => -fit.log_hr.value / fit.log_hr.std_error,
        }
    }
}

/// Fits experiments, in buffers that it keeps from one to the next.
#[derive(Default)]
pub struct Fitter {
    sums: SumsOfSquares,
    times: LogTimes,
}

impl Fitter {
    /// The t or z statistic. It is positive when treated mice do better.
    pub fn statistic(&mut self, test: Test, experiment: &Experiment) -> Result<f64, Undefined> {
        Ok(self.fit(test, experiment)?.statistic())
    }

    pub fn report(&mut self, test: Test, experiment: &Experiment) -> Result<Report, Undefined> {
        let fit = self.fit(test, experiment)?;
        let statistic = fit.statistic();
        Ok(match fit {
            Fit::Anova(fit) => {
                let [tau2, sigma2] = reml::variances(&self.sums, &fit);
                Report {
                    statistic,
                    df: fit.df,
                    terms: vec![
                        ("log_ratio", fit.log_ratio),
                        ("median_control", fit.log_median.exp()),
                        ("tau2", tau2),
                        ("sigma2", sigma2),
                    ],
                    loglik: None,
                }
            }
            Fit::Weibull(fit) => Report {
                statistic,
                df: f64::INFINITY,
                terms: vec![
                    ("log_hr", fit.log_hr),
                    ("hazard", fit.log_hazard.exp()),
                    ("shape", fit.shape),
                    ("median_control", fit.log_median.exp()),
                    ("tau2", fit.tau2),
                ],
                loglik: Some(fit.loglik),
            },
        })
    }

    fn fit(&mut self, test: Test, experiment: &Experiment) -> Result<Fit, Undefined> {
        let (sums, times) = (&mut self.sums, &mut self.times);
        Ok(match test {
            Test::Anova => Fit::Anova(reml::fit(sums.refill(experiment)?)?),
            Test::AnovaFixed => Fit::Anova(sums.refill(experiment)?.fit_fixed()?),
            Test::Frailty => Fit::Weibull(frailty::fit(times.refill(experiment)?)?),
            Test::WeibullFixed => Fit::Weibull(weibull_fixed::fit(times.refill(experiment)?)?),
        })
    }
}
