//! Censored times of two groups, to and from R.

use crate::gateway::Checked;
use crate::rows::Table;
use extendr_api::prelude::*;
use trialpower_core::error::ensure;
use trialpower_core::stats::risk_table::Subject;

/// Reads the columns `time`, `event` (0/1) and the 0/1 column named by `group`.
pub fn read_subjects(data: &Table, group: &str) -> Checked<Vec<Subject>> {
    let times = data.numbers("time")?;
    ensure(
        times.iter().all(|time| time.is_finite() && *time >= 0.0),
        "times must be finite and not negative",
    )?;
    let rows = times.iter().zip(data.numbers("event")?);
    Ok(rows
        .zip(data.numbers(group)?)
        .map(|((&time, &event), &group)| Subject {
            time,
            event: event == 1.0,
            group: u8::from(group == 1.0),
        })
        .collect())
}

/// The columns `time`, `event` and `group`.
pub fn write_subjects(subjects: &[Subject]) -> List {
    list!(
        time = subjects.iter().map(|s| s.time).collect_robj(),
        event = subjects.iter().map(|s| i32::from(s.event)).collect_robj(),
        group = subjects.iter().map(|s| i32::from(s.group)).collect_robj()
    )
}
