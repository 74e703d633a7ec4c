//! Reads the curves, strata and enrolment that study types share, and binds what they imply.

use crate::gateway::{guard, Checked};
use crate::rows::{map_rows, Row, Table};
use crate::subjects::read_subjects;
use extendr_api::prelude::*;
use trialpower_core::curves::{
    least_size, nearest_falling, pilot_candidates, reduce_curve, Curve, Enrolment, EnrolmentRate,
    Hazard, Model, Point, Steps, Strata,
};
use trialpower_core::error::ensure;

/// The numbers in a list column, or nothing where it is absent, empty or `NA`.
pub fn given<'a>(row: Row<'a>, name: &str) -> Option<&'a [f64]> {
    let values = row.optional_vector(name)?;
    values.iter().any(|value| !value.is_nan()).then_some(values)
}

/// The curve in the columns `<arm>_at`, `_survival`, `_shape` and `_cure`, if there is one.
fn curve(row: Row, [at, survival, shape, cure]: [&str; 4]) -> Option<Checked<Curve>> {
    let at = given(row, at)?;
    let (shape, cure) = (
        row.optional(shape).unwrap_or(1.0),
        row.optional(cure).unwrap_or(0.0),
    );
    Some(
        row.vector(survival)
            .and_then(|survival| Curve::new(at, survival, shape, cure)),
    )
}

pub fn control_curve(row: Row) -> Checked<Curve> {
    curve(
        row,
        [
            "control_at",
            "control_survival",
            "control_shape",
            "control_cure",
        ],
    )
    .unwrap_or_else(|| Curve::exponential(row.number("median_control")?))
}

/// Treatment has its own curve, or else the control's times `hr_values`, or else times `hr`.
fn arms(row: Row) -> Checked<[Hazard; 2]> {
    let control = control_curve(row)?;
    let own = curve(
        row,
        [
            "treatment_at",
            "treatment_survival",
            "treatment_shape",
            "treatment_cure",
        ],
    );
    let treatment = match (own, given(row, "hr_values")) {
        (Some(own), _) => own?.times(Steps::ONE),
        (None, Some(values)) => control.times(Steps {
            values,
            from: row.vector("hr_from")?,
        }),
        (None, None) => control.times(Steps {
            values: &[row.number("hr")?],
            from: &[0.0],
        }),
    };
    Ok([control.times(Steps::ONE)?, treatment?])
}

fn strata(row: Row) -> Checked<Strata> {
    match given(row, "strata_share") {
        Some(shares) => Strata::new(shares, row.vector("strata_risk")?),
        None => Ok(Strata::default()),
    }
}

fn rate(row: Row) -> Checked<EnrolmentRate> {
    let rates = match given(row, "enroll_rates") {
        Some(values) => Steps {
            values,
            from: row.vector("enroll_from")?,
        },
        None => Steps::ONE,
    };
    EnrolmentRate::new(rates, row.optional("ramp_up").unwrap_or(0.0))
}

/// Whether the accrual is left to follow from the size and `enroll_rates`.
pub fn has_enroll_rate(row: Row) -> bool {
    row.optional("accrual").is_none() && given(row, "enroll_rates").is_some()
}

pub fn enrolment(row: Row) -> Checked<Enrolment> {
    if has_enroll_rate(row) {
        rate(row)?.until(row.number("n")?)
    } else {
        rate(row)?.over(row.number("accrual")?)
    }
}

fn model_with(row: Row, enrolment: Enrolment) -> Checked<Model> {
    Model::new(
        arms(row)?,
        strata(row)?,
        enrolment,
        row.number("attr_rate")?,
    )?
    .with_limits(
        row.optional("never_followed").unwrap_or(0.0),
        row.optional("max_follow_up").unwrap_or(f64::INFINITY),
    )
}

pub fn model(row: Row) -> Checked<Model> {
    model_with(row, enrolment(row)?)
}

/// The model for a search over sizes. Where the enrolment rate is given, the search sets the
/// accrual.
pub fn unsized_model(row: Row) -> Checked<Model> {
    let accrual = if has_enroll_rate(row) {
        0.0
    } else {
        row.number("accrual")?
    };
    model_with(row, rate(row)?.over(accrual)?)
}

/// Each arm's share of the patients.
pub fn arm_shares(row: Row) -> Checked<[f64; 2]> {
    let ratio = row.number("ratio")?;
    ensure(
        ratio > 0.0 && ratio.is_finite(),
        "ratio must be positive and finite",
    )?;
    Ok([1.0, ratio].map(|part| part / (1.0 + ratio)))
}

/// Each arm's survival and hazard at `time` months from entry, over all strata.
#[extendr]
fn rs_curves_values(rows: Robj) -> List {
    let of_row = |row: Row| {
        let (strata, time) = (strata(row)?, row.number("time")?);
        ensure(time >= 0.0, "a time must not be negative")?;
        Ok(arms(row)?.map(|arm| {
            [
                arm.mean_survival(&strata, time),
                arm.mean_hazard(&strata, time),
            ]
        }))
    };
    guard(|| {
        let values = map_rows(&rows, of_row)?;
        let column =
            |arm: usize, kind: usize| values.iter().map(|row| row[arm][kind]).collect_robj();
        Ok(list!(
            survival_control = column(0, 0),
            survival_treatment = column(1, 0),
            hazard_control = column(0, 1),
            hazard_treatment = column(1, 1)
        ))
    })
}

/// The share of the patients who have entered by the month `time`, and each arm's chance of an
/// event by then.
#[extendr]
fn rs_curves_calendar(rows: Robj) -> List {
    let of_row = |row: Row| {
        let (model, date) = (model(row)?, row.number("time")?);
        let [control, treatment] = model.event_chances(date);
        Ok([model.enrolment.share_by(date), control, treatment])
    };
    guard(|| {
        let values = map_rows(&rows, of_row)?;
        let column = |i: usize| values.iter().map(|row| row[i]).collect_robj();
        Ok(list!(
            enrolled = column(0),
            control = column(1),
            treatment = column(2)
        ))
    })
}

/// The patients that `enroll_rates` bring by the month `time`.
#[extendr]
fn rs_curves_enrolled(rows: Robj) -> List {
    guard(|| map_rows(&rows, |row| Ok(rate(row)?.patients_by(row.number("time")?))))
}

/// The months that each row's enrolment takes.
#[extendr]
fn rs_curves_accrual(rows: Robj) -> List {
    guard(|| map_rows(&rows, |row| Ok(enrolment(row)?.accrual())))
}

/// The `n` and `accrual` at which `enroll_rates` expect so many `events` by the month
/// `target_duration`, or else by the end of `follow_up`. They are `NA` if no size does.
#[extendr]
fn rs_curves_size_for_events(rows: Robj) -> List {
    let of_row = |row: Row| {
        ensure(
            has_enroll_rate(row),
            "the accrual must be left to `enroll_rates`",
        )?;
        let model = unsized_model(row)?;
        let (shares, events) = (arm_shares(row)?, row.number("events")?);
        let size = match row.optional("target_duration") {
            Some(date) => least_size(|size| {
                let by_date = |model: Model| size * model.events_by(shares, date) - events;
                model.enrolling(size).map_or(f64::NAN, by_date)
            }),
            None => model.size_for_events(shares, row.number("follow_up")?, events),
        };
        let found = size.and_then(|size| Some([size, model.enrolling(size)?.enrolment.accrual()]));
        Ok(found.unwrap_or([f64::na(); 2]))
    };
    guard(|| {
        let found = map_rows(&rows, of_row)?;
        let column = |i: usize| found.iter().map(|row| row[i]).collect_robj();
        Ok(list!(n = column(0), accrual = column(1)))
    })
}

fn reduced(candidates: Vec<Point>) -> Checked<List> {
    let curve = reduce_curve(candidates)?;
    let (at, survival): (Vec<_>, Vec<_>) = curve.points.into_iter().unzip();
    Ok(list!(
        at = at,
        survival = survival,
        excess_gap = curve.excess_gap.unwrap_or(f64::na())
    ))
}

/// The points that stand for a pilot's Kaplan-Meier curve.
#[extendr]
fn rs_curves_pilot(data: Robj) -> List {
    guard(|| {
        // The groups are pooled, so any 0/1 column serves as theirs.
        let mut subjects = read_subjects(&Table::new(&data)?, "event")?;
        reduced(pilot_candidates(&mut subjects)?)
    })
}

/// The `curve` that stands for heights at rising months, and the `fitted` heights behind it.
#[extendr]
fn rs_curves_digitised(points: Robj) -> List {
    guard(|| {
        let points = Table::new(&points)?;
        let fitted = nearest_falling(points.numbers("survival")?);
        let months = points.numbers("at")?.iter().copied();
        let curve = reduced(months.zip(fitted.iter().copied()).collect())?;
        Ok(list!(curve = curve, fitted = fitted))
    })
}

extendr_module! {
    mod curves;
    fn rs_curves_values;
    fn rs_curves_calendar;
    fn rs_curves_accrual;
    fn rs_curves_enrolled;
    fn rs_curves_size_for_events;
    fn rs_curves_pilot;
    fn rs_curves_digitised;
}
