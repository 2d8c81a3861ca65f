//! A pane that shows a stack, top first. A value that is a printable character has that character beside it.

use ratatui::text::Text;

use crate::debugger::{Extents, Operand};
use crate::machine::character_of;
use crate::tui::component::PaneContext;
use crate::tui::layout::{BORDER_HEIGHT, BORDER_WIDTH, StatePaneSpec};
use crate::tui::theme::Role;
use crate::tui::widgets::{COLUMN_GAP, Column, Scroll, TableRow};

const LABEL_WIDTH: usize = "top".len();
const CHARACTER_WIDTH: usize = "'A'".len();
/// The title and the number of values need this much of the top border.
const LEAST_WIDTH: usize = 14;
/// In a wide pane, the column of values gets at most this many columns more than it needs.
const MOST_VALUE_PADDING: usize = 7;
/// A lower pane than this has no room to show the bottom of a stack below a gap.
const LEAST_HEIGHT_WITH_GAP: usize = 3;

/// A language's description of one of its stacks.
pub(in crate::tui) struct Stack {
    pub name: &'static str,
    /// The index of the machine's field that holds the stack.
    pub field: usize,
    /// Whether the program can reach the bottom of the stack too. The bottom then stays in view.
    pub rotates: bool,
    /// The number of values that should always be in view, if the stack ever gets that deep.
    pub least_rows: usize,
}

impl Stack {
    /// Returns the height that the pane asks of the layout, or `None` if the stack stays empty for the whole run.
    pub(in crate::tui) fn spec(&self, extents: &Extents) -> Option<StatePaneSpec> {
        let depth = extents.length(self.field);
        (depth > 0).then(|| StatePaneSpec {
            name: self.name,
            least_height: depth.min(self.least_rows) + BORDER_HEIGHT,
            whole_height: depth + BORDER_HEIGHT,
            is_optional: false,
        })
    }

    /// Returns the width of a pane, with its border, that shows every value of the run.
    pub(in crate::tui) fn width(&self, extents: &Extents) -> usize {
        let character_width = if self.has_characters(extents) { CHARACTER_WIDTH + COLUMN_GAP } else { 0 };
        (BORDER_WIDTH + LABEL_WIDTH + COLUMN_GAP + self.value_width(extents) + character_width)
            .max(LEAST_WIDTH)
    }

    /// Returns the width of the longest value of the run, with the mark of a change.
    fn value_width(&self, extents: &Extents) -> usize {
        extents.widest(self.field) + 1
    }

    /// Returns whether any value of the run is large enough to be a printable character.
    fn has_characters(&self, extents: &Extents) -> bool {
        extents.greatest(self.field) >= f64::from(b' ')
    }

    pub(in crate::tui) fn render(&self, context: &mut PaneContext<'_>, scroll: &mut Scroll) {
        let machine = context.view.machine();
        let length = machine.length(self.field);
        if length == 0 {
            context.put(0, 0, "empty", Role::Muted);
            return;
        }
        context.set_note(length);
        let indices = self.indices_in_view(context, scroll, length);
        let columns = self.columns(context);
        let written = context.view.effects().written_items(self.field);
        let rows: Vec<_> =
            indices.iter().map(|&index| self.row(context, &columns, index, &written)).collect();
        context.table(&columns.all(), rows);
        for (y, index) in indices.into_iter().enumerate() {
            let value = index.and_then(|index| Operand::read(machine, self.field, index));
            context.offer_value(0..context.width(), y, value);
        }
    }

    /// Returns the index of the value on each row. `None` stands for the gap above the bottom of a stack that rotates.
    fn indices_in_view(
        &self,
        context: &mut PaneContext<'_>,
        scroll: &mut Scroll,
        length: usize,
    ) -> Vec<Option<usize>> {
        let height = context.height();
        let has_gap = self.rotates && length > height && height >= LEAST_HEIGHT_WITH_GAP;
        let bottom_values = if has_gap { height / 3 } else { 0 };
        let gap_rows = if has_gap { 1 } else { 0 };
        // Only the values above the gap scroll.
        let total = length - bottom_values;
        let room = height - bottom_values - gap_rows;
        let depths = context.shows_rows(scroll.window(total, room, 0), total);
        let mut indices: Vec<_> = depths.map(|depth| Some(length - depth - 1)).collect();
        if has_gap {
            indices.push(None);
            indices.extend((0..bottom_values).rev().map(Some));
        }
        indices
    }

    /// Returns the columns that fit. The values get their room first, then the labels, and then the characters.
    fn columns(&self, context: &PaneContext<'_>) -> StackColumns {
        let extents = context.view.extents;
        let mut spare = context.width().saturating_sub(self.value_width(extents));
        let mut reserve = |width: usize| {
            spare = spare.checked_sub(width + COLUMN_GAP)?;
            Some(width)
        };
        let mut label = reserve(LABEL_WIDTH);
        let character = if self.has_characters(extents) { reserve(CHARACTER_WIDTH) } else { None };
        let index_width = format!("[{}]", extents.length(self.field)).len();
        let has_indices = label.is_some() && spare >= 2 * index_width;
        if has_indices {
            label = Some(index_width.max(LABEL_WIDTH));
        }
        let reserved: usize = [label, character].into_iter().flatten().map(|width| width + COLUMN_GAP).sum();
        let value = (context.width() - reserved).min(self.value_width(extents) + MOST_VALUE_PADDING);
        StackColumns { label, has_indices, value, character }
    }

    /// Returns the row of the value at `index`, or of the gap. `written` has the indices that the last step wrote.
    fn row(
        &self,
        context: &PaneContext<'_>,
        columns: &StackColumns,
        index: Option<usize>,
        written: &[usize],
    ) -> TableRow {
        let theme = context.theme;
        let machine = context.view.machine();
        let value = index.and_then(|index| machine.read(self.field, index));
        let (Some(index), Some(value)) = (index, value) else {
            return vec![theme.cell(" ┊", Role::Muted)];
        };
        let mut cells = Vec::new();
        if columns.label.is_some() {
            let label = if index + 1 == machine.length(self.field) {
                "top".into()
            } else if columns.has_indices || (index == 0 && self.rotates) {
                format!("[{index}]")
            } else {
                String::new()
            };
            cells.push(theme.cell(label, Role::Muted));
        }
        let digits = value.abridged(columns.value.saturating_sub(1));
        cells.push(Text::from(theme.marked(digits, Role::Text, written.contains(&index))));
        cells.push(theme.cell(character_of(&value).unwrap_or_default(), Role::Literal));
        cells
    }
}

/// The widths of a stack's columns. `None` leaves a column out.
struct StackColumns {
    label: Option<usize>,
    /// Whether every row is labelled with its index.
    has_indices: bool,
    value: usize,
    character: Option<usize>,
}

impl StackColumns {
    fn all(&self) -> Vec<Column> {
        let mut columns = Vec::new();
        if let Some(width) = self.label {
            columns.push(Column::left("", width));
        }
        columns.push(Column::right("", self.value));
        if let Some(width) = self.character {
            columns.push(Column::left("", width));
        }
        columns
    }
}
