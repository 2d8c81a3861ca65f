//! Each language's own panes, and how they share the screen.

mod arrangement;
mod cube;
mod klein;
mod ninety;
mod spin4;

use ratatui::layout::Size;

use super::component::{Pane, RunView};
use super::editor;
use super::layout::Node;

use crate::lang::Language;
use crate::machine::DynMachine;

pub(super) struct LanguageView {
    pub panes: fn() -> Vec<Box<dyn Pane>>,
    /// The pane with the program in it, which has the focus at first.
    pub main: &'static str,
    /// The pane that shows the geometry.
    pub picture: &'static str,
    pub layout: fn(&RunView<'_>, Size) -> Node,
    /// What the title line says after the language's name.
    pub subtitle: fn(&dyn DynMachine) -> String,
    /// How many of the first arguments the subtitle tells of.
    pub args_in_subtitle: usize,
    pub edit: editor::Start,
    pub edit_along_path: Option<editor::Start>,
}

impl LanguageView {
    pub(super) fn of(language: Language) -> &'static Self {
        match language {
            Language::Ninety => &ninety::VIEW,
            Language::Spin4 => &spin4::VIEW,
            Language::Cube => &cube::VIEW,
            Language::Klein => &klein::VIEW,
        }
    }
}
