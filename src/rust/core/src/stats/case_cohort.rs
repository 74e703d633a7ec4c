//! Variances in a sample that holds one random share of the cases, and another of the non-cases.
//!
//! A patient's `influence` u is the weight times the estimate's derivative in that weight.

use super::follow_up::Record;
use std::iter::zip;

/// The shares of a cohort that are in the sample. A patient's weight is 1 over their share.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fractions {
    pub cases: f64,
    pub non_cases: f64,
}

impl Fractions {
    pub const WHOLE: Self = Self {
        cases: 1.0,
        non_cases: 1.0,
    };
}

/// What sampling adds to the whole cohort's variance: (1 - f) Σ (u - ū)² over the non-cases, and
/// the same over the cases.
pub fn sampling_variance(records: &[Record], influence: &[f64], fractions: Fractions) -> f64 {
    let of_kind = |is_case: bool, fraction: f64| {
        if fraction >= 1.0 {
            return 0.0;
        }
        let members = || zip(records, influence).filter(|(r, _)| r.is_event() == is_case);
        let (sum, count) = members().fold((0.0, 0.0), |(sum, n), (_, u)| (sum + u, n + 1.0));
        let mean = sum / count;
        (1.0 - fraction) * members().map(|(_, u)| (u - mean).powi(2)).sum::<f64>()
    };
    of_kind(false, fractions.non_cases) + of_kind(true, fractions.cases)
}

/// The whole cohort's infinitesimal jackknife variance, Σ u² / w, plus that of sampling.
pub fn jackknife_variance(records: &[Record], influence: &[f64], fractions: Fractions) -> f64 {
    let cohort: f64 = zip(records, influence).map(|(r, u)| u * u / r.weight).sum();
    cohort + sampling_variance(records, influence, fractions)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::follow_up::tests::records_of;

    #[test]
    fn each_sampled_kind_adds_its_variance() {
        let rows = [(1, 1, 3.0), (1, 1, 1.0), (2, 2, 2.0), (3, 0, 6.0)];
        let (mut records, influence) = records_of(&rows);
        (records[2].weight, records[3].weight) = (4.0, 4.0);
        let of = |cases| Fractions {
            cases,
            non_cases: 0.25,
        };
        assert_eq!(sampling_variance(&records, &influence, of(1.0)), 0.75 * 8.0);
        assert_eq!(sampling_variance(&records, &influence, of(0.5)), 6.0 + 1.0);
        assert_eq!(
            jackknife_variance(&records, &influence, of(1.0)),
            20.0 + 6.0
        );
    }
}
