//! Bindings of the marker study.

mod analysis;
mod criteria;
mod tables;

use crate::gateway::{guard, Checked};
use crate::jobs::start_job;
use crate::pilots::{departure, risk_factor, Pilots};
use crate::rows::{map_rows, Row, Table};
use criteria::{critical, read_criteria, read_measure, read_null};
use extendr_api::prelude::*;
use std::cell::LazyCell;
use trialpower_core::designs::marker::{
    hr_from_concordance, Assays, Assumptions, Covariate, Departures, Marker, Model, PilotPatients,
    Resampler, Scenario, Source, Treatment,
};
use trialpower_core::stats::follow_up::Outcome;
use trialpower_core::stats::regression::MAX_COLUMNS;

fn model(row: Row) -> Checked<Model> {
    let or = |name: &str, default: f64| row.optional(name).unwrap_or(default);
    let marker = if row.flag("continuous") {
        Marker::Score {
            prevalence: row.optional("prevalence"),
        }
    } else {
        Marker::Binary {
            prevalence: row.number("prevalence")?,
        }
    };
    Model::new(Assumptions {
        n: row.count("n")?,
        recur_rate: row.number("recur_rate")?,
        death_rate: or("death_rate", 0.0),
        marker,
        hr: row.number("hr")?,
        hr_death: or("hr_death", 1.0),
        horizon: row.number("horizon")?,
        attr_rate: or("attr_rate", 0.0),
        covariate: row.optional("hr_covariate").map(|hr| Covariate {
            hr,
            correlation: or("correlation", 0.0),
        }),
        treatment: row.optional("hr_treatment").map(|hr| Treatment {
            hr,
            hr_interaction: or("hr_interaction", 1.0),
            ratio: or("ratio", 1.0),
        }),
        subcohort: or("subcohort", 1.0),
        assay_failure: or("assay_failure", 0.0),
    })
}

fn read_pilots(pilots: &Robj) -> Checked<Pilots<PilotPatients>> {
    Pilots::new(pilots, |data, horizon| {
        PilotPatients::new(&analysis::read_cohort(data, horizon)?)
    })
}

fn source(row: Row, pilots: &Pilots<PilotPatients>) -> Checked<Source> {
    let Some(pilot) = pilots.of(row)? else {
        return model(row).map(Source::Model);
    };
    let assays = Assays {
        n: row.count("n")?,
        subcohort: row.optional("subcohort").unwrap_or(1.0),
        failure: row.optional("assay_failure").unwrap_or(0.0),
    };
    let given = Departures {
        hr: departure(row, "hr"),
        hr_interaction: departure(row, "hr_interaction"),
        risk_factor: risk_factor(row),
        attr_rate: departure(row, "attr_rate"),
        null: read_null(row),
        is_uncertain: row.flag("is_uncertain"),
    };
    Resampler::new(pilot, assays, given).map(Source::Pilot)
}

#[extendr]
fn rs_marker_job(rows: Robj, blocks: Robj, pilots: Robj) -> List {
    let pilots = LazyCell::new(|| read_pilots(&pilots));
    start_job(&rows, &blocks, |row| {
        let source = source(row, pilots.as_ref().map_err(Clone::clone)?)?;
        let critical = critical(row.number("alpha")?)?;
        let mut scenario = Scenario::new(source, read_criteria(row)?, critical)?;
        scenario.decision_only = row.flag("decision_only");
        Ok(scenario)
    })
}

/// The true value of each row's measure and, for the model, its baseline hazards and its cutoff.
#[extendr]
fn rs_marker_true_values(rows: Robj, pilots: Robj) -> List {
    guard(|| {
        let pilots = read_pilots(&pilots)?;
        let truths = map_rows(&rows, |row| {
            let (source, mut truth) = (source(row, &pilots)?, [f64::NAN; 4]);
            let measure = row.text("test").ok().and_then(read_measure);
            if let Source::Model(model) = &source {
                measure.map_or(Ok(()), |measure| model.assumptions.check_measure(measure))?;
                let cutoff = model.assumptions.marker.cutoff().unwrap_or(f64::NAN);
                truth[1..].copy_from_slice(&[
                    model.baseline().recurrence,
                    model.baseline().death,
                    cutoff,
                ]);
            }
            truth[0] = measure.map_or(f64::NAN, |measure| source.true_value(measure));
            Ok(truth)
        })?;
        let column = |j: usize| with_na(truths.iter().map(|truth| truth[j]));
        Ok(list!(
            lambda = column(1),
            mu = column(2),
            true_value = column(0),
            cutoff = column(3)
        ))
    })
}

fn with_na(values: impl Iterator<Item = f64>) -> Robj {
    let values = values.map(|x| if x.is_nan() { f64::na() } else { x });
    values.collect::<Vec<_>>().into()
}

/// Every column that a study can have. Those that this one lacks are NULL or empty.
#[extendr]
fn rs_marker_draw(row: Robj, pilots: Robj) -> List {
    guard(|| {
        let table = Table::new(&row)?;
        let source = source(table.first(), &read_pilots(&pilots)?)?;
        let cohort = source.replay(&mut table.first().replay_stream()?);
        let records = || cohort.records.iter();
        let ends_in = |outcome| {
            records()
                .map(|r| i32::from(r.outcome == outcome))
                .collect_robj()
        };
        let numbers = |column: &Vec<f64>| with_na(column.iter().copied());
        let arm = |arm: &Vec<f64>| arm.iter().map(|&arm| arm as i32).collect_robj();
        let flags = |flags: &Vec<bool>| flags.iter().map(|&is| i32::from(is)).collect_robj();
        Ok(list!(
            time = records().map(|record| record.time).collect_robj(),
            event = ends_in(Outcome::Event),
            marker = numbers(&cohort.marker),
            death = ends_in(Outcome::Death),
            covariates = List::from_values(cohort.covariates.iter().map(numbers)),
            arm = cohort.arm.as_ref().map_or(().into(), arm),
            subcohort = cohort.subcohort.as_ref().map_or(().into(), flags),
            risks = List::from_values(cohort.risks.iter().map(numbers))
        ))
    })
}

#[extendr]
fn rs_marker_analyze(data: Robj, settings: Robj) -> List {
    analysis::analysing(&data, &settings, analysis::write_analysis)
}

/// Only the part of an analysis that gives the assumptions of the next study.
#[extendr]
fn rs_marker_pilot(data: Robj, settings: Robj) -> List {
    analysis::analysing(&data, &settings, |analysis, _| {
        Ok(analysis::write_pilot(analysis))
    })
}

#[extendr]
fn rs_marker_groups(data: Robj, settings: Robj) -> List {
    analysis::analysing(&data, &settings, tables::write_groups)
}

/// One part of a plot, by the `part` of the settings.
#[extendr]
fn rs_marker_curve(data: Robj, settings: Robj) -> List {
    analysis::analysing(&data, &settings, tables::write_curve)
}

#[extendr]
fn rs_marker_hr_from_c(rows: Robj) -> List {
    guard(|| {
        map_rows(&rows, |row| {
            hr_from_concordance(row.number("c_index")?, row.number("recur_rate")?)
        })
    })
}

/// The most covariate columns: the marker, the arm and their product need a column each.
#[extendr]
fn rs_marker_max_covariates() -> List {
    guard(|| Ok((MAX_COLUMNS - 3) as f64))
}

extendr_module! {
    mod marker;
    fn rs_marker_job;
    fn rs_marker_true_values;
    fn rs_marker_draw;
    fn rs_marker_analyze;
    fn rs_marker_pilot;
    fn rs_marker_groups;
    fn rs_marker_curve;
    fn rs_marker_hr_from_c;
    fn rs_marker_max_covariates;
}
