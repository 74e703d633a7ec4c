//! Fisher's exact test, with the two-sided p-value of R's `fisher.test()`: the probability of
//! all tables that are no likelier than the one observed.

use crate::stats::window::Window;
use std::ops::Range;

/// Tables this close in probability are equally likely, as in `fisher.test()`.
const TIE: f64 = 1.0 + 1e-7;
/// A p-value that equals alpha but for rounding error rejects.
const SLACK: f64 = 1.0 + 1e-12;

/// The responses on treatment at which the test does not reject, given the `total`.
pub fn accepted(sizes: [u64; 2], total: u64, alpha: f64, two_sided: bool) -> Range<u64> {
    let null = Window::hypergeometric(sizes, total, alpha * 1e-15);
    let mut kept = null.values();
    if !two_sided {
        kept.start = 0;
    }
    let mut p_value = 0.0;
    // Gives up the least likely table at either end, or both if they tie, while alpha lasts.
    while !kept.is_empty() {
        let (low, high) = (null.chance(kept.start), null.chance(kept.end - 1));
        let take_high = !two_sided || high <= low * TIE;
        let take_low = two_sided && low <= high * TIE && kept.end - kept.start > 1;
        p_value += if take_low { low } else { 0.0 } + if take_high { high } else { 0.0 };
        if p_value > alpha * SLACK {
            break;
        }
        kept.start += u64::from(take_low);
        kept.end -= u64::from(take_high);
    }
    kept
}
