//! The student module.
