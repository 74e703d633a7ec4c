//! Two arms with a binary endpoint: the true power of a test, by enumerating the outcomes.
//! Each pair holds control, then treatment, and a higher rate is better.

mod fisher;
mod score;

pub use score::null_variance;

use crate::error::{ensure, Error};
use crate::stats::normal::upper_quantile;
use crate::stats::window::Window;
use score::score_z;

/// Outcomes this much less likely than the mode cannot change a power in double precision.
const NEGLIGIBLE: f64 = 1e-16;

#[derive(Clone, Copy, Debug)]
pub enum Test {
    Score,
    Fisher,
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

impl Trial {
    /// The probability that the test rejects.
    pub fn power(&self) -> Result<f64, Error> {
        ensure(!self.sizes.contains(&0), "each arm needs a patient")?;
        ensure(
            self.rates.iter().all(|rate| (0.0..=1.0).contains(rate)),
            "rates must lie in [0, 1]",
        )?;
        let [control, treatment] =
            [0, 1].map(|i| Window::binomial(self.sizes[i], self.rates[i], NEGLIGIBLE));
        let power = match self.test {
            Test::Score => self.score_power(&control, &treatment),
            Test::Fisher => self.fisher_power(&control, &treatment),
        };
        Ok(power.clamp(0.0, 1.0))
    }

    /// z rises with the responses on treatment, so each count on control has one threshold.
    fn score_power(&self, control: &Window, treatment: &Window) -> f64 {
        let critical = upper_quantile(self.level);
        let rejecting = |on_control: u64| {
            let z = |on_treatment| score_z([on_control, on_treatment], self.sizes, self.margin);
            let mut chance = treatment.upper_chance(|x| z(x) > critical);
            if self.two_sided {
                chance += 1.0 - treatment.upper_chance(|x| z(x) >= -critical);
            }
            control.chance(on_control) * chance
        };
        control.values().map(rejecting).sum()
    }

    fn fisher_power(&self, control: &Window, treatment: &Window) -> f64 {
        let alpha = self.level * if self.two_sided { 2.0 } else { 1.0 };
        let (on_control, on_treatment) = (control.values(), treatment.values());
        let rejecting = |total: u64| -> f64 {
            let kept = fisher::accepted(self.sizes, total, alpha, self.two_sided);
            let end = on_treatment.end.min(total + 1);
            (on_treatment.start..kept.start.min(end))
                .chain(kept.end.max(on_treatment.start)..end)
                .map(|x| treatment.chance(x) * control.chance(total - x))
                .sum()
        };
        let totals = on_control.start + on_treatment.start..on_control.end + on_treatment.end - 1;
        totals.map(rejecting).sum()
    }
}

#[cfg(test)]
mod tests;
