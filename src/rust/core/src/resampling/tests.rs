use super::*;
use crate::stats::follow_up::{count, tests::records_of};
use crate::testing::{assert_close, assert_share};

const HORIZON: f64 = 9.0;

/// Sixty patients, with ties, deaths and dropouts.
fn pool() -> Pool {
    let patient = |i: u8| match i % 5 {
        0 | 1 => (9, 0, f64::from(i % 3 == 0)),
        2 => (1 + i % 8, 1, f64::from(i % 3 > 0)),
        kind => (1 + i % 7, 2 * (kind % 2), f64::from(i % 2)),
    };
    let (records, x) = records_of(&(0..60).map(patient).collect::<Vec<_>>());
    Pool::new(&records, &[&x], HORIZON)
}

fn drawn(pool: &Pool, n: usize, changes: &Changes) -> Study {
    let mut study = Study::default();
    let sampler = pool.sampler(changes);
    pool.draw(n, sampler.as_ref(), false, &mut stream(1, 0), &mut study);
    study
}

#[test]
fn a_negligible_change_returns_the_rows_themselves() {
    let pool = pool();
    let mut changes = pool.unchanged();
    assert!(pool.sampler(&changes).is_none());
    changes.risk_factor += 1e-8;
    let study = drawn(&pool, 5000, &changes);
    for (&row, record) in zip(&study.rows, &study.records) {
        assert_eq!(*record, pool.records[row]);
    }
}

#[test]
fn rows_come_in_order_and_in_proportion_to_their_weights() {
    let (mut records, x) = records_of(&[(1, 1, 0.0), (2, 1, 1.0), (9, 0, 0.0)]);
    for weight in [1.0, 6.0] {
        records[2].weight = weight;
        let pool = Pool::new(&records, &[&x], HORIZON);
        let study = drawn(&pool, 20_000, &pool.unchanged());
        assert!(study.rows.windows(2).all(|two| two[0] <= two[1]));
        let hits = count(&study.records, Outcome::Censored) as u64;
        assert_share(hits, 20_000, weight / (2.0 + weight));
    }
}

#[test]
fn fresh_outcomes_follow_the_baseline() {
    // Of four patients, one recurs at month 2. With no ratio, Breslow's hazard is a quarter.
    let (records, x) = records_of(&[(2, 1, 1.0), (9, 0, 1.0), (9, 0, 1.0), (9, 0, 1.0)]);
    let pool = Pool::new(&records, &[&x], HORIZON);
    let changes = Changes {
        is_afresh: true,
        risk_factor: 2.0,
        dropout: Some(0.1),
        ..pool.unchanged()
    };
    let expected = -2.0 * (-0.25_f64).exp_m1() * (-0.2_f64).exp();
    let events = |study: &Study| count(&study.records, Outcome::Event);
    assert_share(
        events(&drawn(&pool, 20_000, &changes)) as u64,
        20_000,
        expected,
    );
    let population = pool.population(pool.sampler(&changes).as_ref());
    assert_close(
        events(&population) as f64 / POPULATION as f64,
        expected,
        1e-4,
    );
}

#[test]
fn changed_outcomes_are_sorted() {
    let pool = pool();
    let changes = Changes {
        recurrence: vec![-1.0],
        dropout: Some(0.05),
        ..pool.unchanged()
    };
    let keys: Vec<_> = (drawn(&pool, 500, &changes).records.iter())
        .map(|record| (record.time, record.outcome))
        .collect();
    assert!(keys.windows(2).all(|two| two[0] <= two[1]));
}
