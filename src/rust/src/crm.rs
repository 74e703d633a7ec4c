//! Bindings of the continual reassessment method. R counts doses from 1.

use crate::gateway::{guard, Checked};
use crate::jobs::start_job;
use crate::rows::{map_rows, Row, Table};
use extendr_api::prelude::*;
use trialpower_core::designs::crm::{Cohort, Curve, Model, Posterior, Rules, Scenario};
use trialpower_core::error::Error;

fn rules(row: Row) -> Checked<Rules> {
    let intercept = row.number("intercept")?;
    let curves = [
        ("empiric", Curve::Empiric),
        ("logistic", Curve::Logistic { intercept }),
    ];
    Ok(Rules {
        model: Model::new(
            row.choice("model", &curves)?,
            row.vector("skeleton")?,
            row.number("prior_sd")?,
            row.number("target")?,
        )?,
        stop_toxic: row.optional("stop_toxic"),
    })
}

fn dose_index(row: Row, name: &str) -> Checked<usize> {
    Ok((row.count(name)? as usize).wrapping_sub(1))
}

#[extendr]
fn rs_crm_job(rows: Robj, blocks: Robj) -> List {
    start_job(&rows, &blocks, |row| {
        Scenario {
            rules: rules(row)?,
            toxicity: row.vector("toxicity")?.to_vec(),
            right: row
                .vector("right")?
                .iter()
                .map(|&flag| flag == 1.0)
                .collect(),
            n: row.count("n")?,
            cohort: row.count("cohort")?,
            start_dose: dose_index(row, "start_dose")?,
        }
        .checked()
    })
}

/// The toxicities are those at the posterior mean of b, and `z` standard deviations from it.
#[extendr]
fn rs_crm_analyze(data: Robj, settings: Robj) -> List {
    guard(|| {
        let settings = Table::new(&settings)?;
        let rules = rules(settings.first())?;
        let read_patient = |row: Row| {
            Ok(Cohort {
                dose: dose_index(row, "dose")?,
                patients: 1,
                toxicities: row.flag("toxic").into(),
            })
        };
        let patients = map_rows(&data, read_patient)?;
        let size = settings
            .first()
            .optional("cohort")
            .map(|size| size as usize);
        let last = Cohort::last(&patients, size).ok_or(Error("there are no patients".into()))?;

        let mut posterior = Posterior::new(&rules.model, patients.len() as u64);
        patients.iter().for_each(|&one| posterior.observe(one));
        let advice = rules.advise(&posterior, last);
        let margin = settings.first().number("z")? * advice.b.variance.sqrt();
        let toxicity = |shift: f64| {
            rules
                .model
                .toxicity(advice.b.mean + shift)
                .collect::<Vec<_>>()
        };
        Ok(list!(
            b = advice.b.mean,
            variance = advice.b.variance,
            toxicity = toxicity(0.0),
            toxicity_low_b = toxicity(-margin),
            toxicity_high_b = toxicity(margin),
            too_toxic = posterior.too_toxic(),
            mtd = (advice.mtd + 1) as f64,
            next_dose = advice.next_dose.map_or(0, |dose| dose + 1) as f64,
            last_patients = last.patients as f64,
            last_toxicities = last.toxicities as f64
        ))
    })
}

extendr_module! {
    mod crm;
    fn rs_crm_job;
    fn rs_crm_analyze;
}
