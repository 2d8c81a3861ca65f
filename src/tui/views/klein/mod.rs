//! Klein's panes.

mod axis;
mod cells;
mod editing;
mod gluing;
mod grid;
mod legend;
mod paths;
mod viewport;

use ratatui::layout::Size;

use super::LanguageView;
use super::arrangement::{BORDER, above_steps, beside_steps, is_roomy, side_width};
use crate::lang::klein::{self, Klein};
use crate::tui::component::{RunView, ScrollingPane};
use crate::tui::layout::{Node, SPARE, alone, column, pane, row};
use crate::tui::panes::stack::Stack;
use crate::tui::panes::with_shared;

pub(super) static VIEW: LanguageView = LanguageView {
    main: grid::GRID,
    picture: grid::GRID,
    layout,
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
            ScrollingPane::boxed(legend::LEGEND, legend::render),
            ScrollingPane::boxed(STACKS[0].0, |context, scroll| STACKS[0].1.render(context, scroll)),
            ScrollingPane::boxed(STACKS[1].0, |context, scroll| STACKS[1].1.render(context, scroll)),
        ])
    },
};

const STACKS: [(&str, Stack); 2] = [
    ("Stack", Stack { field: klein::STACK, rotates: false }),
    ("Scope", Stack { field: klein::SCOPE, rotates: false }),
];

fn layout(view: &RunView<'_>, size: Size) -> Node {
    const NARROW_STACK: usize = 16;
    let (width, height) = (usize::from(size.width), usize::from(size.height));
    let side = view.machine().downcast::<Klein>().map_or(0, |klein| klein.grid().side() as usize);
    let grid = pane(grid::GRID, 9, 24, 9).weight(9);
    let depths = STACKS.map(|(_, stack)| view.extents.length(stack.field));
    let [stack, scope] = [0, 1].map(|index| {
        let rows = depths[index].min(height / 3) + BORDER[1];
        pane(STACKS[index].0, 8 - 3 * index as u8, 14, 3).height(rows).when(depths[index] > 0)
    });
    let [legend_width, legend_height] = legend::SIZE;
    let legend = pane(legend::LEGEND, SPARE, legend_width, legend_height).height(legend_height.into());
    if is_roomy(size) && side + viewport::MARGINS + BORDER[0] <= width - side_width(size) {
        return beside_steps(view, size, grid, column([row([stack, scope]), legend]), side_width(size));
    }
    // The columns of a wide program come before the digits of a long number.
    let spare = width.saturating_sub(2 * side + viewport::MARGINS + BORDER[0]).min(width * 3 / 10);
    let wanted = STACKS.iter().map(|(_, stack)| stack.width(view.extents)).max().unwrap_or(0);

    let has_legend = spare >= legend_width.into();

    let [stack, scope] = [stack, scope].map(|it| it.tall_enough(4).tallest(usize::MAX));
    let stacks = column([stack.weight(2), scope, if has_legend { legend } else { alone(legend::LEGEND) }]);
    let own = row([grid, stacks.width(wanted.min(spare).max(NARROW_STACK))]);
    above_steps(view, size, own, 16.max(height * 3 / 4), None)
}
