//! Rates over time, and steps that multiply them. Hazards and enrolment rates are both such rates.

use crate::error::{ensure, Error};

/// Every step adds work to every integral.
const MAX_STEPS: usize = 60;

pub trait Rate {
    fn at(&self, time: f64) -> f64;
    /// The integral of the rate up to `time`, which may be infinite.
    fn total(&self, time: f64) -> f64;
    /// When the integral reaches `total`, which is infinite if it never does.
    fn time_of(&self, total: f64) -> f64;
    /// The times at which the rate is not smooth, in any order.
    fn kinks(&self) -> Vec<f64>;
}

/// Factors that each hold from a time until the next. The last continues.
#[derive(Clone, Copy, Debug)]
pub struct Steps<'a> {
    pub values: &'a [f64],
    pub from: &'a [f64],
}

impl Steps<'_> {
    pub const ONE: Steps<'static> = Steps {
        values: &[1.0],
        from: &[0.0],
    };
}

#[derive(Clone, Copy, Debug)]
struct Step {
    from: f64,
    factor: f64,
    /// The integrals up to `from`, of the base rate and of the product.
    base_total: f64,
    total: f64,
}

impl Step {
    #[inline]
    fn total_at(&self, base_total: f64) -> f64 {
        // A factor of 0 adds nothing, even in infinite time.
        if self.factor == 0.0 {
            self.total
        } else {
            self.total + self.factor * (base_total - self.base_total)
        }
    }
}

/// A base rate times steps.
#[derive(Clone, Debug)]
pub struct Stepped<R> {
    pub(super) base: R,
    steps: Vec<Step>,
}

impl<R: Rate> Stepped<R> {
    pub fn new(base: R, Steps { values, from }: Steps) -> Result<Self, Error> {
        ensure(
            values.len() == from.len() && (1..=MAX_STEPS).contains(&from.len()),
            "there must be 1 to 60 steps, each with a value and a start",
        )?;
        ensure(
            from[0] == 0.0
                && from
                    .windows(2)
                    .all(|pair| pair[0] < pair[1] && pair[1].is_finite()),
            "steps must start at month 0 and follow in order",
        )?;
        ensure(
            values
                .iter()
                .all(|value| (0.0..f64::INFINITY).contains(value)),
            "rates and hazard ratios must be finite and not negative",
        )?;
        let mut steps: Vec<Step> = Vec::with_capacity(from.len());
        for (&from, &factor) in from.iter().zip(values) {
            let base_total = base.total(from);
            let total = steps.last().map_or(0.0, |last| last.total_at(base_total));
            ensure(
                total.is_finite() && base_total.is_finite(),
                "a rate is too high to compute with",
            )?;
            // A step that changes nothing would hide that the rate is constant.
            if steps.last().map(|last| last.factor) != Some(factor) {
                steps.push(Step {
                    from,
                    factor,
                    base_total,
                    total,
                });
            }
        }
        Ok(Self { base, steps })
    }

    /// The factor, if it never changes.
    pub fn constant_factor(&self) -> Option<f64> {
        (self.steps.len() == 1).then(|| self.steps[0].factor)
    }

    /// The last step that has `begun`. Steps are few, and counting them takes no branch.
    #[inline]
    fn step(&self, begun: impl Fn(&Step) -> bool) -> &Step {
        &self.steps[self.steps[1..].iter().filter(|step| begun(step)).count()]
    }
}

impl<R: Rate> Rate for Stepped<R> {
    #[inline]
    fn at(&self, time: f64) -> f64 {
        self.step(|step| step.from <= time).factor * self.base.at(time)
    }

    #[inline]
    fn total(&self, time: f64) -> f64 {
        self.step(|step| step.from <= time)
            .total_at(self.base.total(time))
    }

    #[inline]
    fn time_of(&self, total: f64) -> f64 {
        let step = self.step(|step| step.total < total);
        if total <= 0.0 {
            return 0.0;
        }
        self.base
            .time_of(step.base_total + (total - step.total) / step.factor)
    }

    fn kinks(&self) -> Vec<f64> {
        let mut kinks = self.base.kinks();
        kinks.extend(self.steps[1..].iter().map(|step| step.from));
        kinks
    }
}

/// A rate that climbs linearly from 0 to 1 over so many months, which may be 0, and stays there.
#[derive(Clone, Copy, Debug)]
pub struct Ramp(pub f64);

impl Rate for Ramp {
    #[inline]
    fn at(&self, time: f64) -> f64 {
        if time < self.0 {
            time / self.0
        } else {
            1.0
        }
    }

    #[inline]
    fn total(&self, time: f64) -> f64 {
        if time < self.0 {
            0.5 * time * (time / self.0)
        } else {
            time - 0.5 * self.0
        }
    }

    #[inline]
    fn time_of(&self, total: f64) -> f64 {
        if total < 0.5 * self.0 {
            (2.0 * total * self.0).sqrt()
        } else {
            total + 0.5 * self.0
        }
    }

    fn kinks(&self) -> Vec<f64> {
        Vec::from_iter((self.0 > 0.0).then_some(self.0))
    }
}
