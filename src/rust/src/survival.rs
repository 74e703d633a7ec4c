//! Bindings of the two-arm trial with a time-to-event endpoint.

use crate::gateway::{guard, note, or_na, Checked};
use crate::jobs::start_job;
use crate::rows::{map_rows, Row, Table};
use crate::subjects::{read_subjects, write_subjects};
use extendr_api::prelude::*;
use trialpower_core::designs::survival::{benefit_z, Cohort, Look, Model, Scenario, When};
use trialpower_core::error::ensure;
use trialpower_core::stats::cox::cox;
use trialpower_core::stats::risk_table::RiskTable;

fn model(row: Row) -> Checked<Model> {
    Model::new(
        row.number("median_control")?,
        row.number("hr")?,
        row.number("attr_rate")?,
        row.number("accrual")?,
    )
}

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
                When::Month(row.number("duration")?)
            } else {
                When::Event(counts[k] as usize)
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
    Ok(Scenario {
        model: model(row)?,
        sizes: [row.count("n_control")?, row.count("n_treatment")?].map(|size| size as u32),
        margin: row.number("margin")?,
        looks: looks(row)?,
    })
}

#[extendr]
fn rs_survival_job(rows: Robj, blocks: Robj) -> List {
    start_job(&rows, &blocks, scenario)
}

#[extendr]
fn rs_survival_draw(row: Robj) -> List {
    guard(|| {
        let table = Table::new(&row)?;
        let mut cohort = Cohort::default();
        let ending = scenario(table.first())?.run(&mut table.first().replay_stream()?, &mut cohort);
        let (entry, subjects): (Vec<_>, Vec<_>) =
            cohort.subjects_on(ending.date).into_iter().unzip();
        Ok(list!(entry = entry, subjects = write_subjects(&subjects)))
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

#[extendr]
fn rs_survival_analyze(data: Robj, settings: Robj) -> List {
    guard(|| {
        let margin = Table::new(&settings)?.first().number("margin")?;
        let mut subjects = read_subjects(&Table::new(&data)?, "group")?;
        let table = RiskTable::from_data(&mut subjects, f64::INFINITY);
        let fit = cox(&table);
        let wald = fit.map(|fit| (margin.ln() - fit.log_hr) / fit.std_error);
        let statistics = [benefit_z(&table, margin), wald];
        Ok(list!(
            test = vec!["logrank", "cox"],
            z = statistics.map(or_na).to_vec(),
            note = statistics.iter().map(note).collect_robj(),
            log_hr = or_na(fit.map(|fit| fit.log_hr)),
            log_hr_se = or_na(fit.map(|fit| fit.std_error))
        ))
    })
}

extendr_module! {
    mod survival;
    fn rs_survival_job;
    fn rs_survival_draw;
    fn rs_survival_event_chances;
    fn rs_survival_event_time;
    fn rs_survival_analyze;
}
