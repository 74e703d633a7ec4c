//! Bindings of the rank-sum comparison.

use crate::gateway::{guard, note, or_na, Checked};
use crate::jobs::start_job;
use crate::rows::{map_rows, Row, Table};
use extendr_api::prelude::*;
use trialpower_core::designs::wilcox::{smallest_p_value, Distribution, Model, Samples, Scenario};
use trialpower_core::error::ensure;
use trialpower_core::stats::rank_sum::{ranked_difference, RankSum};

fn model(row: Row) -> Checked<Model> {
    let sdlog = row.number("sdlog")?;
    let distributions = [
        ("exponential", Distribution::Exponential),
        ("lognormal", Distribution::Lognormal { sdlog }),
    ];
    Model {
        n: row.count("n")?,
        prop: row.number("prop")?,
        medians: [row.number("median_1")?, row.number("median_2")?],
        distribution: row.choice("distribution", &distributions)?,
        counts: row.flag("counts"),
        random_groups: row.flag("random_groups"),
    }
    .checked()
}

fn two_sided(row: Row) -> Checked<bool> {
    Ok(row.count("sides")? == 2)
}

/// Reads the vectors `first` and `second`, which must be ascending.
fn sorted_samples(samples: &Robj) -> Checked<Samples> {
    let table = Table::new(samples)?;
    let samples = [table.numbers("first")?, table.numbers("second")?];
    let ascending = |values: &&[f64]| values.windows(2).all(|pair| pair[0] <= pair[1]);
    ensure(samples.iter().all(ascending), "the values must be sorted")?;
    Ok(samples.map(<[f64]>::to_vec))
}

#[extendr]
fn rs_wilcox_job(rows: Robj, blocks: Robj) -> List {
    start_job(&rows, &blocks, |row| {
        Ok(Scenario {
            model: model(row)?,
            alpha: row.number("alpha")?,
            two_sided: two_sided(row)?,
        })
    })
}

#[extendr]
fn rs_wilcox_draw(row: Robj) -> List {
    guard(|| {
        let table = Table::new(&row)?;
        let row = table.first();
        let [first, second] = model(row)?.draw_patients(&mut row.replay_stream()?);
        Ok(list!(first = first, second = second))
    })
}

#[extendr]
fn rs_wilcox_analyze(samples: Robj, settings: Robj) -> List {
    guard(|| {
        let [first, second] = sorted_samples(&samples)?;
        let test = RankSum::of_sorted(&first, &second);
        let p_value = test.p_value(two_sided(Table::new(&settings)?.first())?);
        Ok(list!(
            statistic = test.statistic,
            p_value = or_na(p_value),
            note = note(&p_value),
            exact = test.is_exact()
        ))
    })
}

#[extendr]
fn rs_wilcox_difference(samples: Robj, settings: Robj) -> List {
    guard(|| {
        let [first, second] = sorted_samples(&samples)?;
        let rank = Table::new(&settings)?.first().count("rank")?;
        Ok(ranked_difference(&first, &second, rank))
    })
}

#[extendr]
fn rs_wilcox_smallest_p(rows: Robj) -> List {
    guard(|| {
        let smallest = |row: Row| {
            let sizes = [row.count("n_1")? as usize, row.count("n_2")? as usize];
            Ok(smallest_p_value(sizes, row.flag("counts"), two_sided(row)?))
        };
        map_rows(&rows, smallest)
    })
}

extendr_module! {
    mod wilcox;
    fn rs_wilcox_job;
    fn rs_wilcox_draw;
    fn rs_wilcox_analyze;
    fn rs_wilcox_difference;
    fn rs_wilcox_smallest_p;
}
