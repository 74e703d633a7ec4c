//! Vectors and positive definite systems whose size is known only at run time.

use crate::stats::cholesky::{factor, solve_lower};
use std::iter::zip;

/// Independent running values, which the processor can work on at once.
const LANES: usize = 8;
/// This many rows of every column fit in the cache together.
const BLOCK: usize = 1024;

pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    let (left, right) = (left.chunks_exact(LANES), right.chunks_exact(LANES));
    let rest: f64 = zip(left.remainder(), right.remainder())
        .map(|(x, y)| x * y)
        .sum();
    let mut sums = [0.0; LANES];
    for (x, y) in zip(left, right) {
        for lane in 0..LANES {
            sums[lane] += x[lane] * y[lane];
        }
    }
    rest + sums.iter().sum::<f64>()
}

/// The least and the greatest value.
pub fn range(values: &[f64]) -> (f64, f64) {
    let lower = |a: f64, b: f64| if a < b { a } else { b };
    let higher = |a: f64, b: f64| if a > b { a } else { b };
    (
        reduce(values, f64::INFINITY, lower),
        reduce(values, f64::NEG_INFINITY, higher),
    )
}

pub fn sum(values: &[f64]) -> f64 {
    reduce(values, 0.0, |a, b| a + b)
}

#[inline]
fn reduce(values: &[f64], neutral: f64, join: impl Fn(f64, f64) -> f64) -> f64 {
    let chunks = values.chunks_exact(LANES);
    let rest = chunks.remainder().iter().copied().fold(neutral, &join);
    let mut lanes = [neutral; LANES];
    for chunk in chunks {
        for lane in 0..LANES {
            lanes[lane] = join(lanes[lane], chunk[lane]);
        }
    }
    lanes.into_iter().fold(rest, join)
}

/// Sets `out` to the sum of the columns, each times its coefficient.
pub fn combine(columns: &[Vec<f64>], coefficients: &[f64], out: &mut [f64]) {
    for (first, out) in zip((0..).step_by(BLOCK), out.chunks_mut(BLOCK)) {
        out.fill(0.0);
        for (column, coefficient) in zip(columns, coefficients) {
            zip(&mut *out, &column[first..]).for_each(|(sum, x)| *sum += coefficient * x);
        }
    }
}

/// The rows of the lower triangle of Σ w x xᵀ, where x is a row of the columns.
pub fn cross_products(columns: &[Vec<f64>], weights: &[f64]) -> Vec<Vec<f64>> {
    let mut rows: Vec<_> = (1..=columns.len()).map(|len| vec![0.0; len]).collect();
    let mut weighted = Vec::with_capacity(BLOCK.min(weights.len()));
    for (first, weights) in zip((0..).step_by(BLOCK), weights.chunks(BLOCK)) {
        let block = first..first + weights.len();
        for (row, column) in zip(&mut rows, columns) {
            weighted.clear();
            weighted.extend(zip(weights, &column[block.clone()]).map(|(w, x)| w * x));
            for (cell, other) in zip(row, columns) {
                *cell += dot(&weighted, &other[block.clone()]);
            }
        }
    }
    rows
}

/// The Cholesky factor L of a matrix L Lᵀ, as rows of growing length.
pub struct Factor(Vec<Vec<f64>>);

impl Factor {
    /// Factors the rows of a lower triangle, unless a pivot fails to exceed its `floor`.
    pub fn new(mut rows: Vec<Vec<f64>>, floor: impl Fn(usize) -> f64) -> Option<Self> {
        factor(&mut rows, floor, dot).then_some(Self(rows))
    }

    pub fn inverse_column(&self, column: usize) -> Vec<f64> {
        self.solve((0..self.0.len()).map(|j| f64::from(j == column)).collect())
    }

    /// Solves L Lᵀ x = b, where `x` enters as b.
    pub fn solve(&self, mut x: Vec<f64>) -> Vec<f64> {
        solve_lower(&self.0, &mut x, dot);
        for (i, row) in self.0.iter().enumerate().rev() {
            x[i] /= row[i];
            for j in 0..i {
                x[j] -= row[j] * x[i];
            }
        }
        x
    }
}
