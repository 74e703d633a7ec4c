//! The power of Fisher's test, in one pass over the total responses.

use super::fisher::Boundary;
use super::power::Rejecting;
use crate::stats::pmf::Pmf;
use std::ops::RangeInclusive;

/// All but 2 exp(-28) of the totals, by Bernstein's inequality.
fn likely_totals(sizes: [u64; 2], rates: [f64; 2]) -> RangeInclusive<u64> {
    const EXPONENT: f64 = 28.0;
    let means = [0, 1].map(|arm| sizes[arm] as f64 * rates[arm]);
    let variance = means[0] * (1.0 - rates[0]) + means[1] * (1.0 - rates[1]);
    let reach = EXPONENT / 3.0 + (EXPONENT * (EXPONENT / 9.0 + 2.0 * variance)).sqrt();
    let mean = means[0] + means[1];
    (mean - reach) as u64..=((mean + reach) as u64).min(sizes[0] + sizes[1])
}

/// The sum of `term` from `from` up to `to`, which changes sign if `to` is the lower.
fn signed_sum(from: u64, to: u64, term: impl Fn(u64) -> f64) -> f64 {
    (from..to).map(&term).sum::<f64>() - (to..from).map(&term).sum::<f64>()
}

/// The decision on y responses on treatment changes only at a total t where the boundary passes
/// y. So each such crossing adds, or takes back, P(y) times a tail of the control arm at t - y.
pub fn fisher_power(
    sizes: [u64; 2],
    rates: [f64; 2],
    [control, treatment]: &[Pmf; 2],
    alpha: f64,
    two_sided: bool,
) -> Rejecting {
    let (first, last) = likely_totals(sizes, rates).into_inner();
    let (on_control, on_treatment) = (control.tails(), treatment.tails());
    let mut boundary = Boundary::new(sizes, first, alpha, two_sided);
    let mut before = boundary.accepted();
    let mut power = on_treatment.below(before.start);
    let mut harm = power;
    for total in first + 1..=last {
        boundary.advance();
        let now = boundary.accepted();
        let benefit_until = |y| treatment.chance(y) * on_control.below(total.saturating_sub(y));
        let harm_from = |y| treatment.chance(y) * on_control.at_least(total.saturating_sub(y));
        let more_harm = signed_sum(before.start, now.start, harm_from);
        power += signed_sum(before.end, now.end, benefit_until) + more_harm;
        harm += more_harm;
        before = now;
    }
    Rejecting {
        either: power + on_treatment.at_least(before.end),
        harm,
    }
}
