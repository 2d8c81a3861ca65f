//! Geometry on the screen, where a row is as tall as two columns are wide. Lengths are in columns.

use std::f64::consts::{PI, TAU};

/// In cells, from the top left corner of the first.
pub(in crate::tui) type Point = [f64; 2];

pub(in crate::tui) fn plus(left: Point, right: Point) -> Point {
    [left[0] + right[0], left[1] + right[1]]
}

pub(in crate::tui) fn distance(from: Point, to: Point) -> f64 {
    (to[0] - from[0]).hypot(2.0 * (to[1] - from[1]))
}

pub(in crate::tui) fn between(from: Point, to: Point, part: f64) -> Point {
    [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * part)
}

/// The point so far along an arc around `center` that goes the short way from the direction of one end to the other's.
pub(in crate::tui) fn on_arc(center: Point, ends: [Point; 2], radius: f64, part: f64) -> Point {
    let [from, to] = ends.map(|[x, y]| (2.0 * (y - center[1])).atan2(x - center[0]));
    let (sin, cos) = (from + ((to - from + PI).rem_euclid(TAU) - PI) * part).sin_cos();
    plus(center, [radius * cos, radius * sin / 2.0])
}
