//! What a pane draws with.

use std::ops::{Deref, DerefMut, Range};

use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

use super::RunView;
use crate::debugger::{Operand, Stop};
use crate::tui::theme::Role;
use crate::tui::widgets::{Painter, Scroll};

/// The inside of a pane, the run to show in it, and what the pane wants on its border.
///
/// It dereferences to its [`Painter`].
pub(in crate::tui) struct PaneContext<'a> {
    pub painter: Painter<'a>,
    pub view: &'a RunView<'a>,
    /// The text at the left end of the top border.
    pub title: String,
    /// The text at the right end of the top border.
    pub note: Line<'static>,
    /// The text at the right end of the bottom border.
    pub footer: Line<'static>,
    /// Whether the user has zoomed this pane, so that it covers all the others.
    pub is_zoomed: bool,
    /// Whether the pane is too low for a border, and so is drawn to the right of its name.
    pub is_bar: bool,
    /// The pane sets this to ask for another frame soon.
    pub is_animating: bool,
    /// The value in the last span of `note`, if the user can ask where it came from.
    pub value_in_note: Option<Operand>,
    /// The values that the user can ask about, each with its area on the screen.
    pub values: Vec<(Rect, Operand)>,
    /// The rows in view. It is `None` if all rows are.
    pub(super) scrollbar: Option<RowsInView>,
    /// Where to show the terminal's own cursor.
    pub(super) caret: Option<Position>,
}

/// The part of a pane's rows that is on the screen.
pub(super) struct RowsInView {
    pub rows: Range<usize>,
    pub total: usize,
}

impl PaneContext<'_> {
    pub(in crate::tui) fn set_note(&mut self, text: impl ToString) {
        self.note = self.theme.note(text);
    }

    /// Records that `rows` of the pane's `total` rows are in view, and returns `rows`.
    ///
    /// The pane gets a scrollbar if any row is out of view.
    pub(in crate::tui) fn shows_rows(&mut self, rows: Range<usize>, total: usize) -> Range<usize> {
        self.scrollbar = (rows.len() < total).then(|| RowsInView { rows: rows.clone(), total });
        rows
    }

    /// Returns whether the last call of [`Self::shows_rows`] left any row out of view.
    pub(in crate::tui) fn has_hidden_rows(&self) -> bool {
        self.scrollbar.is_some()
    }

    /// Returns the [`Scroll::window`] for the pane's whole height, and records it for the scrollbar.
    pub(in crate::tui) fn window(&mut self, scroll: &mut Scroll, total: usize, home: usize) -> Range<usize> {
        self.shows_rows(scroll.window(total, self.height(), home), total)
    }

    /// Lets the user select `value`, which is drawn in `columns` of row `y`, by a click or with the arrow keys.
    pub(in crate::tui) fn offer_value(&mut self, columns: Range<usize>, y: usize, value: Option<Operand>) {
        let area = self.rect(columns.start, y, columns.len(), 1);
        if let Some(value) = value
            && !area.is_empty()
        {
            self.values.push((area, value));
        }
    }

    /// Shows the terminal's own cursor at `x`, `y`. It is hidden if that cell is outside the pane.
    pub(in crate::tui) fn show_caret(&mut self, x: usize, y: usize) {
        let cell = self.rect(x, y, 1, 1);
        self.caret = if cell.is_empty() { None } else { Some(cell.as_position()) };
    }

    /// Puts the heat map's legend on the bottom border, if the heat map is on.
    pub(in crate::tui) fn show_heat_scale(&mut self) {
        if let Some(scale) = self.view.heat_scale() {
            self.footer = scale.legend(self.theme, self.width().saturating_sub(2));
        }
    }

    /// Draws the mark of a breakpoint.
    pub(in crate::tui) fn mark_stop(&mut self, x: usize, y: usize, stop: &Stop) {
        let [enabled, disabled, ..] = self.glyphs().stops;
        let glyph = if stop.is_enabled { enabled } else { disabled };
        self.glyph(x, y, glyph, Role::Breakpoint);
    }

    /// Draws the mark of the next instruction.
    pub(in crate::tui) fn mark_next(&mut self, x: usize, y: usize) {
        let [glyph] = self.glyphs().next;
        self.glyph(x, y, glyph, Role::Marker);
    }

    /// Shades the background of `area`, which describes the last step. It does nothing if the theme has no shades.
    pub(in crate::tui) fn mark_last_step(&mut self, area: Rect) {
        const STRENGTH: f64 = 0.3;
        if let Some(color) = self.theme.color(Role::Changed)
            && let Some(background) = self.theme.shade(color, STRENGTH)
        {
            self.within(area).cover(background);
        }
    }
}

impl<'a> Deref for PaneContext<'a> {
    type Target = Painter<'a>;

    fn deref(&self) -> &Painter<'a> {
        &self.painter
    }
}

impl DerefMut for PaneContext<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.painter
    }
}
