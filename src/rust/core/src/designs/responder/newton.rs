//! Newton's step in all the parameters at once, in time linear in the number of patients.
//!
//! An interval's hazard enters the terms of later patients only through the cumulative hazard. So a
//! sweep back in time can maximise the quadratic model over one interval after another, each in
//! terms of the change before it and the change in β. What is left is the profile likelihood's
//! model of β.

use super::likelihood::{add_multiple, Derivatives, Parameters, RatioDerivatives};
use super::timeline::Interval;
use crate::stats::cholesky::Cholesky;
use std::array::from_fn;
use std::iter::zip;

/// A log hazard ratio at plus or minus this stands for an infinite one.
pub const LOG_HR_LIMIT: f64 = 16.0;
/// The quadratic model is trusted for about this change in a log hazard ratio.
const LONGEST_STEP: f64 = 1.5;
/// Multiples of a row's absolute sum to add to its diagonal. By Gershgorin's theorem the last
/// always gives a short step uphill.
const DAMPINGS: [f64; 10] = [0.0, 1e-4, 1e-3, 0.004, 0.015, 0.05, 0.15, 0.4, 1.0, 2.0];
/// Past this size a log hazard ratio may be on its way to infinity.
const LARGE_LOG_HR: f64 = 8.0;

/// The best change in one interval's hazard, as a linear function of the other changes.
#[derive(Clone, Copy)]
struct HazardStep<const J: usize> {
    alone: f64,
    to_before: f64,
    to_log_hr: [f64; J],
}

pub struct Newton<const J: usize> {
    hazard_steps: Vec<HazardStep<J>>,
    /// The derivatives of the profile likelihood.
    pub profile: RatioDerivatives<J>,
    /// The change in β.
    pub step: [f64; J],
}

impl<const J: usize> Newton<J> {
    pub fn new() -> Self {
        Self {
            hazard_steps: Vec::new(),
            profile: RatioDerivatives::ZERO,
            step: [0.0; J],
        }
    }

    /// Finds the step from `point`, and returns its predicted gain in log-likelihood. There is none
    /// where the likelihood is not concave in the baseline.
    pub fn find_step(
        &mut self,
        intervals: &[Interval],
        point: &Parameters<J>,
        at: &Derivatives<J>,
    ) -> Option<f64> {
        let predicted_gain = self.profile_out_baseline(intervals, point, at)?;
        self.step = uphill_step(&self.profile, point.log_hr)?;
        let of_step: f64 = zip(self.step, self.profile.score).map(|(b, u)| b * u).sum();
        Some(predicted_gain + 0.5 * of_step).filter(|predicted_gain| predicted_gain.is_finite())
    }

    /// Sets `to` at the share `length` of the step.
    pub fn advance(
        &self,
        intervals: &[Interval],
        from: &Parameters<J>,
        length: f64,
        to: &mut Parameters<J>,
    ) {
        to.log_hr = from_fn(|j| {
            (from.log_hr[j] + length * self.step[j]).clamp(-LOG_HR_LIMIT, LOG_HR_LIMIT)
        });
        // A hazard is events over a time at risk that is linear in θ. So the step is taken in
        // 1 / h and θ, which keeps h positive and follows the ridges where θ h stays the same.
        let moved: [f64; J] = from_fn(|j| (to.log_hr[j] - from.log_hr[j]).exp_m1());
        let mut before = 0.0;
        let hazards = zip(&self.hazard_steps, &from.baseline).map(|(hazard_step, hazard)| {
            let own = (0..J).fold(length * hazard_step.alone, |sum, j| {
                sum + hazard_step.to_log_hr[j] * moved[j]
            });
            let change = own + hazard_step.to_before * before;
            before = own + (1.0 + hazard_step.to_before) * before;
            let h = hazard.within;
            h * h / (h - change).max(0.01 * h)
        });
        to.set_baseline(intervals, hazards);
    }

    /// Returns the predicted gain from changing the baseline alone.
    fn profile_out_baseline(
        &mut self,
        intervals: &[Interval],
        point: &Parameters<J>,
        at: &Derivatives<J>,
    ) -> Option<f64> {
        let unset = HazardStep {
            alone: 0.0,
            to_before: 0.0,
            to_log_hr: [0.0; J],
        };
        self.hazard_steps.resize(intervals.len(), unset);
        let (mut profile, mut predicted_gain) = (at.totals, 0.0);
        // The derivatives of all that comes later, by the cumulative hazard.
        let (mut slope, mut cross) = (0.0, [0.0; J]);
        // The curvature is `carried - offset`. Only `carried` has to wait for the last division.
        let (mut carried, mut offset) = (0.0, 0.0);
        let inputs = zip(intervals, &point.baseline).zip(&at.by_interval);
        for (((interval, hazard), derivatives), hazard_step) in
            inputs.zip(&mut self.hazard_steps).rev()
        {
            let inverse = hazard.within.recip();
            let event_score = interval.events * inverse;
            let own_information = event_score * inverse - derivatives.curvature[2];
            let pivot = (own_information + offset) - carried;
            if pivot <= 0.0 {
                return None;
            }
            let own_slope = slope + (derivatives.slope[1] + event_score - interval.at_risk);
            let own_curvature = carried + (derivatives.curvature[1] - offset);
            let own_cross: [f64; J] = from_fn(|j| cross[j] + derivatives.cross[j][1]);
            let scale = pivot.recip();
            *hazard_step = HazardStep {
                alone: own_slope * scale,
                to_before: own_curvature * scale,
                to_log_hr: own_cross.map(|cross| cross * scale),
            };
            predicted_gain += own_slope * hazard_step.alone;
            slope += derivatives.slope[0] + own_slope * hazard_step.to_before;
            carried = (own_information + derivatives.curvature[1]).powi(2) / pivot;
            offset = own_information + 2.0 * derivatives.curvature[1] - derivatives.curvature[0];
            for j in 0..J {
                cross[j] += derivatives.cross[j][0] + own_cross[j] * hazard_step.to_before;
                profile.score[j] += own_cross[j] * hazard_step.alone;
                let row = &mut profile.information[j][..=j];
                add_multiple(row, -own_cross[j], &hazard_step.to_log_hr);
            }
        }
        self.profile = profile;
        Some(0.5 * predicted_gain)
    }
}

/// Solves information × step = score. Where the likelihood is flat or convex, Marquardt's damping
/// grows until the step leads uphill and is not too long.
fn uphill_step<const J: usize>(
    profile: &RatioDerivatives<J>,
    log_hr: [f64; J],
) -> Option<[f64; J]> {
    let mut free = *profile;
    let mut sizes = [0.0; J];
    for j in 0..J {
        let row = (0..J).map(|i| profile.information[i.max(j)][i.min(j)].abs());
        sizes[j] = row.sum::<f64>() + profile.score[j].abs();
        let held = log_hr[j].abs() >= LOG_HR_LIMIT && free.score[j] * log_hr[j] >= 0.0;
        if held || sizes[j] == 0.0 {
            free.score[j] = 0.0;
            for i in 0..J {
                free.information[i.max(j)][i.min(j)] = f64::from(i == j);
            }
        }
    }
    let step = DAMPINGS.into_iter().find_map(|damping| {
        let mut information = free.information;
        for j in 0..J {
            information[j][j] += damping * sizes[j];
        }
        Cholesky::new(&information)
            .map(|factor| factor.solve(free.score))
            .filter(|step| step.iter().all(|b| b.abs() <= LONGEST_STEP))
    })?;
    // Towards an infinite β the likelihood is like exp(-|β|), where every step would be about 1.
    Some(from_fn(|j| {
        let steady = step[j].abs() > 0.8 && step[j] * free.score[j] > 0.0;
        let is_large = log_hr[j].abs() > LARGE_LOG_HR;
        step[j] * if steady && is_large { 3.0 } else { 1.0 }
    }))
}
