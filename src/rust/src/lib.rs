//! The bindings: they convert values between R and `trialpower_core`, and compute nothing.

use extendr_api::prelude::*;

mod binary;
mod binary_strata;
mod boin;
mod crm;
mod curves;
mod delimited;
mod forecast;
mod gateway;
mod gep;
mod historical;
mod jobs;
mod kaplan_meier;
mod marker;
mod pdx;
mod pilots;
mod prior;
mod rate;
mod responder;
mod rows;
mod sequential;
mod simon;
mod subjects;
mod survival;
mod survival_analysis;
mod survival_asymptotic;
mod three_plus_three;
mod wilcox;

extendr_module! {
    mod trialpower;
    use binary;
    use binary_strata;
    use boin;
    use crm;
    use curves;
    use delimited;
    use forecast;
    use gep;
    use historical;
    use jobs;
    use kaplan_meier;
    use marker;
    use pdx;
    use rate;
    use responder;
    use sequential;
    use simon;
    use survival;
    use survival_analysis;
    use survival_asymptotic;
    use three_plus_three;
    use wilcox;
}
