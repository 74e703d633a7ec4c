//! Times `GeometricGaps` against rand's geometric sampler, and prints how many times as fast it is.

use rand_distr::{Distribution, Geometric};
use std::hint::black_box;
use std::time::Instant;
use trialpower_core::engine::bernoulli::GeometricGaps;
use trialpower_core::engine::stream::stream;

fn seconds(mut draw: impl FnMut() -> u64) -> f64 {
    let start = Instant::now();
    for _ in 0..10_000_000 {
        black_box(draw());
    }
    start.elapsed().as_secs_f64()
}

fn main() {
    // The share of GOG-210's exits that are recurrences.
    let chance = black_box(0.083);
    let mut rng = stream(1, 0);
    let (gaps, geometric) = (GeometricGaps::new(chance), Geometric::new(chance).unwrap());
    let ours = seconds(|| gaps.draw(&mut rng).into());
    println!("{}", seconds(|| geometric.sample(&mut rng)) / ours);
}
