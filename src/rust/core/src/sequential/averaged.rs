//! A chance of success, averaged over an uncertain effect.

use crate::stats::adaptive::integrate;
use crate::stats::normal::density;

/// In standard deviations. A normal law has no mass to speak of beyond the outer ones.
const PRIOR_CUTS: [f64; 5] = [-8.0, -2.5, 0.0, 2.5, 8.0];
/// A power rises between these drifts, which may be a narrow part of a wide prior.
const DRIFT_CUTS: [f64; 7] = [-16.0, -4.0, 0.0, 3.0, 6.0, 16.0, 64.0];

/// The mean of `chance_at(drift)`, where the drift is normal with this `mean` and `sd`.
pub fn mean_over_drift(chance_at: impl Fn(f64) -> f64, mean: f64, sd: f64) -> f64 {
    if sd == 0.0 {
        return chance_at(mean);
    }
    let mut cuts: Vec<_> = DRIFT_CUTS.iter().map(|drift| (drift - mean) / sd).collect();
    cuts.retain(|cut| cut.abs() < PRIOR_CUTS[4]);
    cuts.extend(PRIOR_CUTS);
    cuts.sort_by(f64::total_cmp);
    cuts.dedup();
    // The density's own integral sets the tolerance, so a negligible chance costs no refinement.
    let terms = |x: f64| [density(x) * chance_at(mean + sd * x), density(x)];
    integrate(terms, &cuts, 1e-6)[0].clamp(0.0, 1.0)
}
