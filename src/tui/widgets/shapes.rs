//! Filled shapes, drawn with the block characters that come nearest to their edges.

use ratatui::style::{Color, Modifier, Style};

use super::Painter;
use super::lines::{arrowhead, polyline_cells};
use super::points::Point;
use crate::tui::theme::Role;

/// A convex polygon.
pub(in crate::tui) struct Shape {
    pub corners: Vec<Point>,
    pub color: Color,
}

/// A cell as 8 × 8 samples: a byte for each row from the top, with the leftmost sample in its lowest bit.
type Mask = u64;

const BLOCKS: [(char, Mask); 19] = {
    const LEFT: Mask = 0x0f0f_0f0f_0f0f_0f0f;
    const LOWER: Mask = !0 << 32;
    let mut blocks = [(' ', 0); 19];
    let mut eighths = 1;
    while eighths < 8 {
        blocks[eighths] = (['▁', '▂', '▃', '▄', '▅', '▆', '▇'][eighths - 1], !0 << (64 - 8 * eighths));
        blocks[7 + eighths] =
            (['▏', '▎', '▍', '▌', '▋', '▊', '▉'][eighths - 1], !0 / 0xff * ((1 << eighths) - 1));
        eighths += 1;
    }
    blocks[15] = ('▖', LEFT & LOWER);
    blocks[16] = ('▗', !LEFT & LOWER);
    blocks[17] = ('▘', LEFT & !LOWER);
    blocks[18] = ('▝', !LEFT & !LOWER);
    blocks
};

impl Shape {
    pub(in crate::tui) fn rectangle([left, top]: Point, [right, bottom]: Point, color: Color) -> Self {
        Self { corners: vec![[left, top], [right, top], [right, bottom], [left, bottom]], color }
    }

    /// Its first and last sample column on the level `y`, the last excluded.
    fn span(&self, y: f64) -> [usize; 2] {
        let edges = self.corners.iter().zip(self.corners.iter().cycle().skip(1));
        let crossings = edges
            .filter(|(from, to)| (from[1] <= y) != (to[1] <= y))
            .map(|(from, to)| from[0] + (to[0] - from[0]) * (y - from[1]) / (to[1] - from[1]));
        let ends = crossings.fold([f64::MAX, f64::MIN], |[low, high], x| [low.min(x), high.max(x)]);
        ends.map(|x| (8.0 * x).round() as usize)
    }
}

fn mask(spans: &[[usize; 2]; 8], column: usize) -> Mask {
    let before = |sample: usize| ((1_u16 << sample.saturating_sub(8 * column).min(8)) - 1) as u8;
    Mask::from_le_bytes(spans.map(|[start, end]| before(end) & !before(start)))
}

/// The block that gets most samples right, with the colour of its ink and that of the rest.
fn best_block(
    parts: &[(Option<Color>, Mask)],
    blocks: &[(char, Mask)],
) -> Option<(char, Option<Color>, Option<Color>)> {
    let largest = |within: Mask| {
        parts.iter().map(|(color, mask)| ((mask & within).count_ones(), *color)).max_by_key(|(size, _)| *size)
    };
    let fits = blocks.iter().rev().filter_map(|&(glyph, ink)| Some((glyph, largest(ink)?, largest(!ink)?)));
    fits.max_by_key(|(_, ink, rest)| ink.0 + rest.0).map(|(glyph, ink, rest)| (glyph, ink.1, rest.1))
}

impl Painter<'_> {
    /// Earlier shapes lie on top.
    pub(in crate::tui) fn fill(&mut self, shapes: &[Shape]) {
        let blocks = if self.theme.is_ascii { &BLOCKS[..1] } else { &BLOCKS };
        let mut parts = Vec::new();
        for y in 0..self.height() {
            let levels: [f64; 8] = std::array::from_fn(|row| y as f64 + (row as f64 + 0.5) / 8.0);
            let mut spans: Vec<_> =
                shapes.iter().map(|shape| (shape.color, levels.map(|level| shape.span(level)))).collect();
            spans.retain(|(_, spans)| spans.iter().any(|[start, end]| start < end));
            for x in 0..self.width() {
                let mut free = Mask::MAX;
                parts.clear();
                for (color, spans) in &spans {
                    let covered = mask(spans, x) & free;
                    parts.extend((covered != 0).then_some((Some(*color), covered)));
                    free &= !covered;
                }
                parts.extend((free != 0).then_some((None, free)));
                let blocks = if parts.len() == 1 { &blocks[..1] } else { blocks };
                if let Some((glyph, ink, rest)) = best_block(&parts, blocks) {
                    self.put_block(x, y, glyph, ink, rest);
                }
            }
        }
    }

    /// A colour that is missing is the background.
    fn put_block(&mut self, x: usize, y: usize, glyph: char, ink: Option<Color>, rest: Option<Color>) {
        let plain = self.theme.full_style(Role::Text);
        let style = match (ink.filter(|_| glyph != ' '), rest) {
            (None, None) => return,
            // The terminal's own background can be the ink only so.
            (None, Some(rest)) if glyph != ' ' => plain.fg(rest).add_modifier(Modifier::REVERSED),
            (ink, rest) => Style { fg: ink.or(plain.fg), bg: rest.or(plain.bg), ..plain },
        };
        self.cell(x, y).into_iter().for_each(|cell| _ = cell.set_char(glyph).set_style(style));
    }

    /// Writes on what is filled, in black or white as that needs. Elsewhere the text has its role.
    pub(in crate::tui) fn inscribe(&mut self, x: usize, y: usize, text: &str, role: Role) {
        for (x, glyph) in (x..).zip(text.chars()) {
            let ground = self.fill_at(x, y);
            self.glyph(x, y, glyph, role);
            ground.into_iter().for_each(|ground| self.within(self.rect(x, y, 1, 1)).cover(ground));
        }
    }

    /// Writes in a role's own colour if it has one, and keeps the fill.
    pub(in crate::tui) fn overlay(&mut self, x: usize, y: usize, text: &str, role: Role) {
        for (x, glyph) in (x..).zip(text.chars()) {
            let ground = self.fill_at(x, y);
            self.glyph(x, y, glyph, role);
            let ink = ground.and_then(|ground| self.theme.ink(role).or(self.theme.readable_on(ground).fg));
            if let Some((cell, (ground, ink))) = self.cell(x, y).zip(ground.zip(ink)) {
                cell.set_bg(ground).set_fg(ink);
            }
        }
    }

    /// A heavy [`Painter::polyline`] with an arrowhead, which keeps the fill that it crosses.
    pub(in crate::tui) fn inscribe_arrow(&mut self, points: &[[usize; 2]], role: Role) {
        let [.., before, tip] = *points else { return };
        for ([x, y], glyph) in polyline_cells(points, self.glyphs().trail)
            .into_iter()
            .chain([(tip, arrowhead(before.map(|at| at as f64), tip.map(|at| at as f64)))])
        {
            self.inscribe(x, y, &glyph.to_string(), role);
        }
    }

    /// Writes on a ground of the role's colour, or else of the text's.
    pub(in crate::tui) fn badge(&mut self, x: usize, y: usize, text: &str, role: Role) -> usize {
        let ground = self.theme.ink(role).unwrap_or(Color::Reset);
        let end = self.put(x, y, text, Role::Text);
        self.within(self.rect(x, y, end - x, 1)).cover(ground);
        end
    }

    /// The colour that takes most of a cell, unless that is the background.
    fn fill_at(&mut self, x: usize, y: usize) -> Option<Color> {
        let paper = self.theme.full_style(Role::Text).bg;
        let cell = self.cell(x, y)?;
        let is_inked =
            BLOCKS.iter().any(|(glyph, mask)| cell.symbol().starts_with(*glyph) && mask.count_ones() > 32);
        if is_inked == cell.modifier.contains(Modifier::REVERSED) {
            Some(cell.bg).filter(|&ground| Some(ground) != paper)
        } else {
            Some(cell.fg)
        }
    }
}

#[cfg(test)]
mod tests {
    use ratatui::buffer::Buffer;
    use ratatui::layout::Rect;

    use super::*;
    use crate::tui::theme::Themes;

    fn filled(corners: &[Point]) -> Buffer {
        let (mut buffer, theme) =
            (Buffer::empty(Rect::new(0, 0, 5, 1)), Themes::default().load("terminal").unwrap());
        Painter::new(&mut buffer, &theme).fill(&[Shape { corners: corners.into(), color: Color::Red }]);
        buffer
    }

    #[test]
    fn a_slope_is_drawn_in_eighths_from_either_side() {
        let rising = filled(&[[0.0, 1.0], [4.0, 0.0], [4.0, 1.0]]);
        let falling = filled(&[[0.0, 1.0], [4.0, 0.0], [0.0, 0.0]]);
        for (buffer, modifier) in [(rising, Modifier::empty()), (falling, Modifier::REVERSED)] {
            assert_eq!(buffer.content.iter().map(|cell| cell.symbol()).collect::<String>(), "▁▃▅▇ ");
            assert!(
                buffer.content[..4].iter().all(|cell| (cell.fg, cell.modifier) == (Color::Red, modifier))
            );
        }
    }

    #[test]
    fn a_shape_is_clipped_to_the_pane() {
        let buffer = filled(&[[-1e9, -5.0], [2.5, -5.0], [2.5, 1e9], [-1e9, 1e9]]);
        let cells = buffer.content.iter().map(|cell| (cell.symbol(), cell.bg == Color::Red));
        assert!(cells.eq([(" ", true), (" ", true), ("▌", false), (" ", false), (" ", false)]));
    }
}
