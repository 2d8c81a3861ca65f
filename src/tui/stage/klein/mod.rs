//! Klein's panes.

mod gluing;
mod grid;
mod viewport;

use ratatui::layout::Size;

use super::{Stage, is_roomy};
use crate::debug::Session;
use crate::lang::klein::Klein;
use crate::machine::Int;
use crate::tui::layout::{Node, SPARE, column, pane, row};
use crate::tui::panes::stack::Stack;
use crate::tui::panes::{GUIDE, OUTPUT, STEPS, STOPS, stops_height};
use crate::tui::sheet::{Keys, Pane, Sheet};
use crate::tui::theme::Role;

pub(super) static STAGE: Stage = Stage {
    main: &grid::GRID,
    layout,
    subtitle: |machine| {
        let topology = machine.downcast().map(Klein::topology).unwrap_or_default();
        format!(" {topology} · {}", topology.surface())
    },
    classify: |_, _| Role::Data,
    special_key: Some(("heat", "heat")),
};

static STACK: Pane = Pane { name: "Stack", draw: |sheet| draw_pile(sheet, Klein::stack), keys: Keys::Scroll };
static SCOPE: Pane = Pane { name: "Scope", draw: |sheet| draw_pile(sheet, Klein::scope), keys: Keys::Scroll };

fn layout(session: &Session, size: Size) -> Node {
    let piles = row([pane(&STACK, 8, 15, 5).wide_enough(17).tall_enough(6), pane(&SCOPE, 5, 15, 5)]);
    let stops = pane(&STOPS, 4, 26, 3).tall_enough(stops_height(session).max(4)).tallest(8);
    let guide = pane(&GUIDE, SPARE, 50, 19).tallest(19);
    if !is_roomy(size) {
        // Klein prints only as it halts, so until then the stacks have a better use for the rows.
        let rows = (session.output().len().div_ceil(32) + 2).min(7);
        let steps = pane(&STEPS, 6, 36, 4).weight(2);
        let output = pane(&OUTPUT, 7, 15, 3).tall_enough(rows).tallest(rows);
        return row([
            pane(&grid::GRID, 9, 24, 9).weight(9),
            column([piles.weight(3), stops, steps, output, guide]),
        ]);
    }
    let side = column([piles.weight(2), stops, guide]);
    column([
        row([pane(&grid::GRID, 9, 50, 20).weight(4), side]).weight(2),
        row([pane(&STEPS, 6, 50, 6).weight(4), pane(&OUTPUT, 7, 50, 3)]),
    ])
}

fn draw_pile(sheet: &mut Sheet<'_>, pile: fn(&Klein) -> &[Int]) {
    let Some(values) = sheet.view.machine().downcast().map(pile) else { return };
    // Both miniatures of a step start at the same depth, so what is new is what follows their common part.
    let fresh = sheet.view.last_step().and_then(|step| {
        let (before, after) = (pile(step.before.downcast()?), pile(step.after.downcast()?));
        Some(after.len() - before.iter().zip(after).take_while(|(old, new)| old == new).count())
    });
    let is_fresh = |index| index + fresh.unwrap_or(0) >= values.len();
    Stack {
        length: values.len(),
        value: &|index| values[index].clone(),
        is_fresh: &is_fresh,
        floor: Some("zeros below"),
    }
    .draw(sheet);
}
