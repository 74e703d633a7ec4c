//! Bindings of the two-arm trial with a binary endpoint. A higher rate is better.

use crate::gateway::{guard, Checked};
use crate::rows::{map_rows, Row};
use extendr_api::prelude::*;
use trialpower_core::designs::binary::{null_variance, Test, Trial};

const TESTS: [(&str, Test); 2] = [("exact", Test::Score), ("fisher", Test::Fisher)];

fn rates(row: Row) -> Checked<[f64; 2]> {
    Ok([row.number("p_control")?, row.number("p_treatment")?])
}

/// The variance of the score test's difference under the null, times the patients in all.
#[extendr]
fn rs_binary_null_variance(rows: Robj) -> List {
    let variance = |row: Row| {
        let ratio = row.number("ratio")?;
        let shares = [1.0, ratio].map(|part| part / (1.0 + ratio));
        Ok(null_variance(rates(row)?, shares, row.number("margin")?))
    };
    guard(|| map_rows(&rows, variance))
}

#[extendr]
fn rs_binary_exact_power(rows: Robj) -> List {
    let power = |row: Row| {
        let trial = Trial {
            sizes: [row.count("n_control")?, row.count("n_treatment")?],
            rates: rates(row)?,
            margin: row.number("margin")?,
            test: row.choice("method", &TESTS)?,
            level: row.number("level")?,
            two_sided: row.flag("two_sided"),
        };
        trial.power()
    };
    guard(|| map_rows(&rows, power))
}

extendr_module! {
    mod binary;
    fn rs_binary_null_variance;
    fn rs_binary_exact_power;
}
