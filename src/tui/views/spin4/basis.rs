//! The basis, and the way from its rows x and y through their sums into the registers.

use super::{AXIS_ROLES, last_turn};
use crate::lang::spin4::{AXES, Code, Op, REGISTERS, Spin4, Turn};
use crate::machine::with_character;
use crate::tui::component::{PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::Scroll;

pub(super) const BASIS: &str = "Basis";

/// Where the parts of a row start.
const LABEL: usize = 2;
const ENTRIES: usize = 8;
const SUM: usize = 22;
const REGISTER: usize = 27;
/// The columns that most rows fit into.
const USUAL_WIDTH: usize = 50;

pub(super) fn render(context: &mut PaneContext<'_>, _: &mut Scroll) {
    let view = context.view;
    let Some(spin) = view.machine().downcast::<Spin4>() else { return };
    let (matrix, turn) = (spin.matrix(), last_turn(view));
    context.title = "Basis and registers".into();
    context.footer = turn.map(|turn| context.theme.line(&[(&rule(turn), Role::Text)])).unwrap_or_default();
    let (left, top) =
        (context.width().saturating_sub(USUAL_WIDTH) / 2, context.height().saturating_sub(5) / 2);
    let (area, [mark]) = (context.rect(left, top, usize::MAX, usize::MAX), context.glyphs().changed);
    let mut table = context.within(area);

    for (x, letter) in (ENTRIES + 1..).step_by(3).zip(AXES) {
        table.glyph(x, 0, letter, Role::Muted);
    }
    table.put(LABEL, 0, "along", Role::Muted);
    table.put(SUM - 1, 0, "sum", Role::Muted);
    table.put(REGISTER, 0, "register", Role::Muted);
    for (axis, (letter, role)) in AXES.into_iter().zip(AXIS_ROLES).enumerate() {
        let has_turned = turn.is_some_and(|turn| turn.moved_rows().contains(&axis));

        table.put(LABEL, axis + 1, &format!("row {letter}"), role);
        for (x, entry) in (ENTRIES..).step_by(3).zip(matrix.0[axis]) {
            match entry {
                0 => table.put(x, axis + 1, " ·", Role::Muted),
                _ => table.put(x, axis + 1, &format!("{entry:+}"), Role::Strong.unless_changed(has_turned)),
            };
        }
    }
    if let Some([upper, lower]) = turn.map(Turn::moved_rows) {
        (upper..lower).for_each(|row| table.glyph(0, row + 1, '│', Role::Changed));
        table.put(0, upper + 1, "╭▸", Role::Changed);
        table.put(0, lower + 1, "╰▸", Role::Changed);
    }

    let operator = operator(view);
    for (axis, (sum, value)) in matrix.signature().into_iter().zip(spin.registers()).enumerate() {
        let (y, flow) = (axis + 1, Role::Text.unless_changed(operator.is_some()));
        let arrow = if operator.is_some() { "→" } else { " " };
        table.put(SUM - 2, y, &format!("{arrow} {sum:+} {arrow}"), flow);
        let old = view
            .effects()
            .writes()
            .find(|write| write.slot == REGISTERS[axis])
            .and_then(|write| write.old.as_ref());
        let workings = match (old, operator) {
            (Some(old), Some(symbol)) => {
                vec![format!("{old} {symbol} ({sum:+}) = "), format!("{old}{symbol}({sum:+})=")]
            }
            (Some(old), None) => vec![format!("{old} → ")],
            (None, _) => Vec::new(),
        };
        let room = table.width().saturating_sub(REGISTER + "x = ".len() + value.to_string().len());
        let working = workings.into_iter().find(|working| working.chars().count() < room).unwrap_or_default();
        let shown = Some(with_character(&value.into()))
            .filter(|shown| working.chars().count() + shown.len() < room + value.to_string().len());
        let end = table.line(
            REGISTER,
            y,
            &[
                (&AXES[axis].to_string(), Role::Strong),
                (" = ", Role::Text),
                (&working, Role::Text),
                (&shown.unwrap_or_else(|| value.to_string()), Role::Strong.unless_changed(old.is_some())),
            ],
        );
        if old.is_some() {
            table.glyph(end, y, mark, Role::Changed);
        }
    }
}

/// The operator with which the last step applied the sums to the registers.
fn operator(view: &RunView<'_>) -> Option<char> {
    match view.last_step().and_then(|step| step.code::<Code>()?.op(step.address)) {
        Some(Op::Turn { operator, .. }) => operator.map(|operator| operator.symbol()),
        _ => None,
    }
}

/// What a turn makes of the two rows that it moves.
fn rule(turn: Turn) -> String {
    let [i, j] = turn.moved_rows().map(|row| AXES[row]);
    let [first, second] = if turn.is_positive() { ["-", ""] } else { ["", "-"] };
    format!("row {i} = {first}old {j}, row {j} = {second}old {i}")
}
