//! Spin4's panes.

mod basis;
mod registers;
mod tesseract;

use ratatui::layout::Size;

use super::{Stage, is_roomy};
use crate::lang::spin4::{Op, Spin4};
use crate::machine::{Engine, Machine, Place};
use crate::tui::layout::{Node, column, pane, row};
use crate::tui::panes::{GUIDE, OUTPUT, SOURCE, STEPS, STOPS};
use crate::tui::sheet::View;
use crate::tui::theme::Role;

const AXIS_ROLES: [Role; 4] = [Role::AxisX, Role::AxisY, Role::AxisZ, Role::AxisW];

pub(super) static STAGE: Stage = Stage {
    main: &SOURCE,
    layout,
    subtitle: |_| String::new(),
    classify,
    special_key: Some(("exec", "try")),
};

fn layout(_machine: &dyn Engine, size: Size) -> Node {
    let basis = pane(&basis::BASIS, 7, 24, 7).widest(26).tallest(7);
    let turns = pane(&basis::TURNS, 3, 24, 9).widest(26).tallest(9);
    let registers = pane(&registers::REGISTERS, 8, 17, 4).widest(24).tallest(7).weight(9);
    let stack = pane(&registers::STACK, 6, 17, 5).widest(24);
    let state = row([column([basis, turns]), column([registers, stack])]);
    let stops = pane(&STOPS, 2, 24, 3).tallest(if is_roomy(size) { 7 } else { 4 });
    let bottom = row([pane(&STEPS, 4, 44, 4).weight(3), pane(&OUTPUT, 5, 20, 3).weight(2)]);
    if !is_roomy(size) {
        return column([row([column([pane(&SOURCE, 9, 26, 5).weight(3), stops]).weight(9), state]), bottom]);
    }
    let source = column([pane(&SOURCE, 9, 36, 8).weight(3), stops]).weight(3);
    let middle = column([state, pane(&GUIDE, 1, 41, 14).widest(50).weight(9)]).weight(2);
    column([row([source, middle, pane(&tesseract::TESSERACT, 2, 36, 12).weight(4)]).weight(3), bottom])
}

fn classify(machine: &dyn Engine, place: Place) -> Role {
    match machine.downcast::<Spin4>().and_then(|spin| spin.op(place)) {
        Some(Op::Turn { .. }) => Role::Motion,
        Some(Op::Open | Op::Repeat { .. }) => Role::Flow,
        Some(Op::PrintNumber | Op::PrintCharacter | Op::ReadNumber | Op::ReadByte) => Role::Io,
        Some(Op::Push(_) | Op::Combine(_)) => Role::Literal,
        _ => Role::Data,
    }
}

fn last_op(view: &View<'_>) -> Option<Op> {
    let before: &Spin4 = view.last_step()?.before.downcast()?;
    before.op(before.place())
}
