//! Assertions and settings that the tests of this crate share.

use proptest::test_runner::{Config, RngSeed};

/// Settings for a quick property test that draws the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(210),
        failure_persistence: None,
        ..Config::default()
    }
}

#[track_caller]
pub fn assert_close(actual: f64, expected: f64, tolerance: f64) {
    assert!(
        (actual - expected).abs() <= tolerance,
        "{actual} is not within {tolerance} of {expected}"
    );
}

/// Asserts that a share of `trials` lies within four standard errors of its expectation.
#[track_caller]
pub fn assert_share(hits: u64, trials: u64, expected: f64) {
    let std_error = (expected * (1.0 - expected) / trials as f64).sqrt();
    assert_close(hits as f64 / trials as f64, expected, 4.0 * std_error);
}
