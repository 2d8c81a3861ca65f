//! Each language's own panes, and how they share the screen.

mod cube;
mod klein;
mod ninety;
mod spin4;

use ratatui::layout::Size;

use super::component::Pane;
use super::layout::Node;
use crate::debugger::Session;
use crate::lang::Language;
use crate::machine::DynMachine;

pub(super) struct LanguageView {
    pub panes: fn() -> Vec<Box<dyn Pane>>,
    /// The pane with the program in it, which has the focus at first.
    pub main: &'static str,
    pub layout: fn(&Session, Size) -> Node,
    /// What the title line says after the language's name.
    pub subtitle: fn(&dyn DynMachine) -> String,
    pub has_heat_map: bool,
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

/// Whether the screen is large enough for a language's second, fuller layout.
fn is_roomy(size: Size) -> bool {
    size.width >= 116 && size.height >= 29
}
