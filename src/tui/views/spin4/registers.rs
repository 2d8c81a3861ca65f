//! The registers and the open loops.

use crate::lang::spin4::{self, AXES, Spin4};
use crate::machine::{Address, Machine, SourceMap};
use crate::tui::component::PaneContext;
use crate::tui::panes::stack::character_of;
use crate::tui::theme::Role;
use crate::tui::widgets::Scroll;

pub(super) const REGISTERS: &str = "Registers";

pub(super) fn render(context: &mut PaneContext<'_>, scroll: &mut Scroll) {
    let Some(spin) = context.view.machine().downcast::<Spin4>() else { return };

    for (y, value) in spin.registers().into_iter().enumerate() {
        let has_changed = context.view.effects().replaced(spin4::REGISTERS[y]).is_some();
        context.glyph(0, y, AXES[y], Role::Muted);
        let mut x = context.put(2, y, &format!("{value:3}"), Role::Strong.unless_changed(has_changed));
        if let Some(character) = character_of(&value.into()) {
            context.glyph(x + 1, y, character, Role::Literal);
            x += 2;
        }
        context.mark_change(x + 1, y, has_changed);
    }

    let top = if context.height() > 4 && spin.laps().len() < context.height() - 2 { 3 } else { 2 };
    if spin.laps().is_empty() {
        context.put(0, top, "no open loop", Role::Muted);
    }
    let shown = scroll.window(spin.laps().len(), context.height().saturating_sub(top), 0);
    let loops = spin.listing().loops_around(spin.address().index()).zip(spin.laps().iter().rev());
    for (y, (block, lap)) in (top..).zip(loops.skip(shown.start).take(shown.len())) {
        let position =
            spin.listing().position(Address::at(block.start())).map(|at| at.to_string()).unwrap_or_default();
        let (lap, position) = (format!("lap {lap} "), format!("at {position}"));
        context.line(0, y, &[(&lap, Role::Flow), (&position, Role::Muted)]);
    }
}
