//! A rectangle of ratatui's buffer, with the theme at hand. Pictures are painted on it cell by cell, and
//! whatever does not fit is clipped.

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier};
use ratatui::symbols::{Marker, border};
use ratatui::text::Line;
use ratatui::widgets::canvas::{self, Canvas};
use ratatui::widgets::{Block, Borders, Clear, StatefulWidget, Widget};
use unicode_width::UnicodeWidthStr;

use super::lines::{arrowhead, polyline_cells};
use super::truncate;
use crate::tui::theme::{Glyphs, Role, Theme};

pub(in crate::tui) struct Painter<'a> {
    buffer: &'a mut Buffer,
    pub area: Rect,
    pub theme: &'a Theme,
}

/// A straight line between two points of a plot.
pub(in crate::tui) type Stroke = ([f64; 2], [f64; 2], Role);

impl<'a> Painter<'a> {
    pub(in crate::tui) fn new(buffer: &'a mut Buffer, theme: &'a Theme) -> Self {
        Self { area: buffer.area, buffer, theme }
    }

    /// The part of this rectangle that `area`, in the screen's coordinates, covers.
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

    /// A part of this rectangle, in the screen's coordinates.
    pub(in crate::tui) fn rect(&self, x: usize, y: usize, width: usize, height: usize) -> Rect {
        let (x, y) = (x.min(self.width()), y.min(self.height()));
        let (width, height) = (width.min(self.width() - x), height.min(self.height() - y));
        Rect::new(self.area.x + x as u16, self.area.y + y as u16, width as u16, height as u16)
    }

    pub(in crate::tui) fn cell(&mut self, x: usize, y: usize) -> Option<&mut Cell> {
        let is_inside = x < self.width() && y < self.height();
        is_inside.then(|| self.buffer.cell_mut((self.area.x + x as u16, self.area.y + y as u16)))?
    }

    /// Whether so many cells are inside it, and have nothing in them.
    pub(in crate::tui) fn is_blank(&self, x: usize, y: usize, width: usize) -> bool {
        let cells = self.rect(x, y, width, 1);
        let is_blank = |cell: &Cell| cell.symbol() == " " && !cell.modifier.contains(Modifier::BOLD);
        cells.area() as usize == width && cells.positions().all(|at| is_blank(&self.buffer[at]))
    }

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

    /// Gives cells a role in place of the one that they had.
    pub(in crate::tui) fn restyle(&mut self, x: usize, y: usize, width: usize, role: Role) {
        let style = self.theme.full_style(role);
        self.buffer.set_style(self.rect(x, y, width, 1), style);
    }

    /// The same for the whole rectangle.
    pub(in crate::tui) fn tint(&mut self, role: Role) {
        self.buffer.set_style(self.area, self.theme.full_style(role));
    }

    /// Puts a colour behind all that the rectangle holds, and makes that readable on it.
    pub(in crate::tui) fn cover(&mut self, ground: Color) {
        self.buffer.set_style(self.area, self.theme.readable_on(ground));
    }

    /// Makes a cell stand out in its own colour.
    pub(in crate::tui) fn emphasize(&mut self, x: usize, y: usize) {
        self.cell(x, y).into_iter().for_each(|cell| cell.modifier = Modifier::REVERSED | Modifier::BOLD);
    }

    /// Draws [`polyline_cells`].
    pub(in crate::tui) fn polyline(&mut self, points: &[[usize; 2]], glyphs: [char; 6], role: Role) {
        polyline_cells(points, glyphs).into_iter().for_each(|([x, y], glyph)| self.glyph(x, y, glyph, role));
    }

    /// The same, over what is filled.
    pub(in crate::tui) fn overlay_polyline(&mut self, points: &[[usize; 2]], glyphs: [char; 6], role: Role) {
        for ([x, y], glyph) in polyline_cells(points, glyphs) {
            self.overlay(x, y, glyph.encode_utf8(&mut [0; 4]), role);
        }
    }

    /// Writes a character that is known to be printable and one column wide.
    pub(in crate::tui) fn glyph(&mut self, x: usize, y: usize, glyph: char, role: Role) {
        // An underline would double a line that is drawn in box characters or dots.
        let underline = if matches!(glyph, '─'..='╿' | '\u{2800}'..='\u{28ff}') {
            Modifier::UNDERLINED
        } else {
            Modifier::empty()
        };
        let style = self.theme.full_style(role).remove_modifier(underline);
        if let Some(cell) = self.cell(x, y) {
            cell.set_char(glyph).set_style(style);
        }
    }

    /// Writes text, and gives the column after it. Text that does not fit ends in an ellipsis.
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

    /// Writes pieces one after another.
    pub(in crate::tui) fn line(&mut self, x: usize, y: usize, pieces: &[(&str, Role)]) -> usize {
        pieces.iter().fold(x, |x, (text, role)| self.put(x, y, text, *role))
    }

    /// Writes text so that it ends before column `end`.
    pub(in crate::tui) fn put_right(&mut self, end: usize, y: usize, text: &str, role: Role) {
        self.put(end.saturating_sub(text.width()), y, text, role);
    }

    /// Writes text so that its middle is at column `middle`.
    pub(in crate::tui) fn put_centered(&mut self, middle: usize, y: usize, text: &str, role: Role) {
        self.put(middle.saturating_sub(text.width() / 2), y, text, role);
    }

    /// Writes styled pieces one after another, with an ellipsis if they do not fit.
    pub(in crate::tui) fn put_line(&mut self, x: usize, y: usize, line: &Line<'_>) {
        let room = self.rect(x, y, usize::MAX, 1);
        self.within(room).render(line);
        if !room.is_empty() && line.width() > room.width.into() {
            self.glyph(self.width() - 1, y, '…', Role::Muted);
        }
    }

    /// Writes on the border at row `y`, from its right end and no further left than `start`.
    pub(in crate::tui) fn caption(&mut self, start: usize, y: usize, caption: &Line<'_>) {
        let end = self.width().saturating_sub(2);
        if caption.width() > 0 && end > start + 4 {
            let x = end.saturating_sub(caption.width()).max(start + 1);
            [x - 1, end].into_iter().for_each(|x| self.glyph(x, y, ' ', Role::Text));
            self.within(self.rect(0, 0, end, usize::MAX)).put_line(x, y, caption);
        }
    }

    /// Draws a border on its edge, with a title at the top left and a note at the top right. In one row it is a rule.
    pub(in crate::tui) fn frame(&mut self, title: &str, note: &Line<'_>, is_focused: bool) {
        let (glyphs, role) = if is_focused {
            (self.glyphs().focus, Role::Focus)
        } else {
            (self.glyphs().border, Role::Border)
        };
        let [top_left, top_right, bottom_left, bottom_right, level, upright] = &glyphs.map(String::from);
        let set = border::Set {
            top_left,
            top_right,
            bottom_left,
            bottom_right,
            vertical_left: upright,
            vertical_right: upright,
            horizontal_top: level,
            horizontal_bottom: level,
        };
        Block::new()
            .borders(if self.height() > 1 { Borders::ALL } else { Borders::TOP })
            .border_set(set)
            .border_style(self.theme.full_style(role))
            .render(self.area, self.buffer);
        let mut top = self.within(self.rect(1, 0, self.width().saturating_sub(2), 1));
        let title = format!(" {title} ");
        let end = if is_focused {
            top.badge(0, 0, &title, Role::Focus)
        } else {
            top.put(0, 0, &title, Role::Strong)
        };
        self.caption(end + 2, 0, note);
    }

    pub(in crate::tui) fn arrowhead(&mut self, from: [f64; 2], tip: [f64; 2], role: Role) {
        self.overlay(tip[0] as usize, tip[1] as usize, &arrowhead(from, tip).to_string(), role);
    }

    /// Plots lines in braille dots. Points are in cells, from the top left corner of the first; later strokes lie on top.
    pub(in crate::tui) fn plot(&mut self, strokes: &[Stroke]) {
        if self.area.is_empty() {
            return;
        }
        let (width, height) = (self.width() as f64, self.height() as f64);
        // The canvas knows only colours, so each stroke's role travels through it as a colour's index.
        let mut roles: Vec<Role> = Vec::new();
        let mut lines = Vec::new();
        for &([x1, y1], [x2, y2], role) in strokes {
            if roles.last() != Some(&role) {
                roles.push(role);
            }
            lines.push(canvas::Line::new(
                x1,
                height - y1,
                x2,
                height - y2,
                Color::Indexed((roles.len() - 1) as u8),
            ));
        }
        let mut dots = Buffer::empty(self.area);
        // The bounds are the middles of the outermost dots.
        let canvas = Canvas::default()
            .marker(Marker::Braille)
            .x_bounds([0.25, width - 0.25])
            .y_bounds([0.125, height - 0.125]);
        canvas.paint(|context| lines.iter().for_each(|line| context.draw(line))).render(self.area, &mut dots);
        for (position, cell) in self.area.positions().zip(&dots.content) {
            if let Color::Indexed(index) = cell.fg {
                let [x, y] = [position.x - self.area.x, position.y - self.area.y].map(usize::from);
                self.overlay(x, y, cell.symbol(), roles[usize::from(index)]);
            }
        }
    }
}
