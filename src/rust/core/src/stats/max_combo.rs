//! MaxCombo: the largest of the Fleming-Harrington tests (0, 0), (0, 1), (1, 0) and (1, 1).

use super::cholesky;
use super::max_normal::{distance, dot, upper_tail_of_max, Vector};
use super::normal::upper_tail;
use super::timed_table::{check_comparable, TimedTable};
use super::weighted_logrank::{standardize, terms};
use crate::error::Undefined;
use std::f64::consts::TAU;

/// The four weights in terms of 1, 1 - S and S (1 - S), from the earliest to the latest.
const WEIGHTS: [Vector; 4] = [
    [1.0, -1.0, 0.0],
    [1.0, 0.0, 0.0],
    [0.0, 0.0, 1.0],
    [0.0, 1.0, 0.0],
];

#[derive(Clone, Copy, Debug)]
pub struct MaxCombo {
    /// The largest z or, with two sides, the one that is farthest from 0.
    pub z: f64,
    /// Unit vectors whose products are the tests' correlations.
    directions: [Vector; 4],
    two_sided: bool,
}

impl MaxCombo {
    /// With a `sign` of 1 a z is positive when group 1 has more events, and with -1 when fewer.
    pub fn new(strata: &[TimedTable], sign: f64, two_sided: bool) -> Result<Self, Undefined> {
        check_comparable(strata)?;
        let (mut scores, mut covariance) = ([0.0; 3], [[0.0; 3]; 3]);
        for stratum in strata {
            for term in terms(&stratum.risk) {
                let failed = 1.0 - term.survival;
                let basis = [1.0, failed, term.survival * failed];
                for i in 0..3 {
                    scores[i] += basis[i] * term.excess;
                    for j in 0..=i {
                        covariance[i][j] += basis[i] * basis[j] * term.variance;
                    }
                }
            }
        }
        let columns = root_columns(covariance);
        let mut directions = WEIGHTS.map(|weight| columns.map(|column| dot(weight, column)));
        let mut all = [0.0; 4];
        for ((z, direction), weight) in all.iter_mut().zip(&mut directions).zip(WEIGHTS) {
            let variance = dot(*direction, *direction);
            *z = standardize(sign * dot(weight, scores), variance)?;
            *direction = direction.map(|x| x / variance.sqrt());
        }
        let size = |z: f64| if two_sided { z.abs() } else { z };
        let larger = |best: f64, z: f64| if size(z) > size(best) { z } else { best };
        let z = all.into_iter().fold(all[0], larger);
        Ok(Self {
            z,
            directions,
            two_sided,
        })
    }

    pub fn p_value(&self) -> f64 {
        upper_tail_of_max(&self.directions, self.size(), self.two_sided)
    }

    /// Whether the p-value is below that of a single z at `critical`. Bounds settle most cases.
    pub fn passes(&self, critical: f64) -> bool {
        let size = self.size();
        if size <= critical {
            return false;
        }
        // The largest passes z only if the first does, or if a path through all four crosses z
        // upwards. Such crossings number exp(-z² / 2) / 2π for each unit of angle along it.
        let angle = |pair: &[Vector]| 2.0 * (0.5 * distance(pair[0], pair[1])).asin();
        let length: f64 = self.directions.windows(2).map(angle).sum();
        let at_most = upper_tail(size) + length * (-0.5 * size * size).exp() / TAU;
        let (level, sides) = (upper_tail(critical), if self.two_sided { 2.0 } else { 1.0 });
        at_most < level || self.p_value() < sides * level
    }

    fn size(&self) -> f64 {
        if self.two_sided {
            self.z.abs()
        } else {
            self.z
        }
    }
}

/// The columns of L, where L Lᵀ has this lower triangle. With few event times the matrix is
/// singular, and a column is then zero.
fn root_columns(covariance: [Vector; 3]) -> [Vector; 3] {
    let mut lower = covariance;
    cholesky::factor(&mut lower, |j| 1e-13 * covariance[j][j], cholesky::dot);
    // Row i of L solves L y = row i of the matrix, up to the diagonal.
    let mut rows = covariance;
    for (i, row) in rows.iter_mut().enumerate() {
        cholesky::solve_lower(&lower[..=i], row, cholesky::dot);
    }
    std::array::from_fn(|j| rows.map(|row| row[j]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::timed_table::tests::timed;
    use crate::stats::weighted_logrank::{weighted_logrank, Weight};
    use crate::testing::{assert_close, seeded};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn the_p_value_keeps_to_its_bounds_and_decides_as_they_do(
            rows in prop::collection::vec((1..12_u8, 0..2_u8, 0..2_u8), 2..60),
            (two_sided, shortfall) in (any::<bool>(), -0.1..0.6),
        ) {
            let rows: Vec<_> = rows.iter().map(|&(t, e, g)| (t.into(), e, g)).collect();
            let strata = [timed(&rows)];
            let Ok(combo) = MaxCombo::new(&strata, 1.0, two_sided) else { return Ok(()) };
            let size = |(early, late)| {
                let z = weighted_logrank(&strata, Weight::FlemingHarrington { early, late });
                if two_sided { z.unwrap().abs() } else { z.unwrap() }
            };
            let sizes = [(0.0, 0.0), (0.0, 1.0), (1.0, 0.0), (1.0, 1.0)].map(size);
            assert_close(combo.size(), sizes.into_iter().fold(f64::MIN, f64::max), 1e-9);
            let tail = |z: f64| upper_tail(z) * if two_sided { 2.0 } else { 1.0 };
            let (p, single) = (combo.p_value(), tail(combo.size()));
            prop_assert!(p > single - 1e-6 && p < 4.0 * single);
            let critical = combo.size() - shortfall;
            prop_assert_eq!(combo.passes(critical), p < tail(critical));
        }
    }
}
