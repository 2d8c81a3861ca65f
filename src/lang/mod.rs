//! The four languages, and the loading of a program in any of them.

pub(crate) mod cube;
pub(crate) mod gallery;
pub(crate) mod klein;
pub(crate) mod ninety;
mod options;
mod program;
pub(crate) mod spin4;
mod tool;

use std::fmt;
use std::path::Path;
use std::str::FromStr;

pub use options::Options;
pub(crate) use program::Origin;
pub use program::Program;
pub(crate) use tool::{Arguments, Found, Menu, Reliance, Tool, ToolAnswer, ToolRun, Variant};

use crate::machine::{DynMachine, Events, Warning};
use crate::source::{Diagnostic, Source, Span, did_you_mean};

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

/// All that the rest of the program knows about a language.
pub(crate) struct Definition {
    pub name: &'static str,
    pub title: &'static str,
    pub extensions: &'static [&'static str],
    pub flags: &'static [&'static str],
    /// The text that a new program starts with.
    pub blank: &'static str,
    /// Whether a program is its bytes, rather than the text that they encode.
    pub is_bytewise: bool,
    /// Whether its programs read input as they run.
    pub reads_input: bool,
    /// Whether its instructions can be run on a live state.
    pub can_exec: bool,
    /// What its instructions do when they branch, if a profile is to count that too.
    pub branch_name: Option<&'static str>,
    /// Its own events, by the names that `catch` knows them under.
    pub events: &'static [(&'static str, Events)],
    pub tools: &'static [Tool],
    /// Each instruction and its meaning, for the help.
    pub instructions: &'static [(&'static str, &'static str)],
    pub load: Load,
}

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

    /// Its name for `--lang` and in JSON: `90deg`, `spin4`, `cube` or `klein`.
    pub fn name(self) -> &'static str {
        self.definition().name
    }

    pub(crate) fn reads_input(self) -> bool {
        self.definition().reads_input
    }

    /// The events that can be caught in its programs: those of every language, then its own.
    pub(crate) fn events(self) -> impl Iterator<Item = (&'static str, Events)> {
        let shared = [("output", Events::OUTPUT), ("input", Events::INPUT), ("warning", Events::WARNING)];
        shared.into_iter().chain(self.definition().events.iter().copied())
    }

    /// The language that a file's extension, or an example's name, gives.
    pub(crate) fn of_name(path: &Path) -> Option<Self> {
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
        Self::ALL.into_iter().find(|language| language.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let help = did_you_mean(
                name,
                Self::ALL.map(Self::name),
                "the languages are 90deg, spin4, cube and klein",
            );
            Diagnostic::error(format!("unknown language `{name}`")).help(help)
        })
    }
}

/// Its name as its author writes it.
impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.definition().title)
    }
}

/// The warnings found while loading.
#[derive(Clone, Debug, Default)]
pub(crate) struct LoadWarnings {
    kinds: Vec<(&'static Warning, Vec<Diagnostic>)>,
}

impl LoadWarnings {
    /// More of one kind tell nobody anything, and a large file can hold millions.
    const MOST_OF_A_KIND: usize = 20;

    fn add(&mut self, kind: &'static Warning, source: &Source, span: Span) {
        match self.kinds.iter_mut().find(|(known, _)| *known == kind) {
            Some((_, found)) if found.len() >= Self::MOST_OF_A_KIND => {}
            Some((_, found)) => found.push(kind.diagnostic().at(source, span)),
            None => self.kinds.push((kind, vec![kind.diagnostic().at(source, span)])),
        }
    }

    pub(crate) fn all(&self) -> Vec<&Diagnostic> {
        let mut all: Vec<_> = self.kinds.iter().flat_map(|(_, found)| found).collect();
        all.sort_by_key(|warning| warning.line_and_column());
        all
    }

    pub(crate) fn first_of_each_kind(&self) -> impl Iterator<Item = &Diagnostic> {
        self.kinds.iter().filter_map(|(_, found)| found.first())
    }
}

#[cfg(test)]
mod tests;
