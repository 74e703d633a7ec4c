use super::*;
use crate::engine::runner::run_serially;
use crate::engine::stream::stream;
use crate::stats::risk_table::{sort_by_time, RiskTable};
use crate::testing::{assert_close, assert_share, seeded};
use proptest::prelude::*;

fn known(sensitivity: f64, specificity: f64) -> Assay {
    Assay::Known(Accuracy {
        sensitivity,
        specificity,
    })
}

fn gog210() -> Assumptions {
    Assumptions {
        n: 650,
        recur_rate: 0.057,
        assay: known(0.545, 0.785),
        attr_rate: 0.15,
        horizon: 48.0,
        label_by: LabelBy::Observed,
        shape: 1.0,
        assay_failure: 0.0,
    }
}

fn scenario(assumptions: Assumptions, test: Test) -> Scenario {
    Scenario {
        model: Model::new(assumptions).unwrap(),
        test,
        region: ZTest::new(0.05, 1).unwrap(),
    }
}

#[test]
fn both_samplers_give_the_gog210_power() {
    // Any shape but exactly 1 takes the patient-by-patient sampler.
    for shape in [1.0, 1.0 + 1e-12] {
        for (test, power) in [(Test::Km, 0.9405), (Test::Logrank, 0.9710)] {
            let scenario = scenario(Assumptions { shape, ..gog210() }, test);
            assert_share(run_serially(&scenario, 1, 20_000).rejections, 20_000, power);
        }
    }
}

#[test]
fn the_mean_number_of_events_has_its_closed_form() {
    let (recurrence, dropout) = (-f64::ln(1.0 - 0.057), -4.0 * f64::ln(0.85));
    let hazard = recurrence + dropout;
    let expected = 650.0 * recurrence / hazard * (1.0 - f64::exp(-hazard));
    let tally = run_serially(&scenario(gog210(), Test::Km), 2, 100_000);
    let std_error = (expected / 100_000.0).sqrt();
    assert_close(tally.means[7].value(), expected, 4.0 * std_error);
}

#[test]
fn impossible_assumptions_are_refused() {
    for recur_rate in [0.0, 1.0, 5.7, f64::NAN] {
        assert!(Model::new(Assumptions {
            recur_rate,
            ..gog210()
        })
        .is_err());
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_replayed_study_has_the_same_risk_table(
        n in 1..400_u64,
        (recur_rate, attr_rate) in (0.01..0.99, prop_oneof![Just(0.0), 0.0..0.9]),
        (sensitivity, specificity) in (0.0..=1.0, 0.0..=1.0),
        shape in prop_oneof![Just(1.0), 0.3..3.0],
        assay_failure in prop_oneof![Just(0.0), 0.0..0.9],
        replicate in 0..1000_u64,
    ) {
        let assay = known(sensitivity, specificity);
        let assumptions =
            Assumptions { n, recur_rate, assay, attr_rate, shape, assay_failure, ..gog210() };
        let model = Model::new(assumptions).unwrap();
        let mut subjects = model.draw_subjects(&mut stream(3, replicate));
        sort_by_time(&mut subjects);
        let mut replayed = RiskTable::default();
        replayed.refill(&subjects, 48.0);
        let mut scratch = Default::default();
        prop_assert_eq!(model.draw_table(&mut stream(3, replicate), &mut scratch), &replayed);
    }
}
