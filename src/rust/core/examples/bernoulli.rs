//! Times `BernoulliBits` against rand's Bernoulli sampler, and prints how many times as fast it is.

use rand::distr::{Bernoulli, Distribution};
use std::hint::black_box;
use std::time::Instant;
use trialpower_core::engine::bernoulli::BernoulliBits;
use trialpower_core::engine::stream::stream;

fn seconds(mut draw_64: impl FnMut() -> u64) -> f64 {
    let start = Instant::now();
    for _ in 0..5_000_000 {
        black_box(draw_64());
    }
    start.elapsed().as_secs_f64()
}

fn main() {
    let chance = black_box(0.215);
    let mut rng = stream(1, 0);
    let (bits, bernoulli) = (BernoulliBits::new(chance), Bernoulli::new(chance).unwrap());
    let together = seconds(|| bits.draw_lanes(u64::MAX, &mut rng));
    let singly = seconds(|| {
        (0..64).fold(0, |successes, _| {
            (successes << 1) | u64::from(bernoulli.sample(&mut rng))
        })
    });
    println!("{}", singly / together);
}
