//! Horizontal and vertical lines in box-drawing characters, and arrowheads.

use std::f64::consts::FRAC_PI_4;

use super::points::CELL_ASPECT;
use super::{Painter, Point};
use crate::tui::theme::Role;

/// Returns the cells of a line through `points`, each as its `[x, y]` and its glyph. A later cell lies on top.
///
/// Each point must share a row or a column with the next. `glyphs` has the four corners (top left, top right, bottom
/// left, bottom right), then the horizontal line, and then the vertical line.
pub(in crate::tui) fn polyline_cells(points: &[[usize; 2]], glyphs: [char; 6]) -> Vec<([usize; 2], char)> {
    let [top_left, top_right, bottom_left, bottom_right, horizontal, vertical] = glyphs;
    let mut cells = Vec::new();
    for &[from, to] in points.array_windows() {
        if from == to {
            continue;
        }
        let [from_x, from_y] = from;
        let [to_x, to_y] = to;
        let glyph = if from_x == to_x { vertical } else { horizontal };
        for x in from_x.min(to_x)..=from_x.max(to_x) {
            for y in from_y.min(to_y)..=from_y.max(to_y) {
                cells.push(([x, y], glyph));
            }
        }
    }
    for &[[before_x, before_y], [x, y], [after_x, after_y]] in points.array_windows() {
        let joins_left = before_x.min(after_x) < x;
        let joins_above = before_y.min(after_y) < y;
        let corner = match (joins_left, joins_above) {
            (false, false) => top_left,
            (true, false) => top_right,
            (false, true) => bottom_left,
            (true, true) => bottom_right,
        };
        cells.push(([x, y], corner));
    }
    cells
}

/// Returns the arrowhead that points most nearly in the direction from `from` to `tip`.
pub(in crate::tui) fn arrowhead(from: Point, tip: Point) -> char {
    /// The heads for the eight directions, counterclockwise from the right.
    const HEADS: [char; 8] = ['▶', '◥', '▲', '◤', '◀', '◣', '▼', '◢'];
    let right = tip[0] - from[0];
    let up = CELL_ASPECT * (from[1] - tip[1]);
    let eighths_of_turn = (up.atan2(right) / FRAC_PI_4).round() as isize;
    HEADS[eighths_of_turn.rem_euclid(8) as usize]
}

impl Painter<'_> {
    /// Draws a line through `points`. See [`polyline_cells`] for the parameters.
    pub(in crate::tui) fn polyline(&mut self, points: &[[usize; 2]], glyphs: [char; 6], role: Role) {
        for ([x, y], glyph) in polyline_cells(points, glyphs) {
            self.glyph(x, y, glyph, role);
        }
    }
}
