//! Tests of the real binary.

// Helpers stand outside `#[test]` functions, where clippy does not know them for tests.
#![allow(clippy::unwrap_used, clippy::panic)]

mod call;
mod cases;
mod cli;
mod conformance;
mod dap;
mod editor;
mod files;
mod gallery;
mod habits;
mod layers;
#[cfg(unix)]
mod limits;
#[cfg(unix)]
mod pty;
#[cfg(unix)]
mod releases;
#[cfg(unix)]
mod terminal;
mod tutorial;
