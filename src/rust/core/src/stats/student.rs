//! Student's t distribution, and tests on a t statistic.

use super::normal::{self, ZTest};
use super::roots::rising_root;
use crate::error::{ensure, Error};
use statrs::function::beta::beta_reg;

/// P(T > t), for t ≥ 0.
fn upper_tail(t: f64, df: f64) -> f64 {
    0.5 * beta_reg(df / 2.0, 0.5, df / (df + t * t))
}

/// The t with P(T > t) = `tail`. Infinite degrees of freedom give the normal quantile.
pub fn upper_quantile(tail: f64, df: f64) -> f64 {
    if tail > 0.5 {
        return -upper_quantile(1.0 - tail, df);
    }
    let z = normal::upper_quantile(tail);
    if df.is_infinite() || z == 0.0 {
        return z;
    }
    // The quantile lies beyond the normal one, maybe by many orders of magnitude.
    let excess = |log_t: f64| (tail / upper_tail(log_t.exp(), df)).ln();
    rising_root(excess, z.ln(), f64::MAX.ln() / 2.0, 1e-12).exp()
}

/// The rejection region of a t test. One side means large t; `alpha` is the total.
pub fn t_test(alpha: f64, sides: u64, df: f64) -> Result<ZTest, Error> {
    // The level and the sides obey the rules of a z test.
    ZTest::new(alpha, sides)?;
    ensure(df >= 1.0, "a t test needs a degree of freedom")?;
    Ok(ZTest::at(
        upper_quantile(alpha / sides as f64, df),
        sides == 2,
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;
    use std::f64::consts::PI;

    #[test]
    fn quantiles_have_their_closed_forms_at_one_and_two_degrees_of_freedom() {
        for tail in [1e-100, 1e-9, 0.025, 0.4, 0.9] {
            assert_close(upper_quantile(tail, 1.0) * (PI * tail).tan(), 1.0, 1e-10);
            let at_two = (1.0 - 2.0 * tail) / (2.0 * tail * (1.0 - tail)).sqrt();
            assert_close(upper_quantile(tail, 2.0) / at_two, 1.0, 1e-10);
        }
    }

    #[test]
    fn quantiles_approach_the_normal_ones_as_fisher_s_expansion_says() {
        for df in [1e4, 1e5, 1e6, f64::INFINITY] {
            for tail in [0.001, 0.025, 0.04, 0.05, 0.2] {
                let z = normal::upper_quantile(tail);
                let expansion = z + (z.powi(3) + z) / (4.0 * df);
                assert_close(upper_quantile(tail, df), expansion, 1e-6);
            }
        }
    }

    #[test]
    fn alpha_is_the_total_over_the_sides() {
        // On 10 degrees of freedom, the tables give 1.812 and 2.228.
        let [one, two] = [1, 2].map(|sides| t_test(0.05, sides, 10.0).unwrap());
        assert!(one.rejects(1.813) && !one.rejects(1.812) && !one.rejects(-3.0));
        assert!(two.rejects(2.229) && two.rejects(-2.229) && !two.rejects(2.228));
    }
}
