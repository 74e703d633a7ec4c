//! A cohort's columns, and how measured data become one.

use crate::error::{ensure, Error};
use crate::stats::concordance::Ranks;
use crate::stats::follow_up::{Outcome, Record};
use crate::stats::risk_table::{merge_near_ties, Subject, TIE_TOLERANCE};

/// For analysis the patients are sorted as records must be, and none passes the horizon.
#[derive(Clone, Debug, Default)]
pub struct Cohort {
    pub records: Vec<Record>,
    /// NaN for a patient with no result.
    pub marker: Vec<f64>,
    /// Whether the marker is 0 or 1, and not a score.
    pub is_binary: bool,
    pub high: Option<Vec<bool>>,
    /// The marker's ranks, if they are known without sorting.
    pub ranks: Option<Ranks>,
    pub covariates: Vec<Vec<f64>>,
    /// 1 for treatment, and 0 for control.
    pub arm: Option<Vec<f64>>,
    pub subcohort: Option<Vec<bool>>,
    /// Any predicted risks by the horizon: the model's, and then those of a clinical model.
    pub risks: Vec<Vec<f64>>,
    pub horizon: f64,
}

/// Measured columns in any order of rows. NaN is a missing value, and a flag is 0 or 1.
#[derive(Clone, Debug, Default)]
pub struct Data<'a> {
    pub time: &'a [f64],
    pub event: &'a [f64],
    pub death: Option<&'a [f64]>,
    pub marker: &'a [f64],
    /// Without it, a marker of 0 and 1 gives the groups.
    pub high: Option<&'a [f64]>,
    pub covariates: Vec<&'a [f64]>,
    pub arm: Option<&'a [f64]>,
    pub subcohort: Option<&'a [f64]>,
    pub risks: Vec<&'a [f64]>,
}

impl Cohort {
    /// Cuts follow-up at `horizon`, which may be infinite, merges near ties and sorts.
    ///
    /// A patient who lacks the marker, the group, a covariate, a risk or the arm has no result.
    /// With a subcohort such a patient stays in the cohort, and without one is dropped.
    pub fn from_data(data: &Data, horizon: f64) -> Result<Self, Error> {
        data.validate()?;
        ensure(horizon > 0.0, "horizon must be positive")?;
        let mut marker = data.marker.to_vec();
        let numbers = data.covariates.iter().chain(&data.risks);
        for column in numbers.chain(&data.high).chain(&data.arm) {
            for (marker, value) in marker.iter_mut().zip(*column) {
                *marker = if value.is_nan() { f64::NAN } else { *marker };
            }
        }
        let kept = (0..marker.len()).filter(|&i| data.subcohort.is_some() || !marker[i].is_nan());
        let mut rows: Vec<_> = kept.map(|i| data.row(i, horizon)).collect();
        let horizon = sort_and_merge(&mut rows, horizon);

        let numbers = |column: &[f64]| {
            rows.iter()
                .map(|row| column[row.index as usize])
                .collect::<Vec<_>>()
        };
        let flags = |column: &[f64]| {
            rows.iter()
                .map(|row| column[row.index as usize] == 1.0)
                .collect()
        };
        let is_binary = marker.iter().all(|&x| is_flag(x) || x.is_nan());
        Ok(Self {
            records: rows
                .iter()
                .map(|row| Record::new(row.time, row.outcome))
                .collect(),
            marker: numbers(&marker),
            is_binary,
            ranks: None,
            high: data.high.or(is_binary.then_some(data.marker)).map(flags),
            covariates: data
                .covariates
                .iter()
                .map(|column| numbers(column))
                .collect(),
            risks: data.risks.iter().map(|column| numbers(column)).collect(),
            arm: data.arm.map(numbers),
            subcohort: data.subcohort.map(flags),
            horizon,
        })
    }

    /// The patients with these indices, in that order.
    pub(super) fn select(&self, rows: &[usize]) -> Self {
        fn pick<T: Copy>(column: &[T], rows: &[usize]) -> Vec<T> {
            rows.iter().map(|&i| column[i]).collect()
        }
        Self {
            records: pick(&self.records, rows),
            marker: pick(&self.marker, rows),
            ranks: self.ranks.as_ref().map(|ranks| ranks.select(rows)),
            high: self.high.as_ref().map(|column| pick(column, rows)),
            covariates: self
                .covariates
                .iter()
                .map(|column| pick(column, rows))
                .collect(),
            risks: self.risks.iter().map(|column| pick(column, rows)).collect(),
            arm: self.arm.as_ref().map(|column| pick(column, rows)),
            subcohort: self.subcohort.as_ref().map(|column| pick(column, rows)),
            ..*self
        }
    }
}

struct Row {
    time: f64,
    index: u32,
    outcome: Outcome,
}

fn is_flag(value: f64) -> bool {
    value == 0.0 || value == 1.0
}

impl Data<'_> {
    fn validate(&self) -> Result<(), Error> {
        let complete = || {
            [Some(self.event), self.death, self.subcohort]
                .into_iter()
                .flatten()
        };
        let groups = || self.high.into_iter().chain(self.arm);
        let numbers = || self.covariates.iter().copied().chain([self.marker]);
        ensure(
            complete()
                .chain(groups())
                .chain(numbers())
                .chain(self.risks.iter().copied())
                .all(|column| column.len() == self.time.len()),
            "the columns must have one length",
        )?;
        ensure(
            u32::try_from(self.time.len()).is_ok(),
            "there are too many rows",
        )?;
        ensure(
            self.time
                .iter()
                .all(|time| time.is_finite() && *time >= 0.0),
            "times must be finite and not negative",
        )?;
        ensure(
            complete().flatten().all(|&x| is_flag(x)),
            "event, death and subcohort must be 0 or 1",
        )?;
        ensure(
            groups().flatten().all(|&x| is_flag(x) || x.is_nan()),
            "high and arm must be 0, 1 or missing",
        )?;
        ensure(
            !(self.risks.iter().copied().flatten()).any(|&p| p <= 0.0 || p >= 1.0),
            "a risk must lie in (0, 1) or be missing",
        )?;
        ensure(
            !numbers().flatten().any(|x| x.is_infinite()),
            "the marker and the covariates must be finite or missing",
        )
    }

    /// Ends follow-up at the horizon. A time that misses it by rounding error alone is at it.
    /// A recurrence outranks a death in the same row.
    fn row(&self, i: usize, horizon: f64) -> Row {
        let time = self.time[i];
        let outcome = if time > horizon * (1.0 + TIE_TOLERANCE) {
            Outcome::Censored
        } else if self.event[i] == 1.0 {
            Outcome::Event
        } else if self.death.is_some_and(|death| death[i] == 1.0) {
            Outcome::Death
        } else {
            Outcome::Censored
        };
        Row {
            // `abs` is for minus zero.
            time: if time >= horizon * (1.0 - TIE_TOLERANCE) {
                horizon
            } else {
                time.abs()
            },
            index: i as u32,
            outcome,
        }
    }
}

/// Returns the horizon, which moves with the times that are merged with it.
fn sort_and_merge(rows: &mut [Row], horizon: f64) -> f64 {
    // Times are not negative, so their bits sort as they do.
    rows.sort_unstable_by_key(|row| row.time.to_bits());
    let reached = rows.partition_point(|row| row.time < horizon);
    let subject = |row: &Row| Subject {
        time: row.time,
        event: false,
        group: 0,
    };
    let mut merged: Vec<_> = rows.iter().map(subject).collect();
    merge_near_ties(&mut merged);
    rows.iter_mut()
        .zip(&merged)
        .for_each(|(row, subject)| row.time = subject.time);
    for tied in rows.chunk_by_mut(|a, b| a.time == b.time) {
        tied.sort_unstable_by_key(|row| row.outcome);
    }
    rows.get(reached).map_or(horizon, |first| first.time)
}
