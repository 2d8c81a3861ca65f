//! Each face's numbers in full: its plane, its ring in binary and its data, with the order of the bits.

use super::Inspected;
use crate::debugger::Operand;
use crate::lang::cube::{Cell, Face, Hypercube, RING};
use crate::machine::with_character;
use crate::tui::component::{Offset, Pane, PaneContext};
use crate::tui::theme::Role;
use crate::tui::widgets::Scroll;

pub(super) const RINGS: &str = "Rings";
/// A heading, and a row for each face.
pub(super) const HEIGHT: usize = 7;
/// The width from which on the table has every column.
const FULL_WIDTH: usize = 46;

pub(super) struct RingsPane {
    pub inspected: Inspected,
    pub scroll: Scroll,
}

impl Pane for RingsPane {
    fn name(&self) -> &'static str {
        RINGS
    }

    fn wheel(&mut self, [_, rows]: Offset) {
        self.scroll.by(rows);
    }

    fn follow_run(&mut self) {
        self.scroll = Scroll::default();
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let Some(hyper) = context.view.machine().downcast::<Hypercube>() else { return };
        let has_heading = context.height() != Face::ALL.len();
        let faces =
            self.scroll.window(Face::ALL.len(), context.height().saturating_sub(has_heading.into()), 0);
        let top = context.height().saturating_sub(HEIGHT) / 2 + usize::from(has_heading);
        draw_table(context, top, hyper, self.inspected.depth(hyper), &Face::ALL[faces]);
    }
}

/// The faces start at row `top`, and the heading is above them if there is a row for it.
pub(super) fn draw_table(
    context: &mut PaneContext<'_>,
    top: usize,
    hyper: &Hypercube,
    depth: i64,
    faces: &[Face],
) {
    let (cube, effects, is_full) =
        (hyper.cube_at(depth), context.view.effects(), context.width() >= FULL_WIDTH);
    let left = context.width().saturating_sub(FULL_WIDTH) / 2;
    let [bits, ring_end, data, key] = [8, 22, 24, 37].map(|x| left + x - if is_full { 0 } else { 5 });
    let headings = [(bits, "76543210  ring"), (left, "plane"), (data, "data"), (key, "bit order")];
    for (x, heading) in
        headings.into_iter().take(if is_full { headings.len() } else { 1 }).filter(|_| top > 0)
    {
        context.put(x, top - 1, heading, Role::Muted);
    }
    for (y, &face) in (top..).zip(faces) {
        let has_changed = |cell: Cell| effects.replaced(cell.slot(depth)).is_some();
        let (ring, has_ring_changed) = (cube.ring(face), has_changed(Cell::Ring(face)));
        context.put(bits - 3, y, face.name(), Role::Strong);
        for bit in 0..8 {
            let (digit, role) = if ring >> bit & 1 == 1 { ('1', Role::Strong) } else { ('0', Role::Muted) };
            context.glyph(bits + 7 - bit, y, digit, role);
        }
        context.put_right(ring_end, y, &ring.to_string(), Role::Text.unless_changed(has_ring_changed));
        context.mark_change(ring_end, y, has_ring_changed);
        context.offer_value(bits..ring_end, y, Some(Operand::whole(Cell::Ring(face).slot(depth), ring)));
        if is_full {
            let (value, has_data_changed) = (cube.data(face), has_changed(Cell::Data(face)));
            context.put(left + 2, y, &face.plane().to_string(), Role::Text);
            let x = data + "data".len() - value.to_string().len();
            let end = context.put(
                x,
                y,
                &with_character(&value.into()),
                Role::Text.unless_changed(has_data_changed),
            );
            context.mark_change(end, y, has_data_changed);
            context.offer_value(data..end, y, Some(Operand::whole(Cell::Data(face).slot(depth), value)));
        }
    }
    if is_full {
        for (bit, (column, row)) in RING.into_iter().enumerate() {
            context.put(
                key + (3 * column + 4) as usize,
                top + (row + 2) as usize,
                &bit.to_string(),
                Role::Text,
            );
        }
    }
}
