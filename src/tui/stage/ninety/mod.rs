//! 90deg's panes.

mod path;
mod program;
mod vector;

use ratatui::layout::Size;

use super::Stage;
use crate::debug::Session;
use crate::lang::ninety::Ninety;
use crate::machine::Int;
use crate::source::count;
use crate::tui::layout::{Node, SPARE, column, pane, row};
use crate::tui::panes::{GUIDE, OUTPUT, SOURCE, STEPS, STOPS, stops_height};
use crate::tui::sheet::View;
use crate::tui::theme::Role;

pub(super) static STAGE: Stage = Stage {
    main: &program::PROGRAM,
    layout,
    subtitle: |machine| {
        format!(" · {}", count(machine.downcast::<Ninety>().map_or(0, |it| it.s().len()), "dimension"))
    },
    classify: |_, _| Role::Data,
    special_key: None,
};

const VECTOR_WIDTH: u16 = 20;

fn layout(session: &Session, size: Size) -> Node {
    let (dimension, commands) =
        session.machine().downcast::<Ninety>().map_or((0, 0), |it| (it.s().len(), it.commands().len()));
    let room = size.width.saturating_sub(VECTOR_WIDTH).min((u32::from(size.width) * 65 / 100) as u16).max(32);
    let table_width = (26 + 6 * dimension).min(room.into()) as u16;
    let program = pane(&program::PROGRAM, 9, table_width, 7)
        .tall_enough(commands.min(12) + 6)
        .tallest(commands + 7)
        .widest(usize::from(table_width) + 14)
        .weight(9);
    let vector = pane(&vector::VECTOR, 8, VECTOR_WIDTH, (dimension.min(5) + 2) as u16)
        .wide_enough(28)
        .tallest(dimension + 2)
        .weight(9);
    let right = column([vector, pane(&path::PATH, 3, 26, 8)]).weight(2);
    let (stops, output) = (
        pane(&STOPS, 5, 24, 3).tall_enough(stops_height(session)).widest(60).tallest(7),
        pane(&OUTPUT, 7, 24, 3),
    );
    // The table shows the commands too, so the text gives way to it.
    let source = pane(&SOURCE, SPARE, 30, 5).weight(4);
    let bottom = row([pane(&STEPS, 6, 48, 5).weight(2), output]);
    let left = column([program, source, stops, pane(&GUIDE, SPARE, 60, 10).tallest(10)]);
    column([row([left, right]).weight(4), bottom])
}

/// The vector at each of the last steps, oldest first, and now.
fn history<'a>(view: &View<'a>, now: &'a Ninety) -> Vec<&'a [Int]> {
    view.steps().filter_map(|step| step.before.downcast()).chain([now]).map(Ninety::s).collect()
}
