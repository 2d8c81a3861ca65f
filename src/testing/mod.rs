//! Helpers that the unit tests share.

pub(crate) mod debugging;
pub(crate) mod programs;

use std::path::Path;

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Checks `property` on `cases` values from `strategy`. The seed is fixed, so every run tests the same values.
pub(crate) fn seeded<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value)) {
    let config =
        Config { cases, rng_seed: RngSeed::Fixed(90), failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&strategy, |value| {
        property(value);
        Ok(())
    });
    if let Err(failure) = outcome {
        panic!("{failure}");
    }
}

/// Asserts that the generated file at `path`, relative to the project's root, holds `text`.
///
/// If the environment variable `BLESS` is set, writes `text` to the file first.
pub(crate) fn assert_fresh(path: &str, text: &str) {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    if std::env::var_os("BLESS").is_some() {
        std::fs::write(&file, text).unwrap();
    }
    let stored = std::fs::read_to_string(file).unwrap_or_default().replace("\r\n", "\n");
    assert!(stored == text, "{path} is out of date: run `BLESS=1 cargo test --lib generated`");
}
