//! Writes the tables of an analysis, and the curves of its plots.

use super::analysis::interval_z;
use crate::gateway::{note, or_na, Checked};
use crate::rows::Table;
use extendr_api::prelude::*;
use std::result::Result;
use trialpower_core::designs::marker::{logit_interval, Analysis, Measure, Ratio};
use trialpower_core::error::Undefined;

fn column<T>(rows: &[T], value: impl Fn(&T) -> Result<f64, Undefined>) -> Robj {
    rows.iter().map(|row| or_na(value(row))).collect_robj()
}

/// `settings` has the `variables` and the `levels` of `Analysis::ratios`. Without `variables`
/// there is no table.
pub fn write_ratios(analysis: &Analysis, settings: &Table) -> List {
    let levels = settings.first().count("levels").unwrap_or(0) as usize;
    let ratios: Vec<Ratio> = (settings.numbers("variables"))
        .map_or(Vec::new(), |variables| analysis.ratios(variables, levels));
    list!(
        log_hr = column(&ratios, |ratio| Ok(ratio.adjusted?.value)),
        std_error = column(&ratios, |ratio| Ok(ratio.adjusted?.std_error)),
        log_hr_alone = column(&ratios, |ratio| Ok(ratio.alone?.value)),
        std_error_alone = column(&ratios, |ratio| Ok(ratio.alone?.std_error)),
        z_proportional = column(&ratios, |ratio| ratio.proportionality)
    )
}

/// The groups between the `cutoffs` of the `settings`.
pub fn write_groups(analysis: &Analysis, settings: &Table) -> Checked<List> {
    let groups = analysis.risk_groups(settings.numbers("cutoffs")?);
    let critical = interval_z(settings)?;
    let interval = |risk: Result<_, _>| logit_interval(risk?, critical);
    Ok(list!(
        n = column(&groups, |group| Ok(group.size as f64)),
        events = column(&groups, |group| Ok(group.events as f64)),
        risk = column(&groups, |group| Ok(group.risk?.value)),
        std_error = column(&groups, |g| Ok(interval(g.risk).and(g.risk)?.std_error)),
        conf_low = column(&groups, |group| Ok(interval(group.risk)?[0])),
        conf_high = column(&groups, |group| Ok(interval(group.risk)?[1])),
        note = groups.iter().map(|group| note(&group.risk)).collect_robj()
    ))
}

#[derive(Clone, Copy)]
enum Part {
    Roc,
    NetBenefits,
    LogHazard,
}

const PARTS: [(&str, Part); 3] = [
    ("roc", Part::Roc),
    ("net_benefits", Part::NetBenefits),
    ("log_hazard", Part::LogHazard),
];

pub fn write_curve(analysis: &Analysis, settings: &Table) -> Checked<List> {
    Ok(match settings.first().choice("part", &PARTS)? {
        Part::Roc => {
            let curve = analysis.roc_curve();
            let points = curve.as_deref().unwrap_or_default();
            list!(
                false_positive = column(points, |point| Ok(point[0])),
                true_positive = column(points, |point| Ok(point[1])),
                note = note(&curve)
            )
        }
        Part::NetBenefits => {
            let benefit = |&at: &f64| Ok(analysis.measure(Measure::NetBenefit(at))?.value);
            list!(net_benefit = column(settings.numbers("thresholds")?, benefit))
        }
        Part::LogHazard => list!(line = analysis.log_hazard_line().unwrap_or_default()),
    })
}
