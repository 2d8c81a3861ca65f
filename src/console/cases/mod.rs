//! A program's test cases, which are kept in a file beside the program.

mod file;
mod input;
mod listed;
mod suite;

use std::path::{Path, PathBuf};

pub(crate) use suite::Suite;

use super::call;
use crate::debugger::{FreshRun, Session};
use crate::lang::{Options, Program};
use crate::source::{Diagnostic, count, shorten, visible};

/// The most steps that a case may take, unless another limit is given.
pub(crate) const DEFAULT_STEP_LIMIT: u64 = 10_000_000;
/// Appended to the name of a program, this makes the name of its file of cases.
pub(crate) const SUFFIX: &str = ".cases.toml";

/// One test case: how to run the program, and what it must print.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Case {
    /// The arguments and flags, as they follow FILE on a command line.
    pub args: Vec<String>,
    /// The bytes on standard input.
    pub input: Vec<u8>,
    /// The expected output, without trailing line breaks.
    pub output: Vec<u8>,
}

impl Case {
    /// Returns whether `other` expects a different output from the same arguments and input.
    fn contradicts(&self, other: &Self) -> bool {
        self.args == other.args && self.input == other.input && self.output != other.output
    }
}

/// Returns the path of the file that holds the cases of the program at `program`.
pub(crate) fn path_beside(program: &Path) -> PathBuf {
    let mut path = program.as_os_str().to_owned();
    path.push(SUFFIX);
    path.into()
}

/// Returns the step limit for running cases in the debugger: the default, or the limit of `program` if that is higher.
pub(crate) fn step_limit(program: &Program) -> u64 {
    program.options().max_steps.unwrap_or(0).max(DEFAULT_STEP_LIMIT)
}

/// Adds the arguments and input of `session` as a test case, and returns a confirmation.
///
/// `run` is the result of running them from the start: the output and the number of steps, or why it did not halt.
pub(super) fn keep(session: &Session, run: FreshRun) -> Result<String, Diagnostic> {
    let refuse =
        |error: Diagnostic| error.reworded(|problem| format!("only a run that halts can be kept: {problem}"));
    let (output, steps) = match run {
        FreshRun::Halted { output, steps } => (output, steps),
        FreshRun::Failed(error) => return Err(refuse(error)),
        FreshRun::NeedsInput => {
            return Err(refuse(
                Diagnostic::error("it needs more input").help("add a line with `input TEXT`"),
            ));
        }
    };
    let case = Case {
        args: args_to_keep(session.program.options(), steps),
        input: input::to_keep(session, &output, steps)?,
        output: trim_line_breaks(&output).into(),
    };
    let path = path_beside(session.program.path()?);
    let addition = file::add(&path, &case)?;

    let mut message = if addition.is_new {
        format!("kept with the output {}", quote_bytes(&case.output))
    } else {
        "kept already".into()
    };
    let file_name = path.file_name().unwrap_or_default().display();
    message += &format!("; {file_name} has {}", count(addition.all_cases.len(), "case"));
    if let Some(index) = addition.all_cases.iter().position(|other| case.contradicts(other)) {
        message += &format!("; case {} expects another output of the same arguments and input", index + 1);
    }
    Ok(visible(&message).into_owned())
}

/// Returns the `args` of a case for a run that had these `options` and halted after `steps` steps.
fn args_to_keep(options: &Options, steps: u64) -> Vec<String> {
    // A limit is written only if it differs from the one in `base`. So the case states its step limit only if the
    // default is too low for it, and its limit on integers only if that is not the default. It states its limit on
    // memory only if that is above the default.
    let needs_own_step_limit = steps > DEFAULT_STEP_LIMIT;
    let base = Options {
        max_steps: if needs_own_step_limit { None } else { options.max_steps },
        max_memory: options.max_memory.min(Options::default().max_memory),
        max_int_bits: Options::default().max_int_bits,
        ..options.clone()
    };
    call::to_words(options, &base)
}

/// Returns `output` without the line breaks at its end.
fn trim_line_breaks(mut output: &[u8]) -> &[u8] {
    while let [rest @ .., b'\n' | b'\r'] = output {
        output = rest;
    }
    output
}

/// Writes `bytes` in double quotes, and shortens a long text. Control characters and invalid UTF-8 are escaped, so
/// that different bytes look different.
fn quote_bytes(bytes: &[u8]) -> String {
    const MAX_CHARACTERS: usize = 200;
    /// Enough bytes to make more than `MAX_CHARACTERS` characters in any case.
    const MAX_BYTES: usize = 8 * MAX_CHARACTERS;

    let mut escaped = String::new();
    for chunk in bytes[..bytes.len().min(MAX_BYTES)].utf8_chunks() {
        escaped += &format!("{}{}", chunk.valid().escape_debug(), chunk.invalid().escape_ascii());
    }
    // A single quote needs no escape between double quotes.
    let escaped = escaped.replace("\\'", "'");
    format!("\"{}\"", shorten(&escaped, MAX_CHARACTERS))
}
