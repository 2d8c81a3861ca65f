//! The columns of the Steps table, and the cells of each row.

use std::borrow::Cow;

use ratatui::text::{Line, Text};

use super::StepsSpec;
use super::entry::{self, Entry};
use super::state::StateColumns;
use crate::machine::{Address, DynMachine};
use crate::source::{shorten, visible};
use crate::tui::component::{PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::{COLUMN_GAP, Column, TableRow, table_width, truncate};

const INSTRUCTION_WIDTH: usize = 6;
const POSITION_WIDTH: usize = 7;
/// The least width of a table that has a column for the instructions' positions.
const WIDTH_WITH_POSITIONS: usize = 100;
/// In a table without positions, a step's number takes at most this many columns. A longer one loses its first digits.
const WIDEST_STEP_NUMBER: usize = 9;
/// The rule's column is no wider than this beside the state, so that the state stays near the words.
const WIDEST_RULE: usize = 64;

/// Returns the rows that the last step takes in a table of `width` columns that shows no state.
pub(in crate::tui) fn last_step_rows(view: &RunView<'_>, width: usize) -> usize {
    last_rule_height(view, width_after(&label_columns(view, width), width))
}

/// An entry that has a row in the table.
pub(super) struct ShownEntry<'a> {
    pub entry: Entry<'a>,
    /// Whether the entry is the one that led to the current state.
    pub is_last: bool,
    /// The lines of the entry's rule. Only the last entry can have more than one.
    pub rule: Vec<String>,
}

/// The columns of the table at one size.
pub(super) struct StepsTable {
    /// The columns for the step's number, its position if there is room, and its instruction.
    labels: Vec<Column>,
    has_positions: bool,
    rule_width: usize,
    pub state: StateColumns,
}

impl StepsTable {
    /// Chooses the columns for a table of `width` by `height` cells that shows `entries`.
    ///
    /// The state is left out if the last step's rule would not fit beside it.
    pub(super) fn fit(
        view: &RunView<'_>,
        spec: StepsSpec,
        entries: &[Entry<'_>],
        width: usize,
        height: usize,
    ) -> Self {
        let labels = label_columns(view, width);
        let has_positions = width >= WIDTH_WITH_POSITIONS;
        let room = width_after(&labels, width);
        let least_rule_width = spec.rule_width.max(room / 2);
        let room_for_state = room.saturating_sub(least_rule_width + COLUMN_GAP);
        let state = StateColumns::fit(view, (spec.state_columns)(view), entries, room_for_state);
        if !state.is_empty() {
            let beside_state = room - state.width() - COLUMN_GAP;
            let rule_width = beside_state.min(WIDEST_RULE);
            if last_rule_height(view, rule_width) <= height {
                let state = state.widened(beside_state - rule_width);
                return Self { labels, has_positions, rule_width, state };
            }
        }
        Self { labels, has_positions, rule_width: room, state: StateColumns::default() }
    }

    pub(super) fn columns(&self) -> Vec<Column> {
        let mut columns = self.labels.clone();
        columns.push(Column::left("", self.rule_width));
        columns.extend(self.state.columns());
        columns
    }

    /// Lays out the `entry` that led to the current state. Its rule wraps.
    pub(super) fn show_last<'a>(&self, view: &RunView<'_>, entry: Entry<'a>) -> ShownEntry<'a> {
        ShownEntry { entry, is_last: true, rule: wrap(&entry.words(view), self.rule_width) }
    }

    /// Lays out any other `entry`. Its rule is cut to one line.
    pub(super) fn show_on_one_line<'a>(&self, view: &RunView<'_>, entry: Entry<'a>) -> ShownEntry<'a> {
        ShownEntry { entry, is_last: false, rule: vec![truncate(&entry.words(view), self.rule_width)] }
    }

    pub(super) fn row(&self, context: &PaneContext<'_>, shown: &ShownEntry<'_>) -> TableRow {
        let theme = context.theme;
        let machine = context.view.machine();
        let label = if self.has_positions { shown.label() } else { shortened_label(shown.label()) };
        let mut cells = vec![Text::from(theme.line(&[(&label, shown.label_role()), (" ", Role::Text)]))];

        let address = shown.entry.address(machine);
        if self.has_positions {
            let position = address.and_then(|address| position_text(machine, address));
            cells.push(theme.cell(position.unwrap_or_default(), Role::Muted));
        }
        let instruction = address.map(|address| instruction_text(machine, address)).unwrap_or_default();
        cells.push(theme.cell(shorten(&instruction, INSTRUCTION_WIDTH), Role::Strong));

        let rule_role = shown.rule_role();
        cells.push(
            shown.rule.iter().map(|line| Line::from(theme.span(line, rule_role))).collect::<Text<'_>>(),
        );
        let state_role = if matches!(shown.entry, Entry::Next(_)) { Role::Muted } else { rule_role };
        cells.extend(self.state.cells(theme, shown.entry.state(context.view), state_role));
        cells
    }
}

impl ShownEntry<'_> {
    /// Returns the text of the first column.
    fn label(&self) -> String {
        match self.entry {
            Entry::Taken { traced, .. } => traced.step.number.to_string(),
            Entry::Changed { .. } => "you".into(),
            Entry::Next(_) => "next".into(),
        }
    }

    fn label_role(&self) -> Role {
        match self.entry {
            Entry::Taken { .. } if self.is_last => Role::Changed,
            Entry::Taken { .. } => Role::Muted,
            Entry::Changed { .. } => Role::Warning,
            Entry::Next(_) => Role::Marker,
        }
    }

    fn rule_role(&self) -> Role {
        match self.entry {
            Entry::Taken { .. } if self.is_last => Role::Strong,
            Entry::Changed { .. } => Role::Warning,
            Entry::Next(_) if self.entry.is_failure() => Role::Error,
            Entry::Taken { .. } | Entry::Next(_) => Role::Text,
        }
    }
}

/// Cuts `label` to [`WIDEST_STEP_NUMBER`] columns. It keeps its last digits, which differ from row to row.
fn shortened_label(label: String) -> String {
    if label.len() <= WIDEST_STEP_NUMBER {
        return label;
    }
    format!("…{}", &label[label.len() - (WIDEST_STEP_NUMBER - 1)..])
}

/// Returns the position of the instruction at `address`, unless it is too long for its column.
fn position_text(machine: &dyn DynMachine, address: Address) -> Option<String> {
    let text = machine.map().position(address)?.to_string();
    (text.len() <= POSITION_WIDTH).then_some(text)
}

fn instruction_text(machine: &dyn DynMachine, address: Address) -> String {
    machine.executable().standalone_text(address).unwrap_or_else(|| machine.map().instruction(address))
}

/// Returns the columns before the rule in a table of `width` columns.
fn label_columns(view: &RunView<'_>, width: usize) -> Vec<Column> {
    /// The first column reserves the digits of the run's last step, up to this many, so that it keeps its width.
    const MOST_RESERVED_DIGITS: usize = 6;
    let reserved_digits = view.session.furthest().to_string().len().min(MOST_RESERVED_DIGITS);
    let mut digits = view.session.step().to_string().len().max(reserved_digits);
    if width < WIDTH_WITH_POSITIONS {
        digits = digits.min(WIDEST_STEP_NUMBER);
    }
    let mut columns = vec![Column::right("", digits.max("next".len()) + 1)];
    if width >= WIDTH_WITH_POSITIONS {
        columns.push(Column::left("", POSITION_WIDTH));
    }
    columns.push(Column::left("", INSTRUCTION_WIDTH));
    columns
}

/// Returns what is left of `width` to the right of `columns`. The result is at least 1.
fn width_after(columns: &[Column], width: usize) -> usize {
    width.saturating_sub(table_width(columns) + COLUMN_GAP).max(1)
}

/// Returns the rows that the last entry's rule takes in a column of `rule_width`.
fn last_rule_height(view: &RunView<'_>, rule_width: usize) -> usize {
    entry::history(view).next().map_or(1, |last| wrap(&last.words(view), rule_width).len())
}

fn wrap(words: &str, width: usize) -> Vec<String> {
    textwrap::wrap(&visible(words), width).into_iter().map(Cow::into_owned).collect()
}
