//! Lines and arrowheads as characters.

use std::f64::consts::FRAC_PI_4;

use super::Point;

/// The cells of a line through points that each share a row or a column with the next. The glyphs are in the order
/// of a border's. A later cell lies on top.
pub(in crate::tui) fn polyline_cells(points: &[[usize; 2]], glyphs: [char; 6]) -> Vec<([usize; 2], char)> {
    let straight = points.windows(2).filter(|ends| ends[0] != ends[1]).flat_map(|ends| {
        let [xs, ys] = [0, 1].map(|axis| ends[0][axis].min(ends[1][axis])..=ends[0][axis].max(ends[1][axis]));
        let glyph = glyphs[4 + usize::from(ends[0][0] == ends[1][0])];
        xs.flat_map(move |x| ys.clone().map(move |y| ([x, y], glyph)))
    });
    let bends = points.windows(3).map(|bend| {
        let [goes_left, goes_up] = [0, 1].map(|axis| bend[0][axis].min(bend[2][axis]) < bend[1][axis]);
        (bend[1], glyphs[usize::from(goes_left) + 2 * usize::from(goes_up)])
    });
    straight.chain(bends).collect()
}

/// It points in the nearest of eight directions.
pub(in crate::tui) fn arrowhead(from: Point, tip: Point) -> char {
    let eighths = (2.0 * (from[1] - tip[1])).atan2(tip[0] - from[0]) / FRAC_PI_4;
    ['▶', '◥', '▲', '◤', '◀', '◣', '▼', '◢'][(eighths.round() as isize).rem_euclid(8) as usize]
}
