//! 90deg's panes.

mod condition;
mod figure;
mod labels;
mod lines;
mod plane;
mod program;
mod right_angle;
mod scale;
mod vector;

use ratatui::layout::Size;

use super::LanguageView;
use super::arrangement::{BORDER, above_steps, beside_steps, is_roomy, side_width, stops};
use crate::lang::ninety::{Ninety, S, dot};
use crate::machine::{Int, Slot};
use crate::source::count;
use crate::tui::component::{RunView, ScrollingPane};
use crate::tui::editor::TextMode;
use crate::tui::layout::{Node, alone, column, pane};
use crate::tui::panes::with_shared;
use crate::tui::theme::Role;

pub(super) static VIEW: LanguageView = LanguageView {
    main: program::PROGRAM,
    picture: plane::PLANE,
    layout,
    subtitle: |machine| format!(" · {}", count(machine.length(S), "dimension")),
    args_in_subtitle: 0,
    edit: |view, at, draft| TextMode::start(program::PROGRAM, |_, _| Role::Text, (view, at), draft),
    edit_along_path: None,
    panes: || {
        with_shared([
            Box::<program::ProgramPane>::default(),
            ScrollingPane::boxed(vector::VECTOR, vector::render),
            Box::<plane::PlanePane>::default(),
        ])
    },
};

fn layout(view: &RunView<'_>, size: Size) -> Node {
    const WIDTH_WITH_PLANE: usize = 72;
    let (width, height) = (usize::from(size.width), usize::from(size.height));
    let plane = pane(plane::PLANE, 3, 24, 9);
    let [all, code] = view.machine().map().listing().map_or([0; 2], |listing| lines::most(listing, height));
    let rows = view
        .draft_rows(side_width(size).saturating_sub(BORDER[0]))
        .unwrap_or(if all < height / 2 && is_roomy(size) { all } else { code });
    let program = pane(program::PROGRAM, 9, 30, 5).height((rows + 1).min(height / 2) + BORDER[1]);
    let vector = |width: usize, rows_each: usize| {
        let bands = vector::bands(view, width.saturating_sub(BORDER[0])).min((height / 20).max(1));
        pane(vector::VECTOR, 6, 20, 4).height(bands * rows_each + BORDER[1])
    };
    if is_roomy(size) {
        let pictures = column([plane, vector(width - side_width(size), vector::ROWS_WITH_HISTORY)]);
        return beside_steps(view, size, pictures, program, side_width(size));
    }
    if width < WIDTH_WITH_PLANE {
        let texts = column([program, vector(width, vector::ROWS).weight(4), alone(plane::PLANE)]);
        return above_steps(view, size, texts, height * 2 / 3, None);
    }
    let (program, side) = (program.tall_enough((rows + 3).min(height / 3 + 1)), side_width(size));
    beside_steps(
        view,
        size,
        column([plane, stops(view)]),
        column([program, vector(side, vector::ROWS).weight(4)]).weight(4),
        side,
    )
}

/// A dot product, unless it would take too long for a frame.
fn product(left: &[Int], right: &[Int]) -> Option<Int> {
    const MOST_WORK: u64 = 1 << 14;
    let words = |value: &Int| value.bits() / 64 + 1;
    let mut work = 0;
    let is_light = left.iter().zip(right).all(|(left, right)| {
        work += words(left) * words(right);
        work <= MOST_WORK
    });
    is_light.then(|| dot(left, right))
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
