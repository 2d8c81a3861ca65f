//! A loaded program: its language found, its text parsed, its arguments applied.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use num_bigint::BigInt;

use super::klein::Topology;
use super::{Language, LoadWarnings, Options, gallery, ninety};
use crate::machine::{DynMachine, Io, Runner, Snapshot};
use crate::source::{Diagnostic, MAX_FILE_SIZE, decode, read_file};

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
    /// As it was named, and from the root: the working folder may be deleted and made again.
    File {
        name: String,
        path: PathBuf,
    },
    Example(&'static gallery::Example),
    Inline,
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
        let language = language.or_else(|| Language::of_name(path));
        let Some(name) = path.to_str().and_then(|path| path.strip_prefix(gallery::PREFIX)) else {
            return Self::load(language, Origin::file(path), read_file(path)?.into(), options);
        };
        let example = gallery::find(name)?;
        Self::load(language, Origin::Example(example), example.text.as_bytes().into(), options)
    }

    /// A 90deg program from plain vectors, as the original library takes them: `code` is flat, with the
    /// 2n + 1 numbers of `a`, `b` and the target for each command.
    pub fn from_vectors(
        s: impl IntoIterator<Item = impl Into<BigInt>>,
        code: impl IntoIterator<Item = impl Into<BigInt>>,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        let s: Vec<BigInt> = s.into_iter().map(Into::into).collect();
        let code: Vec<BigInt> = code.into_iter().map(Into::into).collect();
        Self::parse(Language::Ninety, ninety::notation_of(&s, &code)?, options)
    }

    /// The language that it is written in.
    pub fn language(&self) -> Language {
        self.language
    }

    /// What is legal in it but probably not meant.
    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.load_warnings.all().into_iter()
    }

    pub(crate) fn load(
        language: Option<Language>,
        origin: Origin,
        bytes: Arc<[u8]>,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        let name = origin.name();
        if bytes.len() > MAX_FILE_SIZE {
            return Err(Diagnostic::error(format!("{name} is too large: the limit is 16 MiB")));
        }
        let language = language.map_or_else(|| detect(&name, &bytes, options), Ok)?;
        options.check_flags(language)?;
        let mut load_warnings = LoadWarnings::default();
        let machine = (language.definition().load)(&name, &bytes, options, &mut load_warnings)?.into();
        Ok(Self { language, origin, bytes, options: options.clone(), machine, load_warnings })
    }

    /// A program that has yet to be written.
    pub(crate) fn blank(language: Language, origin: Origin, options: &Options) -> Result<Self, Diagnostic> {
        Self::load(Some(language), origin, language.definition().blank.as_bytes().into(), options)
    }

    /// Another text, run the same way.
    pub(crate) fn with_text(&self, origin: Origin, bytes: &[u8]) -> Result<Self, Diagnostic> {
        Self::load(Some(self.language), origin, bytes.into(), &self.options)
    }

    /// The same text, run another way.
    pub(crate) fn with_options(&self, options: &Options) -> Result<Self, Diagnostic> {
        Self::load(Some(self.language), self.origin.clone(), Arc::clone(&self.bytes), options)
    }

    /// The program as its file now stands.
    pub(crate) fn reloaded(&self) -> Result<Self, Diagnostic> {
        self.with_text(self.origin.clone(), &read_file(self.path()?)?)
    }

    pub(crate) fn path(&self) -> Result<&Path, Diagnostic> {
        match &self.origin {
            Origin::File { path, .. } => Ok(path),
            Origin::Example(example) => {
                Err(Diagnostic::error("a built-in example has no file").help(format!(
                    "make one with `write {1}`, or `quarterturn examples {0} > {1}`",
                    example.name,
                    example.file_name()
                )))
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

    /// The machine at step 0.
    pub(crate) fn machine(&self) -> &dyn DynMachine {
        &*self.machine
    }

    /// Whether its arguments are its whole input.
    pub(crate) fn has_input_args(&self) -> bool {
        self.language.reads_input() && !self.options.args.is_empty()
    }

    /// Step 0, with the input that the arguments give put into `io`.
    pub(crate) fn start(&self, io: &mut Io) -> Snapshot {
        if self.language.reads_input() {
            self.options.args.iter().for_each(|line| io.feed_line(line));
        }
        Snapshot::start(self.machine.duplicate(), io)
    }

    /// A forward run, which ends on an endless loop unless a step limit is given.
    pub(crate) fn runner(&self, mut io: Io) -> Runner {
        Runner::new(self.start(&mut io), io, self.options.last_step())
            .proving(self.options.max_steps.is_none())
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

    pub(crate) fn name(&self) -> String {
        match self {
            Self::File { name, .. } => name.clone(),
            Self::Example(example) => format!("{}{}", gallery::PREFIX, example.name),
            Self::Inline | Self::Playground => "<code>".into(),
            Self::StandardInput => "<stdin>".into(),
        }
    }
}

/// Only 90deg and Spin4 can be told by their text: any text is CUBE, and any bytes are Klein.
fn detect(name: &str, bytes: &[u8], options: &Options) -> Result<Language, Diagnostic> {
    let text =
        decode(name, bytes).map_err(|error| error.help("if it is a Klein program, pass --lang klein"))?;
    let attempt = |language: Language| {
        let loaded =
            (language.definition().load)(name, bytes, &Options::default(), &mut LoadWarnings::default());
        loaded.map(|_| language).map_err(|error| (language, error))
    };
    let (as_ninety, as_spin4) = match (attempt(Language::Ninety), attempt(Language::Spin4)) {
        (Ok(language), _) | (_, Ok(language)) => return Ok(language),
        (Err(as_ninety), Err(as_spin4)) => (as_ninety, as_spin4),
    };
    if let Some(first) = options.args.first().filter(|first| first.parse::<Topology>().is_ok()) {
        let help = format!("{first} is a Klein topology, so pass --lang klein");
        return Err(Diagnostic::error(format!("cannot tell the language of {name}")).help(help));
    }
    // The reading that got further is the likelier one.
    let got_further = as_ninety.1.line_and_column() > as_spin4.1.line_and_column();
    let (language, error) =
        if got_further || ninety::is_javascript(name, &text) { as_ninety } else { as_spin4 };
    // Its other errors may be those of the wrong language.
    Err(error
        .alone()
        .reworded(|problem| format!("cannot tell the language of {name}; read as {language}: {problem}"))
        .help("name the language with --lang 90deg, spin4, cube or klein"))
}
