//! Spin4's panes.

mod basis;
mod registers;
mod tesseract;

use ratatui::layout::Size;

use super::{LanguageView, is_roomy};
use crate::debugger::Session;
use crate::lang::spin4::{self, Op, Spin4};
use crate::machine::{Address, DynMachine};
use crate::tui::component::ScrollingPane;
use crate::tui::layout::{Node, SPARE, column, pane, row};
use crate::tui::panes::stack::Stack;
use crate::tui::panes::{GUIDE, OUTPUT, SOURCE, STEPS, STOPS, SourcePane, stops_height, with_shared};
use crate::tui::theme::Role;

const STACK: &str = "Stack";
const AXIS_ROLES: [Role; 4] = [Role::AxisX, Role::AxisY, Role::AxisZ, Role::AxisW];

pub(super) static VIEW: LanguageView = LanguageView {
    main: SOURCE,
    layout,
    subtitle: |_| String::new(),
    panes: || {
        with_shared([
            SourcePane::boxed(classify),
            ScrollingPane::boxed(basis::BASIS, basis::render_basis),
            ScrollingPane::boxed(basis::TURNS, basis::render_turns),
            ScrollingPane::boxed(registers::REGISTERS, registers::render),
            ScrollingPane::boxed(STACK, |context, scroll| {
                Stack { field: spin4::STACK, floor: None }.render(context, scroll)
            }),
            Box::<tesseract::TesseractPane>::default(),
        ])
    },
    has_heat_map: false,
};

fn layout(session: &Session, size: Size) -> Node {
    let basis = pane(basis::BASIS, 7, 24, 7).widest(26).tallest(7);
    let turns = pane(basis::TURNS, 3, 24, 9).widest(26).tallest(9);
    let registers = pane(registers::REGISTERS, 8, 17, 4).widest(24).tallest(7).weight(9);
    let stack = pane(STACK, 6, 17, 5).widest(24);
    let source = pane(SOURCE, 9, 26, 5).wide_enough(56).tall_enough(12).weight(4);
    let stops = pane(STOPS, 2, 24, 3).tall_enough(stops_height(session).max(4)).tallest(7);
    let bottom = row([pane(STEPS, 4, 48, 4).weight(2), pane(OUTPUT, 5, 20, 3)]);
    let tesseract = pane(tesseract::TESSERACT, 1, 36, 12);
    let guide = pane(GUIDE, SPARE, 56, 16).tallest(17);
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

fn classify(machine: &dyn DynMachine, address: Address) -> Role {
    match machine.downcast::<Spin4>().and_then(|spin| spin.op(address)) {
        Some(Op::Turn { .. }) => Role::Motion,
        Some(Op::Open | Op::Repeat { .. }) => Role::Flow,
        Some(Op::PrintNumber | Op::PrintCharacter | Op::ReadNumber | Op::ReadByte) => Role::Io,
        Some(Op::Push(_) | Op::Combine(_)) => Role::Literal,
        _ => Role::Data,
    }
}
