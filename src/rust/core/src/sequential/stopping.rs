//! How a simulated trial's stop is recorded, as measures for each of its looks.

use crate::engine::conclusion::{Decision, Side};
use crate::engine::tally::Mean;

const STOPS: [&str; 3] = ["efficacy", "opposite", "futility"];

/// The names of the measures of so many looks.
pub fn stop_measures(looks: usize) -> impl Iterator<Item = String> {
    (1..=looks).flat_map(|look| STOPS.map(|stop| format!("{stop}_{look}")))
}

/// Records a trial that ended at `look`, counted from 0. Efficacy is a rejection on the `assumed`
/// side, and futility any other stop before the last look that rejects nothing.
#[inline]
pub fn record_stop(means: &mut [Mean], look: usize, decision: Decision, assumed: Side) {
    let is_interim = STOPS.len() * (look + 1) < means.len();
    let stop = match decision {
        Ok(Some(side)) => Some(usize::from(side != assumed)),
        _ => is_interim.then_some(2),
    };
    means.iter_mut().for_each(|mean| mean.count += 1);
    if let Some(mean) = stop.and_then(|stop| means.get_mut(STOPS.len() * look + stop)) {
        mean.sum += 1.0;
    }
}
