//! A Kaplan-Meier curve, of a pilot study or digitised from a figure, reduced to a few points.

use super::{Curve, Rate};
use crate::error::{ensure, Error};
use crate::stats::risk_table::Subject;
use crate::stats::timed_table::TimedTable;

/// One more point, beyond the data, fills the 60 that a curve may have.
const MAX_KEPT: usize = 59;
/// The curve is trusted for as long as this many patients are followed.
const LEAST_AT_RISK: usize = 10;
const LEAST_EVENTS: usize = 5;
/// The widest gap to leave, as a share of the curve's whole fall.
const TOLERATED_GAP: f64 = 0.01;
/// The lowest survival that a curve may have.
const LOWEST: f64 = 1e-12;

/// A month, and the survival there.
pub type Point = (f64, f64);

pub struct ReducedCurve {
    pub points: Vec<Point>,
    /// The widest gap in survival, if the limit on the points left one above the tolerance.
    pub excess_gap: Option<f64>,
}

/// The middle of each fall of the Kaplan-Meier curve, and its height at the tenth-longest
/// follow-up.
pub fn pilot_candidates(subjects: &mut [Subject]) -> Result<Vec<Point>, Error> {
    ensure(
        subjects.len() >= LEAST_AT_RISK,
        "a pilot needs at least 10 patients",
    )?;
    let table = TimedTable::from_data(subjects);
    let last = subjects[subjects.len() - LEAST_AT_RISK].time;
    let is_counted = |subject: &&Subject| subject.event && subject.time <= last;
    ensure(
        subjects.iter().filter(is_counted).count() >= LEAST_EVENTS && last > 0.0,
        "a pilot needs at least 5 events by its tenth-longest follow-up, which must be above 0",
    )?;
    let (mut candidates, mut survival) = (Vec::new(), 1.0);
    let falls = table.times.iter().zip(&table.risk.sets);
    for (&time, set) in falls.take_while(|(&time, _)| time <= last) {
        let before = survival;
        survival *= 1.0 - set.all_events() / set.all_at_risk();
        if 0.0 < time && time < last {
            candidates.push((time, 0.5 * (before + survival)));
        }
    }
    candidates.push((last, survival));
    Ok(candidates)
}

/// The non-rising sequence within [0, 1] that is nearest to the `heights` by least squares. It
/// pools adjacent violators.
pub fn nearest_falling(heights: &[f64]) -> Vec<f64> {
    let mean = |(sum, count): (f64, usize)| sum / count as f64;
    let mut pools: Vec<(f64, usize)> = Vec::new();
    for &height in heights {
        let mut pool = (height, 1);
        while let Some(&earlier) = pools.last().filter(|&&earlier| mean(earlier) < mean(pool)) {
            pool = (earlier.0 + pool.0, earlier.1 + pool.1);
            pools.pop();
        }
        pools.push(pool);
    }
    let spread = |pool| std::iter::repeat(mean(pool).clamp(0.0, 1.0)).take(pool.1);
    pools.into_iter().flat_map(spread).collect()
}

/// Keeps the last of the `candidates`, which are in order of time, and then whichever is farthest
/// from the curve through those kept. A last point continues the mean hazard of the second half.
pub fn reduce_curve(mut candidates: Vec<Point>) -> Result<ReducedCurve, Error> {
    candidates.retain(|&(_, survival)| survival >= LOWEST);
    let (end, height) = candidates.last().copied().unwrap_or((0.0, 1.0));
    ensure(
        height < 1.0 - 1e-9,
        "the curve has no point between a survival of 1 and 0",
    )?;
    candidates.insert(0, (0.0, 1.0));
    let tolerance = TOLERATED_GAP * (1.0 - height);
    let mut segments = vec![Segment::new(&candidates, 0, candidates.len() - 1)];
    let excess_gap = loop {
        let wider = |best: usize, i: usize| {
            if segments[i].gap > segments[best].gap {
                i
            } else {
                best
            }
        };
        let widest = (1..segments.len()).fold(0, wider);
        let Segment {
            from,
            to,
            farthest,
            gap,
        } = segments[widest];
        if gap <= tolerance || segments.len() == MAX_KEPT {
            break (gap > tolerance).then_some(gap);
        }
        segments[widest] = Segment::new(&candidates, from, farthest);
        segments.insert(widest + 1, Segment::new(&candidates, farthest, to));
    };
    let mut points: Vec<_> = segments
        .iter()
        .map(|segment| candidates[segment.to])
        .collect();
    let (at, survival): (Vec<_>, Vec<_>) = points.iter().copied().unzip();
    let halfway = (-Curve::new(&at, &survival, 1.0, 0.0)?.total(0.5 * end)).exp();
    let beyond = height * (height / halfway).powi(2);
    points.push((2.0 * end, beyond.clamp(LOWEST, height)));
    Ok(ReducedCurve { points, excess_gap })
}

/// Two kept candidates that a constant hazard joins, and the one between them that it misses most.
#[derive(Clone, Copy)]
struct Segment {
    from: usize,
    to: usize,
    farthest: usize,
    gap: f64,
}

impl Segment {
    fn new(candidates: &[Point], from: usize, to: usize) -> Self {
        let ((start, top), (end, bottom)) = (candidates[from], candidates[to]);
        let hazard = (top / bottom).ln() / (end - start);
        let mut segment = Self {
            from,
            to,
            farthest: to,
            gap: 0.0,
        };
        for (i, &(time, survival)) in candidates.iter().enumerate().take(to).skip(from + 1) {
            let gap = (top * (-hazard * (time - start)).exp() - survival).abs();
            if gap > segment.gap {
                (segment.farthest, segment.gap) = (i, gap);
            }
        }
        segment
    }
}
