//! The gauss_legendre module.
