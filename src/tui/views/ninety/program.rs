//! The Program pane: the commands as rules, with their comments.

use std::ops::Range;
use std::sync::Arc;

use ratatui::text::Text;
use unicode_width::UnicodeWidthStr;

use super::listing::{Comments, MARGIN, Row, Rows, RuleWidths, WrappedRule, is_measured, stack};
use super::rule::Rule;
use crate::lang::ninety::Ninety;
use crate::machine::{Address, Listing, Machine, SourceMap};
use crate::source::Source;
use crate::tui::component::{Click, Message, Offset, Pane, PaneContext, RunView};
use crate::tui::heat::short_count;
use crate::tui::layout::{BORDER_HEIGHT, CodeHeight, CodeSpec, UNPADDED_BORDER_WIDTH};
use crate::tui::panes::unmeasured_spec;
use crate::tui::theme::{Role, Theme};
use crate::tui::widgets::{
    COLUMN_GAP, Column, HitAreas, Scroll, TableRow, column_range, table_width, truncate,
};

pub(super) const PROGRAM: &str = "Program";
/// The padding on the right. On the left, the margin takes the place of padding.
const RIGHT_PADDING: usize = 1;
/// The two columns of the border, and the padding.
const FRAME_WIDTH: usize = UNPADDED_BORDER_WIDTH + RIGHT_PADDING;
/// While the heat map is on, a last column of this width shows how often each command fired and ran.
const COUNTS_WIDTH: usize = 11;
const TEST_COLUMN: usize = 1;

fn program<'a>(view: &RunView<'a>) -> Option<(&'a Ninety, &'a Listing)> {
    view.machine().downcast::<Ninety>().zip(view.machine().map().listing())
}

/// Returns the width that the column of counts adds to the table.
fn counts_width(view: &RunView<'_>) -> usize {
    if view.heat.is_some() { COUNTS_WIDTH + COLUMN_GAP } else { 0 }
}

/// Describes the pane to the layout.
pub(super) fn spec<'a>(view: &RunView<'a>) -> CodeSpec<'a> {
    let Some((ninety, listing)) = program(view) else { return unmeasured_spec(PROGRAM) };
    if view.draft.is_some() || !is_measured(listing) {
        return unmeasured_spec(PROGRAM);
    }
    let whole = RuleWidths::whole(ninety, listing);
    let extra_width = FRAME_WIDTH + counts_width(view);
    let height_at = move |width: usize| {
        let widths = whole.within(width.saturating_sub(extra_width));
        let height = |comments| Rows::new(ninety, listing, widths, comments).all.len().max(1) + BORDER_HEIGHT;
        CodeHeight { whole: height(Comments::OfCommands), bare: height(Comments::None) }
    };
    let comment_width = |row: &Row| match row {
        // A leading `#` is drawn as `//`, which takes one more column.
        Row::Comment { bytes, .. } => MARGIN + bytes.len() + 1,
        Row::Rule { .. } => 0,
    };
    let rows = Rows::new(ninety, listing, whole, Comments::OfCommands);
    let widest_row = rows.all.iter().map(comment_width).fold(whole.total(), usize::max);
    CodeSpec { name: PROGRAM, whole_width: widest_row + extra_width, height_at: Box::new(height_at) }
}

#[derive(Default)]
pub(super) struct ProgramPane {
    /// What `widths` and `rows` were computed from.
    layout_key: Option<LayoutKey>,
    widths: RuleWidths,
    rows: Rows,
    scroll: Scroll,
    /// Where each command's rows were drawn. A click there moves the cursor.
    commands: HitAreas<Address>,
    /// Where each command's margin was drawn. A click there toggles a breakpoint.
    margins: HitAreas<Address>,
}

/// The rows have to be computed again when any of these changes.
struct LayoutKey {
    source: Arc<Source>,
    width: usize,
    height: usize,
}

impl Pane for ProgramPane {
    fn name(&self) -> &'static str {
        PROGRAM
    }

    fn is_padded(&self) -> bool {
        false
    }

    fn wheel(&mut self, [_, rows]: Offset) {
        self.scroll.by(rows);
    }

    fn follow_run(&mut self) {
        self.scroll = Scroll::default();
    }

    fn arrow(&mut self, [across, down]: Offset, view: &RunView<'_>) -> Option<Message> {
        self.scroll.reveals_cursor = true;
        let last = view.machine().downcast::<Ninety>()?.commands().len().checked_sub(1)?;
        let from = view.cursor.unwrap_or(view.machine().address()).index();
        Some(Message::MoveCursor(Address::at(from.saturating_add_signed(across + down).min(last))))
    }

    fn click(&mut self, click: Click, view: &RunView<'_>) -> Option<Message> {
        click.in_listing(&self.margins, &self.commands, view)
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        self.commands.clear();
        self.margins.clear();
        let view = context.view;
        let Some((ninety, listing)) = program(view) else { return };
        if ninety.commands().is_empty() {
            context.put(1, 0, "No commands. `i` writes some.", Role::Muted);
            return;
        }
        let width = context.width().saturating_sub(RIGHT_PADDING + counts_width(view));
        self.lay_out(ninety, listing, width, context.height());
        label_border(context, listing);

        let window = self.scroll_to_present(view, ninety, context.height());
        let shown = self.rows.all[context.shows_rows(window, self.rows.all.len())].to_vec();
        let rule_columns = self.rule_columns();
        let mut columns = rule_columns.clone();
        if view.heat.is_some() {
            columns.push(Column::right("", COUNTS_WIDTH));
        }
        let cells: Vec<_> = shown.iter().map(|row| self.cells(context, ninety, listing, row)).collect();
        let table_area = context.rect(MARGIN, 0, usize::MAX, usize::MAX);
        context.within(table_area).table(&columns, cells);
        for (y, row) in shown.into_iter().enumerate() {
            match row {
                Row::Comment { bytes, is_first_line } => {
                    draw_comment(context, y, &listing.source().text()[bytes], is_first_line);
                }
                Row::Rule { index, line } => {
                    let address = Address::at(index);
                    self.commands.add(context.rect(0, y, usize::MAX, 1), address);
                    self.margins.add(context.rect(0, y, MARGIN, 1), address);
                    if line == 0 {
                        draw_margin(context, y, address);
                    }
                    highlight_rule(context, &rule_columns, y, address);
                }
            }
        }
    }
}

impl ProgramPane {
    /// Computes the rows for an area of `width` by `height`, with as many comments as leave every command in view. A
    /// program that has to scroll anyway keeps all its comments.
    fn lay_out(&mut self, ninety: &Ninety, listing: &Listing, width: usize, height: usize) {
        let source = listing.source();
        if let Some(key) = &self.layout_key
            && Arc::ptr_eq(&key.source, source)
            && key.width == width
            && key.height == height
        {
            return;
        }
        self.layout_key = Some(LayoutKey { source: Arc::clone(source), width, height });
        self.widths = RuleWidths::whole(ninety, listing).within(width);
        if listing.len() <= height {
            for comments in [Comments::All, Comments::OfCommands, Comments::None] {
                self.rows = Rows::new(ninety, listing, self.widths, comments);
                if self.rows.all.len() <= height {
                    return;
                }
            }
        }
        self.rows = Rows::new(ninety, listing, self.widths, Comments::All);
    }

    /// Returns the rows to show. They follow the command that is selected in the open panel. Without a selection, they
    /// follow the next command, and include the last one if both fit.
    fn scroll_to_present(&mut self, view: &RunView<'_>, ninety: &Ninety, height: usize) -> Range<usize> {
        let row_of = |address| self.rows.row_of(address);
        let followed = match view.lit.selected {
            Some(selected) => (row_of(selected), None),
            None => (row_of(ninety.address()), view.last_address().map(row_of)),
        };
        self.scroll.follow_with(self.rows.all.len(), height, followed, view.cursor.map(row_of))
    }

    /// Returns the columns for a command's number and its rule.
    fn rule_columns(&self) -> Vec<Column> {
        let RuleWidths { label, test, additions, jump, stacked, .. } = self.widths;
        let widths = match stacked {
            Some(rule) => vec![label, rule],
            None => vec![label, test, additions, jump],
        };
        widths.into_iter().map(|width| Column::left("", width)).collect()
    }

    /// Returns the table cells of `row`. A comment has none, since it runs across the columns.
    fn cells(&self, context: &PaneContext<'_>, ninety: &Ninety, listing: &Listing, row: &Row) -> TableRow {
        let Row::Rule { index, line } = *row else { return Vec::new() };
        let view = context.view;
        let theme = context.theme;
        let rule = Rule::of(ninety, index);
        let mut cells = match self.widths.stacked {
            Some(width) => vec![stacked_cell(theme, &rule, width, line)],
            None => self.side_by_side_cells(theme, listing, &rule, line),
        };
        if line > 0 {
            cells.insert(0, Text::default());
            return cells;
        }
        let address = Address::at(index);
        let label_role = if address == ninety.address() {
            Role::Current
        } else {
            Role::Motion.unless_changed(view.last_address() == Some(address))
        };
        cells.insert(0, theme.cell(format!("#{index}"), label_role));
        if let Some(tally) = view.tally(address) {
            let counts = format!("{}/{}", short_count(tally.branches), short_count(tally.runs));
            cells.push(theme.cell(truncate(&counts, COUNTS_WIDTH), Role::Text));
        }
        cells
    }

    /// Returns the cells of the test, the additions and the jump on one `line` of a `rule` that is not stacked.
    fn side_by_side_cells(&self, theme: &Theme, listing: &Listing, rule: &Rule, line: usize) -> TableRow {
        let wrapped = if is_measured(listing) {
            self.widths.wrap(rule)
        } else {
            WrappedRule { test: vec![rule.test.join(" ")], additions: vec![rule.additions.join(" ")] }
        };
        let test = wrapped.test.into_iter().nth(line).unwrap_or_default();
        let additions = wrapped.additions.into_iter().nth(line).unwrap_or_default();
        let jump = if line == 0 { rule.jump.as_str() } else { "" };
        vec![
            theme.cell(truncate(&spelled(theme, &test), self.widths.test), Role::Text),
            theme.cell(truncate(&additions, self.widths.additions), Role::Text),
            theme.cell(spelled(theme, jump), Role::Motion),
        ]
    }
}

/// Returns one `line` of a `rule` that is stacked in `width` columns.
fn stacked_cell(theme: &Theme, rule: &Rule, width: usize, line: usize) -> Text<'static> {
    let lines = stack(rule, width);
    let text = spelled(theme, &lines[line]);
    if line + 1 < lines.len() {
        return theme.cell(text, Role::Text);
    }
    let jump = spelled(theme, &rule.jump);
    let gap = " ".repeat(width.saturating_sub(text.width() + jump.width()));
    theme.line(&[(&text, Role::Text), (&gap, Role::Text), (&jump, Role::Motion)]).into()
}

/// Returns `text`, which is part of a rule, with its symbols spelled out if `theme` is limited to ASCII.
fn spelled(theme: &Theme, text: &str) -> String {
    if theme.is_ascii { text.replace("≠ ", "!=").replace('↺', "self") } else { text.into() }
}

/// Sets the pane's note and footer.
fn label_border(context: &mut PaneContext<'_>, listing: &Listing) {
    let view = context.view;
    let address = view.cursor.or(view.machine().next_address());
    if view.heat.is_some() {
        context.set_note("fired/ran");
    } else if let Some(position) = address.and_then(|address| listing.position(address)) {
        context.set_note(format!("line {}", position.line));
    }
    context.show_heat_scale();
}

/// Marks row `y` if the command at `address` has a breakpoint, and if it is the next command.
fn draw_margin(context: &mut PaneContext<'_>, y: usize, address: Address) {
    let view = context.view;
    if let Some((_, stop)) = view.breakpoints().find(|&(stop_address, _)| stop_address == address) {
        context.mark_stop(0, y, stop);
    }
    if address == view.machine().address() {
        context.mark_next(1, y);
    }
}

/// Highlights row `y` of the command at `address`, if the cursor, the heat map or the open panel calls for that.
fn highlight_rule(context: &mut PaneContext<'_>, columns: &[Column], y: usize, address: Address) {
    let view = context.view;
    let highlight = if view.cursor == Some(address) { Some(Role::Cursor) } else { view.tint(address) };
    if let Some(role) = highlight {
        let start = column_range(columns, TEST_COLUMN).start;
        let end = table_width(columns);
        context.restyle(MARGIN + start, y, end - start, role);
    }
}

fn draw_comment(context: &mut PaneContext<'_>, y: usize, comment: &str, is_first_line: bool) {
    // A leading `#` would look like a command's number, so it is drawn as `//`.
    let comment = match comment.strip_prefix('#') {
        Some(words) if is_first_line => format!("//{}", truncate(words, context.width())),
        _ => truncate(comment, context.width()),
    };
    context.put(MARGIN, y, &comment, Role::Comment);
}
