use super::anova::SumsOfSquares;
use super::newton::maximise;
use super::reml::{balanced_ratio, search_ratio, Weighted};
use super::weibull::LogTimes;
use super::*;
use crate::engine::runner::run_serially;
use crate::engine::stream::stream;
use crate::error::Undefined;
use crate::testing::{assert_close, assert_share, seeded};
use proptest::prelude::*;
use rand::Rng;

const TESTS: [Test; 4] = [
    Test::Anova,
    Test::Frailty,
    Test::AnovaFixed,
    Test::WeibullFixed,
];

fn assumptions(lines: u64, animals: u64, follow_up: f64) -> Assumptions {
    Assumptions {
        lines,
        animals,
        medians: [2.3, 1.4],
        outcome: Outcome::Weibull { shape: 1.0 },
        tau2: 0.2,
        follow_up,
    }
}

fn draw(given: Assumptions, replicate: u64) -> Experiment {
    let mut experiment = Experiment::default();
    let model = Model::new(given).unwrap();
    model.draw(&mut stream(5, replicate), &mut experiment);
    experiment
}

/// The experiment with each mouse changed, or left out.
fn edit(
    experiment: &Experiment,
    mut change: impl FnMut(bool, Mouse) -> Option<(bool, Mouse)>,
) -> Experiment {
    let mut rows = Vec::new();
    for (line, cells) in (0..).zip(experiment.lines()) {
        for (treated, cell) in [false, true].into_iter().zip(cells) {
            let kept = cell.iter().filter_map(|&mouse| change(treated, mouse));
            rows.extend(kept.map(|(treated, mouse)| (line, treated, mouse)));
        }
    }
    Experiment::from_data(rows)
}

fn unbalanced(follow_up: f64) -> impl Strategy<Value = Experiment> {
    (3..9_u64, 3..6_u64, 0.0..3.0, 0..10_000_u64).prop_map(move |(lines, animals, tau2, i)| {
        let given = assumptions(lines, animals, follow_up);
        let mut rng = stream(6, i);
        edit(&draw(Assumptions { tau2, ..given }, i), |treated, mouse| {
            rng.random_bool(0.75).then_some((treated, mouse))
        })
    })
}

#[test]
fn an_anova_of_lognormal_times_keeps_its_level() {
    let given = Assumptions {
        medians: [1.0; 2],
        outcome: Outcome::Lognormal { sigma2: 0.5 },
        ..assumptions(3, 2, f64::INFINITY)
    };
    let scenario = Scenario::new(given, Test::AnovaFixed, 0.05, 2).unwrap();
    assert_share(
        run_serially(&scenario, 1, 100_000).rejections(),
        100_000,
        0.05,
    );
}

#[test]
fn half_the_mice_outlive_the_median_at_any_shape() {
    for shape in [0.5, 1.0, 4.0] {
        let given = Assumptions {
            medians: [2.4; 2],
            outcome: Outcome::Weibull { shape },
            tau2: 0.0,
            ..assumptions(10, 2500, 2.4)
        };
        assert_share(draw(given, 0).censored() as u64, 50_000, 0.5);
    }
}

#[test]
fn the_frailty_fit_finds_the_higher_of_two_maxima() {
    let mut times = LogTimes::default();
    let mut beyond_a_dip = 0;
    for replicate in 0..300 {
        let times = times.refill(&draw(assumptions(5, 1, f64::INFINITY), replicate));
        let times = times.unwrap();
        let mut at = [0.0, times.start[0], times.start[1]];
        let profile = [0.0, 0.01, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0].map(|tau2| {
            let at_tau2 = |[a, b, c]: [f64; 3]| frailty::likelihood(times, [a, b, c, tau2]);
            let top = maximise(at, f64::INFINITY, |at| Ok(at_tau2(at)?.leading())).unwrap();
            at = top.at;
            top.loglik
        });
        let fit = frailty::fit(times).unwrap();
        assert!(profile.iter().all(|loglik| *loglik < fit.loglik + 1e-6));
        beyond_a_dip += u32::from(profile[1] < profile[0] && fit.tau2.value > 0.0);
    }
    assert!(beyond_a_dip > 0);
}

#[test]
fn each_undefined_test_says_why() {
    let whole = draw(assumptions(3, 3, f64::INFINITY), 0);
    let controls = edit(&whole, |treated, mouse| {
        (!treated).then_some((false, mouse))
    });
    let tied = edit(&whole, |treated, mouse| {
        let log_time = 0.1 + f64::from(treated);
        Some((treated, Mouse { log_time, ..mouse }))
    });
    let cured = edit(&whole, |treated, mouse| {
        let event = !treated;
        Some((treated, Mouse { event, ..mouse }))
    });
    let mut fitter = Fitter::default();
    for test in TESTS {
        let mut cause = |experiment| fitter.statistic(test, experiment).unwrap_err();
        assert_eq!(cause(&controls), Undefined::EMPTY_GROUP);
        assert!(cause(&tied).0.contains("var"));
        assert!(["an arm has no events", "some times are censored"].contains(&cause(&cured).0));
    }
}

#[test]
fn impossible_assumptions_are_refused() {
    let given = assumptions(3, 3, 8.0);
    for tau2 in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(Model::new(Assumptions { tau2, ..given }).is_err());
    }
    assert!(Model::new(assumptions(0, 3, 8.0)).is_err());
    assert!(Scenario::new(assumptions(1, 1, 8.0), Test::Anova, 0.05, 2).is_err());
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_search_finds_the_closed_form_of_balanced_reml(
        (lines, animals, replicate) in (2..9_u64, 1..6_u64, 0..1000_u64)
    ) {
        let mut sums = SumsOfSquares::default();
        let experiment = draw(assumptions(lines, animals, f64::INFINITY), replicate);
        let sums = sums.refill(&experiment).unwrap();
        assert_close(search_ratio(sums), balanced_ratio(sums), 1e-9);
    }

    #[test]
    fn the_reml_slope_equals_a_finite_difference(
        experiment in unbalanced(f64::INFINITY), ratio in 0.0..5.0
    ) {
        let mut sums = SumsOfSquares::default();
        let sums = sums.refill(&experiment).unwrap();
        let [below, at, above] = [-1e-6, 0.0, 1e-6].map(|step| Weighted::new(sums, ratio + step));
        assert_close(at.deviance_slope(), (above.deviance() - below.deviance()) / 2e-6, 1e-5);
    }

    #[test]
    fn the_frailty_derivatives_equal_finite_differences(
        experiment in unbalanced(8.0), at in (-1.0..1.0, -1.0..1.0, 0.5..2.0, 0.01..4.0)
    ) {
        let mut times = LogTimes::default();
        let times = times.refill(&experiment).unwrap();
        let here = frailty::likelihood(times, at.into()).unwrap();
        for i in 0..4 {
            let [below, above] = [-1e-5, 1e-5].map(|step| {
                let mut moved: [f64; 4] = at.into();
                moved[i] += step;
                frailty::likelihood(times, moved).unwrap()
            });
            let check = |exact: f64, change: f64| {
                assert_close(exact, change / 2e-5, 1e-4 * (1.0 + exact.abs()));
            };
            check(here.score[i], above.loglik - below.loglik);
            for j in 0..=i {
                check(here.information[i][j], below.score[j] - above.score[j]);
            }
        }
    }

    #[test]
    fn a_statistic_ignores_the_unit_and_changes_sign_with_the_arms(
        experiment in unbalanced(f64::INFINITY), log_unit in -30.0..30.0
    ) {
        let mirrored = edit(&experiment, |treated, mouse| {
            Some((!treated, Mouse { log_time: mouse.log_time + log_unit, ..mouse }))
        });
        let mut fitter = Fitter::default();
        for test in TESTS {
            let plain = fitter.statistic(test, &experiment).unwrap();
            assert_close(fitter.statistic(test, &mirrored).unwrap(), -plain, 1e-8);
        }
    }
}
