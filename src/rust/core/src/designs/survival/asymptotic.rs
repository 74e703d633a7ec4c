//! Power and size by the asymptotic method, through any interim looks.

use super::analysis::{Analysis, Test};
use super::moments::moments;
use crate::curves::{least_size, Model};
use crate::error::{ensure, Error, Undefined};
use crate::sequential::{
    check_timing, efficacy_bounds, information_fractions, stops_at_means, Look, Stops,
};

pub const UNREACHABLE: Undefined = Undefined("the trial never expects so many events");

/// The earliest date of a look at which a Kaplan-Meier test is taken, as a multiple of its month.
const JUST_AFTER: f64 = 1.001;

/// A sequential design whose times are fractions of the final events. A fixed trial has one look.
pub struct Schedule {
    looks: Vec<Look>,
    /// The type I error of one side that has been spent by each look.
    spent: Vec<f64>,
    two_sided: bool,
}

impl Schedule {
    pub fn new(looks: Vec<Look>, spent: Vec<f64>, two_sided: bool) -> Result<Self, Error> {
        check_timing(&looks.iter().map(|look| look.time).collect::<Vec<_>>())?;
        let most = if two_sided { 0.5 } else { 1.0 };
        ensure(
            spent.len() == looks.len()
                && spent.iter().all(|level| (0.0..most).contains(level))
                && spent.windows(2).all(|pair| pair[0] <= pair[1])
                && looks.iter().all(|look| !look.benefit.is_nan()),
            "each look needs its bound and the alpha spent by then",
        )?;
        Ok(Self {
            looks,
            spent,
            two_sided,
        })
    }
}

/// When the last look takes place.
#[derive(Clone, Copy, Debug)]
pub enum FinalLook {
    /// So many months after the last entry.
    FollowUp(f64),
    Events(f64),
    /// So many months after enrolment began.
    Month(f64),
}

pub struct AsymptoticTrial {
    pub model: Model,
    /// Whether the enrolment rate is given, so that the accrual follows from the size.
    pub has_enroll_rate: bool,
    /// Each arm's share of the patients.
    pub shares: [f64; 2],
    pub analysis: Analysis,
    pub end: FinalLook,
    pub schedule: Schedule,
}

/// What to expect of one look.
#[derive(Clone, Copy, Debug)]
pub struct ExpectedLook {
    pub date: f64,
    pub enrolled: f64,
    pub events: f64,
    /// The mean of z.
    pub drift: f64,
    /// Its `time` is the test's own information fraction.
    pub bounds: Look,
    pub stops: Stops,
}

impl AsymptoticTrial {
    /// The model of a trial of this size.
    pub fn model_at(&self, size: f64) -> Option<Model> {
        if self.has_enroll_rate {
            self.model.enrolling(size)
        } else {
            Some(self.model.clone())
        }
    }

    pub fn looks(&self, size: f64) -> Result<Vec<ExpectedLook>, Undefined> {
        let model = self.model_at(size).ok_or(UNREACHABLE)?;
        let calendar = self.calendar(&model, size)?;
        let (mut drifts, mut information) = (Vec::new(), Vec::new());
        for &(date, _) in &calendar {
            let moments = moments(&model, self.shares, &self.analysis, date)?;
            drifts.push(moments.drift(size));
            information.push(moments.information);
        }
        let bounds = self.bounds(&model, size, &calendar, &information)?;
        let stops = stops_at_means(&bounds, &drifts);
        let expected_look = |(k, &(date, events)): (usize, &(f64, f64))| ExpectedLook {
            date,
            enrolled: size * model.enrolment.share_by(date),
            events,
            drift: drifts[k],
            bounds: bounds[k],
            stops: stops[k],
        };
        Ok(calendar.iter().enumerate().map(expected_look).collect())
    }

    /// The unrounded size whose chance of showing benefit is `power`, up to 10 million.
    pub fn size(&self, power: f64) -> Option<f64> {
        least_size(|size| {
            let benefit =
                |looks: Vec<ExpectedLook>| looks.iter().map(|look| look.stops.benefit).sum();
            self.looks(size).map_or(f64::NAN, benefit) - power
        })
    }

    /// The date and the events of each look.
    fn calendar(&self, model: &Model, size: f64) -> Result<Vec<(f64, f64)>, Undefined> {
        let sizes = self.shares.map(|share| share * size);
        let (duration, events) = match self.end {
            FinalLook::Events(events) => (model.time_of(sizes, events), events),
            FinalLook::Month(date) => (date, model.events_by(sizes, date)),
            FinalLook::FollowUp(months) => {
                let duration = model.enrolment.accrual() + months;
                (duration, model.events_by(sizes, duration))
            }
        };
        if !duration.is_finite() {
            return Err(UNREACHABLE);
        }
        let place = |look: &Look| {
            let count = look.time * events;
            let date = if look.time < 1.0 {
                model.time_of(sizes, count)
            } else {
                duration
            };
            (date.min(duration), count)
        };
        Ok(self.schedule.looks.iter().map(place).collect())
    }

    /// The log-rank test keeps the design's bounds. Another test gains its information at a
    /// different pace from the events, so it needs its own to spend the same alpha.
    fn bounds(
        &self,
        model: &Model,
        size: f64,
        calendar: &[(f64, f64)],
        information: &[f64],
    ) -> Result<Vec<Look>, Undefined> {
        let Schedule {
            looks,
            spent,
            two_sided,
        } = &self.schedule;
        let fractions = |information: &[f64]| {
            information_fractions(information).map_err(|_| Undefined::ZERO_VARIANCE)
        };
        let timing = fractions(information)?;
        let bounds = if self.analysis.test == Test::Logrank || looks.len() == 1 {
            looks.clone()
        } else if let Some(month) = self.analysis.test.month() {
            let under_null = self.null_information(model, size, calendar, month)?;
            efficacy_bounds(&fractions(&under_null)?, spent, *two_sided)
        } else {
            efficacy_bounds(&timing, spent, *two_sided)
        };
        let retime = |(look, time): (Look, f64)| Look { time, ..look };
        Ok(bounds.into_iter().zip(timing).map(retime).collect())
    }

    /// A Kaplan-Meier test's information at each look's event count, when both arms follow the
    /// control curve. The counts then come sooner, with fewer patients followed to the test's
    /// `month`, so bounds from the alternative's dates would spend too much alpha.
    fn null_information(
        &self,
        model: &Model,
        size: f64,
        calendar: &[(f64, f64)],
        month: f64,
    ) -> Result<Vec<f64>, Undefined> {
        let mut null = model.clone();
        null.arms[1] = null.arms[0].clone();
        let sizes = self.shares.map(|share| share * size);
        let at_look = |&(_, events): &(f64, f64)| {
            // A look that is expected before the month can reject only in the trials where it
            // comes just after.
            let date = null.time_of(sizes, events).max(JUST_AFTER * month);
            Ok(moments(&null, self.shares, &self.analysis, date)?.information)
        };
        calendar.iter().map(at_look).collect()
    }
}
