//! The pane of the vector `s`. Each component has a row with its name, its value, a sparkline of its history, and the
//! matching components of the next command's `a` and `b`.

use ratatui::layout::Size;
use ratatui::text::{Line, Text};
use unicode_width::UnicodeWidthStr;

use super::{cheap_dot, component_history};
use crate::debugger::Operand;
use crate::lang::ninety::{Command, DOT, Ninety, S};
use crate::machine::{Int, Machine, Slot};
use crate::tui::component::{PaneContext, RunView};
use crate::tui::layout::{BORDER_HEIGHT, BORDER_WIDTH, ColumnSpec, StatePaneSpec};
use crate::tui::theme::{Role, Theme};
use crate::tui::widgets::{Column, Scroll, TableRow, column_range, table_width, truncate};

pub(super) const VECTOR: &str = "s";
/// This many components are always in view. More take scrolling, unless there is room.
const MIN_ROWS: usize = 10;
/// Only this many components and commands are looked at to find the widths of the columns.
const MAX_MEASURED: usize = 64;
const MAX_NAME_WIDTH: usize = 12;
const MAX_VALUE_WIDTH: usize = 24;
/// A *coefficient* is a component of `a` or of `b`.
const MAX_COEFFICIENT_WIDTH: usize = 9;
/// A long value is shortened no further than this.
const MIN_VALUE_WIDTH: usize = 9;
const MIN_HISTORY_WIDTH: usize = 4;
const USUAL_HISTORY_WIDTH: usize = 8;

const NAME_COLUMN: usize = 0;
const VALUE_COLUMN: usize = 1;
const HISTORY_COLUMN: usize = 2;
const A_COLUMN: usize = 3;
const B_COLUMN: usize = 4;

/// Describes the pane to the layout. It takes at most three fifths of the width, unless it cannot be that narrow.
pub(super) fn spec(view: &RunView<'_>, size: Size) -> Option<ColumnSpec> {
    let ninety = view.machine().downcast::<Ninety>()?;
    let whole_width = table_width(&whole_columns(view, ninety)) + BORDER_WIDTH;
    let least_width = table_width(&columns_within(view, ninety, 0)) + BORDER_WIDTH;
    let heading_and_border = 1 + BORDER_HEIGHT;
    let pane = StatePaneSpec {
        name: VECTOR,
        least_height: ninety.s().len().min(MIN_ROWS) + heading_and_border,
        whole_height: ninety.s().len() + heading_and_border,
        is_optional: false,
    };
    Some(ColumnSpec {
        width: whole_width.min(usize::from(size.width) * 3 / 5).max(least_width),
        panes: vec![pane],
    })
}

/// Returns columns that are wide enough for every value in the run, up to the limit of each column.
fn whole_columns(view: &RunView<'_>, ninety: &Ninety) -> Vec<Column> {
    let dimension = ninety.s().len();
    let measured = (0..dimension.min(MAX_MEASURED)).chain([dimension - 1]);
    let name_width = measured.map(|index| ninety.component(index).width()).fold(0, usize::max);
    let coefficient_width = |vector: fn(&Command) -> &[Int]| {
        let commands = ninety.commands().iter().take(MAX_MEASURED).chain(ninety.command());
        let coefficients = commands.flat_map(|command| vector(command).iter().take(MAX_MEASURED));
        let width = |coefficient: &Int| {
            coefficient.word().map_or(MAX_COEFFICIENT_WIDTH, |word| itoa::Buffer::new().format(word).len())
        };
        coefficients.map(width).fold(2, usize::max).min(MAX_COEFFICIENT_WIDTH)
    };
    vec![
        Column::left("", name_width.min(MAX_NAME_WIDTH)),
        // A value is followed by the mark of a change.
        Column::right("", view.extents.widest(S).min(MAX_VALUE_WIDTH) + 1),
        Column::left("", USUAL_HISTORY_WIDTH),
        Column::right("a", coefficient_width(|command| &command.a)),
        Column::right("b", coefficient_width(|command| &command.b)),
    ]
}

/// Returns the columns, fitted to `width`. The history takes any spare width, and shrinks before the values do.
fn columns_within(view: &RunView<'_>, ninety: &Ninety, width: usize) -> Vec<Column> {
    let mut columns = whole_columns(view, ninety);
    columns[HISTORY_COLUMN].width = MIN_HISTORY_WIDTH;
    let excess = table_width(&columns).saturating_sub(width);
    let whole_value_width = columns[VALUE_COLUMN].width;
    let narrowed = whole_value_width.saturating_sub(excess).max(MIN_VALUE_WIDTH + 1);
    columns[VALUE_COLUMN].width = narrowed.min(whole_value_width);
    columns[HISTORY_COLUMN].width += width.saturating_sub(table_width(&columns));
    columns
}

pub(super) fn render(context: &mut PaneContext<'_>, scroll: &mut Scroll) {
    let view = context.view;
    let Some(ninety) = view.machine().downcast::<Ninety>() else { return };
    let dimension = ninety.s().len();
    let columns = columns_within(view, ninety, context.width());

    // Once the program has halted, there is no next command, and the last one stands in.
    let address = view.machine().next_address().or(view.last_address()).unwrap_or(ninety.address());
    let command = ninety.commands().get(address.index());
    if let Some(command) = command {
        context.footer = product_line(context, ninety, command, address.index());
    }

    let room = context.height().saturating_sub(1).max(1);
    let has_room_for_blank_rows = 2 * dimension - 1 <= room;
    let first_changed = view.effects().writes_to(S).next().map_or(0, |write| write.slot.index);
    let shown = context.shows_rows(scroll.follow(dimension, room, first_changed, None), dimension);
    if shown.len() < dimension {
        context.set_note(format!("{} of {dimension}", shown.len()));
    }

    let mut rows: Vec<TableRow> = Vec::new();
    for index in shown {
        let name_and_value = 0..column_range(&columns, VALUE_COLUMN).end;
        context.offer_value(name_and_value, 1 + rows.len(), Operand::read(ninety, S, index));
        rows.push(component_row(context, ninety, command, &columns, index));
        if has_room_for_blank_rows {
            rows.push(TableRow::new());
        }
    }
    context.table_with_headings(&columns, rows);
}

/// Returns the row of component `index`, with the coefficients of `command` if there is one.
fn component_row(
    context: &PaneContext<'_>,
    ninety: &Ninety,
    command: Option<&Command>,
    columns: &[Column],
    index: usize,
) -> TableRow {
    let theme = context.theme;
    let has_changed = context.view.effects().replaced(Slot::item(S, index)).is_some();
    let value = ninety.s()[index].abridged(columns[VALUE_COLUMN].width - 1);
    let history = component_history(context.view, ninety, index);
    let mut cells = vec![
        theme.cell(truncate(&ninety.component(index), columns[NAME_COLUMN].width), Role::Text),
        theme.marked(value, Role::Strong, has_changed).into(),
        sparkline(theme, &history, columns[HISTORY_COLUMN].width).into(),
    ];
    if let Some(command) = command {
        cells.push(coefficient_cell(theme, &command.a[index], columns[A_COLUMN].width));
        cells.push(coefficient_cell(theme, &command.b[index], columns[B_COLUMN].width));
    }
    cells
}

/// Returns a footer such as `#2 a·s = 7`, for the present `s` and `command`. `index` is the command's number.
fn product_line(
    context: &PaneContext<'_>,
    ninety: &Ninety,
    command: &Command,
    index: usize,
) -> Line<'static> {
    // The preview of the next step has computed the product already, however large it is.
    let previewed = context.view.next_step().and_then(|next| next.effects.operand(Slot::of(DOT)).cloned());
    let Some(product) = previewed.or_else(|| cheap_dot(&command.a, ninety.s())) else {
        return Line::default();
    };
    let label = format!("#{index} ");
    let room = context.width().saturating_sub(label.len() + "a·s = ".width());
    let role = if product.is_zero() { Role::RightAngle } else { Role::Strong };
    context.theme.line(&[(&label, Role::Motion), ("a·s = ", Role::Text), (&product.abridged(room), role)])
}

fn coefficient_cell(theme: &Theme, value: &Int, width: usize) -> Text<'static> {
    if value.is_zero() {
        theme.cell('·', Role::Muted)
    } else {
        theme.cell(truncate(&value.abridged(width), width), Role::Text)
    }
}

/// Draws the last `width` of `values` as bars. The scale depends only on those values, so that a small counter still
/// shows beside a large one.
fn sparkline(theme: &Theme, values: &[f64], width: usize) -> Line<'static> {
    /// The tallest bar is left out, so that two rows do not touch.
    const TOP_LEVEL: f64 = 6.0;
    let values = &values[values.len().saturating_sub(width)..];
    let low = values.iter().copied().fold(0.0, f64::min);
    let high = values.iter().copied().fold(0.0, f64::max);
    let bar = |&value: &f64| {
        let level = ((value - low) / (high - low).max(1.0) * TOP_LEVEL).round() as usize;
        theme.span(theme.glyphs.levels[level], if value == 0.0 { Role::Border } else { Role::Motion })
    };
    values.iter().map(bar).collect()
}
