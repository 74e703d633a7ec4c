use super::fisher::Boundary;
use super::score::{restricted_rates, score_z};
use super::*;
use crate::stats::normal::upper_quantile;
use crate::stats::pmf::Pmf;
use crate::testing::{assert_close, seeded};
use proptest::prelude::*;
use statrs::distribution::{Binomial, Discrete};

#[test]
fn three_an_arm_reject_only_when_the_arms_part_completely() {
    // That table has a one-sided p-value of exactly 1 / 20.
    let trial = Trial {
        sizes: [3, 3],
        rates: [0.2, 0.9],
        margin: 0.0,
        test: Test::Fisher,
        level: 0.05,
        two_sided: false,
    };
    assert_close(trial.power().unwrap(), (0.8_f64 * 0.9).powi(3), 1e-14);
    let both = Trial {
        two_sided: true,
        ..trial
    };
    let expected = (0.8_f64 * 0.9).powi(3) + (0.2_f64 * 0.1).powi(3);
    assert_close(both.power().unwrap(), expected, 1e-14);
}

#[test]
fn a_window_is_short_and_holds_the_distribution() {
    let window = Pmf::binomial(50_000, 0.3, NEGLIGIBLE);
    assert!(window.values().count() < 2_000);
    let expected = Binomial::new(0.3, 50_000).unwrap().pmf(15_100);
    assert_close(window.chance(15_100), expected, 1e-12);
    assert_eq!(Pmf::binomial(5, 0.0, NEGLIGIBLE).values(), 0..1);
    assert_eq!(Pmf::binomial(5, 1.0, NEGLIGIBLE).values(), 5..6);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_restricted_rates_solve_the_likelihood_equation(
        rates in [0.01..0.99, 0.01..0.99],
        sizes in [1.0..100.0, 1.0..100.0],
        margin in 0.001..0.9,
    ) {
        let fitted = restricted_rates(rates, sizes, margin);
        let slope = |i: usize| sizes[i] * (rates[i] - fitted[i]) / (fitted[i] * (1.0 - fitted[i]));
        assert_close(fitted[0] - fitted[1], margin, 1e-12);
        assert_close(slope(0), -slope(1), 1e-6 * (1.0 + slope(0).abs()));
    }

    #[test]
    fn thresholds_give_the_sum_over_every_table(
        sizes in [1..60_u64, 1..60_u64],
        rates in [0.01..0.99, 0.01..0.99],
        margin in prop_oneof![Just(0.0), 0.01..0.6],
        level in 0.001..0.3,
    ) {
        let two_sided = margin == 0.0;
        let chance = |i: usize, x| Binomial::new(rates[i], sizes[i]).unwrap().pmf(x);
        let mut expected = 0.0;
        for x in 0..=sizes[0] {
            for y in 0..=sizes[1] {
                let z = score_z([x, y], sizes, margin);
                let z = if two_sided { z.abs() } else { z };
                expected += f64::from(z > upper_quantile(level)) * chance(0, x) * chance(1, y);
            }
        }
        let trial = Trial { sizes, rates, margin, test: Test::Z(Statistic::Score), level, two_sided };
        assert_close(trial.power().unwrap(), expected, 1e-11);
    }

    #[test]
    fn a_carried_boundary_is_the_one_found_afresh(
        (control, treatment, equal) in (1..300_u64, 1..300_u64, any::<bool>()),
        alpha in prop_oneof![Just(0.05), Just(0.5), Just(1e-10), 0.001..0.999],
        two_sided: bool,
    ) {
        let sizes = [control, if equal { control } else { treatment }];
        let mut carried = Boundary::new(sizes, 0, alpha, two_sided);
        for total in 1..=sizes[0] + sizes[1] {
            carried.advance();
            let fresh = Boundary::new(sizes, total, alpha, two_sided);
            prop_assert_eq!(carried.accepted(), fresh.accepted());
        }
    }

    #[test]
    fn fishers_test_never_exceeds_its_level(
        sizes in [1..200_u64, 1..200_u64],
        (rate, level, two_sided) in (0.01..0.99, 0.001..0.3, any::<bool>()),
    ) {
        let test = Test::Fisher;
        let trial = Trial { sizes, rates: [rate; 2], margin: 0.0, test, level, two_sided };
        let alpha = if two_sided { 2.0 * level } else { level };
        prop_assert!(trial.power().unwrap() <= alpha);
    }
}
