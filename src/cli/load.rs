//! From arguments as typed to a loaded program.

use std::io::ErrorKind;
use std::path::Path;

use super::args::{ProgramArgs, TextArgs};
use super::habits;
use super::memory::{Use, default_options};
use super::streams::report_error;
use crate::lang::gallery::PREFIX;
use crate::lang::{Language, Options, Origin, Program};
use crate::source::{Diagnostic, read_all};

impl TextArgs {
    /// The program in a file, or with `-` on standard input.
    pub(super) fn open(&self, file: &Path, options: &Options) -> Result<Program, Diagnostic> {
        if file != Path::new("-") {
            return Program::open(file, self.lang, options);
        }
        let bytes = read_all("standard input", Ok(std::io::stdin()))?;
        Program::load(self.lang, Origin::StandardInput, bytes.into(), options)
    }

    /// The program that `-e` gives.
    pub(super) fn inline(&self, options: &Options) -> Option<Result<Program, Diagnostic>> {
        let code = self.code.as_ref()?.as_encoded_bytes();
        let unknown = || Diagnostic::error("-e needs --lang").help("add --lang 90deg, spin4, cube or klein");
        Some(self.lang.ok_or_else(unknown).and_then(|language| Program::parse(language, code, options)))
    }
}

impl ProgramArgs {
    pub(super) fn options(&self, usage: Use) -> Options {
        // With -e there is no FILE, so the word in its place is the first argument.
        let first = self
            .file
            .iter()
            .filter(|_| self.text.code.is_some())
            .map(|word| word.to_string_lossy().into_owned());
        self.flags.options(first.chain(self.args.iter().cloned()).collect(), &default_options(usage))
    }

    pub(super) fn has_program(&self) -> bool {
        self.file.is_some() || self.text.code.is_some()
    }

    pub(super) fn load(&self, options: &Options) -> Result<Program, Diagnostic> {
        self.text.inline(options).unwrap_or_else(|| match &self.file {
            Some(file) => self.text.open(Path::new(file), options),
            None => Err(Diagnostic::error("no program was given")
                .help("name a FILE or example:NAME, or pass -e CODE")),
        })
    }

    /// Loads the program, and reports each kind of warning in it once.
    pub(super) fn load_aloud(&self, options: &Options) -> Result<Program, Diagnostic> {
        let program = self.load(options)?;
        program.load_warnings().first_of_each_kind().for_each(report_error);
        Ok(program)
    }

    /// The same for a forward run, with any doubt about the call too.
    pub(super) fn load_to_run(&self) -> Result<Program, Diagnostic> {
        self.load_aloud(&self.options(Use::Run))
            .inspect(|program| habits::doubt_about_call(program).iter().for_each(report_error))
    }

    /// The empty program that `--lang` alone asks for.
    pub(super) fn playground(&self, options: &Options) -> Option<Result<Program, Diagnostic>> {
        Some(Program::blank(self.text.lang.filter(|_| !self.has_program())?, Origin::Playground, options))
    }

    /// The empty program that FILE would be, if there is no such file and could be.
    pub(super) fn unwritten(&self, options: &Options) -> Option<Program> {
        let path = Path::new(self.file.as_ref().filter(|file| *file != "-" && self.text.code.is_none())?);
        let origin = Origin::file(path);
        let is_free = !origin.name().starts_with(PREFIX)
            && path.symlink_metadata().is_err_and(|error| error.kind() == ErrorKind::NotFound);
        let program = Program::blank(
            self.text.lang.or_else(|| Language::of_name(path)).filter(|_| is_free)?,
            origin,
            options,
        )
        .ok()?;
        program.path().ok()?.parent()?.is_dir().then_some(program)
    }
}
