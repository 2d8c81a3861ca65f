//! What stands around the net: what the faces are for, what the bits are worth, and the way of a twist.

use ratatui::style::Modifier;

use super::net::{EDGE, Net, PLACES, face_pitch};
use crate::lang::cube::{Cell, Face, RING, Twist};
use crate::machine::character_of;
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;
use crate::tui::widgets::polyline_cells;

impl Net<'_> {
    pub(super) fn annotate(&self, context: &mut PaneContext<'_>, has_computed: bool) {
        [Face::U, Face::D].into_iter().for_each(|face| self.draw_port(context, face));
        [Face::L, Face::R, Face::B].into_iter().for_each(|face| self.draw_gate(context, face, has_computed));
        self.draw_legend(context);
        self.twist.into_iter().for_each(|twist| self.draw_twist(context, twist));
    }

    /// Names the face that reads or the one that prints, in the free corner beside it.
    fn draw_port(&self, context: &mut PaneContext<'_>, face: Face) {
        // A low tile has no room for the character.
        let is_used = face == Face::D || context.view.session.has_input();
        let character = character_of(&self.cube.data(face).into()).filter(|_| is_used && self.tile[1] == 1);
        let text = format!("{}{} ─", face.role(), character.map(|it| format!(" {it}")).unwrap_or_default());
        let offset =
            [face_pitch(self.tile[0]) - text.chars().count(), 1 + self.tile[1] + (self.tile[1] - 1) / 2];
        let role = Role::Text.unless_changed(self.is_data_written(face));
        self.put(context, [0, PLACES[face as usize][1]], offset, &[(&text, role)]);
    }

    /// Under a face that `X` computes: its gate, and what that has just made of its data.
    fn draw_gate(&self, context: &mut PaneContext<'_>, face: Face, has_computed: bool) {
        let (place, width, slot) =
            ([PLACES[face as usize][0], 2], 3 * self.tile[0], Cell::Data(face).slot(self.depth));
        let write = self.effects.writes().find(|write| write.slot == slot).filter(|_| has_computed);
        let result = write.and_then(|write| Some(format!("{} → {}", write.old.as_ref()?, write.new)));
        let role = if result.is_some() { Role::Text } else { Role::Muted };
        for (y, line) in
            [format!("{} gate", face.role().to_uppercase())].into_iter().chain(result).enumerate()
        {
            self.put(context, place, [0, y], &[(&format!("{line:^width$}"), role)]);
        }
        if let Some((x, y)) =
            self.locate(place, [0, 0]).filter(|_| has_computed && self.is_data_written(face))
        {
            let area = context.rect(x, y, width, 2);
            context.mark_last_step(area);
        }
    }

    /// A face in small, with the value of each bit.
    fn draw_legend(&self, context: &mut PaneContext<'_>) {
        let bits = RING.into_iter().enumerate().map(|(bit, at)| (at, (1 << bit).to_string()));
        // Where tiles are larger, the Rings pane has the order of the bits.
        let has_key = self.tile[1] == 1;
        for ((column, row), text) in bits.chain([((0, 0), String::new())]).filter(|_| has_key) {
            let [column, row] = [column, row].map(|at| (at + 1) as usize);
            let Some((x, y)) = self.locate([2, 0], [4 * column, row]) else { continue };
            for x in x..context.put(x, y, &format!("{text:>3}{EDGE}"), Role::Muted) {
                context.cell(x, y).into_iter().for_each(|cell| cell.modifier |= Modifier::UNDERLINED);
            }
        }
        let pip = format!("{} bits make", context.glyphs().pip[0]);
        for (y, line) in [&pip, "the ring;", "centre: data"].into_iter().enumerate() {
            self.put(context, [2, 0], [if has_key { 13 } else { 2 }, y], &[(line, Role::Text)]);
        }
    }

    fn draw_twist(&self, context: &mut PaneContext<'_>, twist: Twist) {
        let turns = twist.face_turns();
        for (y, &(face, is_clockwise)) in (1 + self.tile[1]..).zip(&turns) {
            let way = if is_clockwise { "clockwise" } else { "anticlockwise" };
            self.put(context, [2, 2], [2, y], &[(&format!("{} turned {way}", face.name()), Role::Changed)]);
        }
        if turns.len() == 1 {
            self.put(context, [2, 2], [2, 2 + self.tile[1]], &[("the faint tiles stayed", Role::Text)]);
        }
        for face in Face::ALL.into_iter().filter(|face| turns.iter().all(|(turned, _)| turned != face)) {
            // The tile in the middle of each side goes the way of its strip.
            for (bit, tile) in RING.into_iter().enumerate().skip(1).step_by(2) {
                twist.travel(face, bit).into_iter().for_each(|way| self.draw_arrow(context, face, tile, way));
            }
        }
    }

    /// In the gaps beside a face, the way of the strip that has `tile` in its middle.
    fn draw_arrow(
        &self,
        context: &mut PaneContext<'_>,
        face: Face,
        tile: (i8, i8),
        (across, down): (i8, i8),
    ) {
        let [right, bottom] = self.tile.map(|tile| 3 * tile);
        // Columns are counted from the gap on the left.
        let gap = |is_right: bool| if is_right { right + 1 } else { 0 };
        let level = self.corner(tile)[1] + (self.tile[1] - 1) / 2;
        let cells = if down == 0 {
            [false, true].map(|side| ([gap(side), level], if across < 0 { '◀' } else { '▶' })).into()
        } else {
            let [top, end] = [1, bottom].map(|y| [gap(tile.0 > 0), y]);
            let mut cells = polyline_cells(&[top, end], context.glyphs().trail);
            cells.push(if down < 0 { (top, '▲') } else { (end, '▼') });
            cells
        };
        for (offset, glyph) in cells {
            let at =
                self.locate(PLACES[face as usize], offset).and_then(|(x, y)| Some((x.checked_sub(1)?, y)));
            at.into_iter().for_each(|(x, y)| context.glyph(x, y, glyph, Role::Changed));
        }
    }
}
