//! The square of cells, with the pointer, the cursor and the breakpoints.

use ratatui::style::Modifier;

use super::paths::Paths;
use super::viewport::Viewport;
use super::{gluing, legend};
use crate::lang::klein::{Heading, Klein, Pointer, is_blank};
use crate::machine::{Address, Machine};
use crate::tui::component::{Click, Message, Offset, Pane, PaneContext, RunView};
use crate::tui::draft::{Caret, Course};
use crate::tui::heat::short_count;
use crate::tui::theme::Role;
use crate::tui::widgets::{HitAreas, Scroll};

pub(super) const GRID: &str = "Grid";

#[derive(Default)]
pub(super) struct GridPane {
    scroll: [Scroll; 2],
    cells: HitAreas<Address>,
}

impl Pane for GridPane {
    fn name(&self) -> &'static str {
        GRID
    }

    fn wheel(&mut self, by: Offset) {
        self.scroll.iter_mut().zip(by).for_each(|(scroll, by)| scroll.by(by));
    }

    fn follow_run(&mut self) {
        self.scroll = Default::default();
    }

    fn arrow(&mut self, [across, down]: Offset, view: &RunView<'_>) -> Option<Message> {
        self.scroll.iter_mut().for_each(|scroll| scroll.reveals_cursor = true);
        let last = view.machine().downcast::<Klein>()?.grid().side() - 1;
        let (row, column) = Pointer::cell_of(view.cursor.unwrap_or(view.machine().address()));
        let shift = |at: u32, by: isize| at.saturating_add_signed(by as i32).min(last);
        Some(Message::MoveCursor(Pointer::address_of(shift(row, down), shift(column, across))))
    }

    fn click(&mut self, click: Click, view: &RunView<'_>) -> Option<Message> {
        let address = self.cells.at(click.at)?;
        Some(if view.draft.is_some() {
            Message::MoveCaret(Caret::Cell(address, None))
        } else {
            click.on_instruction(address, view)
        })
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let Some(klein) = context.view.machine().downcast::<Klein>() else { return };
        let caret = context.view.draft.map(|draft| draft.caret);
        self.scroll.iter_mut().for_each(|scroll| scroll.reveals_cursor |= caret.is_some());
        let (paths, side) = (Paths::new(context.view, klein), klein.grid().side());
        let crossing = paths.main_crossing();
        let wanted: Vec<_> = crossing.into_iter().flat_map(|hop| [hop.from, hop.to]).collect();
        let view = Viewport::fit(context, klein, &mut self.scroll, &wanted);
        context.title = format!("Grid {side}×{side}");
        context.note = context.theme.line(&[(&describe(klein, context.view), Role::Text)]);
        context.footer = legend::seams(context, klein);

        context.show_heat_scale();
        let shows_paths = context.view.heat_scale().is_none() && context.view.lit.all.is_empty();
        if shows_paths {
            paths.draw_lines(context, &view);
        }
        gluing::draw(context, klein, &view, crossing);
        self.cells = draw_cells(context, klein, &view);
        if shows_paths {
            paths.draw_marks(context, &view)
        } else {
            draw_tints(context, klein, &view)
        }
        gluing::draw_letters(context, klein, &view);
        for (address, _) in context.view.breakpoints().filter(|(_, stop)| stop.is_enabled) {
            view.highlight(context, Pointer::cell_of(address), Role::BreakpointHere);
        }
        if let Some(cursor) = context.view.cursor {
            view.highlight(context, Pointer::cell_of(cursor), Role::Cursor);
        }
        draw_pointer(context, klein, &view);
        if let Some(Caret::Cell(address, course)) = caret {
            draw_caret(context, &view, address, course);
        }
        // Drawn last, so that the cursor and the pointer do not hide that they stand on a breakpoint.
        for (address, stop) in context.view.breakpoints().filter(|_| view.columns.pitch > 1) {
            if let Some((x, y)) = view.locate(Pointer::cell_of(address)) {
                let is_arrow_left = address == klein.address() && klein.pointer().heading == Heading::West;
                context.mark_stop(if is_arrow_left { x + 1 } else { x - 1 }, y, stop);
            }
        }
    }
}

fn describe(klein: &Klein, view: &RunView<'_>) -> String {
    let pointer = klein.pointer();
    match view.cursor.map(Pointer::cell_of) {
        Some((row, column)) => {
            let byte = klein.cell(row, column).map_or("padding".into(), |byte| format!("byte {byte}"));
            let tally = view.tally(Pointer::address_of(row, column));
            let detail = tally.map_or(byte, |tally| format!("ran {}×", short_count(tally.runs)));
            let detail = match view.draft.map(|draft| draft.caret) {
                Some(Caret::Cell(_, Some(course))) => format!("heading {}", Heading::NAMES[course.heading]),
                _ => detail,
            };
            format!("cursor {}:{} {detail}", row + 1, column + 1)
        }
        None => {
            let mode = if klein.is_in_string() { " in a string" } else { "" };
            format!("at {}:{} heading {}{mode}", pointer.row + 1, pointer.column + 1, pointer.heading.name())
        }
    }
}

fn draw_cells(context: &mut PaneContext<'_>, klein: &Klein, view: &Viewport) -> HitAreas<Address> {
    let (across, down) = (view.columns.pitch, view.rows.pitch);
    let mut cells = HitAreas::default();
    for ((y, rows), (x, columns)) in
        view.rows.iter().flat_map(|row| view.columns.iter().map(move |column| (row, column)))
    {
        let cell = klein.cell(rows.start, columns.start).filter(|_| rows.len() == 1 && columns.len() == 1);
        let (glyph, role) = match (rows.len(), columns.len()) {
            (1, 1) => appearance(cell),
            (1, _) => ('…', Role::Border),
            _ => continue,
        };
        // An empty cell lets a path show through, and an instruction stands clear of it.
        let is_code = cell.is_some_and(|byte| !is_blank(byte));
        if is_code && across >= 4 {
            context.put(x - 1, y, "   ", Role::Text);
        }
        if is_code || context.is_blank(x, y, 1) {
            context.glyph(x, y, glyph, role);
            context
                .cell(x, y)
                .filter(|_| is_code && role != Role::Text)
                .into_iter()
                .for_each(|cell| cell.modifier |= Modifier::BOLD);
        }
        let area = context.rect(x.saturating_sub(across / 2), y.saturating_sub(down / 2), across, down);
        cells.add(area, Pointer::address_of(rows.start, columns.start));
    }
    for (y, rows) in view.rows.iter().filter(|(_, rows)| rows.len() > 1) {
        let words = format!("{} more empty rows", rows.len());
        let mut places: Vec<_> =
            (view.columns.bounds[0] + 2..view.columns.bounds[1].saturating_sub(words.len())).collect();
        places
            .sort_by_key(|x| (2 * x + words.len()).abs_diff(view.columns.bounds[0] + view.columns.bounds[1]));
        if let Some(x) = places.into_iter().find(|&x| context.is_blank(x - 1, y, words.len() + 2)) {
            context.put(x, y, &words, Role::Muted);
        }
    }
    cells
}

/// The heat map, with the counts where they fit, and the cells that a panel tells of.
fn draw_tints(context: &mut PaneContext<'_>, klein: &Klein, view: &Viewport) {
    for ((y, rows), (x, columns)) in
        view.rows.iter().flat_map(|row| view.columns.iter().map(move |column| (row, column)))
    {
        let (cell, address) = ((rows.start, columns.start), Pointer::address_of(rows.start, columns.start));
        let is_empty = klein.cell(cell.0, cell.1).is_none_or(is_blank);
        let Some(role) = context.view.tint(address).filter(|&role| role != Role::NeverRan || !is_empty)
        else {
            continue;
        };
        view.highlight(context, cell, role);
        let label = context
            .view
            .tally(address)
            .filter(|tally| tally.runs > 0)
            .map(|tally| short_count(tally.runs))
            .unwrap_or_default();
        if view.locate(cell).is_some()
            && view.rows.pitch > 1
            && y + 1 < view.rows.bounds[1]
            && label.len() < view.columns.pitch
        {
            context.put(x - label.len().saturating_sub(1) / 2, y + 1, &label, Role::Muted);
        }
    }
}

/// One column for any byte.
fn appearance(cell: Option<u8>) -> (char, Role) {
    let Some(byte) = cell.filter(|&byte| byte != b'.') else { return ('·', Role::Border) };
    let role = match byte {
        b'\\' | b'/' | b'|' | b'>' | b'<' | b'[' | b']' => Role::Motion,
        b'!' | b'?' => Role::Flow,
        b'0'..=b'9' | b'"' => Role::Literal,
        b'+' | b'*' | b'-' | b':' | b'$' | b'(' | b')' => Role::Strong,
        b'@' => Role::Io,
        _ => Role::Text,
    };
    (if matches!(byte, 0..0x20 | 0x7f..=0xa0 | 0xad) { '▫' } else { byte.into() }, role)
}

/// A caret beyond the square is on its edge.
fn draw_caret(context: &mut PaneContext<'_>, view: &Viewport, address: Address, course: Option<Course>) {
    let (row, column) = Pointer::cell_of(address);
    let (x, y) = (view.columns.nearest(column), view.rows.nearest(row));
    context.restyle(x, y, 1, Role::Cursor);
    context.show_caret(x, y);
    if let Some(Course { heading, .. }) = course.filter(|_| view.columns.pitch > 1) {
        let x = if Heading::ALL[heading] == Heading::West { x - 1 } else { x + 1 };
        let arrow = context.glyphs().headings[heading];
        context.glyph(x, y, arrow, Role::Cursor);
    }
}

fn draw_pointer(context: &mut PaneContext<'_>, klein: &Klein, view: &Viewport) {
    let pointer = klein.pointer();
    let Some((x, y)) = view.locate((pointer.row, pointer.column)) else { return };
    let (arrow, cell) =
        (context.glyphs().headings[pointer.heading as usize], klein.cell(pointer.row, pointer.column));
    match cell.is_none_or(is_blank) {
        true if view.columns.pitch == 1 => context.glyph(x, y, arrow, Role::Current),
        true => context.glyph(x, y, appearance(cell).0, Role::Current),
        false => {}
    }
    view.highlight(context, (pointer.row, pointer.column), Role::Current);
    if !klein.is_halted() && view.columns.pitch > 1 {
        context.glyph(if pointer.heading == Heading::West { x - 1 } else { x + 1 }, y, arrow, Role::Current);
    }
}
