//! What a study must show to be a success.

use super::{Analysis, Measure, Test};
use crate::engine::conclusion::{Decision, Side};
use crate::error::Undefined;
use crate::stats::normal::ZTest;

#[derive(Clone, Copy, Debug)]
pub enum Criterion {
    /// The test rejects. If it must do so on one side `only`, the other counts as not rejecting.
    Reject {
        test: Test,
        region: ZTest,
        only: Option<Side>,
    },
    /// The measure's two-sided interval is no wider than `width`.
    Width { measure: Measure, width: f64 },
    /// The measure's lower limit is above `goal`, or without one above its true value. The limit
    /// is `critical` standard errors down, and misses with the chance `tail`.
    Goal {
        measure: Measure,
        goal: Option<f64>,
        tail: f64,
        critical: f64,
    },
}

impl Criterion {
    pub fn measure(self) -> Option<Measure> {
        match self {
            Self::Reject { .. } => None,
            Self::Width { measure, .. } | Self::Goal { measure, .. } => Some(measure),
        }
    }
}

pub(super) fn on_side(only: Option<Side>, decision: Decision) -> Decision {
    Ok(decision?.filter(|side| only.map_or(true, |only| only == *side)))
}

impl Analysis<'_> {
    /// The exact lower limit of a negative predictive value of 1, from the low patients who did
    /// not drop out. A subcohort does not tell their number.
    pub(super) fn limit_without_events(&self, tail: f64) -> Result<f64, Undefined> {
        self.sample.check_whole()?;
        let (records, high) = (&self.assayed.records, self.high()?);
        let is_known = |&i: &usize| !high[i] && !records[i].is_dropout(self.assayed.horizon);
        let known = (0..records.len()).filter(is_known).count();
        Ok(tail.powf((known as f64).recip()))
    }
}
