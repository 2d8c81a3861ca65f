//! The Steps pane: a table of the last steps and the next one.
//!
//! A row has the step's number, its instruction, the rule that it followed, and the state after it.

mod entry;
mod state;
mod table;

use entry::Entry;
pub(in crate::tui) use state::StateColumn;
pub(super) use table::last_step_rows;
use table::{ShownEntry, StepsTable};

use crate::debugger::Request;
use crate::tui::component::{Click, Message, Offset, Pane, PaneContext, RunView};
use crate::tui::layout::STEPS;
use crate::tui::theme::Role;
use crate::tui::widgets::HitAreas;

/// Scrolling back stops when only this many of the oldest entries are left in view.
const FEWEST_ENTRIES_IN_VIEW: usize = 2;

/// What a language wants of its Steps table.
#[derive(Clone, Copy)]
pub(in crate::tui) struct StepsSpec {
    /// The width of the language's usual rules. The state gets only the room that they leave.
    pub rule_width: usize,
    /// Returns the parts of the state to show after each step.
    pub state_columns: fn(&RunView<'_>) -> Vec<StateColumn>,
}

pub(in crate::tui) struct StepsPane {
    spec: StepsSpec,
    /// How many of the latest entries are scrolled out of view.
    hidden_entries: usize,
    /// The number of the step on each row, for clicks.
    steps: HitAreas<u64>,
}

impl StepsPane {
    pub(in crate::tui) fn boxed(spec: StepsSpec) -> Box<dyn Pane> {
        Box::new(Self { spec, hidden_entries: 0, steps: HitAreas::default() })
    }
}

impl Pane for StepsPane {
    fn name(&self) -> &'static str {
        STEPS
    }

    fn wheel(&mut self, [_, rows]: Offset) {
        self.hidden_entries = self.hidden_entries.saturating_add_signed(-rows);
    }

    fn arrow_hint(&self) -> Option<(&'static str, &'static str)> {
        Some(("up", "scroll"))
    }

    fn follow_run(&mut self) {
        self.hidden_entries = 0;
    }

    fn click(&mut self, click: Click, _: &RunView<'_>) -> Option<Message> {
        self.steps.at(click.at).map(|step| Message::Travel(Request::Seek(step)))
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let view = context.view;
        self.steps.clear();
        if view.recent.is_none() {
            context.put(0, 0, "running…", Role::Muted);
            return;
        }
        let candidates = self.candidates_for_view(view, context.height());
        let table = StepsTable::fit(view, self.spec, &candidates, context.width(), context.height());
        context.note = table.state.headings(context.theme);

        let entries = self.entries_in_view(view, &table, context.height());
        let rows: Vec<_> = entries.iter().map(|shown| table.row(context, shown)).collect();
        context.table(&table.columns(), rows);

        let mut y = 0;
        for shown in &entries {
            let area = context.rect(0, y, usize::MAX, shown.rule.len());
            if let Entry::Taken { traced, .. } = shown.entry {
                self.steps.add(area, traced.step.number);
                if shown.is_last {
                    context.mark_last_step(area);
                }
            }
            y += shown.rule.len();
        }
    }
}

impl StepsPane {
    /// Returns the entries that `height` rows would show if no rule wrapped, latest first.
    fn candidates_for_view<'a>(&self, view: &RunView<'a>, height: usize) -> Vec<Entry<'a>> {
        let all = entry::next(view).into_iter().chain(entry::history(view));
        let mut entries: Vec<_> = all.take(self.hidden_entries + height).collect();
        entries.split_off(entries.len().saturating_sub(height))
    }

    /// Returns the entries that fit into `height` rows, oldest first.
    ///
    /// The last step gets its rows first, then the next step, and then the earlier ones.
    fn entries_in_view<'a>(
        &mut self,
        view: &RunView<'a>,
        table: &StepsTable,
        height: usize,
    ) -> Vec<ShownEntry<'a>> {
        let one_line = |entry| table.show_on_one_line(view, entry);
        let mut history = entry::history(view);
        let last = history.next().map(|entry| table.show_last(view, entry));
        let has_room_for_next = last.as_ref().is_none_or(|last| last.rule.len() < height);
        let next = if has_room_for_next { entry::next(view).map(one_line) } else { None };

        // From here on, the entries are in order from the latest to the oldest.
        let latest: Vec<_> = [next, last].into_iter().flatten().collect();
        let earlier: Vec<_> = history.take(self.hidden_entries + height).collect();
        let most_hidden = (latest.len() + earlier.len()).saturating_sub(height.min(FEWEST_ENTRIES_IN_VIEW));
        self.hidden_entries = self.hidden_entries.min(most_hidden);

        let hidden_earlier = self.hidden_entries.saturating_sub(latest.len());
        let earlier = earlier.into_iter().skip(hidden_earlier).map(one_line);
        let candidates = latest.into_iter().skip(self.hidden_entries).chain(earlier);
        let mut room = height;
        let mut shown = Vec::new();
        for mut candidate in candidates {
            if room == 0 {
                break;
            }
            candidate.rule.truncate(room);
            room -= candidate.rule.len();
            shown.push(candidate);
        }
        shown.reverse();
        shown
    }
}
