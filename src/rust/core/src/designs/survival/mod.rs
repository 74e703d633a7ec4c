//! The survival study type.
