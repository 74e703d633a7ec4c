use super::*;
use crate::engine::runner::run_serially;
use crate::engine::stream::stream;
use crate::stats::dropout::dropout_hazard;
use crate::stats::risk_table::{sort_by_time, RiskTable, Subject};
use crate::testing::{assert_close, assert_share, seeded};
use proptest::prelude::*;
use rand_distr::{Distribution, Exp1, StandardUniform};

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
        decision_only: false,
    }
}

#[test]
fn both_samplers_give_the_gog210_power() {
    // Any shape but exactly 1 takes the general sampler.
    for shape in [1.0, 1.0 + 1e-12] {
        for (test, power) in [(Test::Km, 0.9405), (Test::Logrank, 0.9710)] {
            let scenario = scenario(Assumptions { shape, ..gog210() }, test);
            assert_share(
                run_serially(&scenario, 1, 20_000).rejections(),
                20_000,
                power,
            );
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

/// One patient, drawn as the model is stated.
fn plain_patient(given: &Assumptions, rng: &mut Stream) -> Subject {
    let [recurrence_time, dropout]: [f64; 2] = [Exp1.sample(rng), Exp1.sample(rng)];
    let recurrence_time =
        given.horizon * (recurrence_time / -(1.0 - given.recur_rate).ln()).powf(1.0 / given.shape);
    let dropout = dropout / dropout_hazard(given.attr_rate);
    let recurs = recurrence_time < given.horizon;
    let event = recurs && recurrence_time <= dropout;
    let accuracy = given.assay.draw(rng);
    let chance_of_high = if event || (recurs && given.label_by == LabelBy::Latent) {
        accuracy.sensitivity
    } else {
        1.0 - accuracy.specificity
    };
    let uniform: f64 = StandardUniform.sample(rng);
    Subject {
        time: recurrence_time.min(dropout).min(given.horizon),
        event,
        group: u8::from(uniform < chance_of_high),
    }
}

#[test]
fn both_samplers_draw_patients_as_the_model_is_stated() {
    const PATIENTS: u64 = 100_000;
    // By year of exit, outcome and group.
    let cell =
        |s: Subject| 4 * (s.time / 12.0) as usize + usize::from(2 * u8::from(s.event) + s.group);
    let (observed, latent) = (LabelBy::Observed, LabelBy::Latent);
    for (label_by, shape) in [
        (observed, 1.0),
        (observed, 0.5),
        (latent, 1.0),
        (latent, 2.0),
    ] {
        let given = Assumptions {
            n: 50,
            recur_rate: 0.4,
            label_by,
            shape,
            ..gog210()
        };
        let (model, mut rng) = (Model::new(given).unwrap(), stream(4, 0));
        let mut counts = [[0.0_f64; 2]; 20];
        for _ in 0..PATIENTS / given.n {
            for subject in model.draw_subjects(&mut rng) {
                counts[cell(subject)][0] += 1.0;
                counts[cell(plain_patient(&given, &mut rng))][1] += 1.0;
            }
        }
        for [fast, plain] in counts {
            assert_close(fast, plain, 4.0 * (fast + plain).sqrt());
        }
    }
}

#[test]
fn skipping_the_measures_changes_no_decision() {
    for test in [Test::Km, Test::KmLoglog, Test::Logrank, Test::Cox] {
        let mut scenario = scenario(Assumptions { n: 90, ..gog210() }, test);
        let whole = run_serially(&scenario, 5, 2000);
        scenario.decision_only = true;
        let bare = run_serially(&scenario, 5, 2000);
        assert!(whole.failed() > 0 && bare.means.iter().all(|mean| mean.count == 0));
        assert_eq!(bare.rejections(), whole.rejections());
        assert_eq!(bare.failures, whole.failures);
    }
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
    #![proptest_config(seeded(600))]

    #[test]
    fn a_replayed_study_has_the_same_risk_table(
        n in 1..400_u64,
        (recur_rate, attr_rate) in (0.01..0.99, prop_oneof![Just(0.0), 0.0..0.9]),
        (sensitivity, specificity) in (0.0..=1.0, 0.0..=1.0),
        shape in prop_oneof![Just(1.0), 0.3..3.0, Just(1e-9), Just(1e300)],
        label_by in prop_oneof![Just(LabelBy::Observed), Just(LabelBy::Latent)],
        assay_failure in prop_oneof![Just(0.0), 0.0..0.9],
        replicate in 0..1000_u64,
    ) {
        let assay = known(sensitivity, specificity);
        let assumptions = Assumptions {
            n, recur_rate, assay, attr_rate, shape, label_by, assay_failure, ..gog210()
        };
        let model = Model::new(assumptions).unwrap();
        let mut subjects = model.draw_subjects(&mut stream(3, replicate));
        sort_by_time(&mut subjects);
        let mut replayed = RiskTable::default();
        replayed.refill(&subjects, 48.0);
        let mut scratch = Default::default();
        // An earlier replicate must leave nothing behind.
        model.draw_table(&mut stream(2, replicate), &mut scratch);
        prop_assert_eq!(model.draw_table(&mut stream(3, replicate), &mut scratch), &replayed);
    }
}
