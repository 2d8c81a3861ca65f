//! Test cases, which live beside their program.

mod file;
mod suite;

use std::path::{Path, PathBuf};

pub(crate) use suite::Suite;

use super::call;
use crate::debugger::Session;
use crate::lang::{Options, Program};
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

/// In the debugger, a limit that was raised for the program holds for its cases too.
pub(crate) fn step_limit(program: &Program) -> u64 {
    program.options().max_steps.unwrap_or(0).max(DEFAULT_STEP_LIMIT)
}

fn without_line_breaks(mut output: &[u8]) -> &[u8] {
    while let [rest @ .., b'\n' | b'\r'] = output {
        output = rest;
    }
    output
}

/// Adds the session's arguments and input as a case, given what they print, and says so.
pub(super) fn keep(
    session: &Session,
    outcome: Result<(Vec<u8>, u64), Diagnostic>,
) -> Result<String, Diagnostic> {
    let (output, steps) = outcome
        .map_err(|error| error.reworded(|problem| format!("only a run that halts can be kept: {problem}")))?;
    let options = session.program.options();
    // The case names a limit only where the default may be too low for it.
    let max_steps = options.max_steps.filter(|_| steps <= DEFAULT_STEP_LIMIT);
    let base = Options { max_int_bits: Options::default().max_int_bits, max_steps, ..options.clone() };
    let mut input = Vec::new();
    for run in session.added_input() {
        input.extend(input.last().is_some_and(|&byte| byte != b'\n').then_some(b'\n'));
        input.extend(run);
    }
    let case = Case { args: call::words(options, &base), input, output: without_line_breaks(&output).into() };
    let path = path_beside(session.program.path()?);
    let (is_new, cases) = file::add(&path, &case)?;
    let rival = cases
        .iter()
        .position(|other| (&other.args, &other.input) == (&case.args, &case.input) && *other != case);
    let doubt = rival
        .map(|index| format!("; case {} expects another output of the same arguments and input", index + 1))
        .unwrap_or_default();
    let name = path.file_name().unwrap_or_default().display();
    let done = if is_new {
        format!("kept with the output {}", suite::show(&case.output))
    } else {
        "kept already".into()
    };
    Ok(visible(&format!("{done}; {name} has {}{doubt}", count(cases.len(), "case"))).into_owned())
}
