//! The panes that languages share.

mod output;
mod source;
pub(super) mod stack;
mod steps;
mod stops;

pub(super) use source::{SourcePane, source_spec, unmeasured_spec};
pub(super) use steps::{StateColumn, StepsPane, StepsSpec};

use super::component::{Pane, RunView, ScrollingPane};
use super::layout::{BORDER_WIDTH, LowerSpec, STOPS, steps_width};

/// The name of the Source pane.
pub(super) const SOURCE: &str = "Source";

/// On a narrower screen than this, many steps take two rows.
const WIDTH_WITH_ONE_ROW_STEPS: usize = 80;

/// Returns a language's `own` panes, followed by those that are the same in every language.
pub(super) fn with_shared<const N: usize>(own: [Box<dyn Pane>; N]) -> Vec<Box<dyn Pane>> {
    let mut panes = Vec::from(own);
    panes.push(Box::<output::OutputPane>::default());
    panes.push(ScrollingPane::boxed(STOPS, stops::render));
    panes
}

/// Returns what Steps, Stops and Output need of a body of `width` by `height` cells.
///
/// `panel` is the name of the open panel, if there is one.
pub(super) fn lower_spec(
    view: &RunView<'_>,
    width: usize,
    height: usize,
    panel: Option<&'static str>,
) -> LowerSpec {
    let stop_rows = stops::stop_rows(view.session);
    let inside_steps = steps_width(width, stop_rows > 0).saturating_sub(BORDER_WIDTH);
    // A narrow screen always reserves two rows for the last step, so that no pane moves when a step needs both.
    let least_rows = if width < WIDTH_WITH_ONE_ROW_STEPS { 2 } else { 1 };
    let most_output_rows = height / 8;
    LowerSpec {
        last_step_rows: steps::last_step_rows(view, inside_steps).max(least_rows),
        stop_rows,
        output_rows: output::output_rows(view.session, width.saturating_sub(BORDER_WIDTH), most_output_rows),
        panel,
    }
}
