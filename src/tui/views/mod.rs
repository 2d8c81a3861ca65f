//! Each language's own panes, and how they share the screen.

mod cube;
mod klein;
mod ninety;
mod spin4;

use ratatui::layout::Size;

use super::component::{Pane, RunView};
use super::editor;
use super::layout::FrameSpec;
use crate::lang::Language;
use crate::machine::DynMachine;

/// What the screen needs to know about one language.
pub(super) struct LanguageView {
    /// Creates the panes, including the ones that all languages share.
    pub panes: fn() -> Vec<Box<dyn Pane>>,
    /// The name of the pane that shows the program. It has the focus at first.
    pub main: &'static str,
    /// The name of the pane that draws the language's geometry.
    pub picture: &'static str,
    /// Returns the room that the panes need, given the size of the area that they share.
    pub frame: for<'a> fn(&RunView<'a>, Size) -> FrameSpec<'a>,
    /// A few lines on how to read the panes, shown in the help and the picker.
    pub legend: &'static str,
    /// Returns the text that the title line shows after the language's name.
    pub subtitle: fn(&dyn DynMachine) -> String,
    /// How many of the program's first arguments the subtitle shows. The title does not repeat them.
    pub args_in_subtitle: usize,
    /// Starts the usual editing mode.
    pub edit: editor::Start,
    /// Starts the mode in which typing follows the pointer's path, if the language has one.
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
