//! Spin4's panes.

mod basis;
mod projection;
mod tesseract;
mod turns;

use ratatui::layout::Size;

use super::LanguageView;
use super::arrangement::{BORDER, above_steps, beside_steps, is_roomy, side_width};
use crate::lang::spin4::{self, Code, Op, Operator, Spin4, Turn};
use crate::machine::{Address, DynMachine, Machine, SourceMap};
use crate::source::Span;
use crate::tui::component::{RunView, ScrollingPane};
use crate::tui::editor::TextMode;
use crate::tui::layout::{Node, SPARE, alone, column, pane, row};
use crate::tui::panes::stack::Stack;
use crate::tui::panes::{SOURCE, SourcePane, source_rows, with_shared};
use crate::tui::theme::Role;

const STACK: &str = "Stack";
const VALUES: Stack = Stack { field: spin4::STACK, rotates: true };
/// The colour of each column of the basis.
const COLUMN_ROLES: [Role; 4] = [Role::AxisX, Role::AxisY, Role::AxisZ, Role::AxisW];

pub(super) static VIEW: LanguageView = LanguageView {
    main: SOURCE,
    picture: tesseract::TESSERACT,
    layout,
    subtitle: |_| String::new(),
    args_in_subtitle: 0,
    edit: |view, at, draft| TextMode::start(SOURCE, classify, (view, at), draft),
    edit_along_path: None,
    panes: || {
        with_shared([
            SourcePane::boxed(
                classify,
                |machine| machine.downcast().map(laps).unwrap_or_default(),
                modifiers,
            ),
            ScrollingPane::boxed(basis::BASIS, basis::render),
            ScrollingPane::boxed(turns::TURNS, turns::render),
            ScrollingPane::boxed(STACK, |context, scroll| VALUES.render(context, scroll)),
            Box::<tesseract::TesseractPane>::default(),
        ])
    },
};

fn layout(view: &RunView<'_>, size: Size) -> Node {
    const BASIS_WIDTH: usize = 50;
    const TOP_HEIGHT: usize = 15;
    let basis_height = basis::HEIGHT + BORDER[1];
    let (tesseract, basis) = (
        pane(tesseract::TESSERACT, 3, 24, 9),
        pane(basis::BASIS, 8, 36, basis_height as u16).height(basis_height),
    );
    let depth = view.extents.length(spin4::STACK);
    let stack = pane(STACK, 6, 14, 3).when(depth > 0);
    let stack_width = VALUES.width(view.extents);
    let source = |width: usize| {
        let rows = source_rows(view, width.saturating_sub(BORDER[0]));
        (pane(SOURCE, 9, 24, 3).height(rows.min(usize::from(size.height) / 2) + BORDER[1]), rows)
    };
    if is_roomy(size) {
        let stack = stack.width(stack_width);
        let pictures = match depth {
            ..=5 => column([
                tesseract,
                row([basis.wide_enough(basis::FULL_WIDTH + BORDER[0]), stack]).height(basis_height),
            ]),
            _ => column([row([tesseract, stack]), basis]),
        };
        let turns = pane(turns::TURNS, SPARE, 40, 5).height(turns::HEIGHT + BORDER[1]);
        return beside_steps(
            view,
            size,
            pictures,
            column([source(side_width(size)).0, turns]),
            side_width(size),
        );
    }
    let width = BASIS_WIDTH.max(usize::from(size.width) * 11 / 20);
    let is_shallow = depth * (view.extents.widest(spin4::STACK) + 3) <= usize::from(size.width) / 3;
    let (texts, bar) = match source(width) {
        (source, ..=2) => (column([source, basis.tallest(usize::MAX), stack.height(3)]), None),
        (source, _) if is_shallow => (
            column([basis, source.tall_enough(5).tallest(usize::MAX)]),
            (depth > 0).then(|| pane(STACK, 6, 32, 1)),
        ),
        (source, _) => {
            let source =
                source.tall_enough(5).tallest(usize::MAX).wide_enough(width.saturating_sub(stack_width));
            (column([basis, row([source, stack.width(stack_width)])]), None)
        }
    };
    let tesseract = tesseract.width(usize::from(size.width).saturating_sub(width));
    above_steps(view, size, row([tesseract, texts, alone(turns::TURNS)]), TOP_HEIGHT, bar)
}

/// The lap of each open loop, from the innermost.
fn laps(spin: &Spin4) -> String {
    const MOST: usize = 4;
    let loops = spin.listing().loops_around(spin.address().index()).zip(spin.laps().iter().rev());
    let laps: Vec<_> = loops
        .take(MOST)
        .filter_map(|(block, lap)| {
            Some(format!("loop at {}: lap {lap}", spin.listing().position(Address::at(block.start()))?))
        })
        .collect();
    laps.join(" · ")
}

/// Where a turn's operator and its direction stand, if they are near enough to be in view with it.
fn modifiers(machine: &dyn DynMachine, address: Address) -> Vec<usize> {
    const REACH: usize = 4096;
    let Some(spin) = machine.downcast::<Spin4>() else { return Vec::new() };
    let Some(Op::Turn { turn, operator, .. }) = spin.op(address) else { return Vec::new() };
    let listing = spin.listing();
    let find = |span: Option<Span>, sign: char| {
        let start = span?.start();
        let mut characters = listing.source().text()[start..].char_indices().take(REACH);
        characters.find(|&(_, character)| character == sign).map(|(offset, _)| start + offset)
    };
    let operator = find(listing.group_text(address), Operator::symbol_in_group(operator));
    operator.into_iter().chain(find(listing.span(address), turn.direction())).collect()
}

fn last_op(view: &RunView<'_>) -> Option<Op> {
    view.last_step().and_then(|step| step.code::<Code>()?.op(step.address))
}

/// The turn that the last step made.
fn last_turn(view: &RunView<'_>) -> Option<Turn> {
    match last_op(view) {
        Some(Op::Turn { turn, .. }) => Some(turn),
        _ => None,
    }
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
