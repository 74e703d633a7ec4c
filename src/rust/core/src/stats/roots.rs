//! The root of a rising function of one variable.

const MAX_STEPS: usize = 200;

/// Where `f` crosses zero between `low` and `high`, to within `tolerance`. If it does not
/// cross, the end that is nearer to doing so.
///
/// This is Chandrupatla's method: inverse quadratic interpolation where the last three points
/// make it safe, and bisection elsewhere.
pub fn rising_root(mut f: impl FnMut(f64) -> f64, low: f64, high: f64, tolerance: f64) -> f64 {
    // The root lies between `a`, the latest point, and `b`. `c` is the point last dropped.
    let (mut a, mut fa) = (low, f(low));
    if fa >= 0.0 {
        return low;
    }
    let (mut b, mut fb) = (high, f(high));
    if fb <= 0.0 {
        return high;
    }
    let mut share = 0.5;
    for _ in 0..MAX_STEPS {
        let x = a + share * (b - a);
        let fx = f(x);
        let (mut c, mut fc) = (a, fa);
        if (fx < 0.0) != (fa < 0.0) {
            (c, fc, b, fb) = (b, fb, a, fa);
        }
        (a, fa) = (x, fx);
        let least_share = 0.5 * tolerance / (b - a).abs();
        if least_share >= 0.5 || fa == 0.0 {
            break;
        }
        let (xi, phi) = ((a - b) / (c - b), (fa - fb) / (fc - fb));
        share = if phi * phi < xi && (1.0 - phi).powi(2) < 1.0 - xi {
            fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        } else {
            0.5
        };
        share = share.clamp(least_share, 1.0 - least_share);
    }
    if fa.abs() < fb.abs() {
        a
    } else {
        b
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn a_smooth_root_takes_few_steps() {
        let mut calls = 0;
        let cube = |x: f64| {
            calls += 1;
            x.powi(3) - 2.0
        };
        assert_close(rising_root(cube, 0.0, 4.0, 1e-12), 2_f64.cbrt(), 1e-12);
        assert!(calls < 15, "{calls} calls");
    }

    #[test]
    fn jumps_and_infinite_values_fall_back_on_bisection() {
        let jump = |x: f64| if x < 0.3 { f64::NEG_INFINITY } else { 1.0 };
        assert_close(rising_root(jump, 0.0, 1.0, 1e-9), 0.3, 1e-9);
    }

    #[test]
    fn without_a_crossing_the_nearer_end_is_returned() {
        assert_eq!(rising_root(|x| x, 1.0, 2.0, 1e-9), 1.0);
        assert_eq!(rising_root(|x| x, -2.0, -1.0, 1e-9), -1.0);
    }
}
