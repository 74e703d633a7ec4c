//! The two ways in which a computation gives no answer.

use std::fmt;

/// Input that describes no study, or work that could not be started.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(pub String);

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// Fails with `rule` as the message unless the rule `holds`.
pub fn ensure(holds: bool, rule: &str) -> Result<(), Error> {
    if holds {
        Ok(())
    } else {
        Err(Error(rule.to_owned()))
    }
}

/// Why a test cannot be computed on valid data. Users read the text after "because".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Undefined(pub &'static str);

impl Undefined {
    pub const EMPTY_GROUP: Self = Self("a group is empty");
    pub const NO_EVENTS: Self = Self("there are no events");
    pub const ZERO_VARIANCE: Self = Self("the variance is zero");
    pub const MONOTONE_LIKELIHOOD: Self =
        Self("the likelihood is monotone, as when one group has no events");
    pub const NOT_CONVERGED: Self = Self("the fit did not converge");
}
