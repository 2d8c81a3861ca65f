//! Borders, and the text on them.

use ratatui::symbols::border;
use ratatui::text::Line;
use ratatui::widgets::{Block, Borders};

use super::Painter;
use crate::tui::theme::Role;

impl Painter<'_> {
    /// Draws a border on the painter's edge, with `title` at the top left and `note` at the top right.
    ///
    /// A painter of one row gets only the top line.
    pub(in crate::tui) fn frame(&mut self, title: &str, note: &Line<'_>, is_focused: bool) {
        let glyphs = if is_focused { self.glyphs().focus } else { self.glyphs().border };
        let role = if is_focused { Role::Focus } else { Role::Border };
        let [top_left, top_right, bottom_left, bottom_right, horizontal, vertical] =
            &glyphs.map(String::from);
        let set = border::Set {
            top_left,
            top_right,
            bottom_left,
            bottom_right,
            vertical_left: vertical,
            vertical_right: vertical,
            horizontal_top: horizontal,
            horizontal_bottom: horizontal,
        };
        let sides = if self.height() > 1 { Borders::ALL } else { Borders::TOP };
        self.render(Block::new().borders(sides).border_set(set).border_style(self.theme.full_style(role)));

        let mut between_corners = self.within(self.rect(1, 0, self.width().saturating_sub(2), 1));
        let title = format!(" {title} ");
        let title_width = if is_focused {
            between_corners.badge(0, 0, &title, Role::Focus)
        } else {
            between_corners.put(0, 0, &title, Role::Strong)
        };
        // The corner and at least one cell of the border stay in view.
        self.caption(title_width + 2, 0, note);
    }

    /// Writes `caption` at the right end of the border on row `y`, with a space on each side.
    ///
    /// The caption is cut so that nothing to the left of column `start` is overwritten.
    pub(in crate::tui) fn caption(&mut self, start: usize, y: usize, caption: &Line<'_>) {
        const LEAST_CAPTION_WIDTH: usize = 4;
        let earliest_x = start + 1;
        let end = self.width().saturating_sub(2);
        if caption.width() == 0 || end < earliest_x + LEAST_CAPTION_WIDTH {
            return;
        }
        let x = end.saturating_sub(caption.width()).max(earliest_x);
        self.glyph(x - 1, y, ' ', Role::Text);
        self.glyph(end, y, ' ', Role::Text);
        self.within(self.rect(0, 0, end, usize::MAX)).put_line(x, y, caption);
    }
}
