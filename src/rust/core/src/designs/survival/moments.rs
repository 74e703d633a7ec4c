//! The large-sample mean and variance of each test on a date, from the expected numbers at risk.

use super::analysis::{Analysis, Test};
use crate::curves::{integrate_over_time, Model, Rate, TOLERANCE};
use crate::error::Undefined;
use crate::stats::adaptive::{partition, Panel};
use crate::stats::curve_difference::{Estimate, Summary};
use crate::stats::roots::rising_root;
use crate::stats::weighted_logrank::Weight;

pub const NEEDS_SIMULATION: Undefined = Undefined("the test has no asymptotic method");
pub const TOO_EARLY: Undefined =
    Undefined("a look comes before anyone is followed to the month of the test");

/// For n patients, a score has n times this mean and variance. A difference between curves has
/// this mean, and this variance over n.
#[derive(Clone, Copy, Debug)]
pub struct Moments {
    /// Positive in favour of treatment.
    pub mean: f64,
    pub variance: f64,
    /// The variance of a score, or the reciprocal of that of a difference.
    pub information: f64,
}

impl Moments {
    /// The mean of z.
    pub fn drift(&self, size: f64) -> f64 {
        self.mean * (size / self.variance).sqrt()
    }
}

/// `shares` divide the patients between the arms. Those yet to enter by the `date` count too.
pub fn moments(
    model: &Model,
    shares: [f64; 2],
    analysis: &Analysis,
    date: f64,
) -> Result<Moments, Undefined> {
    let (mut fewer_events, mut variance) = (0.0, 0.0);
    for stratum in model.strata.all() {
        let part = StratumOnDate {
            model,
            shares,
            risk: stratum.risk,
            date,
        };
        let [own_mean, own_variance] = match analysis.test {
            Test::Logrank => part.score(Weight::UNWEIGHTED, analysis.margin),
            Test::Weighted(weight) => part.score(weight, 1.0),
            Test::Curves(summary, month) => part.difference(summary, month)?,
            Test::MaxCombo | Test::Unstratified => return Err(NEEDS_SIMULATION),
        };
        // A difference has the weight `share`, and a variance over `share` of the patients.
        fewer_events += stratum.share * own_mean;
        variance += stratum.share * own_variance;
    }
    if !(variance.is_normal() && fewer_events.is_finite()) {
        return Err(Undefined::ZERO_VARIANCE);
    }
    let is_score = analysis.test.month().is_none();
    Ok(Moments {
        mean: -analysis.sign * fewer_events,
        variance,
        information: if is_score { variance } else { variance.recip() },
    })
}

/// The hazard ratio at which the expected Cox score is zero on a date, if one lies within a factor
/// of 1e9 from 1.
pub fn average_hazard_ratio(model: &Model, shares: [f64; 2], date: f64) -> Option<f64> {
    let score = |log_hr: f64| {
        model.strata.mean(|risk| {
            let part = StratumOnDate {
                model,
                shares,
                risk,
                date,
            };
            part.score(Weight::UNWEIGHTED, log_hr.exp())[0]
        })
    };
    // The narrow range holds nearly every trial's ratio, and takes half the steps.
    [1.5, 21.0].into_iter().find_map(|reach: f64| {
        let log_hr = rising_root(score, -reach, reach, 1e-8);
        (log_hr.abs() < reach).then(|| log_hr.exp())
    })
}

/// One stratum on one date, as if it were the whole trial.
struct StratumOnDate<'a> {
    model: &'a Model,
    shares: [f64; 2],
    risk: f64,
    date: f64,
}

impl StratumOnDate<'_> {
    fn survival(&self, arm: usize, time: f64) -> f64 {
        (-self.risk * self.model.arms[arm].total(time)).exp()
    }

    /// With r at risk, hazards h and p = m r₁ / (r₀ + m r₁) at the margin m, the score has the
    /// mean ∫ w (p r₀ h₀ - (1 - p) r₁ h₁) and the variance ∫ w² p (1 - p) (r₀ h₀ + r₁ h₁).
    fn score(&self, weight: Weight, margin: f64) -> [f64; 2] {
        let end = self.model.longest_follow_up(self.date).min(f64::MAX);
        let terms = |time: f64| {
            let [(events_0, alive_0), (events_1, alive_1)] = [0, 1].map(|arm| {
                let (density, survival) =
                    self.model.arms[arm].density_and_survival(self.risk, time);
                (self.shares[arm] * density, self.shares[arm] * survival)
            });
            if alive_0 == 0.0 || alive_1 == 0.0 {
                return [0.0; 2];
            }
            let treated = margin * alive_1 / (alive_0 + margin * alive_1);
            let control = alive_0 / (alive_0 + margin * alive_1);
            // The arms are censored alike, so the pooled curve tends to the mean of theirs.
            let weight = weight.at((alive_0 + alive_1).min(1.0));
            let weighted = weight * self.model.followed(self.date, time);
            [
                weighted * (treated * events_0 - control * events_1),
                weighted * weight * treated * control * (events_0 + events_1),
            ]
        };
        let kink = self.weight_kink(weight, end);
        integrate_over_time(
            terms,
            &self
                .model
                .log_cuts([self.risk; 2], self.date, end, kink.as_slice()),
        )
    }

    /// When a modest weight reaches its cap.
    fn weight_kink(&self, weight: Weight, end: f64) -> Option<f64> {
        let Weight::Modest { cap } = weight else {
            return None;
        };
        let pooled = |time: f64| {
            self.shares[0] * self.survival(0, time) + self.shares[1] * self.survival(1, time)
        };
        Some(rising_root(
            |time| cap.recip() - pooled(time),
            0.0,
            end,
            1e-10 * end,
        ))
    }

    fn difference(&self, summary: Summary, month: f64) -> Result<[f64; 2], Undefined> {
        if self.date < month || self.model.followed(self.date, month) == 0.0 {
            return Err(TOO_EARLY);
        }
        let cuts = self.model.log_cuts([self.risk; 2], self.date, month, &[]);
        let [control, treated] = [0, 1].map(|arm| match summary {
            Summary::RestrictedMean => self.area(arm, &cuts),
            Summary::Milestone => {
                let value = self.survival(arm, month);
                Estimate {
                    value,
                    variance: self.greenwood(arm, &cuts, |_| value),
                }
            }
        });
        Ok([
            treated.value - control.value,
            control.variance + treated.variance,
        ])
    }

    fn area(&self, arm: usize, log_cuts: &[f64]) -> Estimate {
        let over_log = |log: f64| [log.exp() * self.survival(arm, log.exp())];
        let panels = partition(over_log, log_cuts, TOLERANCE);
        // The area from the start of each panel onwards.
        let mut onwards = vec![0.0; panels.len() + 1];
        for (i, panel) in panels.iter().enumerate().rev() {
            onwards[i] = onwards[i + 1] + panel.values[0];
        }
        let remaining = |time: f64| {
            let i = panels.partition_point(|panel| panel.high < time.ln());
            let rest = |own: &Panel<1>| {
                Panel::new(&over_log, time.ln(), own.high).values[0] + onwards[i + 1]
            };
            panels.get(i).map_or(0.0, rest)
        };
        Estimate {
            value: onwards[0],
            variance: self.greenwood(arm, log_cuts, remaining),
        }
    }

    /// ∫ g² h / r, where g is the area that remains or the final height.
    fn greenwood(&self, arm: usize, log_cuts: &[f64], g: impl Fn(f64) -> f64) -> f64 {
        let term = |time: f64| {
            let (density, survival) = self.model.arms[arm].density_and_survival(self.risk, time);
            if density == 0.0 {
                return [0.0];
            }
            [(g(time) / survival).powi(2) * density / self.model.followed(self.date, time)]
        };
        integrate_over_time(term, log_cuts)[0] / self.shares[arm]
    }
}
