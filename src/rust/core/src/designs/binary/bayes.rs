//! The Bayesian comparison, in which only the control arm borrows from earlier patients.

use super::rejection_region::RejectionRegion;
use crate::stats::beta_mixture::{clearly_above, BetaMixture};
use std::ops::Range;

/// The posterior probability that treatment has the higher rate. Its prior is the vague part of
/// the `control` arm's.
pub fn treatment_better(control: &BetaMixture, responses: [u64; 2], sizes: [u64; 2]) -> f64 {
    let treatment = control
        .vague()
        .updated(responses[1] as f64, sizes[1] as f64);
    let control = control.updated(responses[0], sizes[0]);
    control.average(|part| treatment.exceeds(part))
}

/// Where, among the `counts` of each arm, an arm is better with a probability above 1 - `level`.
/// Under any prior a response moves its arm's posterior upwards, so the edge is a staircase.
pub fn region(
    control: &BetaMixture,
    sizes: [u64; 2],
    counts: [Range<u64>; 2],
    level: f64,
    two_sided: bool,
) -> RejectionRegion {
    let better = |responses| treatment_better(control, responses, sizes);
    RejectionRegion::trace(
        counts,
        |responses| clearly_above(level, 1.0 - better(responses)),
        |responses| two_sided && clearly_above(level, better(responses)),
    )
}
