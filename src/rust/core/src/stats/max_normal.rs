//! The largest of several standard normal variables whose joint law has rank 3 or less.
//!
//! Each is Z = a·X, for a unit vector a and a standard normal X in space. Write X as z a plus a
//! part of length ρ along a unit vector u at right angles to a. Then Z is the largest when
//! ρ m ≤ z, where m is the most that b·u / (1 - a·b) comes to over the other vectors b. The
//! integrals over ρ and z have closed forms, which leaves one over the angle of u.

use super::adaptive::integrate;
use super::normal::upper_tail;
use std::f64::consts::{PI, TAU};

pub type Vector = [f64; 3];

const TOLERANCE: f64 = 1e-6;
/// Vectors this close are one variable.
const SAME: f64 = 1e-7;

pub fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub fn distance(a: Vector, b: Vector) -> f64 {
    let gap = [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
    dot(gap, gap).sqrt()
}

/// P(max Z > `bound`) or, if `two_sided`, P(max |Z| > `bound`). No correlation may be -1.
pub fn upper_tail_of_max(vectors: &[Vector], bound: f64, two_sided: bool) -> f64 {
    let mut all: Vec<Vector> = Vec::with_capacity(2 * vectors.len());
    for &vector in vectors {
        if all.iter().all(|&seen| distance(seen, vector) > SAME) {
            all.push(vector);
        }
    }
    let distinct = all.len();
    if two_sided {
        all.extend_from_within(..);
        all[distinct..].iter_mut().flatten().for_each(|x| *x = -*x);
    }
    // By symmetry, each -Z adds as much as its Z.
    let sides = if two_sided { 2.0 } else { 1.0 };
    let beyond = |i: usize| largest_beyond(&projected_others(&all, i), bound);
    let chance = sides * (0..distinct).map(beyond).sum::<f64>();
    (if bound < 0.0 { 1.0 - chance } else { chance }).clamp(0.0, 1.0)
}

/// b / (1 - a·b) for each other vector b, in the plane at right angles to a = `all[own]`.
fn projected_others(all: &[Vector], own: usize) -> Vec<[f64; 2]> {
    let [x, y, z] = all[own];
    // The reflection that takes the third axis to ±a takes the first two into that plane.
    let pole = z + 1_f64.copysign(z);
    let scale = (1.0 + z.abs()).recip();
    let first = [1.0 - x * x * scale, -x * y * scale, -x * pole * scale];
    let second = [-x * y * scale, 1.0 - y * y * scale, -y * pole * scale];
    let project = |(_, &other): (usize, &Vector)| {
        let gap = 0.5 * distance(all[own], other).powi(2);
        [dot(other, first) / gap, dot(other, second) / gap]
    };
    all.iter()
        .enumerate()
        .filter(|&(i, _)| i != own)
        .map(project)
        .collect()
}

/// The chance that Z is the largest, and lies beyond `bound` as seen from 0.
fn largest_beyond(projected_others: &[[f64; 2]], bound: f64) -> f64 {
    let steepest = |[cos, sin]: [f64; 2]| {
        let slopes = projected_others.iter().map(|b| b[0] * cos + b[1] * sin);
        slopes.fold(f64::NEG_INFINITY, f64::max)
    };
    // The integrand has a kink where m passes from one of the other vectors to the next, or through
    // 0.
    let mut cuts = vec![-PI, PI];
    for (i, b) in projected_others.iter().enumerate() {
        for c in projected_others[..i].iter().chain(&[[0.0; 2]]) {
            for u in [[b[1] - c[1], c[0] - b[0]], [c[1] - b[1], b[0] - c[0]]] {
                let slack = 1e-9 * (u[0].abs() + u[1].abs()) * (b[0].abs() + b[1].abs());
                if b[0] * u[0] + b[1] * u[1] >= steepest(u) - slack {
                    cuts.push(u[1].atan2(u[0]));
                }
            }
        }
    }
    cuts.sort_by(f64::total_cmp);
    let tail = upper_tail(bound.abs());
    let at_angle = |angle: f64| {
        let (sin, cos) = angle.sin_cos();
        let m = steepest([cos, sin]);
        // The chance that z lies beyond the bound and ρ exceeds |z / m|.
        let far_out = || {
            let stretch = (1.0 + (m * m).recip()).sqrt();
            upper_tail(bound.abs() * stretch) / stretch
        };
        [match (bound < 0.0, m) {
            (false, m) if m > SAME => tail - far_out(),
            (false, _) => tail,
            (true, m) if m < -SAME => far_out(),
            (true, _) => 0.0,
        }]
    };
    integrate(at_angle, &cuts, TOLERANCE)[0] / TAU
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, seeded};
    use proptest::prelude::*;

    #[test]
    fn independent_variables_multiply() {
        let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        for bound in [-1.5, 0.0, 0.4, 2.2] {
            let expected = |tail: f64| 1.0 - (1.0 - tail).powi(3);
            assert_close(
                upper_tail_of_max(&axes, bound, false),
                expected(upper_tail(bound)),
                1e-7,
            );
            let both = expected(2.0 * upper_tail(bound.abs()));
            assert_close(upper_tail_of_max(&axes, bound.abs(), true), both, 1e-7);
        }
    }

    #[test]
    fn copies_of_a_variable_count_once() {
        for bound in [-1.0, 2.0] {
            let chance = upper_tail_of_max(&[[0.6, 0.0, -0.8]; 4], bound, false);
            assert_close(chance, upper_tail(bound), 1e-12);
        }
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn three_variables_have_the_orthant_probability(
            raw in prop::array::uniform3([0.01..1.0, -1.0..1.0, -1.0..1.0]),
        ) {
            let [a, b, c] = raw.map(|v: Vector| v.map(|x| x / dot(v, v).sqrt()));
            let arcs = dot(a, b).asin() + dot(a, c).asin() + dot(b, c).asin();
            for bound in [0.0, -1e-12] {
                let chance = upper_tail_of_max(&[a, b, c], bound, false);
                assert_close(chance, 0.875 - arcs / (4.0 * PI), 1e-6);
            }
        }
    }
}
