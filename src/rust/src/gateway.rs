//! How every binding returns its value, or its error, to R.
//!
//! extendr hands the text of an error or a panic to R as a format string, where a `%` can
//! abort the process. So a binding takes only `Robj`, which always converts, and runs its body
//! in `guard`. `from_rust()` raises the error on the R side.

use extendr_api::prelude::*;
use std::panic::{catch_unwind, AssertUnwindSafe};
use trialpower_core::error::{Error, Undefined};

pub type Checked<T> = std::result::Result<T, Error>;

/// Returns `list(value = )`, or `list(error = )` after an error or a panic.
pub fn guard<T: Into<Robj>>(body: impl FnOnce() -> Checked<T>) -> List {
    match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(value)) => list!(value = value.into()),
        Ok(Err(error)) => list!(error = error.0),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied());
            list!(error = format!("internal error: {}", text.unwrap_or("unknown")))
        }
    }
}

/// The value, or R's `NA` where it is undefined.
pub fn or_na(value: std::result::Result<f64, Undefined>) -> f64 {
    value.unwrap_or(f64::na())
}

/// Why the value is undefined, or an empty text.
pub fn note<T>(value: &std::result::Result<T, Undefined>) -> &'static str {
    value.as_ref().err().map_or("", |cause| cause.0)
}
