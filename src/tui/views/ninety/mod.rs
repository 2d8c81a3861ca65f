//! 90deg's panes.

mod path;
mod program;
mod vector;

use ratatui::layout::Size;

use super::LanguageView;
use crate::debugger::Session;
use crate::lang::ninety::{Ninety, S};
use crate::machine::{Int, Slot};
use crate::source::count;
use crate::tui::component::{RunView, ScrollingPane};
use crate::tui::layout::{Node, SPARE, column, pane, row};
use crate::tui::panes::{GUIDE, OUTPUT, SOURCE, STEPS, STOPS, SourcePane, stops_height, with_shared};
use crate::tui::theme::Role;

pub(super) static VIEW: LanguageView = LanguageView {
    main: program::PROGRAM,
    layout,
    subtitle: |machine| {
        format!(" · {}", count(machine.downcast::<Ninety>().map_or(0, |it| it.s().len()), "dimension"))
    },
    panes: || {
        with_shared([
            Box::<program::ProgramPane>::default(),
            ScrollingPane::boxed(vector::VECTOR, vector::render),
            Box::<path::PathPane>::default(),
            SourcePane::boxed(|_, _| Role::Data),
        ])
    },
    has_heat_map: false,
};

const VECTOR_WIDTH: u16 = 20;

fn layout(session: &Session, size: Size) -> Node {
    let (dimension, commands) =
        session.machine().downcast::<Ninety>().map_or((0, 0), |it| (it.s().len(), it.commands().len()));
    let room = size.width.saturating_sub(VECTOR_WIDTH).min((u32::from(size.width) * 65 / 100) as u16).max(32);
    let table_width = (26 + 6 * dimension).min(room.into()) as u16;
    let program = pane(program::PROGRAM, 9, table_width, 7)
        .tall_enough(commands.min(12) + 6)
        .tallest(commands + 7)
        .widest(usize::from(table_width) + 14)
        .weight(9);
    let vector = pane(vector::VECTOR, 8, VECTOR_WIDTH, (dimension.min(5) + 2) as u16)
        .wide_enough(28)
        .tallest(dimension + 2)
        .weight(9);
    let right = column([vector, pane(path::PATH, 3, 26, 8)]).weight(2);
    let (stops, output) = (
        pane(STOPS, 5, 24, 3).tall_enough(stops_height(session)).widest(60).tallest(7),
        pane(OUTPUT, 7, 24, 3),
    );
    // The table shows the commands too, so the text gives way to it.
    let source = pane(SOURCE, SPARE, 30, 5).weight(4);
    let bottom = row([pane(STEPS, 6, 48, 5).weight(2), output]);
    let left = column([program, source, stops, pane(GUIDE, SPARE, 60, 10).tallest(10)]);
    column([row([left, right]).weight(4), bottom])
}

/// One component of `s` before each of the last steps, oldest first, and now.
fn history(view: &RunView<'_>, now: &Ninety, index: usize) -> Vec<f64> {
    let mut values = vec![now.s()[index].to_f64()];
    for step in view.steps().rev() {
        let changes = view.session.changes().iter().filter(|change| change.step == step.number);
        let mut effects = [&step.effects].into_iter().chain(changes.map(|change| &change.effects));
        let old = effects.find_map(|effects| effects.replaced(Slot::item(S, index)));
        values.push(old.map_or(values[values.len() - 1], Int::to_f64));
    }
    values.reverse();
    values
}
