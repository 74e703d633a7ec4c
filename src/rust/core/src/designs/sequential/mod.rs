//! The sequential study type.
