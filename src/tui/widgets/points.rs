//! Geometry on the screen, where a cell is twice as tall as it is wide. Lengths are in columns.

use std::f64::consts::{PI, TAU};

/// The height of a cell, divided by its width.
pub(super) const CELL_ASPECT: f64 = 2.0;

/// A point `[x, y]`, in columns and rows from the top left corner of a painter.
pub(in crate::tui) type Point = [f64; 2];

pub(in crate::tui) fn plus(left: Point, right: Point) -> Point {
    [left[0] + right[0], left[1] + right[1]]
}

/// Returns the distance between two points, in columns.
pub(in crate::tui) fn distance(from: Point, to: Point) -> f64 {
    (to[0] - from[0]).hypot(CELL_ASPECT * (to[1] - from[1]))
}

/// Returns the point that lies `fraction` of the way from `from` to `to`.
pub(in crate::tui) fn between(from: Point, to: Point, fraction: f64) -> Point {
    [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * fraction)
}

/// Returns the point that lies `fraction` of the way along an arc of `radius` around `center`.
///
/// The arc turns the short way, from the direction of the first of `ends` to the direction of the second.
pub(in crate::tui) fn on_arc(center: Point, ends: [Point; 2], radius: f64, fraction: f64) -> Point {
    let [start_angle, end_angle] = ends.map(|[x, y]| (CELL_ASPECT * (y - center[1])).atan2(x - center[0]));
    let shortest_turn = (end_angle - start_angle + PI).rem_euclid(TAU) - PI;
    let (sin, cos) = (start_angle + shortest_turn * fraction).sin_cos();
    plus(center, [radius * cos, radius * sin / CELL_ASPECT])
}
