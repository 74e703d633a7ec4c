//! Bindings of the formula of a trial with several hypotheses. Each takes one row.

use super::reading::{assumptions, graph, known, protocol};
use crate::gateway::{guard, Checked};
use crate::rows::{Row, Table};
use extendr_api::prelude::*;
use trialpower_core::designs::trial::{Forecast, Target};

fn forecast(row: Row) -> Checked<Forecast> {
    let (protocol, size) = (protocol(row)?, row.number("n")?);
    let assumptions = assumptions(row, &protocol)?;
    let sizes = row.vector("arm_share")?.iter().map(|share| share * size);
    let mut forecast = Forecast::new(protocol, assumptions, sizes.collect());
    forecast.is_rounded = !row.flag("is_unrounded");
    Ok(forecast)
}

/// For each hypothesis, its power in `targets` and the open look, from 1, in `served_by`.
fn targets(row: Row) -> Vec<Target> {
    let column = |name: &str| row.optional_vector(name).unwrap_or_default();
    let pairs = std::iter::zip(column("targets"), column("served_by")).enumerate();
    let target = |(hypothesis, (&power, &look)): (usize, (&f64, &f64))| {
        Some(Target {
            hypothesis,
            power: known(power)?,
            look: known(look)? as usize - 1,
        })
    };
    pairs.filter_map(target).collect()
}

/// Solves any open counts, and returns what is then expected. `counts`, `events` and `hr` have, for
/// each look, a value for each comparison.
#[extendr]
fn rs_trial_forecast(row: Robj) -> List {
    guard(|| {
        let table = Table::new(&row)?;
        let mut forecast = forecast(table.first())?;
        forecast.solve_counts(&targets(table.first()));
        let protocol = &forecast.protocol;
        let dates = forecast.dates(protocol.looks.len());
        let comparisons = || 0..protocol.comparisons.len();
        let hypotheses = || 0..protocol.hypotheses.len();
        let by_look = |of: &dyn Fn(usize, usize) -> f64| {
            let of_look = |look| comparisons().map(move |comparison| of(comparison, look));
            (0..dates.len()).flat_map(of_look).collect::<Vec<_>>()
        };
        let count = |comparison: usize, look: usize| {
            let mut triggers = protocol.looks[look].triggers.iter();
            let trigger = triggers.find(|(own, _)| *own == comparison);
            trigger.map_or(f64::na(), |&trigger| forecast.count(trigger))
        };
        let alone = protocol.graph.without_passing();
        let power = |h: usize| forecast.power(h, &dates, alone.alphas()[h]);
        Ok(list!(
            month = dates.clone(),
            counts = by_look(&count),
            events = by_look(&|i, look| forecast.events(i, dates[look])),
            hr = by_look(&|i, look| forecast.log_hr(i, dates[look]).exp()),
            most = (comparisons().map(|i| forecast.events(i, f64::INFINITY))).collect_robj(),
            planned = (hypotheses().map(|h| forecast.planned(h, &dates))).collect_robj(),
            alpha = alone.alphas().to_vec(),
            power = hypotheses().map(power).collect_robj()
        ))
    })
}

/// For the `hypothesis` of that number, from 1: a row for each of its `levels` and expected tests.
#[extendr]
fn rs_trial_bounds(row: Robj) -> List {
    guard(|| {
        let table = Table::new(&row)?;
        let forecast = forecast(table.first())?;
        let hypothesis = table.first().count("hypothesis")? as usize - 1;
        let (tests, spread) = forecast.tests(hypothesis, table.first().vector("dates")?);
        let mut rows = Vec::new();
        for &alpha in table.first().vector("levels")? {
            for (place, test) in tests.iter().enumerate() {
                let so_far = (&tests[..=place], spread);
                let (z, power) = forecast.bound_and_power(hypothesis, so_far, alpha);
                let look = test.look as f64 + 1.0;
                rows.push([alpha, look, test.events, test.time, z, power]);
            }
        }
        let column = |i: usize| rows.iter().map(|row| row[i]).collect_robj();
        Ok(list!(
            alpha = column(0),
            look = column(1),
            events = column(2),
            timing = column(3),
            z = column(4),
            power = column(5)
        ))
    })
}

/// For each hypothesis, the alphas that it can reach.
#[extendr]
fn rs_trial_levels(row: Robj) -> List {
    guard(|| {
        let graph = graph(Table::new(&row)?.first())?;
        Ok(List::from_values(graph.reachable_alphas()))
    })
}

/// For each layer, and within it each arm: the least `ratio` of the cumulative hazards of PFS to
/// OS, its `month`, and the `kendall` that is used. They are empty unless both are assumed.
#[extendr]
fn rs_trial_links(row: Robj) -> List {
    guard(|| {
        let table = Table::new(&row)?;
        let assumed = assumptions(table.first(), &protocol(table.first())?)?;
        let cells = 0..assumed.layers.all().len() * assumed.arms;
        let link = |cell: usize| assumed.link(cell / assumed.arms, cell % assumed.arms);
        let links: Vec<_> = cells.filter_map(link).collect();
        Ok(list!(
            kendall = links.iter().map(|link| link.0.kendall()).collect_robj(),
            ratio = links.iter().map(|link| link.1).collect_robj(),
            month = links.iter().map(|link| link.2).collect_robj()
        ))
    })
}

extendr_module! {
    mod formula;
    fn rs_trial_forecast;
    fn rs_trial_bounds;
    fn rs_trial_levels;
    fn rs_trial_links;
}
