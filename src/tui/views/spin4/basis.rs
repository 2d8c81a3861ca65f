//! The basis, and the way from its rows X and Y through their sums into the registers.

use super::{COLUMN_ROLES, last_op, last_turn};
use crate::debugger::Operand;
use crate::lang::spin4::{AXES, Op, Operator, REGISTER_NAMES, REGISTERS, Spin4, Turn};
use crate::machine::with_character;
use crate::tui::component::{PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::{Painter, Scroll};

pub(super) const BASIS: &str = "Faces";
/// Where the parts of a row start.
const LABEL: usize = 2;
const ENTRIES: [usize; 4] = [4, 8, 12, 16];
/// The columns of an entry, and from a sum to its register.
const ENTRY: usize = 4;
const ARROW: usize = 7;
/// The columns that most rows fit into, and the fewest that leave room for the entries that are 0.
const USUAL_WIDTH: usize = 50;
const WIDTH_WITH_ZEROS: usize = 42;

pub(super) fn render(context: &mut PaneContext<'_>, _: &mut Scroll) {
    let view = context.view;
    let Some(spin) = view.machine().downcast::<Spin4>() else { return };
    let turn = last_turn(view);
    context.title = "Faces and registers".into();

    context.footer =
        last_operator(view).map(|it| context.theme.line(&[(rule(it), Role::Text)])).unwrap_or_default();
    let (left, top) =
        (context.width().saturating_sub(USUAL_WIDTH) / 2, context.height().saturating_sub(5) / 2);
    let area = context.rect(left, top, usize::MAX, usize::MAX);
    let columns = if context.width() >= WIDTH_WITH_ZEROS { ENTRIES } else { [ENTRIES[0]; 4] };
    let sums = columns[3] + ENTRY + 2;
    draw_matrix(&mut context.within(area), spin, turn, columns);
    draw_registers(&mut context.within(area), view, spin, sums);

    for (y, (slot, value)) in (top + 1..).zip(REGISTERS.into_iter().zip(spin.registers())) {
        context.offer_value(left + sums + ARROW..context.width(), y, Some(Operand::whole(slot, value)));
    }
}

/// Each row has one entry that is not 0, in the colour of its side of the tesseract.
fn draw_matrix(table: &mut Painter<'_>, spin: &Spin4, turn: Option<Turn>, columns: [usize; 4]) {
    let has_zeros = columns == ENTRIES;
    let moved = turn.map(Turn::moved_rows);
    table.put(0, 0, "face", Role::Muted);
    for (x, role) in columns.into_iter().zip(COLUMN_ROLES).filter(|_| has_zeros) {
        table.glyph(x + 2, 0, '●', role);
    }

    for (row, entries) in spin.matrix().0.into_iter().enumerate() {
        let has_moved = moved.is_some_and(|rows| rows.contains(&row));
        table.glyph(LABEL, row + 1, AXES[row], Role::Strong.unless_changed(has_moved));
        for ((x, role), entry) in columns.into_iter().zip(COLUMN_ROLES).zip(entries) {
            match entry {
                0 if has_zeros => table.glyph(x + 2, row + 1, '0', Role::Muted),
                0 => {}
                _ => _ = table.badge(x, row + 1, &format!(" {entry:+} "), role),
            }
        }
    }
    if let Some([from, to]) = turn.map(|turn| turn.negated_and_copied_rows().map(|row| row + 1)) {
        table.inscribe_arrow(&[[1, from], [0, from], [0, to], [1, to]], Role::Changed);
    }
}

fn draw_registers(table: &mut Painter<'_>, view: &RunView<'_>, spin: &Spin4, sums: usize) {
    let registers = sums + ARROW;
    let operator = last_operator(view);

    table.put(sums - 1, 0, "sum", Role::Muted);
    table.put(registers, 0, "register", Role::Muted);
    for (axis, (sum, value)) in spin.matrix().signature().into_iter().zip(spin.registers()).enumerate() {
        if operator.is_some() {
            // The eye can follow the line from the row through its sum into the register.
            table.inscribe_arrow(&[[sums + 3, axis + 1], [registers - 2, axis + 1]], Role::Changed);
        }
        table.put(sums, axis + 1, &format!("{sum:+}"), Role::Strong);
        let old = view
            .effects()
            .writes()
            .find(|write| write.slot == REGISTERS[axis])
            .and_then(|write| write.old.as_ref());
        let (room, name) = (table.width().saturating_sub(registers), REGISTER_NAMES[axis]);
        let (number, byte) = (value.to_string(), with_character(&value.into()));
        let term = if sum < 0 { format!("({sum})") } else { sum.to_string() };
        let formula =
            old.zip(operator).map(|(old, it)| (format!("{name} = {old} {} {term} = ", it.symbol()), &number));
        let changes = old.filter(|&old| *old != value.into()).into_iter().flat_map(|old| {
            [(" → ", &byte), (" → ", &number), ("→", &number)]
                .map(|(arrow, new)| (format!("{name}: {old}{arrow}"), new))
        });
        let mut texts = formula.into_iter().chain(changes).chain([(format!("{name} = "), &byte)]);
        let fitting = texts.find(|(text, value)| text.chars().count() + value.chars().count() <= room);
        let (text, value) = fitting.unwrap_or((format!("{name} = "), &number));
        let end = table.line(
            registers,
            axis + 1,
            &[(&text, Role::Text), (value, Role::Strong.unless_changed(old.is_some()))],
        );
        if old.is_some() {
            table.glyph(end, axis + 1, table.glyphs().changed[0], Role::Changed);
        } else if last_op(view).is_some_and(|op| matches!(op, Op::Repeat { .. }))
            && let Some(tested) = view.effects().operand(REGISTERS[axis])
        {
            let verdicts = if tested.is_zero() { [": leave"; 2] } else { [", not 0: repeat", ", not 0"] };
            let verdict = verdicts.into_iter().find(|words| end + words.len() <= table.width());
            table.put(end, axis + 1, verdict.unwrap_or_default(), Role::Changed);
        }
    }
}

/// That of the last step, if it was a turn with one.
fn last_operator(view: &RunView<'_>) -> Option<Operator> {
    match last_op(view)? {
        Op::Turn { operator, .. } => operator,
        _ => None,
    }
}

fn rule(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "each turn adds face X to x, face Y to y",
        Operator::Subtract => "each turn subtracts face X from x, Y from y",
        Operator::Multiply => "each turn multiplies x by face X, y by Y",
        Operator::Divide => "each turn divides x by face X, y by Y",
    }
}
