//! The Cases panel, which lists the program's test cases and their results.

use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::{Listed, Panel};
use crate::console::cases::Suite;
use crate::debugger::Session;
use crate::tui::component::{Message, PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::truncate;

/// The width of the column of calls is measured on at most this many cases, to keep a frame fast.
const MOST_MEASURED: usize = 100;
/// The columns that are set aside for a case's number, its label and the gaps between columns.
const LABELS_WIDTH: usize = 12;
/// A wrong output is shown from this many bytes before its first wrong byte.
const BYTES_BEFORE_MISMATCH: usize = 8;

/// The list of test cases. It has no state, because the app runs the suite and passes it in the [`RunView`].
pub(in crate::tui) struct CasesPanel;

impl CasesPanel {
    /// Returns the panel, with the first case that is known to fail selected.
    pub(in crate::tui) fn open(suite: &Suite) -> Panel {
        let first_failure = suite.verdicts.iter().position(|verdict| !verdict.has_passed());
        Panel::new(Self, first_failure.unwrap_or(0))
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
        let Some(suite) = context.view.suite else { return Line::default() };
        let number_width = suite.cases.len().to_string().len();
        let measured_calls = suite.cases.iter().take(MOST_MEASURED).map(|case| case.call().width());
        let call_width = measured_calls.max().unwrap_or(0).min(context.width() / 3);
        let call = truncate(&suite.cases[row].call(), call_width);
        let outcome = Outcome::of(suite, row, context.width().saturating_sub(call_width + LABELS_WIDTH));
        context.theme.line(&[
            (&format!("{:>number_width$} ", row + 1), Role::Muted),
            (&format!("{:4}  ", outcome.label), outcome.role),
            (&format!("{call:call_width$}  "), Role::Strong),
            (&outcome.detail, Role::Text),
        ])
    }

    fn note(&self, view: &RunView<'_>) -> String {
        let Some(suite) = view.suite else { return String::new() };
        if view.is_stale { format!("stale: {}", suite.name) } else { suite.name.clone() }
    }

    fn choose(&self, row: usize, view: &RunView<'_>) -> Option<Message> {
        view.suite?.load(row).map(Message::Travel)
    }

    fn hints(&self, _selected: usize) -> &'static [(&'static str, &'static str)] {
        &[("enter", "load it")]
    }

    fn is_current(&self, _session: &Session) -> bool {
        true
    }
}

/// The result of one case, in words.
struct Outcome {
    label: &'static str,
    role: Role,
    detail: String,
}

impl Outcome {
    /// Describes the case on `row` of `suite`. A wrong output is shortened to about `detail_width` columns.
    fn of(suite: &Suite, row: usize, detail_width: usize) -> Self {
        let Some(verdict) = suite.verdicts.get(row) else {
            return Self { label: "…", role: Role::Muted, detail: String::new() };
        };
        let [expected, actual] = suite.cases[row].comparison(verdict, BYTES_BEFORE_MISMATCH);
        if verdict.has_passed() {
            return Self { label: "pass", role: Role::Good, detail: expected };
        }
        let detail = match &verdict.problem {
            Some(problem) => problem.message().into(),
            None => describe_mismatch(&expected, &actual, detail_width),
        };
        Self { label: "FAIL", role: Role::Error, detail }
    }
}

fn describe_mismatch(expected: &str, actual: &str, width: usize) -> String {
    const LEAST_OUTPUT_WIDTH: usize = 6;
    const WIDTH_WITH_LONG_FORM: usize = 30;
    let output_width = (width.saturating_sub("expected , got ".len()) / 2).max(LEAST_OUTPUT_WIDTH);
    let expected = truncate(expected, output_width);
    let actual = truncate(actual, output_width);
    if width >= WIDTH_WITH_LONG_FORM {
        format!("expected {expected}, got {actual}")
    } else {
        format!("{actual}, not {expected}")
    }
}
