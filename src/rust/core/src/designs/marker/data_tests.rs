//! The analysis of measured data, on cohorts small enough to work by hand.

use super::fits::EMPTY_CELL;
use super::measures::NO_LOGIT;
use super::sample::{GROUP_NOT_SAMPLED, NEEDS_WHOLE_COHORT};
use super::*;
use crate::testing::assert_close;

const NA: f64 = f64::NAN;
/// The seventh patient recurs after the horizon of 5, and was assayed for that alone.
const BANK: Data = Data {
    time: &[1.0, 2.0, 3.0, 6.0, 6.0, 6.0, 7.0, 8.0, 9.0],
    event: &[1.0, 1.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0],
    death: None,
    marker: &[1.0, 0.0, 1.0, 1.0, 0.0, 0.0, 1.0, NA, NA],
    high: None,
    covariates: Vec::new(),
    arm: None,
    risks: Vec::new(),
    subcohort: Some(&[1.0, 0.0, 0.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0]),
};

fn analyze(data: Data, check: impl Fn(&Analysis)) {
    let cohort = Cohort::from_data(&data, 5.0).unwrap();
    check(&Analysis::new(&Sample::new(&cohort)));
}

#[test]
fn sampled_non_cases_stand_for_the_rest() {
    // Three of six non-cases are sampled. So 2 of 4 high patients recur, and 1 of 5 low ones.
    analyze(BANK, |analysis| {
        assert_eq!(analysis.sample.fractions.non_cases, 0.5);
        let value = |measure| analysis.measure(measure).unwrap().value;
        assert_close(value(Measure::Npv), 0.8, 1e-15);
        assert_close(value(Measure::Sensitivity), 2.0 / 3.0, 1e-15);
        assert_close(value(Measure::Specificity), 4.0 / 6.0, 1e-15);
        // The influence is 1/8 for each high case, and -1/4, 0 and 0 for the non-cases.
        let ppv = analysis.measure(Measure::Ppv).unwrap();
        assert_close(ppv.std_error.powi(2), 1.0 / 16.0 + 0.5 / 24.0, 1e-15);
        assert_eq!(analysis.z(Test::Lrt), Err(NEEDS_WHOLE_COHORT));
        let pilot = Pilot::new(analysis);
        assert_close(pilot.prevalence.unwrap(), 4.0 / 9.0, 1e-15);
        assert_close(pilot.recur_rate.unwrap(), 3.0 / 9.0, 1e-15);
        assert_eq!((pilot.dropouts, pilot.time_at_risk), (0, 36.0));
    });
}

#[test]
fn cases_with_a_result_stand_for_the_others() {
    let marker = &[1.0, 0.0, NA, 1.0, 0.0, 0.0, 1.0, NA, NA];
    analyze(Data { marker, ..BANK }, |analysis| {
        assert!(analysis.z(Test::Cox).is_ok());
        // Each of two cases weighs 1.5, and the high one stands beside a non-case of weight 2.
        assert_close(
            analysis.measure(Measure::Ppv).unwrap().value,
            1.5 / 3.5,
            1e-15,
        );
    });
}

#[test]
fn a_group_with_no_sampled_non_case_has_no_test() {
    let marker = &[1.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, NA, NA];
    analyze(Data { marker, ..BANK }, |analysis| {
        assert_eq!(analysis.z(Test::Cox), Err(GROUP_NOT_SAMPLED));
        assert_eq!(analysis.z(Test::Cif), Err(GROUP_NOT_SAMPLED));
        assert!(analysis.measure(Measure::Npv).is_ok());
    });
}

#[test]
fn an_empty_cell_has_no_interaction() {
    let arm = Some([1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 1.0, 1.0].as_slice());
    analyze(
        Data {
            arm,
            subcohort: None,
            ..BANK
        },
        |analysis| {
            assert_eq!(analysis.sample.cohort.records.len(), 7);
            assert_eq!(analysis.z(Test::InteractionLrt), Err(EMPTY_CELL));
        },
    );
}

#[test]
fn the_auc_weights_those_who_outlast_a_dropout() {
    // One of the 4 left at time 2 drops out, so later patients weigh 4/3. The first case
    // outranks both non-cases, and the second outranks one.
    let data = Data {
        time: &[1.0, 2.0, 3.0, 4.0, 5.0],
        event: &[1.0, 0.0, 1.0, 0.0, 0.0],
        death: Some(&[0.0, 0.0, 0.0, 1.0, 0.0]),
        marker: &[9.0, 7.0, 3.0, 5.0, 1.0],
        ..Data::default()
    };
    analyze(data, |analysis| {
        assert_close(
            analysis.measure(Measure::Auc).unwrap().value,
            5.0 / 7.0,
            1e-15,
        );
    });
}

#[test]
fn an_interval_is_symmetric_on_the_logit_scale() {
    let estimate = |value| crate::stats::regression::Estimate {
        value,
        std_error: 0.25,
    };
    let [low, high] = logit_interval(estimate(0.5), 3_f64.ln()).unwrap();
    assert_close(low, 0.25, 1e-15);
    assert_close(high, 0.75, 1e-15);
    assert_eq!(logit_interval(estimate(1.0), 2.0), Err(NO_LOGIT));
}

#[test]
fn malformed_columns_are_refused() {
    let refused = |data: Data| Cohort::from_data(&data, 5.0).is_err();
    assert!(refused(Data {
        time: &[NA; 9],
        ..BANK
    }));
    assert!(refused(Data {
        event: &[2.0; 9],
        ..BANK
    }));
    assert!(refused(Data {
        marker: &[f64::INFINITY; 9],
        ..BANK
    }));
    assert!(refused(Data {
        covariates: vec![&[1.0; 8]],
        ..BANK
    }));
}
