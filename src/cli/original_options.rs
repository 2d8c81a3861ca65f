//! Handling the options of the original interpreters, which users type out of habit.

use std::ffi::OsString;

use clap::error::{ContextKind, ContextValue, ErrorKind};

use super::args::ProgramArgs;
use crate::lang::Language;
use crate::source::Diagnostic;

/// The options that turn on debugging output in the original interpreters.
const DEBUG_OPTIONS: [&str; 5] = ["-dl", "-dc", "-ds", "--debug", "-d"];

impl ProgramArgs {
    /// Treats the file given with CUBE's `-s` or Spin4's `-f` as FILE.
    pub(super) fn take_file_option(&mut self) {
        if let Some(file) = self.cube_file.take() {
            self.set_file(file, Language::Cube);
        }
        if let Some(file) = self.spin4_file.take() {
            self.set_file(file, Language::Spin4);
        }
    }

    /// Makes `file` the program. `default_language` applies unless `--lang` or the file's name gives a language.
    fn set_file(&mut self, file: OsString, default_language: Language) {
        if self.text.lang.is_none() {
            self.text.lang = Some(Language::of_path(file.as_ref()).unwrap_or(default_language));
        }
        // The word that clap took for FILE is really the program's first argument.
        if let Some(first_arg) = self.file.replace(file) {
            self.args.insert(0, first_arg.to_string_lossy().into_owned());
        }
    }
}

/// If clap rejected `words` because of an original's debugging option, returns an error that says what to use instead.
pub(super) fn explain_debug_option(error: &clap::Error, words: &[OsString]) -> Option<Diagnostic> {
    if error.kind() != ErrorKind::UnknownArgument {
        return None;
    }
    let Some(ContextValue::String(rejected)) = error.get(ContextKind::InvalidArg) else { return None };
    let option = DEBUG_OPTIONS.into_iter().find(|option| words.iter().any(|word| word == option))?;
    // For `-dl`, clap reports only `-d`.
    if !option.starts_with(rejected) {
        return None;
    }
    let help = "`quarterturn trace FILE` prints every step, and `quarterturn debug FILE` opens the debugger";
    Some(Diagnostic::error(format!("{option} is an option of the original interpreter")).help(help))
}
