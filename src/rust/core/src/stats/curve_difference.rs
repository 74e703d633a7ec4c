//! The difference between two Kaplan-Meier curves, in area up to a month or in height at it.

use super::risk_table::TIE_TOLERANCE;
use super::timed_table::{group_sizes, TimedTable};
use crate::error::Undefined;

pub const ENDS_EARLY: Undefined = Undefined("an arm's follow-up ends before the month of the test");
pub const REACHED_ZERO: Undefined =
    Undefined("an arm's survival has reached 0 by the month of the test");
pub const ONE_ARM_STRATUM: Undefined = Undefined("a stratum has only one arm");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Summary {
    /// The restricted mean survival time.
    RestrictedMean,
    /// Survival at a milestone.
    Milestone,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Estimate {
    pub value: f64,
    /// Greenwood's.
    pub variance: f64,
}

/// Group 1 less group 0.
pub fn difference([zero, one]: [Estimate; 2]) -> Estimate {
    Estimate {
        value: one.value - zero.value,
        variance: zero.variance + one.variance,
    }
}

/// Each group's summary at `month`, averaged over the strata by their sizes.
pub fn summarize(
    strata: &[TimedTable],
    summary: Summary,
    month: f64,
) -> Result<[Estimate; 2], Undefined> {
    let sizes = group_sizes(strata);
    if sizes.contains(&0.0) {
        return Err(Undefined::EMPTY_GROUP);
    }
    let mut means = [Estimate::default(); 2];
    for stratum in strata
        .iter()
        .filter(|stratum| stratum.risk.sizes != [0.0; 2])
    {
        if stratum.risk.sizes.contains(&0.0) {
            return Err(ONE_ARM_STRATUM);
        }
        let weight = stratum.risk.sizes.iter().sum::<f64>() / (sizes[0] + sizes[1]);
        for (group, mean) in means.iter_mut().enumerate() {
            let own = of_group(stratum, group, summary, month)?;
            mean.value += weight * own.value;
            mean.variance += weight * weight * own.variance;
        }
    }
    Ok(means)
}

/// The variance is Σ g² d / (n (n - d)), where g is the area still to come or the final height.
/// Going back in time, g and the sum are kept as they would be for a curve that stood at 1.
fn of_group(
    table: &TimedTable,
    group: usize,
    summary: Summary,
    month: f64,
) -> Result<Estimate, Undefined> {
    // A time that misses the month by rounding error alone is at it.
    let slack = TIE_TOLERANCE * month;
    let count = table.times.partition_point(|&time| time <= month + slack);
    let (mut height, mut area, mut variance, mut until) = (1.0, 0.0, 0.0, month);
    for (set, &time) in table.risk.sets.iter().zip(&table.times[..count]).rev() {
        let (at_risk, events) = (set.at_risk[group], set.events[group]);
        let time = time.min(month);
        area += until - time;
        until = time;
        let remaining = if summary == Summary::RestrictedMean {
            area
        } else {
            height
        };
        // Dividing by at least 1 makes an empty risk set harmless without a branch.
        variance += remaining * remaining * events / (at_risk * (at_risk - events)).max(1.0);
        let surviving = 1.0 - events / at_risk.max(1.0);
        height *= surviving;
        area *= surviving;
        variance *= surviving * surviving;
    }
    match summary {
        _ if height > 0.0 && table.longest[group] < month - slack => Err(ENDS_EARLY),
        Summary::Milestone if height == 0.0 => Err(REACHED_ZERO),
        Summary::Milestone => Ok(Estimate {
            value: height,
            variance,
        }),
        Summary::RestrictedMean => Ok(Estimate {
            value: area + until,
            variance,
        }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::timed_table::tests::{timed, worked_example};
    use crate::testing::assert_close;

    #[test]
    fn the_worked_example_matches() {
        let [zero, one] = summarize(&[worked_example()], Summary::RestrictedMean, 5.0).unwrap();
        assert_close(zero.value, 2.0 + 3.0 * 0.75, 1e-14);
        assert_close(zero.variance, 2.25 * 2.25 / 12.0, 1e-14);
        // No one of group 1 is censored early, so this is the mean of 1, 2, 4 and 5.
        assert_close(one.value, 3.0, 1e-14);
        assert_close(one.variance, 10.0 / 16.0, 1e-14);
        let heights = difference(summarize(&[worked_example()], Summary::Milestone, 4.0).unwrap());
        assert_close(heights.value, -0.5, 1e-14);
        assert_close(heights.variance, 6.0 / 64.0, 1e-14);
    }

    #[test]
    fn a_curve_may_end_early_only_at_zero_and_only_for_its_area() {
        let strata = [timed(&[(1.0, 1, 0), (3.0, 1, 0), (4.0, 0, 1)])];
        assert_eq!(
            summarize(&strata, Summary::RestrictedMean, 4.0).unwrap()[0].value,
            2.0
        );
        assert_eq!(
            summarize(&strata, Summary::Milestone, 4.0),
            Err(REACHED_ZERO)
        );
        assert_eq!(
            summarize(&strata, Summary::RestrictedMean, 4.5),
            Err(ENDS_EARLY)
        );
    }

    #[test]
    fn strata_count_by_their_sizes() {
        let strata = [
            worked_example(),
            timed(&[(6.0, 0, 0), (6.0, 0, 1)]),
            timed(&[]),
        ];
        let heights = difference(summarize(&strata, Summary::Milestone, 4.0).unwrap());
        assert_close(heights.value, -0.5 * 0.8, 1e-14);
        assert_close(heights.variance, 0.64 * 6.0 / 64.0, 1e-14);
    }
}
