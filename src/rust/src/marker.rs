//! Bindings of the marker study.

mod analysis;

use crate::gateway::{guard, Checked};
use crate::jobs::start_job;
use crate::rows::{map_rows, Row, Table};
use extendr_api::prelude::*;

use trialpower_core::designs::marker::{
    Assumptions, Covariate, Goal, Marker, Measure, Model, Scenario, Test, Treatment,
};
use trialpower_core::error::ensure;
use trialpower_core::stats::follow_up::Outcome;
use trialpower_core::stats::normal::{upper_quantile, ZTest};
use trialpower_core::stats::regression::MAX_COLUMNS;

const TESTS: [(&str, Test); 8] = [
    ("cox", Test::Cox),
    ("lrt", Test::Lrt),
    ("interaction", Test::Interaction),
    ("interaction_lrt", Test::InteractionLrt),
    ("fine_gray", Test::FineGray),
    ("logrank", Test::Logrank),
    ("gray", Test::Gray),
    ("cif", Test::Cif),
];
const MEASURES: [(&str, Measure); 5] = [
    ("sensitivity", Measure::Sensitivity),
    ("specificity", Measure::Specificity),
    ("ppv", Measure::Ppv),
    ("npv", Measure::Npv),
    ("auc", Measure::Auc),
];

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
    })
}

/// The z of a two-sided interval that misses with the chance `alpha`.
fn critical(alpha: f64) -> Checked<f64> {
    ensure(
        alpha > 0.0 && alpha < 1.0,
        "alpha and conf_level must lie in (0, 1)",
    )?;
    Ok(upper_quantile(0.5 * alpha))
}

fn goal(row: Row) -> Checked<Goal> {
    let alpha = row.number("alpha")?;
    Ok(match row.choice("test", &MEASURES) {
        Ok(measure) => Goal::Precision {
            measure,
            critical: critical(alpha)?,
            width: row.number("width")?,
        },
        Err(_) => Goal::Reject(
            row.choice("test", &TESTS)?,
            ZTest::new(alpha, row.count("sides")?)?,
        ),
    })
}

#[extendr]
fn rs_marker_job(rows: Robj, blocks: Robj) -> List {
    start_job(&rows, &blocks, |row| Scenario::new(model(row)?, goal(row)?))
}

#[extendr]
fn rs_marker_true_values(rows: Robj) -> List {
    guard(|| {
        let truths = map_rows(&rows, |row| {
            let (model, mut true_value) = (model(row)?, f64::na());
            if let Ok(measure) = row.choice("test", &MEASURES) {
                model.assumptions.check_measure(measure)?;
                true_value = model.true_value(measure);
            }
            let cutoff = model.assumptions.marker.cutoff().unwrap_or(f64::na());
            Ok([
                model.baseline().recurrence,
                model.baseline().death,
                true_value,
                cutoff,
            ])
        })?;
        let column = |j: usize| truths.iter().map(|truth| truth[j]).collect_robj();
        Ok(list!(
            lambda = column(0),
            mu = column(1),
            true_value = column(2),
            cutoff = column(3)
        ))
    })
}

#[extendr]
fn rs_marker_draw(row: Robj) -> List {
    guard(|| {
        let table = Table::new(&row)?;
        let model = model(table.first())?;
        let cohort = model.replay(&mut table.first().replay_stream()?);
        let records = || cohort.records.iter();
        let ends_in = |outcome| {
            records()
                .map(|r| i32::from(r.outcome == outcome))
                .collect_robj()
        };
        let marker = cohort
            .marker
            .iter()
            .map(|&x| if x.is_nan() { f64::na() } else { x });
        let mut columns = vec![
            ("time", records().map(|record| record.time).collect_robj()),
            ("event", ends_in(Outcome::Event)),
            ("marker", marker.collect_robj()),
        ];
        if model.assumptions.death_rate > 0.0 {
            columns.push(("death", ends_in(Outcome::Death)));
        }
        if let Some(covariate) = cohort.covariates.first() {
            columns.push(("covariate", covariate.iter().copied().collect_robj()));
        }
        if let Some(arm) = &cohort.arm {
            columns.push(("arm", arm.iter().map(|&arm| arm as i32).collect_robj()));
        }
        if let Some(chosen) = &cohort.subcohort {
            columns.push((
                "subcohort",
                chosen.iter().map(|&is| i32::from(is)).collect_robj(),
            ));
        }
        Ok(List::from_pairs(columns))
    })
}

#[extendr]
fn rs_marker_analyze(data: Robj, settings: Robj) -> List {
    guard(|| analysis::analyze(&data, &settings))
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
    fn rs_marker_max_covariates;
}
