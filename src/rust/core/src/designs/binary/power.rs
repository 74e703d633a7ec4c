//! The true power of a test with no interim look, by enumerating the outcomes.

use super::fisher_power::fisher_power;
use super::score::score_z;
use super::staircase::Staircase;
use super::{bayes, check_margin, check_rates, check_sizes, Statistic, MAX_PATIENTS, NEGLIGIBLE};
use crate::error::{ensure, Error};
use crate::stats::beta_mixture::BetaMixture;
use crate::stats::normal::upper_quantile;
use crate::stats::window::Window;

#[derive(Clone, Copy, Debug)]
pub enum Test {
    Z(Statistic),
    Fisher,
    /// With the prior of the control arm.
    Bayes(BetaMixture),
}

#[derive(Clone, Copy, Debug)]
pub struct Trial {
    pub sizes: [u64; 2],
    pub rates: [f64; 2],
    pub margin: f64,
    pub test: Test,
    /// The type I error of one side.
    pub level: f64,
    /// Whether the test also rejects for harm.
    pub two_sided: bool,
}

/// The Bayesian test's chance of rejecting when the arms share a rate.
pub struct NullRates {
    sizes: [u64; 2],
    region: Staircase,
}

impl Trial {
    fn check(&self) -> Result<(), Error> {
        let (most, takes_margin) = match self.test {
            Test::Z(Statistic::Score) => (MAX_PATIENTS, true),
            Test::Z(_) => (200_000, true),
            Test::Fisher => (MAX_PATIENTS, false),
            Test::Bayes(_) => (20_000, false),
        };
        check_sizes(self.sizes, most)?;
        check_rates(self.rates)?;
        check_margin(self.margin)?;
        ensure(
            takes_margin || self.margin == 0.0,
            "this method takes no margin",
        )?;
        // The windows leave out tails that a smaller level would need.
        ensure(
            self.level >= 1e-12 && self.alpha() <= 1.0,
            "the level of one side must be at least 1e-12, and alpha at most 1",
        )
    }

    fn alpha(&self) -> f64 {
        self.level * if self.two_sided { 2.0 } else { 1.0 }
    }

    /// The probability that the test rejects. An undefined test does not.
    pub fn power(&self) -> Result<f64, Error> {
        self.check()?;
        let arms = responses(self.sizes, self.rates);
        let counts = [arms[0].values(), arms[1].values()];
        let critical = upper_quantile(self.level);
        let power = match self.test {
            Test::Z(Statistic::Score) => {
                let z = |responses| score_z(responses, self.sizes, self.margin);
                let harm = |responses| self.two_sided && z(responses) < -critical;
                Staircase::trace(counts, |responses| z(responses) > critical, harm).chance(&arms)
            }
            // With a margin these statistics are not monotone, so every table is tested.
            Test::Z(statistic) => chance_of(&arms, |responses| {
                let z = statistic.z(responses, self.sizes, self.margin);
                z.is_ok_and(|z| z > critical || (self.two_sided && z < -critical))
            }),
            Test::Fisher => {
                fisher_power(self.sizes, self.rates, &arms, self.alpha(), self.two_sided)
            }
            Test::Bayes(prior) => {
                bayes::region(&prior, self.sizes, counts, self.level, self.two_sided).chance(&arms)
            }
        };
        Ok(power.clamp(0.0, 1.0))
    }

    pub fn null_rates(&self) -> Result<NullRates, Error> {
        self.check()?;
        let Test::Bayes(prior) = self.test else {
            return Err(Error("the method must be Bayesian".to_owned()));
        };
        let counts = self.sizes.map(|size| 0..size + 1);
        Ok(NullRates {
            sizes: self.sizes,
            region: bayes::region(&prior, self.sizes, counts, self.level, self.two_sided),
        })
    }
}

impl NullRates {
    pub fn type1(&self, rate: f64) -> Result<f64, Error> {
        check_rates([rate; 2])?;
        Ok(self.region.chance(&responses(self.sizes, [rate; 2])))
    }

    /// The rate among 0.01, 0.02 ... 0.99 with the largest type I error, and that error.
    pub fn worst(&self) -> (f64, f64) {
        let at = |rate| (rate, self.region.chance(&responses(self.sizes, [rate; 2])));
        let errors = (1..100).map(|percent| at(f64::from(percent) / 100.0));
        errors.fold(
            (0.01, 0.0),
            |worst, next| if next.1 > worst.1 { next } else { worst },
        )
    }
}

fn responses(sizes: [u64; 2], rates: [f64; 2]) -> [Window; 2] {
    [0, 1].map(|arm| Window::binomial(sizes[arm], rates[arm], NEGLIGIBLE))
}

/// The probability of the tables for which an `event` holds.
fn chance_of([control, treatment]: &[Window; 2], event: impl Fn([u64; 2]) -> bool) -> f64 {
    let given = |x: u64| {
        let counts = treatment.values().filter(|&y| event([x, y]));
        counts.fold(0.0, |sum, y| sum + treatment.chance(y))
    };
    control.values().map(|x| control.chance(x) * given(x)).sum()
}
