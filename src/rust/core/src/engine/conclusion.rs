//! What one simulated study reports: the hypotheses that it rejected and on which side, whether a
//! test was undefined, and whether it ended short of its events.

use crate::error::Undefined;

/// The direction of a significant result. Benefit is the side that a one-sided test looks at, and
/// the side on which a test with no direction rejects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Benefit,
    Harm,
}

impl Side {
    /// The side on which `statistic` lies beyond its bounds, if it does.
    #[inline]
    pub fn beyond(statistic: f64, harm_bound: f64, benefit_bound: f64) -> Option<Self> {
        if statistic > benefit_bound {
            Some(Self::Benefit)
        } else {
            (statistic < harm_bound).then_some(Self::Harm)
        }
    }

    /// The side of a signed statistic. Zero counts as benefit.
    #[inline]
    pub fn of(statistic: f64) -> Self {
        if statistic < 0.0 {
            Self::Harm
        } else {
            Self::Benefit
        }
    }
}

/// The side on which one test rejects, if it does, or why it cannot be computed.
pub type Decision = Result<Option<Side>, Undefined>;

/// The hypotheses of a study are numbered from 0 up to this limit.
pub const MAX_HYPOTHESES: usize = u16::BITS as usize;

/// The part of a conclusion that a tally counts. Hypothesis `i` is bit `i` of each set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Outcome {
    pub benefit: u16,
    pub harm: u16,
    pub short_of_events: bool,
}

impl Outcome {
    pub fn rejects_any(self) -> bool {
        self.benefit | self.harm != 0
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Conclusion {
    pub outcome: Outcome,
    /// Why a test could not be computed. The tests of other hypotheses may still have rejected.
    pub undefined: Option<Undefined>,
}

impl Conclusion {
    /// For a study whose success has no direction, such as the choice of a right dose.
    #[inline]
    pub fn success(succeeds: bool) -> Self {
        Ok(succeeds.then_some(Side::Benefit)).into()
    }

    /// Adds the decision on the hypothesis of that number.
    #[inline]
    pub fn with(mut self, hypothesis: usize, decision: Decision) -> Self {
        debug_assert!(hypothesis < MAX_HYPOTHESES);
        match decision {
            Ok(Some(Side::Benefit)) => self.outcome.benefit |= 1 << hypothesis,
            Ok(Some(Side::Harm)) => self.outcome.harm |= 1 << hypothesis,
            Ok(None) => {}
            Err(cause) => self.undefined = self.undefined.or(Some(cause)),
        }
        self
    }

    #[inline]
    pub fn short_of_events(mut self, is_short: bool) -> Self {
        self.outcome.short_of_events = is_short;
        self
    }
}

/// The conclusion of a study that has one hypothesis.
impl From<Decision> for Conclusion {
    #[inline]
    fn from(decision: Decision) -> Self {
        Self::default().with(0, decision)
    }
}
