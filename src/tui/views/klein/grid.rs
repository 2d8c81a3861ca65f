//! The square of cells, with the pointer, its trail and the heat map.

use std::collections::HashMap;

use ratatui::style::Modifier;

use super::gluing;
use super::viewport::Viewport;
use crate::debugger::{RecentTrace, VISIT_WINDOW};
use crate::lang::klein::{Code, DOORS, Heading, Klein, Pointer};
use crate::machine::{Address, Machine};
use crate::source::{count, grouped};
use crate::tui::component::{Click, Message, Offset, Pane, PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::{HitAreas, Scroll};

pub(super) const GRID: &str = "Grid";

/// How many steps back each shade of the trail reaches.
const TRAIL: [(usize, Role); 3] = [(4, Role::TrailNew), (10, Role::TrailMid), (20, Role::TrailOld)];
const HEAT: [Role; 4] = [Role::Heat1, Role::Heat2, Role::Heat3, Role::Heat4];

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

    fn arrow_hint(&self) -> Option<(&'static str, &'static str)> {
        None
    }

    fn click(&mut self, click: Click, view: &RunView<'_>) -> Option<Message> {
        Some(click.on_instruction(self.cells.at(click.at)?, view))
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let Some(klein) = context.view.machine().downcast::<Klein>() else { return };
        let view = Viewport::fit(context, klein, &mut self.scroll);
        let side = klein.grid().side();
        context.title = format!("Grid {side}x{side}");
        context.note = describe(klein, context.view.cursor);

        gluing::draw(context, klein, &view);
        self.cells = draw_cells(context, klein, &view);
        match context.view.recent.and_then(RecentTrace::visits) {
            Some(visits) => draw_heat(context, &view, visits),
            None => draw_trail(context, &view),
        }
        for (address, _) in context.view.breakpoints().filter(|(_, stop)| stop.is_enabled) {
            highlight(context, &view, address, Role::BreakpointHere);
        }
        if let Some(cursor) = context.view.cursor {
            highlight(context, &view, cursor, Role::Cursor);
        }
        draw_pointer(context, klein, &view);
        // Drawn last, so that the cursor and the pointer do not hide that they stand on a breakpoint.
        for (address, stop) in context.view.breakpoints() {
            if let Some((x, y)) = view.locate(Pointer::cell_of(address)) {
                let is_arrow_left = address == klein.address() && klein.pointer().heading == Heading::West;
                context.mark_stop(if is_arrow_left { x + 1 } else { x - 1 }, y, stop);
            }
        }
    }
}

fn describe(klein: &Klein, cursor: Option<Address>) -> String {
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

fn draw_cells(context: &mut PaneContext<'_>, klein: &Klein, view: &Viewport) -> HitAreas<Address> {
    let ([left, top], [across, down]) = (view.origin, view.pitch);
    let mut cells = HitAreas::default();
    for (y, row) in view.rows.clone().enumerate() {
        for (x, column) in view.columns.clone().enumerate() {
            let (glyph, role) = appearance(klein.cell(row as u32, column as u32));
            context.glyph(left + x * across, top + y * down, glyph, role);
            let area = context.rect(left + x * across - across / 2, top + y * down - down / 2, across, down);
            cells.add(area, Pointer::address_of(row as u32, column as u32));
        }
    }
    cells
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

fn highlight(context: &mut PaneContext<'_>, view: &Viewport, address: Address, role: Role) {
    if let Some((x, y)) = view.locate(Pointer::cell_of(address)) {
        if view.halo() > 0 {
            [x - 1, x + 1].into_iter().for_each(|x| context.glyph(x, y, ' ', role));
        }
        context.restyle(x, y, 1, role);
    }
}

fn draw_trail(context: &mut PaneContext<'_>, view: &Viewport) {
    let recent: Vec<_> = context.view.steps().rev().take(TRAIL[2].0).collect();
    for (age, step) in recent.into_iter().enumerate().rev() {
        let role = TRAIL.iter().find(|(reach, _)| age < *reach).map_or(Role::TrailOld, |(_, role)| *role);
        let is_swinging = age == 0 && step.effects.writes_to(DOORS).next().is_some();
        for hop in step.code::<Code>().iter().flat_map(|code| code.hops(step)).filter(|hop| !hop.crosses_edge)
        {
            if let [Some(from), Some(to)] = [hop.from, hop.to].map(|end| view.locate((end.row, end.column))) {
                draw_link(context, from, to, role);
            }
        }
        if let Some((x, y)) = view.locate(Pointer::cell_of(step.address)) {
            context.restyle(x, y, 1, role.unless_changed(is_swinging));
        }
    }
}

/// A line through the gaps between two cells of one row or one column.
fn draw_link(context: &mut PaneContext<'_>, from: (usize, usize), to: (usize, usize), role: Role) {
    let line = if from.1 == to.1 { '─' } else { '│' };
    for x in from.0.min(to.0)..=from.0.max(to.0) {
        for y in from.1.min(to.1)..=from.1.max(to.1) {
            let is_gap = context.cell(x, y).is_some_and(|cell| [" ", "─", "│"].contains(&cell.symbol()));
            if is_gap && (x, y) != from && (x, y) != to {
                context.glyph(x, y, line, role);
                context.cell(x, y).into_iter().for_each(|cell| cell.modifier.remove(Modifier::UNDERLINED));
            }
        }
    }
}

fn draw_heat(context: &mut PaneContext<'_>, view: &Viewport, visits: &HashMap<Address, u32>) {
    let cells =
        view.rows.clone().flat_map(|row| view.columns.clone().map(move |column| (row as u32, column as u32)));
    let address = |(row, column)| Pointer::address_of(row, column);
    let visited: Vec<_> = cells.filter_map(|cell| Some((cell, *visits.get(&address(cell))?))).collect();
    let most = visited.iter().map(|(_, visits)| *visits).max().unwrap_or(0);
    let is_partial = context.view.session.now.step > VISIT_WINDOW;
    let window = if is_partial { format!(" in the last {}", grouped(VISIT_WINDOW)) } else { String::new() };
    context.note = format!("heat: up to {}{window}", count(most, "visit"));
    for (cell, visits) in visited {
        let level = f64::from(visits).ln() / f64::from(most.max(4)).ln() * (HEAT.len() - 1) as f64;
        highlight(context, view, address(cell), HEAT[level.round() as usize]);
        let label = visits.to_string();
        if let Some((x, y)) = view.locate(cell).filter(|_| view.pitch[1] > 1 && label.len() < view.pitch[0]) {
            context.put(x - (label.len() - 1) / 2, y + 1, &label, Role::Muted);
        }
    }
}

fn draw_pointer(context: &mut PaneContext<'_>, klein: &Klein, view: &Viewport) {
    let pointer = klein.pointer();
    let Some((x, y)) = view.locate((pointer.row, pointer.column)) else { return };
    highlight(context, view, pointer.address(), Role::Current);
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
    let arrow = context.glyphs().headings[pointer.heading as usize];
    let is_attached = arrow_y == y && reach == 1;
    context.glyph(arrow_x, arrow_y, arrow, if is_attached { Role::Current } else { Role::Marker });
}
