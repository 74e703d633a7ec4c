//! The pdx study type.
