use super::moments::moments;
use super::*;
use crate::curves::tests::{any_model, constant, plain_model};
use crate::curves::{EnrolmentRate, Steps};
use crate::engine::runner::run_serially;
use crate::engine::stream::stream;
use crate::sequential;
use crate::stats::curve_difference::Summary;
use crate::stats::risk_table::sort_by_time;
use crate::stats::timed_table::TimedTable;
use crate::stats::weighted_logrank::Weight;
use crate::testing::{assert_close, assert_share, seeded};
use proptest::prelude::*;

const CRITICAL: f64 = 1.959_964;
const DELAY: Steps = Steps {
    values: &[1.0, 0.6],
    from: &[0.0, 6.0],
};
const LATE: Test = Test::Weighted(Weight::FlemingHarrington {
    early: 0.0,
    late: 1.0,
});

fn analysis(test: Test) -> Analysis {
    Analysis::new(test, 1.0, false).unwrap()
}

fn one_look(when: LookTime) -> Vec<Look> {
    vec![Look {
        when,
        benefit: CRITICAL,
        harm: -CRITICAL,
        futility: f64::NEG_INFINITY,
    }]
}

fn scenario(hr: f64, margin: f64, when: LookTime) -> Scenario {
    let analysis = Analysis::new(Test::Logrank, margin, false).unwrap();
    let model = plain_model(constant(&[hr]), 0.1, 24.0);
    Scenario::new(model, [200, 200], analysis, one_look(when)).unwrap()
}

/// The delayed effect, with O'Brien-Fleming looks at one-sided 0.025.
fn asymptotic_trial(test: Test, timing: &[f64], end: FinalLook) -> AsymptoticTrial {
    let spend = |&time: &f64| sequential::Spending::ObrienFleming.spent(0.025, time);
    let spent: Vec<_> = timing.iter().map(spend).collect();
    let looks = sequential::efficacy_bounds(timing, &spent, false);
    AsymptoticTrial {
        model: plain_model(DELAY, 0.0, 18.0),
        has_enroll_rate: false,
        shares: [0.5; 2],
        analysis: analysis(test),
        end,
        schedule: Schedule::new(looks, spent, false).unwrap(),
    }
}

fn power(looks: &[ExpectedLook]) -> f64 {
    looks.iter().map(|look| look.stops.benefit).sum()
}

#[test]
fn the_test_holds_its_level_and_a_margin_has_one_side() {
    for (margin, level) in [(1.0, 0.05), (1.3, 0.025)] {
        let tally = run_serially(&scenario(margin, margin, LookTime::Event(250)), 2, 10_000);
        assert_share(tally.rejections(), 10_000, level);
        assert_eq!(tally.means[1].value(), 250.0);
    }
}

#[test]
fn a_count_that_never_comes_ends_the_trial_with_its_last_patient() {
    let cured = Steps {
        values: &[1.0, 0.0],
        from: &[0.0, 6.0],
    };
    for model in [
        plain_model(constant(&[0.7]), 0.1, 24.0),
        plain_model(cured, 0.0, 24.0),
    ] {
        assert_eq!(model.time_of([200.0; 2], 399.0), f64::INFINITY);
        let looks = one_look(LookTime::Event(399));
        let scenario = Scenario::new(model, [200; 2], analysis(Test::Logrank), looks).unwrap();
        let ending = scenario.run(&mut stream(1, 0), &mut Trial::default());
        assert!(ending.short && ending.date.is_finite() && ending.events < 399.0);
        assert_eq!(ending.enrolled, 400.0);
    }
}

#[test]
fn a_delayed_effect_has_the_known_powers_which_simulation_confirms() {
    let known = [
        (Test::Logrank, 0.8103),
        (LATE, 0.9359),
        (Test::Weighted(Weight::Modest { cap: 2.0 }), 0.9009),
        (Test::Curves(Summary::RestrictedMean, 24.0), 0.5008),
        (Test::Curves(Summary::Milestone, 24.0), 0.8554),
    ];
    for (test, expected) in known {
        let asymptotic_trial = asymptotic_trial(test, &[1.0], FinalLook::FollowUp(18.0));
        assert_close(
            power(&asymptotic_trial.looks(500.0).unwrap()),
            expected,
            5e-5,
        );
        let looks = one_look(LookTime::Month(36.0));
        let scenario =
            Scenario::new(asymptotic_trial.model, [250; 2], analysis(test), looks).unwrap();
        assert_share(
            run_serially(&scenario, 4, 1000).rejections(),
            1000,
            expected,
        );
    }
}

#[test]
fn only_a_weighted_test_gets_new_bounds() {
    let known = [
        (Test::Logrank, 0.8003, [2.9626, 2.3590, 2.0141]),
        (LATE, 0.9280, [2.9626, 2.3791, 2.0797]),
    ];
    for (test, expected, bounds) in known {
        let looks = asymptotic_trial(test, &[0.5, 0.75, 1.0], FinalLook::Events(360.0))
            .looks(500.0)
            .unwrap();
        assert_close(power(&looks), expected, 5e-5);
        for (look, z) in looks.iter().zip(bounds) {
            assert_close(look.bounds.benefit, z, 5e-5);
        }
    }
}

#[test]
fn a_paced_trial_solves_for_its_accrual() {
    let mut asymptotic_trial = asymptotic_trial(Test::Logrank, &[1.0], FinalLook::FollowUp(18.0));
    asymptotic_trial.model.enrolment = EnrolmentRate::new(constant(&[30.0]), 6.0)
        .unwrap()
        .over(0.0)
        .unwrap();
    asymptotic_trial.has_enroll_rate = true;
    assert_close(asymptotic_trial.size(0.9).unwrap(), 621.71, 0.005);
    asymptotic_trial.analysis = Analysis::new(Test::Logrank, 1.0, true).unwrap();
    assert_eq!(asymptotic_trial.size(0.9), None);
}

#[test]
fn without_censoring_the_variances_have_closed_forms() {
    let model = plain_model(Steps::ONE, 0.0, 0.0);
    let variance = |test, date| {
        moments(&model, [0.5; 2], &analysis(test), date)
            .unwrap()
            .variance
    };
    // Each arm has half the patients, and survival is 1/2 at month 12.
    assert_close(variance(Test::Logrank, 12.0), 0.5 / 4.0, 1e-9);
    assert_close(variance(LATE, 12.0), 0.5_f64.powi(3) / 3.0 / 4.0, 1e-9);
    assert_close(
        variance(Test::Curves(Summary::Milestone, 12.0), 13.0),
        4.0 * 0.25,
        1e-9,
    );
    let mean = 12.0 / std::f64::consts::LN_2;
    assert_close(
        variance(Test::Curves(Summary::RestrictedMean, 900.0), 901.0),
        4.0 * mean * mean,
        1e-5,
    );
}

#[test]
fn at_the_margin_the_score_has_no_mean() {
    let analysis = Analysis::new(Test::Logrank, 1.3, false).unwrap();
    let found = moments(
        &plain_model(constant(&[1.3]), 0.1, 24.0),
        [0.3, 0.7],
        &analysis,
        30.0,
    );
    assert_close(found.unwrap().mean, 0.0, 1e-14);
}

fn any_test() -> impl Strategy<Value = Test> {
    let month = || 0.5..20.0;
    prop_oneof![
        prop::sample::select(&[Test::Logrank, Test::Unstratified, LATE, Test::MaxCombo][..]),
        month().prop_map(|month| Test::Curves(Summary::RestrictedMean, month)),
        month().prop_map(|month| Test::Curves(Summary::Milestone, month)),
    ]
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn simulated_events_match_the_expected_ones(model in any_model(), month in 1.0..50.0) {
        let expected = model.events_by([400.0, 600.0], month);
        let looks = one_look(LookTime::Month(month));
        let scenario = Scenario::new(model, [400, 600], analysis(Test::Logrank), looks).unwrap();
        let mean = run_serially(&scenario, 1, 100).means[1].value();
        assert_close(mean, expected, 0.05 + 4.0 * (expected / 100.0).sqrt());
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_replayed_trial_has_the_same_tables_and_decision(
        (model, test, good_event) in (any_model(), any_test(), any::<bool>()),
        (sizes, count) in ([1..150_u64, 1..150_u64], 1..200_usize),
        replicate in 0..1000_u64,
    ) {
        let analysis = Analysis::new(test, 1.0, good_event).unwrap();
        let looks = one_look(LookTime::Event(count));
        let scenario = Scenario::new(model, sizes, analysis, looks).unwrap();
        let mut trial = Trial::default();
        // An earlier replicate must leave nothing behind.
        scenario.run(&mut stream(2, replicate), &mut trial);
        let ending = scenario.run(&mut stream(3, replicate), &mut trial);
        prop_assert!(ending.short || ending.events == count as f64);
        let records = trial.records_on(ending.date);
        let tables = trial.tables_on(ending.date, true);
        let table_of = |stratum: usize| {
            let belongs = |r: &&Record| tables.len() == 1 || usize::from(r.stratum) == stratum;
            let own = records.iter().filter(belongs);
            let mut subjects: Vec<_> = own.map(|record| record.subject).collect();
            sort_by_time(&mut subjects);
            TimedTable::from_sorted(&subjects)
        };
        let replayed: Vec<_> = (0..tables.len()).map(table_of).collect();
        for (table, replayed) in tables.iter().zip(&replayed) {
            prop_assert_eq!((&table.risk, &table.times), (&replayed.risk, &replayed.times));
        }
        let test_result = analysis.test_result(&replayed, true);
        let rejects = test_result.map(|found| found.p_value < 0.05);
        prop_assert_eq!(ending.decision.map(|side| side.is_some()), rejects);
    }
}
