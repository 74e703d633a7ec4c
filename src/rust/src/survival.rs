//! Bindings of the two-arm trial with a time-to-event endpoint.

use crate::curves::model;
use crate::gateway::{guard, Checked};
use crate::jobs::{assumed_side, start_job};
use crate::rows::{map_rows, Row, Table};
use crate::subjects::write_subjects;
use crate::survival_analysis::analysis;
use extendr_api::prelude::*;
use trialpower_core::designs::survival::{EventRule, Look, LookTime, Scenario, Trial};
use trialpower_core::error::ensure;

/// A look whose `look_events` is `NA` takes place at the month `duration`.
fn looks(row: Row) -> Checked<Vec<Look>> {
    let (counts, bounds) = (row.vector("look_events")?, row.vector("look_z")?);
    let futility = row.vector("look_z_futility")?;
    ensure(
        !counts.is_empty() && counts.len() == bounds.len() && counts.len() == futility.len(),
        "each look needs its count and its bounds",
    )?;
    let look = |k: usize| {
        Ok(Look {
            when: if counts[k].is_nan() {
                LookTime::Month(row.number("duration")?)
            } else {
                LookTime::Event(counts[k] as usize)
            },
            benefit: bounds[k],
            harm: if row.count("sides")? == 2 {
                -bounds[k]
            } else {
                f64::NEG_INFINITY
            },
            futility: if futility[k].is_nan() {
                f64::NEG_INFINITY
            } else {
                futility[k]
            },
        })
    };
    (0..counts.len()).map(look).collect()
}

fn scenario(row: Row) -> Checked<Scenario> {
    let sizes = [row.count("n_control")?, row.count("n_treatment")?];
    let mut scenario = Scenario::new(model(row)?, sizes, analysis(row)?, looks(row)?)?;
    scenario.assumed_side = assumed_side(row);
    if let Some(enrolled) = row.optional("n") {
        scenario.enrolled_per_evaluable = enrolled / (sizes[0] + sizes[1]).max(1) as f64;
    }
    if let Some(min_follow_up) = row.optional("min_follow_up") {
        scenario = scenario.with_event_rule(EventRule {
            min_follow_up,
            max_month: row.number("max_month")?,
            level: row.number("level")?,
            binding: row.flag("binding"),
        })?;
    }
    match row.optional("log_hr_sd") {
        Some(log_hr_sd) => scenario.with_uncertain_effect(log_hr_sd),
        None => Ok(scenario),
    }
}

#[extendr]
fn rs_survival_job(rows: Robj, blocks: Robj) -> List {
    start_job(&rows, &blocks, scenario)
}

#[extendr]
fn rs_survival_draw(row: Robj) -> List {
    guard(|| {
        let table = Table::new(&row)?;
        let mut trial = Trial::default();
        let ending = scenario(table.first())?.run(&mut table.first().replay_stream()?, &mut trial);
        let records = trial.records_on(ending.date);
        let subjects: Vec<_> = records.iter().map(|record| record.subject).collect();
        Ok(list!(
            entry = records.iter().map(|record| record.entry).collect_robj(),
            stratum = records
                .iter()
                .map(|record| i32::from(record.stratum) + 1)
                .collect_robj(),
            subjects = write_subjects(&subjects)
        ))
    })
}

/// The chance in each arm of an event by the month `time`.
#[extendr]
fn rs_survival_event_chances(rows: Robj) -> List {
    guard(|| {
        let of_row = |row: Row| Ok(model(row)?.event_chances(row.number("time")?));
        let chances = map_rows(&rows, of_row)?;
        let arm = |arm: usize| chances.iter().map(|pair| pair[arm]).collect_robj();
        Ok(list!(control = arm(0), treatment = arm(1)))
    })
}

/// The month by which a `share` of the patients are expected to have had an event.
#[extendr]
fn rs_survival_event_time(rows: Robj) -> List {
    let time = |row: Row| {
        let ratio = row.number("ratio")?;
        Ok(model(row)?.time_of([1.0, ratio], (1.0 + ratio) * row.number("share")?))
    };
    guard(|| map_rows(&rows, time))
}

extendr_module! {
    mod survival;
    fn rs_survival_job;
    fn rs_survival_draw;
    fn rs_survival_event_chances;
    fn rs_survival_event_time;
}
