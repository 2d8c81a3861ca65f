//! The box in the middle of the screen in which the help, a menu or a question is drawn.

use ratatui::layout::Margin;
use ratatui::text::Line;

use crate::tui::layout::{BORDER_HEIGHT, BORDER_WIDTH};
use crate::tui::widgets::Painter;

const WIDEST: usize = 112;
/// A popup leaves the title line and the key bar in view.
const UNCOVERED_ROWS: usize = 2;

/// Returns the width inside a popup on `screen`.
pub(super) fn inner_width(screen: &Painter<'_>) -> usize {
    screen.width().min(WIDEST).saturating_sub(BORDER_WIDTH)
}

/// Returns the height inside the tallest popup that fits on `screen`.
pub(super) fn most_rows(screen: &Painter<'_>) -> usize {
    screen.height().saturating_sub(UNCOVERED_ROWS + BORDER_HEIGHT)
}

/// Draws an empty popup with room for `rows` rows, or for as many as fit. Returns a painter for its inside.
pub(super) fn draw<'a>(
    screen: &'a mut Painter<'_>,
    title: &str,
    note: &Line<'_>,
    rows: usize,
) -> Painter<'a> {
    let width = screen.width().min(WIDEST);
    let free_height = screen.height().saturating_sub(UNCOVERED_ROWS);
    let height = free_height.min(rows + BORDER_HEIGHT);
    let area = screen.rect((screen.width() - width) / 2, 1 + (free_height - height) / 2, width, height);
    screen.within(area).clear();
    screen.within(area).frame(title, note, true);
    screen.within(area.inner(Margin::new(2, 1)))
}
