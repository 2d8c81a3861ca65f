//! The way of a turn: two faces change places, and the signs of X and Y go into the registers.

use super::{COLUMN_ROLES, last_op, last_turn};
use crate::debugger::Operand;
use crate::lang::spin4::{AXES, Matrix, Op, REGISTER_NAMES, REGISTERS, Spin4, Turn};
use crate::machine::with_character;
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;
use crate::tui::widgets::{Painter, Scroll};

pub(super) const BASIS: &str = "Faces";
pub(super) const HEIGHT: usize = 6;
/// The row of the faces as they are.
const NOW: usize = 3;
/// The columns of a row's name, of a face, of all four at their widest, and of the matrix.
const LABEL: usize = 4;
const FACE: usize = 6;
const FACES: usize = 46;
const MATRIX: usize = 16;
/// The width from which on the basis stands beside its faces.
pub(super) const FULL_WIDTH: usize = FACES + MATRIX;

/// What stands in the place of a turn.
const HINT: [&str; 2] =
    ["only a turn changes the faces; it can then", "feed X to register x, and Y to register y"];

/// The columns down which the four faces pass.
#[derive(Clone, Copy)]
struct Lanes {
    left: usize,
    pitch: usize,
}

impl Lanes {
    fn middle(self, row: usize) -> usize {
        self.left + LABEL + row * self.pitch + FACE / 2
    }

    fn registers(self) -> usize {
        self.middle(1) + self.pitch.max(9)
    }
}

/// X's line passes under Y's.
fn register_row(axis: usize) -> usize {
    NOW + 2 - axis
}

pub(super) fn render(context: &mut PaneContext<'_>, _: &mut Scroll) {
    let view = context.view;
    let Some(spin) = view.machine().downcast::<Spin4>() else { return };
    context.title = "Faces and registers".into();
    let width = if context.width() >= FULL_WIDTH { FULL_WIDTH } else { context.width().min(FACES) };
    let (left, top) = ((context.width() - width) / 2, context.height().saturating_sub(HEIGHT) / 2);
    let lanes =
        Lanes { left, pitch: (width.min(FACES).saturating_sub(LABEL + FACE) / 3).clamp(FACE + 1, 11) };
    let area = context.rect(0, top, usize::MAX, usize::MAX);
    let mut table = context.within(area);
    match last_turn(view) {
        Some(turn) => {
            let before = spin.matrix().turned(Turn::new(turn.plane(), !turn.is_positive()));
            draw_crossing(&mut table, lanes, before, turn);
            draw_faces(&mut table, lanes, 0, "was", before);
        }
        None => (0..).zip(HINT).for_each(|(y, line)| _ = table.put(left, y, line, Role::Muted)),
    }
    (0..REGISTERS.len()).for_each(|axis| draw_feed(&mut table, lanes, axis, last_op(view)));
    draw_faces(&mut table, lanes, NOW, "now", spin.matrix());
    if width == FULL_WIDTH {
        draw_matrix(&mut table, left + FACES + 2, spin.matrix());
    }
    (0..REGISTERS.len())
        .for_each(|axis| draw_register(context, [lanes.registers(), top + register_row(axis)], spin, axis));
}

/// Each row has one entry that is not 0. Its column gives a face its colour.
fn face(matrix: Matrix, row: usize) -> (i8, Role) {
    matrix.0[row].into_iter().zip(COLUMN_ROLES).find(|(entry, _)| *entry != 0).unwrap_or((0, Role::Text))
}

fn draw_faces(table: &mut Painter<'_>, lanes: Lanes, y: usize, name: &str, matrix: Matrix) {
    table.put(lanes.left, y, name, Role::Text);
    for (row, axis) in AXES.into_iter().enumerate() {
        let (sign, role) = face(matrix, row);
        table.badge(lanes.middle(row) - FACE / 2, y, &format!(" {axis} {sign:+} "), role);
    }
}

/// The lines of the two faces that change places. That of the one whose sign flips says so.
fn draw_crossing(table: &mut Painter<'_>, lanes: Lanes, before: Matrix, turn: Turn) {
    let (glyphs, [first, second], [_, flipped]) =
        (table.glyphs(), turn.moved_rows(), turn.negated_and_copied_rows());
    for x in (0..AXES.len()).filter(|row| ![first, second].contains(row)).map(|row| lanes.middle(row)) {
        table.polyline(&[[x, 1], [x, NOW - 1]], glyphs.ahead, Role::Muted);
    }
    let [left, right] = [first, second].map(|row| lanes.middle(row));
    for (row, [from, to], y) in [(second, [right + 1, left], 2), (first, [left, right - 2], 1)] {
        table.polyline(&[[from, 0], [from, y], [to, y], [to, NOW]], glyphs.trail, face(before, row).1);
        if row == flipped {
            table.put_centered(
                left.midpoint(right),
                y,
                if right - left > 9 { " flip " } else { "flip" },
                Role::Changed,
            );
        }
    }
}

fn draw_matrix(table: &mut Painter<'_>, left: usize, matrix: Matrix) {
    table.put(left + 3, 0, "the basis", Role::Muted);
    for (y, (axis, entries)) in (1..).zip(AXES.into_iter().zip(matrix.0)) {
        table.glyph(left, y, axis, Role::Strong);
        for ((end, role), entry) in (left + 4..).step_by(3).zip(COLUMN_ROLES).zip(entries) {
            table.put_right(end, y, &entry.to_string(), if entry == 0 { Role::Muted } else { role });
        }
    }
}

/// The line from a face to its register, with the operator if the last step has used it.
fn draw_feed(table: &mut Painter<'_>, lanes: Lanes, axis: usize, last: Option<Op>) {
    let (x, y, end) = (lanes.middle(axis), register_row(axis), lanes.registers() - 2);
    let way = [[x, NOW], [x, y], [end, y]];
    let Some(Op::Turn { operator: Some(operator), .. }) = last else {
        return table.polyline(&way, table.glyphs().ahead, Role::Muted);
    };
    table.polyline(&way, table.glyphs().trail, Role::Changed);
    table.put(end - 4, y, &format!("({})", operator.symbol()), Role::Changed);
    table.glyph(end, y, '▶', Role::Changed);
}

/// With its change, or with what a loop's end has made of it.
fn draw_register(context: &mut PaneContext<'_>, [left, y]: [usize; 2], spin: &Spin4, axis: usize) {
    let (view, slot, value) = (context.view, REGISTERS[axis], spin.registers()[axis]);
    let old = view.effects().writes().find(|write| write.slot == slot).and_then(|write| write.old.as_ref());
    let (number, byte) = (value.to_string(), with_character(&value.into()));
    let changes = old.into_iter().flat_map(|old| [&byte, &number].map(|new| (format!(": {old} → "), new)));
    let fits = |(text, value): &(String, &String)| {
        left + 1 + text.chars().count() + value.chars().count() <= context.width()
    };
    let (text, shown) = changes.chain([(" = ".into(), &byte)]).find(fits).unwrap_or((" = ".into(), &number));
    let name = REGISTER_NAMES[axis].to_string();
    let end = context.line(
        left,
        y,
        &[(&name, Role::Strong), (&text, Role::Text), (shown, Role::Strong.unless_changed(old.is_some()))],
    );
    context.offer_value(left..end, y, Some(Operand::whole(slot, value)));
    context.mark_change(end, y, old.is_some() && !text.contains('→'));
    if let Some(tested) =
        view.effects().operand(slot).filter(|_| matches!(last_op(view), Some(Op::Repeat { .. })))
    {
        let verdicts = if tested.is_zero() { [": leave"; 2] } else { [", not 0: repeat", ", not 0"] };
        let verdict = verdicts.into_iter().find(|words| end + words.len() <= context.width());
        context.put(end, y, verdict.unwrap_or_default(), Role::Changed);
    }
}
