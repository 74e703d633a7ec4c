//! The gauss_hermite module.
