//! What the unit tests share.

pub(crate) mod debugging;
pub(crate) mod programs;

use std::path::Path;

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Checks `property` on the same `cases` values in every run.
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

/// Checks that a generated file of the project is up to date, or with `BLESS` set, makes it so.
pub(crate) fn assert_fresh(path: &str, text: &str) {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    if std::env::var_os("BLESS").is_some() {
        std::fs::write(&file, text).unwrap();
    }
    let stored = std::fs::read_to_string(file).unwrap_or_default().replace("\r\n", "\n");
    assert!(stored == text, "{path} is out of date: run `BLESS=1 cargo test --lib generated`");
}
