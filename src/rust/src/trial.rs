//! Bindings of the trial with several hypotheses.

mod formula;
mod reading;

use crate::gateway::{guard, note, or_na, Checked};
use crate::jobs::start_job;
use crate::rows::{map_rows, Row, Table};
use extendr_api::prelude::*;
use reading::{assumptions, protocol};
use trialpower_core::designs::trial::{
    analyse_responses, analyse_times, decide, Cell, Comparison, Endpoint, Finding, Population,
    Record, Scenario, Test, Verdict,
};

fn scenario(row: Row) -> Checked<Scenario> {
    let protocol = protocol(row)?;
    let sizes: Vec<_> = row.vector("sizes")?.iter().map(|&n| n as u32).collect();
    let population = Population::new(assumptions(row, &protocol)?, &sizes)?;
    Scenario::new(protocol, population, row.flag("decision_only"))
}

#[extendr]
fn rs_trial_job(rows: Robj, blocks: Robj) -> List {
    start_job(&rows, &blocks, scenario)
}

/// A list of the patients' columns at each look. Arms and layers are counted from 0.
#[extendr]
fn rs_trial_draw(row: Robj) -> List {
    guard(|| {
        let table = Table::new(&row)?;
        let (row, mut looks) = (table.first(), Vec::new());
        let lag = row.optional("lag").unwrap_or(0.0);
        scenario(row)?.replay(&mut row.replay_stream()?, |cohort, date| {
            let patients = || cohort.followed_for(0.0).iter();
            let records = |time: usize| patients().map(move |patient| patient.record(time, date));
            let known = cohort.followed_for(lag).iter();
            looks.push(list!(
                month = date,
                arm = patients().map(|p| i32::from(p.cell.arm)).collect_robj(),
                layer = patients().map(|p| i32::from(p.cell.layer)).collect_robj(),
                entry = patients().map(|p| p.entry).collect_robj(),
                os = records(0).map(|r| r.time).collect_robj(),
                os_event = records(0).map(|r| i32::from(r.event)).collect_robj(),
                pfs = records(1).map(|r| r.time).collect_robj(),
                pfs_event = records(1).map(|r| i32::from(r.event)).collect_robj(),
                response = known.map(|p| i32::from(p.responds)).collect_robj()
            ));
        });
        Ok(List::from_values(looks))
    })
}

/// `data` has the `arm` and `layer`, from 0, and the `event` of each patient whose outcome is
/// known. A comparison of times needs their `time` too.
fn finding(data: &Table, comparison: Comparison) -> Checked<Finding> {
    let cells = std::iter::zip(data.numbers("arm")?, data.numbers("layer")?);
    let cells = cells.map(|(&arm, &layer)| Cell {
        arm: arm as u8,
        layer: layer as u8,
    });
    let known = cells.zip(data.numbers("event")?.iter().map(|&event| event == 1.0));
    if comparison.endpoint == Endpoint::Response {
        return Ok(analyse_responses(&known.collect::<Vec<_>>(), comparison));
    }
    let timed = known.zip(data.numbers("time")?);
    let records = timed.map(|((cell, event), &time)| Record { time, event, cell });
    Ok(analyse_times(&records.collect::<Vec<_>>(), comparison))
}

/// The test and the estimate of the design's `comparison` of that number, from 1.
#[extendr]
fn rs_trial_compare(design: Robj, data: Robj) -> List {
    guard(|| {
        let design = Table::new(&design)?;
        let number = design.first().count("comparison")? as usize - 1;
        let comparison = protocol(design.first())?.comparisons[number];
        let found = finding(&Table::new(&data)?, comparison)?;
        Ok(list!(
            events = found.statistic.events,
            z = or_na(found.statistic.z),
            note = note(&found.statistic.z),
            estimate = or_na(found.estimate.map(|pair| pair[0])),
            std_error = or_na(found.estimate.map(|pair| pair[1]))
        ))
    })
}

/// Where each hypothesis stands after the `tests`. Hypotheses and looks are counted from 1.
#[extendr]
fn rs_trial_decide(design: Robj, tests: Robj) -> List {
    guard(|| {
        let protocol = protocol(Table::new(&design)?.first())?;
        let tests = map_rows(&tests, |row| {
            let test = Test {
                look: row.count("look")? as usize - 1,
                events: row.number("events")?,
                time: row.number("timing")?,
                z: row.number("z")?,
            };
            Ok((row.count("hypothesis")? as usize - 1, test))
        })?;
        let verdicts = decide(&protocol, &tests);
        let column = |of: &dyn Fn(&Verdict) -> Option<f64>| {
            let values = verdicts.iter().map(|v| of(v).unwrap_or(f64::na()));
            values.collect_robj()
        };
        Ok(list!(
            rejected_at = column(&|v| Some(v.rejected_at? as f64 + 1.0)),
            alpha = column(&|v| Some(v.alpha)),
            tested_at = column(&|v| Some(v.test?.0.look as f64 + 1.0)),
            bound = column(&|v| Some(v.test?.1))
        ))
    })
}

extendr_module! {
    mod trial;
    use formula;
    fn rs_trial_job;
    fn rs_trial_draw;
    fn rs_trial_compare;
    fn rs_trial_decide;
}
