//! Calls that are made as for the original interpreters, or that probably do not say what is meant.

use std::ffi::OsString;

use clap::error::{ContextKind, ContextValue, ErrorKind};

use super::args::ProgramArgs;
use crate::lang::gallery::{Example, PREFIX};
use crate::lang::klein::{Topology, topology_in_name};
use crate::lang::{Language, Origin, Program};
use crate::source::Diagnostic;

impl ProgramArgs {
    /// Takes the file that an original's option names as FILE, in that original's language unless its name says.
    pub(super) fn take_file_option(&mut self) {
        let named = [(self.cube_file.take(), Language::Cube), (self.spin4_file.take(), Language::Spin4)];
        for (file, language) in named.into_iter().filter_map(|(file, language)| Some((file?, language))) {
            self.text.lang = self.text.lang.or(Language::of_name(file.as_ref())).or(Some(language));
            let first = self.file.replace(file).map(|word| word.to_string_lossy().into_owned());
            self.args.splice(..0, first);
        }
    }
}

/// What to do in place of an original's option for debugging, if that is what clap has refused.
pub(super) fn debug_option(error: &clap::Error, words: &[OsString]) -> Option<Diagnostic> {
    let Some(ContextValue::String(refused)) = error.get(ContextKind::InvalidArg) else { return None };
    let option = ["-dl", "-dc", "-ds", "--debug", "-d"]
        .into_iter()
        .find(|option| words.iter().any(|word| word == option))?;
    (error.kind() == ErrorKind::UnknownArgument && option.starts_with(refused)).then(|| {
        Diagnostic::error(format!("{option} is an option of the original interpreter")).help(
            "`quarterturn trace FILE` prints every step, and `quarterturn debug FILE` opens the debugger",
        )
    })
}

/// The Klein example that `program` is. Those of other languages can take their input as they run.
pub(super) fn klein_example(program: &Program) -> Option<&'static Example> {
    match program.origin() {
        Origin::Example(example) if program.language() == Language::Klein => Some(example),
        _ => None,
    }
}

pub(super) fn doubt_about_call(program: &Program) -> Option<Diagnostic> {
    let options = program.options();
    if let Some(example) = klein_example(program) {
        let is_missing = |arg: &&str| {
            if arg.starts_with('-') { !options.flags().contains(arg) } else { options.args.is_empty() }
        };
        return example.args.iter().any(is_missing).then(|| {
            Diagnostic::warning(format!(
                "this example is meant to be called as `{PREFIX}{} {}`",
                example.name,
                example.args.join(" ")
            ))
        });
    }
    let named =
        topology_in_name(&program.origin().name()).filter(|_| program.language() == Language::Klein)?;
    let given = options.args.first()?.parse::<Topology>().ok().filter(|given| *given != named)?;
    let warning = Diagnostic::warning(format!(
        "{given} is taken as the topology, and overrides the {named} in the file's name"
    ));
    Some(warning.help(format!("to give it as an input, put the topology first: `{named} {given}`")))
}
