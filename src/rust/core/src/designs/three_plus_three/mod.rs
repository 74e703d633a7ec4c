//! The three_plus_three study type.
