//! Reads a measured cohort, and writes its analysis.

use super::criteria::{critical, MEASURES, TESTS};
use super::tables::write_ratios;
use crate::gateway::{guard, note, or_na, Checked};
use crate::rows::Table;
use extendr_api::prelude::*;
use std::result::Result;
use trialpower_core::designs::marker::{Analysis, Cohort, Data, Measure, Pilot, Sample};
use trialpower_core::error::Undefined;
use trialpower_core::stats::follow_up::{count, Outcome};
use trialpower_core::stats::regression::Estimate;

/// The body of a binding that analyses `data` up to the `horizon` of its `settings`.
pub fn analysing(
    data: &Robj,
    settings: &Robj,
    write: impl Fn(&Analysis, &Table) -> Checked<List>,
) -> List {
    guard(|| {
        let settings = Table::new(settings)?;
        let cohort = read_cohort(data, settings.first().number("horizon")?)?;
        write(&Analysis::new(&Sample::new(&cohort)), &settings)
    })
}

pub fn interval_z(settings: &Table) -> Checked<f64> {
    critical(1.0 - settings.first().number("conf_level")?)
}

/// `settings` may have the `thresholds` of net benefits, and what `write_ratios` reads.
pub fn write_analysis(analysis: &Analysis, settings: &Table) -> Checked<List> {
    let thresholds = settings.numbers("thresholds").unwrap_or_default();
    let has_groups = settings.numbers("cutoffs").is_ok();
    Ok(list!(
        pilot = write_pilot(analysis),
        tests = write_values(
            "test",
            "z",
            &TESTS.map(|(name, test)| (name, analysis.z(test)))
        ),
        estimates = write_estimates(analysis, thresholds, interval_z(settings)?),
        ratios = write_ratios(analysis, settings),
        groups = match has_groups {
            true => super::tables::write_groups(analysis, settings)?.into(),
            false => Robj::from(()),
        }
    ))
}

pub fn write_pilot(analysis: &Analysis) -> List {
    let (pilot, sample) = (Pilot::new(analysis), analysis.sample);
    let cohort = sample.cohort;
    let assumptions = [
        ("prevalence", pilot.prevalence),
        ("marker_sd", pilot.marker_sd),
        ("recur_rate", pilot.recur_rate),
        ("death_rate", pilot.death_rate),
        ("log_hr_score", pilot.log_hr_score),
        ("correlation", pilot.correlation),
        ("multiple_correlation", pilot.multiple_correlation),
        ("log_hr", analysis.log_hr().map(|at| at.value)),
        (
            "log_hr_interaction",
            analysis.log_hr_interaction().map(|at| at.value),
        ),
        ("log_hr_controls", pilot.log_hr_controls),
        ("log_hr_arm_at_zero", pilot.log_hr_arm_at_zero),
        ("log_hr_death", pilot.log_hr_death),
    ];
    list!(
        estimates = List::from_pairs(assumptions.map(|(name, value)| (name, or_na(value).into()))),
        n = cohort.records.len() as f64,
        events = count(&cohort.records, Outcome::Event) as f64,
        deaths = count(&cohort.records, Outcome::Death) as f64,
        dropouts = pilot.dropouts as f64,
        time_at_risk = pilot.time_at_risk,
        assays = sample.assayed.records.len() as f64,
        fraction = sample.fractions.non_cases,
        cases_without_result = sample.cases_without_result as f64,
        binary = cohort.is_binary
    )
}

pub fn read_cohort(data: &Robj, horizon: f64) -> Checked<Cohort> {
    let table = Table::new(data)?;
    let given = data.as_list().unwrap_or_default();
    let column = |name: &str| {
        given
            .iter()
            .find(|(label, value)| *label == name && !value.is_null())
    };
    // A column that is given but unreadable is an error, and never a smaller model.
    let optional = |name: &str| column(name).map(|_| table.numbers(name)).transpose();
    let covariates = column("covariates").map_or(0, |(_, list)| list.len());
    // `Table` reads a list column by row. With more columns than rows, those it reads are collinear.
    let rows = table.rows().take(covariates);
    let data = Data {
        time: table.numbers("time")?,
        event: table.numbers("event")?,
        death: optional("death")?,
        marker: table.numbers("marker")?,
        high: optional("high")?,
        covariates: rows
            .map(|row| row.vector("covariates"))
            .collect::<Checked<_>>()?,
        arm: optional("arm")?,
        subcohort: optional("subcohort")?,
        risks: [optional("risk")?, optional("risk_clinical")?]
            .into_iter()
            .flatten()
            .collect(),
    };
    Cohort::from_data(&data, horizon)
}

/// The net benefits come last, in the order of their `thresholds`.
fn write_estimates(analysis: &Analysis, thresholds: &[f64], critical: f64) -> List {
    let wald = |at: Estimate| [-critical, critical].map(|z| at.value + z * at.std_error);
    let effects = [
        ("log_shr", analysis.log_shr()),
        ("log_hr_interaction", analysis.log_hr_interaction()),
    ];
    let benefits = thresholds
        .iter()
        .map(|&at| ("net_benefit", Measure::NetBenefit(at)));
    let estimated = |(name, measure)| {
        let at = analysis.measure(measure);
        (
            name,
            at,
            at.and_then(|at| analysis.interval(measure, at, critical)),
        )
    };
    let mut terms: Vec<_> = MEASURES
        .into_iter()
        .chain(benefits)
        .map(estimated)
        .collect();
    terms.splice(1..1, effects.map(|(name, at)| (name, at, at.map(wald))));
    let limit = |side: usize| {
        terms
            .iter()
            .map(|t| or_na(t.2.map(|ends| ends[side])))
            .collect_robj()
    };
    list!(
        term = terms.iter().map(|t| t.0).collect_robj(),
        estimate = terms
            .iter()
            .map(|t| or_na(t.1.map(|at| at.value)))
            .collect_robj(),
        std_error = terms
            .iter()
            .map(|t| or_na(t.2.and(t.1).map(|at| at.std_error)))
            .collect_robj(),
        conf_low = limit(0),
        conf_high = limit(1),
        note = terms.iter().map(|t| note(&t.2)).collect_robj()
    )
}

/// The columns `label` (the names), `value_label` and `note`.
fn write_values(label: &str, value_label: &str, values: &[(&str, Result<f64, Undefined>)]) -> List {
    List::from_pairs([
        (label, values.iter().map(|(name, _)| *name).collect_robj()),
        (
            value_label,
            values.iter().map(|(_, value)| or_na(*value)).collect_robj(),
        ),
        (
            "note",
            values.iter().map(|(_, value)| note(value)).collect_robj(),
        ),
    ])
}
