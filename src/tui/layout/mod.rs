//! The frame that every language shares: code on the left, state on the right, and Steps and the output below.
//!
//! Room goes to the state first, then to the code, four rows of Steps, the picture, and last to more of the stacks
//! and of Steps. Specs are made from the program and from what is known of its run, so panes seldom move while it is
//! stepped. Steps grows if the last step needs more rows.

mod spec;
mod upper;

use ratatui::layout::{Constraint, Layout, Rect};

pub(super) use spec::{CodeHeight, CodeSpec, ColumnSpec, FrameSpec, LowerSpec, PictureSpec, StatePaneSpec};
use upper::Upper;

// The names of the panes below the code and the state, which are the same in every language.
pub(super) const STEPS: &str = "Steps";
pub(super) const STOPS: &str = "Stops";
pub(super) const OUTPUT: &str = "Output";

/// The columns that a pane's border and padding take.
pub(super) const BORDER_WIDTH: usize = 4;
/// The columns that the border of a pane with no padding takes.
pub(super) const UNPADDED_BORDER_WIDTH: usize = 2;
/// The rows that a pane's border takes.
pub(super) const BORDER_HEIGHT: usize = 2;

/// Steps shows this many rows, unless it can give some up to bring all of the code into view.
const USUAL_STEP_ROWS: usize = 4;
/// Steps needs this many rows to show the last step and the next one.
const FEWEST_STEP_ROWS: usize = 2;
/// On a small screen, the panes below give way so that those above keep this height.
const LEAST_UPPER_HEIGHT: usize = 5;
/// From this width on, Stops is a box beside Steps. On a narrower screen it is one line.
const WIDTH_WITH_STOPS_BOX: usize = 110;
/// From this height on, output of several lines gets a box. On a lower screen it is one line.
const HEIGHT_WITH_OUTPUT_BOX: usize = 30;
/// The Stops box takes a quarter of the width, but at least this many columns.
const LEAST_STOPS_BOX_WIDTH: usize = 30;
const LEAST_PANEL_HEIGHT: usize = 8;

/// The name of a pane, and its area on the screen.
pub(super) type Placement = (&'static str, Rect);

/// Returns the name of every pane, whether or not it has a place, in the order that Tab goes through them.
pub(super) fn focus_order(spec: &FrameSpec<'_>, lower: &LowerSpec) -> Vec<&'static str> {
    let mut order = vec![spec.code.name];
    if let Some(picture) = &spec.picture {
        order.push(picture.name);
    }
    order.extend(spec.state.iter().flat_map(|column| &column.panes).map(|pane| pane.name));
    order.push(lower.panel.unwrap_or(STEPS));
    if lower.stop_rows > 0 {
        order.push(STOPS);
    }
    if lower.output_rows > 0 {
        order.push(OUTPUT);
    }
    order
}

/// Returns the width of the Steps pane on a screen of `width` columns.
pub(super) fn steps_width(width: usize, has_stops: bool) -> usize {
    if has_stops && width >= WIDTH_WITH_STOPS_BOX {
        width - (width / 4).max(LEAST_STOPS_BOX_WIDTH)
    } else {
        width
    }
}

/// Places the panes that fit into `body`. If the pane named `focus` does not fit, it takes the place of the code.
pub(super) fn arrange(
    spec: &FrameSpec<'_>,
    lower: &LowerSpec,
    body: Rect,
    focus: &'static str,
) -> Vec<Placement> {
    let upper = Upper::new(spec, body.as_size());
    let heights = match lower.panel {
        Some(_) => LowerHeights::with_panel(&upper, body),
        None => LowerHeights::with_steps(&upper, lower, body),
    };
    let [upper_area, steps_area, stops_line, output_area] = Layout::vertical([
        Constraint::Fill(1),
        length(heights.steps),
        length(heights.stops_line),
        length(heights.output),
    ])
    .areas(body);
    let has_stops_box = lower.stop_rows > 0 && lower.panel.is_none();
    let [steps_area, stops_box] =
        Layout::horizontal([length(steps_width(body.width.into(), has_stops_box)), Constraint::Fill(1)])
            .areas(steps_area);

    let mut below = vec![
        (lower.panel.unwrap_or(STEPS), steps_area),
        (STOPS, stops_box),
        (STOPS, stops_line),
        (OUTPUT, output_area),
    ];
    below.retain(|(_, area)| !area.is_empty());
    let mut placed = upper.place(upper_area);
    if !placed.iter().chain(&below).any(|(name, _)| *name == focus) {
        placed = upper.place_state_beside(focus, upper_area);
    }
    placed.extend(below);
    placed
}

fn length(cells: usize) -> Constraint {
    Constraint::Length(u16::try_from(cells).unwrap_or(u16::MAX))
}

/// The heights of what lies below the code and the state. A height of 0 leaves a pane out.
#[derive(Default)]
struct LowerHeights {
    steps: usize,
    stops_line: usize,
    output: usize,
}

impl LowerHeights {
    /// Returns the heights while a panel is open. The panel replaces everything below the code and the state.
    fn with_panel(upper: &Upper<'_, '_>, body: Rect) -> Self {
        let height = usize::from(body.height);
        let spare = height.saturating_sub(upper.whole_height());
        let panel = spare.min(height * 2 / 5).max(LEAST_PANEL_HEIGHT);
        Self { steps: if height >= panel + LEAST_UPPER_HEIGHT { panel } else { 0 }, ..Self::default() }
    }

    /// Returns the heights while no panel is open.
    fn with_steps(upper: &Upper<'_, '_>, lower: &LowerSpec, body: Rect) -> Self {
        let height = usize::from(body.height);
        let has_stops_line = lower.stop_rows > 0 && usize::from(body.width) < WIDTH_WITH_STOPS_BOX;
        let mut heights = Self {
            steps: 0,
            stops_line: if has_stops_line { 1 } else { 0 },
            output: if lower.output_rows > 0 { 1 } else { 0 },
        };
        let steps_height = |rows: usize| rows.max(lower.last_step_rows) + BORDER_HEIGHT;
        let usual = steps_height(USUAL_STEP_ROWS);

        // The upper panes and Steps share these rows.
        let mut shared = height.saturating_sub(heights.stops_line + heights.output);
        if shared < LEAST_UPPER_HEIGHT + steps_height(1) {
            return Self::default();
        }
        if height >= HEIGHT_WITH_OUTPUT_BOX && lower.output_rows > 1 {
            let spare = shared.saturating_sub(upper.whole_height() + usual);
            let output_box = (lower.output_rows + BORDER_HEIGHT).min(spare + 1);
            if output_box >= 2 + BORDER_HEIGHT {
                shared -= output_box - heights.output;
                heights.output = output_box;
            }
        }

        let below_code = shared.saturating_sub(upper.bare_height());
        heights.steps = if below_code >= usual {
            // Steps grows into the spare rows, as long as the picture stays large enough.
            let tallest = shared.saturating_sub(upper.whole_height()).min(height * 3 / 10);
            let suits_picture = |&steps: &usize| upper.suits_picture(shared - steps);
            (usual..=tallest).rev().find(suits_picture).unwrap_or(usual)
        } else if below_code >= steps_height(FEWEST_STEP_ROWS) {
            below_code
        } else {
            // The code has to scroll in any case. Steps therefore shrinks only for the state, or on a low screen.
            let above = upper.state_height().max(LEAST_UPPER_HEIGHT).max(height * 3 / 5);
            shared.saturating_sub(above).clamp(steps_height(1), usual)
        };
        heights
    }
}
