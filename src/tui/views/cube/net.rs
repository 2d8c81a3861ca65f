//! The unfolded cube. The corners that the net leaves free hold the core, the rings and the key to the bits.

use super::{Inspected, STICKER_ROLES, appearance};
use crate::lang::cube::{Cell, Code, Cube, Face, Hypercube, Op, RING};
use crate::machine::{Effects, Step};
use crate::tui::component::{Offset, Pane, PaneContext};
use crate::tui::theme::Role;
use crate::tui::widgets::Scroll;

pub(super) const NET: &str = "Net";

/// The size of the pane from which on the cells are drawn larger.
pub(super) const LARGE: [u16; 2] = [76, 23];

/// The column and the row of each face in the net.
const PLACES: [(usize, usize); 6] = [(1, 0), (1, 1), (2, 1), (0, 1), (3, 1), (1, 2)];

/// What is being shown, and at what size.
struct Net<'a> {
    cube: &'a Cube,
    depth: i64,
    effects: &'a Effects,
    /// The last step, if it moved single stickers.
    twist: Option<&'a Step>,
    /// The columns and rows of a cell.
    cell: [usize; 2],
    /// Where the net starts on the pane, which is before it when a small pane is scrolled.
    origin: [isize; 2],
}

pub(super) struct NetPane {
    pub inspected: Inspected,
    pub scroll: [Scroll; 2],
}

impl Pane for NetPane {
    fn name(&self) -> &'static str {
        NET
    }

    fn wheel(&mut self, by: Offset) {
        self.scroll.iter_mut().zip(by).for_each(|(scroll, by)| scroll.by(by));
    }

    fn follow_run(&mut self) {
        self.scroll = Default::default();
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let Some(hyper) = context.view.machine().downcast::<Hypercube>() else { return };
        let depth = self.inspected.depth(hyper);
        let (cube, effects) = (hyper.cube_at(depth), context.view.effects());
        let twist = context
            .view
            .last_step()
            .filter(|step| step.effects.writes().any(|write| write.slot.bit.is_some()));
        context.note = match twist.and_then(|step| step.code::<Code>()?.op(step.address)) {
            _ if depth != hyper.depth() => format!("looking at depth {depth}"),
            Some(Op::Twist { twist, .. }) => format!("[ ] moved by {twist}"),
            _ => String::new(),
        };

        let is_large = context.width() + 4 >= LARGE[0].into() && context.height() + 2 >= LARGE[1].into();
        let cell = if is_large { [5, 2] } else { [3, 1] };
        let size = [3 * face_pitch(cell) + 3 * cell[0], 3 * (3 * cell[1] + 1)];
        let room = [context.width(), context.height()];
        let origin = [0, 1].map(|axis| {
            let hidden = self.scroll[axis].window(size[axis], room[axis], 0).start;
            (room[axis].saturating_sub(size[axis]) / 2) as isize - hidden as isize
        });
        let net = Net { cube, depth, effects, twist, cell, origin };

        Face::ALL.into_iter().for_each(|face| net.draw_face(context, face));
        net.draw_core(context, depth);
        net.draw_rings(context, 0, [Face::U, Face::L, Face::F]);
        net.draw_rings(context, 2, [Face::R, Face::B, Face::D]);
        net.draw_key(context);
    }
}

/// The columns from one face to the next. The gap grows with the cells, so that faces stay apart.
fn face_pitch([width, _]: [usize; 2]) -> usize {
    4 * width - 1
}

impl Net<'_> {
    fn has_changed(&self, cell: Cell) -> bool {
        self.effects.replaced(cell.slot(self.depth)).is_some()
    }

    /// Writes at an offset within one face's part of the net, and gives the offset after the text.
    fn put(
        &self,
        context: &mut PaneContext<'_>,
        (column, row): (usize, usize),
        [x, y]: [usize; 2],
        text: &str,
        role: Role,
    ) -> usize {
        let left = (column * face_pitch(self.cell) + x).checked_add_signed(self.origin[0]);
        let top = (row * (3 * self.cell[1] + 1) + y).checked_add_signed(self.origin[1]);
        if let (Some(left), Some(top)) = (left, top) {
            context.put(left, top, text, role);
        }
        x + text.chars().count()
    }

    fn draw_face(&self, context: &mut PaneContext<'_>, face: Face) {
        let (place, [width, height]) = (PLACES[face as usize], self.cell);
        let x = self.put(context, place, [0, 0], face.name(), Role::Strong);
        self.put(context, place, [x, 0], &format!(" {} {}", face.plane(), face.role()), Role::Muted);
        let corner = |column: i8, row: i8| [(column + 1) as usize * width, 1 + (row + 1) as usize * height];

        for (bit, (column, row)) in RING.into_iter().enumerate() {
            let ([x, y], sticker) = (corner(column, row), face.sticker(bit));
            let (glyph, role) = appearance(context, self.cube, face, bit);
            let has_moved = self.twist.is_some_and(|step| {
                step.effects.has_written(Cell::Sticker(face, bit as u8).slot(self.depth))
            });
            let old_ring =
                self.effects.replaced(Cell::Ring(face).slot(self.depth)).and_then(|ring| ring.to::<u8>());
            let has_flipped = self.twist.is_none()
                && old_ring.is_some_and(|old| (old ^ self.cube.ring(face)) >> bit & 1 == 1);
            let [open, close] = if has_moved {
                ['[', ']']
            } else if has_flipped {
                [' ', context.glyphs().changed[0]]
            } else {
                [' '; 2]
            };
            let is_set = self.cube.is_set(sticker);
            let body = match (height, is_set) {
                (1, _) => glyph.to_string(),
                (_, false) if !glyph.is_alphabetic() => format!("{glyph}{glyph}"),
                _ => format!("{glyph} "),
            };
            self.put(context, place, [x, y], &format!("{open}{body}{close}"), role);
            if height > 1 && is_set {
                self.put(context, place, [x, y + 1], "▀▀▀▀", STICKER_ROLES[self.cube.home(sticker) as usize]);
            }
        }

        let data = self.cube.data(face);
        let role = Role::Strong.unless_changed(self.has_changed(Cell::Data(face)));
        self.put(context, place, corner(0, 0), &format!("{data:^3}"), role);
    }

    fn draw_core(&self, context: &mut PaneContext<'_>, depth: i64) {
        let core = self.cube.core;
        let lines =
            [("depth", depth.to_string(), false), ("core", core.to_string(), self.has_changed(Cell::Core))];
        for (index, (label, value, has_changed)) in lines.into_iter().enumerate() {
            self.put(context, (0, 0), [0, 2 * index], label, Role::Muted);
            let at = if label.len() + value.len() < 3 * self.cell[0] + 1 {
                [label.len() + 1, 2 * index]
            } else {
                [0, 2 * index + 1]
            };
            self.put(context, (0, 0), at, &value, Role::Strong.unless_changed(has_changed));
        }
    }

    fn draw_rings(&self, context: &mut PaneContext<'_>, row: usize, faces: [Face; 3]) {
        let place = (2, row);
        self.put(context, place, [1, 0], "ring 76543210", Role::Muted);
        for (y, face) in (1..).zip(faces) {
            let ring = self.cube.ring(face);
            let has_changed = self.has_changed(Cell::Ring(face));
            self.put(context, place, [4, y], face.name(), Role::Strong);
            for (x, digit) in (6..).zip(format!("{ring:08b}").split_inclusive(|_| true)) {
                self.put(
                    context,
                    place,
                    [x, y],
                    digit,
                    if digit == "1" { Role::Strong } else { Role::Muted },
                );
            }
            let mark = if has_changed { context.glyphs().changed[0] } else { ' ' };
            self.put(
                context,
                place,
                [15, y],
                &format!("{ring:3}{mark}"),
                Role::Text.unless_changed(has_changed),
            );
        }
    }

    fn draw_key(&self, context: &mut PaneContext<'_>) {
        self.put(context, (0, 2), [0, 0], "bit order", Role::Muted);
        for (bit, (column, row)) in RING.into_iter().enumerate() {
            self.put(
                context,
                (0, 2),
                [(3 * column + 4) as usize, (row + 2) as usize],
                &bit.to_string(),
                Role::Muted,
            );
        }
    }
}
