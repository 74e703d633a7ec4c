//! The binomial module.
