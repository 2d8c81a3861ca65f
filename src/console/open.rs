//! Opening a program by its name, as the command line and the `open` command do.

use std::path::PathBuf;

use crate::lang::gallery::{Example, PREFIX};
use crate::lang::klein::{Topology, topology_in_name};
use crate::lang::{Language, Options, Origin, Program};
use crate::source::{Diagnostic, refuse_special_file};

/// The arguments of the `open` command: a program, and how to run it.
#[derive(Clone, Debug)]
pub(crate) struct OpenCall {
    pub path: PathBuf,
    /// The language that `--lang` named, if it was given.
    pub language: Option<Language>,
    pub options: Options,
}

impl OpenCall {
    /// Reads and parses the program. If its file does not exist but could be created, returns a blank program.
    pub(crate) fn load(&self) -> Result<Program, Diagnostic> {
        refuse_special_file(&self.path)?;
        match Program::open(&self.path, self.language, &self.options) {
            Ok(program) => with_suggested_args(program),
            Err(error) => Program::for_new_file(&self.path, self.language, &self.options).ok_or(error),
        }
    }
}

/// Reloads a Klein example that has no arguments with its suggested ones. Returns any other program unchanged.
///
/// Examples of the other languages need no such help, since they can ask for input as they run.
pub(crate) fn with_suggested_args(program: Program) -> Result<Program, Diagnostic> {
    match as_klein_example(&program) {
        Some(example) if program.options().args.is_empty() => example.load(program.options()),
        _ => Ok(program),
    }
}

/// Returns the gallery's entry for `program`, if it is one of the Klein examples.
fn as_klein_example(program: &Program) -> Option<&'static Example> {
    match program.origin() {
        Origin::Example(example) if program.language() == Language::Klein => Some(example),
        _ => None,
    }
}

/// Returns a warning if the arguments of `program` are probably not the ones that the user meant.
pub(crate) fn warning_about_call(program: &Program) -> Option<Diagnostic> {
    if let Some(example) = as_klein_example(program) {
        missing_arguments_warning(example, program.options())
    } else if program.language() == Language::Klein {
        overridden_topology_warning(program)
    } else {
        None
    }
}

/// Warns if `options` lacks a flag that `example` suggests, or has no arguments where `example` suggests some.
fn missing_arguments_warning(example: &Example, options: &Options) -> Option<Diagnostic> {
    let is_missing = |suggested: &&str| {
        let is_flag = suggested.starts_with('-');
        if is_flag { !options.flags().contains(suggested) } else { options.args.is_empty() }
    };
    if !example.args.iter().any(is_missing) {
        return None;
    }
    let call = format!("{PREFIX}{} {}", example.name, example.args.join(" "));
    Some(Diagnostic::warning(format!("this example is meant to be called as `{call}`")))
}

/// Warns if the first argument of a Klein program is a topology other than the one in the file's name. The user may
/// have meant that argument as an input.
fn overridden_topology_warning(program: &Program) -> Option<Diagnostic> {
    let in_name = topology_in_name(&program.origin().name())?;
    let given: Topology = program.options().args.first()?.parse().ok()?;
    if given == in_name {
        return None;
    }
    let message = format!("{given} is taken as the topology, and overrides the {in_name} in the file's name");
    let help = format!("to give it as an input, put the topology first: `{in_name} {given}`");
    Some(Diagnostic::warning(message).help(help))
}
