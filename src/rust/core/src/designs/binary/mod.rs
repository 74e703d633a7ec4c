//! The binary study type.
