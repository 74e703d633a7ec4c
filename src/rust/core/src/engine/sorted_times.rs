//! Exponential times, drawn already in order. With m patients left, the wait for the next is
//! exponential at m times the hazard.

use super::stream::Stream;
use rand_distr::{Distribution, Exp1};

/// Fills `times` with those below 1, in order, of `size` exponential times.
pub fn draw_sorted_times(size: usize, hazard: f64, rng: &mut Stream, times: &mut Vec<f64>) {
    times.clear();
    if hazard == 0.0 {
        return;
    }
    let mut time = 0.0;
    while times.len() < size && time < 1.0 {
        // A batch is a little short of those still expected, so that few draws are wasted.
        let left = size - times.len();
        let share = hazard * (1.0 - time);
        let expected = left as f64 * share.min(1.0) / (1.0 + 0.6 * share.min(1.0));
        let count = left.min(expected as usize + 4);
        time = extend_sorted_times(count, left, hazard, rng, times);
    }
    let early = times.iter().rposition(|&time| time < 1.0);
    times.truncate(early.map_or(0, |last| last + 1));
}

/// Adds the next `count` times of the `left` patients who outlast `times`, and returns the last.
#[inline]
pub fn extend_sorted_times(
    count: usize,
    left: usize,
    hazard: f64,
    rng: &mut Stream,
    times: &mut Vec<f64>,
) -> f64 {
    let (drawn, mut time) = (times.len(), times.last().copied().unwrap_or(0.0));
    // The draws have a loop of their own, so that the next one makes no calls. A copy of the
    // stream can stay in registers.
    let mut own = rng.clone();
    times.resize(drawn + count, 0.0);
    for slot in &mut times[drawn..] {
        *slot = Exp1.sample(&mut own);
    }
    *rng = own;
    let mut left = left as f64;
    for slot in &mut times[drawn..] {
        time += *slot / (left * hazard);
        *slot = time;
        left -= 1.0;
    }
    time
}
