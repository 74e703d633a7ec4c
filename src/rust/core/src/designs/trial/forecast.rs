//! The formula: each look falls where the expected counts meet its conditions, and each z is normal.

use super::assumptions::Assumptions;
use super::protocol::{Comparison, Count, Endpoint, Protocol};
use super::testing::{Series, Test};
use crate::curves::{integrate_over_time, Model, Rate, Strata};
use crate::sequential::{stops_at_means, Look};
use crate::stats::roots::rising_root;

/// A count this near to all the events that will ever come is never reached.
const NEGLIGIBLE: f64 = 1e-9;
/// No look is sought outside these months.
const MONTHS: [f64; 2] = [1e-12, 1e12];

/// One treatment arm and control, in one layer.
struct Pair {
    model: Model,
    layer: usize,
    arm: usize,
}

pub struct Forecast {
    pub protocol: Protocol,
    /// Whether counts that follow from others are made whole.
    pub is_rounded: bool,
    assumptions: Assumptions,
    /// Of the arms, from control. They need not be whole.
    sizes: Vec<f64>,
    /// For OS and PFS.
    pairs: [Vec<Pair>; 2],
}

impl Forecast {
    pub fn new(protocol: Protocol, assumptions: Assumptions, sizes: Vec<f64>) -> Self {
        let pairs = [0, 1].map(|time| {
            let Some(times) = &assumptions.times[time] else {
                return Vec::new();
            };
            let enrolment = &assumptions.enrolment;
            let of_layer = |layer: usize| {
                let hazards = &times.hazards[layer];
                (1..hazards.len()).map(move |arm| Pair {
                    model: Model {
                        arms: [hazards[0].clone(), hazards[arm].clone()],
                        strata: Strata::default(),
                        enrolment: enrolment.clone(),
                        dropout: times.dropout,
                        max_follow_up: f64::INFINITY,
                        evaluable: 1.0,
                    },
                    layer,
                    arm,
                })
            };
            (0..times.hazards.len()).flat_map(of_layer).collect()
        });
        Self {
            protocol,
            is_rounded: true,
            assumptions,
            sizes,
            pairs,
        }
    }

    /// The patients of a comparison's control and treatment arms, in all layers.
    fn arm_sizes(&self, comparison: Comparison) -> [f64; 2] {
        let treated = (1..self.sizes.len()).filter(|&arm| comparison.treats(arm));
        [self.sizes[0], treated.map(|arm| self.sizes[arm]).sum()]
    }

    fn layer_share(&self, layer: usize) -> f64 {
        self.assumptions.layers.all()[layer].share
    }

    fn patients(&self, comparison: Comparison) -> f64 {
        let share: f64 = (0..comparison.layers).map(|l| self.layer_share(l)).sum();
        share * self.arm_sizes(comparison).iter().sum::<f64>()
    }

    /// The sum of `of(model, sizes)` over the pairs of a comparison of times. Pooled arms share
    /// the control patients among them.
    fn sum_pairs(&self, comparison: Comparison, of: impl Fn(&Model, [f64; 2]) -> f64) -> f64 {
        let [control, treated] = self.arm_sizes(comparison);
        let pairs = self.pairs[comparison.endpoint as usize].iter();
        pairs
            .filter(|pair| pair.layer < comparison.layers && comparison.treats(pair.arm))
            .map(|pair| {
                let size = self.layer_share(pair.layer) * self.sizes[pair.arm];
                of(&pair.model, [size * control / treated, size])
            })
            .sum()
    }

    fn lag(&self) -> f64 {
        self.assumptions.response.as_ref().map_or(0.0, |r| r.lag)
    }

    /// The events that a comparison expects by a date, which may be infinite.
    pub fn events(&self, comparison: usize, date: f64) -> f64 {
        let comparison = self.protocol.comparisons[comparison];
        if comparison.endpoint == Endpoint::Response {
            // A look that waits for the lag must not miss it by a rounding.
            let entered_by = date * (1.0 + 4.0 * f64::EPSILON) - self.lag();
            self.patients(comparison) * self.assumptions.enrolment.share_by(entered_by)
        } else if date > 0.0 {
            self.sum_pairs(comparison, |model, sizes| model.events_by(sizes, date))
        } else {
            0.0
        }
    }

    /// When a comparison expects so many events, which is infinite if it never does.
    fn date_of(&self, comparison: usize, events: f64) -> f64 {
        let (enrolment, most) = (
            &self.assumptions.enrolment,
            self.events(comparison, f64::INFINITY),
        );
        let is_response = self.protocol.comparisons[comparison].endpoint == Endpoint::Response;
        if is_response && events <= most * (1.0 + NEGLIGIBLE) {
            return self.lag() + enrolment.date_of((events / most).min(1.0));
        }
        if events >= most * (1.0 - NEGLIGIBLE) {
            return f64::INFINITY;
        }
        let excess = |log: f64| self.events(comparison, log.exp()) - events;
        let mut near = enrolment.accrual().max(1.0).ln();
        let is_early = excess(near) < 0.0;
        let mut step = if is_early { 0.7 } else { -0.7 };
        let is_within = |log: f64| (MONTHS[0]..MONTHS[1]).contains(&log.exp());
        while is_within(near + step) && (excess(near + step) < 0.0) == is_early {
            near += step;
            step *= 2.0;
        }
        rising_root(excess, near.min(near + step), near.max(near + step), 1e-10).exp()
    }

    /// The events that a trigger waits for, or NaN while they are open.
    pub fn count(&self, (comparison, count): (usize, Count)) -> f64 {
        let planned = self.protocol.stated_plan(comparison).unwrap_or(f64::NAN);
        match count {
            Count::Events(events) => events,
            Count::Timing(share) if self.is_rounded => round_up(share * planned),
            Count::Timing(share) => share * planned,
            Count::Open => f64::NAN,
        }
    }

    /// The expected dates of the first so many looks.
    pub fn dates(&self, looks: usize) -> Vec<f64> {
        let (accrual, mut previous) = (self.assumptions.enrolment.accrual(), 0.0);
        let mut dates = Vec::with_capacity(looks);
        for look in &self.protocol.looks[..looks] {
            let date_of = |&trigger: &(usize, Count)| self.date_of(trigger.0, self.count(trigger));
            let counted = look.triggers.iter().map(date_of).fold(0.0, f64::max);
            previous = look.calendar.date(counted, accrual, previous);
            dates.push(previous);
        }
        dates
    }

    /// The log hazard ratio, averaged over the events that are expected by a date. It is NaN for
    /// response, and where there are none.
    pub fn log_hr(&self, number: usize, date: f64) -> f64 {
        let comparison = self.protocol.comparisons[number];
        if comparison.endpoint == Endpoint::Response || date <= 0.0 {
            return f64::NAN;
        }
        let weighted = self.sum_pairs(comparison, |model, sizes| {
            let [control, treated] = &model.arms;
            if let (Some(base), Some(own)) = (control.constant_factor(), treated.constant_factor())
            {
                return (own / base).ln() * model.events_by(sizes, date);
            }
            let integrand = |time: f64| {
                let density = |arm: usize| model.arms[arm].density_and_survival(1.0, time).0;
                let events = sizes[0] * density(0) + sizes[1] * density(1);
                let log_hr = (treated.at(time) / control.at(time)).ln();
                let events = events * model.followed(date, time);
                // The events themselves set the scale of the tolerance.
                [
                    if log_hr.is_finite() {
                        events * log_hr
                    } else {
                        0.0
                    },
                    events,
                ]
            };
            let end = model.longest_follow_up(date).min(MONTHS[1]);
            integrate_over_time(integrand, &model.log_cuts([1.0; 2], date, end, &[]))[0]
        });
        weighted / self.events(number, date)
    }

    /// A hypothesis's planned events, where the looks fall on these `dates`.
    pub fn planned(&self, hypothesis: usize, dates: &[f64]) -> f64 {
        self.protocol.stated_plan(hypothesis).unwrap_or_else(|| {
            let last = self.protocol.hypotheses[hypothesis].last_look();
            let expected = self.events(hypothesis, dates[last]);
            if self.is_rounded {
                expected.round().max(1.0)
            } else {
                expected
            }
        })
    }

    /// The mean of z for the square root of each event, and its standard deviation. For response
    /// these are the score test's, whose variance under the alternative is not the pooled one.
    fn drift(&self, number: usize, date: f64) -> (f64, f64) {
        let comparison = self.protocol.comparisons[number];
        let [control, treated] = self.arm_sizes(comparison);
        let share = treated / (control + treated);
        let variance = |rate: f64| rate * (1.0 - rate);
        let response = self.assumptions.response.as_ref();
        let Some(response) = response.filter(|_| comparison.endpoint == Endpoint::Response) else {
            return (-self.log_hr(number, date) * variance(share).sqrt(), 1.0);
        };
        let sum = |of: &dyn Fn(usize) -> f64| -> f64 {
            let layers = 0..comparison.layers;
            layers.map(|l| self.layer_share(l) * of(l)).sum()
        };
        let rate = |arm: usize| sum(&|layer| response.rates[layer][arm]) / sum(&|_| 1.0);
        let rates = [rate(0), rate(comparison.arm.unwrap_or(1))];
        let pooled = variance(rates[0] + share * (rates[1] - rates[0])) / variance(share);
        let unpooled = variance(rates[0]) / (1.0 - share) + variance(rates[1]) / share;
        (
            (rates[1] - rates[0]) / pooled.sqrt(),
            (unpooled / pooled).sqrt(),
        )
    }

    /// The tests that a hypothesis expects, each with the mean of its z, and their standard
    /// deviation. A look that expects no events has no test.
    pub fn tests(&self, number: usize, dates: &[f64]) -> (Vec<Test>, f64) {
        let hypothesis = &self.protocol.hypotheses[number];
        let (planned, mut spread) = (self.planned(number, dates), 1.0);
        let mut tests = Vec::new();
        for (look, &date) in dates.iter().enumerate() {
            if !hypothesis.is_tested_at(look) {
                continue;
            }
            let events = self.events(number, date);
            if events > NEGLIGIBLE {
                let drift;
                (drift, spread) = self.drift(number, date);
                tests.push(Test {
                    look,
                    events,
                    time: hypothesis.spending_time(look, events, planned),
                    z: drift * events.sqrt(),
                });
            }
        }
        (tests, spread)
    }

    /// The bound of the last of some `tests` at a level, and the chance of a rejection by then.
    pub fn bound_and_power(
        &self,
        hypothesis: usize,
        (tests, spread): (&[Test], f64),
        alpha: f64,
    ) -> (f64, f64) {
        let mut series = Series::default();
        tests.iter().for_each(|&test| series.add(test));
        let spending = self.protocol.hypotheses[hypothesis].spending;
        let bounds = series.bounds(series.tests().len(), spending, alpha);
        let Some(last) = bounds.last() else {
            return (f64::INFINITY, 0.0);
        };
        let scale = |look: &Look| Look::new(look.time, look.benefit / spread, false);
        let scaled: Vec<_> = bounds.iter().map(scale).collect();
        let means: Vec<_> = series.tests().iter().map(|test| test.z / spread).collect();
        let stops = stops_at_means(&scaled, &means);
        let power: f64 = stops.iter().map(|stop| stop.benefit).sum();
        (last.benefit, power.min(1.0))
    }

    /// The power of a hypothesis at one level, with no graph and no futility.
    pub fn power(&self, hypothesis: usize, dates: &[f64], alpha: f64) -> f64 {
        let (tests, spread) = self.tests(hypothesis, dates);
        self.bound_and_power(hypothesis, (&tests, spread), alpha).1
    }
}

/// The tolerance keeps 0.7 × 420, which is a hair above 294 in floating point, at 294.
pub fn round_up(count: f64) -> f64 {
    (count * (1.0 - 1e-10)).ceil().max(1.0)
}
