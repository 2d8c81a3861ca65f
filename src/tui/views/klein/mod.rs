//! Klein's panes.

mod axis;
mod cell;
mod editing;
mod fitting;
mod gluing;
mod grid;
mod grid_text;
mod minimap;
mod paths;
mod rulers;
mod viewport;

use ratatui::layout::Size;

use super::LanguageView;
use crate::lang::klein::{self, Klein};
use crate::tui::component::{RunView, ScrollingPane};
use crate::tui::layout::{BORDER_HEIGHT, BORDER_WIDTH, CodeHeight, CodeSpec, ColumnSpec, FrameSpec};
use crate::tui::panes::stack::Stack;
use crate::tui::panes::{StateColumn, StepsPane, StepsSpec, with_shared};

pub(super) static VIEW: LanguageView = LanguageView {
    main: grid::GRID,
    picture: grid::GRID,
    frame,
    legend: "Edges with one letter are glued, arrow to arrow. The band is the way that the pointer came, dashes are \
        the way ahead, and » « mark a skipped cell. Steps ends with the stack and the scope, top on the right.",
    args_in_subtitle: 1,
    edit: editing::Overwrite::start,
    edit_along_path: Some(editing::AlongPath::start),
    subtitle: |machine| {
        let topology = machine.downcast().map(Klein::topology).unwrap_or_default();
        format!(" {topology} · {}", topology.surface())
    },
    panes: || {
        with_shared([
            Box::<grid::GridPane>::default(),
            ScrollingPane::boxed(STACK.name, |context, scroll| STACK.render(context, scroll)),
            ScrollingPane::boxed(SCOPE.name, |context, scroll| SCOPE.render(context, scroll)),
            StepsPane::boxed(StepsSpec { rule_width: 29, state_columns }),
        ])
    },
};

const STACK: Stack = Stack { name: "Stack", field: klein::STACK, rotates: false, least_rows: 4 };
const SCOPE: Stack = Stack { name: "Scope", field: klein::SCOPE, rotates: false, least_rows: 2 };
/// The stacks may take this width however wide the grid is. A number that does not fit loses its middle digits.
const GUARANTEED_STACKS_WIDTH: usize = 20;

/// Describes Klein's panes to the layout. The grid is both the code and the picture, so it takes all the room that
/// the stacks leave.
fn frame<'a>(view: &RunView<'a>, size: Size) -> FrameSpec<'a> {
    let code = grid_spec(view, size);
    let width = usize::from(size.width);
    let stacks_room = width.saturating_sub(code.whole_width).min(width / 2).max(GUARANTEED_STACKS_WIDTH);
    let stacks = ColumnSpec {
        width: STACK.width(view.extents).max(SCOPE.width(view.extents)).min(stacks_room),
        panes: [STACK, SCOPE].iter().filter_map(|stack| stack.spec(view.extents)).collect(),
    };
    FrameSpec { code, state: vec![stacks], picture: None }
}

fn grid_spec<'a>(view: &RunView<'a>, size: Size) -> CodeSpec<'a> {
    let grid = view.machine().downcast::<Klein>().map(Klein::grid);
    let side = grid.map_or(0, |grid| grid.side() as usize);
    // A folded square has its rows of code, one fold for the empty rows, and its last row.
    let folded_rows = grid.map_or(0, |grid| grid.code_rows().len() + 2).min(side);
    let around_cells = fitting::MARGIN_HEIGHT + fitting::LANES_HEIGHT + BORDER_HEIGHT;
    // Cells are two rows tall if that leaves a fifth of the height to the panes below.
    let rows_per_cell = if 2 * side + around_cells <= usize::from(size.height) * 4 / 5 { 2 } else { 1 };
    let height = CodeHeight {
        whole: rows_per_cell * side + around_cells,
        bare: folded_rows + fitting::MARGIN_HEIGHT + BORDER_HEIGHT,
    };
    let whole_width = 2 * side + fitting::MARGIN_WIDTH + BORDER_WIDTH;
    CodeSpec { name: grid::GRID, whole_width, height_at: Box::new(move |_| height) }
}

fn state_columns(_: &RunView<'_>) -> Vec<StateColumn> {
    vec![
        StateColumn::Stack { heading: "stack", field: klein::STACK, keeps_bottom: false },
        StateColumn::Stack { heading: "scope", field: klein::SCOPE, keeps_bottom: false },
    ]
}
