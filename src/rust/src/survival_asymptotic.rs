//! Bindings of the asymptotic method for survival trials.

use crate::curves::{arm_shares, given, has_enroll_rate, model, unsized_model};
use crate::gateway::{guard, note, Checked};
use crate::rows::{map_rows, Row};
use crate::survival_analysis::analysis;
use extendr_api::prelude::*;
use trialpower_core::designs::survival::{
    average_hazard_ratio, AsymptoticTrial, ExpectedLook, FinalLook, Schedule,
};
use trialpower_core::error::{ensure, Undefined};
use trialpower_core::sequential::Look;
use trialpower_core::stats::normal::upper_quantile;

/// A row without `look_timing` has one look, at its `alpha`.
fn schedule(row: Row) -> Checked<Schedule> {
    let two_sided = row.count("sides")? == 2;
    let Some(timing) = given(row, "look_timing") else {
        let level = row.number("alpha")? / row.number("sides")?;
        ensure(level > 0.0 && level < 1.0, "alpha must lie in (0, 1)")?;
        let only = Look::new(1.0, upper_quantile(level), two_sided);
        return Schedule::new(vec![only], vec![level], two_sided);
    };
    let futility = given(row, "look_z_futility").unwrap_or_default();
    let look = |(k, (&time, &z)): (usize, (&f64, &f64))| Look {
        futility: futility
            .get(k)
            .copied()
            .filter(|z| !z.is_nan())
            .unwrap_or(f64::NEG_INFINITY),
        ..Look::new(time, z, two_sided)
    };
    let looks = timing
        .iter()
        .zip(row.vector("look_z")?)
        .enumerate()
        .map(look);
    Schedule::new(
        looks.collect(),
        row.vector("look_level_spent")?.to_vec(),
        two_sided,
    )
}

fn asymptotic_trial(row: Row) -> Checked<AsymptoticTrial> {
    Ok(AsymptoticTrial {
        model: unsized_model(row)?,
        has_enroll_rate: has_enroll_rate(row),
        shares: arm_shares(row)?,
        analysis: analysis(row)?,
        end: match (
            row.optional("target_events"),
            row.optional("target_duration"),
        ) {
            (Some(events), _) => FinalLook::Events(events),
            (None, Some(date)) => FinalLook::Month(date),
            (None, None) => FinalLook::FollowUp(row.number("follow_up")?),
        },
        schedule: schedule(row)?,
    })
}

/// What each row expects of its looks, as list columns. Those of a row with a `note` are empty.
#[extendr]
fn rs_survival_asymptotic(rows: Robj) -> List {
    let of_row = |row: Row| {
        let size = row.number("n")?;
        ensure(
            size > 0.0 && size.is_finite(),
            "n must be positive and finite",
        )?;
        Ok(asymptotic_trial(row)?.looks(size))
    };
    guard(|| {
        let found = map_rows(&rows, of_row)?;
        let column = |of: fn(&ExpectedLook) -> f64| {
            let of_row = |looks: &std::result::Result<Vec<ExpectedLook>, Undefined>| {
                looks.iter().flatten().map(of).collect_robj()
            };
            List::from_values(found.iter().map(of_row))
        };
        Ok(list!(
            note = found.iter().map(note).collect_robj(),
            time = column(|look| look.date),
            n = column(|look| look.enrolled),
            events = column(|look| look.events),
            information = column(|look| look.bounds.time),
            drift = column(|look| look.drift),
            z = column(|look| look.bounds.benefit),
            benefit = column(|look| look.stops.benefit),
            harm = column(|look| look.stops.harm),
            futility = column(|look| look.stops.futility)
        ))
    })
}

/// The unrounded `n` that has the `target_power`, and its `accrual`. They are `NA` if no size does.
#[extendr]
fn rs_survival_size(rows: Robj) -> List {
    let of_row = |row: Row| {
        let asymptotic_trial = asymptotic_trial(row)?;
        let size = asymptotic_trial.size(row.number("target_power")?);
        let found = size
            .and_then(|size| Some([size, asymptotic_trial.model_at(size)?.enrolment.accrual()]));
        Ok(found.unwrap_or([f64::na(); 2]))
    };
    guard(|| {
        let found = map_rows(&rows, of_row)?;
        let column = |i: usize| found.iter().map(|row| row[i]).collect_robj();
        Ok(list!(n = column(0), accrual = column(1)))
    })
}

/// The value on which each row's Cox estimate centres at the month `duration`, or `NA`.
#[extendr]
fn rs_survival_average_hr(rows: Robj) -> List {
    let of_row = |row: Row| {
        let average = average_hazard_ratio(&model(row)?, arm_shares(row)?, row.number("duration")?);
        Ok(average.unwrap_or(f64::na()))
    };
    guard(|| map_rows(&rows, of_row))
}

extendr_module! {
    mod survival_asymptotic;
    fn rs_survival_asymptotic;
    fn rs_survival_size;
    fn rs_survival_average_hr;
}
