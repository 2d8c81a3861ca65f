//! The two ways in which every language puts the shared panes around its own.
//!
//! Sizes come from the program and from the whole run, so panes keep their places while it is stepped.

use ratatui::layout::Size;

use crate::tui::component::RunView;
use crate::tui::layout::{Node, SPARE, alone, column, pane, row};
use crate::tui::panes::{GUIDE, OUTPUT, STEPS, STOPS, guide_rows, last_step_rows, output_rows, stop_rows};

/// The columns and the rows that a pane's border takes.
pub(super) const BORDER: [usize; 2] = [4, 2];
/// The columns that the name of a one-line pane takes, with the margins.
const BAR_LABEL: usize = 11;

/// Whether there is room for a picture of full height, with a column of text beside it.
pub(super) fn is_roomy(size: Size) -> bool {
    size.width >= 116 && size.height >= 26
}

/// The width of that column.
pub(super) fn side_width(size: Size) -> usize {
    (usize::from(size.width) * 5 / 12).clamp(50, 84).min(usize::from(size.width) * 11 / 20)
}

/// The language's panes, which want `rows` of a small screen, above the steps. Its `bar` is one line beside the output.
pub(super) fn above_steps(view: &RunView<'_>, size: Size, own: Node, rows: usize, bar: Option<Node>) -> Node {
    const WIDTH_WITH_BOXES: usize = 72;
    let (width, height) = (usize::from(size.width), usize::from(size.height));
    let (has_room_for_boxes, bar_width) =
        (width >= WIDTH_WITH_BOXES, if bar.is_some() { width / 2 } else { 0 });
    let has_output_box = has_room_for_boxes
        && has_io(view)
        && output_rows(view.session, width.saturating_sub(bar_width + BAR_LABEL), 2) > 1;
    let has_stops = stop_rows(view.session) > 0;
    let has_output_bar = !has_output_box && has_io(view);
    let box_width =
        if has_output_box || (has_stops && has_room_for_boxes) { (width * 3 / 10).max(24) } else { 0 };
    // The output's line comes out of the steps' rows, so that the picture stays as it is.
    let steps_height =
        height.saturating_sub(rows).min(height / 3 + 1).max(5) - usize::from(has_output_bar || bar.is_some());
    let boxes = column([
        if has_room_for_boxes { stops(view) } else { alone(STOPS).when(has_stops) },
        pane(OUTPUT, 5, 24, 3).when(has_output_box),
    ])
    .width(box_width);
    let steps = steps(view, width.saturating_sub(box_width), size).height(steps_height);
    let bottom = row([steps, boxes.height(steps_height)]);
    let bars =
        row([pane(OUTPUT, 5, 24, 1).when(has_output_bar), bar.unwrap_or_else(|| row([])).width(bar_width)]);
    column([own, bottom, bars.height(1), alone(GUIDE)])
}

/// The language's `pictures` on the left, and in so many columns on the right its `texts` above the steps.
/// The [`stops`] go there too, unless they are among the pictures.
pub(super) fn beside_steps(
    view: &RunView<'_>,
    size: Size,
    pictures: Node,
    texts: Node,
    width: usize,
) -> Node {
    let output =
        match output_rows(view.session, width.saturating_sub(BAR_LABEL), usize::from(size.height) / 6) {
            0 | 1 => pane(OUTPUT, 5, 24, 1).height(1),
            // On a small screen the source is served first.
            rows if !is_roomy(size) => pane(OUTPUT, 5, 24, 1).tallest(rows + BORDER[1]),
            rows => pane(OUTPUT, 5, 24, 3).height(rows + BORDER[1] + usize::from(view.session.has_input())),
        };
    let guide_height =
        guide_rows(view.session.program.language(), width.saturating_sub(BORDER[0])) + BORDER[1];
    let steps = steps(view, width, size).tall_enough(usize::from(size.height) / 3).weight(2);
    let guide = pane(GUIDE, SPARE, 30, 5).height(guide_height);
    let stops = stops(view).when(!pictures.panes().contains(&STOPS));
    row([pictures, column([texts, stops, steps, output.when(has_io(view)), guide]).width(width)])
}

/// Output that comes only with the last step gets no room before that.
fn has_io(RunView { session, .. }: &RunView<'_>) -> bool {
    let prints_early = session
        .output_steps()
        .first()
        .is_some_and(|&first| first < session.furthest || session.end.is_none());
    prints_early || !session.output().is_empty() || session.has_input()
}

/// It is never too low for the last step, unless the screen is.
fn steps(view: &RunView<'_>, width: usize, size: Size) -> Node {
    let rows = last_step_rows(view, width.saturating_sub(BORDER[0])) + BORDER[1];
    pane(STEPS, 7, width.min(40) as u16, rows.min(usize::from(size.height).saturating_sub(5).max(3)) as u16)
}

pub(super) fn stops(view: &RunView<'_>) -> Node {
    let rows = stop_rows(view.session);
    pane(STOPS, 4, 24, 3).height(rows.min(6) + BORDER[1]).when(rows > 0)
}
