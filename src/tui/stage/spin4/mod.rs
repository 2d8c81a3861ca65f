//! Spin4's panes.

mod basis;
mod registers;
mod tesseract;

use ratatui::layout::Size;

use super::{Stage, is_roomy};
use crate::debug::Session;
use crate::lang::spin4::{Op, Spin4};
use crate::machine::{Engine, Machine, Place};
use crate::tui::layout::{Node, SPARE, column, pane, row};
use crate::tui::panes::{GUIDE, OUTPUT, SOURCE, STEPS, STOPS, stops_height};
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

fn layout(session: &Session, size: Size) -> Node {
    let basis = pane(&basis::BASIS, 7, 24, 7).widest(26).tallest(7);
    let turns = pane(&basis::TURNS, 3, 24, 9).widest(26).tallest(9);
    let registers = pane(&registers::REGISTERS, 8, 17, 4).widest(24).tallest(7).weight(9);
    let stack = pane(&registers::STACK, 6, 17, 5).widest(24);
    let source = pane(&SOURCE, 9, 26, 5).wide_enough(56).tall_enough(12).weight(4);
    let stops = pane(&STOPS, 2, 24, 3).tall_enough(stops_height(session).max(4)).tallest(7);
    let bottom = row([pane(&STEPS, 4, 48, 4).weight(2), pane(&OUTPUT, 5, 20, 3)]);
    let tesseract = pane(&tesseract::TESSERACT, 1, 36, 12);
    let guide = pane(&GUIDE, SPARE, 56, 16).tallest(17);
    if !is_roomy(size) {
        let state = row([column([basis, turns]), column([registers, stack])]);
        return column([
            row([column([source, stops, guide]).weight(99), state, tesseract]),
            bottom.weight(2),
        ]);
    }
    let left = column([source, stops, guide]).weight(4);
    let right = column([row([tesseract.weight(6), stack]), row([basis, turns, registers])]).weight(3);
    column([row([left, right]).weight(4), bottom])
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
