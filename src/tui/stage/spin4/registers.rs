//! The registers, the open loops and the stack.

use super::last_op;
use crate::lang::spin4::{AXES, Op, Spin4};
use crate::machine::{Machine, Map, Place};
use crate::tui::panes::stack::{Stack, character_of};
use crate::tui::sheet::{Keys, Pane, Sheet};
use crate::tui::theme::Role;

pub(super) static REGISTERS: Pane = Pane { name: "Registers", draw: draw_registers, keys: Keys::Scroll };
pub(super) static STACK: Pane = Pane { name: "Stack", draw: draw_stack, keys: Keys::Scroll };

fn draw_registers(sheet: &mut Sheet<'_>) {
    let Some(spin) = sheet.view.machine().downcast::<Spin4>() else { return };
    let before = sheet.view.before(spin).registers();
    for (y, value) in spin.registers().into_iter().enumerate() {
        let has_changed = value != before[y];
        sheet.glyph(0, y, AXES[y], Role::Muted);
        let mut x = sheet.put(2, y, &format!("{value:3}"), Role::Strong.unless_changed(has_changed));
        if let Some(character) = character_of(&value.into()) {
            sheet.glyph(x + 1, y, character, Role::Literal);
            x += 2;
        }
        sheet.mark_change(x + 1, y, has_changed);
    }

    let top = if sheet.height() > 4 && spin.laps().len() < sheet.height() - 2 { 3 } else { 2 };
    if spin.laps().is_empty() {
        sheet.put(0, top, "no open loop", Role::Muted);
    }
    let shown = sheet.window(spin.laps().len(), sheet.height().saturating_sub(top), 0);
    let loops = spin.listing().loops_around(spin.place().index()).zip(spin.laps().iter().rev());
    for (y, (block, lap)) in (top..).zip(loops.skip(shown.start).take(shown.len())) {
        let position =
            spin.listing().position(Place::at(block.start())).map(|at| at.to_string()).unwrap_or_default();
        let (lap, position) = (format!("lap {lap} "), format!("at {position}"));
        sheet.line(0, y, &[(&lap, Role::Flow), (&position, Role::Muted)]);
    }
}

fn draw_stack(sheet: &mut Sheet<'_>) {
    let Some(values) = sheet.view.machine().downcast().map(Spin4::stack) else { return };
    let fresh = match last_op(sheet.view) {
        Some(Op::TopToBottom) => Some(0),
        Some(Op::BottomToTop | Op::Push(_) | Op::Combine(_) | Op::ReadNumber | Op::ReadByte) => {
            values.len().checked_sub(1)
        }
        _ => None,
    };
    Stack {
        length: values.len(),
        value: &|index| values[index].into(),
        is_fresh: &|index| fresh == Some(index),
        floor: None,
    }
    .draw(sheet);
}
