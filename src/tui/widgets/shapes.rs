//! Filled shapes, drawn with the block characters that come nearest to their edges.
//!
//! Each cell is sampled on a grid of 8 by 8 points. The cell then gets the block character and the two colours that
//! match the most samples.

use std::ops::Range;

use ratatui::style::{Color, Modifier, Style};

use super::{Painter, Point};
use crate::tui::theme::Role;

/// A convex polygon.
pub(in crate::tui) struct Shape {
    pub corners: Vec<Point>,
    pub color: Color,
}

/// The number of samples along each side of a cell.
const SAMPLES: usize = 8;

/// A set of the samples of a cell. It has a byte for each row from the top, with the leftmost sample in the lowest bit.
type Mask = u64;

/// A block character, and the samples that it draws in the foreground colour.
#[derive(Clone, Copy)]
struct Block {
    glyph: char,
    foreground: Mask,
}

const SPACE: Block = Block { glyph: ' ', foreground: 0 };

/// The space, the lower eighths, the left eighths and the quadrants. Swapping the colours gives their complements.
const BLOCKS: [Block; 19] = {
    const LOWER_EIGHTHS: [char; 7] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇'];
    const LEFT_EIGHTHS: [char; 7] = ['▏', '▎', '▍', '▌', '▋', '▊', '▉'];
    const LEFT_COLUMN: Mask = 0x0101_0101_0101_0101;
    const LEFT_HALF: Mask = 0x0f0f_0f0f_0f0f_0f0f;
    const LOWER_HALF: Mask = 0xffff_ffff_0000_0000;
    let mut blocks = [SPACE; 19];
    let mut eighths = 1;
    while eighths < SAMPLES {
        let lower_rows = Mask::MAX << (SAMPLES * (SAMPLES - eighths));
        let left_columns = LEFT_COLUMN * ((1 << eighths) - 1);
        blocks[eighths] = Block { glyph: LOWER_EIGHTHS[eighths - 1], foreground: lower_rows };
        blocks[LOWER_EIGHTHS.len() + eighths] =
            Block { glyph: LEFT_EIGHTHS[eighths - 1], foreground: left_columns };
        eighths += 1;
    }
    blocks[15] = Block { glyph: '▖', foreground: LEFT_HALF & LOWER_HALF };
    blocks[16] = Block { glyph: '▗', foreground: !LEFT_HALF & LOWER_HALF };
    blocks[17] = Block { glyph: '▘', foreground: LEFT_HALF & !LOWER_HALF };
    blocks[18] = Block { glyph: '▝', foreground: !LEFT_HALF & !LOWER_HALF };
    blocks
};

impl Shape {
    pub(in crate::tui) fn rectangle([left, top]: Point, [right, bottom]: Point, color: Color) -> Self {
        Self { corners: vec![[left, top], [right, top], [right, bottom], [left, bottom]], color }
    }

    /// Returns the columns of samples that the shape covers on the horizontal line at `y`. The range can be empty.
    fn span(&self, y: f64) -> Range<usize> {
        let mut left = f64::MAX;
        let mut right = f64::MIN;
        let next_corners = self.corners.iter().cycle().skip(1);
        for (&[from_x, from_y], &[to_x, to_y]) in self.corners.iter().zip(next_corners) {
            let crosses_line = (from_y <= y) != (to_y <= y);
            if crosses_line {
                let x = from_x + (to_x - from_x) * (y - from_y) / (to_y - from_y);
                left = left.min(x);
                right = right.max(x);
            }
        }
        let sample_at = |x: f64| (SAMPLES as f64 * x).round() as usize;
        sample_at(left)..sample_at(right)
    }

    /// Returns the part of the shape that lies in row `y` of the cells.
    fn strip(&self, y: usize) -> Strip {
        let spans = std::array::from_fn(|row| self.span(y as f64 + (row as f64 + 0.5) / SAMPLES as f64));
        Strip { color: self.color, spans }
    }
}

/// The part of a shape that lies in one row of cells.
struct Strip {
    color: Color,
    /// For each row of samples, the columns of samples that the shape covers.
    spans: [Range<usize>; SAMPLES],
}

impl Strip {
    fn is_empty(&self) -> bool {
        self.spans.iter().all(Range::is_empty)
    }

    /// Returns the samples that the shape covers in the cell in column `x`.
    fn mask(&self, x: usize) -> Mask {
        let bits_before = |sample: usize| {
            let count = sample.saturating_sub(SAMPLES * x).min(SAMPLES);
            ((1_u16 << count) - 1) as u8
        };
        Mask::from_le_bytes(
            self.spans.each_ref().map(|span| bits_before(span.end) & !bits_before(span.start)),
        )
    }
}

/// The samples of a cell in which one shape is seen, or in which none is.
struct Region {
    /// The colour of the shape. `None` is the screen's background.
    color: Option<Color>,
    samples: Mask,
}

/// A block character with its two colours. `None` is the screen's background.
struct ColoredBlock {
    glyph: char,
    foreground: Option<Color>,
    background: Option<Color>,
    /// How many of the cell's samples get their right colour.
    matching_samples: u32,
}

/// Returns the one of `blocks` that gets the most samples of `regions` right. A tie goes to the earliest block.
fn best_block(regions: &[Region], blocks: &[Block]) -> Option<ColoredBlock> {
    let largest_region_in = |mask: Mask| {
        let sizes = regions.iter().map(|region| (region.color, (region.samples & mask).count_ones()));
        sizes.max_by_key(|&(_, size)| size)
    };
    let with_best_colors = |block: &Block| {
        let (foreground, foreground_matches) = largest_region_in(block.foreground)?;
        let (background, background_matches) = largest_region_in(!block.foreground)?;
        let matching_samples = foreground_matches + background_matches;
        Some(ColoredBlock { glyph: block.glyph, foreground, background, matching_samples })
    };
    blocks.iter().rev().filter_map(with_best_colors).max_by_key(|block| block.matching_samples)
}

impl Painter<'_> {
    /// Fills `shapes` with their colours. Earlier shapes lie on top.
    pub(in crate::tui) fn fill(&mut self, shapes: &[Shape]) {
        let mut regions = Vec::new();
        for y in 0..self.height() {
            let strips: Vec<_> =
                shapes.iter().map(|shape| shape.strip(y)).filter(|strip| !strip.is_empty()).collect();
            for x in 0..self.width() {
                regions.clear();
                let mut uncovered = Mask::MAX;
                for strip in &strips {
                    let samples = strip.mask(x) & uncovered;
                    if samples != 0 {
                        regions.push(Region { color: Some(strip.color), samples });
                        uncovered &= !samples;
                    }
                }
                if uncovered != 0 {
                    regions.push(Region { color: None, samples: uncovered });
                }
                let blocks: &[Block] =
                    if self.theme.is_ascii || regions.len() == 1 { &[SPACE] } else { &BLOCKS };
                if let Some(block) = best_block(&regions, blocks) {
                    self.put_block(x, y, &block);
                }
            }
        }
    }

    /// Draws `block` at `x`, `y`. The cell is left as it is if the block shows only the screen's background.
    fn put_block(&mut self, x: usize, y: usize, block: &ColoredBlock) {
        let plain = self.theme.full_style(Role::Text);
        let is_space = block.glyph == SPACE.glyph;
        let foreground = if is_space { None } else { block.foreground };
        let style = match (foreground, block.background) {
            (None, None) => return,
            // Only reversed video can draw a glyph in the terminal's own background colour.
            (None, Some(background)) if !is_space => plain.fg(background).add_modifier(Modifier::REVERSED),
            (foreground, background) => {
                Style { fg: foreground.or(plain.fg), bg: background.or(plain.bg), ..plain }
            }
        };
        if let Some(cell) = self.cell(x, y) {
            cell.set_char(block.glyph).set_style(style);
        }
    }

    /// Returns the colour that covers most of the cell at `x`, `y`, unless that is the screen's background.
    pub(super) fn fill_at(&mut self, x: usize, y: usize) -> Option<Color> {
        let screen_background = self.theme.full_style(Role::Text).bg;
        let cell = self.cell(x, y)?;
        let is_mostly_glyph = BLOCKS.iter().any(|block| {
            cell.symbol().starts_with(block.glyph) && block.foreground.count_ones() > Mask::BITS / 2
        });
        let is_reversed = cell.modifier.contains(Modifier::REVERSED);
        if is_mostly_glyph != is_reversed {
            Some(cell.fg)
        } else if Some(cell.bg) != screen_background {
            Some(cell.bg)
        } else {
            None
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
        let mut buffer = Buffer::empty(Rect::new(0, 0, 5, 1));
        let theme = Themes::default().load("terminal").unwrap();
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
