//! The simon study type.
