//! Inference after a stop, with outcomes ordered stage-wise (Tsiatis, Rosner and Mehta 1984): an
//! earlier stop for benefit is more extreme, and at one look a higher z is.

use super::bounds::{check_timing, stops, Look};
use crate::error::{ensure, Error};
use crate::stats::normal::upper_quantile;
use crate::stats::roots::rising_root;

/// The looks of a trial up to its stop, with the observed z as both bounds of the last.
pub struct Stagewise(Vec<Look>);

impl Stagewise {
    /// The `earlier` looks have their times as fractions of the information at the stop.
    pub fn new(earlier: &[Look], z: f64) -> Result<Self, Error> {
        ensure(z.is_finite(), "z must be finite")?;
        let mut looks = earlier.to_vec();
        looks.push(Look {
            harm: z,
            ..Look::new(1.0, z, false)
        });
        check_timing(&looks.iter().map(|look| look.time).collect::<Vec<_>>())?;
        Ok(Self(looks))
    }

    /// The chances of an outcome that is better, and worse, than the observed one. `drift` is the
    /// mean of z at the stop.
    pub fn tails(&self, drift: f64) -> [f64; 2] {
        stops(&self.0, drift)
            .iter()
            .fold([0.0; 2], |[better, worse], stop| {
                [better + stop.benefit, worse + stop.harm + stop.futility]
            })
    }

    /// The drift at which a better outcome has this `chance`.
    pub fn drift_at(&self, chance: f64) -> f64 {
        let z = self.0[self.0.len() - 1].benefit;
        let reach = (z.abs() + 40.0) / self.0[0].time.sqrt();
        // On the probit scale the chance is nearly linear. The smaller tail is the precise one.
        let probit = |drift: f64| match self.tails(drift) {
            [better, worse] if better < worse => -upper_quantile(better.clamp(0.0, 1.0)),
            [_, worse] => upper_quantile(worse.clamp(0.0, 1.0)),
        };
        let wanted = -upper_quantile(chance);
        rising_root(|drift| probit(drift) - wanted, -reach, reach, 1e-9)
    }
}
