use super::*;
use crate::engine::stream::stream;
use crate::stats::normal::upper_tail;
use crate::testing::{assert_close, assert_share, seeded};
use proptest::prelude::*;
use rand::Rng;
use rand_distr::StandardNormal;

fn plan(timing: &[f64]) -> Plan<'_> {
    Plan {
        timing,
        level: 0.025,
        two_sided: true,
        power: 0.9,
        spending: Spending::ObrienFleming,
        futility: Futility::None,
        futility_only: &[],
    }
}

#[test]
fn three_looks_have_the_known_bounds() {
    let plan = plan(&[0.5, 0.75, 1.0]);
    let design = plan.design().unwrap();
    for (look, z) in design.looks.iter().zip([2.9626, 2.3590, 2.0141]) {
        assert_close(look.benefit, z, 5e-5);
    }
    assert_close(plan.inflation(design.drift.unwrap()), 1.0183, 5e-5);
}

#[test]
fn the_integration_gives_the_orthant_probability() {
    // P(Z1 < 0, Z2 < 0, Z3 < 0) = 1/8 + the sum of asin(correlation) / 4π.
    let [a, b, c] = [0.2_f64, 0.21, 1.0];
    let looks = [a, b, c].map(|time| Look::new(time, 0.0, false));
    let arcs: f64 = [a / b, a / c, b / c].iter().map(|r| r.sqrt().asin()).sum();
    let expected = 0.125 + arcs / (4.0 * std::f64::consts::PI);
    assert_close(1.0 - power(&looks, 0.0), expected, 1e-9);
}

#[test]
fn looks_that_spend_next_to_nothing_leave_the_last_bound_alone() {
    let design = plan(&[1e-4, 0.01, 0.0101, 0.02, 1.0]).design().unwrap();
    let bounds: Vec<_> = design.looks.iter().map(|look| look.benefit).collect();
    assert_eq!(bounds[0], f64::INFINITY);
    assert!(bounds.windows(2).all(|pair| pair[0] > pair[1]));
    assert_close(bounds[4], upper_quantile(0.025), 1e-9);
}

#[test]
fn random_walks_stop_as_often_as_the_integration_says() {
    let futility = Futility::Trend(&[0.2, 0.3]);
    let timing = [0.3, 0.7, 1.0];
    let Design { looks, drift, .. } = Plan {
        futility,
        ..plan(&timing)
    }
    .design()
    .unwrap();
    let (drift, trials) = (drift.unwrap(), 200_000);
    let mut counts = [[0; 2]; 3];
    let mut rng = stream(1, 0);
    for _ in 0..trials {
        let (mut score, mut time) = (0.0, 0.0);
        for (look, count) in looks.iter().zip(&mut counts) {
            let step = look.time - time;
            score += drift * step + step.sqrt() * rng.sample::<f64, _>(StandardNormal);
            time = look.time;
            let z = score / time.sqrt();
            if z > look.benefit || z < look.lower() {
                count[usize::from(z > look.benefit)] += 1;
                break;
            }
        }
    }
    for (count, chance) in counts.iter().zip(stops(&looks, drift)) {
        assert_share(count[0], trials, chance.harm + chance.futility);
        assert_share(count[1], trials, chance.benefit);
    }
}

#[test]
fn conditional_power_at_the_last_interim_look_has_its_closed_form() {
    let looks = plan(&[0.5, 0.75, 1.0]).design().unwrap().looks;
    let expected = upper_tail((looks[2].benefit - 1.5 * 0.75_f64.sqrt() - 3.0 * 0.25) / 0.5);
    assert_close(conditional_power(&looks, 1, 1.5, 3.0), expected, 1e-12);
}

#[test]
fn timing_that_does_not_rise_to_one_is_refused() {
    for timing in [&[][..], &[0.5], &[0.5, 0.5, 1.0], &[0.0, 1.0]] {
        assert!(plan(timing).design().is_err());
    }
}

#[test]
fn a_look_for_futility_alone_passes_its_alpha_on() {
    let plan = Plan {
        two_sided: false,
        power: 0.8,
        futility: Futility::Spending(Spending::ObrienFleming),
        futility_only: &[0],
        ..plan(&[0.5, 1.0])
    };
    let Design {
        looks,
        spent,
        drift,
    } = plan.design().unwrap();
    assert_eq!((looks[0].benefit, spent), (f64::INFINITY, vec![0.0, 0.025]));
    assert_close(looks[1].benefit, 1.95996, 5e-6);
    assert_close(looks[0].futility, 0.55599, 5e-6);
    assert_close(plan.inflation(drift.unwrap()), 1.05247, 5e-6);
}

#[test]
fn an_update_spends_by_the_plan_and_correlates_by_what_was_observed() {
    let plan = Plan {
        two_sided: false,
        ..plan(&[0.5, 0.75, 1.0])
    };
    let looks = plan.update(&[205.0, 285.0, 393.0], 387.0).unwrap().looks;
    for (look, z) in looks.iter().zip([2.86690, 2.39299, 2.01369]) {
        assert_close(look.benefit, z, 5e-6);
    }
    let short = plan.update(&[205.0, 285.0, 300.0], 387.0).unwrap();
    assert_close(power(&short.looks, 0.0), 0.025, 1e-9);
    for observed in [
        &[300.0][..],
        &[100.0, 390.0, 400.0],
        &[f64::NAN],
        &[1.0, 2.0, 3.0, 4.0],
    ] {
        assert!(plan.update(observed, 387.0).is_err());
    }
}

#[test]
fn no_later_look_moves_a_past_bound() {
    for futility in [
        Futility::Trend(&[0.2, 0.3]),
        Futility::Spending(Spending::Pocock),
    ] {
        let plan = Plan {
            futility,
            ..plan(&[0.5, 0.75, 1.0])
        };
        let update = |observed: &[f64]| plan.update(observed, 400.0).unwrap().looks;
        let pairs = [
            (plan.design().unwrap().looks, update(&[200.0, 300.0, 450.0])),
            (update(&[170.0, 320.0]), update(&[170.0, 320.0, 350.0])),
        ];
        for (before, after) in pairs {
            for look in 0..2 {
                assert_close(before[look].benefit, after[look].benefit, 1e-8);
                assert_close(before[look].futility, after[look].futility, 1e-8);
            }
        }
    }
}

#[test]
fn looks_that_add_no_information_keep_the_level() {
    let timing = information_fractions(&[3.0, 5.0, 5.0]).unwrap();
    let looks = efficacy_bounds(&timing, &[0.005, 0.01, 0.025], false);
    assert_close(power(&looks, 0.0), 0.025, 1e-8);
    assert!(information_fractions(&[0.0, 1.0]).is_err());
}

fn any_spending() -> impl Strategy<Value = Spending> {
    let hsd = (-8.0..3.0).prop_map(Spending::Hsd);
    prop_oneof![Just(Spending::ObrienFleming), Just(Spending::Pocock), hsd]
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_design_spends_its_errors_as_planned(
        steps in prop::collection::vec(0.02..1.0, 1..7),
        (level, target, two_sided) in (0.001..0.2, 0.6..0.99, any::<bool>()),
        (spending, beta_spending) in (any_spending(), any_spending()),
    ) {
        let sums = |k: usize| steps[..k].iter().sum::<f64>();
        let timing: Vec<_> = (1..=steps.len()).map(|k| sums(k) / sums(steps.len())).collect();
        let futility = Futility::Spending(beta_spending);
        let plan = Plan {
            level, two_sided, power: target, spending, futility, ..plan(&timing)
        };
        let null = stops(&efficacy_bounds(&timing, &plan.spent(), two_sided), 0.0);
        for (chance, share) in null.iter().zip(spending.shares(level, &timing)) {
            assert_close(chance.benefit, share, 1e-8);
        }
        let Design { looks, drift, .. } = plan.design().unwrap();
        assert_close(power(&looks, drift.unwrap()), target, 1e-8);
        let shares = beta_spending.shares(1.0 - target, &timing);
        for ((look, chance), share) in looks.iter().zip(stops(&looks, drift.unwrap())).zip(shares) {
            if look.futility > look.harm {
                assert_close(chance.harm + chance.futility, share, 1e-8);
            }
        }
    }
}

#[test]
fn binding_bounds_spend_all_their_alpha_when_futility_is_obeyed() {
    let plan = Plan {
        two_sided: false,
        futility: Futility::Binding(Spending::ObrienFleming),
        ..plan(&[0.5, 0.75, 1.0])
    };
    for design in [
        plan.design(),
        plan.update_some(&[205.0, 400.0], 387.0, &[0, 2]),
    ] {
        assert_close(power(&design.unwrap().looks, 0.0), 0.025, 1e-8);
    }
}

#[test]
fn a_final_bound_is_that_of_the_updated_design() {
    let plan = plan(&[0.8, 1.0]);
    let updated = plan.update(&[240.0, 356.0], 300.0).unwrap().looks;
    let interim = Look {
        time: 240.0,
        ..updated[0]
    };
    assert_close(
        final_bound(&[interim], 356.0, 0.025).unwrap(),
        updated[1].benefit,
        1e-7,
    );
}

#[test]
fn a_stop_at_the_first_look_needs_no_adjustment() {
    let stop = Stagewise::new(&[], 2.5).unwrap();
    assert_close(stop.tails(0.0)[0], upper_tail(2.5), 1e-14);
    assert_close(stop.drift_at(0.025), 2.5 - 1.959_963_984_540_054, 1e-8);
}

#[test]
fn a_single_test_averaged_over_any_prior_has_its_closed_form() {
    for sd in [0.0, 0.01, 2.0, 500.0] {
        let found = mean_over_drift(|drift| upper_tail(1.96 - drift), 3.0, sd);
        assert_close(found, upper_tail((1.96 - 3.0) / f64::hypot(1.0, sd)), 1e-7);
    }
}
