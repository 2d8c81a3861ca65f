//! The hypercube as a chain of cubes. Choosing one here shows it in the net, and moves nothing.

use super::Inspected;
use crate::lang::cube::{Cell, Cube, DEPTH, Face, Hypercube};
use crate::source::count;
use crate::tui::component::{Click, Message, Offset, Pane, PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::{HitAreas, Stroke, truncate};

pub(super) const CHAIN: &str = "Hypercube";
const LABELS: [&str; 3] = ["depth", "core", "data"];
const LABEL_WIDTH: usize = 6;

pub(super) struct ChainPane {
    pub inspected: Inspected,
    /// How far each cube in view is from the current one.
    pub cubes: HitAreas<i64>,
}

impl Pane for ChainPane {
    fn name(&self) -> &'static str {
        CHAIN
    }

    fn wheel(&mut self, [across, down]: Offset) {
        self.inspected.0.update(|offset| offset + (across + down) as i64);
    }

    fn follow_run(&mut self) {
        self.inspected.0.set(0);
    }

    fn arrow_hint(&self) -> Option<(&'static str, &'static str)> {
        Some(("right", "look at a cube"))
    }

    fn click(&mut self, click: Click, _: &RunView<'_>) -> Option<Message> {
        self.inspected.0.set(self.cubes.at(click.at)?);
        None
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        self.cubes.clear();
        let Some(hyper) = context.view.machine().downcast::<Hypercube>() else { return };
        let (chosen, depths) = (self.inspected.depth(hyper), hyper.depths());
        context.set_note(count(depths.end() - depths.start() + 1, "cube"));
        context.footer = context.theme.note("← outer · inner →");

        // Each depth that the run reaches has its place from the start.
        let [outermost, innermost] = context.view.extents.range(DEPTH, 0).map(|depth| depth as i64);
        let (outermost, innermost) = (outermost.min(*depths.start()), innermost.max(*depths.end()));
        let (places, room) =
            ((innermost - outermost + 1) as usize, context.width().saturating_sub(LABEL_WIDTH));
        let labels = &LABELS[..if context.height() > 6 { 3 } else { 2 }];
        let rows = context.height().saturating_sub(labels.len());
        let size = rows.min((room / places).saturating_sub(1) / 2).max(2);
        let pitch = (room / places).clamp(2 * size + 1, 3 * size + 1);
        let shown = (room / pitch).clamp(1, places);
        let first = (chosen - shown as i64 / 2).clamp(outermost, innermost + 1 - shown as i64);
        let (left, top) =
            (LABEL_WIDTH + room.saturating_sub(shown * pitch) / 2, rows.saturating_sub(size).div_ceil(2));

        for (y, label) in (top + size..).zip(labels) {
            context.put(left - LABEL_WIDTH, y, label, Role::Muted);
        }
        for (x, depth) in
            (left..).step_by(pitch).zip(first..).take(shown).filter(|(_, depth)| depths.contains(depth))
        {
            let role = match depth {
                _ if depth == hyper.depth() => Role::Marker,
                _ if depth == chosen => Role::Key,
                _ => Role::Text,
            };
            let corner = x + (pitch - 2 * size) / 2;
            context.plot(&wireframe([corner as f64, top as f64], size as f64, role));
            if depth < *depths.end() && depth + 1 < first + shown as i64 {
                (corner + 2 * size..corner + pitch)
                    .for_each(|x| context.glyph(x, top + size / 2, '─', Role::Border));
            }
            let texts = describe(hyper.cube_at(depth), depth);
            let has_core_changed = context.view.effects().replaced(Cell::Core.slot(depth)).is_some();
            let roles = [
                if depth == hyper.depth() { Role::Current } else { role },
                Role::Text.unless_changed(has_core_changed),
                Role::Text,
            ];
            for (y, (text, role)) in (top + size..).zip(texts.iter().zip(roles)).take(labels.len()) {
                context.put_centered(corner + size, y, &truncate(text, pitch - 1), role);
            }
            if depth == hyper.depth() {
                context.mark_next((corner + size).saturating_sub(texts[0].len() / 2 + 1), top + size);
            }
            self.cubes.add(context.rect(x, 0, pitch, usize::MAX), depth - hyper.depth());
        }
    }
}

/// What stands under a cube, for each of [`LABELS`]. Only data that is not a fresh cube's is told.
fn describe(cube: &Cube, depth: i64) -> [String; 3] {
    let faces = Face::ALL.into_iter().rev().filter(|&face| cube.data(face) != Cube::FRESH.data(face));
    let data: Vec<_> = faces.map(|face| format!("{}={}", face.name(), cube.data(face))).collect();
    [depth.to_string(), cube.core.to_string(), data.join(" ")]
}

/// The visible edges of a cube that fills a square of so many rows.
fn wireframe([left, top]: [f64; 2], rows: f64, role: Role) -> [Stroke; 9] {
    // In braille dots, of which a cell has 2 by 4.
    let (last, slant) = (4.0 * rows - 1.0, rows.max(2.0));
    let dot = |[x, y]: [f64; 2]| [left + (x + 0.5) / 2.0, top + (y + 0.5) / 4.0];
    let side = last - slant;
    let [a, b, c, d] = [[0.0, slant], [side, slant], [side, last], [0.0, last]];
    let [back_a, back_b, back_c] = [[slant, 0.0], [last, 0.0], [last, side]];
    [
        (a, b),
        (b, c),
        (c, d),
        (d, a),
        (a, back_a),
        (b, back_b),
        (c, back_c),
        (back_a, back_b),
        (back_b, back_c),
    ]
    .map(|(from, to)| (dot(from), dot(to), role))
}
