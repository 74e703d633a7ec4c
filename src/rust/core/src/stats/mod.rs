//! Estimators and tests that know nothing of any study type.

pub mod cox;
pub mod dropout;
pub mod kaplan_meier;
pub mod logrank;
pub mod normal;
pub mod risk_table;
