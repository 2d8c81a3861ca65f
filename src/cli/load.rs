//! Loading the program that the arguments name.

use std::path::Path;

use super::args::{ProgramArgs, TextArgs};
use super::memory::{Purpose, default_options};
use super::streams::{report_call_warning, report_load_warnings};
use crate::lang::{Options, Origin, Program};
use crate::source::{Diagnostic, read_all};

/// The FILE that stands for standard input.
pub(super) const STANDARD_INPUT: &str = "-";

impl TextArgs {
    /// Loads the program in `file`, which may also be `example:NAME`, or `-` for standard input.
    pub(super) fn load_file(&self, file: &Path, options: &Options) -> Result<Program, Diagnostic> {
        if file == Path::new(STANDARD_INPUT) {
            let bytes = read_all("standard input", std::io::stdin())?;
            Program::load(self.lang, Origin::StandardInput, bytes.into(), options)
        } else {
            Program::open(file, self.lang, options)
        }
    }

    /// Loads the program given with `-e`. Returns `None` if there is no `-e`.
    pub(super) fn load_inline(&self, options: &Options) -> Option<Result<Program, Diagnostic>> {
        let code = self.code.as_ref()?;
        Some(match self.lang {
            Some(language) => Program::parse(language, code.as_encoded_bytes(), options),
            None => Err(Diagnostic::error("-e needs --lang").help("add --lang 90deg, spin4, cube or klein")),
        })
    }
}

impl ProgramArgs {
    /// Returns the program's arguments, flags and limits. `purpose` decides the default memory limits.
    pub(super) fn options(&self, purpose: Purpose) -> Options {
        let mut args = self.args.clone();
        // With -e there is no FILE, so the word that clap took for FILE is the first argument.
        if self.text.code.is_some()
            && let Some(first_arg) = &self.file
        {
            args.insert(0, first_arg.to_string_lossy().into_owned());
        }
        self.flags.options(args, &default_options(purpose))
    }

    /// Returns whether FILE or `-e` was given.
    pub(super) fn has_program(&self) -> bool {
        self.file.is_some() || self.text.code.is_some()
    }

    /// Returns FILE, unless it is missing or the program comes from `-e`.
    pub(super) fn file_path(&self) -> Option<&Path> {
        if self.text.code.is_some() { None } else { self.file.as_deref().map(Path::new) }
    }

    /// Loads the program from `-e` or FILE, without reporting its warnings.
    pub(super) fn load(&self, options: &Options) -> Result<Program, Diagnostic> {
        if let Some(loaded) = self.text.load_inline(options) {
            return loaded;
        }
        match self.file_path() {
            Some(file) => self.text.load_file(file, options),
            None => Err(Diagnostic::error("no program was given")
                .help("name a FILE or example:NAME, or pass -e CODE")),
        }
    }

    /// Loads the program for a forward run, and reports any warnings about its text or its arguments.
    pub(super) fn load_to_run(&self) -> Result<Program, Diagnostic> {
        let program = self.load(&self.options(Purpose::Run))?;
        report_load_warnings(&program);
        report_call_warning(&program);
        Ok(program)
    }

    /// Returns a blank program for FILE, if that file does not exist but could be created.
    pub(super) fn blank_for_missing_file(&self, options: &Options) -> Option<Program> {
        let file = self.file_path().filter(|file| file.as_os_str() != STANDARD_INPUT)?;
        Program::for_new_file(file, self.text.lang, options)
    }
}
