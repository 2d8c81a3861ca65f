//! What each of the twelve turns would make of the registers.

use crate::lang::spin4::{Op, Operator, Spin4, Turn};
use crate::machine::{Address, Machine};
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;
use crate::tui::widgets::Scroll;

pub(super) const TURNS: &str = "Next turn";
const PLANES: usize = 6;
pub(super) const HEIGHT: usize = PLANES + 1;
const FIRST_COLUMN: usize = 14;

pub(super) fn render(context: &mut PaneContext<'_>, scroll: &mut Scroll) {
    let Some(spin) = context.view.machine().downcast::<Spin4>() else { return };
    let operator = present_operator(spin);
    context.set_note(format!("registers under {}", Operator::symbol_in_group(operator)));
    let width = (context.width().saturating_sub(FIRST_COLUMN) / 2).min(26);
    let columns = [(true, FIRST_COLUMN, "after >"), (false, FIRST_COLUMN + width, "after <")];
    context.put(0, 0, "plane fixed", Role::Muted);
    for (_, x, heading) in columns {
        context.put(x, 0, heading, Role::Muted);
    }
    for (y, plane) in (1..).zip(scroll.window(PLANES, context.height().saturating_sub(1), 0)) {
        context.put(2, y, &plane.to_string(), Role::Motion);
        context.put(7, y, Turn::new(plane as u8, true).fixed_plane(), Role::Text);
        for (is_positive, x, _) in columns {
            let turn = Turn::new(plane as u8, is_positive);
            let is_next =
                matches!(spin.op(spin.address()), Some(Op::Turn { turn: next, .. }) if next == turn);
            let (sums, registers) = (spin.matrix().turned(turn).signature(), spin.registers());
            let [new_x, new_y] = [0, 1].map(|axis| {
                let result =
                    operator.and_then(|operator| operator.apply(registers[axis], sums[axis].into()).ok());
                result.map_or(registers[axis], |(value, _)| value)
            });
            let room = context.rect(x, y, width.saturating_sub(1), 1);
            context.within(room).put(
                0,
                0,
                &format!("x {new_x:<3} y {new_y}"),
                if is_next { Role::Current } else { Role::Text },
            );
            if is_next {
                context.mark_next(x - 1, y);
            }
        }
    }
}

/// That of the nearest turn ahead in the text, or else behind.
fn present_operator(spin: &Spin4) -> Option<Operator> {
    const REACH: usize = 256;
    let here = spin.address().index();
    let mut near = (here..here + REACH).chain((here.saturating_sub(REACH)..here).rev());
    let of_turn = |index| match spin.op(Address::at(index))? {
        Op::Turn { operator, .. } => Some(operator),
        _ => None,
    };
    near.find_map(of_turn).unwrap_or(Some(Operator::Add))
}
