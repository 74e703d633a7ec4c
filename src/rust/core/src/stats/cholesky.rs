//! The Cholesky factor L of a symmetric matrix L Lᵀ, and the systems that it solves.

pub type Matrix<const N: usize> = [[f64; N]; N];

/// Overwrites the rows of a lower triangle with those of L. Returns whether every pivot exceeds
/// its `floor`, as in a positive definite matrix. A pivot that does not leaves a column of zeros.
///
/// The caller chooses `dot`, since short and long rows are summed fastest in different ways.
#[inline]
pub fn factor<Row: AsRef<[f64]> + AsMut<[f64]>>(
    rows: &mut [Row],
    floor: impl Fn(usize) -> f64,
    dot: impl Fn(&[f64], &[f64]) -> f64,
) -> bool {
    let mut is_definite = true;
    // Plain indices on purpose: with `split_at_mut()`, one optimised build of rustc 1.95 failed to
    // converge on a 3 by 3 fit that other builds of the same source solved.
    for i in 0..rows.len() {
        for j in 0..=i {
            let (row, above) = (rows[i].as_ref(), rows[j].as_ref());
            let rest = row[j] - dot(&row[..j], &above[..j]);
            let is_usable = if j < i {
                above[j] > 0.0
            } else {
                rest > floor(i) && rest.is_finite()
            };
            let value = match (is_usable, j < i) {
                (true, true) => rest / above[j],
                (true, false) => rest.sqrt(),
                (false, _) => 0.0,
            };
            rows[i].as_mut()[j] = value;
            is_definite &= is_usable;
        }
    }
    is_definite
}

/// Solves L y = b, where `x` enters as b and leaves as y. A column of zeros gives a zero.
#[inline]
pub fn solve_lower<Row: AsRef<[f64]>>(
    lower: &[Row],
    x: &mut [f64],
    dot: impl Fn(&[f64], &[f64]) -> f64,
) {
    for (i, row) in lower.iter().map(Row::as_ref).enumerate() {
        let rest = x[i] - dot(&row[..i], &x[..i]);
        x[i] = if row[i] > 0.0 { rest / row[i] } else { 0.0 };
    }
}

/// The factor of a small positive definite matrix, on the stack.
#[derive(Clone, Copy, Debug)]
pub struct Cholesky<const N: usize>(Matrix<N>);

impl<const N: usize> Cholesky<N> {
    /// Reads the lower triangle of `matrix`. There is no factor unless it is positive definite.
    pub fn new(matrix: &Matrix<N>) -> Option<Self> {
        let mut lower = *matrix;
        factor(&mut lower, |_| 0.0, dot).then_some(Self(lower))
    }

    /// The x with L Lᵀ x = `right`.
    pub fn solve(&self, right: [f64; N]) -> [f64; N] {
        let (lower, mut x) = (&self.0, right);
        solve_lower(lower, &mut x, dot);
        for i in (0..N).rev() {
            let known: f64 = (i + 1..N).map(|j| lower[j][i] * x[j]).sum();
            x[i] = (x[i] - known) / lower[i][i];
        }
        x
    }

    /// cᵀ (L Lᵀ)⁻¹ c. For an information matrix, it is the variance of the `contrast` c.
    pub fn variance(&self, contrast: [f64; N]) -> f64 {
        dot(&contrast, &self.solve(contrast))
    }
}

#[inline]
pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    std::iter::zip(left, right).map(|(x, y)| x * y).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, seeded};
    use proptest::prelude::*;
    use std::array::from_fn;

    #[test]
    fn a_variance_is_an_element_of_the_inverse() {
        let factor = Cholesky::new(&[[4.0, 2.0], [2.0, 3.0]]).unwrap();
        assert_close(factor.variance([1.0, 0.0]), 3.0 / 8.0, 1e-15);
    }

    #[test]
    fn only_positive_definite_matrices_have_a_factor() {
        for corner in [1.0, -1.0, f64::NAN, f64::INFINITY] {
            assert!(Cholesky::new(&[[4.0, 2.0], [2.0, corner]]).is_none());
        }
    }

    #[test]
    fn a_singular_matrix_has_a_column_of_zeros() {
        let mut rows = [[4.0, 0.0, 0.0], [2.0, 1.0, 0.0], [6.0, 3.0, 25.0]];
        assert!(!factor(&mut rows, |_| 0.0, dot));
        assert_eq!(rows, [[2.0, 0.0, 0.0], [1.0, 0.0, 0.0], [3.0, 0.0, 4.0]]);
    }

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn solving_undoes_multiplying(
            root in prop::array::uniform4(prop::array::uniform4(-1.0..1.0)),
            x in prop::array::uniform4(-1.0..1.0),
        ) {
            let matrix: Matrix<4> =
                from_fn(|i| from_fn(|j| dot(&root[i], &root[j]) + f64::from(i == j)));
            let solved = Cholesky::new(&matrix).unwrap().solve(matrix.map(|row| dot(&row, &x)));
            for (solved, x) in solved.into_iter().zip(x) {
                assert_close(solved, x, 1e-13);
            }
        }
    }
}
