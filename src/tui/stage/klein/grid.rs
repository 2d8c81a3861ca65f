//! The square of cells, with the pointer, its trail and the heat map.

use std::collections::HashMap;

use ratatui::style::Modifier;

use super::gluing;
use super::viewport::Viewport;
use crate::debug::{Recall, VISIT_WINDOW};
use crate::lang::klein::{Heading, Klein, Pointer};
use crate::machine::{Engine, Events, Machine, Place};
use crate::source::{count, grouped};
use crate::tui::sheet::{Keys, Memory, Pane, Sheet, Target};
use crate::tui::theme::Role;

pub(super) static GRID: Pane = Pane { name: "Grid", draw, keys: Keys::Cursor(move_cursor) };

/// How many steps back each shade of the trail reaches.
const TRAIL: [(usize, Role); 3] = [(4, Role::TrailNew), (10, Role::TrailMid), (20, Role::TrailOld)];
const HEAT: [Role; 4] = [Role::Heat1, Role::Heat2, Role::Heat3, Role::Heat4];

fn draw(sheet: &mut Sheet<'_>) {
    let Some(klein) = sheet.view.machine().downcast::<Klein>() else { return };
    let view = Viewport::fit(sheet, klein);
    let side = klein.grid().side();
    sheet.title = format!("Grid {side}x{side}");
    sheet.note = describe(klein, sheet.memory.cursor);

    gluing::draw(sheet, klein, &view);
    draw_cells(sheet, klein, &view);
    match sheet.view.recall.and_then(Recall::visits) {
        Some(visits) => draw_heat(sheet, &view, visits),
        None => draw_trail(sheet, &view),
    }
    for (place, _) in sheet.view.breakpoints().filter(|(_, stop)| stop.is_enabled) {
        highlight(sheet, &view, place, Role::BreakpointHere);
    }
    if let Some(cursor) = sheet.memory.cursor {
        highlight(sheet, &view, cursor, Role::Cursor);
    }
    draw_pointer(sheet, klein, &view);
    // Drawn last, so that the cursor and the pointer do not hide that they stand on a breakpoint.
    for (place, stop) in sheet.view.breakpoints() {
        if let Some((x, y)) = view.locate(Pointer::cell_of(place)) {
            let is_arrow_left = place == klein.place() && klein.pointer().heading == Heading::West;
            sheet.mark_stop(if is_arrow_left { x + 1 } else { x - 1 }, y, stop);
        }
    }
}

fn describe(klein: &Klein, cursor: Option<Place>) -> String {
    let pointer = klein.pointer();
    match cursor.map(Pointer::cell_of) {
        Some((row, column)) => {
            let byte = klein.cell(row, column).map_or("padding".into(), |byte| format!("byte {byte}"));
            format!("cursor {}:{} {byte}", row + 1, column + 1)
        }
        None => {
            let mode = if klein.is_in_string() { " in a string" } else { "" };
            format!("{}:{} {}{mode}", pointer.row + 1, pointer.column + 1, pointer.heading.name())
        }
    }
}

fn draw_cells(sheet: &mut Sheet<'_>, klein: &Klein, view: &Viewport) {
    let ([left, top], [across, down]) = (view.origin, view.pitch);
    for (y, row) in view.rows.clone().enumerate() {
        for (x, column) in view.columns.clone().enumerate() {
            let (glyph, role) = appearance(klein.cell(row as u32, column as u32));
            sheet.glyph(left + x * across, top + y * down, glyph, role);
        }
    }
    let area =
        sheet.rect(left - across / 2, top - down / 2, view.columns.len() * across, view.rows.len() * down);
    let first = [view.columns.start as u32, view.rows.start as u32];
    sheet.memory.targets.push((area, Target::Cells { first, pitch: [across as u16, down as u16] }));
}

/// One column for any byte.
fn appearance(cell: Option<u8>) -> (char, Role) {
    let Some(byte) = cell else { return ('·', Role::Border) };
    let role = match byte {
        b'\\' | b'/' | b'|' | b'>' | b'<' | b'[' | b']' => Role::Motion,
        b'!' | b'?' => Role::Flow,
        b'0'..=b'9' | b'"' => Role::Literal,
        b'+' | b'*' | b'-' | b':' | b'$' | b'(' | b')' => Role::Strong,
        b'@' => Role::Io,
        _ => Role::Comment,
    };
    (if matches!(byte, 0..0x20 | 0x7f..=0xa0 | 0xad) { '▫' } else { byte.into() }, role)
}

fn highlight(sheet: &mut Sheet<'_>, view: &Viewport, place: Place, role: Role) {
    if let Some((x, y)) = view.locate(Pointer::cell_of(place)) {
        if view.halo() > 0 {
            [x - 1, x + 1].into_iter().for_each(|x| sheet.glyph(x, y, ' ', role));
        }
        sheet.restyle(x, y, 1, role);
    }
}

fn draw_trail(sheet: &mut Sheet<'_>, view: &Viewport) {
    let recent: Vec<_> = sheet.view.steps().rev().take(TRAIL[2].0).collect();
    for (age, step) in recent.into_iter().enumerate().rev() {
        let role = TRAIL.iter().find(|(reach, _)| age < *reach).map_or(Role::TrailOld, |(_, role)| *role);
        let is_swinging = age == 0 && step.events.contains(Events::DOOR);
        let [from, to] =
            [&step.before, &step.after].map(|machine| view.locate(Pointer::cell_of(machine.place())));
        if let (Some(from), Some(to)) = (from, to)
            && !step.events.contains(Events::EDGE)
        {
            draw_link(sheet, from, to, role);
        }
        if let Some((x, y)) = from {
            sheet.restyle(x, y, 1, role.unless_changed(is_swinging));
        }
    }
}

/// A line through the gaps between two cells of one row or one column.
fn draw_link(sheet: &mut Sheet<'_>, from: (usize, usize), to: (usize, usize), role: Role) {
    let line = if from.1 == to.1 { '─' } else { '│' };
    for x in from.0.min(to.0)..=from.0.max(to.0) {
        for y in from.1.min(to.1)..=from.1.max(to.1) {
            let is_gap = sheet.cell(x, y).is_some_and(|cell| [" ", "─", "│"].contains(&cell.symbol()));
            if is_gap && (x, y) != from && (x, y) != to {
                sheet.glyph(x, y, line, role);
                sheet.cell(x, y).into_iter().for_each(|cell| cell.modifier.remove(Modifier::UNDERLINED));
            }
        }
    }
}

fn draw_heat(sheet: &mut Sheet<'_>, view: &Viewport, visits: &HashMap<Place, u32>) {
    let cells =
        view.rows.clone().flat_map(|row| view.columns.clone().map(move |column| (row as u32, column as u32)));
    let place = |(row, column)| Pointer::place_of(row, column);
    let visited: Vec<_> = cells.filter_map(|cell| Some((cell, *visits.get(&place(cell))?))).collect();
    let most = visited.iter().map(|(_, visits)| *visits).max().unwrap_or(0);
    let is_partial = sheet.view.session.now.step > VISIT_WINDOW;
    let window = if is_partial { format!(" in the last {}", grouped(VISIT_WINDOW)) } else { String::new() };
    sheet.note = format!("heat: up to {}{window}", count(most, "visit"));
    for (cell, visits) in visited {
        let level = f64::from(visits).ln() / f64::from(most.max(4)).ln() * (HEAT.len() - 1) as f64;
        highlight(sheet, view, place(cell), HEAT[level.round() as usize]);
        let label = visits.to_string();
        if let Some((x, y)) = view.locate(cell).filter(|_| view.pitch[1] > 1 && label.len() < view.pitch[0]) {
            sheet.put(x - (label.len() - 1) / 2, y + 1, &label, Role::Muted);
        }
    }
}

fn draw_pointer(sheet: &mut Sheet<'_>, klein: &Klein, view: &Viewport) {
    let pointer = klein.pointer();
    let Some((x, y)) = view.locate((pointer.row, pointer.column)) else { return };
    highlight(sheet, view, pointer.place(), Role::Current);
    if klein.is_halted() {
        return;
    }
    let reach = 1 + usize::from(view.pitch[0] > 4);
    let (arrow_x, arrow_y) = match pointer.heading {
        Heading::North if view.pitch[1] > 1 => (x, y - 1),
        Heading::South if view.pitch[1] > 1 => (x, y + 1),
        Heading::West => (x - reach, y),
        _ => (x + reach, y),
    };
    let arrow = sheet.glyphs().headings[pointer.heading as usize];
    let is_attached = arrow_y == y && reach == 1;
    sheet.glyph(arrow_x, arrow_y, arrow, if is_attached { Role::Current } else { Role::Marker });
}

fn move_cursor(machine: &dyn Engine, _: &Memory, from: Place, [across, down]: [isize; 2]) -> Place {
    let last = machine.downcast::<Klein>().map_or(0, |klein| klein.grid().side() - 1);
    let (row, column) = Pointer::cell_of(from);
    let shift = |at: u32, by: isize| at.saturating_add_signed(by as i32).min(last);
    Pointer::place_of(shift(row, down), shift(column, across))
}
