//! The tests of a survival trial, for simulated and measured data alike.

use crate::error::{ensure, Error, Undefined};
use crate::stats::cox::score_and_information;
use crate::stats::curve_difference::{difference, summarize, Estimate, Summary};
use crate::stats::logrank::logrank;
use crate::stats::max_combo::MaxCombo;
use crate::stats::normal::upper_tail;
use crate::stats::timed_table::{check_comparable, TimedTable};
use crate::stats::weighted_logrank::{standardize, weighted_logrank, Weight};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Test {
    /// With a margin other than 1, the Cox score test at that hazard ratio.
    Logrank,
    /// The log-rank test, which is to be given all patients as one stratum.
    Unstratified,
    Weighted(Weight),
    MaxCombo,
    /// The difference between the Kaplan-Meier curves, at or up to a month.
    Curves(Summary, f64),
}

impl Test {
    pub fn month(self) -> Option<f64> {
        match self {
            Self::Curves(_, month) => Some(month),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Analysis {
    pub(super) test: Test,
    pub(super) margin: f64,
    /// 1 if more events favour treatment, and -1 if fewer do.
    pub(super) sign: f64,
}

/// One test on measured data.
#[derive(Clone, Copy, Debug)]
pub struct TestResult {
    pub z: f64,
    pub p_value: f64,
}

impl Analysis {
    /// `good_event` is for an endpoint such as response, where a shorter time is better.
    pub fn new(test: Test, margin: f64, good_event: bool) -> Result<Self, Error> {
        let (holds, rule) = match test {
            Test::Weighted(Weight::FlemingHarrington { early, late }) => (
                [early, late]
                    .iter()
                    .all(|power| (0.0..f64::INFINITY).contains(power)),
                "the powers of a Fleming-Harrington test must be finite and not negative",
            ),
            Test::Weighted(Weight::Modest { cap }) => {
                (cap >= 1.0, "the cap of a modest test must be at least 1")
            }
            Test::Curves(_, month) => (
                month > 0.0 && month.is_finite(),
                "the month of a test must be positive and finite",
            ),
            _ => (true, ""),
        };
        ensure(holds, rule)?;
        ensure(
            margin > 0.0 && margin.is_finite(),
            "the margin must be positive and finite",
        )?;
        ensure(
            margin == 1.0 || test == Test::Logrank,
            "a margin needs the log-rank test",
        )?;
        Ok(Self {
            test,
            margin,
            sign: if good_event { 1.0 } else { -1.0 },
        })
    }

    pub fn test(&self) -> Test {
        self.test
    }

    /// The statistic, which is positive in favour of treatment.
    pub fn z(&self, strata: &[TimedTable]) -> Result<f64, Undefined> {
        let more_events = match (self.test, strata) {
            (Test::Logrank, _) if self.margin != 1.0 => cox_score(strata, self.margin),
            (Test::Logrank | Test::Unstratified, [all]) => logrank(&all.risk),
            (Test::Logrank | Test::Unstratified, _) => weighted_logrank(strata, Weight::UNWEIGHTED),
            (Test::Weighted(weight), _) => weighted_logrank(strata, weight),
            (Test::MaxCombo, _) => return Ok(self.max_combo(strata, false)?.z),
            (Test::Curves(summary, month), _) => {
                let Estimate { value, variance } = difference(summarize(strata, summary, month)?);
                standardize(-value, variance)
            }
        };
        Ok(self.sign * more_events?)
    }

    pub fn max_combo(&self, strata: &[TimedTable], two_sided: bool) -> Result<MaxCombo, Undefined> {
        MaxCombo::new(strata, self.sign, two_sided)
    }

    /// With a margin only benefit counts, and two sides double its p-value.
    pub fn test_result(
        &self,
        strata: &[TimedTable],
        two_sided: bool,
    ) -> Result<TestResult, Undefined> {
        if self.test == Test::MaxCombo {
            let combo = self.max_combo(strata, two_sided)?;
            return Ok(TestResult {
                z: combo.z,
                p_value: combo.p_value(),
            });
        }
        let z = self.z(strata)?;
        let p_value = match two_sided {
            false => upper_tail(z),
            true if self.margin == 1.0 => 2.0 * upper_tail(z.abs()),
            true => (2.0 * upper_tail(z)).min(1.0),
        };
        Ok(TestResult { z, p_value })
    }
}

fn cox_score(strata: &[TimedTable], hr: f64) -> Result<f64, Undefined> {
    check_comparable(strata)?;
    let parts = strata
        .iter()
        .map(|stratum| score_and_information(&stratum.risk, hr));
    let (score, information) = parts.fold((0.0, 0.0), |sum, part| (sum.0 + part.0, sum.1 + part.1));
    standardize(score, information)
}
