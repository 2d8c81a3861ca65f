//! The [`Painter`], and its methods for text and styles. The other files of this folder add lines, shapes and tables.

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier};
use ratatui::text::Line;
use ratatui::widgets::{Clear, StatefulWidget, Widget};
use unicode_width::UnicodeWidthStr;

use super::truncate;
use crate::tui::theme::{Glyphs, Role, Theme};

/// A rectangle of the screen to draw on, with the theme to draw in. Whatever does not fit is clipped.
///
/// An `x` or a `y` counts from the top left cell of the painter. A [`Rect`] is in screen coordinates.
pub(in crate::tui) struct Painter<'a> {
    buffer: &'a mut Buffer,
    pub area: Rect,
    pub theme: &'a Theme,
}

impl<'a> Painter<'a> {
    /// Returns a painter for the whole of `buffer`.
    pub(in crate::tui) fn new(buffer: &'a mut Buffer, theme: &'a Theme) -> Self {
        Self { area: buffer.area, buffer, theme }
    }

    /// Returns a painter for the part of `area` that lies within this painter.
    pub(in crate::tui) fn within(&mut self, area: Rect) -> Painter<'_> {
        Painter { area: area.intersection(self.area), buffer: self.buffer, theme: self.theme }
    }

    pub(in crate::tui) fn glyphs(&self) -> &'a Glyphs {
        &self.theme.glyphs
    }

    pub(in crate::tui) fn width(&self) -> usize {
        self.area.width.into()
    }

    pub(in crate::tui) fn height(&self) -> usize {
        self.area.height.into()
    }

    /// Converts a rectangle to screen coordinates, and clips it. A size of `usize::MAX` thus reaches to the edge.
    pub(in crate::tui) fn rect(&self, x: usize, y: usize, width: usize, height: usize) -> Rect {
        let x = x.min(self.width());
        let y = y.min(self.height());
        let width = width.min(self.width() - x);
        let height = height.min(self.height() - y);
        Rect::new(self.area.x + x as u16, self.area.y + y as u16, width as u16, height as u16)
    }

    /// Returns the cell at `x`, `y`, or `None` if that is outside the painter.
    pub(in crate::tui) fn cell(&mut self, x: usize, y: usize) -> Option<&mut Cell> {
        if x >= self.width() || y >= self.height() {
            return None;
        }
        self.buffer.cell_mut((self.area.x + x as u16, self.area.y + y as u16))
    }

    /// Returns whether the `width` cells from `x`, `y` are all inside the painter, and all blank.
    ///
    /// A bold space is not blank, because it is part of a label such as a [`Painter::badge`].
    pub(in crate::tui) fn is_blank(&self, x: usize, y: usize, width: usize) -> bool {
        let cells = self.rect(x, y, width, 1);
        let is_blank = |cell: &Cell| cell.symbol() == " " && !cell.modifier.contains(Modifier::BOLD);
        cells.area() as usize == width && cells.positions().all(|position| is_blank(&self.buffer[position]))
    }

    /// Erases every cell to the theme's background.
    pub(in crate::tui) fn clear(&mut self) {
        self.render(Clear);
        self.buffer.set_style(self.area, self.theme.style(Role::Text));
    }

    pub(in crate::tui) fn render(&mut self, widget: impl Widget) {
        widget.render(self.area, self.buffer);
    }

    pub(in crate::tui) fn render_stateful<W: StatefulWidget>(&mut self, widget: W, state: &mut W::State) {
        widget.render(self.area, self.buffer, state);
    }

    /// Gives the `width` cells from `x`, `y` the style of `role`, and keeps their characters.
    pub(in crate::tui) fn restyle(&mut self, x: usize, y: usize, width: usize, role: Role) {
        let style = self.theme.full_style(role);
        self.buffer.set_style(self.rect(x, y, width, 1), style);
    }

    /// Gives every cell the style of `role`, and keeps its character.
    pub(in crate::tui) fn restyle_all(&mut self, role: Role) {
        self.buffer.set_style(self.area, self.theme.full_style(role));
    }

    /// Gives every cell the colour `background`, with bold black or white text that is readable on it.
    pub(in crate::tui) fn cover(&mut self, background: Color) {
        self.buffer.set_style(self.area, self.theme.readable_on(background));
    }

    /// Makes the cell at `x`, `y` stand out, by making it bold and swapping its colours.
    pub(in crate::tui) fn emphasize(&mut self, x: usize, y: usize) {
        if let Some(cell) = self.cell(x, y) {
            cell.modifier = Modifier::REVERSED | Modifier::BOLD;
        }
    }

    /// Writes a character that is known to be printable and one column wide.
    pub(in crate::tui) fn glyph(&mut self, x: usize, y: usize, glyph: char, role: Role) {
        // An underline would double a line that is drawn in box characters or dots.
        let is_box_or_braille = matches!(glyph, '─'..='╿' | '\u{2800}'..='\u{28ff}');
        let removed = if is_box_or_braille { Modifier::UNDERLINED } else { Modifier::empty() };
        let style = self.theme.full_style(role).remove_modifier(removed);
        if let Some(cell) = self.cell(x, y) {
            cell.set_char(glyph).set_style(style);
        }
    }

    /// Writes `text`, and returns the column after it. Text that does not fit ends in an ellipsis.
    pub(in crate::tui) fn put(&mut self, x: usize, y: usize, text: &str, role: Role) -> usize {
        let room = self.rect(x, y, usize::MAX, 1);
        if room.is_empty() {
            return x;
        }
        let text = truncate(text, room.width.into());
        let (end, _) =
            self.buffer.set_stringn(room.x, room.y, text, room.width.into(), self.theme.full_style(role));
        usize::from(end - self.area.x)
    }

    /// Writes `pieces` one after another, and returns the column after the last.
    pub(in crate::tui) fn line(&mut self, x: usize, y: usize, pieces: &[(&str, Role)]) -> usize {
        let mut end = x;
        for &(text, role) in pieces {
            end = self.put(end, y, text, role);
        }
        end
    }

    /// Writes `text` with the colour of `role` as its background, and returns the column after it.
    pub(in crate::tui) fn badge(&mut self, x: usize, y: usize, text: &str, role: Role) -> usize {
        let background = self.theme.ink(role).unwrap_or(Color::Reset);
        let end = self.put(x, y, text, Role::Text);
        self.within(self.rect(x, y, end - x, 1)).cover(background);
        end
    }

    /// Writes `text` so that it ends before column `end`.
    pub(in crate::tui) fn put_right(&mut self, end: usize, y: usize, text: &str, role: Role) {
        self.put(end.saturating_sub(text.width()), y, text, role);
    }

    /// Writes `text` so that its middle is at column `middle`.
    pub(in crate::tui) fn put_centered(&mut self, middle: usize, y: usize, text: &str, role: Role) {
        self.put(middle.saturating_sub(text.width() / 2), y, text, role);
    }

    /// Writes a styled `line`. A line that does not fit ends in an ellipsis.
    pub(in crate::tui) fn put_line(&mut self, x: usize, y: usize, line: &Line<'_>) {
        let room = self.rect(x, y, usize::MAX, 1);
        self.within(room).render(line);
        if !room.is_empty() && line.width() > room.width.into() {
            self.glyph(self.width() - 1, y, '…', Role::Muted);
        }
    }
}
