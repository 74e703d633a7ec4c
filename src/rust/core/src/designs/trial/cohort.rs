//! The patients of one trial, and what is known of them on a date.
//!
//! They are drawn in order of entry, and sorted once by each time. On any date, those who have left
//! are then in order by the second, and those still followed by the first, so a look only merges.

use super::assumptions::Assumptions;
use super::link::Link;
use super::protocol::{Cell, Comparison, Endpoint, MAX_ARMS};
use super::statistics::{Record, Scores, Statistic};
use crate::curves::{Hazard, Rate};
use crate::engine::stream::Stream;
use crate::error::{ensure, Error};
use rand::seq::SliceRandom;
use rand::Rng;
use rand_distr::{Distribution, Exp1};

pub const MAX_PATIENTS: u32 = 100_000;
/// A sort key is a time, whose last bits give way to the patient's number.
const NUMBER_BITS: u64 = (1 << 17) - 1;

/// Turns a cumulative hazard into a time.
#[derive(Clone, Debug)]
enum Clock {
    Mean(f64),
    Curve(Hazard),
}

impl Clock {
    fn new(hazard: &Hazard) -> Self {
        let constant = hazard.constant();
        constant.map_or_else(
            || Self::Curve(hazard.clone()),
            |rate| Self::Mean(rate.recip()),
        )
    }

    #[inline]
    fn time_of(&self, total: f64) -> f64 {
        match self {
            Self::Mean(mean) => total * mean,
            Self::Curve(hazard) => hazard.time_of(total),
        }
    }
}

#[derive(Clone, Debug)]
struct CellLaw {
    /// OS, then PFS. An endpoint that is not assumed never has an event.
    clocks: [Clock; 2],
    link: Option<Link>,
    response: f64,
}

/// The assumptions, in the form in which patients are drawn.
#[derive(Clone, Debug)]
pub struct Population {
    pub assumptions: Assumptions,
    /// By layer, and within it by arm.
    laws: Vec<CellLaw>,
    /// One for each patient.
    cells: Vec<Cell>,
}

impl Population {
    /// `sizes` are those of the arms, from control.
    pub fn new(assumptions: Assumptions, sizes: &[u32]) -> Result<Self, Error> {
        let total: u64 = sizes.iter().copied().map(u64::from).sum();
        ensure(
            sizes.len() == assumptions.arms && total <= MAX_PATIENTS.into(),
            "each arm needs a size, and the trial at most 100,000 patients",
        )?;
        let mut cells = Vec::with_capacity(total as usize);
        for (arm, &size) in (0..).zip(sizes) {
            for (layer, count) in (0..).zip(assumptions.layers.split(size)) {
                cells.resize(cells.len() + count as usize, Cell { arm, layer });
            }
        }
        let law = |place: usize| {
            let (layer, arm) = (place / sizes.len(), place % sizes.len());
            let clock = |time: usize| match &assumptions.times[time] {
                Some(times) => Clock::new(&times.hazards[layer][arm]),
                None => Clock::Mean(f64::INFINITY),
            };
            CellLaw {
                clocks: [clock(0), clock(1)],
                link: assumptions.link(layer, arm).map(|(link, ..)| link),
                response: (assumptions.response.as_ref()).map_or(0.0, |r| r.rates[layer][arm]),
            }
        };
        let places = 0..assumptions.layers.all().len() * sizes.len();
        let laws = places.map(law).collect();
        Ok(Self {
            assumptions,
            laws,
            cells,
        })
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Patient {
    pub entry: f64,
    /// For OS and PFS, the time to the event or to dropout, were the trial never to end.
    stays: [f64; 2],
    events: [bool; 2],
    pub responds: bool,
    pub cell: Cell,
}

impl Patient {
    /// The follow-up on OS (0) or PFS (1), on a date after entry.
    pub fn record(&self, time: usize, date: f64) -> Record {
        let has_left = self.entry + self.stays[time] <= date;
        Record {
            time: if has_left {
                self.stays[time]
            } else {
                date - self.entry
            },
            event: has_left && self.events[time],
            cell: self.cell,
        }
    }
}

#[derive(Default)]
pub struct Cohort {
    /// In order of entry.
    patients: Vec<Patient>,
    lag: f64,
    /// For each time, the patients' sort keys in rising order, or none until they are needed.
    order: [Vec<u64>; 2],
    date: f64,
    /// On that date: the records of each time, or none until they are needed, and the scores of
    /// each endpoint and arm. Those of the pooled arms take the place of control's.
    records: [Vec<Record>; 2],
    scores: [[Option<Scores>; MAX_ARMS]; 3],
    cells: Vec<Cell>,
    dates: Vec<u64>,
    parts: [Vec<Record>; 2],
}

impl Cohort {
    pub fn draw(&mut self, population: &Population, rng: &mut Stream) {
        let assumed = &population.assumptions;
        // A copy of the stream can stay in registers.
        let mut own = rng.clone();
        self.cells.clone_from(&population.cells);
        self.cells.shuffle(&mut own);
        self.patients.resize(self.cells.len(), Patient::default());
        let mean_stays = [0, 1].map(|time| {
            (assumed.times[time].as_ref()).map_or(f64::INFINITY, |times| times.dropout.recip())
        });
        let has_dropout = mean_stays.iter().any(|mean| mean.is_finite());
        // Sums of exponentials, as shares of one more, are sorted uniform numbers.
        let mut sum = 0.0;
        for (patient, &cell) in self.patients.iter_mut().zip(&self.cells) {
            let place = usize::from(cell.layer) * assumed.arms + usize::from(cell.arm);
            let law = &population.laws[place];
            sum += exponential(&mut own);
            let totals = match &law.link {
                Some(link) => link.draw(&mut own),
                None => [exponential(&mut own); 2],
            };
            let os = law.clocks[0].time_of(totals[0]);
            let pfs = law.clocks[1].time_of(totals[1]).min(os);
            let wait = if has_dropout {
                exponential(&mut own)
            } else {
                1.0
            };
            let lost = [wait * mean_stays[0], wait * mean_stays[1]];
            *patient = Patient {
                entry: sum,
                stays: [os.min(lost[0]), pfs.min(lost[1])],
                events: [os < lost[0], pfs < lost[1]],
                responds: assumed.response.is_some() && own.random::<f64>() < law.response,
                cell,
            };
        }
        let scale = (sum + exponential(&mut own)).recip();
        for patient in &mut self.patients {
            patient.entry = assumed.enrolment.date_of(patient.entry * scale);
        }
        *rng = own;
        self.lag = assumed.response.as_ref().map_or(0.0, |r| r.lag);
        self.order.iter_mut().for_each(Vec::clear);
    }

    /// The date of a comparison's event of that `count`, and whether there is one. If there is
    /// not, its last event stands in.
    pub fn date_of_event(&mut self, comparison: Comparison, count: usize) -> (f64, bool) {
        let time = comparison.endpoint as usize;
        self.dates.resize(self.patients.len(), 0);
        let mut found = 0;
        for patient in &self.patients {
            let (wait, is_event) = match comparison.endpoint {
                Endpoint::Response => (self.lag, true),
                _ => (patient.stays[time], patient.events[time]),
            };
            // Dates are not negative, so their bits sort as they do.
            self.dates[found] = (patient.entry + wait).to_bits();
            found += usize::from(is_event & comparison.includes(patient.cell));
        }
        let date = match count.min(found).checked_sub(1) {
            Some(rank) => f64::from_bits(*self.dates[..found].select_nth_unstable(rank).1),
            None => 0.0,
        };
        (date, count <= found)
    }

    /// Sets the date of the data. It must follow `draw`.
    pub fn cut_at(&mut self, date: f64) {
        self.date = date;
        self.records.iter_mut().for_each(Vec::clear);
        self.scores.iter_mut().flatten().for_each(|s| *s = None);
    }

    /// Those who had entered so many `months` before the date.
    pub fn followed_for(&self, months: f64) -> &[Patient] {
        let has_entered = |patient: &Patient| patient.entry + months <= self.date;
        &self.patients[..self.patients.partition_point(has_entered)]
    }

    pub fn statistic(&mut self, comparison: Comparison) -> Statistic {
        let (endpoint, arm) = (comparison.endpoint as usize, comparison.arm.unwrap_or(0));
        if let Some(scores) = &self.scores[endpoint][arm] {
            return scores.statistic(comparison.layers);
        }
        let scores = if comparison.endpoint == Endpoint::Response {
            let known = self.followed_for(self.lag).iter();
            Scores::response(known.map(|p| (p.cell, p.responds)), comparison)
        } else {
            if self.records[endpoint].is_empty() {
                self.fill_records(endpoint);
            }
            Scores::logrank(&self.records[endpoint], comparison)
        };
        self.scores[endpoint][arm] = Some(scores);
        scores.statistic(comparison.layers)
    }

    /// The records of those who have entered, from the longest time to the shortest.
    fn fill_records(&mut self, time: usize) {
        let (date, entered) = (self.date, self.followed_for(0.0).len());
        let (patients, order) = (&self.patients, &mut self.order[time]);
        if order.is_empty() {
            let key =
                |(number, p): (u64, &Patient)| p.stays[time].to_bits() & !NUMBER_BITS | number;
            order.extend((0..).zip(patients).map(key));
            order.sort_unstable();
        }
        let [left, followed] = &mut self.parts;
        // Each part ends with a time below all others, so that neither runs out in the merge.
        let end = Record {
            time: -1.0,
            ..Record::default()
        };
        left.resize(patients.len() + 1, end);
        followed.resize(patients.len() + 1, end);
        let mut count = 0;
        for key in order.iter().rev() {
            let patient = &patients[(key & NUMBER_BITS) as usize];
            left[count] = Record {
                time: patient.stays[time],
                event: patient.events[time],
                cell: patient.cell,
            };
            count += usize::from(patient.entry + patient.stays[time] <= date);
        }
        left[count] = end;
        count = 0;
        for patient in &patients[..entered] {
            followed[count] = Record {
                time: date - patient.entry,
                event: false,
                cell: patient.cell,
            };
            count += usize::from(patient.entry + patient.stays[time] > date);
        }
        followed[count] = end;
        let mut taken = [0; 2];
        self.records[time].extend((0..entered).map(|_| {
            let next = [&left[taken[0]], &followed[taken[1]]];
            let part = usize::from(next[1].time > next[0].time);
            taken = [taken[0] + 1 - part, taken[1] + part];
            *next[part]
        }));
    }
}

#[inline]
fn exponential(rng: &mut Stream) -> f64 {
    Exp1.sample(rng)
}
