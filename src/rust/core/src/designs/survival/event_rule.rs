//! A final analysis that waits for its events only within a window of dates.

use super::{Look, LookTime};
use crate::sequential::{self, final_bound};
use std::sync::OnceLock;

#[derive(Clone, Copy, Debug)]
pub struct EventRule {
    /// The months after the end of enrolment before which the analysis never takes place.
    pub min_follow_up: f64,
    /// The date by which it always does, which may be infinite.
    pub max_month: f64,
    /// The type I error of one side, over all looks.
    pub level: f64,
    /// Whether the futility bounds bind.
    pub binding: bool,
}

/// The last efficacy bound for each number of events that a trial may end with. Each is computed
/// when a replicate first needs it, and depends on nothing else.
pub struct FinalBounds {
    /// With their event counts as their times.
    interims: Vec<sequential::Look>,
    level: f64,
    by_events: Vec<OnceLock<f64>>,
}

impl FinalBounds {
    pub fn new(interims: &[Look], rule: EventRule, patients: usize) -> Self {
        let counted = |look: &Look| match look.when {
            LookTime::Event(count) => Some(
                sequential::Look {
                    time: count as f64,
                    benefit: look.benefit,
                    harm: look.harm,
                    futility: look.futility,
                }
                .compulsory(rule.binding),
            ),
            LookTime::Month(_) => None,
        };
        Self {
            interims: interims.iter().filter_map(counted).collect(),
            level: rule.level,
            by_events: vec![OnceLock::new(); patients + 1],
        }
    }

    /// The bound that spends all the alpha that the looks reached by then have left.
    pub fn at(&self, events: usize) -> f64 {
        *self.by_events[events].get_or_init(|| {
            let events = events as f64;
            let held = self.interims.partition_point(|look| look.time <= events);
            // With no events there is no information, and nothing can be shown.
            final_bound(&self.interims[..held], events, self.level).unwrap_or(f64::INFINITY)
        })
    }
}
