//! The cholesky module.
