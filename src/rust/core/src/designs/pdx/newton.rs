//! Newton's method for a log likelihood that is concave in all but its last parameter.

use crate::error::Undefined;
use crate::stats::cholesky::{dot, Cholesky, Matrix};
use std::array::from_fn;

/// Steps are measured by their squared length in standard errors. A step this short is the last.
const TOLERANCE: f64 = 1e-10;
/// A step this short is taken unchecked, since its gain could be lost in quadrature error.
const UNCHECKED_STEP: f64 = 1e-4;
const MAX_EVALUATIONS: usize = 100;

/// A log likelihood around one point. Only the lower triangle of the information is read.
#[derive(Clone, Copy, Debug)]
pub struct LocalQuadratic<const N: usize> {
    pub loglik: f64,
    pub score: [f64; N],
    pub information: Matrix<N>,
}

impl<const N: usize> LocalQuadratic<N> {
    pub const ZERO: Self = Self {
        loglik: 0.0,
        score: [0.0; N],
        information: [[0.0; N]; N],
    };
    /// The value at parameters outside their allowed range.
    pub const INVALID: Self = Self {
        loglik: f64::NAN,
        ..Self::ZERO
    };

    /// With the parameters after the first `M` held fixed.
    pub fn leading<const M: usize>(&self) -> LocalQuadratic<M> {
        LocalQuadratic {
            loglik: self.loglik,
            score: from_fn(|i| self.score[i]),
            information: from_fn(|i| from_fn(|j| self.information[i][j])),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Maximum<const N: usize> {
    pub at: [f64; N],
    pub loglik: f64,
    pub information: Cholesky<N>,
}

/// Maximises from `at`, halving any step that lowers the likelihood. No step moves the last
/// parameter by more than `max_last_step`. An error of the `likelihood` ends the search.
pub fn maximise<const N: usize>(
    mut at: [f64; N],
    max_last_step: f64,
    mut likelihood: impl FnMut([f64; N]) -> Result<LocalQuadratic<N>, Undefined>,
) -> Result<Maximum<N>, Undefined> {
    let mut here = likelihood(at)?;
    let mut evaluations = 1..MAX_EVALUATIONS;
    loop {
        let exact = Cholesky::new(&here.information);
        let factor = exact.or_else(|| add_ridge(here.information));
        let step = factor.ok_or(Undefined::NOT_CONVERGED)?.solve(here.score);
        let length = dot(&step, &here.score);
        let moved = |share: f64| from_fn(|i| at[i] + share * step[i]);
        if let Some(information) = exact.filter(|_| length < TOLERANCE) {
            return Ok(Maximum {
                at: moved(1.0),
                loglik: here.loglik + length / 2.0,
                information,
            });
        }
        let slack = if length < UNCHECKED_STEP {
            UNCHECKED_STEP
        } else {
            0.0
        };
        let mut share = (max_last_step / step[N - 1].abs()).min(1.0);
        (at, here) = loop {
            evaluations.next().ok_or(Undefined::NOT_CONVERGED)?;
            let there = likelihood(moved(share))?;
            if there.loglik >= here.loglik - slack {
                break (moved(share), there);
            }
            share /= 2.0;
        };
    }
}

/// Adds to the last parameter's information until the matrix is positive definite.
fn add_ridge<const N: usize>(mut information: Matrix<N>) -> Option<Cholesky<N>> {
    (-6..30).find_map(|power| {
        information[N - 1][N - 1] += 2.0_f64.powi(power);
        Cholesky::new(&information)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    fn curve(loglik: f64, score: f64, information: f64) -> Result<LocalQuadratic<1>, Undefined> {
        Ok(LocalQuadratic {
            loglik,
            score: [score],
            information: [[information]],
        })
    }

    #[test]
    fn it_finds_the_maximum_from_a_convex_region() {
        let cosine = |[x]: [f64; 1]| curve(x.cos(), -x.sin(), x.cos());
        let top = maximise([3.0], 1.0, cosine).unwrap();
        assert_close(top.at[0], 0.0, 1e-9);
        assert_close(top.information.variance([1.0]), 1.0, 1e-9);
    }

    #[test]
    fn it_steps_back_from_where_there_is_no_model() {
        let poisson = |[x]: [f64; 1]| curve(x.ln() - x, x.recip() - 1.0, x.powi(-2));
        let top = maximise([50.0], f64::INFINITY, poisson).unwrap();
        assert_close(top.at[0], 1.0, 1e-9);
    }

    #[test]
    fn it_gives_up_where_there_is_no_maximum() {
        let logarithm = |[x]: [f64; 1]| curve(x.ln(), x.recip(), x.powi(-2));
        let failure = maximise([1.0], f64::INFINITY, logarithm).unwrap_err();
        assert_eq!(failure, Undefined::NOT_CONVERGED);
    }
}
