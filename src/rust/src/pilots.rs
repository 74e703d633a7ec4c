//! The pilots that the rows of a job resample, and how a row departs from its pilot.

use crate::gateway::Checked;
use crate::rows::{Row, Table};
use extendr_api::prelude::*;
use std::sync::Arc;
use trialpower_core::error::Error;
use trialpower_core::resampling::differs;

/// Each is read once, however many rows resample it.
pub struct Pilots<P>(Vec<Arc<P>>);

impl<P> Pilots<P> {
    /// Each of the list of `pilots` has its patients' columns, and last its `horizon`.
    pub fn new(pilots: &Robj, read: impl Fn(&Robj, f64) -> Checked<P>) -> Checked<Self> {
        let one = |data: Robj| {
            let horizon = Table::new(&data)?.first().number("horizon")?;
            read(&data, horizon).map(Arc::new)
        };
        let pilots = pilots.as_list().unwrap_or_default();
        pilots.values().map(one).collect::<Checked<_>>().map(Self)
    }

    /// The one that the row's `pilot_number` names, from 1. A row of the model has none.
    pub fn of(&self, row: Row) -> Checked<Option<Arc<P>>> {
        let find = |number: f64| {
            let found = self.0.get((number as usize).wrapping_sub(1)).cloned();
            found.ok_or_else(|| Error("a pilot is missing".to_owned()))
        };
        row.optional("pilot_number").map(find).transpose()
    }
}

/// The row's assumption `name`, if it is not the pilot's, which is in the column `own_<name>`.
pub fn departure(row: Row, name: &str) -> Option<f64> {
    let (assumed, own) = (row.optional(name)?, row.optional(&format!("own_{name}"))?);
    differs(assumed, own).then_some(assumed)
}

pub fn risk_factor(row: Row) -> Option<f64> {
    Some(departure(row, "recur_rate")? / row.optional("own_recur_rate")?)
}
