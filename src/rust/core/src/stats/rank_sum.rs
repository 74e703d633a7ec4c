//! The rank_sum module.
