//! The basis, and the way from its rows X and Y through their sums into the registers.

use super::projection::PARTS;
use super::{AXIS_ROLES, last_turn};
use crate::debugger::Operand;
use crate::lang::spin4::{AXES, Code, Op, Operator, REGISTER_NAMES, REGISTERS, Spin4, Turn};
use crate::machine::with_character;
use crate::tui::component::{PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::{Painter, Scroll};

pub(super) const BASIS: &str = "Basis";
/// Where the parts of a row start.
const LABEL: usize = 1;
const ENTRIES: [usize; 4] = [4, 9, 14, 20];
const SUM: usize = 28;
const REGISTER: usize = 33;
/// The columns that most rows fit into.
const USUAL_WIDTH: usize = 52;

pub(super) fn render(context: &mut PaneContext<'_>, _: &mut Scroll) {
    let view = context.view;
    let Some(spin) = view.machine().downcast::<Spin4>() else { return };
    let turn = last_turn(view);
    context.title = "Basis and registers".into();
    context.footer = turn.map(|turn| context.theme.line(&[(&rule(turn), Role::Text)])).unwrap_or_default();
    let (left, top) =
        (context.width().saturating_sub(USUAL_WIDTH) / 2, context.height().saturating_sub(5) / 2);
    let area = context.rect(left, top, usize::MAX, usize::MAX);
    draw_matrix(&mut context.within(area), spin, turn);
    draw_registers(&mut context.within(area), view, spin);
    for (y, (slot, value)) in (top + 1..).zip(REGISTERS.into_iter().zip(spin.registers())) {
        context.offer_value(left + REGISTER..context.width(), y, Some(Operand::whole(slot, value)));
    }
}

/// Its columns have the names of the tesseract's parts, and its rows their colours.
fn draw_matrix(table: &mut Painter<'_>, spin: &Spin4, turn: Option<Turn>) {
    for (x, part) in ENTRIES.into_iter().zip(PARTS) {
        table.put(x + usize::from(part.len() < 4), 0, part, Role::Muted);
    }
    for (y, ((letter, role), entries)) in (1..).zip(AXES.into_iter().zip(AXIS_ROLES).zip(spin.matrix().0)) {
        table.put(LABEL + 1, y, &letter.to_string(), role);
        for (x, entry) in ENTRIES.into_iter().zip(entries) {
            if entry == 0 {
                table.glyph(x + 2, y, '·', Role::Muted);
            } else {
                let end = table.put(x, y, &format!(" {entry:+} "), role);
                (x..end).for_each(|x| table.emphasize(x, y));
            }
        }
    }
    if let Some([upper, lower]) = turn.map(Turn::moved_rows) {
        table.polyline(
            &[[1, upper + 1], [0, upper + 1], [0, lower + 1], [1, lower + 1]],
            table.glyphs().border,
            Role::Changed,
        );
    }
}

fn draw_registers(table: &mut Painter<'_>, view: &RunView<'_>, spin: &Spin4) {
    let operator = match view.last_step().and_then(|step| step.code::<Code>()?.op(step.address)) {
        Some(Op::Turn { operator, .. }) => operator,
        _ => None,
    };
    let flow = Role::Text.unless_changed(operator.is_some());
    table.put(SUM - 1, 0, "sum", Role::Muted);
    table.put(
        SUM + 4,
        0,
        operator.map_or(" register", heading),
        Role::Muted.unless_changed(operator.is_some()),
    );
    for (axis, (sum, value)) in spin.matrix().signature().into_iter().zip(spin.registers()).enumerate() {
        if operator.is_some() {
            // The eye can follow the line from the row's entry through its sum into the register.
            let entry = spin.matrix().0[axis].iter().position(|&entry| entry != 0).unwrap_or(0);
            table.polyline(
                &[[ENTRIES[entry] + 4, axis + 1], [REGISTER - 2, axis + 1]],
                table.glyphs().border,
                flow,
            );
        }
        table.put(SUM, axis + 1, &format!("{sum:+}"), flow);
        let old = view
            .effects()
            .writes()
            .find(|write| write.slot == REGISTERS[axis])
            .and_then(|write| write.old.as_ref());
        let (room, name) = (table.width().saturating_sub(REGISTER), REGISTER_NAMES[axis]);
        let (number, byte) = (value.to_string(), with_character(&value.into()));
        let mut texts = old
            .map(|old| {
                vec![
                    (format!("{name}: {old} → "), &byte),
                    (format!("{name}: {old} → "), &number),
                    (format!("{name}: {old}→"), &number),
                ]
            })
            .unwrap_or_default();
        texts.push((format!("{name} = "), &byte));
        let fitting =
            texts.into_iter().find(|(text, value)| text.chars().count() + value.chars().count() <= room);
        let (text, value) = fitting.unwrap_or((format!("{name} = "), &number));
        let end = table.line(
            REGISTER,
            axis + 1,
            &[(&text, Role::Text), (value, Role::Strong.unless_changed(old.is_some()))],
        );
        if old.is_some() {
            table.glyph(end, axis + 1, table.glyphs().changed[0], Role::Changed);
        }
    }
}

/// What a sum does to a register.
fn heading(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "added to",
        Operator::Subtract => "taken from",
        Operator::Multiply => "multiplies",
        Operator::Divide => "divides",
    }
}

/// What a turn makes of the two rows that it moves.
fn rule(turn: Turn) -> String {
    let [i, j] = turn.moved_rows().map(|row| AXES[row]);
    let [first, second] = if turn.is_positive() { ["-", ""] } else { ["", "-"] };
    format!("row {i} = {first}old {j}, row {j} = {second}old {i}")
}
