//! Each language's own panes, and how they share the screen.

mod cube;
mod klein;
mod ninety;
mod spin4;

use ratatui::layout::Size;

use super::layout::Node;
use super::sheet::Pane;
use super::theme::Role;
use crate::debug::Session;
use crate::lang::Language;
use crate::machine::{Engine, Place};

pub(super) struct Stage {
    /// The pane with the program in it, which has the focus at first.
    pub main: &'static Pane,
    pub layout: fn(&Session, Size) -> Node,
    /// What the title line says after the language's name.
    pub subtitle: fn(&dyn Engine) -> String,
    /// How an instruction looks in the source.
    pub classify: fn(&dyn Engine, Place) -> Role,
    /// The binding that the key bar offers for this language, and its label.
    pub special_key: Option<(&'static str, &'static str)>,
}

impl Stage {
    pub(super) fn of(language: Language) -> &'static Self {
        match language {
            Language::Ninety => &ninety::STAGE,
            Language::Spin4 => &spin4::STAGE,
            Language::Cube => &cube::STAGE,
            Language::Klein => &klein::STAGE,
        }
    }
}

/// Whether the screen is large enough for a language's second, fuller layout.
fn is_roomy(size: Size) -> bool {
    size.width >= 116 && size.height >= 29
}
