//! Bindings of the two-arm trial with a binary endpoint. A higher rate is better.

use crate::gateway::{guard, note, or_na, Checked};
use crate::jobs::{assumed_side, start_job};
use crate::prior::read_prior;
use crate::rows::{map_rows, Row, Table};
use extendr_api::prelude::*;
use trialpower_core::designs::binary::{
    self, null_variance, rejecting_in_each, Look, Scenario, Statistic, Test, Trial,
};
use trialpower_core::error::ensure;
use trialpower_core::stats::normal::upper_quantile;

const STATISTICS: [(&str, Statistic); 4] = [
    ("score", Statistic::Score),
    ("exact", Statistic::Score),
    ("wald", Statistic::Wald),
    ("pooled", Statistic::Pooled),
];

fn rates(row: Row) -> Checked<[f64; 2]> {
    Ok([row.number("p_control")?, row.number("p_treatment")?])
}

fn sizes(row: Row) -> Checked<[u64; 2]> {
    Ok([row.count("n_control")?, row.count("n_treatment")?])
}

fn test(row: Row) -> Checked<Test> {
    if row.choice("method", &[("bayes", ())]).is_ok() {
        return read_prior(row).map(Test::Bayes);
    }
    row.choice("method", &[("fisher", Test::Fisher)])
        .or_else(|_| row.choice("method", &STATISTICS).map(Test::Z))
}

fn trial(row: Row) -> Checked<Trial> {
    Ok(Trial {
        sizes: sizes(row)?,
        rates: rates(row)?,
        margin: row.number("margin")?,
        test: test(row)?,
        level: row.number("level")?,
        two_sided: row.flag("two_sided"),
    })
}

fn only_look(row: Row, critical: f64) -> Checked<Look> {
    Ok(Look {
        sizes: sizes(row)?,
        benefit: critical,
        harm: -critical,
        futility: f64::NEG_INFINITY,
    })
}

fn has_looks(row: Row) -> bool {
    row.vector("look_n_control")
        .is_ok_and(|counts| !counts.is_empty())
}

/// A bound that is absent or `NA` stops no trial.
fn looks(row: Row) -> Checked<Vec<Look>> {
    if !has_looks(row) {
        let level = row.number("level")?;
        ensure(0.0 < level && level < 1.0, "level must lie in (0, 1)")?;
        return Ok(vec![only_look(row, upper_quantile(level))?]);
    }
    let (control, treatment) = (
        row.vector("look_n_control")?,
        row.vector("look_n_treatment")?,
    );
    let is_count = |count: &f64| *count >= 0.0 && count.fract() == 0.0;
    ensure(
        treatment.len() == control.len()
            && row.vector("look_z")?.len() == control.len()
            && control.iter().chain(treatment).all(is_count),
        "each look needs its counts and its bound",
    )?;
    let bound = |name, k: usize| {
        let bounds = row.vector(name).ok()?;
        bounds.get(k).copied().filter(|z| !z.is_nan())
    };
    let look = |k: usize| Look {
        sizes: [control[k] as u64, treatment[k] as u64],
        benefit: bound("look_z", k).unwrap_or(f64::INFINITY),
        harm: bound("look_z_harm", k).unwrap_or(f64::NEG_INFINITY),
        futility: bound("look_z_futility", k).unwrap_or(f64::NEG_INFINITY),
    };
    Ok((0..control.len()).map(look).collect())
}

fn scenario(row: Row) -> Checked<Scenario> {
    let (statistic, margin) = (row.choice("method", &STATISTICS)?, row.number("margin")?);
    let two_sided = row.flag("two_sided");
    let mut scenario = Scenario::new(rates(row)?, &looks(row)?, statistic, margin, two_sided)?;
    scenario.assumed_side = assumed_side(row);
    Ok(scenario)
}

/// The variance of the score test's difference under the null, times the patients in all.
#[extendr]
fn rs_binary_null_variance(rows: Robj) -> List {
    let variance = |row: Row| {
        let ratio = row.number("ratio")?;
        let shares = [1.0, ratio].map(|part| part / (1.0 + ratio));
        Ok(null_variance(rates(row)?, shares, row.number("margin")?))
    };
    guard(|| map_rows(&rows, variance))
}

/// The exact chances that each row's test rejects, rejects for harm, and is undefined.
#[extendr]
fn rs_binary_enumerate(rows: Robj) -> List {
    guard(|| {
        let trials = map_rows(&rows, trial)?;
        let chances = rejecting_in_each(&trials)?;
        Ok(list!(
            either = chances.iter().map(|chance| chance.either).collect_robj(),
            harm = chances.iter().map(|chance| chance.harm).collect_robj(),
            undefined = trials.iter().map(Trial::undefined).collect_robj()
        ))
    })
}

#[extendr]
fn rs_binary_job(rows: Robj, blocks: Robj) -> List {
    start_job(&rows, &blocks, scenario)
}

#[extendr]
fn rs_binary_draw(row: Robj) -> List {
    guard(|| {
        let table = Table::new(&row)?;
        let row = table.first();
        // Without interim looks, the test has no say in which patients there are.
        let scenario = if has_looks(row) {
            scenario(row)?
        } else {
            let look = only_look(row, f64::INFINITY)?;
            Scenario::new(rates(row)?, &[look], Statistic::Score, 0.0, false)?
        };
        let patients = scenario.draw(&mut row.replay_stream()?);
        Ok(list!(
            arm = patients
                .iter()
                .map(|one| i32::from(one.treated))
                .collect_robj(),
            response = patients
                .iter()
                .map(|one| i32::from(one.responds))
                .collect_robj(),
            look = patients
                .iter()
                .map(|one| one.look as i32 + 1)
                .collect_robj()
        ))
    })
}

/// Fisher's p-value and the posterior probability take no account of the margin.
#[extendr]
fn rs_binary_analyze(row: Robj) -> List {
    guard(|| {
        let settings = Table::new(&row)?;
        let row = settings.first();
        let responses = [
            row.count("responses_control")?,
            row.count("responses_treatment")?,
        ];
        let table = binary::Table::new(responses, sizes(row)?)?;
        let z = |statistic| table.z(statistic, row.number("margin")?);
        let statistics = [
            z(Statistic::Score)?,
            z(Statistic::Wald)?,
            z(Statistic::Pooled)?,
        ];
        let interval = table.score_interval(row.number("conf_level")?)?;
        let prior = read_prior(row)?;
        let control = prior.updated(responses[0], row.count("n_control")?);
        Ok(list!(
            test = vec!["score", "wald", "pooled"],
            z = statistics.map(or_na).to_vec(),
            note = statistics.iter().map(note).collect_robj(),
            fisher_p = table.fisher_p(row.flag("two_sided")),
            conf_low = interval[0],
            conf_high = interval[1],
            posterior = table.treatment_better(&prior),
            control_mean = control.mean(),
            robust = control.vague_weight()
        ))
    })
}

extendr_module! {
    mod binary;
    fn rs_binary_null_variance;
    fn rs_binary_enumerate;
    fn rs_binary_job;
    fn rs_binary_draw;
    fn rs_binary_analyze;
}
