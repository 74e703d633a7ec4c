//! The eight tests, for simulated and real studies alike. Each fit is made once, when needed.

use super::{Cohort, Sample};
use crate::engine::conclusion::Decision;
use crate::error::Undefined;
use crate::stats::aalen_johansen::Incidence;
use crate::stats::auc::Auc;
use crate::stats::concordance::Ranks;
use crate::stats::cox::cox;
use crate::stats::follow_up::Exits;
use crate::stats::gray::gray;
use crate::stats::likelihood_ratio::{signed_root, two_group_lrt};
use crate::stats::logrank::logrank;
use crate::stats::normal::ZTest;
use crate::stats::regression::{fine_gray, two_group_fine_gray, Estimate, Fit, Search, WaldTest};
use crate::stats::risk_table::RiskTable;
use std::cell::OnceCell;

pub const NO_GROUPS: Undefined = Undefined("the marker is a score with no cutoff");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Test {
    Cox,
    Lrt,
    Interaction,
    InteractionLrt,
    FineGray,
    Logrank,
    Gray,
    Cif,
}

type TableStatistic = fn(&RiskTable) -> Result<f64, Undefined>;

impl Test {
    pub fn allows_subcohort(self) -> bool {
        matches!(self, Self::Cox | Self::Interaction | Self::Cif)
    }

    /// The statistic of two whole groups with nothing to adjust for, if a risk table gives it.
    pub(super) fn on_risk_table(self) -> Option<TableStatistic> {
        match self {
            Self::Cox => Some(|table| Ok(cox(table)?.wald_z())),
            Self::Lrt => Some(two_group_lrt),
            Self::Logrank => Some(logrank),
            _ => None,
        }
    }
}

type Lazy<T> = OnceCell<Result<T, Undefined>>;

pub struct Analysis<'a> {
    pub sample: &'a Sample<'a>,
    pub(super) assayed: &'a Cohort,
    pub(super) search: Search<'a>,
    pub(super) table: Lazy<RiskTable>,
    pub(super) main_fit: Lazy<Fit<'a>>,
    pub(super) interaction_fit: Lazy<Fit<'a>>,
    log_shr: Lazy<Estimate>,
    pub(super) curves: [Lazy<Incidence>; 2],
    pub(super) ranks: Lazy<Ranks>,
    pub(super) scores: Lazy<[Vec<f64>; 2]>,
    pub(super) concordances: Lazy<[Auc; 2]>,
}

pub(super) fn once<T>(
    cell: &Lazy<T>,
    make: impl FnOnce() -> Result<T, Undefined>,
) -> Result<&T, Undefined> {
    cell.get_or_init(make).as_ref().map_err(|cause| *cause)
}

impl<'a> Analysis<'a> {
    pub fn new(sample: &'a Sample<'a>) -> Self {
        Self::starting_at(sample, &[])
    }

    /// The fits begin at these log hazard ratios, which only shortens them.
    pub(super) fn starting_at(sample: &'a Sample<'a>, start: &'a [f64]) -> Self {
        Self {
            sample,
            assayed: &sample.assayed,
            search: Search { start, until: None },
            table: OnceCell::new(),
            main_fit: OnceCell::new(),
            interaction_fit: OnceCell::new(),
            log_shr: OnceCell::new(),
            curves: Default::default(),
            ranks: OnceCell::new(),
            scores: OnceCell::new(),
            concordances: OnceCell::new(),
        }
    }

    /// The decision that `z` gives, found sooner: fits begin at the true `effects`, and a Wald
    /// test on the whole cohort stops once its decision is clear.
    pub(super) fn decide(
        sample: &'a Sample<'a>,
        test: Test,
        region: ZTest,
        effects: &'a [f64],
    ) -> Decision {
        let mut analysis = Self::new(sample);
        let wald = |column, sign| {
            (!sample.is_weighted).then_some(WaldTest {
                column,
                sign,
                region,
            })
        };
        let until = match test {
            Test::Cox => wald(0, 1.0),
            Test::Interaction => wald(analysis.columns().len(), -1.0),
            _ => None,
        };
        analysis.search = Search {
            start: effects,
            until,
        };
        region.decide(analysis.z(test))
    }

    /// The statistic of a test. It is positive when high patients do worse or, for an
    /// interaction, when they gain more from treatment.
    pub fn z(&self, test: Test) -> Result<f64, Undefined> {
        if !test.allows_subcohort() {
            self.sample.check_whole()?;
        }
        match test {
            Test::Cox => Ok(self.log_hr()?.wald_z()),
            Test::Lrt if self.is_two_groups() => two_group_lrt(self.table()?),
            Test::Lrt => {
                let (full, reduced) = (self.main_fit()?, self.reduced_fit()?);
                Ok(signed_root(
                    full.log_likelihood() - reduced.log_likelihood(),
                    full.sign(0),
                ))
            }
            Test::Interaction => Ok(-self.log_hr_interaction()?.wald_z()),
            Test::InteractionLrt => {
                let full = self.interaction_fit()?;
                let gain = full.log_likelihood() - self.main_fit()?.log_likelihood();
                Ok(-signed_root(gain, full.sign(self.columns().len())))
            }
            Test::FineGray => Ok(self.log_shr()?.wald_z()),
            Test::Logrank => logrank(self.table()?),
            Test::Gray => gray(&self.assayed.records, self.high()?),
            Test::Cif => Ok(self.risk_difference()?.wald_z()),
        }
    }

    /// The marker's cause-specific log hazard ratio, adjusted for the covariates and the arm.
    pub fn log_hr(&self) -> Result<Estimate, Undefined> {
        if self.is_two_groups() {
            let fit = cox(self.table()?)?;
            return Estimate::with_variance(fit.log_hr, fit.std_error.powi(2));
        }
        self.main_fit()?.estimate(0, self.sample.fractions)
    }

    /// The coefficient of marker × arm.
    pub fn log_hr_interaction(&self) -> Result<Estimate, Undefined> {
        self.interaction_fit()?
            .estimate(self.columns().len(), self.sample.fractions)
    }

    /// The marker's log subdistribution hazard ratio, adjusted as `log_hr` is.
    pub fn log_shr(&self) -> Result<Estimate, Undefined> {
        self.sample.check_whole()?;
        self.check_marker()?;
        once(&self.log_shr, || {
            let records = &self.assayed.records;
            if self.is_two_groups() {
                return two_group_fine_gray(&Exits::of_records(records, self.high()?));
            }
            fine_gray(records, &self.columns(), &self.start())
        })
        .copied()
    }

    pub(super) fn high(&self) -> Result<&'a [bool], Undefined> {
        self.assayed.high.as_deref().ok_or(NO_GROUPS)
    }
}
