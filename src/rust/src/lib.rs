//! The bindings: they convert values between R and `trialpower_core`, and compute nothing.

use extendr_api::prelude::*;

mod gateway;
mod gep;
mod jobs;
mod rows;
mod subjects;

extendr_module! {
    mod trialpower;
    use gep;
    use jobs;
}
