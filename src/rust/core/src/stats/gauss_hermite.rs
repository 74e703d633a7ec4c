//! Gauss-Hermite quadrature, for integrands that are close to a standard normal density.

use std::f64::consts::PI;

/// The nodes `x` and `-x`, which share a weight.
#[derive(Clone, Copy, Debug)]
pub struct NodePair {
    pub x: f64,
    pub weight: f64,
}

/// The rule with 2 × `pairs` nodes: ∫ f ≈ Σ weight (f(x) + f(-x)). It is exact when f is
/// exp(-x² / 2) times a polynomial of degree below 4 × `pairs`.
pub fn gauss_hermite(pairs: usize) -> Vec<NodePair> {
    let degree = 2 * pairs;
    let n = degree as f64;
    // Roots are over π / √(n + 1/2) apart, so a stride holds at most one, and Newton's method
    // finds it from the middle.
    let stride = 0.5 / n.sqrt();
    let is_positive = |x: f64| hermite_functions(degree, x).1 > 0.0;
    (0..)
        .map(|i| f64::from(i) * stride)
        .filter(|&left| is_positive(left) != is_positive(left + stride))
        .take(pairs)
        .map(|left| {
            let x = (0..8).fold(left + stride / 2.0, |x, _| {
                let (previous, last) = hermite_functions(degree, x);
                x - last / (n.sqrt() * previous)
            });
            let weight = (2.0 * PI).sqrt() / (n * hermite_functions(degree, x).0.powi(2));
            NodePair { x, weight }
        })
        .collect()
}

/// exp(-x² / 4) Heₖ(x) / √k! for k = `degree` - 1 and `degree`.
fn hermite_functions(degree: usize, x: f64) -> (f64, f64) {
    (0..degree).fold((0.0, (-x * x / 4.0).exp()), |(previous, last), k| {
        let k = k as f64;
        (last, (x * last - k.sqrt() * previous) / (k + 1.0).sqrt())
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::normal::density;
    use crate::testing::assert_close;

    #[test]
    fn each_rule_gives_the_normal_moments_up_to_its_degree() {
        for pairs in 1..=24 {
            let rule = gauss_hermite(pairs);
            let mut moment = 1.0;
            for power in (0..4 * pairs as i32).step_by(2) {
                let term = |node: &NodePair| node.weight * density(node.x) * node.x.powi(power);
                assert_close(
                    2.0 * rule.iter().map(term).sum::<f64>() / moment,
                    1.0,
                    1e-12,
                );
                moment *= f64::from(power + 1);
            }
        }
    }
}
