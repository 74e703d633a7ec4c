//! What is assumed of patients over time: survival, the treatment's effect, strata and entry.
//! Times are in months.

mod curve;
mod enrolment;
mod expected;
mod exponential;
mod model;
mod pilot;
mod rate;
mod strata;

pub use curve::{Curve, Hazard};
pub use enrolment::{Enrolment, EnrolmentRate};
pub use expected::{integrate_over_time, least_size, TOLERANCE};
pub use exponential::Exponential;
pub use model::Model;
pub use pilot::{nearest_falling, pilot_candidates, reduce_curve, Point, ReducedCurve};
pub use rate::{Rate, Steps};
pub use strata::{Strata, Stratum};

#[cfg(test)]
pub(crate) mod tests;
