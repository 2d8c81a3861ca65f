//! The Registers pane: x and y, each after its old value if it has just changed.

use crate::debugger::Operand;
use crate::lang::spin4::{REGISTER_NAMES, REGISTERS, Spin4};
use crate::machine::with_character;
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;
use crate::tui::widgets::Scroll;

pub(super) const REGISTERS_PANE: &str = "Registers";
/// The column in which a register's value starts.
const VALUE_COLUMN: usize = 3;

pub(super) fn render(context: &mut PaneContext<'_>, _: &mut Scroll) {
    let theme = context.theme;
    let Some(values) = context.view.machine().downcast().map(Spin4::registers) else { return };
    for (y, (slot, value)) in REGISTERS.into_iter().zip(values).enumerate() {
        let old = context.view.effects().replaced(slot);
        let mut line = theme.marked(with_character(&value.into()), Role::Strong, old.is_some());
        if let Some(old) = old {
            let before = theme.span(format!("{old} → "), Role::Muted);
            if VALUE_COLUMN + before.width() + line.width() <= context.width() {
                line.spans.insert(0, before);
            }
        }
        context.glyph(0, y, REGISTER_NAMES[y], Role::Strong);
        context.put_line(VALUE_COLUMN, y, &line);
        context.offer_value(0..VALUE_COLUMN + line.width(), y, Some(Operand::whole(slot, value)));
    }
}
