//! Averages over the population, by quadrature. Time is measured in horizons.

use super::{Assumptions, Marker, Measure};
use crate::error::{ensure, Error};
use crate::stats::gauss_legendre::GaussLegendre;
use crate::stats::normal::density;
use crate::stats::roots::rising_root;
use std::f64::consts::FRAC_1_SQRT_2;

/// A normal variable is followed this many standard deviations each way.
const SD_RANGE: f64 = 8.0;
/// Steeper log hazard ratios per SD get no finer grid than this one, which bounds the work.
const MAX_SLOPE: f64 = 6.0;
/// Log hazards are held within this, so that their sums and ratios stay finite.
pub(super) const MAX_LOG_HAZARD: f64 = 300.0;

/// The hazards of a control whose marker and covariate are 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Baseline {
    pub recurrence: f64,
    pub death: f64,
}

/// A kind of patient: its share, and its hazards as multiples of the baseline.
struct Stratum {
    share: f64,
    recurrence: f64,
    death: f64,
}

pub struct Population<'a> {
    given: &'a Assumptions,
    /// Nodes and weights for the part of the covariate that the marker does not explain.
    noise: Vec<(f64, f64)>,
    /// A bound on the change in a log hazard over one SD of a score.
    slope: f64,
}

impl<'a> Population<'a> {
    pub fn new(given: &'a Assumptions) -> Self {
        let mut slope = given.hr.ln().abs() + given.hr_death.ln().abs();
        slope += given
            .treatment
            .map_or(0.0, |arm| arm.hr_interaction.ln().abs());
        let mut noise = vec![(0.0, 1.0)];
        if let Some(covariate) = given.covariate {
            slope += (covariate.hr.ln() * covariate.correlation).abs();
            noise = normal_nodes(covariate.hr.ln().abs());
        }
        Self {
            given,
            noise,
            slope,
        }
    }

    /// The baseline that gives `recur_rate` and `death_rate`.
    pub fn baseline(&self) -> Baseline {
        let strata = self.strata(match self.given.marker {
            Marker::Binary { prevalence } => vec![(0.0, 1.0 - prevalence), (1.0, prevalence)],
            Marker::Score { .. } => normal_nodes(self.slope),
        });
        let (recur_rate, death_rate) = (self.given.recur_rate, self.given.death_rate);
        // These would be the hazards if all patients were alike.
        let per_exit = -(-recur_rate - death_rate).ln_1p() / (recur_rate + death_rate);
        let mut recurrence = recur_rate * per_exit;
        let mut given_death = |death: f64| {
            let risk = |recurrence| risks(&strata, Baseline { recurrence, death })[0];
            recurrence = hazard_for(recur_rate, recurrence, risk);
            Baseline { recurrence, death }
        };
        if death_rate == 0.0 {
            return given_death(0.0);
        }
        // With the recurrences held at their rate, the deaths still rise with their hazard.
        let risk = |death| risks(&strata, given_death(death))[1];
        let death = hazard_for(death_rate, death_rate * per_exit, risk);
        given_death(death)
    }

    /// The value of the AUC or of a measure of groups, where no one drops out.
    pub fn true_value(&self, measure: Measure, baseline: Baseline) -> f64 {
        // The shares of the population that lie on these nodes and are cases, then non-cases.
        let split = |nodes: Vec<(f64, f64)>| {
            let share: f64 = nodes.iter().map(|node| node.1).sum();
            let cases = risks(&self.strata(nodes), baseline)[0];
            [cases, share - cases]
        };
        let (rule, width) = (
            GaussLegendre::new(8),
            1.0 / self.slope.clamp(1.0, MAX_SLOPE),
        );
        let between = |low: f64, high: f64| {
            let nodes = rule.panels(low, high, width);
            nodes
                .map(|(x, weight)| (x, weight * density(x)))
                .collect::<Vec<_>>()
        };
        let groups = || match (self.given.marker, self.given.marker.cutoff().unwrap_or(0.0)) {
            (Marker::Binary { prevalence }, _) => {
                [vec![(0.0, 1.0 - prevalence)], vec![(1.0, prevalence)]].map(split)
            }
            (Marker::Score { .. }, cutoff) => {
                let (low, high) = (cutoff.min(0.0) - SD_RANGE, cutoff.max(0.0) + SD_RANGE);
                [between(low, cutoff), between(cutoff, high)].map(split)
            }
        };
        let share_of = |part: f64, rest: f64| part / (part + rest);
        if measure == Measure::Auc {
            let (mut previous, mut lower_non_cases) = (-SD_RANGE, 0.0);
            let (mut concordant, mut totals) = (0.0, [0.0; 2]);
            for (x, weight) in between(-SD_RANGE, SD_RANGE) {
                lower_non_cases += split(between(previous, x))[1];
                previous = x;
                let here = split(vec![(x, weight)]);
                concordant += here[0] * lower_non_cases;
                totals = [totals[0] + here[0], totals[1] + here[1]];
            }
            return concordant / (totals[0] * totals[1]);
        }
        let [[false_neg, true_neg], [true_pos, false_pos]] = groups();
        match measure {
            Measure::Sensitivity => share_of(true_pos, false_neg),
            Measure::Specificity => share_of(true_neg, false_pos),
            Measure::Ppv => share_of(true_pos, false_pos),
            _ => share_of(true_neg, false_neg),
        }
    }

    /// Crosses values of the marker, and their shares, with the covariate and the arm.
    fn strata(&self, markers: Vec<(f64, f64)>) -> Vec<Stratum> {
        let given = self.given;
        let bounded = |log_hazard: f64| log_hazard.clamp(-MAX_LOG_HAZARD, MAX_LOG_HAZARD).exp();
        let [offset, slope, spread] = given.covariate.map_or([0.0; 3], |covariate| {
            covariate
                .given(given.marker)
                .map(|term| term * covariate.hr.ln())
        });
        let mut strata = Vec::new();
        for (x, marker_share) in markers {
            let arms = given.treatment.map_or(vec![(0.0, 1.0)], |arm| {
                let effect = arm.hr.ln() + x * arm.hr_interaction.ln();
                vec![(0.0, 1.0 - arm.share()), (effect, arm.share())]
            });
            let (centre, death) = (
                offset + x * (slope + given.hr.ln()),
                bounded(x * given.hr_death.ln()),
            );
            for (effect, arm_share) in arms {
                strata.extend(self.noise.iter().map(|&(noise, share)| Stratum {
                    share: marker_share * arm_share * share,
                    recurrence: bounded(centre + effect + spread * noise),
                    death,
                }));
            }
        }
        strata
    }
}

/// The hazard ratio per SD at which a normal score has Harrell's C of `c_index`, where no one drops
/// out or dies. `c_index` lies from 0.05 to 0.95.
pub fn hr_from_concordance(c_index: f64, recur_rate: f64) -> Result<f64, Error> {
    ensure(
        (0.05..=0.95).contains(&c_index) && recur_rate > 0.0 && recur_rate < 1.0,
        "c_index must lie in [0.05, 0.95], and recur_rate in (0, 1)",
    )?;
    if c_index <= 0.5 {
        return match c_index < 0.5 {
            true => hr_from_concordance((1.0 - c_index).min(0.95), recur_rate).map(f64::recip),
            false => Ok(1.0),
        };
    }
    let excess = |slope: f64| normal_concordance(slope, recur_rate) - c_index;
    let mut high = 1.0;
    while high < 16.0 && excess(high) < 0.0 {
        high *= 2.0;
    }
    Ok(rising_root(excess, 0.0, high, 1e-9).exp())
}

/// Of two patients with hazards a and b, one recurs with the chance 1 - exp(-a - b), and the first
/// is the one with a in a share a / (a + b). Their scores' sum and difference are independent.
fn normal_concordance(slope: f64, recur_rate: f64) -> f64 {
    let nodes = normal_nodes(slope);
    let risk = |hazard: f64| -> f64 {
        let chance = |x: f64| -(-hazard * (slope * x).exp()).exp_m1();
        nodes.iter().map(|&(x, share)| share * chance(x)).sum()
    };
    let baseline = hazard_for(recur_rate, -(-recur_rate).ln_1p(), risk);
    let (step, rule) = (slope * FRAC_1_SQRT_2, GaussLegendre::new(8));
    let mut sums = [0.0; 2];
    for (gap, weight) in rule.panels(0.0, SD_RANGE, 1.0 / slope.max(1.0)) {
        let both = 2.0 * baseline * (step * gap).cosh();
        let chance = |x: f64| -(-both * (step * x).exp()).exp_m1();
        let pairs: f64 = nodes.iter().map(|&(x, share)| share * chance(x)).sum();
        sums[0] += weight * density(gap) * pairs / (1.0 + (-2.0 * step * gap).exp());
        sums[1] += weight * density(gap) * pairs;
    }
    sums[0] / sums[1]
}

/// The cumulative incidences of recurrence and of death. With hazards a and b, the first is a / (a
/// + b) × (1 - exp(-a - b)).
fn risks(strata: &[Stratum], baseline: Baseline) -> [f64; 2] {
    strata.iter().fold([0.0; 2], |sums, stratum| {
        let (a, b) = (
            baseline.recurrence * stratum.recurrence,
            baseline.death * stratum.death,
        );
        let per_hazard = -stratum.share * (-a - b).exp_m1() / (a + b).max(f64::MIN_POSITIVE);
        [sums[0] + a * per_hazard, sums[1] + b * per_hazard]
    })
}

/// The hazard at which the rising function `risk` reaches `target`.
fn hazard_for(target: f64, guess: f64, mut risk: impl FnMut(f64) -> f64) -> f64 {
    let mut excess = |log_hazard: f64| (risk(log_hazard.exp()) / target).ln();
    let mut near = guess.ln();
    let miss = excess(near);
    // A risk rises no faster than its hazard, so the root is at least `miss` away.
    let mut stride = -2.0 * miss.clamp(-MAX_LOG_HAZARD, MAX_LOG_HAZARD);
    while miss.abs() > 1e-13 {
        let far = (near + stride).clamp(-2.0 * MAX_LOG_HAZARD, MAX_LOG_HAZARD);
        if far == near || (excess(far) < 0.0) != (miss < 0.0) {
            return rising_root(excess, near.min(far), near.max(far), 1e-12).exp();
        }
        (near, stride) = (far, 4.0 * stride);
    }
    guess
}

/// The trapezoid rule for a standard normal. For a risk whose log hazard has this `slope`, its
/// error is about exp(-π² / (slope × spacing)).
fn normal_nodes(slope: f64) -> Vec<(f64, f64)> {
    let spacing = 0.45 / slope.clamp(0.7, MAX_SLOPE);
    let last = (SD_RANGE / spacing) as i32;
    let nodes = (-last..=last).map(|i| f64::from(i) * spacing);
    nodes.map(|x| (x, spacing * density(x))).collect()
}
