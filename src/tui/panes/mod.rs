//! The panes that languages share.

mod output;
mod source;
pub(super) mod stack;
mod steps;
mod stops;

use ratatui::text::Text;

pub(super) use output::output_rows;
pub(super) use source::{SourcePane, source_rows};
pub(super) use steps::last_step_rows;
pub(super) use stops::stop_rows;

use super::component::{Pane, PaneContext, ScrollingPane};
use super::theme::Role;
use super::widgets::{Scroll, glossary, glossary_room};
use crate::lang::Language;

pub(super) const SOURCE: &str = "Source";
pub(super) const OUTPUT: &str = "Output";
pub(super) const STEPS: &str = "Steps";
pub(super) const STOPS: &str = "Stops";
pub(super) const GUIDE: &str = "Instructions";

/// A language's own panes, and then those that every language has.
pub(super) fn with_shared<const N: usize>(own: [Box<dyn Pane>; N]) -> Vec<Box<dyn Pane>> {
    let shared: [Box<dyn Pane>; _] = [
        Box::<output::OutputPane>::default(),
        Box::<steps::StepsPane>::default(),
        ScrollingPane::boxed(STOPS, stops::render),
        ScrollingPane::boxed(GUIDE, render_guide),
    ];
    own.into_iter().chain(shared).collect()
}

/// The rows that the language's instructions take at this width.
pub(super) fn guide_rows(language: Language, width: usize) -> usize {
    let instructions = language.definition().instructions;
    let room = glossary_room(instructions, width);
    instructions.iter().map(|(_, meaning)| textwrap::wrap(meaning, room).len()).sum()
}

/// The language's instructions, for where there is room to keep them in view.
fn render_guide(context: &mut PaneContext<'_>, scroll: &mut Scroll) {
    let instructions = context.view.session.program.language().definition().instructions;
    let lines = glossary(context.theme, instructions, Role::Motion, context.width());
    let shown = context.window(scroll, lines.len(), 0);
    context.render(Text::from(&lines[shown]));
}
