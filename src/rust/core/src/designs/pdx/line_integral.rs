//! One line's share of the frailty likelihood:
//!
//!   g(h, τ²) = log E exp(d (h + a) - exp(h + a)), with a ~ N(0, τ²).
//!
//! The line enters only through its d events and its log cumulative hazard h. The derivatives
//! in h are cumulants of a given the data. Those in τ² follow from them, since a normal
//! average obeys the heat equation: ∂g/∂τ² = (g″ + g′²) / 2.

use crate::stats::gauss_hermite::{gauss_hermite, NodePair};
use std::f64::consts::PI;
use std::sync::LazyLock;

/// The widest posterior of a, as a standard deviation, that each number of node pairs
/// integrates to 1e-7.
const RULE_SIZES: [(f64, usize); 4] = [(0.11, 4), (0.24, 6), (0.37, 9), (0.5, 14)];
static RULES: LazyLock<[(f64, Vec<NodePair>); 4]> =
    LazyLock::new(|| RULE_SIZES.map(|(width, pairs)| (width, gauss_hermite(pairs))));

/// The spacing in a of the trapezoid rule, and the height at which its tails end.
const SPACING: f64 = 0.35;
const NEGLIGIBLE: f64 = 1e-12;
/// Below this τ² (1 + d + exp h), cumulants would cancel, and an expansion around 0 serves.
const NEAR_ZERO: f64 = 1e-5;

/// g and its derivatives, in h and in v = τ².
#[derive(Clone, Copy, Debug)]
pub struct LineIntegral {
    pub value: f64,
    pub h: f64,
    pub v: f64,
    pub hh: f64,
    pub hv: f64,
    pub vv: f64,
}

impl LineIntegral {
    pub fn new(events: f64, h: f64, tau2: f64) -> Self {
        let hazard = h.exp();
        if tau2 == 0.0 || tau2 * (1.0 + events + hazard) < NEAR_ZERO {
            let in_h = [events - hazard, -hazard, -hazard, -hazard];
            let at_zero = Self::from_derivatives(events * h - hazard, in_h);
            return Self {
                value: at_zero.value + tau2 * at_zero.v,
                h: at_zero.h + tau2 * at_zero.hv,
                v: at_zero.v + tau2 * at_zero.vv,
                ..at_zero
            };
        }
        let posterior = Posterior::new(events, h, tau2);
        let [mass, raw @ ..] = posterior.moments();
        let [m1, m2, m3, m4] = raw.map(|moment| moment / mass);
        let k2 = m2 - m1 * m1;
        let k3 = m3 - m1 * (3.0 * k2 + m1 * m1);
        let k4 = m4 - 3.0 * k2 * k2 - m1 * (4.0 * k3 + m1 * (6.0 * k2 + m1 * m1));
        let Posterior { mode, hazard, .. } = posterior;
        let precision = tau2.recip();
        let peak = events * (h + mode) - hazard - mode * mode * precision / 2.0;
        Self::from_derivatives(
            peak + (mass * (precision / (2.0 * PI)).sqrt()).ln(),
            [
                (mode + m1) * precision,
                (k2 * precision - 1.0) * precision,
                k3 * precision.powi(3),
                k4 * precision.powi(4),
            ],
        )
    }

    /// From the first four derivatives in h.
    fn from_derivatives(value: f64, [g1, g2, g3, g4]: [f64; 4]) -> Self {
        let hv = g3 / 2.0 + g1 * g2;
        Self {
            value,
            h: g1,
            v: (g2 + g1 * g1) / 2.0,
            hh: g2,
            hv,
            vv: g4 / 4.0 + (g2 * g2 + g1 * g3) / 2.0 + g1 * hv,
        }
    }
}

/// The integrand around its mode, as a function of the distance t from there.
struct Posterior {
    mode: f64,
    /// exp(h + mode).
    hazard: f64,
    /// d - mode / τ², which equals `hazard` at the exact mode.
    linear_term: f64,
    precision: f64,
}

impl Posterior {
    fn new(events: f64, h: f64, tau2: f64) -> Self {
        // At the mode, w = τ² exp(h + a) solves w + log w = x. Both starts lie above the root
        // of a concave function, from where Newton's method descends without overshooting.
        let (precision, log_tau2) = (tau2.recip(), tau2.ln());
        let x = log_tau2 + h + events * tau2;
        let mut mode = if x > 1.0 {
            x.ln() - log_tau2 - h
        } else {
            events * tau2
        };
        loop {
            let (hazard, linear_term) = ((h + mode).exp(), events - mode * precision);
            let step = (linear_term - hazard) / (hazard + precision);
            // A hundredth of a standard deviation is close enough for centring the nodes.
            if step * (linear_term - hazard) > 1e-4 && step < -1e-9 {
                mode += step;
            } else {
                return Self {
                    mode,
                    hazard,
                    linear_term,
                    precision,
                };
            }
        }
    }

    /// The integrand over its peak. `growth` is exp(t).
    #[inline]
    fn height(&self, t: f64, growth: f64) -> f64 {
        (t * (self.linear_term - t * self.precision / 2.0) - self.hazard * (growth - 1.0)).exp()
    }

    /// The integrals of tᵏ times the height, for k from 0 to 4.
    fn moments(&self) -> [f64; 5] {
        let mut sums = [0.0; 5];
        let mut add = |t: f64, mut term: f64| {
            for sum in &mut sums {
                *sum += term;
                term *= t;
            }
        };
        let width = (self.hazard + self.precision).sqrt().recip();
        if let Some((_, rule)) = RULES.iter().find(|(widest, _)| width <= *widest) {
            for node in rule {
                let (t, weight) = (width * node.x, width * node.weight);
                let growth = t.exp();
                add(t, weight * self.height(t, growth));
                add(-t, weight * self.height(-t, growth.recip()));
            }
            return sums;
        }
        // With few events and a large τ², the integrand has a long left tail and falls steeply on
        // the right. Hermite rules converge slowly on that, but evenly spaced nodes do not.
        add(0.0, SPACING);
        for stride in [-SPACING, SPACING] {
            let factor = stride.exp();
            let (mut t, mut growth, mut height) = (0.0, 1.0, 1.0);
            while height > NEGLIGIBLE {
                (t, growth) = (t + stride, growth * factor);
                height = self.height(t, growth);
                add(t, SPACING * height);
            }
        }
        sums
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, seeded};
    use proptest::prelude::*;

    /// The definition, summed over a fine grid of the standardised effect.
    fn by_brute_force(events: f64, h: f64, tau2: f64) -> f64 {
        let log_height = |i: i32| {
            let z = f64::from(i) / 1000.0;
            let log_hazard = h + tau2.sqrt() * z;
            events * log_hazard - log_hazard.exp() - z * z / 2.0
        };
        let logs = || (-40_000..40_000).map(log_height);
        let peak = logs().fold(f64::MIN, f64::max);
        let area = logs().map(|log| (log - peak).exp()).sum::<f64>() / 1000.0;
        peak + (area / (2.0 * PI).sqrt()).ln()
    }

    fn lines() -> impl Strategy<Value = (f64, f64, f64)> {
        (prop_oneof![0..3, 0..30], -5.0..4.0, -16.0..6.0_f64)
            .prop_map(|(events, h, log_tau2)| (f64::from(events), h, log_tau2.exp()))
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn the_quadrature_equals_the_integral((events, h, tau2) in lines()) {
            let value = LineIntegral::new(events, h, tau2).value;
            assert_close(value, by_brute_force(events, h, tau2), 1e-7);
        }

        #[test]
        fn the_derivatives_equal_finite_differences((events, h, tau2) in lines()) {
            let tau2 = tau2 + 1e-3;
            let at = LineIntegral::new(events, h, tau2);
            let (dh, dv) = (1e-4, 1e-4 * tau2);
            let along_h = [-dh, dh].map(|step| LineIntegral::new(events, h + step, tau2));
            let along_v = [-dv, dv].map(|step| LineIntegral::new(events, h, tau2 + step));
            for (exact, [below, above], step) in [
                (at.h, along_h.map(|g| g.value), dh),
                (at.hh, along_h.map(|g| g.h), dh),
                (at.hv, along_h.map(|g| g.v), dh),
                (at.v, along_v.map(|g| g.value), dv),
                (at.vv, along_v.map(|g| g.v), dv),
            ] {
                assert_close(exact, (above - below) / (2.0 * step), 1e-4 * (1.0 + exact.abs()));
            }
        }

        #[test]
        fn the_expansion_around_zero_meets_the_quadrature((events, h, _) in lines()) {
            let edge = NEAR_ZERO / (1.0 + events + h.exp());
            let [below, above] = [0.999_999, 1.000_001].map(|by| {
                let g = LineIntegral::new(events, h, by * edge);
                [g.value, g.h, g.v, g.hh, g.hv, g.vv]
            });
            let scale = (1.0 + events + h.exp()).powi(2);
            for (i, tolerance) in [1e-9, 1e-9, 1e-8, 1e-5, 1e-3, 1e-2].into_iter().enumerate() {
                assert_close(below[i], above[i], tolerance * scale);
            }
        }
    }
}
