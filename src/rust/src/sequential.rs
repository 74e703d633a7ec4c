//! Bindings of group sequential designs.

use crate::gateway::{guard, Checked};
use crate::rows::{map_rows, Row, Table};
use extendr_api::prelude::*;
use trialpower_core::error::ensure;
use trialpower_core::sequential::{
    check_timing, conditional_power, final_bound, mean_over_drift, power, solve_drift, stops,
    Futility, Look, Plan, Spending, Stagewise, Stops,
};

fn spending(row: Row, name: &str, gamma: &str) -> Checked<Spending> {
    let families = [
        ("obrien_fleming", Spending::ObrienFleming),
        ("pocock", Spending::Pocock),
        ("hsd", Spending::Hsd(row.optional(gamma).unwrap_or(0.0))),
    ];
    row.choice(name, &families)
}

fn futility(row: Row<'_>) -> Checked<Futility<'_>> {
    let thresholds = row.vector("futility_power")?;
    Ok(if thresholds.iter().any(|threshold| !threshold.is_nan()) {
        Futility::Trend(thresholds)
    } else {
        match spending(row, "futility_spending", "futility_gamma") {
            Ok(spending) if row.flag("binding") => Futility::Binding(spending),
            Ok(spending) => Futility::Spending(spending),
            Err(_) => Futility::None,
        }
    })
}

fn look(row: Row) -> Checked<Look> {
    Ok(Look {
        futility: row.optional("z_futility").unwrap_or(f64::NEG_INFINITY),
        ..Look::new(
            row.number("timing")?,
            row.number("z")?,
            row.count("sides")? == 2,
        )
    })
}

/// The looks of a design, which has a row for each.
fn looks(design: &Robj) -> Checked<Vec<Look>> {
    let table = Table::new(design)?;
    check_timing(table.numbers("timing")?)?;
    table.rows().map(look).collect()
}

/// The same rows, with only the stops that must be obeyed.
fn compulsory_looks(design: &Robj) -> Checked<Vec<Look>> {
    map_rows(design, |row| Ok(look(row)?.compulsory(row.flag("binding"))))
}

/// The looks, from 0, whose flag in `efficacy` is false.
fn futility_only(row: Row) -> Vec<usize> {
    let flags = row.vector("efficacy").unwrap_or_default();
    (0..flags.len())
        .filter(|&look| flags[look] == 0.0)
        .collect()
}

/// The bounds of one design, updated if it has `observed` and `planned` information. An update
/// holds only the `kept_looks`, from 1, if they are given. `drift` and `inflation`
/// are `NA` if its power is out of reach.
#[extendr]
fn rs_sequential_design(row: Robj) -> List {
    guard(|| {
        let table = Table::new(&row)?;
        let row = table.first();
        let plan = Plan {
            timing: row.vector("all_timing")?,
            level: row.number("alpha")? / row.number("sides")?,
            two_sided: row.count("sides")? == 2,
            power: row.number("target_power")?,
            spending: spending(row, "spending", "gamma")?,
            futility: futility(row)?,
            futility_only: &futility_only(row),
        };
        let design = match (row.optional("planned"), row.optional_vector("kept_looks")) {
            (Some(planned), Some(kept)) => {
                let kept: Vec<_> = kept.iter().map(|look| (look - 1.0) as usize).collect();
                plan.update_some(row.vector("observed")?, planned, &kept)?
            }
            (Some(planned), None) => plan.update(row.vector("observed")?, planned)?,
            (None, _) => plan.design()?,
        };
        Ok(list!(
            timing = design.looks.iter().map(|look| look.time).collect_robj(),
            z = design.looks.iter().map(|look| look.benefit).collect_robj(),
            z_futility = design.looks.iter().map(|look| look.futility).collect_robj(),
            level_spent = design.spent,
            drift = design.drift.unwrap_or(f64::na()),
            inflation = design
                .drift
                .map_or(f64::na(), |drift| plan.inflation(drift))
        ))
    })
}

/// The chances of stopping at each look, for each `drift` in turn.
#[extendr]
fn rs_sequential_stops(design: Robj, rows: Robj) -> List {
    guard(|| {
        let (looks, rows) = (looks(&design)?, Table::new(&rows)?);
        let drifts = rows.numbers("drift")?.iter();
        let chances: Vec<_> = drifts.flat_map(|&drift| stops(&looks, drift)).collect();
        let column = |of: fn(&Stops) -> f64| chances.iter().map(of).collect_robj();
        Ok(list!(
            benefit = column(|stops| stops.benefit),
            harm = column(|stops| stops.harm),
            futility = column(|stops| stops.futility)
        ))
    })
}

/// The drift at which a design's bounds give the `target` power, or `NA`.
#[extendr]
fn rs_sequential_drift(design: Robj, settings: Robj) -> List {
    guard(|| {
        let (looks, settings) = (looks(&design)?, Table::new(&settings)?);
        let level = settings.first().number("level")?;
        let target = settings.first().number("target")?;
        Ok(solve_drift(|drift| power(&looks, drift), level, target).unwrap_or(f64::na()))
    })
}

/// The chance of showing benefit at any look after `look`, given its `z`. A row that has a
/// `drift_sd` is averaged over a normal drift.
#[extendr]
fn rs_sequential_conditional_power(design: Robj, rows: Robj) -> List {
    guard(|| {
        check_timing(Table::new(&design)?.numbers("timing")?)?;
        let looks = compulsory_looks(&design)?;
        let chance = |row: Row| {
            let (look, z) = (row.count("look")? as usize, row.number("z")?);
            ensure((1..looks.len()).contains(&look), "not an interim look")?;
            Ok(mean_over_drift(
                |drift| conditional_power(&looks, look - 1, z, drift),
                row.number("drift")?,
                row.optional("drift_sd").unwrap_or(0.0),
            ))
        };
        map_rows(&rows, chance)
    })
}

/// The chance of showing benefit, averaged over a normal `drift` with this `drift_sd`.
#[extendr]
fn rs_sequential_assurance(design: Robj, rows: Robj) -> List {
    guard(|| {
        let looks = looks(&design)?;
        map_rows(&rows, |row| {
            let (mean, sd) = (row.number("drift")?, row.number("drift_sd")?);
            Ok(mean_over_drift(|drift| power(&looks, drift), mean, sd))
        })
    })
}

/// The bound of a last look that has the information 1, and spends what is left of the `level`.
#[extendr]
fn rs_sequential_final_bound(interims: Robj, settings: Robj) -> List {
    guard(|| {
        let level = Table::new(&settings)?.first().number("level")?;
        final_bound(&compulsory_looks(&interims)?, 1.0, level)
    })
}

/// After a stop at `z`: the two `tails` under the null hypothesis, and the `drifts` at which a
/// better outcome has the chances `level`, a half and 1 - `level`.
#[extendr]
fn rs_sequential_stagewise(earlier: Robj, settings: Robj) -> List {
    guard(|| {
        let settings = Table::new(&settings)?;
        let stop = Stagewise::new(&compulsory_looks(&earlier)?, settings.first().number("z")?)?;
        let level = settings.first().number("level")?;
        Ok(list!(
            tails = stop.tails(0.0).to_vec(),
            drifts = [level, 0.5, 1.0 - level]
                .map(|chance| stop.drift_at(chance))
                .to_vec()
        ))
    })
}

extendr_module! {
    mod sequential;
    fn rs_sequential_design;
    fn rs_sequential_stops;
    fn rs_sequential_drift;
    fn rs_sequential_conditional_power;
    fn rs_sequential_assurance;
    fn rs_sequential_final_bound;
    fn rs_sequential_stagewise;
}
