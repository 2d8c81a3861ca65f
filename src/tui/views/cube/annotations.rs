//! What stands around the net: what the faces are for, what the gates gave, and the sums after a twist.

use super::net::{Net, PLACES, face_pitch};
use crate::lang::cube::{Cell, Face, RING, Twist};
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

    /// Names the face that reads or the one that prints, under its label.
    fn draw_port(&self, context: &mut PaneContext<'_>, face: Face) {
        // A low tile has no room for the character.
        let is_used = face == Face::D || context.view.session.has_input();
        let character = character_of(&self.cube.data(face).into()).filter(|_| is_used && self.tile[1] < 3);
        let text = format!("{}{}", face.role(), character.map(|it| format!(" {it}")).unwrap_or_default());
        let offset = [3 * self.tile[0] - 1 - text.chars().count(), 2 + 3 * self.tile[1] / 2];
        let role = Role::Muted.unless_changed(self.is_data_written(face));
        self.put(context, [0, PLACES[face as usize][1]], offset, &[(&text, role)]);
    }

    /// Under a face that computes: its gate, and after `X` what that made of the data.
    fn draw_gate(&self, context: &mut PaneContext<'_>, face: Face, has_computed: bool) {
        let (place, width) = ([PLACES[face as usize][0], 2], 3 * self.tile[0]);
        let [data, ring] = [Cell::Data(face), Cell::Ring(face)].map(|cell| cell.slot(self.depth));
        let write = self
            .effects
            .writes()
            .find(|write| write.slot == data)
            .filter(|_| has_computed && self.tile[1] > 1);
        let gate = face.role().to_uppercase();
        let result = write.zip(self.effects.operand(ring)).map(|(write, ring)| {
            let data = self.effects.operand(data).map(|data| format!("data {data}"));
            data.into_iter()
                .chain([format!("{gate} ring {ring}"), format!("= {}", write.new)])
                .collect::<Vec<_>>()
        });
        let Some(lines) = result else {
            return self.put(
                context,
                place,
                [0, 0],
                &[(&format!("{:^width$}", gate + " gate"), Role::Muted)],
            );
        };
        for (y, line) in lines.iter().enumerate() {
            self.put(context, place, [0, y], &[(&format!("{line:^width$}"), Role::Text)]);
        }
        if let Some((x, y)) = self.locate(place, [0, 0]).filter(|_| self.is_data_written(face)) {
            let area = context.rect(x, y, width, lines.len());
            context.mark_last_step(area);
        }
    }

    /// What each place of a face is worth, and what the signs mean.
    fn draw_legend(&self, context: &mut PaneContext<'_>) {
        let top = 3 * self.tile[1] / 2;
        for (bit, (column, row)) in RING.into_iter().enumerate() {
            let offset = [1 + 3 * (column + 1) as usize, top + (row + 1) as usize];
            self.put(context, [2, 0], offset, &[(&format!("{:^3}", 1 << bit), Role::Text)]);
            let ground = context
                .theme
                .style(Role::TileU)
                .bg
                .and_then(|it| context.theme.shade(it, [0.14, 0.26][bit % 2]));
            if let Some(((x, y), ground)) = self.locate([2, 0], offset).zip(ground) {
                let area = context.rect(x, y, 3, 1);
                context.within(area).cover(ground);
            }
        }
        if self.tile[1] > 1 {
            self.put(context, [2, 0], [1, top - 1], &[("what each place is worth", Role::Muted)]);
        }
        let pip = context.glyphs().pip[0];
        for (y, line) in
            (top..).zip([format!("{pip} a set bit"), format!("ring: sum of {pip}"), "centre: data".into()])
        {
            self.put(context, [2, 0], [11, y], &[(&line, Role::Text)]);
        }
    }

    /// The way of the twist, and the sum of each ring that it has changed, as far as there is room.
    fn draw_twist(&self, context: &mut PaneContext<'_>, twist: Twist) {
        let turns = twist.face_turns().into_iter().map(|(face, is_clockwise)| {
            (
                format!(
                    "{} turned {}",
                    face.name(),
                    if is_clockwise { "clockwise" } else { "anticlockwise" }
                ),
                Role::Changed,
            )
        });
        let sum = |face: Face| {
            let ring = self.cube.ring(face);
            let weights = (0..8).rev().map(|bit| ring & 1 << bit).filter(|&weight| weight != 0);
            let terms = weights.map(|weight| weight.to_string()).collect::<Vec<_>>().join("+");
            format!("{}: {terms} = {ring}", face.name())
        };
        let changed = Face::ALL.into_iter().rev().filter(|&face| self.flipped_bits(face) != 0);
        let sums = changed.filter(|&face| self.cube.ring(face).count_ones() > 1).map(sum);
        let sums =
            sums.filter(|sum| sum.len() + 2 <= 2 * face_pitch(self.tile[0])).map(|sum| (sum, Role::Text));
        for (y, (line, role)) in (2..=3 * self.tile[1]).zip(turns.chain(sums)) {
            self.put(context, [2, 2], [1, y], &[(&line, role)]);
        }
    }
}
