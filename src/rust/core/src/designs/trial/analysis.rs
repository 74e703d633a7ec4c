//! The analysis of a trial's own data, by the tests and the procedure of the simulation.

use super::protocol::{Cell, Comparison, Protocol};
use super::statistics::{response_tables, Record, Scores, Statistic};
use super::testing::{Procedure, Rejection, Test};
use crate::error::Undefined;
use crate::stats::cox::cox;
use crate::stats::risk_table::{merge_near_ties, RiskTable, Subject};

/// One comparison at one look.
pub struct Finding {
    pub statistic: Statistic,
    /// The log hazard ratio or the difference in rates, and its standard error.
    pub estimate: Result<[f64; 2], Undefined>,
}

/// The stratified log-rank test and Cox estimate.
pub fn analyse_times(records: &[Record], comparison: Comparison) -> Finding {
    let mut records = records.to_vec();
    records.retain(|record| comparison.includes(record.cell));
    records.sort_by(|a, b| a.time.total_cmp(&b.time));
    let subject = |record: &Record| Subject {
        time: record.time,
        event: record.event,
        group: u8::from(record.cell.arm > 0),
    };
    let mut subjects: Vec<_> = records.iter().map(subject).collect();
    merge_near_ties(&mut subjects);
    // A stratified likelihood is that of the strata's risk sets together.
    let (mut all, mut own) = (RiskTable::default(), RiskTable::default());
    for layer in 0..comparison.layers {
        let members = std::iter::zip(&records, &subjects);
        let members = members.filter(|(record, _)| usize::from(record.cell.layer) == layer);
        let members: Vec<_> = members.map(|(_, &subject)| subject).collect();
        own.refill(&members, f64::INFINITY);
        all.sets.append(&mut own.sets);
        all.sizes = [0, 1].map(|group| all.sizes[group] + own.sizes[group]);
    }
    for (record, subject) in records.iter_mut().zip(subjects) {
        record.time = subject.time;
    }
    records.reverse();
    Finding {
        statistic: Scores::logrank(&records, comparison).statistic(comparison.layers),
        estimate: cox(&all).map(|fit| [fit.log_hr, fit.std_error]),
    }
}

/// The stratified test of two rates, and their difference with the same weights.
pub fn analyse_responses(known: &[(Cell, bool)], comparison: Comparison) -> Finding {
    let tables = response_tables(known.iter().copied(), comparison);
    let (mut weights, mut difference, mut variance) = (0.0, 0.0, 0.0);
    for [sizes, responses] in &tables[..comparison.layers] {
        if !sizes.contains(&0.0) {
            let weight = sizes[0] * sizes[1] / (sizes[0] + sizes[1]);
            let rates = [0, 1].map(|group| responses[group] / sizes[group]);
            let of_group = |group: usize| rates[group] * (1.0 - rates[group]) / sizes[group];
            weights += weight;
            difference += weight * (rates[1] - rates[0]);
            variance += weight * weight * (of_group(0) + of_group(1));
        }
    }
    let estimate = (weights > 0.0).then(|| [difference / weights, variance.sqrt() / weights]);
    Finding {
        statistic: Scores::response(known.iter().copied(), comparison).statistic(comparison.layers),
        estimate: estimate.ok_or(Undefined::EMPTY_GROUP),
    }
}

/// Where a hypothesis stands.
pub struct Verdict {
    pub rejected_at: Option<usize>,
    /// When it was rejected, or else now.
    pub alpha: f64,
    /// The test that rejected it, or else its latest, with its bound at that alpha.
    pub test: Option<(Test, f64)>,
}

/// Takes the `tests` so far, each with the number of its hypothesis, through the graph.
pub fn decide(protocol: &Protocol, tests: &[(usize, Test)]) -> Vec<Verdict> {
    let mut procedure = Procedure::default();
    procedure.start(protocol);
    for look in 0..protocol.looks.len() {
        for &(hypothesis, test) in tests.iter().filter(|(_, test)| test.look == look) {
            procedure.add(hypothesis, test);
        }
        procedure.decide(protocol, look);
    }
    let verdict = |number: usize| {
        let standing = &procedure.standings()[number];
        let (alpha, count) = match standing.rejection {
            Some(Rejection { alpha, place, .. }) => (alpha, place + 1),
            None => (
                procedure.graph().alphas()[number],
                standing.series.tests().len(),
            ),
        };
        let spending = protocol.hypotheses[number].spending;
        let bounds = standing.series.bounds(count, spending, alpha);
        let tests = standing.series.tests().iter().copied();
        Verdict {
            rejected_at: standing.rejection.map(|rejection| rejection.look),
            alpha,
            test: tests
                .zip(bounds.iter().map(|bound| bound.benefit))
                .next_back(),
        }
    };
    (0..protocol.hypotheses.len()).map(verdict).collect()
}
