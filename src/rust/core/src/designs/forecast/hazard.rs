//! The posterior of a trial's pooled hazard: constant pieces, and then a power of time.

use super::{gamma, Patient};
use crate::engine::stream::Stream;
use crate::error::{ensure, Error};
use rand::Rng;
use rand_distr::{Distribution, StandardNormal};

/// Follow-up is cut after each of the first four sixths of the events.
const CUTS: usize = 4;
const SHARES: usize = 6;
// These were chosen for the coverage of the intervals. The tail's power runs from -3 to 2.
const POWER_TENTHS: std::ops::RangeInclusive<i32> = -30..=20;
const POWER_MEAN: f64 = -0.4;
const POWER_SD: f64 = 0.6;
/// The standard deviation of the log of a factor on the whole hazard.
const DRIFT_SD: f64 = 0.1;

struct Piece {
    start: f64,
    end: f64,
    events: f64,
    months_at_risk: f64,
}

/// One power b of the tail, whose hazard is λ (t / c)^b beyond the last cut c.
struct TailPower {
    /// b + 1, which is the power of the cumulative hazard.
    growth: f64,
    /// The sum over patients of ∫ (t / c)^b.
    exposure: f64,
    /// The posterior weight of this power and the lower ones.
    weight_so_far: f64,
}

pub struct HazardPosterior {
    pieces: Vec<Piece>,
    tail_start: f64,
    tail_events: f64,
    powers: Vec<TailPower>,
}

/// ∫ x^(growth - 1) from 1 to the number whose log is `log_ratio`.
#[inline]
fn power_integral(growth: f64, log_ratio: f64) -> f64 {
    if growth == 0.0 {
        log_ratio
    } else {
        (growth * log_ratio).exp_m1() / growth
    }
}

impl HazardPosterior {
    pub fn new(patients: &[Patient]) -> Result<Self, Error> {
        let events = patients.iter().filter(|patient| patient.has_event());
        let mut times: Vec<_> = events.map(|patient| patient.time).collect();
        times.sort_by(f64::total_cmp);
        let latest = times.last().copied().unwrap_or_default();
        let at_share = |j: usize| times.get((j * times.len()).div_ceil(SHARES).wrapping_sub(1));
        let mut cuts: Vec<_> = (1..=CUTS).filter_map(at_share).copied().collect();
        cuts.dedup();
        cuts.retain(|&cut| cut > 0.0 && cut < latest);
        ensure(
            !cuts.is_empty(),
            "the events have too few distinct times to show how their hazard changes",
        )?;
        let events_by = |month: f64| times.partition_point(|&time| time <= month);
        let (mut pieces, mut start, mut counted) = (Vec::new(), 0.0, 0);
        for &end in &cuts {
            let within = |patient: &Patient| (patient.time.min(end) - start).max(0.0);
            pieces.push(Piece {
                start,
                end,
                events: (events_by(end) - counted) as f64,
                months_at_risk: patients.iter().map(within).sum(),
            });
            (start, counted) = (end, events_by(end));
        }
        Ok(Self {
            pieces,
            tail_start: start,
            tail_events: (times.len() - counted) as f64,
            powers: tail_powers(patients, start, &times[counted..]),
        })
    }

    /// The log of a time over the last cut, which `Hazard::total` takes ready made.
    pub fn log_ratio(&self, time: f64) -> f64 {
        (time / self.tail_start).ln()
    }

    pub fn draw(&self, rng: &mut Stream) -> Hazard {
        let deviate: f64 = StandardNormal.sample(rng);
        let drift = (DRIFT_SD * deviate).exp();
        let mut hazard = Hazard {
            pieces: [DrawnPiece::NEVER_REACHED; CUTS],
            tail_start: self.tail_start,
            tail_total: 0.0,
            tail_scale: 0.0,
            growth: 0.0,
        };
        for (drawn, piece) in hazard.pieces.iter_mut().zip(&self.pieces) {
            *drawn = DrawnPiece {
                start: piece.start,
                total: hazard.tail_total,
                rate: drift * gamma(piece.events, piece.months_at_risk, rng),
            };
            hazard.tail_total += drawn.rate * (piece.end - piece.start);
        }
        let last = self.powers.len() - 1;
        let chosen = rng.random::<f64>() * self.powers[last].weight_so_far;
        let power =
            &self.powers[self.powers[..last].partition_point(|p| p.weight_so_far <= chosen)];
        hazard.growth = power.growth;
        hazard.tail_scale = drift * self.tail_start * gamma(self.tail_events, power.exposure, rng);
        hazard
    }
}

/// The weight of b is Π (tᵢ / c)^b × E(b)^-d × its prior, once λ is integrated out.
fn tail_powers(patients: &[Patient], start: f64, event_times: &[f64]) -> Vec<TailPower> {
    let log_ratio = |time: f64| (time / start).ln();
    let beyond = patients.iter().filter(|patient| patient.time > start);
    let logs: Vec<_> = beyond.map(|patient| log_ratio(patient.time)).collect();
    let event_logs: f64 = event_times.iter().copied().map(log_ratio).sum();
    let with_log_weight = |tenths: i32| {
        let power = f64::from(tenths) / 10.0;
        let growth = power + 1.0;
        let exposure = start
            * logs
                .iter()
                .map(|&log| power_integral(growth, log))
                .sum::<f64>();
        let log_prior = -0.5 * ((power - POWER_MEAN) / POWER_SD).powi(2);
        let log_likelihood = power * event_logs - event_times.len() as f64 * exposure.ln();
        (growth, exposure, log_prior + log_likelihood)
    };
    let powers: Vec<_> = POWER_TENTHS.map(with_log_weight).collect();
    let highest = powers.iter().map(|power| power.2).fold(f64::MIN, f64::max);
    let mut weight_so_far = 0.0;
    let accumulate = |(growth, exposure, log_weight): (f64, f64, f64)| {
        weight_so_far += (log_weight - highest).exp();
        TailPower {
            growth,
            exposure,
            weight_so_far,
        }
    };
    powers.into_iter().map(accumulate).collect()
}

#[derive(Clone, Copy)]
struct DrawnPiece {
    start: f64,
    /// The cumulative hazard at `start`.
    total: f64,
    rate: f64,
}

impl DrawnPiece {
    const NEVER_REACHED: Self = Self {
        start: f64::INFINITY,
        total: f64::INFINITY,
        rate: 0.0,
    };
}

/// One draw from the posterior.
pub struct Hazard {
    pieces: [DrawnPiece; CUTS],
    tail_start: f64,
    /// The cumulative hazard at `tail_start`.
    tail_total: f64,
    /// λ c, the factor on `power_integral`.
    tail_scale: f64,
    growth: f64,
}

impl Hazard {
    /// The last piece that has `begun`. Counting them takes no branch.
    #[inline]
    fn piece(&self, begun: impl Fn(&DrawnPiece) -> bool) -> &DrawnPiece {
        &self.pieces[self.pieces[1..].iter().filter(|piece| begun(piece)).count()]
    }

    /// The cumulative hazard at a `time`, whose `HazardPosterior::log_ratio` is given too.
    #[inline]
    pub fn total(&self, time: f64, log_ratio: f64) -> f64 {
        if time > self.tail_start {
            return self.tail_total + self.tail_scale * power_integral(self.growth, log_ratio);
        }
        let piece = self.piece(|piece| piece.start <= time);
        piece.total + piece.rate * (time - piece.start)
    }

    /// When the cumulative hazard reaches `total`. A tail that falls fast enough never does.
    #[inline]
    pub fn time_of(&self, total: f64) -> f64 {
        if total <= self.tail_total {
            let piece = self.piece(|piece| piece.total <= total);
            return piece.start + (total - piece.total) / piece.rate;
        }
        let integral = (total - self.tail_total) / self.tail_scale;
        let base = 1.0 + self.growth * integral;
        if self.growth == 0.0 {
            self.tail_start * integral.exp()
        } else if base > 0.0 {
            self.tail_start * (base.ln() / self.growth).exp()
        } else {
            f64::INFINITY
        }
    }
}
