//! The axes of the plane, and words that find a free place on it.

use super::scale::{Scale, tick_label};
use crate::tui::theme::Role;
use crate::tui::widgets::{Painter, Point};

/// The least cells between ticks, across and up.
const TICKS: Point = [5.0, 2.0];

pub(super) fn cell(point: Point) -> [usize; 2] {
    point.map(|at| usize::from(at as u16))
}

pub(super) fn draw_axes(picture: &mut Painter<'_>, scale: &Scale, names: &[Option<String>; 2]) {
    let ([x, y], [width, height]) = (cell(scale.origin), [picture.width(), picture.height()]);
    let lines = picture.glyphs().border;
    let axes = [[[0, y], [width, y]], [[x, 0], [x, height]]];
    for (ends, _) in axes.iter().zip(names).filter(|(_, name)| name.is_some()) {
        picture.overlay_polyline(ends, lines, Role::Border);
    }
}

/// Beside the top of the upright axis.
pub(super) fn name_upright(picture: &mut Painter<'_>, scale: &Scale, name: &str) {
    let ([x, _], length) = (cell(scale.origin), name.chars().count());
    let left = if x + length + 2 <= picture.width() { x + 2 } else { x.saturating_sub(length + 1) };
    picture.overlay(left, 0, name, Role::Text);
}

/// Under the level axis and its numbers, as far to the right as there is room.
pub(super) fn name_level(picture: &mut Painter<'_>, scale: &Scale, name: &str) {
    let (axis, text) = (cell(scale.origin)[1], format!("{name} →"));
    let width = text.chars().count() + 2;
    let mut places =
        [axis + 2, axis + 1].into_iter().flat_map(|y| (0..picture.width()).rev().map(move |x| [x, y]));
    let free = places.find(|&[x, y]| picture.is_blank(x, y, width));
    free.into_iter().for_each(|[x, y]| picture.overlay(x + 1, y, &text, Role::Text));
}

/// Numbers along the axes, on the side of `s` and where nothing else is.
pub(super) fn draw_rulers(picture: &mut Painter<'_>, scale: &Scale, names: &[Option<String>; 2], s: Point) {
    let origin = cell(scale.origin);
    for axis in (0..2).filter(|&axis| names[axis].is_some()) {
        for (value, at) in scale
            .ticks(axis, TICKS[axis])
            .into_iter()
            .filter(|(value, _)| *value == 0.0 || (*value < 0.0) == (s[axis] < 0.0))
        {
            let label = tick_label(value);
            // The columns that must be free before it and after it.
            let (x, y, [before, after]) = match (axis, value == 0.0) {
                (0, true) => (at.checked_sub(2), origin[1] + 1, [1, 0]),
                (0, false) => (at.checked_sub(label.len() / 2), origin[1] + 1, [1, 1]),
                (_, true) => continue,
                (_, false) => (origin[0].checked_sub(label.len() + 1), at, [0, 0]),
            };
            let is_free =
                |&x: &usize| x >= before && picture.is_blank(x - before, y, before + label.len() + after);
            x.filter(is_free).into_iter().for_each(|x| picture.overlay(x, y, &label, Role::Muted));
        }
    }
}

/// Writes in the free place whose middle is nearest to a point, if there is one near.
pub(super) fn put_near(picture: &mut Painter<'_>, at: Point, text: &str, role: Role) {
    let (width, [x, y]) = (text.chars().count(), cell(at));
    let cost = |[left, row]: &[usize; 2]| (left + 1 + width / 2).abs_diff(x) + 2 * row.abs_diff(y);
    let nearest = free_places(picture, at, width + 2).min_by_key(cost);
    nearest.into_iter().for_each(|[x, y]| picture.overlay(x + 1, y, text, role));
}

/// Names a point, on a ground of the role's colour, in the nearest free place or else in the top corner. It keeps
/// away from a `rival` point, which it might seem to name.
pub(super) fn tag_near(picture: &mut Painter<'_>, at: Point, rival: Option<Point>, text: &str, role: Role) {
    let (width, [x, y]) = (text.chars().count() + 2, cell(at));
    let gap = |[left, row]: [usize; 2], [x, y]: [usize; 2]| {
        left.saturating_sub(x).max((x + 1).saturating_sub(left + width)) + 2 * row.abs_diff(y)
    };
    let is_crowded = |[left, row]: [usize; 2]| {
        let mut beside = [left.wrapping_sub(1), left + width].into_iter().filter(|&it| it < picture.width());
        beside.any(|column| [column, row] != [x, y] && !picture.is_blank(column, row, 1))
    };
    let nearest = free_places(picture, at, width).min_by_key(|&place| {
        let is_misleading = rival.is_some_and(|rival| gap(place, cell(rival)) <= gap(place, [x, y]));
        let cost = gap(place, [x, y]) + 6 * usize::from(is_misleading) + usize::from(is_crowded(place));
        (cost, place[1] > y, (place[0] + width / 2).abs_diff(x))
    });
    let [x, y] = nearest.unwrap_or([picture.width().saturating_sub(width), 0]);
    picture.badge(x, y, &format!(" {text} "), role);
}

/// Names a point of a level line on the line itself, since the rows beside it are crowded. It keeps clear of the
/// column of `foot`.
pub(super) fn tag_on_line(
    picture: &mut Painter<'_>,
    [x, y]: [usize; 2],
    foot: usize,
    text: &str,
    role: Role,
) {
    let width = text.chars().count() + 2;
    let right =
        Some(x + 1).filter(|right| right + width <= picture.width() && !(x + 1..=x + width).contains(&foot));
    picture.badge(right.unwrap_or(x.saturating_sub(width)), y, &format!(" {text} "), role);
}

/// Where so many columns can start around a point.
fn free_places(picture: &Painter<'_>, at: Point, width: usize) -> impl Iterator<Item = [usize; 2]> {
    const ROWS: usize = 5;
    let [x, y] = cell(at);
    let columns = x.saturating_sub(width + 2 * ROWS)..=x + 2 * ROWS;
    let places = (y.saturating_sub(ROWS)..=y + ROWS).flat_map(move |y| columns.clone().map(move |x| [x, y]));
    places.filter(move |&[x, y]| picture.is_blank(x, y, width))
}
