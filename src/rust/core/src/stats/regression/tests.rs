use super::*;
use crate::stats::cox::cox;
use crate::stats::follow_up::tests::records_of;
use crate::stats::follow_up::Exits;
use crate::stats::likelihood_ratio::{signed_root, two_group_lrt};
use crate::stats::risk_table::tests::table_of;
use crate::testing::{assert_close, seeded};
use proptest::prelude::*;

fn fit<'a>(records: &'a [Record], columns: &[&[f64]]) -> Result<Fit<'a>, Undefined> {
    cox_regression(records, columns, Search::default())
}

fn first(records: &[Record], columns: &[&[f64]]) -> Result<Estimate, Undefined> {
    fit(records, columns)?.estimate(0, Fractions::WHOLE)
}

/// Events at the times 1, 2 and so on.
fn events(count: u8) -> Vec<Record> {
    records_of(&(1..=count).map(|time| (time, 1, 0.0)).collect::<Vec<_>>()).0
}

#[test]
fn tied_events_take_efrons_likelihood() {
    // The likelihood is r / ((r + 3)(r / 2 + 5 / 2)), which peaks at r² = 15.
    let (records, x) = records_of(&[(1, 1, 1.0), (1, 1, 0.0), (2, 0, 0.0), (2, 2, 0.0)]);
    let (fit, r) = (fit(&records, &[&x]).unwrap(), 15_f64.sqrt());
    let estimate = fit.estimate(0, Fractions::WHOLE).unwrap();
    let information = 3.0 * r / (r + 3.0).powi(2) + 5.0 * r / (r + 5.0).powi(2);
    assert_close(estimate.value, r.ln(), 1e-12);
    assert_close(estimate.std_error.powi(-2), information, 1e-7);
    assert_close(
        fit.log_likelihood(),
        (2.0 * r / (r + 3.0) / (r + 5.0)).ln(),
        1e-12,
    );
}

#[test]
fn a_case_cohort_sample_adds_the_variance_of_sampling() {
    // With weight 2 the likelihood is r / ((3r + 3)(2.5r + 2.5)), so r = 1 and the information is
    // 1/2. Each non-case has the influence ±2 × (1/6 + 1/5), and half were sampled.
    let (mut records, x) = records_of(&[(1, 1, 1.0), (1, 1, 0.0), (2, 0, 1.0), (2, 0, 0.0)]);
    (records[2].weight, records[3].weight) = (2.0, 2.0);
    let estimate = fit(&records, &[&x])
        .unwrap()
        .estimate(
            0,
            Fractions {
                cases: 1.0,
                non_cases: 0.5,
            },
        )
        .unwrap();
    assert_close(estimate.value, 0.0, 1e-12);
    assert_close(
        estimate.std_error.powi(2),
        2.0 + (11.0_f64 / 15.0).powi(2),
        1e-12,
    );
}

#[test]
fn fine_gray_keeps_the_dead_at_risk() {
    // G falls to 3/4 at time 2, so the likelihood is r / (7r / 4 + 2)², which peaks at r = 8/7.
    let rows = [
        (1, 2, 1.0),
        (2, 0, 0.0),
        (3, 1, 1.0),
        (3, 1, 0.0),
        (4, 0, 0.0),
    ];
    let (records, x) = records_of(&rows);
    let estimate = fine_gray(&records, &[&x], &[]).unwrap();
    assert_close(estimate.value, (8.0_f64 / 7.0).ln(), 1e-12);
    // S = 4, x̄ = 1/2 and the information is 1/2. In 56ths, the score residuals are -12, 0, 12,
    // -14 and 14. q = 12, so the censoring adds 9/4 to its patient and -3/4 to each later one.
    let residuals = [-12.0_f64, 2.25, 11.25, -14.75, 13.25];
    let meat: f64 = residuals.iter().map(|r| (r / 56.0).powi(2)).sum();
    assert_close(estimate.std_error, 2.0 * meat.sqrt(), 1e-7);
}

#[test]
fn columns_that_say_nothing_new_have_no_fit() {
    let (records, x) = (events(5), [1.0, 3.0, 0.0, 4.0, 2.0]);
    assert_eq!(first(&records, &[&x, &[7.0; 5]]), Err(CONSTANT_COLUMN));
    assert_eq!(
        first(&records, &[&x, &x.map(|x| 0.1 * x - 3.0)]),
        Err(COLLINEAR)
    );
    assert_eq!(
        first(&records, &[x.as_slice(); MAX_COLUMNS + 1]),
        Err(TOO_MANY_COLUMNS)
    );
    // The only patient who differs has left before the first event.
    let (records, x) = records_of(&[(1, 0, 1.0), (2, 1, 0.1), (3, 1, 0.1), (4, 0, 0.1)]);
    assert_eq!(first(&records, &[&x]), Err(COLLINEAR));
}

#[test]
fn a_likelihood_can_be_monotone_in_a_sum_of_columns_alone() {
    let (x, y) = ([0.0, 3.0, -1.0, 2.0, 1.0], [1.0, -2.0, 2.0, -2.0, -1.0]);
    let records = events(5);
    assert!(first(&records, &[&x]).is_ok() && first(&records, &[&y]).is_ok());
    assert_eq!(
        first(&records, &[&x, &y]),
        Err(Undefined::MONOTONE_LIKELIHOOD)
    );
}

#[test]
fn a_narrow_margin_decides_whether_the_likelihood_is_monotone() {
    let records = events(4);
    let monotone = first(&records, &[&[3.0, 2.0001, 2.0, 0.0]]);
    assert_eq!(monotone, Err(Undefined::MONOTONE_LIKELIHOOD));
    assert!(first(&records, &[&[3.0, 2.0, 2.0001, 0.0]]).is_ok());
}

fn rows() -> impl Strategy<Value = Vec<(u8, u8, f64)>> {
    prop::collection::vec((1..8_u8, 0..3_u8, -2.0..2.0), 2..40)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn one_binary_column_gives_the_two_group_fit(rows in rows()) {
        let grouped: Vec<_> = rows.iter().map(|&(t, s, x)| (t.into(), s, u8::from(x > 0.5))).collect();
        let table = table_of(&grouped, f64::INFINITY);
        let (records, x) = records_of(&rows);
        let x: Vec<_> = x.iter().map(|&x| f64::from(x > 0.5)).collect();
        match (first(&records, &[&x]), cox(&table)) {
            (Ok(general), Ok(fast)) => {
                assert_close(general.value, fast.log_hr, 1e-9);
                assert_close(general.std_error, fast.std_error, 1e-6);
            }
            (general, fast) => prop_assert!(general.is_err() && fast.is_err()),
        }
        match (fit(&records, &[&x]), two_group_lrt(&table)) {
            (Ok(full), Ok(z)) => {
                let gain = full.log_likelihood() - fit(&records, &[]).unwrap().log_likelihood();
                assert_close(signed_root(gain, full.sign(0)), z, 1e-6);
            }
            (general, fast) => prop_assert!(general.is_err() && fast.is_err()),
        }
    }

    #[test]
    fn one_binary_column_gives_the_two_group_fine_gray_fit(rows in rows()) {
        let (records, x) = records_of(&rows);
        let high: Vec<_> = x.iter().map(|&x| x > 0.5).collect();
        let x: Vec<_> = high.iter().map(|&high| f64::from(high)).collect();
        let exits = Exits::of_records(&records, &high);
        match (fine_gray(&records, &[&x], &[]), two_group_fine_gray(&exits)) {
            (Ok(general), Ok(fast)) => {
                assert_close(general.value, fast.value, 1e-9);
                assert_close(general.std_error, fast.std_error, 1e-6);
            }
            (general, fast) => prop_assert!(general.is_err() && fast.is_err()),
        }
    }

    #[test]
    fn units_and_starts_change_no_test(rows in rows(), start in -50.0..50.0, power in -200..200) {
        let (records, x) = records_of(&rows);
        let other: Vec<_> = x.iter().map(|x| (9.0 * x).sin()).collect();
        let rescaled: Vec<_> = x.iter().map(|x| (x + 1000.0) * 10_f64.powi(power)).collect();
        let search = Search { start: &[0.0, start], until: None };
        let moved = cox_regression(&records, &[&rescaled, &other], search);
        match (first(&records, &[&x, &other]), moved.and_then(|fit| fit.estimate(0, Fractions::WHOLE))) {
            (Ok(plain), Ok(moved)) => assert_close(plain.wald_z(), moved.wald_z(), 1e-6),
            (plain, moved) => prop_assert_eq!(plain, moved),
        }
    }

    #[test]
    fn without_deaths_or_ties_fine_gray_estimates_as_cox_does(rows in rows()) {
        let untied: Vec<_> = (1..).zip(rows).map(|(time, (_, s, x))| (time, s % 2, x)).collect();
        let (records, x) = records_of(&untied);
        match (fine_gray(&records, &[&x], &[]), first(&records, &[&x])) {
            (Ok(fine_gray), Ok(cox)) => assert_close(fine_gray.value, cox.value, 1e-9),
            (fine_gray, cox) => prop_assert_eq!(fine_gray, cox),
        }
    }
}
