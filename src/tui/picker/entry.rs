//! The rows of the picker's list: first a new program in each language, and then the examples.

use ratatui::text::Line;

use crate::lang::Language;
use crate::lang::gallery::{EXAMPLES, Example};
use crate::tui::theme::{Role, Theme};

/// A row of the list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Entry {
    New(Language),
    Example(&'static Example),
}

impl Entry {
    pub(super) const FIRST_EXAMPLE_ROW: usize = Language::ALL.len();
    pub(super) const COUNT: usize = Self::FIRST_EXAMPLE_ROW + EXAMPLES.len();

    pub(super) fn at(row: usize) -> Option<Self> {
        if row < Self::FIRST_EXAMPLE_ROW {
            Some(Self::New(Language::ALL[row]))
        } else {
            EXAMPLES.get(row - Self::FIRST_EXAMPLE_ROW).map(Self::Example)
        }
    }

    pub(super) fn language(self) -> Language {
        match self {
            Self::New(language) => language,
            Self::Example(example) => example.language,
        }
    }

    pub(super) fn label(self, theme: &Theme) -> Line<'static> {
        match self {
            Self::New(language) => {
                theme.line(&[("new ", Role::Good), (&format!("{language} program"), Role::Text)])
            }
            Self::Example(example) => {
                // The name of an example starts with its language and a slash.
                let (folder, stem) = example.name.split_at(example.language.name().len() + 1);
                theme.line(&[(folder, Role::Motion), (stem, Role::Text)])
            }
        }
    }
}
