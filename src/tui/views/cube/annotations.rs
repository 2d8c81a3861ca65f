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
        self.put_under(context, Face::F, 0, "F's data is 1", Role::Muted);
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

    /// Writes in the middle of a row under a face of the net's middle row.
    fn put_under(&self, context: &mut PaneContext<'_>, face: Face, y: usize, text: &str, role: Role) {
        let centered = format!("{text:^width$}", width = 3 * self.tile[0]);
        self.put(context, [PLACES[face as usize][0], 2], [0, y], &[(&centered, role)]);
    }

    /// Under a face that computes: its gate, or after `X` the working of that.
    fn draw_gate(&self, context: &mut PaneContext<'_>, face: Face, has_computed: bool) {
        let gate = face.role().to_uppercase();
        let [data, ring] = [Cell::Data(face), Cell::Ring(face)].map(|cell| cell.slot(self.depth));
        let write = self.effects.writes().find(|write| write.slot == data);
        let has_working = has_computed && self.tile[1] > 1;
        let Some((write, ring)) = write.zip(self.effects.operand(ring)).filter(|_| has_working) else {
            return self.put_under(context, face, 0, &format!("{gate} gate"), Role::Muted);
        };
        let mut lines = Vec::from_iter(self.effects.operand(data).map(|data| format!("data {data}")));
        lines.extend([format!("{gate} ring {ring}"), format!("= {}", write.new)]);
        for (y, line) in lines.iter().enumerate() {
            self.put_under(context, face, y, line, Role::Text);
        }
        let corner = self.locate([PLACES[face as usize][0], 2], [0, 0]);
        if let Some((x, y)) = corner.filter(|_| self.is_data_written(face)) {
            let area = context.rect(x, y, 3 * self.tile[0], lines.len());
            context.mark_last_step(area);
        }
    }

    /// What each place of a face is worth, and what the signs mean.
    fn draw_legend(&self, context: &mut PaneContext<'_>) {
        const PLACE: usize = 4;
        let (top, pip) = (3 * self.tile[1].saturating_sub(2) / 2 + 1, context.glyphs().pip[0]);
        for (bit, (column, row)) in RING.into_iter().enumerate() {
            let offset = [1 + PLACE * (column + 1) as usize, top + (row + 1) as usize];
            self.put(context, [2, 0], offset, &[(&format!("{:>1$} ", 1 << bit, PLACE - 1), Role::Text)]);
            let ground = context
                .theme
                .style(Role::TileU)
                .bg
                .and_then(|it| context.theme.shade(it, [0.12, 0.22][bit % 2]));
            if let Some(((x, y), ground)) = self.locate([2, 0], offset).zip(ground) {
                let area = context.rect(x, y, PLACE, 1);
                context.within(area).cover(ground);
            }
        }
        for (y, line) in (top..).zip(["what each", "place is", "worth"]) {
            self.put(context, [2, 0], [2 + 3 * PLACE, y], &[(line, Role::Muted)]);
        }
        let meanings = [format!("ring = sum of {pip} tiles"), "centre = stored data".into()];
        for (y, line) in (top + 3..).zip(meanings).filter(|_| self.tile[1] > 1) {
            self.put(context, [2, 0], [1, y], &[(&line, Role::Text)]);
        }
    }

    /// The way of the twist, and the sum of each ring that it has changed, as far as there is room.
    fn draw_twist(&self, context: &mut PaneContext<'_>, twist: Twist) {
        let turns = twist.face_turns().into_iter().map(|(face, is_clockwise)| {
            let way = if is_clockwise { "clockwise" } else { "anticlockwise" };
            (format!("{} turned {way}", face.name()), Role::Changed)
        });
        let sum = |face: Face| {
            let ring = self.cube.ring(face);
            let weights = (0..8).rev().map(|bit| ring & 1 << bit).filter(|&weight| weight != 0);
            let terms = weights.map(|weight| weight.to_string()).collect::<Vec<_>>().join("+");
            let texts =
                [" ring:", ":"].map(|ring_word| format!("{}{ring_word} {terms} = {ring}", face.name()));
            let fitting = texts.into_iter().find(|text| text.len() + 2 <= 2 * face_pitch(self.tile[0]));
            fitting
                .filter(|_| self.flipped_bits(face) != 0 && ring.count_ones() > 1)
                .map(|text| (text, Role::Text))
        };
        let sums = Face::ALL.into_iter().rev().filter_map(sum);
        for (y, (line, role)) in (2..=3 * self.tile[1]).zip(turns.chain(sums)) {
            self.put(context, [2, 2], [1, y], &[(&line, role)]);
        }
    }
}
