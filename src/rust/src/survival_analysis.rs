//! Reads the test of a survival trial, and binds the analysis of its data.

use crate::gateway::{guard, note, or_na, Checked};
use crate::rows::{map_rows, Row, Table};
use crate::subjects::read_subjects;
use extendr_api::prelude::*;
use trialpower_core::designs::survival::{Analysis, Test};
use trialpower_core::error::ensure;
use trialpower_core::stats::cox::cox;
use trialpower_core::stats::curve_difference::{difference, summarize, Estimate, Summary};
use trialpower_core::stats::timed_table::{stack, TimedTable};
use trialpower_core::stats::weighted_logrank::Weight;

fn is_good_event(row: Row) -> bool {
    row.choice("better", &[("shorter", ())]).is_ok()
}

/// The test is the log-rank unless `test_kind` names another, with the numbers `test_a`, `test_b`.
pub fn analysis(row: Row) -> Checked<Analysis> {
    let [a, b] = ["test_a", "test_b"].map(|name| row.optional(name).unwrap_or(f64::NAN));
    let kinds = [
        (
            "fh",
            Test::Weighted(Weight::FlemingHarrington { early: a, late: b }),
        ),
        ("logrank", Test::Logrank),
        ("modest", Test::Weighted(Weight::Modest { cap: a })),
        ("maxcombo", Test::MaxCombo),
        ("rmst", Test::Curves(Summary::RestrictedMean, a)),
        ("milestone", Test::Curves(Summary::Milestone, a)),
        ("unstratified", Test::Unstratified),
    ];
    let test = match row.choice("test_kind", &kinds) {
        Err(_) if a.is_nan() => Test::Logrank,
        named => named?,
    };
    Analysis::new(test, row.number("margin")?, is_good_event(row))
}

/// A table for each value of the column `stratum`, if there is one and the test heeds it.
fn read_strata(data: &Table, stratified: bool) -> Checked<Vec<TimedTable>> {
    let mut subjects = read_subjects(data, "group")?;
    match data.numbers("stratum") {
        Ok(labels) if stratified => {
            ensure(
                labels.len() == subjects.len(),
                "each patient needs a stratum",
            )?;
            let labels = labels.iter().map(|label| label.to_bits());
            Ok(TimedTable::by_stratum(labels.zip(subjects).collect()))
        }
        _ => Ok(vec![TimedTable::from_data(&mut subjects)]),
    }
}

/// The log-rank test and the Cox model.
#[extendr]
fn rs_survival_analyze(data: Robj, settings: Robj) -> List {
    guard(|| {
        let settings = Table::new(&settings)?;
        let (margin, good_event) = (
            settings.first().number("margin")?,
            is_good_event(settings.first()),
        );
        let strata = read_strata(&Table::new(&data)?, true)?;
        let fit = cox(&stack(&strata));
        let sign = if good_event { -1.0 } else { 1.0 };
        let wald = fit.map(|fit| sign * (margin.ln() - fit.log_hr) / fit.std_error);
        let statistics = [
            Analysis::new(Test::Logrank, margin, good_event)?.z(&strata),
            wald,
        ];
        Ok(list!(
            test = vec!["logrank", "cox"],
            z = statistics.map(or_na).to_vec(),
            note = statistics.iter().map(note).collect_robj(),
            log_hr = or_na(fit.map(|fit| fit.log_hr)),
            log_hr_se = or_na(fit.map(|fit| fit.std_error))
        ))
    })
}

/// A test for each row of `tests`. One that compares curves adds each arm's estimate.
#[extendr]
fn rs_survival_tests(data: Robj, tests: Robj) -> List {
    guard(|| {
        let data = Table::new(&data)?;
        let stratified = read_strata(&data, true)?;
        let run = |row: Row| {
            let (analysis, two_sided) = (analysis(row)?, row.count("sides")? == 2);
            let test_result = match analysis.test() {
                Test::Unstratified => analysis.test_result(&read_strata(&data, false)?, two_sided),
                _ => analysis.test_result(&stratified, two_sided),
            };
            let arms = match analysis.test() {
                Test::Curves(summary, month) => summarize(&stratified, summary, month).ok(),
                _ => None,
            };
            Ok((
                test_result,
                arms.map(|arms| [arms[0], arms[1], difference(arms)]),
            ))
        };
        let (findings, estimates): (Vec<_>, Vec<_>) = map_rows(&tests, run)?.into_iter().unzip();
        let column = |term: usize, of: fn(Estimate) -> f64| {
            let value =
                |terms: &Option<[Estimate; 3]>| terms.map_or(f64::na(), |terms| of(terms[term]));
            estimates.iter().map(value).collect_robj()
        };
        let value = |term| column(term, |estimate| estimate.value);
        let std_error = |term| column(term, |estimate| estimate.variance.sqrt());
        Ok(list!(
            z = findings
                .iter()
                .map(|f| or_na(f.map(|f| f.z)))
                .collect_robj(),
            p_value = findings
                .iter()
                .map(|f| or_na(f.map(|f| f.p_value)))
                .collect_robj(),
            note = findings.iter().map(note).collect_robj(),
            control = value(0),
            control_se = std_error(0),
            treatment = value(1),
            treatment_se = std_error(1),
            difference = value(2),
            difference_se = std_error(2)
        ))
    })
}

extendr_module! {
    mod survival_analysis;
    fn rs_survival_analyze;
    fn rs_survival_tests;
}
