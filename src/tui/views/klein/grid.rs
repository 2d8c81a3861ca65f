//! The Grid pane: the square of cells, with the pointer, the cursor and the breakpoints.

use ratatui::style::Modifier;

use super::cell::Cell;
use super::fitting::{GridScroll, fit};
use super::paths::Paths;
use super::viewport::{Point, Viewport};
use super::{gluing, minimap, rulers};
use crate::lang::klein::{Heading, Klein, PADDING};
use crate::machine::{Address, Machine};
use crate::tui::component::{Click, Message, Offset, Pane, PaneContext, RunView};
use crate::tui::draft::{Caret, Course};
use crate::tui::heat::short_count;
use crate::tui::theme::Role;
use crate::tui::widgets::HitAreas;

pub(super) const GRID: &str = "Grid";

#[derive(Default)]
pub(super) struct GridPane {
    scroll: GridScroll,
    /// Where each cell was drawn in the last frame.
    cell_areas: HitAreas<Address>,
}

impl Pane for GridPane {
    fn name(&self) -> &'static str {
        GRID
    }

    fn wheel(&mut self, [across, down]: Offset) {
        self.scroll.columns.by(across);
        self.scroll.rows.by(down);
    }

    fn follow_run(&mut self) {
        self.scroll = GridScroll::default();
    }

    fn arrow(&mut self, [across, down]: Offset, view: &RunView<'_>) -> Option<Message> {
        self.scroll.reveal_cursor();
        let side = view.machine().downcast::<Klein>()?.grid().side();
        let from = Cell::from(view.cursor.unwrap_or(view.machine().address()));
        let to = Cell {
            row: from.row.saturating_add_signed(down as i32),
            column: from.column.saturating_add_signed(across as i32),
        };
        Some(Message::MoveCursor(to.clamped(side).address()))
    }

    fn click(&mut self, click: Click, view: &RunView<'_>) -> Option<Message> {
        let address = self.cell_areas.at(click.at)?;
        if view.draft.is_some() {
            Some(Message::MoveCaret(Caret::Cell(address, None)))
        } else {
            Some(click.on_instruction(address, view))
        }
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let view = context.view;
        let Some(klein) = view.machine().downcast::<Klein>() else { return };
        let caret = view.draft.map(|draft| draft.caret);
        if caret.is_some() {
            self.scroll.reveal_cursor();
        }
        let paths = Paths::new(view, klein);
        let crossing = paths.main_crossing();
        let crossing_ends = crossing.map_or(Vec::new(), |hop| vec![hop.from.into(), hop.to.into()]);
        let viewport = fit(context, klein, &mut self.scroll, &crossing_ends);
        label_border(context, klein, &viewport);

        // The heat map and the highlights of a panel take the place of the paths.
        let shows_paths = view.heat_scale().is_none() && view.lit.all.is_empty();

        // Each layer is drawn over the ones before it.
        if shows_paths {
            paths.draw_lines(context, &viewport);
        }
        rulers::draw(context, &viewport, klein.pointer(), crossing);
        gluing::draw_edges(context, klein, &viewport);
        minimap::draw(context, klein, &viewport);
        self.cell_areas = draw_cells(context, klein, &viewport);
        label_folded_rows(context, &viewport);
        if shows_paths {
            paths.draw_marks(context, &viewport);
        } else {
            draw_tints(context, klein, &viewport);
        }
        gluing::draw_letters(context, klein, &viewport);
        highlight_breakpoints_and_cursor(context, &viewport);
        draw_pointer(context, klein, &viewport);
        if let Some(Caret::Cell(address, course)) = caret {
            draw_caret(context, &viewport, address.into(), course);
        }
        // These come last, so that the cursor and the pointer do not hide a breakpoint under them.
        draw_breakpoint_marks(context, klein, &viewport);
    }
}

/// Sets the pane's title, note and footer.
fn label_border(context: &mut PaneContext<'_>, klein: &Klein, viewport: &Viewport) {
    let side = klein.grid().side();
    context.title = format!("Grid {side}×{side}");
    let mut note = describe_pointer(klein);
    if let Some(cursor) = context.view.cursor {
        note = format!("{} · {note}", describe_cursor(klein, context.view, cursor));
    }
    context.note = context.theme.line(&[(&note, Role::Text)]);
    if !viewport.shows_all_edges() {
        context.footer = gluing::describe(context.theme, klein);
    }
    context.show_heat_scale();
}

/// Returns text such as `3:1 east in a string`.
fn describe_pointer(klein: &Klein) -> String {
    let pointer = klein.pointer();
    let mode = if klein.is_in_string() { " in a string" } else { "" };
    format!("{}:{} {}{mode}", pointer.row + 1, pointer.column + 1, pointer.heading.name())
}

/// Returns text such as `cursor 2:2 byte 64`.
fn describe_cursor(klein: &Klein, view: &RunView<'_>, cursor: Address) -> String {
    let cell = Cell::from(cursor);
    let detail = if let Some(Caret::Cell(_, Some(course))) = view.draft.map(|draft| draft.caret) {
        format!("heading {}", Heading::NAMES[course.heading])
    } else if let Some(tally) = view.tally(cursor) {
        format!("ran {}×", short_count(tally.runs))
    } else if let Some(byte) = cell.byte(klein) {
        format!("byte {byte}")
    } else {
        "padding".into()
    };
    format!("cursor {}:{} {detail}", cell.row + 1, cell.column + 1)
}

/// Draws the cells that are in view, and returns the area in which a click hits each.
fn draw_cells(context: &mut PaneContext<'_>, klein: &Klein, viewport: &Viewport) -> HitAreas<Address> {
    let width = viewport.columns.pitch;
    let height = viewport.rows.pitch;
    let mut areas = HitAreas::default();
    for ([x, y], rows, columns) in viewport.intersections() {
        if rows.len() > 1 {
            continue;
        }
        let cell = Cell { row: rows.start, column: columns.start };
        let is_fold = columns.len() > 1;
        if !is_fold && cell.has_code(klein) {
            draw_instruction(context, viewport, [x, y], cell.byte(klein));
        } else if context.is_blank(x, y, 1) {
            // An empty cell lets a path that runs through it show.
            let (glyph, role) = if is_fold { ('…', Role::Border) } else { appearance(cell.byte(klein)) };
            context.glyph(x, y, glyph, role);
        }
        let area = context.rect(x.saturating_sub(width / 2), y.saturating_sub(height / 2), width, height);
        areas.add(area, cell.address());
    }
    areas
}

fn draw_instruction(context: &mut PaneContext<'_>, viewport: &Viewport, [x, y]: Point, byte: Option<u8>) {
    // In a wide cell, a blank on each side keeps the instruction clear of any path.
    if viewport.columns.pitch >= 4 {
        context.put(x - 1, y, "   ", Role::Text);
    }
    let (glyph, role) = appearance(byte);
    context.glyph(x, y, glyph, role);
    if role != Role::Text
        && let Some(screen_cell) = context.cell(x, y)
    {
        screen_cell.modifier |= Modifier::BOLD;
    }
}

/// Returns the character and the role that show a cell's `byte`. The character is always one column wide.
fn appearance(byte: Option<u8>) -> (char, Role) {
    let byte = byte.unwrap_or(PADDING);
    if byte == PADDING {
        return ('·', Role::Border);
    }
    let role = match byte {
        b'\\' | b'/' | b'|' | b'>' | b'<' | b'[' | b']' => Role::Motion,
        b'!' | b'?' => Role::Flow,
        b'0'..=b'9' | b'"' => Role::Literal,
        b'+' | b'*' | b'-' | b':' | b'$' | b'(' | b')' => Role::Strong,
        b'@' => Role::Io,
        _ => Role::Text,
    };
    // The control characters of Latin-1, its no-break space and its soft hyphen.
    let is_invisible = matches!(byte, 0..0x20 | 0x7f..=0xa0 | 0xad);
    let glyph = if is_invisible { '▫' } else { char::from(byte) };
    (glyph, role)
}

/// Writes on each fold of rows how many it hides, in the free place that is nearest to the middle.
fn label_folded_rows(context: &mut PaneContext<'_>, viewport: &Viewport) {
    let left = viewport.columns.low.position;
    let right = viewport.columns.high.position;
    for (y, rows) in viewport.rows.iter().filter(|(_, rows)| rows.len() > 1) {
        let label = format!("{} more empty rows", rows.len());
        let best = (left + 2..right.saturating_sub(label.len()))
            .filter(|&x| context.is_blank(x - 1, y, label.len() + 2))
            .min_by_key(|&x| (2 * x + label.len()).abs_diff(left + right));
        if let Some(x) = best {
            context.put(x, y, &label, Role::Muted);
        }
    }
}

/// Draws the heat map, and highlights the instructions that the open panel refers to.
fn draw_tints(context: &mut PaneContext<'_>, klein: &Klein, viewport: &Viewport) {
    for (_, rows, columns) in viewport.intersections() {
        let cell = Cell { row: rows.start, column: columns.start };
        let Some(role) = context.view.tint(cell.address()) else { continue };
        if role != Role::NeverRan || cell.has_code(klein) {
            viewport.highlight(context, cell, role);
            draw_run_count(context, viewport, cell);
        }
    }
}

/// Writes below `cell` how often it has run, if there is room.
fn draw_run_count(context: &mut PaneContext<'_>, viewport: &Viewport, cell: Cell) {
    let Some([x, y]) = viewport.locate(cell) else { return };
    let Some(tally) = context.view.tally(cell.address()).filter(|tally| tally.runs > 0) else { return };
    let label = short_count(tally.runs);
    let has_row_below = viewport.rows.has_gaps() && y + 1 < viewport.rows.high.position;
    if has_row_below && label.len() < viewport.columns.pitch {
        context.put(x - label.len().saturating_sub(1) / 2, y + 1, &label, Role::Muted);
    }
}

fn highlight_breakpoints_and_cursor(context: &mut PaneContext<'_>, viewport: &Viewport) {
    for (address, stop) in context.view.breakpoints() {
        if stop.is_enabled {
            viewport.highlight(context, address.into(), Role::BreakpointHere);
        }
    }
    if let Some(cursor) = context.view.cursor {
        viewport.highlight(context, cursor.into(), Role::Cursor);
    }
}

/// Highlights the pointer's cell, and draws an arrow for its heading where there is room.
fn draw_pointer(context: &mut PaneContext<'_>, klein: &Klein, viewport: &Viewport) {
    let cell = Cell::from(klein.pointer());
    let Some([x, y]) = viewport.locate(cell) else { return };
    let heading = klein.pointer().heading;
    let arrow = context.glyphs().headings[heading as usize];
    let has_room_beside = viewport.columns.has_gaps();
    if !cell.has_code(klein) {
        // This replaces any path that was drawn through the empty cell.
        let (empty, _) = appearance(cell.byte(klein));
        context.glyph(x, y, if has_room_beside { empty } else { arrow }, Role::Current);
    }
    viewport.highlight(context, cell, Role::Current);
    if has_room_beside && !klein.is_halted() {
        context.glyph(arrow_x(x, heading), y, arrow, Role::Current);
    }
}

/// Draws the editor's caret. A caret beyond the square is drawn on the edge.
fn draw_caret(context: &mut PaneContext<'_>, viewport: &Viewport, cell: Cell, course: Option<Course>) {
    let [x, y] = viewport.nearest(cell);
    context.restyle(x, y, 1, Role::Cursor);
    context.show_caret(x, y);
    if let Some(course) = course
        && viewport.columns.has_gaps()
    {
        let arrow = context.glyphs().headings[course.heading];
        context.glyph(arrow_x(x, Heading::ALL[course.heading]), y, arrow, Role::Cursor);
    }
}

/// Returns the x of the arrow that shows `heading` beside the cell at `cell_x`.
fn arrow_x(cell_x: usize, heading: Heading) -> usize {
    if heading == Heading::West { cell_x - 1 } else { cell_x + 1 }
}

/// Draws each breakpoint's mark to the left of its cell, or to the right if the pointer's arrow is on the left.
fn draw_breakpoint_marks(context: &mut PaneContext<'_>, klein: &Klein, viewport: &Viewport) {
    if !viewport.columns.has_gaps() {
        return;
    }
    for (address, stop) in context.view.breakpoints() {
        let Some([x, y]) = viewport.locate(address.into()) else { continue };
        let has_arrow_on_left = address == klein.address() && klein.pointer().heading == Heading::West;
        let mark_x = if has_arrow_on_left { x + 1 } else { x - 1 };
        context.mark_stop(mark_x, y, stop);
    }
}
