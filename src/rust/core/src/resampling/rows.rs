//! Draws rows with replacement, and returns them in their own order.

use crate::engine::stream::Stream;
use crate::stats::follow_up::Record;
use rand::distr::Uniform;
use rand::Rng;
use rand_distr::Exp1;

/// Where the pilot has this many rows for each that is drawn, sorting beats counting.
const SPARSE: usize = 8;
/// So many copies of every row are written, and the surplus overwritten, which spares a branch.
const COPIES: usize = 4;

pub struct Rows {
    weights: Vec<f64>,
    /// The running sum of the weights, unless they are all equal.
    running: Option<Vec<f64>>,
}

#[derive(Default)]
pub struct RowBuffers {
    running: Vec<f64>,
    counts: Vec<u32>,
}

fn running_sum(values: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
    values.scan(0.0, |sum, value| {
        *sum += value;
        Some(*sum)
    })
}

impl Rows {
    pub fn new(records: &[Record]) -> Self {
        let weights: Vec<_> = records.iter().map(|record| record.weight).collect();
        let is_uneven = weights.iter().any(|&weight| weight != weights[0]);
        Self {
            running: is_uneven.then(|| running_sum(weights.iter().copied()).collect()),
            weights,
        }
    }

    pub fn draw(
        &self,
        n: usize,
        is_uncertain: bool,
        rng: &mut Stream,
        buffers: &mut RowBuffers,
        rows: &mut Vec<usize>,
    ) {
        let size = self.weights.len();
        let mut running = self.running.as_ref();
        if is_uncertain {
            let weights = self.weights.iter().map(|w| w * rng.sample::<f64, _>(Exp1));
            buffers.running.clear();
            buffers.running.extend(running_sum(weights));
            running = Some(&buffers.running);
        }
        rows.clear();
        if let Some(running) = running {
            rows.extend((0..n).map(|_| {
                let point = running[size - 1] * rng.random::<f64>();
                running[..size - 1].partition_point(|&sum| sum <= point)
            }));
        } else {
            let any_row = Uniform::new(0, size as u32).expect("a pilot has a row");
            rows.extend((0..n).map(|_| rng.sample(any_row) as usize));
        }
        if size > SPARSE * n {
            rows.sort_unstable();
        } else {
            sort_by_counting(rows, size, &mut buffers.counts);
        }
    }
}

fn sort_by_counting(rows: &mut Vec<usize>, size: usize, counts: &mut Vec<u32>) {
    counts.clear();
    counts.resize(size, 0);
    rows.iter().for_each(|&row| counts[row] += 1);
    rows.resize(rows.len() + COPIES, 0);
    let mut next = 0;
    for (row, &count) in counts.iter().enumerate() {
        let count = count as usize;
        rows[next..next + COPIES].fill(row);
        if count > COPIES {
            rows[next..next + count].fill(row);
        }
        next += count;
    }
    rows.truncate(next);
}
