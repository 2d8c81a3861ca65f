//! The four languages, and the loading of a program in any of them.

pub(crate) mod cube;
mod detect;
pub(crate) mod gallery;
pub(crate) mod klein;
mod load_warnings;
pub(crate) mod ninety;
mod numeric_argument;
mod options;
mod program;
pub(crate) mod spin4;
mod tool;

use std::fmt;
use std::path::Path;
use std::str::FromStr;

pub(crate) use load_warnings::LoadWarnings;
pub use options::Options;
pub(crate) use program::Origin;
pub use program::Program;
pub(crate) use tool::{Arguments, Found, Menu, Reliance, Tool, ToolAnswer, ToolRun, Variant};

use crate::machine::{DynMachine, Events};
use crate::source::{Diagnostic, did_you_mean};

/// One of the languages that quarterturn runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// 90deg: one instruction, on a vector.
    Ninety,
    /// Spin4: rotations in four dimensions.
    Spin4,
    /// CUBE: a chain of Rubik's cubes.
    Cube,
    /// Klein: a grid on twelve surfaces.
    Klein,
}

/// The description of a language that the rest of quarterturn works from.
pub(crate) struct Definition {
    /// The name for `--lang` and in JSON.
    pub name: &'static str,
    /// The name as the language's author writes it.
    pub title: &'static str,
    /// File extensions, in lower case and without the dot. The first is the usual one.
    pub extensions: &'static [&'static str],
    /// The command-line flags that only this language accepts.
    pub flags: &'static [&'static str],
    /// The text that a new program starts with.
    pub blank: &'static str,
    /// Whether a program is a sequence of raw bytes, rather than decoded text.
    pub is_bytewise: bool,
    /// Whether programs can read input while they run.
    pub reads_input: bool,
    /// Whether the `exec` command can run extra instructions on the current state.
    pub can_exec: bool,
    /// Whether a pointer travels over its text, so that a program can be typed along that path.
    pub has_pointer_path: bool,
    /// A profile's word for a taken branch, such as `fired`. With `None`, a profile does not count branches.
    pub branch_name: Option<&'static str>,
    /// The events that only this language has, each with its name for the `catch` command.
    pub events: &'static [(&'static str, Events)],
    /// The debugger commands that only this language has.
    pub tools: &'static [Tool],
    /// How the language works, in a few lines, for the help and the picker.
    pub primer: &'static str,
    /// Each instruction and its meaning, for the help.
    pub instructions: &'static [(&'static str, &'static str)],
    pub load: Load,
}

/// Parses the content of the file `name`, and returns the machine at step 0.
type Load =
    fn(name: &str, bytes: &[u8], &Options, &mut LoadWarnings) -> Result<Box<dyn DynMachine>, Diagnostic>;

impl Language {
    pub(crate) const ALL: [Self; 4] = [Self::Ninety, Self::Spin4, Self::Cube, Self::Klein];

    pub(crate) fn definition(self) -> &'static Definition {
        match self {
            Self::Ninety => &ninety::DEFINITION,
            Self::Spin4 => &spin4::DEFINITION,
            Self::Cube => &cube::DEFINITION,
            Self::Klein => &klein::DEFINITION,
        }
    }

    /// Returns the language's name for `--lang` and in JSON: `90deg`, `spin4`, `cube` or `klein`.
    pub fn name(self) -> &'static str {
        self.definition().name
    }

    pub(crate) fn reads_input(self) -> bool {
        self.definition().reads_input
    }

    /// Returns the events that `catch` accepts, with their names. Those that all languages share come first.
    pub(crate) fn events(self) -> impl Iterator<Item = (&'static str, Events)> {
        let shared = [("output", Events::OUTPUT), ("input", Events::INPUT), ("warning", Events::WARNING)];
        shared.into_iter().chain(self.definition().events.iter().copied())
    }

    /// Returns the language that the extension of `path` stands for. For `example:NAME`, returns the
    /// example's language.
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        if let Some(name) = path.to_str().and_then(|path| path.strip_prefix(gallery::PREFIX)) {
            return gallery::find(name).ok().map(|example| example.language);
        }
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        Self::ALL.into_iter().find(|language| language.definition().extensions.contains(&extension.as_str()))
    }
}

impl FromStr for Language {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        if let Some(language) =
            Self::ALL.into_iter().find(|language| language.name().eq_ignore_ascii_case(name))
        {
            return Ok(language);
        }
        let names = Self::ALL.map(Self::name);
        let help = did_you_mean(name, names, "the languages are 90deg, spin4, cube and klein");
        Err(Diagnostic::error(format!("unknown language `{name}`")).help(help))
    }
}

/// Writes the language's name as its author spells it, such as `CUBE`.
impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.definition().title)
    }
}

#[cfg(test)]
mod tests;
