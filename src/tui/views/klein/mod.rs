//! Klein's panes.

mod gluing;
mod grid;
mod viewport;

use ratatui::layout::Size;

use super::{LanguageView, is_roomy};
use crate::debugger::Session;
use crate::lang::klein::{self, Klein};
use crate::tui::component::ScrollingPane;
use crate::tui::layout::{Node, SPARE, column, pane, row};
use crate::tui::panes::stack::Stack;
use crate::tui::panes::{GUIDE, OUTPUT, STEPS, STOPS, stops_height, with_shared};

pub(super) static VIEW: LanguageView = LanguageView {
    main: grid::GRID,
    layout,
    subtitle: |machine| {
        let topology = machine.downcast().map(Klein::topology).unwrap_or_default();
        format!(" {topology} · {}", topology.surface())
    },
    panes: || {
        const FLOOR: Option<&str> = Some("zeros below");
        with_shared([
            Box::<grid::GridPane>::default(),
            ScrollingPane::boxed(STACK, |context, scroll| {
                Stack { field: klein::STACK, floor: FLOOR }.render(context, scroll)
            }),
            ScrollingPane::boxed(SCOPE, |context, scroll| {
                Stack { field: klein::SCOPE, floor: FLOOR }.render(context, scroll)
            }),
        ])
    },
    has_heat_map: true,
};

const STACK: &str = "Stack";
const SCOPE: &str = "Scope";

fn layout(session: &Session, size: Size) -> Node {
    let stacks = row([pane(STACK, 8, 15, 5).wide_enough(17).tall_enough(6), pane(SCOPE, 5, 15, 5)]);
    let stops = pane(STOPS, 4, 26, 3).tall_enough(stops_height(session).max(4)).tallest(8);
    let guide = pane(GUIDE, SPARE, 50, 19).tallest(19);
    if !is_roomy(size) {
        // Klein prints only as it halts, so until then the stacks have a better use for the rows.
        let rows = (session.output().len().div_ceil(32) + 2).min(7);
        let steps = pane(STEPS, 6, 36, 4).weight(2);
        let output = pane(OUTPUT, 7, 15, 3).tall_enough(rows).tallest(rows);
        return row([
            pane(grid::GRID, 9, 24, 9).weight(9),
            column([stacks.weight(3), stops, steps, output, guide]),
        ]);
    }
    let side = column([stacks.weight(2), stops, guide]);
    column([
        row([pane(grid::GRID, 9, 50, 20).weight(4), side]).weight(2),
        row([pane(STEPS, 6, 50, 6).weight(4), pane(OUTPUT, 7, 50, 3)]),
    ])
}
