//! Two arms with a binary endpoint: the true power of a test by enumerating the outcomes, trials
//! with interim looks by simulation, and the analysis of one table.
//! Each pair holds control, then treatment, and a higher rate is better.

mod analysis;
mod bayes;
mod fisher;
mod fisher_power;
mod power;
mod rejection_region;
mod score;
mod simulate;
mod statistic;
mod stratified;

pub use analysis::Table;
pub use power::{rejecting_in_each, Rejecting, Test, Trial};
pub use score::null_variance;
pub use simulate::{Look, Patient, Scenario};
pub use statistic::Statistic;
pub use stratified::{Strata, Stratum};

use crate::error::{ensure, Error};

/// Outcomes this much less likely than the mode cannot change a power in double precision.
const NEGLIGIBLE: f64 = 1e-16;
const MAX_PATIENTS: u64 = 10_000_000;

fn check_sizes(sizes: [u64; 2], most: u64) -> Result<(), Error> {
    ensure(!sizes.contains(&0), "each arm needs a patient")?;
    if sizes[0].saturating_add(sizes[1]) > most {
        return Err(Error(format!("this method takes at most {most} patients")));
    }
    Ok(())
}

fn check_rates(rates: [f64; 2]) -> Result<(), Error> {
    ensure(
        rates.iter().all(|rate| (0.0..=1.0).contains(rate)),
        "rates must lie in [0, 1]",
    )
}

fn check_margin(margin: f64) -> Result<(), Error> {
    ensure((0.0..=1.0).contains(&margin), "margin must lie in [0, 1]")
}

#[cfg(test)]
mod table_tests;
#[cfg(test)]
mod tests;
