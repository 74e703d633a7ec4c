use super::link::Link;
use super::statistics::Scores;
use super::testing::Series;
use super::*;
use crate::engine::stream::stream;
use crate::sequential::Spending;
use crate::stats::logrank::logrank;
use crate::stats::risk_table::{RiskTable, Subject};
use crate::testing::{assert_close, assert_share, seeded};
use proptest::prelude::*;

/// Graphs with missing, tiny and ordinary edges, whose rows pass on all or a part.
fn graphs() -> impl Strategy<Value = (Graph, Vec<usize>)> {
    (2..7_usize).prop_flat_map(|size| {
        let weight = prop_oneof![Just(0.0), Just(1e-9), 0.1..1.0];
        let row = (
            prop::collection::vec(weight, size),
            prop_oneof![Just(1.0), 0.5..1.0],
        );
        let alphas = prop::collection::vec(prop_oneof![Just(0.0), 0.001..0.02], size);
        let order = Just((0..size).collect::<Vec<_>>()).prop_shuffle();
        (alphas, prop::collection::vec(row, size), order).prop_map(|(alphas, rows, order)| {
            let mut weights = Vec::new();
            for (own, (mut row, passed)) in rows.into_iter().enumerate() {
                row[own] = 0.0;
                let sum = row.iter().sum::<f64>().max(f64::MIN_POSITIVE);
                weights.extend(row.iter().map(|weight| weight / sum * passed));
            }
            (Graph::new(&alphas, &weights).unwrap(), order)
        })
    })
}

fn rejecting<'a>(graph: &Graph, order: impl Iterator<Item = &'a usize>) -> Graph {
    let mut graph = graph.clone();
    order.for_each(|&hypothesis| graph.reject(hypothesis));
    graph
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_order_of_rejection_does_not_matter((graph, order) in graphs(), kept in 1..3_usize) {
        let mut chosen = order[kept..].to_vec();
        let shuffled = rejecting(&graph, chosen.iter());
        chosen.sort_unstable();
        for other in [rejecting(&graph, chosen.iter()), rejecting(&graph, chosen.iter().rev())] {
            for (a, b) in shuffled.alphas().iter().zip(other.alphas()) {
                assert_close(*a, *b, 1e-14);
            }
        }
    }

    #[test]
    fn the_total_alpha_never_grows_and_no_other_hypothesis_loses((graph, order) in graphs()) {
        let mut graph = graph;
        for rejected in order {
            let before = graph.alphas().to_vec();
            graph.reject(rejected);
            prop_assert!(graph.alphas().iter().sum::<f64>() <= before.iter().sum::<f64>() + 1e-15);
            for (hypothesis, (&now, then)) in graph.alphas().iter().zip(before).enumerate() {
                let is_right = if hypothesis == rejected { now == 0.0 } else { now >= then };
                prop_assert!(is_right);
            }
        }
    }

    #[test]
    fn the_largest_alpha_is_the_last_within_reach((graph, _) in graphs()) {
        for (hypothesis, alphas) in graph.reachable_alphas().iter().enumerate() {
            let last = alphas.last().copied().unwrap_or(0.0);
            assert_close(graph.largest_alpha(hypothesis), last, 1e-13);
        }
    }

    #[test]
    fn the_short_cuts_decide_as_the_bounds_do(
        steps in prop::collection::vec(1.0..150.0_f64, 1..5),
        z in 1.8..3.2,
        spending in prop_oneof![Just(Spending::ObrienFleming), Just(Spending::Pocock)],
    ) {
        let (mut series, mut events) = (Series::default(), 0.0);
        for (look, step) in steps.iter().enumerate() {
            events += step;
            series.add(Test { look, events, time: f64::min(events / 300.0, 1.0), z });
        }
        for (place, bound) in series.bounds(steps.len(), spending, 0.025).iter().enumerate() {
            prop_assert_eq!(series.crosses(place, spending, 0.025), z >= bound.benefit);
        }
    }

    #[test]
    fn one_layer_has_the_shared_logrank_test_whatever_other_arms_do(
        patients in prop::collection::vec((0..40_u8, any::<bool>(), 0..3_u8), 2..60),
    ) {
        let record = |&(time, event, arm): &(u8, bool, u8)| {
            Record { time: time.into(), event, cell: Cell { arm, layer: 0 } }
        };
        let mut records: Vec<_> = patients.iter().map(record).collect();
        records.sort_by(|a, b| b.time.total_cmp(&a.time));
        let comparison = Comparison { endpoint: Endpoint::Os, arm: Some(1), layers: 1 };
        let subject = |r: &Record| Subject { time: r.time, event: r.event, group: r.cell.arm };
        let mut subjects: Vec<_> = records.iter().map(subject).filter(|s| s.group < 2).collect();
        let shared = logrank(&RiskTable::from_data(&mut subjects, f64::INFINITY));
        match (Scores::logrank(&records, comparison).statistic(1).z, shared) {
            (Ok(own), Ok(shared)) => assert_close(own, -shared, 1e-10),
            (own, shared) => prop_assert_eq!(own.is_ok(), shared.is_ok()),
        }
    }
}

#[test]
fn holm_gives_the_rest_equal_shares() {
    let weights = [0.0, 0.5, 0.5, 0.5, 0.0, 0.5, 0.5, 0.5, 0.0];
    let graph = Graph::new(&[0.01; 3], &weights).unwrap();
    for alphas in graph.reachable_alphas() {
        assert_eq!(alphas.len(), 3);
        for (alpha, expected) in alphas.into_iter().zip([0.01, 0.015, 0.03]) {
            assert_close(alpha, expected, 1e-15);
        }
    }
}

#[test]
fn a_link_keeps_both_margins_the_order_and_its_tau() {
    const PAIRS: u64 = 40_000;
    for (kendall, reached) in [(0.0, 0.4), (0.7, 0.7)] {
        let (link, mut rng) = (Link::new(2.5, kendall), stream(1, 0));
        let (mut beyond, mut concordant) = ([0; 2], 0);
        for _ in 0..PAIRS {
            let (a, b) = (link.draw(&mut rng), link.draw(&mut rng));
            assert!(a[1] <= 2.5 * a[0]);
            beyond = [0, 1].map(|time| beyond[time] + u64::from(a[time] > 1.5));
            concordant += u64::from((a[0] - b[0]) * (a[1] - b[1]) > 0.0);
        }
        assert_share(beyond[0], PAIRS, f64::exp(-1.5));
        assert_share(beyond[1], PAIRS, f64::exp(-1.5));
        assert_share(concordant, PAIRS, (1.0 + reached) / 2.0);
    }
}
