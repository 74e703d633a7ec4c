//! The estimates and the four tests, for simulated and real studies alike.

use crate::error::Undefined;
use crate::stats::cox::{cox, CoxFit};
use crate::stats::kaplan_meier::{self, Survival};
use crate::stats::logrank::logrank;
use crate::stats::risk_table::RiskTable;

#[derive(Clone, Copy, Debug)]
pub enum Test {
    Km,
    KmLoglog,
    Logrank,
    Cox,
}

pub struct Analysis<'a> {
    table: &'a RiskTable,
    /// MR-Low, then MR-High.
    pub curves: [Result<Survival, Undefined>; 2],
    pub pooled: Result<Survival, Undefined>,
    pub cox: Result<CoxFit, Undefined>,
}

impl<'a> Analysis<'a> {
    pub fn new(table: &'a RiskTable) -> Self {
        Self {
            table,
            curves: [0, 1].map(|group| kaplan_meier::of_group(table, group)),
            pooled: kaplan_meier::pooled(table),
            cox: cox(table),
        }
    }

    /// The statistic of a test. It is positive when MR-High does worse.
    pub fn z(&self, test: Test) -> Result<f64, Undefined> {
        self.table.check_comparable()?;
        match test {
            Test::Km => kaplan_meier::difference_z([self.curves[0]?, self.curves[1]?]),
            Test::KmLoglog => kaplan_meier::loglog_z([self.curves[0]?, self.curves[1]?]),
            Test::Logrank => logrank(self.table),
            Test::Cox => Ok(self.cox?.wald_z()),
        }
    }
}
