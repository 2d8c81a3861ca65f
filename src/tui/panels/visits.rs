//! The Visits panel, which lists the steps of the run at which a stop is hit.

use ratatui::text::Line;

use super::{Listed, Panel};
use crate::console::visits::{details, ending};
use crate::debugger::{Request, Session, Visits};
use crate::source::count;
use crate::tui::component::{Message, PaneContext, RunView};
use crate::tui::theme::Role;

pub(in crate::tui) struct VisitsPanel {
    visits: Visits,
    /// The session's revision when the visits were found.
    revision: u64,
}

impl VisitsPanel {
    /// Returns the panel, with the first visit at or after the current step selected.
    pub(in crate::tui) fn open(visits: Visits, session: &Session) -> Panel {
        let earlier_visits = visits.rows.partition_point(|visit| visit.step < session.step());
        let selected = earlier_visits.min(visits.rows.len().saturating_sub(1));
        Panel::new(Self { visits, revision: session.revision() }, selected)
    }
}

impl Listed for VisitsPanel {
    fn name(&self) -> &'static str {
        "Visits"
    }

    fn len(&self, _: &RunView<'_>) -> usize {
        self.visits.rows.len()
    }

    fn line(&self, row: usize, _selected: usize, context: &PaneContext<'_>) -> Line<'static> {
        let visit = &self.visits.rows[row];
        let session = context.view.session;
        let step_width = self.visits.rows.last().map_or(0, |last| last.step.to_string().len());
        let [_, _, present_glyph, ..] = context.glyphs().timeline;
        let mark = if visit.step == session.step() { present_glyph } else { ' ' };
        context.theme.line(&[
            (&format!("{mark} "), Role::Key),
            (&format!("step {:<step_width$}  ", visit.step), Role::Strong),
            (&details(&self.visits, visit, session), Role::Text),
        ])
    }

    fn note(&self, _: &RunView<'_>) -> String {
        count(self.visits.rows.len(), "visit")
    }

    fn footer(&self, _selected: usize, context: &PaneContext<'_>) -> Line<'static> {
        context.theme.line(&[(&ending(&self.visits).unwrap_or_default(), Role::Warning)])
    }

    fn choose(&self, row: usize, _: &RunView<'_>) -> Option<Message> {
        Some(Message::Travel(Request::Seek(self.visits.rows.get(row)?.step)))
    }

    fn is_current(&self, session: &Session) -> bool {
        self.revision == session.revision()
    }

    fn hints(&self, _selected: usize) -> &'static [(&'static str, &'static str)] {
        &[("enter", "go there")]
    }

    fn marks(&self) -> Vec<u64> {
        self.visits.rows.iter().map(|visit| visit.step).collect()
    }
}
