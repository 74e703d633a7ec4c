//! Random streams, the replicate runner and its tallies.

pub mod coins;
pub mod conclusion;
pub mod heads;
pub mod runner;
pub mod stream;
pub mod tally;
pub mod waits;
