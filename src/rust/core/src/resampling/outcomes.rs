//! Other outcomes for a pilot's patients, which keep as much of their own as they can.
//!
//! A patient has the fitted relative hazard r, and is to have r'. Their own recurrence is kept
//! with the chance min(1, r' / r). Another comes from the hazard max(r' - r, 0) dΛ while they were
//! followed, and r' dΛ afterwards. To draw every outcome from the fit instead would lose whatever
//! the fit misses, such as a waning effect.

use super::hazard::{relative_hazard, Steps};
use super::Pool;
use crate::stats::follow_up::{Outcome, Record};

/// What a study assumes in place of the pilot's own figures.
#[derive(Clone, Debug, PartialEq)]
pub struct Changes {
    /// The log hazard ratios of recurrence and of death, one for each of the pool's columns.
    pub recurrence: Vec<f64>,
    pub death: Vec<f64>,
    /// The factor on the risk of recurrence by the horizon.
    pub risk_factor: f64,
    /// The constant hazard that replaces all of the pilot's dropout.
    pub dropout: Option<f64>,
    /// Whether nothing of a patient's own outcome is kept, as under a null hypothesis.
    pub is_afresh: bool,
}

/// Changes, with what scales their hazards of recurrence and of death.
pub struct OutcomeSampler {
    changes: Changes,
    offsets: [f64; 2],
}

impl Pool {
    /// The changes that leave every patient as they are.
    pub fn unchanged(&self) -> Changes {
        Changes {
            recurrence: self.recurrence.coefficients.clone(),
            death: self.death.coefficients.clone(),
            risk_factor: 1.0,
            dropout: None,
            is_afresh: false,
        }
    }

    /// There is none where nothing changes.
    pub fn sampler(&self, changes: &Changes) -> Option<OutcomeSampler> {
        let (records, columns) = (&self.records, &self.columns);
        (*changes != self.unchanged()).then(|| OutcomeSampler {
            offsets: [
                self.recurrence
                    .offset(records, columns, &changes.recurrence, changes.risk_factor),
                self.death.offset(records, columns, &changes.death, 1.0),
            ],
            changes: changes.clone(),
        })
    }

    /// The chance that a patient who dropped out at `time` would have recurred by the horizon. It
    /// comes from the pooled Kaplan-Meier curve, unless the `sampler` has changed that curve.
    pub fn chance_after(&self, sampler: Option<&OutcomeSampler>, row: usize, time: f64) -> f64 {
        let place = self.times.partition_point(|&own| own <= time);
        let left = |steps: &Steps| steps.total() - steps.before(place);
        let hazard = match sampler.filter(|sampler| sampler.changes.risk_factor != 1.0) {
            Some(sampler) => self.new_risk(sampler, row) * left(&self.recurrence.baseline),
            None => left(&self.pooled),
        };
        -(-hazard).exp_m1()
    }

    fn new_risk(&self, sampler: &OutcomeSampler, row: usize) -> f64 {
        relative_hazard(
            &self.columns,
            row,
            &sampler.changes.recurrence,
            sampler.offsets[0],
        )
    }

    /// The outcome of the patient in `row`, from four uniform numbers.
    pub(super) fn outcome(
        &self,
        sampler: &OutcomeSampler,
        row: usize,
        uniform: [f64; 4],
    ) -> Record {
        let [keep, recur, die, leave] = uniform;
        let wait = |u: f64| (1.0 - u).ln().abs();
        let at = |place: Option<usize>| place.map_or(f64::INFINITY, |place| self.times[place]);
        let (changes, time) = (&sampler.changes, self.records[row].time);
        let own = (!changes.is_afresh).then_some(self.records[row].outcome);
        // The first time at which the pilot does not show whether the patient had this outcome.
        let unseen = |outcome| own.map_or(0, |own| self.places[row] + usize::from(outcome <= own));

        let (old, new) = (self.recurrence.risks[row], self.new_risk(sampler, row));
        let (baseline, from) = (&self.recurrence.baseline, unseen(Outcome::Event));
        let (excess, waited) = ((new - old).max(0.0), wait(recur));
        let while_followed = excess * baseline.before(from);
        let mut recurrence = at(if waited < while_followed {
            baseline.crossing(0, waited / excess)
        } else {
            baseline.crossing(from, (waited - while_followed) / new)
        });
        if own == Some(Outcome::Event) && keep * old < new {
            recurrence = recurrence.min(time);
        }

        let death = if own == Some(Outcome::Death) {
            time
        } else if self.death.baseline.total() > 0.0 {
            let risk = relative_hazard(&self.columns, row, &changes.death, sampler.offsets[1]);
            let baseline = &self.death.baseline;
            at(baseline.crossing(unseen(Outcome::Death), wait(die) / risk))
        } else {
            f64::INFINITY
        };
        let dropout = match changes.dropout {
            Some(hazard) => wait(leave) / hazard,
            None if own == Some(Outcome::Censored) => time,
            None => at(self
                .dropout
                .crossing(unseen(Outcome::Censored), wait(leave))),
        };

        let censoring = dropout.min(self.horizon);
        if recurrence <= death.min(censoring) {
            Record::new(recurrence, Outcome::Event)
        } else if death <= censoring {
            Record::new(death, Outcome::Death)
        } else {
            Record::new(censoring, Outcome::Censored)
        }
    }
}
