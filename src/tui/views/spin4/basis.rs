//! The basis matrix, and what each of the twelve turns would make of it.

use super::AXIS_ROLES;
use crate::lang::spin4::{AXES, Code, MATRIX, Op, Spin4, Turn};
use crate::machine::{Machine, Slot};
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;
use crate::tui::widgets::Scroll;

pub(super) const BASIS: &str = "Basis";
pub(super) const TURNS: &str = "Next turn";

fn sign(value: i8) -> (&'static str, Role) {
    match value {
        0 => (" ·", Role::Muted),
        1.. => ("+1", Role::Positive),
        _ => ("-1", Role::Negative),
    }
}

pub(super) fn render_basis(context: &mut PaneContext<'_>, _: &mut Scroll) {
    let Some(spin) = context.view.machine().downcast::<Spin4>() else { return };
    let matrix = spin.matrix();
    let last = context.view.last_step();
    if let Some(Op::Turn { turn, .. }) = last.and_then(|step| step.code::<Code>()?.op(step.address)) {
        context.note = format!("turned {turn}");
    }
    let column_x = |axis: usize| 3 + 3 * axis;
    for (axis, (letter, role)) in AXES.into_iter().zip(AXIS_ROLES).enumerate() {
        context.glyph(column_x(axis) + 1, 0, letter, role);
        let has_moved = last.is_some_and(|step| step.effects.has_written(Slot::item(MATRIX, 4 * axis)));
        context.glyph(0, axis + 1, letter, Role::Text.unless_changed(has_moved));
        context.mark_change(1, axis + 1, has_moved);
        for (column, entry) in matrix.0[axis].into_iter().enumerate() {
            let (text, role) = sign(entry);
            context.put(
                column_x(column),
                axis + 1,
                text,
                if has_moved && entry != 0 { Role::Selected } else { role },
            );
        }
    }
    context.put(column_x(4) + 1, 0, "sum", Role::Muted);
    for (axis, sum) in matrix.signature().into_iter().enumerate() {
        context.line(column_x(4), axis + 1, &[("→ ", Role::Muted), sign(sum)]);
    }
}

pub(super) fn render_turns(context: &mut PaneContext<'_>, scroll: &mut Scroll) {
    let Some(spin) = context.view.machine().downcast::<Spin4>() else { return };
    let next = if let Some(Op::Turn { turn, .. }) = spin.op(spin.address()) { Some(turn) } else { None };
    context.note = "sums".into();
    let columns = [(true, 7, ">"), (false, 15, "<")];
    context.put(0, 0, "plane", Role::Muted);
    for (_, x, heading) in columns {
        context.put(x + 2, 0, heading, Role::Strong);
    }
    for (y, plane) in (1..).zip(scroll.window(6, context.height().saturating_sub(1), 0)) {
        let axes = Turn::new(plane as u8, true).fixed_plane();
        context.line(0, y, &[(&plane.to_string(), Role::Motion), (" ", Role::Text), (axes, Role::Muted)]);
        for (is_positive, x, _) in columns {
            let turn = Turn::new(plane as u8, is_positive);
            let [first, second] = spin.matrix().turned(turn).signature().map(sign);
            context.line(x, y, &[first, (" ", Role::Text), second]);
            if next == Some(turn) {
                context.restyle(x, y, 5, Role::Current);
                context.mark_next(x - 1, y);
            }
        }
    }
}
