//! Gray's test that two groups have the same cumulative incidence.
//!
//! In group g, Y is the number at risk, S the chance of neither event nor death, F the
//! incidence, and h = Y / S(t-) the group's size had no one been censored. The score compares
//! events with those expected from the risk sets h (1 - F(t-)). Its variance is that of its
//! linear expansion in each group's events and deaths, around the pooled incidence F₀.

use super::follow_up::{ties, Outcome, Record};
use super::logrank::tie_correction;
use crate::error::Undefined;

/// A term (now + later × C)² × variance, where C is the part of the drift still to come.
struct Term {
    now: f64,
    later: f64,
    variance: f64,
    drift_so_far: f64,
}

/// The z statistic, which is positive when the `high` group does worse. It is unweighted.
pub fn gray(records: &[Record], high: &[bool]) -> Result<f64, Undefined> {
    let highs = high.iter().filter(|&&is_high| is_high).count();
    let mut at_risk = [high.len() - highs, highs].map(|count| count as f64);
    if at_risk.contains(&0.0) {
        return Err(Undefined::EMPTY_GROUP);
    } else if !records.iter().any(Record::is_event) {
        return Err(Undefined::NO_EVENTS);
    }
    let (mut survival, mut incidence, mut pooled) = ([1.0; 2], [0.0; 2], 0.0);
    let (mut score, mut drift, mut terms) = (0.0, 0.0, Vec::new());
    let mut groups = high.iter().map(|&is_high| usize::from(is_high));
    for tied in ties(records) {
        let mut counts = [[0.0; 2]; 3];
        for (record, group) in tied.iter().zip(&mut groups) {
            counts[record.outcome as usize][group] += 1.0;
        }
        let [events, deaths, censored] = counts;
        // Records with equal times have the censored last.
        if tied[0].outcome != Outcome::Censored {
            let sizes = [0, 1].map(|g| at_risk[g] / survival[g]);
            let sets = [0, 1].map(|g| sizes[g] * (1.0 - incidence[g]));
            let (size, all_events) = (sizes[0] + sizes[1], events[0] + events[1]);
            score += events[1] - all_events * sets[1] / (sets[0] + sets[1]);

            let (rise, contrast) = (all_events / size, sizes[0] * sizes[1] / size);
            drift += contrast * rise / (1.0 - pooled);
            pooled += rise;
            for g in 0..2 {
                let before = survival[g];
                incidence[g] += events[g] / sizes[g];
                survival[g] *= 1.0 - (events[g] + deaths[g]) / at_risk[g];
                let odds = if survival[g] > 0.0 {
                    (1.0 - pooled) / survival[g]
                } else {
                    0.0
                };
                let mut add = |now, later, variance| {
                    terms.push(Term {
                        now,
                        later,
                        variance,
                        drift_so_far: drift,
                    });
                };
                if all_events > 0.0 {
                    add(
                        contrast,
                        1.0 - odds,
                        tie_correction(size * before, all_events) * rise / sizes[g],
                    );
                }
                if deaths[g] > 0.0 {
                    add(
                        0.0,
                        odds,
                        tie_correction(at_risk[g], deaths[g]) * deaths[g] / sizes[g].powi(2),
                    );
                }
            }
        }
        at_risk = [0, 1].map(|g| at_risk[g] - events[g] - deaths[g] - censored[g]);
        if at_risk.contains(&0.0) {
            break;
        }
    }
    let part = |t: &Term| (t.now + t.later * (drift - t.drift_so_far)).powi(2) * t.variance;
    let variance: f64 = terms.iter().map(part).sum();
    if variance > 0.0 && variance.is_finite() {
        Ok(score / variance.sqrt())
    } else {
        Err(Undefined::ZERO_VARIANCE)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::follow_up::tests::records_of;
    use crate::testing::{assert_close, seeded};
    use proptest::prelude::*;

    fn z(rows: &[(u8, u8, f64)], high: f64) -> Result<f64, Undefined> {
        let (records, groups) = records_of(rows);
        gray(
            &records,
            &groups.iter().map(|&g| g == high).collect::<Vec<_>>(),
        )
    }

    #[test]
    fn a_death_stays_in_the_risk_set() {
        // Both sizes are 3 at time 2, so the score is 2 - 1, the contrast 3/2 and F₀ 1/3. Events
        // add (3/2)² / 9 times 4/5 (high) and 2/3 (low), and the death (3/2 C)² / 9, with C = 1/2.
        let low = [(1, 2, 0.0), (3, 0, 0.0), (3, 0, 0.0)];
        let high = [(2, 1, 1.0), (2, 1, 1.0), (3, 0, 1.0)];
        let variance: f64 = 0.25 * (4.0 / 5.0 + 2.0 / 3.0) + (1.5_f64 * 0.5).powi(2) / 9.0;
        assert_close(
            z(&[low, high].concat(), 1.0).unwrap(),
            1.0 / variance.sqrt(),
            1e-14,
        );
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn swapping_the_groups_changes_the_sign(
            rows in prop::collection::vec((1..8_u8, 0..3_u8, (0..2).prop_map(f64::from)), 1..30)
        ) {
            match (z(&rows, 1.0), z(&rows, 0.0)) {
                (Ok(plain), Ok(swapped)) => assert_close(plain, -swapped, 1e-9),
                (plain, swapped) => prop_assert_eq!(plain, swapped),
            }
        }
    }
}
