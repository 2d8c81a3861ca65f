//! A rectangle to write on. It clips what does not fit and makes control characters visible, so that no pane
//! has to think about either.

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use ratatui::style::{Color, Style};
use ratatui::symbols::{Marker, border};
use ratatui::widgets::canvas::{Canvas, Line};
use ratatui::widgets::{Block, Widget};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::theme::{Glyphs, Role, Theme};
use crate::source::{visible, visible_char};

pub(super) struct Pad<'a> {
    buffer: &'a mut Buffer,
    pub area: Rect,
    pub theme: &'a Theme,
}

/// A straight line between two points of a plot.
pub(super) type Stroke = ([f64; 2], [f64; 2], Role);

impl<'a> Pad<'a> {
    pub(super) fn new(buffer: &'a mut Buffer, theme: &'a Theme) -> Self {
        Self { area: buffer.area, buffer, theme }
    }

    /// The part of this pad that `area`, in the screen's coordinates, covers.
    pub(super) fn within(&mut self, area: Rect) -> Pad<'_> {
        Pad { area: area.intersection(self.area), buffer: self.buffer, theme: self.theme }
    }

    pub(super) fn glyphs(&self) -> &'a Glyphs {
        &self.theme.glyphs
    }

    pub(super) fn width(&self) -> usize {
        self.area.width.into()
    }

    pub(super) fn height(&self) -> usize {
        self.area.height.into()
    }

    /// A rectangle of this pad, in the screen's coordinates.
    pub(super) fn rect(&self, x: usize, y: usize, width: usize, height: usize) -> Rect {
        let (x, y) = (x.min(self.width()), y.min(self.height()));
        let (width, height) = (width.min(self.width() - x), height.min(self.height() - y));
        Rect::new(self.area.x + x as u16, self.area.y + y as u16, width as u16, height as u16)
    }

    pub(super) fn cell(&mut self, x: usize, y: usize) -> Option<&mut Cell> {
        let is_inside = x < self.width() && y < self.height();
        is_inside.then(|| self.buffer.cell_mut((self.area.x + x as u16, self.area.y + y as u16)))?
    }

    pub(super) fn clear(&mut self) {
        let mut blank = Cell::EMPTY;
        blank.set_style(self.theme.style(Role::Text));
        self.area.positions().for_each(|position| self.buffer[position].clone_from(&blank));
    }

    /// Gives cells a role in place of the one that they had.
    pub(super) fn restyle(&mut self, x: usize, y: usize, width: usize, role: Role) {
        let style = self.style(role);
        self.buffer.set_style(self.rect(x, y, width, 1), style);
    }

    fn style(&self, role: Role) -> Style {
        Style::reset().patch(self.theme.style(Role::Text)).patch(self.theme.style(role))
    }

    /// Writes a character that is known to be printable and one column wide.
    pub(super) fn glyph(&mut self, x: usize, y: usize, glyph: char, role: Role) {
        let style = self.style(role);
        if let Some(cell) = self.cell(x, y) {
            cell.set_char(glyph).set_style(style);
        }
    }

    /// Writes text, and gives the column after it. Text that does not fit ends in an ellipsis.
    pub(super) fn put(&mut self, x: usize, y: usize, text: &str, role: Role) -> usize {
        let room = self.rect(x, y, usize::MAX, 1);
        if room.is_empty() {
            return x;
        }
        // However long the text, only what can be seen is looked at.
        let seen = text.char_indices().nth(2 * self.width() + 2).map_or(text, |(cut, _)| &text[..cut]);
        let (seen, style) = (visible(seen), self.style(role));
        let is_cut = seen.width() > room.width.into();
        let (end, _) = self.buffer.set_stringn(
            room.x,
            room.y,
            &seen,
            usize::from(room.width) - usize::from(is_cut),
            style,
        );
        let end = usize::from(end - self.area.x);
        if is_cut {
            self.glyph(end, y, '…', role);
        }
        end + usize::from(is_cut)
    }

    /// Writes pieces one after another.
    pub(super) fn line(&mut self, x: usize, y: usize, pieces: &[(&str, Role)]) -> usize {
        pieces.iter().fold(x, |x, (text, role)| self.put(x, y, text, *role))
    }

    /// Writes text so that it ends before column `end`.
    pub(super) fn put_right(&mut self, end: usize, y: usize, text: &str, role: Role) {
        self.put(end.saturating_sub(text.width()), y, text, role);
    }

    /// Writes words over as many lines as they need, and gives the row after them.
    pub(super) fn paragraph(&mut self, y: usize, text: &str, role: Role) -> usize {
        let lines = textwrap::wrap(text, self.width().max(1));
        lines.iter().enumerate().for_each(|(row, line)| _ = self.put(0, y + row, line, role));
        y + lines.len()
    }

    /// Draws a border on its edge, with a title at the top left and a note at the top right.
    pub(super) fn frame(&mut self, title: &str, note: &str, is_focused: bool) {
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
        Block::bordered().border_set(set).border_style(self.style(role)).render(self.area, self.buffer);
        let mut top = self.within(self.rect(1, 0, self.width().saturating_sub(2), 1));
        let end = top.put(0, 0, &format!(" {title} "), if is_focused { Role::Key } else { Role::Strong });
        if !note.is_empty() && top.width() > end + 6 {
            let note = format!(" {note} ");
            top.put(top.width().saturating_sub(note.width()).max(end + 1), 0, &note, Role::Muted);
        }
    }

    /// Plots lines in braille dots. Points are in cells, from the top left; later strokes lie on top.
    pub(super) fn plot(&mut self, strokes: &[Stroke]) {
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
            lines.push(Line::new(x1, height - y1, x2, height - y2, Color::Indexed((roles.len() - 1) as u8)));
        }
        let mut dots = Buffer::empty(self.area);
        let canvas = Canvas::default().marker(Marker::Braille).x_bounds([0.0, width]).y_bounds([0.0, height]);
        canvas.paint(|context| lines.iter().for_each(|line| context.draw(line))).render(self.area, &mut dots);
        for (position, cell) in self.area.positions().zip(&dots.content) {
            if let Color::Indexed(index) = cell.fg {
                let style = self.style(roles[usize::from(index)]);
                self.buffer[position].set_symbol(cell.symbol()).set_style(style);
            }
        }
    }
}

/// How a character of a program or of its output is shown, and in how many columns.
pub(super) fn shown(character: char) -> (char, usize) {
    let character = visible_char(character);
    match character.width() {
        Some(width @ 1..) => (character, width),
        _ => ('◌', 1),
    }
}
