//! The model: its calibration, its samplers and replay.

use super::*;
use crate::engine::runner::run_serially;
use crate::engine::stream::stream;
use crate::stats::normal::ZTest;
use crate::testing::{assert_close, assert_share, seeded};
use proptest::prelude::*;

const TESTS: [Test; 8] = [
    Test::Cox,
    Test::Lrt,
    Test::Interaction,
    Test::InteractionLrt,
    Test::FineGray,
    Test::Logrank,
    Test::Gray,
    Test::Cif,
];

fn gog210() -> Assumptions {
    Assumptions {
        n: 650,
        recur_rate: 0.057,
        death_rate: 0.0,
        marker: Marker::Binary { prevalence: 0.234 },
        hr: 4.14,
        hr_death: 1.0,
        horizon: 48.0,
        attr_rate: 0.15,
        covariate: None,
        treatment: None,
        subcohort: 1.0,
        assay_failure: 0.0,
    }
}

fn scenario(assumptions: Assumptions, test: Test, sides: u64) -> Result<Scenario, Error> {
    let criterion = Criterion::Reject {
        test,
        region: ZTest::new(0.05, sides)?,
        only: None,
    };
    let source = Source::Model(Model::new(assumptions)?);
    Scenario::new(source, vec![(String::new(), criterion)], 1.96)
}

/// A replayed study, read back as measured data.
fn replayed(model: &Model, rng: &mut Stream) -> Cohort {
    let study = model.replay(rng);
    let numbers = |flags: &Vec<bool>| flags.iter().map(|&is| f64::from(is)).collect::<Vec<_>>();
    let ends_in = |outcome| numbers(&study.records.iter().map(|r| r.outcome == outcome).collect());
    let [high, subcohort] =
        [&study.high, &study.subcohort].map(|flags| flags.as_ref().map(numbers));
    let data = Data {
        time: &study.records.iter().map(|r| r.time).collect::<Vec<_>>(),
        event: &ends_in(Outcome::Event),
        death: Some(&ends_in(Outcome::Death)),
        marker: &study.marker,
        high: high.as_deref(),
        covariates: study.covariates.iter().map(Vec::as_slice).collect(),
        arm: study.arm.as_deref(),
        subcohort: subcohort.as_deref(),
        risks: Vec::new(),
    };
    Cohort::from_data(&data, study.horizon).unwrap()
}

#[test]
fn the_baseline_and_the_true_values_match_a_separate_calculation() {
    let model = Model::new(gog210()).unwrap();
    assert_close(model.baseline().recurrence, 0.000_717_149, 1e-9);
    assert_close(
        model.exact_value(Measure::Sensitivity).unwrap(),
        0.545_272,
        1e-6,
    );
    assert_close(model.exact_value(Measure::Npv).unwrap(), 0.966_163, 1e-6);
    let marker = Marker::Score { prevalence: None };
    let score = Model::new(Assumptions {
        marker,
        hr: 1.8,
        ..gog210()
    })
    .unwrap();
    assert_close(score.exact_value(Measure::Auc).unwrap(), 0.665_003, 1e-6);
}

#[test]
fn both_samplers_give_the_gog210_power() {
    // A covariate with no effect takes the general sampler, and the log-rank test ignores it.
    for covariate in [
        None,
        Some(Covariate {
            hr: 1.0,
            correlation: 0.0,
        }),
    ] {
        let scenario = scenario(
            Assumptions {
                covariate,
                ..gog210()
            },
            Test::Logrank,
            1,
        )
        .unwrap();
        assert_share(run_serially(&scenario, 1, 2000).rejections(), 2000, 0.971);
    }
}

#[test]
fn a_subcohort_is_rounded_half_up() {
    let size = |n, subcohort| {
        Assumptions {
            n,
            subcohort,
            ..gog210()
        }
        .assays()
        .subcohort_size()
    };
    assert_eq!(
        [size(50, 0.29), size(50, 0.289), size(1500, 0.1)],
        [15, 14, 150]
    );
}

#[test]
fn impossible_studies_are_refused() {
    let refused = |assumptions, test| scenario(assumptions, test, 2).is_err();
    assert!(refused(
        Assumptions {
            death_rate: 0.95,
            ..gog210()
        },
        Test::Cox
    ));
    assert!(refused(
        Assumptions {
            hr: f64::NAN,
            ..gog210()
        },
        Test::Cox
    ));
    assert!(refused(
        Assumptions {
            subcohort: 0.002,
            ..gog210()
        },
        Test::Cox
    ));
    assert!(refused(
        Assumptions {
            subcohort: 0.5,
            ..gog210()
        },
        Test::Gray
    ));
    assert!(refused(gog210(), Test::Interaction));
}

prop_compose! {
    fn assumptions()(
        n in 8..200_u64,
        (recur_rate, death_rate) in (0.05..0.6, prop_oneof![Just(0.0), 0.05..0.35]),
        (is_score, prevalence) in (any::<bool>(), 0.1..0.9),
        [hr, hr_death, hr_covariate, hr_interaction] in prop::array::uniform4(0.4..3.0),
        attr_rate in prop_oneof![Just(0.0), 0.0..0.3],
        correlation in prop::option::of(-0.8..0.8),
        ratio in prop::option::of(0.5..2.0),
        subcohort in prop_oneof![2 => Just(1.0), 1 => 0.25..1.0],
    ) -> Assumptions {
        let marker = if is_score {
            Marker::Score { prevalence: Some(prevalence) }
        } else {
            Marker::Binary { prevalence }
        };
        Assumptions {
            assay_failure: 0.0,
            n, recur_rate, death_rate, marker, hr, hr_death, attr_rate, subcohort,
            horizon: 48.0,
            covariate: correlation.map(|correlation| Covariate { hr: hr_covariate, correlation }),
            treatment: ratio.map(|ratio| Treatment { hr: 0.7, hr_interaction, ratio }),
        }
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn the_lattice_has_the_values_of_the_quadrature(given in assumptions()) {
        let model = Model::new(given).unwrap();
        let population = model.population();
        let sample = Sample::of_population(&population);
        use Measure::*;
        for measure in [Ppv, Auc, RiskDifference, ObservedToExpected, Slope, LogHr] {
            let exact = given.check_measure(measure).ok().and_then(|()| model.exact_value(measure));
            if let Some(exact) = exact {
                assert_close(Analysis::new(&sample).measure(measure).unwrap().value, exact, 0.002);
            }
        }
    }

    #[test]
    fn a_large_cohort_has_the_stated_rates_and_the_true_measures(given in assumptions()) {
        let n = 20_000;
        let model = Model::new(Assumptions { n, attr_rate: 0.0, ..given }).unwrap();
        let mut scratch = Default::default();
        let cohort = model.draw_cohort(&mut stream(4, given.n), &mut scratch);
        assert_share(count(&cohort.records, Outcome::Event) as u64, n, given.recur_rate);
        assert_share(count(&cohort.records, Outcome::Death) as u64, n, given.death_rate);
        let sample = Sample::new(cohort);
        let analysis = Analysis::new(&sample);
        use Measure::*;
        for measure in [Sensitivity, Specificity, Ppv, Npv, Auc] {
            if given.check_measure(measure).is_ok() {
                let estimate = analysis.measure(measure).unwrap();
                assert_close(estimate.value, model.exact_value(measure).unwrap(), 4.0 * estimate.std_error);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_replayed_study_gets_the_replicates_decision(given in assumptions(), sides in 1..=2_u64) {
        // One scratch serves every test, as it does in a grid.
        let mut scratch = Default::default();
        for (replicate, test) in (0..).zip(TESTS) {
            let Ok(scenario) = scenario(given, test, sides) else { continue };
            let (mut rng, mut means) = (stream(given.n as i64, replicate), [Mean::default(); 2]);
            let cohort = replayed(&Model::new(given).unwrap(), &mut rng.clone());
            let decision = scenario.replicate(&mut rng, &mut scratch, &mut means);
            let sample = Sample::new(&cohort);
            let region = ZTest::new(0.05, sides).unwrap();
            prop_assert_eq!(decision, region.decide(Analysis::new(&sample).z(test)).into());
            let counts = [count(&cohort.records, Outcome::Event), sample.assayed.records.len()];
            prop_assert_eq!(means.map(|mean| mean.sum as usize), counts);
        }
    }

    #[test]
    fn stopping_early_decides_rightly_beside_the_critical_value(given in assumptions()) {
        let model = Model::new(Assumptions { subcohort: 1.0, ..given }).unwrap();
        let mut scratch = Default::default();
        let sample = Sample::new(model.draw_cohort(&mut stream(5, given.n), &mut scratch));
        for test in [Test::Cox, Test::Interaction] {
            let Ok(z) = Analysis::new(&sample).z(test) else { continue };
            for gap in [-0.1, -1e-2, -1e-4, 1e-4, 1e-2, 0.1] {
                let alpha = crate::stats::normal::upper_tail(z - gap);
                let Ok(region) = ZTest::new(alpha, 1) else { continue };
                let decision = Analysis::decide(&sample, test, region, model.effects());
                prop_assert_eq!(decision, Ok(region.side(z)));
            }
        }
    }
}
