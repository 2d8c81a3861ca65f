//! Test cases, which live beside their program.

mod file;
mod suite;

use std::path::{Path, PathBuf};

pub(crate) use suite::Suite;

use super::call;
use crate::debugger::Session;
use crate::lang::Options;
use crate::source::{Diagnostic, count, visible};

pub(crate) const DEFAULT_STEP_LIMIT: u64 = 10_000_000;
pub(crate) const SUFFIX: &str = ".cases.toml";

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Case {
    pub args: Vec<String>,
    pub input: Vec<u8>,
    /// Without trailing line breaks.
    pub output: Vec<u8>,
}

pub(crate) fn path_beside(program: &Path) -> PathBuf {
    let mut path = program.as_os_str().to_owned();
    path.push(SUFFIX);
    path.into()
}

fn without_line_breaks(mut output: &[u8]) -> &[u8] {
    while let [rest @ .., b'\n' | b'\r'] = output {
        output = rest;
    }
    output
}

/// Adds the session's arguments and input as a case, given what they print, and says so.
pub(super) fn keep(session: &Session, outcome: Result<Vec<u8>, Diagnostic>) -> Result<String, Diagnostic> {
    let output = outcome
        .map_err(|error| error.reworded(|problem| format!("only a run that halts can be kept: {problem}")))?;
    let options = session.program.options();
    // Of the limits, only that on integers can be too low by default for a run that is short enough.
    let base = Options { max_int_bits: Options::default().max_int_bits, ..options.clone() };
    let mut input = Vec::new();
    for run in session.added_input() {
        input.extend(input.last().is_some_and(|&byte| byte != b'\n').then_some(b'\n'));
        input.extend(run);
    }
    let case = Case { args: call::words(options, &base), input, output: without_line_breaks(&output).into() };
    let path = path_beside(session.program.path()?);
    let (is_new, total) = file::add(&path, &case)?;
    let name = path.file_name().unwrap_or_default().display();
    let done = if is_new {
        format!("kept with the output {}", suite::show(&case.output))
    } else {
        "kept already".into()
    };
    Ok(visible(&format!("{done}; {name} has {}", count(total, "case"))).into_owned())
}
