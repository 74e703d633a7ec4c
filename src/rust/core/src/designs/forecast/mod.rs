//! When a running trial will reach its events, from a blinded data cut. Each replicate draws the
//! rates from their posterior and plays out the trial (Bagiella and Heitjan 2001). Dates are
//! months from the cut.

mod hazard;

use crate::engine::stream::Stream;
use crate::error::{ensure, Error};
use hazard::HazardPosterior;
use rand_distr::{Distribution, Exp1, Gamma, StandardNormal};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Event,
    AtRisk,
    /// Censored for good.
    Lost,
}

#[derive(Clone, Copy, Debug)]
pub struct Patient {
    /// The date of entry, which is not after the cut.
    pub entry: f64,
    /// The months from entry to the event or the last contact.
    pub time: f64,
    pub status: Status,
}

impl Patient {
    fn has_event(&self) -> bool {
        self.status == Status::Event
    }
}

/// The rate at which the remaining patients enter.
#[derive(Clone, Copy, Debug)]
pub enum EntryRate {
    Known(f64),
    /// The entries in the last quarter of the enrolment so far, which lasted so many `months`, and
    /// in the quarter before.
    Recent {
        last: f64,
        before: f64,
        months: f64,
    },
}

impl EntryRate {
    fn is_valid(self) -> bool {
        match self {
            Self::Known(rate) => rate > 0.0,
            Self::Recent {
                last,
                before,
                months,
            } => last > 0.0 && before >= 0.0 && months > 0.0,
        }
    }

    /// A rate that has just changed may change as much again, in either direction.
    fn draw(self, rng: &mut Stream) -> f64 {
        match self {
            Self::Known(rate) => rate,
            Self::Recent {
                last,
                before,
                months,
            } => {
                let deviate: f64 = StandardNormal.sample(rng);
                gamma(last, months, rng) * ((last + 0.5) / (before + 0.5)).powf(deviate)
            }
        }
    }
}

/// A draw of a rate after so many `events` in so many `months`, which is 0 after none.
fn gamma(events: f64, months: f64, rng: &mut Stream) -> f64 {
    Gamma::new(events, 1.0).map_or(0.0, |law| law.sample(rng) / months)
}

pub struct Forecast {
    hazard: HazardPosterior,
    /// Each with the `log_ratio` of their time.
    at_risk: Vec<(Patient, f64)>,
    lost: f64,
    months_at_risk: f64,
    to_enrol: usize,
    entry_rate: EntryRate,
}

impl Forecast {
    pub fn new(
        patients: &[Patient],
        to_enrol: usize,
        entry_rate: EntryRate,
    ) -> Result<Self, Error> {
        let is_valid = |p: &Patient| p.entry.is_finite() && (0.0..f64::INFINITY).contains(&p.time);
        ensure(
            patients.iter().all(is_valid),
            "times must be finite and not negative",
        )?;
        ensure(
            to_enrol == 0 || entry_rate.is_valid(),
            "the patients still to come need a rate of entry",
        )?;
        let hazard = HazardPosterior::new(patients)?;
        let with_status = |status| {
            patients
                .iter()
                .filter(move |patient| patient.status == status)
        };
        let at_risk = with_status(Status::AtRisk).map(|&p| (p, hazard.log_ratio(p.time)));
        Ok(Self {
            at_risk: at_risk.collect(),
            hazard,
            lost: with_status(Status::Lost).count() as f64,
            months_at_risk: patients.iter().map(|patient| patient.time).sum(),
            to_enrol,
            entry_rate,
        })
    }

    /// Plays out one trial. It appends to `dates` the date of each of the `further` events, which
    /// rise and count from 1, and then that of the last entry. `events` is scratch.
    pub fn replicate(
        &self,
        further: &[usize],
        rng: &mut Stream,
        events: &mut Vec<u64>,
        dates: &mut Vec<f64>,
    ) {
        let hazard = self.hazard.draw(rng);
        let loss = gamma(self.lost, self.months_at_risk, rng);
        let wait = |rng: &mut Stream| -> f64 { Exp1.sample(rng) };
        events.clear();
        let mut follow = |entry: f64, since: f64, total: f64, rng: &mut Stream| {
            let time = hazard.time_of(total + wait(rng));
            if time.is_finite() && (loss == 0.0 || (time - since) * loss < wait(rng)) {
                // An event before the cut that is not yet known is dated at the cut. Dates are then
                // not negative, so their bits sort as they do.
                let date = entry + time;
                events.push(if date > 0.0 { date.to_bits() } else { 0 });
            }
        };
        for &(Patient { entry, time, .. }, log_ratio) in &self.at_risk {
            follow(entry, time, hazard.total(time, log_ratio), rng);
        }
        let mut entry = 0.0;
        if self.to_enrol > 0 {
            let mean_gap = self.entry_rate.draw(rng).recip();
            for _ in 0..self.to_enrol {
                entry += mean_gap * wait(rng);
                follow(entry, 0.0, 0.0, rng);
            }
        }
        let reached = further.partition_point(|&count| count <= events.len());
        select_each(events, 0, &further[..reached]);
        let date = |&count: &usize| {
            events
                .get(count - 1)
                .map_or(f64::INFINITY, |&bits| f64::from_bits(bits))
        };
        dates.extend(further.iter().map(date));
        dates.push(entry);
    }
}

/// Puts the value of each of the rising `ranks` in its sorted place. The ranks count from 1, and
/// `before` values precede this slice.
fn select_each(values: &mut [u64], before: usize, ranks: &[usize]) {
    let middle = ranks.len() / 2;
    if let Some(&rank) = ranks.get(middle) {
        let (lower, _, higher) = values.select_nth_unstable(rank - before - 1);
        select_each(lower, before, &ranks[..middle]);
        select_each(higher, rank, &ranks[middle + 1..]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::stream::stream;
    use crate::testing::assert_close;

    #[test]
    fn a_drawn_hazard_and_its_inverse_agree_in_every_piece_and_tail() {
        let patient = |i: u8| Patient {
            entry: -40.0,
            time: f64::from(i),
            status: if i % 3 == 0 {
                Status::AtRisk
            } else {
                Status::Event
            },
        };
        let posterior = HazardPosterior::new(&(1..=30).map(patient).collect::<Vec<_>>()).unwrap();
        for replicate in 0..500 {
            let hazard = posterior.draw(&mut stream(1, replicate));
            for time in [0.0, 0.5, 4.0, 9.0, 17.0, 25.0, 60.0] {
                let total = hazard.total(time, posterior.log_ratio(time));
                assert_close(hazard.time_of(total), time, 1e-8);
            }
        }
    }

    #[test]
    fn each_selected_rank_has_its_sorted_value() {
        let mut values: Vec<u64> = (0..101).map(|i| i * 37 % 101).collect();
        let ranks = [1, 2, 40, 77, 101];
        select_each(&mut values, 0, &ranks);
        assert_eq!(ranks.map(|rank| values[rank - 1]), [0, 1, 39, 76, 100]);
    }
}
