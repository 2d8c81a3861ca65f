//! The unfolded cube. The corners that the net leaves free hold the core, the rings and the key to the bits.

use super::{STICKER_ROLES, appearance, earlier, inspected};
use crate::lang::cube::{Cube, Face, Hypercube, Op, RING, Twist};
use crate::machine::Machine;
use crate::tui::sheet::{Keys, Pane, Sheet};
use crate::tui::theme::Role;

pub(super) static NET: Pane = Pane { name: "Net", draw, keys: Keys::Scroll };

/// The size of the pane from which on the cells are drawn larger.
pub(super) const LARGE: [u16; 2] = [76, 23];

/// The column and the row of each face in the net.
const PLACES: [(usize, usize); 6] = [(1, 0), (1, 1), (2, 1), (0, 1), (3, 1), (1, 2)];

/// What is being shown, and at what size.
struct Net<'a> {
    cube: &'a Cube,
    before: &'a Cube,
    twist: Option<Twist>,
    /// The columns and rows of a cell.
    cell: [usize; 2],
    /// Where the net starts on the pane, which is before it when a small pane is scrolled.
    origin: [isize; 2],
}

fn draw(sheet: &mut Sheet<'_>) {
    let Some(hyper) = sheet.view.machine().downcast::<Hypercube>() else { return };
    let depth = inspected(sheet, hyper);
    let (cube, before) = (hyper.cube_at(depth), earlier(sheet.view, hyper, depth));
    let last: Option<&Hypercube> = sheet.view.last_step().and_then(|step| step.before.downcast());
    let twist = match last.and_then(|last| last.op(last.place())) {
        Some(Op::Twist { twist, .. }) if depth == hyper.depth() => Some(twist),
        _ => None,
    };
    sheet.note = match twist {
        _ if depth != hyper.depth() => format!("looking at depth {depth}"),
        Some(twist) => format!("[ ] moved by {twist}"),
        None => String::new(),
    };

    let is_large = sheet.width() + 4 >= LARGE[0].into() && sheet.height() + 2 >= LARGE[1].into();
    let cell = if is_large { [5, 2] } else { [3, 1] };
    let size = [3 * face_pitch(cell) + 3 * cell[0], 3 * (3 * cell[1] + 1)];
    let room = [sheet.width(), sheet.height()];
    let origin = [0, 1].map(|axis| {
        let hidden = sheet.follow(axis, size[axis], room[axis], 0, None).start;
        (room[axis].saturating_sub(size[axis]) / 2) as isize - hidden as isize
    });
    let net = Net { cube, before, twist, cell, origin };

    Face::ALL.into_iter().for_each(|face| net.draw_face(sheet, face));
    net.draw_core(sheet, depth);
    net.draw_rings(sheet, 0, [Face::U, Face::L, Face::F]);
    net.draw_rings(sheet, 2, [Face::R, Face::B, Face::D]);
    net.draw_key(sheet);
}

/// The columns from one face to the next. The gap grows with the cells, so that faces stay apart.
fn face_pitch([width, _]: [usize; 2]) -> usize {
    4 * width - 1
}

impl Net<'_> {
    /// Writes at an offset within one face's part of the net, and gives the offset after the text.
    fn put(
        &self,
        sheet: &mut Sheet<'_>,
        (column, row): (usize, usize),
        [x, y]: [usize; 2],
        text: &str,
        role: Role,
    ) -> usize {
        let left = (column * face_pitch(self.cell) + x).checked_add_signed(self.origin[0]);
        let top = (row * (3 * self.cell[1] + 1) + y).checked_add_signed(self.origin[1]);
        if let (Some(left), Some(top)) = (left, top) {
            sheet.put(left, top, text, role);
        }
        x + text.chars().count()
    }

    fn draw_face(&self, sheet: &mut Sheet<'_>, face: Face) {
        let (place, [width, height]) = (PLACES[face as usize], self.cell);
        let x = self.put(sheet, place, [0, 0], face.name(), Role::Strong);
        self.put(sheet, place, [x, 0], &format!(" {} {}", face.plane(), face.role()), Role::Muted);
        let corner = |column: i8, row: i8| [(column + 1) as usize * width, 1 + (row + 1) as usize * height];

        for (bit, (column, row)) in RING.into_iter().enumerate() {
            let ([x, y], sticker) = (corner(column, row), face.sticker(bit));
            let (glyph, role) = appearance(sheet, self.cube, face, bit);
            let has_moved = self.twist.is_some_and(|twist| twist.moves(sticker));
            let has_flipped =
                self.twist.is_none() && self.cube.is_set(sticker) != self.before.is_set(sticker);
            let [open, close] = if has_moved {
                ['[', ']']
            } else if has_flipped {
                [' ', sheet.glyphs().changed[0]]
            } else {
                [' '; 2]
            };
            let is_set = self.cube.is_set(sticker);
            let body = match (height, is_set) {
                (1, _) => glyph.to_string(),
                (_, false) if !glyph.is_alphabetic() => format!("{glyph}{glyph}"),
                _ => format!("{glyph} "),
            };
            self.put(sheet, place, [x, y], &format!("{open}{body}{close}"), role);
            if height > 1 && is_set {
                self.put(sheet, place, [x, y + 1], "▀▀▀▀", STICKER_ROLES[self.cube.home(sticker) as usize]);
            }
        }

        let data = self.cube.data(face);
        let role = Role::Strong.unless_changed(data != self.before.data(face));
        self.put(sheet, place, corner(0, 0), &format!("{data:^3}"), role);
    }

    fn draw_core(&self, sheet: &mut Sheet<'_>, depth: i64) {
        let core = self.cube.core;
        let lines =
            [("depth", depth.to_string(), false), ("core", core.to_string(), core != self.before.core)];
        for (index, (label, value, has_changed)) in lines.into_iter().enumerate() {
            self.put(sheet, (0, 0), [0, 2 * index], label, Role::Muted);
            let at = if label.len() + value.len() < 3 * self.cell[0] + 1 {
                [label.len() + 1, 2 * index]
            } else {
                [0, 2 * index + 1]
            };
            self.put(sheet, (0, 0), at, &value, Role::Strong.unless_changed(has_changed));
        }
    }

    fn draw_rings(&self, sheet: &mut Sheet<'_>, row: usize, faces: [Face; 3]) {
        let place = (2, row);
        self.put(sheet, place, [1, 0], "ring 76543210", Role::Muted);
        for (y, face) in (1..).zip(faces) {
            let ring = self.cube.ring(face);
            let has_changed = ring != self.before.ring(face);
            self.put(sheet, place, [4, y], face.name(), Role::Strong);
            for (x, digit) in (6..).zip(format!("{ring:08b}").split_inclusive(|_| true)) {
                self.put(sheet, place, [x, y], digit, if digit == "1" { Role::Strong } else { Role::Muted });
            }
            let mark = if has_changed { sheet.glyphs().changed[0] } else { ' ' };
            self.put(
                sheet,
                place,
                [15, y],
                &format!("{ring:3}{mark}"),
                Role::Text.unless_changed(has_changed),
            );
        }
    }

    fn draw_key(&self, sheet: &mut Sheet<'_>) {
        self.put(sheet, (0, 2), [0, 0], "bit order", Role::Muted);
        for (bit, (column, row)) in RING.into_iter().enumerate() {
            self.put(
                sheet,
                (0, 2),
                [(3 * column + 4) as usize, (row + 2) as usize],
                &bit.to_string(),
                Role::Muted,
            );
        }
    }
}
