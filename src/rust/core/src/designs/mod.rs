//! One module a study type: how to draw it and how to test it.

pub mod gep;
