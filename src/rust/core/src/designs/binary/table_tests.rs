//! The analysis of single tables, and its agreement with enumeration and simulation.

use super::*;
use crate::engine::conclusion::Side;
use crate::engine::runner::Design;
use crate::engine::stream::stream;
use crate::stats::beta::Beta;
use crate::stats::beta_mixture::{BetaMixture, Borrowing};
use crate::stats::normal::upper_quantile;
use crate::testing::{assert_close, assert_share, seeded};
use proptest::prelude::*;
use statrs::distribution::{Binomial, Discrete};

fn borrowing(robust: f64) -> BetaMixture {
    let earlier = Borrowing {
        responses: 20.0,
        patients: 100.0,
        discount: 0.5,
        robust,
    };
    BetaMixture::new(Beta::UNIFORM, earlier).unwrap()
}

fn look(sizes: [u64; 2], benefit: f64, futility: f64) -> Look {
    Look {
        sizes,
        benefit,
        harm: -benefit,
        futility,
    }
}

#[test]
fn complete_separation_matches_the_hand_calculation() {
    let table = Table::new([0, 3], [3, 3]).unwrap();
    assert_close(table.fisher_p(false), 0.05, 1e-15);
    assert_close(table.fisher_p(true), 0.1, 1e-15);
    assert_close(
        table.z(Statistic::Score, 0.0).unwrap().unwrap(),
        6_f64.sqrt(),
        1e-14,
    );
    assert!(table.z(Statistic::Wald, 0.0).unwrap().is_err());
    // Beta(4, 1) is the highest of four uniform values, and Beta(1, 4) the lowest of four more.
    assert_close(
        table.treatment_better(&borrowing(1.0)),
        1.0 - 1.0 / 70.0,
        1e-14,
    );
    assert_eq!(table.score_interval(0.95).unwrap()[1], 1.0);
}

#[test]
fn with_no_responses_the_limits_are_wilsons() {
    let [low, high] = Table::new([0, 0], [10, 20])
        .unwrap()
        .score_interval(0.95)
        .unwrap();
    let squared = upper_quantile(0.025).powi(2);
    assert_close(low, -squared / (10.0 + squared), 1e-9);
    assert_close(high, squared / (20.0 + squared), 1e-9);
}

#[test]
fn a_robust_prior_bounds_the_type_one_error() {
    let test = Test::Bayes(borrowing(0.5));
    let (sizes, rates) = ([20, 40], [0.2, 0.5]);
    let trial = Trial {
        sizes,
        rates,
        margin: 0.0,
        test,
        level: 0.025,
        two_sided: false,
    };
    assert_close(trial.power().unwrap(), 0.812580, 1e-6);
    let common = |percent| Trial {
        rates: [f64::from(percent) / 100.0; 2],
        ..trial
    };
    let nulls: Vec<_> = (1..100).map(common).collect();
    let errors = rejecting_in_each(&nulls).unwrap();
    assert_close(errors[29].either, 0.047471, 1e-6);
    assert_close(
        errors
            .iter()
            .fold(0.0, |worst, next| next.either.max(worst)),
        0.073804,
        1e-6,
    );
    for (null, error) in nulls.iter().zip(errors) {
        assert_eq!(null.rejecting(), Ok(error));
    }
}

#[test]
fn simulation_agrees_with_enumeration_when_no_interim_look_can_stop() {
    let (sizes, rates, margin) = ([60, 90], [0.3, 0.35], 0.1);
    let never = look([20, 30], f64::INFINITY, f64::NEG_INFINITY);
    let looks = [never, look(sizes, upper_quantile(0.025), f64::NEG_INFINITY)];
    for statistic in [Statistic::Score, Statistic::Wald, Statistic::Pooled] {
        let scenario = Scenario::new(rates, &looks, statistic, margin, false).unwrap();
        let rejects = |&i: &u64| {
            scenario
                .replicate(&mut stream(1, i), &mut (), &mut [])
                .outcome
                .rejects_any()
        };
        let test = Test::Z(statistic);
        let trial = Trial {
            sizes,
            rates,
            margin,
            test,
            level: 0.025,
            two_sided: false,
        };
        let rejections = (0..20_000).filter(rejects).count() as u64;
        assert_share(rejections, 20_000, trial.power().unwrap());
    }
}

#[test]
fn a_replayed_trial_has_the_replicates_decision() {
    let looks = [
        look([10, 20], 2.5, 0.0),
        look([25, 50], 2.0, f64::NEG_INFINITY),
    ];
    let scenario = Scenario::new([0.3, 0.5], &looks, Statistic::Score, 0.0, true).unwrap();
    for replicate in 0..300 {
        let patients = scenario.draw(&mut stream(2, replicate));
        let (mut responses, mut sizes) = ([0, 0], [0, 0]);
        for patient in &patients {
            sizes[usize::from(patient.treated)] += 1;
            responses[usize::from(patient.treated)] += u64::from(patient.responds);
        }
        let last = looks[patients[patients.len() - 1].look as usize];
        let z = Statistic::Score.z(responses, sizes, 0.0).unwrap();
        let decision = scenario.replicate(&mut stream(2, replicate), &mut (), &mut []);
        let side = (z.abs() > last.benefit).then_some(Side::of(z));
        assert_eq!((sizes, decision), (last.sizes, Ok(side).into()));
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn power_is_the_chance_of_the_tables_whose_analysis_rejects(
        sizes in [1..25_u64, 1..25_u64],
        rates in [0.01..0.99, 0.01..0.99],
        (level, two_sided, robust) in (0.001..0.3, any::<bool>(), 0.0..1.0),
    ) {
        let prior = borrowing(robust);
        let rejects = |test: Test, table: Table| match test {
            Test::Fisher => table.fisher_p(two_sided) <= level * if two_sided { 2.0 } else { 1.0 },
            Test::Bayes(prior) => {
                let better = table.treatment_better(&prior);
                better > 1.0 - level || (two_sided && better < level)
            }
            Test::Z(statistic) => table.z(statistic, 0.0).unwrap().is_ok_and(|z| {
                upper_quantile(level) < if two_sided { z.abs() } else { z }
            }),
        };
        let chance = |i: usize, x| Binomial::new(rates[i], sizes[i]).unwrap().pmf(x);
        for test in [Test::Fisher, Test::Bayes(prior), Test::Z(Statistic::Wald)] {
            let (mut expected, mut harm) = (0.0, 0.0);
            for x in 0..=sizes[0] {
                for y in 0..=sizes[1] {
                    let table = Table::new([x, y], sizes).unwrap();
                    let part = f64::from(rejects(test, table)) * chance(0, x) * chance(1, y);
                    let is_worse = match test {
                        Test::Bayes(prior) => table.treatment_better(&prior) < 0.5,
                        _ => y * sizes[0] < x * sizes[1],
                    };
                    expected += part;
                    harm += f64::from(two_sided && is_worse) * part;
                }
            }
            let trial = Trial { sizes, rates, margin: 0.0, test, level, two_sided };
            assert_close(trial.power().unwrap(), expected, 1e-12);
            assert_close(trial.rejecting().unwrap().harm, harm, 1e-12);
        }
    }
}
