use super::*;
use crate::engine::runner::run_serially;
use crate::engine::stream::stream;
use crate::stats::risk_table::sort_by_time;
use crate::testing::{assert_close, assert_share, seeded};
use proptest::prelude::*;

fn scenario(hr: f64, margin: f64, when: When) -> Scenario {
    let look = Look {
        when,
        benefit: 1.959_964,
        harm: -1.959_964,
        futility: f64::NEG_INFINITY,
    };
    Scenario {
        model: Model::new(12.0, hr, 0.1, 24.0).unwrap(),
        sizes: [200, 200],
        margin,
        looks: vec![look],
    }
}

#[test]
fn simulated_events_match_the_expected_ones_during_and_after_accrual() {
    for month in [10.0, 36.0] {
        let scenario = scenario(0.6, 1.0, When::Month(month));
        let expected = 200.0 * scenario.model.event_chances(month).iter().sum::<f64>();
        let mean = run_serially(&scenario, 1, 10_000).means[1].value();
        assert_close(mean, expected, 4.0 * (expected / 10_000.0).sqrt());
    }
}

#[test]
fn the_test_holds_its_level_and_a_margin_has_one_side() {
    for (margin, level) in [(1.0, 0.05), (1.3, 0.025)] {
        let tally = run_serially(&scenario(margin, margin, When::Event(250)), 2, 20_000);
        assert_share(tally.rejections, 20_000, level);
        assert_eq!(tally.means[1].value(), 250.0);
    }
}

#[test]
fn a_count_that_never_comes_ends_the_trial_with_its_last_patient() {
    let scenario = scenario(0.7, 1.0, When::Event(399));
    let ending = scenario.run(&mut stream(1, 0), &mut Cohort::default());
    assert!(ending.short && ending.date.is_finite() && ending.events < 399.0);
    assert_eq!(scenario.model.time_of([200.0; 2], 399.0), f64::INFINITY);
}

fn any_model() -> impl Strategy<Value = Model> {
    let or_zero = |most: f64| prop_oneof![Just(0.0), 0.0..most];
    (0.5..100.0, 0.1..3.0, or_zero(0.9), or_zero(60.0))
        .prop_map(|(median, hr, lost, accrual)| Model::new(median, hr, lost, accrual).unwrap())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_time_of_a_count_inverts_the_expected_events(model in any_model(), month in 0.01..5.0) {
        let [control, treated] = model.event_chances(month);
        let found = model.time_of([30.0, 70.0], 30.0 * control + 70.0 * treated);
        assert_close(found, month, 1e-6 * month);
    }

    #[test]
    fn a_replayed_trial_has_the_same_risk_table(
        model in any_model(),
        sizes in [1..150_u32, 1..150_u32],
        counts in [1..300_usize, 1..300_usize],
        replicate in 0..1000_u64,
    ) {
        let mut cohort = Cohort::default();
        cohort.draw(&model, sizes, &mut stream(3, replicate));
        for count in counts {
            let planned = cohort.date_of_event(count);
            let date = planned.unwrap_or(20.0);
            let mut subjects: Vec<_> = cohort.subjects_on(date).iter().map(|s| s.1).collect();
            sort_by_time(&mut subjects);
            let mut replayed = RiskTable::default();
            replayed.refill(&subjects, f64::INFINITY);
            prop_assert_eq!(cohort.table_on(date), &replayed);
            prop_assert!(planned.is_none() || replayed.sets.len() == count);
        }
    }
}
