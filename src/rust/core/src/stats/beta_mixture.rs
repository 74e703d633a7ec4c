//! A prior for a rate that borrows from earlier patients, and its posterior.

use super::beta::{rate_where, Beta};
use crate::error::{ensure, Error};

/// Probabilities within this share of each other are equal but for rounding error.
const ROUNDING: f64 = 1e-11;

/// Whether one probability is above another by more than rounding error. Small trials meet round
/// thresholds exactly, and the last bit must not decide them.
pub fn clearly_above(chance: f64, other: f64) -> bool {
    chance - other > ROUNDING * other.min(1.0 - other)
}

/// Earlier patients, and how far they are trusted.
#[derive(Clone, Copy, Debug, Default)]
pub struct Borrowing {
    pub responses: f64,
    pub patients: f64,
    /// What one earlier patient counts for.
    pub discount: f64,
    /// The prior chance that the earlier patients are irrelevant.
    pub robust: f64,
}

/// A mixture of a vague beta distribution with one that has also seen the earlier patients.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BetaMixture {
    vague: Beta,
    informed: Beta,
    vague_weight: f64,
}

impl BetaMixture {
    pub const LEAST_SHAPE: f64 = 1e-6;
    /// The most that a + b + discount × patients may be. Beyond it the tails lose digits.
    pub const MAX_EFFECTIVE_SIZE: f64 = 1e5;

    pub fn new(vague: Beta, earlier: Borrowing) -> Result<Self, Error> {
        let is_share = |value| (0.0..=1.0).contains(&value);
        ensure(
            vague.a >= Self::LEAST_SHAPE && vague.b >= Self::LEAST_SHAPE,
            "a prior's a and b must be at least 1e-6",
        )?;
        ensure(
            (0.0..=earlier.patients).contains(&earlier.responses),
            "a prior's responses must lie between 0 and its patients",
        )?;
        ensure(
            is_share(earlier.discount) && is_share(earlier.robust),
            "a prior's discount and robust weight must lie in [0, 1]",
        )?;
        let informed = vague.updated(
            earlier.discount * earlier.responses,
            earlier.discount * earlier.patients,
        );
        ensure(
            informed.a + informed.b <= Self::MAX_EFFECTIVE_SIZE,
            "a prior must be worth at most 100,000 patients",
        )?;
        Ok(Self {
            vague,
            informed,
            vague_weight: earlier.robust,
        })
    }

    /// The posterior. Each part's weight grows with the chance that it gave the data.
    pub fn updated(&self, responses: u64, patients: u64) -> Self {
        let update = |part: Beta| part.updated(responses as f64, patients as f64);
        let evidence = |part: Beta| update(part).ln_normalizer() - part.ln_normalizer();
        let mut vague_weight = self.vague_weight;
        if 0.0 < vague_weight && vague_weight < 1.0 {
            let ln_odds = (1.0 - vague_weight).ln() - vague_weight.ln();
            let ln_odds = ln_odds + evidence(self.informed) - evidence(self.vague);
            vague_weight = 1.0 / (1.0 + ln_odds.exp());
        }
        Self {
            vague: update(self.vague),
            informed: update(self.informed),
            vague_weight,
        }
    }

    /// The part that borrows nothing.
    pub fn vague(&self) -> Beta {
        self.vague
    }

    pub fn vague_weight(&self) -> f64 {
        self.vague_weight
    }

    /// The weighted mean of a quantity over the two parts.
    pub fn average(&self, of: impl Fn(Beta) -> f64) -> f64 {
        let share = |weight: f64, part| if weight > 0.0 { weight * of(part) } else { 0.0 };
        share(self.vague_weight, self.vague) + share(1.0 - self.vague_weight, self.informed)
    }

    pub fn mean(&self) -> f64 {
        self.average(Beta::mean)
    }

    pub fn sd(&self) -> f64 {
        let mean = self.mean();
        self.average(|part| part.variance() + (part.mean() - mean).powi(2))
            .sqrt()
    }

    /// P(p > `rate`), for a rate in [0, 1].
    pub fn above(&self, rate: f64) -> f64 {
        self.average(|part| part.above(rate))
    }

    pub fn quantile(&self, chance: f64) -> f64 {
        rate_where(|rate| self.average(|part| part.below(rate)), chance)
    }

    /// The chance of at least `needed` responses among further `patients`.
    pub fn predicts_at_least(&self, needed: u64, patients: u64) -> f64 {
        self.average(|part| part.predicts_at_least(needed, patients))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, seeded};
    use proptest::prelude::*;

    fn prior(
        responses: f64,
        patients: f64,
        discount: f64,
        robust: f64,
    ) -> Result<BetaMixture, Error> {
        BetaMixture::new(
            Beta::UNIFORM,
            Borrowing {
                responses,
                patients,
                discount,
                robust,
            },
        )
    }

    #[test]
    fn the_data_update_the_weight() {
        // Beta(1, 1) gives a response the chance 1/2, and Beta(3, 1) gives it 3/4.
        let posterior = prior(4.0, 4.0, 0.5, 0.5).unwrap().updated(1, 1);
        assert_close(posterior.vague_weight(), 0.4, 1e-14);
        assert_close(posterior.mean(), 0.4 * 2.0 / 3.0 + 0.6 * 0.8, 1e-14);
        assert_close(posterior.above(0.5), 0.4 * 0.75 + 0.6 * 0.9375, 1e-14);
    }

    #[test]
    fn impossible_priors_are_refused() {
        assert!(prior(5.0, 4.0, 1.0, 0.0).is_err());
        assert!(prior(1.0, 4.0, 1.5, 0.0).is_err());
        assert!(prior(1.0, 4.0, 1.0, f64::NAN).is_err());
        assert!(prior(1.0, f64::INFINITY, 0.0, 0.0).is_err());
    }

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn todays_tail_is_the_expectation_of_tomorrows(
            (responses, discount, robust) in (0.0..100.0, 0.0..1.0, 0.0..1.0),
            (patients, rate) in (1..30_u64, 0.01..0.99),
        ) {
            let prior = prior(responses, 100.0, discount, robust).unwrap();
            let at_least = |count| prior.predicts_at_least(count, patients);
            let term = |x| (at_least(x) - at_least(x + 1)) * prior.updated(x, patients).above(rate);
            assert_close((0..=patients).map(term).sum(), prior.above(rate), 1e-11);
            assert_close(prior.above(prior.quantile(rate)), 1.0 - rate, 1e-9);
        }
    }
}
