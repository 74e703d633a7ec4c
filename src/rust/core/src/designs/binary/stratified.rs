//! The score test of a difference in rates that is common to several strata (Miettinen and
//! Nurminen 1985). Without a margin it is the Cochran-Mantel-Haenszel test.

use super::check_margin;
use super::score::null_variance;
use crate::error::{ensure, Error, Undefined};
use crate::stats::normal::upper_quantile;
use crate::stats::roots::rising_root;

/// The `rates` and `sizes` of control, then treatment.
#[derive(Clone, Copy, Debug)]
pub struct Stratum {
    pub rates: [f64; 2],
    pub sizes: [f64; 2],
}

impl Stratum {
    fn weight(&self) -> f64 {
        self.sizes[0] * self.sizes[1] / (self.sizes[0] + self.sizes[1])
    }

    /// The variance of the difference, if treatment is worse by a `margin` of either sign.
    fn variance(&self, margin: f64) -> f64 {
        let total = self.sizes[0] + self.sizes[1];
        // A gain in responses is a loss in non-responses.
        let rates = (self.rates).map(|rate| if margin < 0.0 { 1.0 - rate } else { rate });
        null_variance(rates, self.sizes, margin.abs()) * total / (total - 1.0)
    }
}

pub struct Strata(Vec<Stratum>);

impl Strata {
    pub fn new(strata: Vec<Stratum>) -> Result<Self, Error> {
        let is_valid = |stratum: &Stratum| {
            stratum.sizes.iter().all(|&size| size >= 1.0)
                && stratum.rates.iter().all(|rate| (0.0..=1.0).contains(rate))
        };
        ensure(
            !strata.is_empty() && strata.iter().all(is_valid),
            "each stratum needs a patient and a rate in both arms",
        )?;
        Ok(Self(strata))
    }

    fn sum(&self, of: impl Fn(&Stratum) -> f64) -> f64 {
        self.0.iter().map(of).sum()
    }

    /// Treatment less control, with the weights of Mantel and Haenszel.
    pub fn difference(&self) -> f64 {
        self.sum(|s| s.weight() * (s.rates[1] - s.rates[0])) / self.sum(Stratum::weight)
    }

    /// The standard error of the difference, at each stratum's own rates.
    pub fn std_error(&self) -> f64 {
        let of_arm = |s: &Stratum, arm: usize| s.rates[arm] * (1.0 - s.rates[arm]) / s.sizes[arm];
        let variance = self.sum(|s| s.weight().powi(2) * (of_arm(s, 0) + of_arm(s, 1)));
        variance.sqrt() / self.sum(Stratum::weight)
    }

    fn null_std_error(&self, margin: f64) -> f64 {
        self.sum(|s| s.weight().powi(2) * s.variance(margin)).sqrt() / self.sum(Stratum::weight)
    }

    /// z, which is positive in favour of treatment. The outer error is for an invalid margin.
    pub fn z(&self, margin: f64) -> Result<Result<f64, Undefined>, Error> {
        check_margin(margin)?;
        let std_error = self.null_std_error(margin);
        Ok(if std_error > 0.0 {
            Ok((self.difference() + margin) / std_error)
        } else {
            Err(Undefined::ZERO_VARIANCE)
        })
    }

    /// The differences that the two-sided test does not reject.
    pub fn interval(&self, conf_level: f64) -> Result<[f64; 2], Error> {
        ensure(
            0.0 < conf_level && conf_level < 1.0,
            "conf_level must lie in (0, 1)",
        )?;
        let (critical, observed) = (upper_quantile(0.5 * (1.0 - conf_level)), self.difference());
        Ok([-1.0, 1.0].map(|side: f64| {
            let widest = 1.0 - side * observed;
            // The ends of the range are handled separately, since the variance can be zero there.
            let z = |distance: f64| match distance {
                _ if distance <= 0.0 => 0.0,
                _ if distance >= widest => f64::INFINITY,
                _ => distance / self.null_std_error(-(observed + side * distance)),
            };
            observed + side * rising_root(|distance| z(distance) - critical, 0.0, widest, 1e-13)
        }))
    }
}
