//! Loading a program from a file, an example or a string, and starting runs of it.

use std::fmt;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use num_bigint::BigInt;

use super::detect::detect_language;
use super::{Language, LoadWarnings, Options, gallery, ninety};
use crate::machine::{DynMachine, Io, Runner, Snapshot};
use crate::source::{Diagnostic, check_size, read_file};

/// A program with its arguments, ready to run any number of times. Cloning it is cheap.
#[derive(Clone)]
pub struct Program {
    language: Language,
    origin: Origin,
    bytes: Arc<[u8]>,
    options: Options,
    machine: Arc<dyn DynMachine>,
    load_warnings: LoadWarnings,
}

/// Where the text of a program came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    File {
        /// The path as the user wrote it.
        name: String,
        /// The absolute path. It still works after the working directory is deleted and created again.
        path: PathBuf,
    },
    Example(&'static gallery::Example),
    /// A string that was passed on the command line or to the library.
    Inline,
    /// A blank program that the user started in the debugger, without a file.
    Playground,
    StandardInput,
}

impl Program {
    /// Loads a program from its text.
    pub fn parse(language: Language, text: impl AsRef<[u8]>, options: &Options) -> Result<Self, Diagnostic> {
        Self::load(Some(language), Origin::Inline, text.as_ref().into(), options)
    }

    /// Loads a file, or `example:NAME`. With no `language`, the extension or the content decides.
    pub fn open(
        path: impl AsRef<Path>,
        language: Option<Language>,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        let path = path.as_ref();
        let language = language.or_else(|| Language::of_path(path));
        if let Some(name) = path.to_str().and_then(|path| path.strip_prefix(gallery::PREFIX)) {
            let example = gallery::find(name)?;
            Self::load(language, Origin::Example(example), example.text.as_bytes().into(), options)
        } else {
            Self::load(language, Origin::file(path), read_file(path)?.into(), options)
        }
    }

    /// Builds a 90deg program from plain vectors, as the original library takes them.
    ///
    /// `s` is the starting vector, of length n. `code` is a flat list with 2n + 1 numbers for each command: its
    /// vector `a`, its vector `b` and its target.
    pub fn from_vectors(
        s: impl IntoIterator<Item = impl Into<BigInt>>,
        code: impl IntoIterator<Item = impl Into<BigInt>>,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        let s: Vec<BigInt> = s.into_iter().map(Into::into).collect();
        let code: Vec<BigInt> = code.into_iter().map(Into::into).collect();
        Self::parse(Language::Ninety, ninety::notation_of(&s, &code)?, options)
    }

    /// Returns the language that the program is written in.
    pub fn language(&self) -> Language {
        self.language
    }

    /// Returns warnings about text that is legal but probably a mistake, in the order of the text.
    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.load_warnings.all().into_iter()
    }

    /// Parses `bytes` and applies `options`. With no `language`, the content decides.
    pub(crate) fn load(
        language: Option<Language>,
        origin: Origin,
        bytes: Arc<[u8]>,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        let name = origin.name();
        check_size(&name, &bytes)?;
        let language = match language {
            Some(language) => language,
            None => detect_language(&name, &bytes, options)?,
        };
        options.check_flags(language)?;
        let mut load_warnings = LoadWarnings::default();
        let machine = (language.definition().load)(&name, &bytes, options, &mut load_warnings)?.into();
        Ok(Self { language, origin, bytes, options: options.clone(), machine, load_warnings })
    }

    /// Returns the program that a new file in `language` starts as.
    pub(crate) fn blank(language: Language, origin: Origin, options: &Options) -> Result<Self, Diagnostic> {
        Self::load(Some(language), origin, language.definition().blank.as_bytes().into(), options)
    }

    /// Returns a blank program for a new file at `path`. With no `language`, the extension decides.
    ///
    /// Returns `None` if the file exists, if its directory does not, or if the language is unknown.
    pub(crate) fn for_new_file(path: &Path, language: Option<Language>, options: &Options) -> Option<Self> {
        let origin = Origin::file(path);
        let is_missing = path.symlink_metadata().is_err_and(|error| error.kind() == ErrorKind::NotFound);
        if !is_missing || origin.name().starts_with(gallery::PREFIX) {
            return None;
        }
        let language = language.or_else(|| Language::of_path(path))?;
        let program = Self::blank(language, origin, options).ok()?;
        let directory = program.path().ok()?.parent()?;
        directory.is_dir().then_some(program)
    }

    /// Loads `bytes` with this program's language and options.
    pub(crate) fn with_text(&self, origin: Origin, bytes: &[u8]) -> Result<Self, Diagnostic> {
        Self::load(Some(self.language), origin, bytes.into(), &self.options)
    }

    /// Loads this program's text again with other `options`.
    pub(crate) fn with_options(&self, options: &Options) -> Result<Self, Diagnostic> {
        Self::load(Some(self.language), self.origin.clone(), Arc::clone(&self.bytes), options)
    }

    /// Reads the program's file again, and loads it with the same options.
    pub(crate) fn reloaded(&self) -> Result<Self, Diagnostic> {
        self.with_text(self.origin.clone(), &read_file(self.path()?)?)
    }

    /// Returns the absolute path of the program's file. If there is no file, the error says how to make one.
    pub(crate) fn path(&self) -> Result<&Path, Diagnostic> {
        match &self.origin {
            Origin::File { path, .. } => Ok(path),
            Origin::Example(example) => {
                let name = example.name;
                let file = example.file_name();
                let help = format!("make one with `write {file}`, or `quarterturn examples {name} > {file}`");
                Err(Diagnostic::error("a built-in example has no file").help(help))
            }
            Origin::Inline | Origin::Playground | Origin::StandardInput => {
                Err(Diagnostic::error("this program has no file").help("make one with `write FILE`"))
            }
        }
    }

    pub(crate) fn origin(&self) -> &Origin {
        &self.origin
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn shared_bytes(&self) -> Arc<[u8]> {
        Arc::clone(&self.bytes)
    }

    pub(crate) fn options(&self) -> &Options {
        &self.options
    }

    pub(crate) fn load_warnings(&self) -> &LoadWarnings {
        &self.load_warnings
    }

    /// Returns the machine at step 0.
    pub(crate) fn machine(&self) -> &dyn DynMachine {
        &*self.machine
    }

    /// Returns whether the program's input comes from its arguments.
    pub(crate) fn has_input_args(&self) -> bool {
        self.language.reads_input() && !self.options.args.is_empty()
    }

    /// Returns the state at step 0. If the language reads input, each argument is fed to `io` as a line.
    pub(crate) fn start(&self, io: &mut Io) -> Snapshot {
        if self.language.reads_input() {
            for line in &self.options.args {
                io.feed_line(line);
            }
        }
        Snapshot::start(self.machine.duplicate(), io)
    }

    /// Starts a forward run. Unless a step limit is set, the run stops once it is proved to be endless.
    pub(crate) fn runner(&self, mut io: Io) -> Runner {
        let start = self.start(&mut io);
        let detects_endless_loops = self.options.max_steps.is_none();
        Runner::new(start, io, self.options.last_step()).detecting_loops(detects_endless_loops)
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program")
            .field("language", &self.language)
            .field("name", &self.origin.name())
            .finish_non_exhaustive()
    }
}

impl Origin {
    pub(crate) fn file(path: &Path) -> Self {
        Self::File {
            name: path.display().to_string(),
            path: std::path::absolute(path).unwrap_or_else(|_| path.into()),
        }
    }

    /// Returns what messages call the program.
    pub(crate) fn name(&self) -> String {
        match self {
            Self::File { name, .. } => name.clone(),
            Self::Example(example) => format!("{}{}", gallery::PREFIX, example.name),
            Self::Inline | Self::Playground => "<code>".into(),
            Self::StandardInput => "<stdin>".into(),
        }
    }
}
