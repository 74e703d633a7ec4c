//! Reads what a row's study must show.
//!
//! Its `test` is one name, or criteria such as "cox; slope width 0.4; npv goal 0.95". A measure
//! that stands alone takes the row's `width` or `goal`.

use crate::gateway::Checked;
use crate::rows::Row;
use trialpower_core::designs::marker::{Criterion, Measure, Null, Test};
use trialpower_core::engine::conclusion::Side;
use trialpower_core::error::{ensure, Error};
use trialpower_core::stats::normal::{upper_quantile, ZTest};

pub const TESTS: [(&str, Test); 8] = [
    ("cox", Test::Cox),
    ("lrt", Test::Lrt),
    ("interaction", Test::Interaction),
    ("interaction_lrt", Test::InteractionLrt),
    ("fine_gray", Test::FineGray),
    ("logrank", Test::Logrank),
    ("gray", Test::Gray),
    ("cif", Test::Cif),
];

pub const MEASURES: [(&str, Measure); 15] = [
    ("log_hr", Measure::LogHr),
    ("risk_diff", Measure::RiskDifference),
    ("sensitivity", Measure::Sensitivity),
    ("specificity", Measure::Specificity),
    ("ppv", Measure::Ppv),
    ("npv", Measure::Npv),
    ("auc", Measure::Auc),
    ("c_index", Measure::HarrellC),
    ("uno_c", Measure::UnoC),
    ("c_model", Measure::CModel),
    ("c_clinical", Measure::CClinical),
    ("c_gain", Measure::CGain),
    ("auc_gain", Measure::AucGain),
    ("slope", Measure::Slope),
    ("oe", Measure::ObservedToExpected),
];

fn find<T: Copy>(choices: &[(&str, T)], name: &str) -> Option<T> {
    let found = choices.iter().find(|(label, _)| *label == name);
    found.map(|&(_, choice)| choice)
}

pub fn read_measure(name: &str) -> Option<Measure> {
    find(&MEASURES, name).or_else(|| {
        let threshold = name.strip_prefix("net_benefit(")?.strip_suffix(')')?;
        let threshold = threshold.parse().ok().filter(|&x| x > 0.0 && x < 1.0)?;
        Some(Measure::NetBenefit(threshold))
    })
}

/// The z of a two-sided interval that misses with the chance `alpha`.
pub fn critical(alpha: f64) -> Checked<f64> {
    ensure(
        alpha > 0.0 && alpha < 1.0,
        "alpha and conf_level must lie in (0, 1)",
    )?;
    Ok(upper_quantile(0.5 * alpha))
}

/// What the null hypothesis of a row's one test takes away, if the row `is_null`.
pub fn read_null(row: Row) -> Option<Null> {
    let test = row.choice("test", &TESTS).ok();
    Some(match test.filter(|_| row.flag("is_null"))? {
        Test::Interaction | Test::InteractionLrt => Null::Interaction,
        Test::Cox | Test::Lrt | Test::FineGray => Null::Marker,
        Test::Logrank | Test::Gray | Test::Cif => Null::Everything,
    })
}

/// The criteria with their texts. The row's `only_sides` has a number for each, whose sign is the
/// one side on which a test counts. Where it is 0 or absent, both sides count.
pub fn read_criteria(row: Row) -> Checked<Vec<(String, Criterion)>> {
    let only_sides = row.optional_vector("only_sides").unwrap_or_default();
    let read = |(index, text): (usize, &str)| {
        let sign = only_sides.get(index).filter(|&&sign| sign != 0.0);
        let criterion = read_criterion(row, text, sign.map(|&sign| Side::of(sign)))?;
        Ok((text.to_owned(), criterion))
    };
    row.text("test")?
        .split("; ")
        .enumerate()
        .map(read)
        .collect()
}

fn read_criterion(row: Row, text: &str, only: Option<Side>) -> Checked<Criterion> {
    let (alpha, sides) = (row.number("alpha")?, row.count("sides")?);
    let region = ZTest::new(alpha, sides)?;
    if let Some(test) = find(&TESTS, text) {
        return Ok(Criterion::Reject { test, region, only });
    }
    let unknown = || Error("`test` is not a test, a measure or criteria".to_owned());
    let (name, kind, value) = match text.split(' ').collect::<Vec<_>>()[..] {
        [name, kind, value] => (name, kind, value.parse().map_err(|_| unknown())?),
        [name] => match row.optional("goal") {
            Some(goal) => (name, "goal", goal),
            None => (name, "width", row.number("width")?),
        },
        _ => return Err(unknown()),
    };
    let (measure, tail) = (
        read_measure(name).ok_or_else(unknown)?,
        alpha / sides as f64,
    );
    match kind {
        "width" if value > 0.0 => Ok(Criterion::Width {
            measure,
            width: value,
        }),
        "goal" => Ok(Criterion::Goal {
            measure,
            goal: (!row.flag("is_null")).then_some(value),
            tail,
            critical: upper_quantile(tail),
        }),
        _ => Err(unknown()),
    }
}
