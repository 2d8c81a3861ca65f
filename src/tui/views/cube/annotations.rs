//! What stands around the net: what the faces are for, what the bits are worth, and the way of a twist.

use super::net::{Net, PLACES, face_pitch};
use crate::lang::cube::{Cell, Face, Twist};
use crate::machine::character_of;
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;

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

    /// Under a face that computes: its gate, and after `X` what that gave.
    fn draw_gate(&self, context: &mut PaneContext<'_>, face: Face, has_computed: bool) {
        let (place, width) = ([PLACES[face as usize][0], 2], 3 * self.tile[0]);
        let write = self.effects.writes().find(|write| write.slot == Cell::Data(face).slot(self.depth));
        let result = write.filter(|_| has_computed).map(|write| format!("gives {}", write.new));
        let name = format!("{} gate", face.role().to_uppercase());
        let role = if result.is_some() { Role::Text } else { Role::Muted };
        self.put(context, place, [0, 0], &[(&format!("{name:^width$}"), role)]);
        let Some(result) = result else { return };
        self.put(context, place, [0, 1], &[(&format!("{result:^width$}"), role)]);
        if let Some((x, y)) = self.locate(place, [0, 0]).filter(|_| self.is_data_written(face)) {
            let area = context.rect(x, y, width, 2);
            context.mark_last_step(area);
        }
    }

    /// It works out one ring from its bits: if it can, one that has just changed.
    fn draw_legend(&self, context: &mut PaneContext<'_>) {
        let mut faces: Vec<_> =
            Face::ALL.into_iter().rev().filter(|&face| self.cube.ring(face).count_ones() > 1).collect();
        faces.sort_by_key(|&face| self.flipped_bits(face) == 0);
        let sum = |face: Face| {
            let weights =
                (0..8).rev().map(|bit| self.cube.ring(face) & 1 << bit).filter(|&weight| weight != 0);
            format!(
                "ring {} = {}",
                face.name(),
                weights.map(|weight| weight.to_string()).collect::<Vec<_>>().join(" + ")
            )
        };
        let example = faces.into_iter().map(sum).find(|sum| sum.len() + 3 <= 2 * face_pitch(self.tile[0]));
        let pip = format!("{} a set bit of the ring", context.glyphs().pip[0]);
        for (y, line) in ["centre: the face's data".into(), pip].into_iter().chain(example).enumerate() {
            self.put(context, [2, 0], [2, y], &[(&line, Role::Muted)]);
        }
    }

    fn draw_twist(&self, context: &mut PaneContext<'_>, twist: Twist) {
        for (y, (face, is_clockwise)) in (1 + self.tile[1]..).zip(twist.face_turns()) {
            let way = if is_clockwise { "clockwise" } else { "anticlockwise" };
            self.put(context, [2, 2], [2, y], &[(&format!("{} turned {way}", face.name()), Role::Changed)]);
        }
    }
}
