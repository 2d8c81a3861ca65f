//! Tests of the real binary.

// Clippy allows these inside `#[test]` functions, but not in the helpers that those functions call.
#![allow(clippy::unwrap_used, clippy::panic)]

mod call;
mod cases;
mod cli;
mod conformance;
mod dap;
mod dap_clients;
mod editor;
mod files;
mod gallery;
mod habits;
mod keeping;
mod layers;
#[cfg(unix)]
mod limits;
#[cfg(unix)]
mod pty;
#[cfg(unix)]
mod recovery;
#[cfg(unix)]
mod releases;
#[cfg(unix)]
mod terminal;
#[cfg(unix)]
mod terminal_kinds;
mod tutorial;
#[cfg(unix)]
mod writing;
