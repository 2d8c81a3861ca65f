//! The basis matrix, and what each of the twelve turns would make of it.

use super::{AXIS_ROLES, last_op};
use crate::lang::spin4::{AXES, Op, Spin4, Turn};
use crate::machine::Machine;
use crate::tui::sheet::{Keys, Pane, Sheet};
use crate::tui::theme::Role;

pub(super) static BASIS: Pane = Pane { name: "Basis", draw: draw_basis, keys: Keys::Scroll };
pub(super) static TURNS: Pane = Pane { name: "Next turn", draw: draw_turns, keys: Keys::Scroll };

fn sign(value: i8) -> (&'static str, Role) {
    match value {
        0 => (" ·", Role::Muted),
        1.. => ("+1", Role::Positive),
        _ => ("-1", Role::Negative),
    }
}

fn draw_basis(sheet: &mut Sheet<'_>) {
    let Some(spin) = sheet.view.machine().downcast::<Spin4>() else { return };
    let matrix = spin.matrix();
    let last_turn = if let Some(Op::Turn { turn, .. }) = last_op(sheet.view) { Some(turn) } else { None };
    if let Some(turn) = last_turn {
        sheet.note = format!("turned {turn}");
    }
    let column_x = |axis: usize| 3 + 3 * axis;
    for (axis, (letter, role)) in AXES.into_iter().zip(AXIS_ROLES).enumerate() {
        sheet.glyph(column_x(axis) + 1, 0, letter, role);
        let has_moved = last_turn.is_some_and(|turn| turn.moved_rows().contains(&axis));
        sheet.glyph(0, axis + 1, letter, Role::Text.unless_changed(has_moved));
        sheet.mark_change(1, axis + 1, has_moved);
        for (column, entry) in matrix.0[axis].into_iter().enumerate() {
            let (text, role) = sign(entry);
            sheet.put(
                column_x(column),
                axis + 1,
                text,
                if has_moved && entry != 0 { Role::Selected } else { role },
            );
        }
    }
    sheet.put(column_x(4) + 1, 0, "sum", Role::Muted);
    for (axis, sum) in matrix.signature().into_iter().enumerate() {
        sheet.line(column_x(4), axis + 1, &[("→ ", Role::Muted), sign(sum)]);
    }
}

fn draw_turns(sheet: &mut Sheet<'_>) {
    let Some(spin) = sheet.view.machine().downcast::<Spin4>() else { return };
    let next = if let Some(Op::Turn { turn, .. }) = spin.op(spin.place()) { Some(turn) } else { None };
    sheet.note = "sums".into();
    let columns = [(true, 7, ">"), (false, 15, "<")];
    sheet.put(0, 0, "plane", Role::Muted);
    for (_, x, heading) in columns {
        sheet.put(x + 2, 0, heading, Role::Strong);
    }
    for (y, plane) in (1..).zip(sheet.window(6, sheet.height().saturating_sub(1), 0)) {
        let axes = Turn::new(plane as u8, true).fixed_plane();
        sheet.line(0, y, &[(&plane.to_string(), Role::Motion), (" ", Role::Text), (axes, Role::Muted)]);
        for (is_positive, x, _) in columns {
            let turn = Turn::new(plane as u8, is_positive);
            let [first, second] = spin.matrix().turned(turn).signature().map(sign);
            sheet.line(x, y, &[first, (" ", Role::Text), second]);
            if next == Some(turn) {
                sheet.restyle(x, y, 5, Role::Current);
                sheet.mark_next(x - 1, y);
            }
        }
    }
}
