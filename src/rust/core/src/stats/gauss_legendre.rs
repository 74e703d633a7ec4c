//! Gauss-Legendre quadrature on a finite interval.

use std::f64::consts::PI;

/// A rule on [-1, 1] that is exact for polynomials of degree below twice its points.
pub struct GaussLegendre {
    /// Each node, in rising order, with its weight.
    points: Vec<(f64, f64)>,
}

impl GaussLegendre {
    /// The nodes are the roots of the Legendre polynomial, found by Newton's method.
    pub fn new(points: usize) -> Self {
        let point = |i: usize| {
            let mut node = -(PI * (i as f64 + 0.75) / (points as f64 + 0.5)).cos();
            // The start has two correct digits, and each step doubles them.
            for _ in 0..5 {
                let (value, slope) = legendre(points, node);
                node -= value / slope;
            }
            let (_, slope) = legendre(points, node);
            (node, 2.0 / ((1.0 - node * node) * slope * slope))
        };
        Self {
            points: (0..points).map(point).collect(),
        }
    }

    /// The nodes and weights for [`low`, `high`], cut into equal panels no wider than `width`.
    /// An empty interval has none.
    pub fn panels(&self, low: f64, high: f64, width: f64) -> impl Iterator<Item = (f64, f64)> + '_ {
        let count = ((high - low) / width).ceil().max(0.0);
        let half = 0.5 * (high - low) / count;
        (0..count as usize).flat_map(move |panel| {
            let centre = low + half * (2 * panel + 1) as f64;
            let scaled = move |&(node, weight): &(f64, f64)| (centre + half * node, half * weight);
            self.points.iter().map(scaled)
        })
    }
}

/// The Legendre polynomial of a degree and its derivative, by Bonnet's recurrence.
fn legendre(degree: usize, x: f64) -> (f64, f64) {
    let (mut previous, mut value) = (0.0, 1.0);
    for k in (0..degree).map(|k| k as f64) {
        let next = ((2.0 * k + 1.0) * x * value - k * previous) / (k + 1.0);
        (previous, value) = (value, next);
    }
    let slope = degree as f64 * (previous - x * value) / (1.0 - x * x);
    (value, slope)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn a_rule_is_exact_up_to_its_degree() {
        for points in 1..20 {
            let degree = 2 * points as i32 - 1;
            let integral: f64 = GaussLegendre::new(points)
                .panels(0.0, 1.0, 0.4)
                .map(|(x, weight)| weight * x.powi(degree))
                .sum();
            assert_close(integral, 1.0 / f64::from(degree + 1), 1e-14);
        }
    }

    #[test]
    fn an_empty_interval_has_no_nodes() {
        let rule = GaussLegendre::new(4);
        assert_eq!(rule.panels(1.0, 1.0, 0.5).count(), 0);
        assert_eq!(rule.panels(f64::INFINITY, 1.0, 0.5).count(), 0);
    }
}
