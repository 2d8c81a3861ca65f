//! Text and lines that are drawn over filled shapes, and that keep the shape's colour as their background.

use super::{Painter, Point, arrowhead, polyline_cells};
use crate::tui::theme::Role;

impl Painter<'_> {
    /// Writes `text` in black or white over a filled shape, whichever is readable. Elsewhere the text has `role`.
    pub(in crate::tui) fn inscribe(&mut self, x: usize, y: usize, text: &str, role: Role) {
        for (x, glyph) in (x..).zip(text.chars()) {
            let fill = self.fill_at(x, y);
            self.glyph(x, y, glyph, role);
            if let Some(fill) = fill {
                self.within(self.rect(x, y, 1, 1)).cover(fill);
            }
        }
    }

    /// Writes `text` in the colour of `role`, and keeps the colour of any filled shape behind it.
    ///
    /// If neither `role` nor plain text has a colour, the text over a shape is black or white.
    pub(in crate::tui) fn overlay(&mut self, x: usize, y: usize, text: &str, role: Role) {
        for (x, glyph) in (x..).zip(text.chars()) {
            let fill = self.fill_at(x, y);
            self.glyph(x, y, glyph, role);
            if let Some(fill) = fill
                && let Some(ink) = self.theme.ink(role).or(self.theme.readable_on(fill).fg)
                && let Some(cell) = self.cell(x, y)
            {
                cell.set_bg(fill).set_fg(ink);
            }
        }
    }

    /// Draws a heavy line through `points`, with an arrowhead on the last. Cells are written by [`Painter::inscribe`].
    pub(in crate::tui) fn inscribe_arrow(&mut self, points: &[[usize; 2]], role: Role) {
        let [.., before_tip, tip] = *points else { return };
        let to_point = |[x, y]: [usize; 2]| [x as f64, y as f64];
        let mut cells = polyline_cells(points, self.glyphs().trail);
        cells.push((tip, arrowhead(to_point(before_tip), to_point(tip))));
        for ([x, y], glyph) in cells {
            self.inscribe(x, y, &glyph.to_string(), role);
        }
    }

    /// Draws a line as [`Painter::polyline`] does, but keeps the colour of any filled shape behind it.
    pub(in crate::tui) fn overlay_polyline(&mut self, points: &[[usize; 2]], glyphs: [char; 6], role: Role) {
        for ([x, y], glyph) in polyline_cells(points, glyphs) {
            self.overlay(x, y, glyph.encode_utf8(&mut [0; 4]), role);
        }
    }

    /// Draws an arrowhead at `tip` that points away from `from`, and keeps the colour of any filled shape behind it.
    pub(in crate::tui) fn arrowhead(&mut self, from: Point, tip: Point, role: Role) {
        let [x, y] = tip;
        self.overlay(x as usize, y as usize, &arrowhead(from, tip).to_string(), role);
    }
}
