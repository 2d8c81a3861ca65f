//! Spin4's panes.

mod basis;
mod projection;
mod registers;
mod tesseract;
mod turns;

use ratatui::layout::Size;

use super::LanguageView;
use crate::lang::spin4::{self, Code, Op, Operator, REGISTER_NAMES, REGISTERS, Spin4, Turn};
use crate::machine::{Address, DynMachine, Machine, SourceMap};
use crate::source::Span;
use crate::tui::component::{RunView, ScrollingPane};
use crate::tui::editor::TextMode;
use crate::tui::layout::{BORDER_HEIGHT, BORDER_WIDTH, ColumnSpec, FrameSpec, PictureSpec, StatePaneSpec};
use crate::tui::panes::stack::Stack;
use crate::tui::panes::{SOURCE, SourcePane, StateColumn, StepsPane, StepsSpec, source_spec, with_shared};
use crate::tui::theme::Role;

/// The stack's pane. It needs rows for ten values, and one for the gap between the top values and the bottom ones.
const STACK: Stack = Stack { name: "Stack", field: spin4::STACK, rotates: true, least_rows: 11 };
/// The colour of each column of the basis.
const COLUMN_ROLES: [Role; 4] = [Role::AxisX, Role::AxisY, Role::AxisZ, Role::AxisW];

pub(super) static VIEW: LanguageView = LanguageView {
    main: SOURCE,
    picture: tesseract::TESSERACT,
    frame,
    legend: "◂ marks the rows that turned, and what changed. Steps ends with x, y and the stack, top on the right. \
        Turns has the sums of X and Y after each possible turn. The tesseract's sides are X, Y and Z; its shell is W.",
    subtitle: |_| String::new(),
    args_in_subtitle: 0,
    edit: |view, at, draft| TextMode::start(SOURCE, classify, (view, at), draft),
    edit_along_path: None,
    panes: || {
        with_shared([
            SourcePane::boxed(
                classify,
                |machine| machine.downcast().map(describe_laps).unwrap_or_default(),
                modifier_offsets,
            ),
            ScrollingPane::boxed(basis::BASIS, basis::render),
            ScrollingPane::boxed(turns::TURNS, turns::render),
            ScrollingPane::boxed(registers::REGISTERS_PANE, registers::render),
            ScrollingPane::boxed(STACK.name, |context, scroll| STACK.render(context, scroll)),
            StepsPane::boxed(StepsSpec { rule_width: 37, state_columns }),
            Box::<tesseract::TesseractPane>::default(),
        ])
    },
};

/// Describes Spin4's panes to the layout.
fn frame<'a>(view: &RunView<'a>, _: Size) -> FrameSpec<'a> {
    let basis_column = ColumnSpec {
        width: basis::WIDTH + BORDER_WIDTH,
        panes: vec![
            StatePaneSpec::fixed(basis::BASIS, basis::HEIGHT + BORDER_HEIGHT),
            StatePaneSpec::fixed(registers::REGISTERS_PANE, REGISTERS.len() + BORDER_HEIGHT),
            StatePaneSpec::optional(turns::TURNS, turns::HEIGHT + BORDER_HEIGHT),
        ],
    };
    let stack_column = ColumnSpec {
        width: STACK.width(view.extents),
        panes: STACK.spec(view.extents).into_iter().collect(),
    };
    FrameSpec {
        code: source_spec(view),
        state: vec![basis_column, stack_column],
        picture: Some(PictureSpec { name: tesseract::TESSERACT, least_width: 24, least_height: 9 }),
    }
}

fn state_columns(_: &RunView<'_>) -> Vec<StateColumn> {
    let registers = REGISTER_NAMES.into_iter().zip(REGISTERS);
    let mut columns: Vec<_> =
        registers.map(|(name, slot)| StateColumn::Number { heading: name.into(), slot }).collect();
    columns.push(StateColumn::Stack { heading: "stack", field: spin4::STACK, keeps_bottom: true });
    columns
}

/// Describes which lap each open loop is in, starting with the innermost loop.
fn describe_laps(spin: &Spin4) -> String {
    const MAX_LOOPS: usize = 4;
    let listing = spin.listing();
    let loops = listing.loops_around(spin.address().index()).zip(spin.laps().iter().rev());
    let mut descriptions = Vec::new();
    for (block, lap) in loops.take(MAX_LOOPS) {
        if let Some(position) = listing.position(Address::at(block.start())) {
            descriptions.push(format!("loop at {position}: lap {lap}"));
        }
    }
    descriptions.join(" · ")
}

/// Returns the byte offsets in the source of the operator and the direction sign that apply to the turn at `address`.
fn modifier_offsets(machine: &dyn DynMachine, address: Address) -> Vec<usize> {
    /// A sign that is further away than this is not in view with its turn.
    const MAX_SEARCHED_CHARACTERS: usize = 4096;
    let Some(spin) = machine.downcast::<Spin4>() else { return Vec::new() };
    let Some(Op::Turn { turn, operator, .. }) = spin.op(address) else { return Vec::new() };
    let listing = spin.listing();
    let find = |span: Option<Span>, sign: char| {
        let start = span?.start();
        let mut characters = listing.source().text()[start..].char_indices().take(MAX_SEARCHED_CHARACTERS);
        characters.find(|&(_, character)| character == sign).map(|(offset, _)| start + offset)
    };
    let operator = find(listing.group_text(address), Operator::symbol_in_group(operator));
    let direction = find(listing.span(address), turn.direction());
    [operator, direction].into_iter().flatten().collect()
}

fn last_op(view: &RunView<'_>) -> Option<Op> {
    view.last_step().and_then(|step| step.code::<Code>()?.op(step.address))
}

/// Returns the turn that the last step made, if it made one.
fn last_turn(view: &RunView<'_>) -> Option<Turn> {
    match last_op(view) {
        Some(Op::Turn { turn, .. }) => Some(turn),
        _ => None,
    }
}

/// Returns the role in which the instruction at `address` is drawn in the source.
fn classify(machine: &dyn DynMachine, address: Address) -> Role {
    match machine.downcast::<Spin4>().and_then(|spin| spin.op(address)) {
        Some(Op::Turn { .. }) => Role::Motion,
        Some(Op::Open | Op::Repeat { .. }) => Role::Flow,
        Some(Op::PrintNumber | Op::PrintCharacter | Op::ReadNumber | Op::ReadByte) => Role::Io,
        Some(Op::Push(_) | Op::Combine(_)) => Role::Literal,
        _ => Role::Data,
    }
}
