//! The rejection region of a test whose evidence for treatment rises with the responses on
//! treatment and falls with those on control. Its edge is a staircase, which one walk traces.

use super::power::Rejecting;
use crate::stats::pmf::Pmf;
use std::ops::Range;

pub struct RejectionRegion {
    on_control: Range<u64>,
    /// For each count on control, the counts on treatment at which the test does not reject.
    accepted: Vec<Range<u64>>,
}

impl RejectionRegion {
    /// Traces the region within the `counts` of each arm. `benefit` and `harm` say whether a pair
    /// of counts rejects on that side.
    pub fn trace(
        [on_control, on_treatment]: [Range<u64>; 2],
        benefit: impl Fn([u64; 2]) -> bool,
        harm: impl Fn([u64; 2]) -> bool,
    ) -> Self {
        let (mut start, mut end) = (on_treatment.start, on_treatment.start);
        let step = |control: u64| {
            while start < on_treatment.end && harm([control, start]) {
                start += 1;
            }
            end = end.max(start);
            while end < on_treatment.end && !benefit([control, end]) {
                end += 1;
            }
            start..end
        };
        let accepted = on_control.clone().map(step).collect();
        Self {
            on_control,
            accepted,
        }
    }

    /// The probability of rejecting, for arms whose counts lie within those traced.
    pub fn chance(&self, [control, treatment]: &[Pmf; 2]) -> Rejecting {
        let tails = treatment.tails();
        let mut chance = Rejecting::default();
        for count in control.values() {
            let kept = &self.accepted[(count - self.on_control.start) as usize];
            let below = tails.below(kept.start);
            chance.either += control.chance(count) * (below + tails.at_least(kept.end));
            chance.harm += control.chance(count) * below;
        }
        chance
    }
}
