//! Reads a trial's protocol and assumptions. `R/trial-columns.R` writes these columns.

use crate::curves::{enrolment, given};
use crate::gateway::Checked;
use crate::rows::Row;
use trialpower_core::curves::{Curve, Steps, Strata};
use trialpower_core::designs::trial::{
    Assumptions, ByCell, Calendar, Comparison, Count, Endpoint, Graph, Hypothesis, Look, Protocol,
    Response, Times,
};
use trialpower_core::sequential::Spending;
use trialpower_core::stats::dropout::dropout_hazard;

pub fn known(value: f64) -> Option<f64> {
    (!value.is_nan()).then_some(value)
}

fn comparisons(row: Row) -> Checked<Vec<Comparison>> {
    let (arms, layers) = (row.vector("arm")?, row.vector("layers")?);
    let comparison = |(i, &endpoint): (usize, &f64)| Comparison {
        endpoint: [Endpoint::Os, Endpoint::Pfs, Endpoint::Response][endpoint as usize - 1],
        arm: known(arms[i]).map(|arm| arm as usize),
        layers: layers[i] as usize,
    };
    let endpoints = row.vector("endpoint")?.iter().enumerate();
    Ok(endpoints.map(comparison).collect())
}

fn hypotheses(row: Row, looks: usize) -> Checked<Vec<Hypothesis>> {
    let (families, gammas) = (row.vector("spending")?, row.vector("gamma")?);
    let planned = row.vector("planned")?;
    let hypothesis = |(i, caps): (usize, &[f64])| Hypothesis {
        spending: [
            Spending::ObrienFleming,
            Spending::Pocock,
            Spending::Hsd(gammas[i]),
        ][families[i] as usize - 1],
        planned: known(planned[i]),
        max_timing: caps.iter().copied().map(known).collect(),
    };
    let caps = row.vector("max_timing")?.chunks(looks).enumerate();
    Ok(caps.map(hypothesis).collect())
}

/// `events`, `timing` and `z_futility` have, for each look, a value for each comparison. An open
/// count is 0.
fn looks(row: Row, comparisons: usize) -> Checked<Vec<Look>> {
    let look = |k: usize| {
        let named = |name: &str| -> Checked<Vec<(usize, f64)>> {
            let values = row.vector(name)?[k * comparisons..][..comparisons].iter();
            let numbered = values.copied().enumerate();
            Ok(numbered.filter(|(_, value)| !value.is_nan()).collect())
        };
        let count = |events: f64| match events {
            0.0 => Count::Open,
            _ => Count::Events(events),
        };
        let counted = named("events")?.into_iter().map(|(i, x)| (i, count(x)));
        let timed = named("timing")?.into_iter();
        Ok(Look {
            triggers: (counted.chain(timed.map(|(i, x)| (i, Count::Timing(x))))).collect(),
            calendar: Calendar {
                month: known(row.vector("month")?[k]).unwrap_or(0.0),
                min_follow_up: known(row.vector("min_follow_up")?[k]),
                gap: row.vector("gap")?[k],
                max_month: row.vector("max_month")?[k],
            },
            futility: named("z_futility")?,
        })
    };
    (0..row.vector("month")?.len()).map(look).collect()
}

pub fn graph(row: Row) -> Checked<Graph> {
    Graph::new(row.vector("alphas")?, row.vector("weights")?)
}

pub fn protocol(row: Row) -> Checked<Protocol> {
    let comparisons = comparisons(row)?;
    let mut looks = looks(row, comparisons.len())?;
    if row.flag("ignores_futility") {
        looks.iter_mut().for_each(|look| look.futility.clear());
    }
    let protocol = Protocol {
        hypotheses: hypotheses(row, looks.len())?,
        graph: graph(row)?,
        look_back: row.flag("look_back"),
        comparisons,
        looks,
    };
    protocol.checked(arms(row)?, row.count("layer_count")? as usize)
}

fn arms(row: Row) -> Checked<usize> {
    Ok(row.vector("arm_share")?.len())
}

/// Each layer has a curve through so many `points`. Each of its arms has `factors` on that hazard,
/// in steps that start at the months `from`.
fn times(row: Row, endpoint: &str) -> Checked<Option<Times>> {
    let column = |name: &str| row.vector(&format!("{endpoint}_{name}"));
    let Some(points) = given(row, &format!("{endpoint}_points")) else {
        return Ok(None);
    };
    let from = column("from")?;
    let by_layer = column("factors")?.chunks(from.len() * arms(row)?);
    let (mut hazards, mut first): (ByCell<_>, _) = (Vec::new(), 0);
    for (layer, factors) in by_layer.enumerate() {
        let own = first..first + points[layer] as usize;
        first = own.end;
        let (at, survival) = (&column("at")?[own.clone()], &column("survival")?[own]);
        let curve = Curve::new(
            at,
            survival,
            column("shape")?[layer],
            column("cure")?[layer],
        )?;
        let by_arm = factors.chunks(from.len());
        let arms = by_arm.map(|values| curve.times(Steps { values, from }));
        hazards.push(arms.collect::<Checked<_>>()?);
    }
    let dropout = dropout_hazard(column("attr_rate")?[0]);
    Ok(Some(Times { hazards, dropout }))
}

/// With no effect for the hypotheses in the set `true_nulls`, if there is one.
pub fn assumptions(row: Row, protocol: &Protocol) -> Checked<Assumptions> {
    let (shares, arms) = (row.vector("layer_share")?, arms(row)?);
    let response = |rates: &[f64]| Response {
        rates: rates.chunks(arms).map(<[f64]>::to_vec).collect(),
        lag: row.optional("lag").unwrap_or(0.0),
    };
    let assumptions = Assumptions {
        arms,
        layers: Strata::new(shares, &vec![1.0; shares.len()])?,
        enrolment: enrolment(row)?,
        times: [times(row, "os")?, times(row, "pfs")?],
        response: given(row, "response_rates").map(response),
        kendall: row.optional("kendall").unwrap_or(0.0),
    };
    let mut assumptions = assumptions.checked(&protocol.comparisons)?;
    let true_nulls = row.optional("true_nulls").unwrap_or(0.0) as u32;
    for hypothesis in (0..protocol.hypotheses.len()).filter(|i| true_nulls >> i & 1 == 1) {
        assumptions.remove_effect(protocol.comparisons[hypothesis]);
    }
    Ok(assumptions)
}
