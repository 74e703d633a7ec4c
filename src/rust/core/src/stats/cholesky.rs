//! Small positive definite systems, on the stack.

pub type Matrix<const N: usize> = [[f64; N]; N];

/// The lower triangle L of a matrix L Lᵀ.
#[derive(Clone, Copy, Debug)]
pub struct Cholesky<const N: usize>(Matrix<N>);

impl<const N: usize> Cholesky<N> {
    /// Reads the lower triangle of `matrix`. There is no factor unless it is positive definite.
    pub fn new(matrix: &Matrix<N>) -> Option<Self> {
        let mut lower = [[0.0; N]; N];
        for i in 0..N {
            for j in 0..=i {
                let rest = matrix[i][j] - dot(&lower[i][..j], &lower[j][..j]);
                lower[i][j] = if j < i {
                    rest / lower[j][j]
                } else if rest > 0.0 && rest.is_finite() {
                    rest.sqrt()
                } else {
                    return None;
                };
            }
        }
        Some(Self(lower))
    }

    /// The x with L Lᵀ x = `right`.
    pub fn solve(&self, right: [f64; N]) -> [f64; N] {
        let (lower, mut x) = (&self.0, right);
        for i in 0..N {
            x[i] = (x[i] - dot(&lower[i][..i], &x[..i])) / lower[i][i];
        }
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
