use super::*;
use crate::stats::risk_table::Subject;
use crate::testing::{assert_close, seeded};
use proptest::prelude::*;
use std::f64::consts::LN_2;

/// A median of 12 months on control, and uniform entry.
pub fn plain_model(hr: Steps, attr_rate: f64, accrual: f64) -> Model {
    let control = Curve::exponential(12.0).unwrap();
    let arms = [Steps::ONE, hr].map(|hr| control.times(hr).unwrap());
    let enrolment = EnrolmentRate::new(Steps::ONE, 0.0)
        .unwrap()
        .over(accrual)
        .unwrap();
    Model::new(arms, Strata::default(), enrolment, attr_rate).unwrap()
}

pub fn constant(value: &[f64; 1]) -> Steps<'_> {
    Steps {
        values: value,
        from: &[0.0],
    }
}

fn or_zero(most: f64) -> impl Strategy<Value = f64> {
    prop_oneof![Just(0.0), 0.0..most]
}

fn any_curve() -> impl Strategy<Value = Curve> {
    let shape = prop_oneof![Just(1.0), 0.3..4.0];
    let one = (1.0..40.0, shape, or_zero(0.45))
        .prop_map(|(at, shape, cure)| Curve::new(&[at], &[0.5], shape, cure));
    let several = (1.0..10.0, 0.5..1.0, or_zero(0.4)).prop_map(|(at, first, fall)| {
        Curve::new(&[at, 11.0, 30.0], &[first, first - fall, 0.05], 1.0, 0.0)
    });
    prop_oneof![one, several].prop_map(Result::unwrap)
}

/// Models of every kind, of which some have the closed form.
pub fn any_model() -> impl Strategy<Value = Model> {
    let effect = (any_curve(), 0.2..3.0, 0.2..3.0, 0.1..12.0);
    let entry = (or_zero(10.0), or_zero(3.0), or_zero(40.0));
    let general = (effect, entry, 0.05..0.95, or_zero(0.6)).prop_map(
        |((curve, early, late, change), (ramp_up, later_rate, accrual), share, lost)| {
            let hr = Steps {
                values: &[early, late],
                from: &[0.0, change],
            };
            let arms = [Steps::ONE, hr].map(|hr| curve.times(hr).unwrap());
            let rates = Steps {
                values: &[1.0, later_rate, 2.0],
                from: &[0.0, 3.0, 9.0],
            };
            let enrolment = EnrolmentRate::new(rates, ramp_up)
                .unwrap()
                .over(accrual)
                .unwrap();
            let strata = Strata::new(&[share, 1.0 - share], &[1.0, 2.5]).unwrap();
            Model::new(arms, strata, enrolment, lost).unwrap()
        },
    );
    let plain = (0.1..3.0, or_zero(0.9), or_zero(60.0))
        .prop_map(|(hr, lost, accrual)| plain_model(constant(&[hr]), lost, accrual));
    prop_oneof![general, plain]
}

#[test]
fn a_curve_passes_through_its_points() {
    let survival = |curve: &Curve, time: f64| (-curve.total(time)).exp();
    let cured = Curve::new(&[24.0], &[0.6], 1.5, 0.2).unwrap();
    assert_close(survival(&cured, 24.0), 0.6, 1e-15);
    assert_close(survival(&cured, 96.0), 0.2 + 0.8 / 256.0, 1e-15);
    assert_close(survival(&cured, f64::INFINITY), 0.2, 1e-15);
    assert_eq!(cured.time_of(1.7), f64::INFINITY);
    let pieces = Curve::new(&[6.0, 12.0], &[0.8, 0.4], 1.0, 0.0).unwrap();
    assert_close(survival(&pieces, 3.0), 0.8_f64.sqrt(), 1e-15);
    assert_close(survival(&pieces, 18.0), 0.2, 1e-15);
}

#[test]
fn a_level_last_piece_is_a_cure() {
    let plateau = Curve::new(&[6.0, 12.0], &[0.5, 0.5], 1.0, 0.0).unwrap();
    assert_close(plateau.total(f64::INFINITY), LN_2, 1e-15);
    assert_eq!(plateau.time_of(0.7), f64::INFINITY);
}

#[test]
fn impossible_assumptions_are_refused() {
    assert!(Curve::new(&[6.0, 12.0], &[0.4, 0.5], 1.0, 0.0).is_err());
    assert!(Curve::new(&[6.0], &[0.4], 1.0, 0.4).is_err());
    assert!(Curve::new(&[f64::NAN], &[0.4], 1.0, 0.0).is_err());
    assert!(Curve::new(&[], &[], 1.0, 0.0).is_err());
    assert!(EnrolmentRate::new(
        Steps {
            values: &[1.0],
            from: &[2.0]
        },
        0.0
    )
    .is_err());
    let closing = Steps {
        values: &[5.0, 0.0],
        from: &[0.0, 2.0],
    };
    assert!(EnrolmentRate::new(closing, 0.0)
        .unwrap()
        .until(11.0)
        .is_err());
}

#[test]
fn a_ramp_costs_half_its_length() {
    let enrolment = EnrolmentRate::new(constant(&[30.0]), 6.0)
        .unwrap()
        .until(600.0)
        .unwrap();
    assert_close(enrolment.accrual(), 23.0, 1e-13);
    assert_close(600.0 * enrolment.share_by(3.0), 22.5, 1e-12);
}

#[test]
fn strata_split_an_arm_without_losing_anyone() {
    let strata = Strata::new(&[1.0; 3], &[1.0, 2.0, 3.0]).unwrap();
    assert_eq!(strata.split(10), [3, 4, 3]);
    assert_eq!(strata.split(1), [0, 1, 0]);
}

#[test]
fn integration_agrees_with_the_closed_form() {
    let closed = plain_model(constant(&[0.7]), 0.1, 24.0);
    let strata = Strata::new(&[0.5; 2], &[1.0; 2]).unwrap();
    let general = Model {
        strata,
        ..closed.clone()
    };
    assert!(closed.exponential().is_some() && general.exponential().is_none());
    for date in [0.0, 1e-6, 10.0, 36.0, 1e9, f64::INFINITY] {
        let [found, exact] = [&general, &closed].map(|model| model.events_by([1.0, 2.0], date));
        assert_close(found, exact, 1e-9 * exact);
    }
}

#[test]
fn a_pilot_ends_at_its_tenth_longest_time() {
    let subject = |month: u8| Subject {
        time: month.into(),
        event: true,
        group: 0,
    };
    let mut subjects: Vec<_> = (1..=20).map(subject).collect();
    let candidates = pilot_candidates(&mut subjects).unwrap();
    assert_eq!(candidates.len(), 11);
    assert_close(candidates[0].1, 0.975, 1e-12);
    let points = reduce_curve(candidates).unwrap().points;
    let (month, survival) = points[points.len() - 2];
    assert_eq!((month, points[points.len() - 1].0), (11.0, 22.0));
    assert_close(survival, 0.45, 1e-12);
    assert!(pilot_candidates(&mut subjects[..12]).is_err());
}

#[test]
fn rising_heights_are_pooled_and_capped() {
    let fitted = nearest_falling(&[1.25, 0.5, 0.25, 1.125, 0.125]);
    assert_eq!(fitted, [1.0, 0.625, 0.625, 0.625, 0.125]);
}

#[test]
fn a_limited_follow_up_and_a_share_never_followed_scale_the_events() {
    let plain = plain_model(Steps::ONE, 0.0, 0.0);
    let by_month_18 = plain.event_chances(18.0)[0];
    let limited = plain.with_limits(0.1, 18.0).unwrap();
    for date in [18.0, 40.0, f64::INFINITY] {
        assert_close(limited.event_chances(date)[0], 0.9 * by_month_18, 1e-9);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_hazard_is_the_slope_of_its_total_which_inverts(model in any_model(), time in 0.01..30.0) {
        let hazard = &model.arms[1];
        let slope = (hazard.total(time + 1e-7) - hazard.total(time - 1e-7)) / 2e-7;
        assert_close(hazard.at(time), slope, 1e-5 * (1.0 + slope));
        if slope > 1e-4 {
            assert_close(hazard.time_of(hazard.total(time)), time, 1e-8);
        }
    }

    #[test]
    fn the_time_of_a_count_inverts_the_expected_events(model in any_model(), month in 0.01..3.0) {
        let events = model.events_by([30.0, 70.0], month);
        let found = model.time_of([30.0, 70.0], events);
        prop_assume!(found.is_finite());
        assert_close(model.events_by([30.0, 70.0], found), events, 1e-7 * events);
    }

    #[test]
    fn without_censoring_the_events_are_the_fall_in_survival(
        model in any_model(),
        month in 0.01..200.0,
    ) {
        let enrolment = model.enrolment.rate().over(0.0).unwrap();
        let model = Model { enrolment, dropout: 0.0, ..model };
        let fall = 1.0 - model.arms[1].mean_survival(&model.strata, month);
        assert_close(model.event_chances(month)[1], fall, 1e-8);
    }
}
