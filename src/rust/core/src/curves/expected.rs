//! The events to expect of a model, by integration over the time since entry.
//!
//! The integrals run over the log of that time. A Weibull hazard is smooth there even at 0, and
//! no scale of months is special.

use super::{Model, Rate};
use crate::stats::adaptive::integrate;
use crate::stats::roots::rising_root;

/// The relative change at which a panel is no longer halved. The error left is far smaller.
pub const TOLERANCE: f64 = 1e-8;
/// Cuts at these shares of an arm's events keep a steep fall from slipping between the nodes.
const EARLY_SHARES: [f64; 3] = [NEGLIGIBLE, 1e-3, 0.5];
const LATE_SHARES: [f64; 2] = [0.999, 1.0 - NEGLIGIBLE];
const NEGLIGIBLE: f64 = 1e-12;
/// After this many times the mean time to dropout, no one is left in follow-up.
const MAX_MEAN_TIMES: f64 = 40.0;
const MAX_SIZE: f64 = 1e7;

/// The integral of `f` over time, where `log_cuts` come from `Model::log_cuts`.
pub fn integrate_over_time<const N: usize>(
    f: impl Fn(f64) -> [f64; N],
    log_cuts: &[f64],
) -> [f64; N] {
    let over_log = |log: f64| {
        let time = log.exp();
        f(time).map(|value| value * time)
    };
    integrate(over_log, log_cuts, TOLERANCE)
}

impl Model {
    /// The log times, up to `end`, at which to split an integral so that each piece is smooth. They
    /// suit an analysis on this `date` and risks within this range, and include any `further`
    /// kinks. The chance of an event before the first cut is negligible.
    pub fn log_cuts(
        &self,
        [lowest, highest]: [f64; 2],
        date: f64,
        end: f64,
        further: &[f64],
    ) -> Vec<f64> {
        let mut cuts = vec![NEGLIGIBLE * end];
        for arm in &self.arms {
            for (risk, shares) in [(highest, &EARLY_SHARES[..]), (lowest, &LATE_SHARES[..])] {
                let chance = -(-risk * arm.total(end)).exp_m1();
                let time_of = |share: &f64| arm.time_of(-(-share * chance).ln_1p() / risk);
                // A cut just short of `end` would only add a very narrow panel.
                let times = shares
                    .iter()
                    .map(time_of)
                    .filter(|&time| chance > 0.0 && time < 0.99 * end);
                cuts.extend(times.map(|time| time.max(f64::MIN_POSITIVE)));
            }
            cuts.extend(arm.kinks());
        }
        cuts.extend(self.enrolment.kinks().iter().map(|kink| date - kink));
        cuts.extend(further);
        cuts.retain(|&time| time > 0.0 && time < end);
        cuts.push(end);
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();
        cuts.into_iter().map(f64::ln).collect()
    }

    /// The longest that anyone is followed by a date.
    pub fn longest_follow_up(&self, date: f64) -> f64 {
        let longest = self.max_follow_up.min(MAX_MEAN_TIMES / self.dropout);
        date.min(longest).max(0.0)
    }

    /// The chance that a patient of each arm has entered and had an event by `date`, which may
    /// be infinite.
    pub fn event_chances(&self, date: f64) -> [f64; 2] {
        if let Some(closed) = self.exponential() {
            return closed
                .event_chances(date)
                .map(|chance| self.evaluable * chance);
        }
        let end = self.longest_follow_up(date);
        if end == f64::INFINITY {
            let ever = |arm: usize| 1.0 - self.arms[arm].mean_survival(&self.strata, end);
            return [0, 1].map(|arm| self.evaluable * ever(arm));
        }
        let densities = |time: f64| {
            let followed = self.followed(date, time);
            [0, 1].map(|arm| followed * self.arms[arm].mean_density(&self.strata, time))
        };
        integrate_over_time(
            densities,
            &self.log_cuts(self.strata.risk_range(), date, end, &[]),
        )
    }

    /// The events that arms of these sizes expect by a date.
    pub fn events_by(&self, sizes: [f64; 2], date: f64) -> f64 {
        let chances = self.event_chances(date);
        sizes[0] * chances[0] + sizes[1] * chances[1]
    }

    /// When they expect so many `events`: never, if too many drop out first or are cured.
    pub fn time_of(&self, sizes: [f64; 2], events: f64) -> f64 {
        if let Some(closed) = self.exponential() {
            return closed.time_of(sizes.map(|size| self.evaluable * size), events);
        }
        if events <= 0.0 {
            return 0.0;
        }
        let mut excess = memoize(|log| self.events_by(sizes, log.exp()) - events);
        let ever = excess(f64::INFINITY);
        if ever.is_nan() || ever <= 1e-9 * events {
            return f64::INFINITY;
        }
        // The step doubles each time, so ten steps cover the range of a float.
        let mut near = self.enrolment.accrual().max(1.0).ln();
        let too_early = excess(near) < 0.0;
        let mut step = if too_early { 1.0 } else { -1.0 };
        while f64::abs(step) < 1000.0 && (excess(near + step) < 0.0) == too_early {
            near += step;
            step *= 2.0;
        }
        let far = near + step;
        rising_root(excess, near.min(far), near.max(far), 1e-10).exp()
    }

    /// The same model, enrolling at its rate until it has `size` patients.
    pub fn enrolling(&self, size: f64) -> Option<Self> {
        let enrolment = self.enrolment.rate().until(size).ok()?;
        Some(Self {
            enrolment,
            ..self.clone()
        })
    }

    /// The size that, enrolled at the model's rate and followed for `follow_up` more months,
    /// expects so many `events`. `shares` divide it between the arms.
    pub fn size_for_events(&self, shares: [f64; 2], follow_up: f64, events: f64) -> Option<f64> {
        least_size(|size| {
            self.enrolling(size).map_or(f64::NAN, |model| {
                let date = model.enrolment.accrual() + follow_up;
                size * model.events_by(shares, date) - events
            })
        })
    }
}

/// The size, up to 10 million, at which `excess` first rises through 0. NaN counts as below 0.
pub fn least_size(excess: impl Fn(f64) -> f64) -> Option<f64> {
    let mut excess = memoize(|log| excess(log.exp()).max(f64::NEG_INFINITY));
    let (mut low, mut high) = (1e-3_f64.ln(), 32_f64.ln());
    while excess(high) < 0.0 {
        if high >= MAX_SIZE.ln() {
            return None;
        }
        (low, high) = (high, (high + 1.0).min(MAX_SIZE.ln()));
    }
    Some(rising_root(excess, low, high, 1e-9).exp())
}

/// Caches the values of `f`, so that a root search reuses those at the ends of its bracket.
fn memoize(f: impl Fn(f64) -> f64) -> impl FnMut(f64) -> f64 {
    let mut seen: Vec<(f64, f64)> = Vec::new();
    move |x| {
        if let Some(&(_, value)) = seen.iter().find(|(at, _)| *at == x) {
            return value;
        }
        let value = f(x);
        seen.push((x, value));
        value
    }
}
