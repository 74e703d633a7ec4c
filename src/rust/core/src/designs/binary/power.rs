//! The true power of a test with no interim look, by enumerating the outcomes.

use super::fisher_power::fisher_power;
use super::rejection_region::RejectionRegion;
use super::score::score_z;
use super::{bayes, check_margin, check_rates, check_sizes, Statistic, MAX_PATIENTS, NEGLIGIBLE};
use crate::engine::conclusion::Side;
use crate::error::{ensure, Error};
use crate::stats::beta_mixture::BetaMixture;
use crate::stats::normal::upper_quantile;
use crate::stats::pmf::Pmf;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Test {
    Z(Statistic),
    Fisher,
    /// With the prior of the control arm.
    Bayes(BetaMixture),
}

#[derive(Clone, Copy, Debug, PartialEq)]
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

/// The chance that a test rejects on either side, and the part of that which is for harm.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rejecting {
    pub either: f64,
    pub harm: f64,
}

/// From this many trials that differ only in their rates, one rejection region serves them all.
const SHARES_REGION: usize = 10;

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
        // The tabulated distributions leave out tails that a smaller level would need.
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
        Ok(self.rejecting()?.either)
    }

    pub fn rejecting(&self) -> Result<Rejecting, Error> {
        self.check()?;
        let arms = responses(self.sizes, self.rates);
        let counts = [arms[0].values(), arms[1].values()];
        let critical = upper_quantile(self.level);
        let chance = match self.test {
            Test::Z(Statistic::Score) => {
                let z = |responses| score_z(responses, self.sizes, self.margin);
                let harm = |responses| self.two_sided && z(responses) < -critical;
                RejectionRegion::trace(counts, |responses| z(responses) > critical, harm)
                    .chance(&arms)
            }
            // With a margin these statistics are not monotone, so every table is tested.
            Test::Z(statistic) => chance_of(&arms, |responses| {
                let z = statistic.z(responses, self.sizes, self.margin).ok()?;
                let harm = if self.two_sided {
                    -critical
                } else {
                    f64::NEG_INFINITY
                };
                Side::beyond(z, harm, critical)
            }),
            Test::Fisher => {
                fisher_power(self.sizes, self.rates, &arms, self.alpha(), self.two_sided)
            }
            Test::Bayes(prior) => {
                bayes::region(&prior, self.sizes, counts, self.level, self.two_sided).chance(&arms)
            }
        };
        Ok(chance.clamped())
    }

    /// The probability that the test is undefined. That takes a variance of zero, and so a table
    /// in which each arm has only responders or none.
    pub fn undefined(&self) -> f64 {
        let Test::Z(statistic) = self.test else {
            return 0.0;
        };
        let ends = |arm: usize| {
            let (size, rate) = (self.sizes[arm], self.rates[arm]);
            [
                (0, (1.0 - rate).powf(size as f64)),
                (size, rate.powf(size as f64)),
            ]
        };
        let mut chance = 0.0;
        for (x, on_control) in ends(0) {
            for (y, on_treatment) in ends(1) {
                if statistic.z([x, y], self.sizes, self.margin).is_err() {
                    chance += on_control * on_treatment;
                }
            }
        }
        chance
    }
}

/// `rejecting()` of each trial. The Bayesian test's region is slow to trace, so neighbours that
/// differ only in their rates share it.
pub fn rejecting_in_each(trials: &[Trial]) -> Result<Vec<Rejecting>, Error> {
    let mut chances = Vec::new();
    for group in trials.chunk_by(|a, b| {
        *a == Trial {
            rates: a.rates,
            ..*b
        }
    }) {
        let first = group[0];
        group.iter().try_for_each(Trial::check)?;
        let region = match first.test {
            Test::Bayes(prior) if group.len() >= SHARES_REGION => {
                let counts = first.sizes.map(|size| 0..size + 1);
                Some(bayes::region(
                    &prior,
                    first.sizes,
                    counts,
                    first.level,
                    first.two_sided,
                ))
            }
            _ => None,
        };
        for trial in group {
            chances.push(match &region {
                Some(region) => region
                    .chance(&responses(trial.sizes, trial.rates))
                    .clamped(),
                None => trial.rejecting()?,
            });
        }
    }
    Ok(chances)
}

impl Rejecting {
    /// Rounding can leave a sum of probabilities just outside its range.
    fn clamped(self) -> Self {
        let either = self.either.clamp(0.0, 1.0);
        Self {
            either,
            harm: self.harm.clamp(0.0, either),
        }
    }
}

fn responses(sizes: [u64; 2], rates: [f64; 2]) -> [Pmf; 2] {
    [0, 1].map(|arm| Pmf::binomial(sizes[arm], rates[arm], NEGLIGIBLE))
}

/// The probability of the tables that reject on some `side`.
fn chance_of(
    [control, treatment]: &[Pmf; 2],
    side: impl Fn([u64; 2]) -> Option<Side>,
) -> Rejecting {
    let mut chance = Rejecting::default();
    for x in control.values() {
        let mut given = Rejecting::default();
        for y in treatment.values() {
            if let Some(side) = side([x, y]) {
                given.either += treatment.chance(y);
                given.harm += f64::from(side == Side::Harm) * treatment.chance(y);
            }
        }
        chance.either += control.chance(x) * given.either;
        chance.harm += control.chance(x) * given.harm;
    }
    chance
}
