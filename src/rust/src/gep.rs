//! Bindings of the prognostic test study.

use crate::gateway::{guard, note, or_na, Checked};
use crate::jobs::start_job;
use crate::pilots::{departure, risk_factor, Pilots};
use crate::rows::{Row, Table};
use crate::subjects::{read_subjects, write_subjects};
use extendr_api::prelude::*;
use std::cell::LazyCell;
use trialpower_core::designs::gep::{
    Accuracy, Analysis, Assay, Assumptions, Departures, LabelBy, Model, PilotPatients, Resampler,
    Scenario, Test,
};
use trialpower_core::stats::normal::ZTest;
use trialpower_core::stats::risk_table::RiskTable;

const TESTS: [(&str, Test); 4] = [
    ("km", Test::Km),
    ("km_loglog", Test::KmLoglog),
    ("logrank", Test::Logrank),
    ("cox", Test::Cox),
];
const LABEL_BY: [(&str, LabelBy); 2] =
    [("observed", LabelBy::Observed), ("latent", LabelBy::Latent)];

fn assay(row: Row) -> Checked<Assay> {
    if row.optional("true_neg").is_none() {
        return Ok(Assay::Known(Accuracy {
            sensitivity: row.number("sensitivity")?,
            specificity: row.number("specificity")?,
        }));
    }
    let counts = row.optional("true_pos").zip(row.optional("false_neg"));
    Ok(Assay::Uncertain {
        sensitivity: counts
            .map(|(right, wrong)| Assay::posterior(right, wrong))
            .transpose()?,
        specificity: Assay::posterior(row.number("true_neg")?, row.number("false_pos")?)?,
    })
}

fn read_pilots(pilots: &Robj) -> Checked<Pilots<PilotPatients>> {
    Pilots::new(pilots, |data, horizon| {
        PilotPatients::new(read_subjects(&Table::new(data)?, "group")?, horizon)
    })
}

fn model(row: Row, pilots: &Pilots<PilotPatients>) -> Checked<Model> {
    let assumptions = Assumptions {
        n: row.count("n")?,
        recur_rate: row.number("recur_rate")?,
        assay: assay(row)?,
        attr_rate: row.number("attr_rate")?,
        horizon: row.number("horizon")?,
        label_by: row.choice("label_by", &LABEL_BY)?,
        shape: row.number("shape")?,
        assay_failure: row.number("assay_failure")?,
    };
    let Some(pilot) = pilots.of(row)? else {
        return Model::new(assumptions);
    };
    let is_changed = |name: &&str| departure(row, name).is_some();
    let given = Departures {
        risk_factor: risk_factor(row),
        attr_rate: departure(row, "attr_rate"),
        relabels: row.flag("is_null")
            || ["sensitivity", "specificity", "recur_rate"]
                .iter()
                .any(is_changed),
    };
    Model::resampling(assumptions, Resampler::new(pilot, given))
}

#[extendr]
fn rs_gep_job(rows: Robj, blocks: Robj, pilots: Robj) -> List {
    let pilots = LazyCell::new(|| read_pilots(&pilots));
    start_job(&rows, &blocks, |row| {
        Ok(Scenario {
            model: model(row, pilots.as_ref().map_err(Clone::clone)?)?,
            test: row.choice("test", &TESTS)?,
            region: ZTest::new(row.number("alpha")?, row.count("sides")?)?,
            decision_only: row.flag("decision_only"),
        })
    })
}

#[extendr]
fn rs_gep_draw(row: Robj, pilots: Robj) -> List {
    guard(|| {
        let table = Table::new(&row)?;
        let model = model(table.first(), &read_pilots(&pilots)?)?;
        let subjects = model.draw_subjects(&mut table.first().replay_stream()?);
        Ok(write_subjects(&subjects))
    })
}

#[extendr]
fn rs_gep_analyze(data: Robj, settings: Robj) -> List {
    guard(|| {
        let horizon = Table::new(&settings)?.first().number("horizon")?;
        let mut subjects = read_subjects(&Table::new(&data)?, "group")?;
        let table = RiskTable::from_data(&mut subjects, horizon);
        let analysis = Analysis::new(&table);
        let statistics = TESTS.map(|(_, test)| analysis.z(test));
        let curves = [analysis.curves[0], analysis.curves[1], analysis.pooled];
        Ok(list!(
            test = TESTS.map(|(name, _)| name).to_vec(),
            z = statistics.map(or_na).to_vec(),
            note = statistics.iter().map(note).collect_robj(),
            survival = curves.map(|at| or_na(at.map(|s| s.estimate))).to_vec(),
            variance = curves.map(|at| or_na(at.map(|s| s.variance))).to_vec(),
            log_hr = or_na(analysis.cox.map(|fit| fit.log_hr)),
            log_hr_se = or_na(analysis.cox.map(|fit| fit.std_error)),
            sizes = table.sizes.to_vec(),
            events = table.events().to_vec(),
            completers = table.completers.to_vec()
        ))
    })
}

extendr_module! {
    mod gep;
    fn rs_gep_job;
    fn rs_gep_draw;
    fn rs_gep_analyze;
}
