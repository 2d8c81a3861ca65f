//! The test cases, and how each does.

use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::{Listed, Panel};
use crate::console::cases::Suite;
use crate::debugger::Session;
use crate::tui::component::{Message, PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::truncate;

/// It shows the suite that the app keeps running.
pub(in crate::tui) struct CasesPanel;

impl CasesPanel {
    /// The first case that is known to fail is selected.
    pub(in crate::tui) fn open(suite: &Suite) -> Panel {
        Panel::new(Self, suite.verdicts.iter().position(|verdict| !verdict.has_passed()).unwrap_or(0))
    }
}

impl Listed for CasesPanel {
    fn name(&self) -> &'static str {
        "Cases"
    }

    fn len(&self, view: &RunView<'_>) -> usize {
        view.suite.map_or(0, |suite| suite.cases.len())
    }

    fn line(&self, row: usize, _selected: usize, context: &PaneContext<'_>) -> Line<'static> {
        const MEASURED: usize = 100;
        let Some(suite) = context.view.suite else { return Line::default() };
        let (listed, verdict) = (&suite.cases[row], suite.verdicts.get(row));
        let width = suite
            .cases
            .iter()
            .take(MEASURED)
            .map(|listed| listed.call().width())
            .max()
            .unwrap_or(0)
            .min(context.width() / 3);
        let (word, role, detail) = match verdict.map(|verdict| (verdict, listed.comparison(verdict, 8))) {
            None => ("…", Role::Muted, String::new()),
            Some((verdict, [expected, _])) if verdict.has_passed() => ("pass", Role::Good, expected),
            Some((verdict, _)) if let Some(problem) = &verdict.problem => {
                ("FAIL", Role::Error, problem.message().into())
            }
            Some((_, outputs)) => {
                let room = context.width().saturating_sub(width + 12);
                let [expected, actual] = outputs
                    .map(|text| truncate(&text, (room.saturating_sub("expected , got ".len()) / 2).max(6)));
                (
                    "FAIL",
                    Role::Error,
                    if room < 30 {
                        format!("{actual}, not {expected}")
                    } else {
                        format!("expected {expected}, got {actual}")
                    },
                )
            }
        };
        context.theme.line(&[
            (&format!("{:>1$} ", row + 1, suite.cases.len().to_string().len()), Role::Muted),
            (&format!("{word:4}  "), role),
            (&format!("{:width$}  ", truncate(&listed.call(), width)), Role::Strong),
            (&detail, Role::Text),
        ])
    }

    fn note(&self, view: &RunView<'_>) -> String {
        view.suite.map(|suite| suite.name.clone()).unwrap_or_default()
    }

    fn choose(&self, row: usize, view: &RunView<'_>) -> Option<Message> {
        view.suite?.load(row).map(Message::Travel)
    }

    fn hints(&self, _selected: usize) -> &'static [(&'static str, &'static str)] {
        &[("enter", "load it")]
    }

    fn is_true_of(&self, _session: &Session) -> bool {
        true
    }
}
