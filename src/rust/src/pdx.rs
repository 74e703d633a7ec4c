//! Bindings of the xenograft experiment.

use crate::gateway::{guard, note, or_na, Checked};
use crate::jobs::start_job;
use crate::rows::{Row, Table};
use crate::subjects::read_subjects;
use extendr_api::prelude::*;
use trialpower_core::designs::pdx::{
    Assumptions, Experiment, Fitter, Model, Mouse, Outcome, Scenario, Test,
};
use trialpower_core::error::ensure;

const TESTS: [(&str, Test); 4] = [
    ("anova", Test::Anova),
    ("frailty", Test::Frailty),
    ("anova_fixed", Test::AnovaFixed),
    ("weibull_fixed", Test::WeibullFixed),
];

fn assumptions(row: Row) -> Checked<Assumptions> {
    let outcome = if row.choice("outcome", &[("lognormal", false), ("weibull", true)])? {
        let shape = row.number("shape")?;
        Outcome::Weibull { shape }
    } else {
        let sigma2 = row.number("sigma2")?;
        Outcome::Lognormal { sigma2 }
    };
    Ok(Assumptions {
        lines: row.count("lines")?,
        animals: row.count("animals")?,
        medians: [
            row.number("median_control")?,
            row.number("median_treatment")?,
        ],
        outcome,
        tau2: row.number("tau2")?,
        follow_up: row.number("follow_up")?,
    })
}

#[extendr]
fn rs_pdx_job(rows: Robj, blocks: Robj) -> List {
    start_job(&rows, &blocks, |row| {
        let test = row.choice("test", &TESTS)?;
        Scenario::new(
            assumptions(row)?,
            test,
            row.number("alpha")?,
            row.count("sides")?,
        )
    })
}

/// The mice come line by line, and within a line the controls come first.
#[extendr]
fn rs_pdx_draw(row: Robj) -> List {
    guard(|| {
        let table = Table::new(&row)?;
        let model = Model::new(assumptions(table.first())?)?;
        let mut experiment = Experiment::default();
        model.draw(&mut table.first().replay_stream()?, &mut experiment);
        let mice = || experiment.mice().iter();
        Ok(list!(
            time = mice().map(|mouse| model.time(mouse)).collect_robj(),
            event = mice().map(|mouse| i32::from(mouse.event)).collect_robj()
        ))
    })
}

fn read_experiment(data: &Table) -> Checked<Experiment> {
    let subjects = read_subjects(data, "arm")?;
    ensure(
        subjects.iter().all(|subject| subject.time > 0.0),
        "times must be above 0",
    )?;
    let rows = std::iter::zip(data.numbers("line")?, subjects).map(|(&line, subject)| {
        let (log_time, event) = (subject.time.ln(), subject.event);
        (line as u64, subject.group == 1, Mouse { log_time, event })
    });
    Ok(Experiment::from_data(rows.collect()))
}

#[extendr]
fn rs_pdx_analyze(data: Robj, settings: Robj) -> List {
    guard(|| {
        let test = Table::new(&settings)?.first().choice("test", &TESTS)?;
        let outcome = Fitter::default().report(test, &read_experiment(&Table::new(&data)?)?);
        let report = outcome.as_ref().map_err(|cause| *cause);
        let terms = || report.iter().flat_map(|report| &report.terms);
        Ok(list!(
            statistic = or_na(report.map(|report| report.statistic)),
            df = or_na(report.map(|report| report.df)),
            note = note(&report),
            loglik = report.ok().and_then(|report| report.loglik),
            term = terms().map(|term| term.0).collect::<Vec<_>>(),
            estimate = terms().map(|term| term.1.value).collect::<Vec<_>>(),
            std_error = terms().map(|term| term.1.std_error).collect::<Vec<_>>()
        ))
    })
}

extendr_module! {
    mod pdx;
    fn rs_pdx_job;
    fn rs_pdx_draw;
    fn rs_pdx_analyze;
}
