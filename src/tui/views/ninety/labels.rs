//! Draws the axes of the Plane pane, and finds free positions for its labels.

use super::scale::{HORIZONTAL, Scale, VERTICAL, tick_label};
use crate::tui::theme::Role;
use crate::tui::widgets::{Painter, Point};

const MIN_COLUMNS_BETWEEN_TICKS: f64 = 5.0;
const MIN_ROWS_BETWEEN_TICKS: f64 = 2.0;

/// An axis without a name shows nothing, and is not drawn.
pub(super) struct AxisNames {
    pub horizontal: Option<String>,
    pub vertical: Option<String>,
}

/// Returns the terminal cell that holds `point`. Coordinates are clamped to the range of a `u16`.
pub(super) fn cell_of(point: Point) -> [usize; 2] {
    point.map(|coordinate| usize::from(coordinate as u16))
}

pub(super) fn draw_axes(picture: &mut Painter<'_>, scale: &Scale, names: &AxisNames) {
    let [x, y] = cell_of(scale.origin);
    let glyphs = picture.glyphs().border;
    if names.horizontal.is_some() {
        picture.overlay_polyline(&[[0, y], [picture.width(), y]], glyphs, Role::Border);
    }
    if names.vertical.is_some() {
        picture.overlay_polyline(&[[x, 0], [x, picture.height()]], glyphs, Role::Border);
    }
}

/// Writes `name` beside the top of the vertical axis.
pub(super) fn name_vertical_axis(picture: &mut Painter<'_>, scale: &Scale, name: &str) {
    let [x, _] = cell_of(scale.origin);
    let width = name.chars().count();
    let left = if x + width + 2 <= picture.width() { x + 2 } else { x.saturating_sub(width + 1) };
    picture.overlay(left, 0, name, Role::Text);
}

/// Writes `name` under the horizontal axis and its numbers, as far to the right as there is room.
pub(super) fn name_horizontal_axis(picture: &mut Painter<'_>, scale: &Scale, name: &str) {
    let [_, axis_y] = cell_of(scale.origin);
    let text = format!("{name} →");
    let padded_width = text.chars().count() + 2;
    for y in [axis_y + 2, axis_y + 1] {
        if let Some(x) = (0..picture.width()).rfind(|&x| picture.is_blank(x, y, padded_width)) {
            picture.overlay(x + 1, y, &text, Role::Text);
            return;
        }
    }
}

/// Writes numbers along the axes wherever the pane is still blank. Only the half of each axis on which `s` lies is
/// numbered.
pub(super) fn draw_rulers(picture: &mut Painter<'_>, scale: &Scale, names: &AxisNames, s: Point) {
    let [origin_x, origin_y] = cell_of(scale.origin);
    let is_on_side_of_s = |value: f64, axis: usize| (value < 0.0) == (s[axis] < 0.0);
    if names.horizontal.is_some() {
        let y = origin_y + 1;
        for (value, tick_x) in scale.ticks(HORIZONTAL, MIN_COLUMNS_BETWEEN_TICKS) {
            let label = tick_label(value);
            // A number has a blank on each side. The 0 stands left of the vertical axis, and needs none after it.
            let (shift, blanks) = if value == 0.0 { (2, 1) } else { (label.len() / 2, 2) };
            if (value == 0.0 || is_on_side_of_s(value, HORIZONTAL))
                && let Some(blank_x) = tick_x.checked_sub(shift + 1)
                && picture.is_blank(blank_x, y, label.len() + blanks)
            {
                picture.overlay(blank_x + 1, y, &label, Role::Muted);
            }
        }
    }
    if names.vertical.is_some() {
        for (value, y) in scale.ticks(VERTICAL, MIN_ROWS_BETWEEN_TICKS) {
            let label = tick_label(value);
            if value != 0.0
                && is_on_side_of_s(value, VERTICAL)
                && let Some(x) = origin_x.checked_sub(label.len() + 1)
                && picture.is_blank(x, y, label.len())
            {
                picture.overlay(x, y, &label, Role::Muted);
            }
        }
    }
}

/// Writes `text` in the free position whose middle is nearest to `point`. Writes nothing if none is near.
pub(super) fn put_near(picture: &mut Painter<'_>, point: Point, text: &str, role: Role) {
    let width = text.chars().count();
    let [x, y] = cell_of(point);
    // A row is as tall as two columns are wide.
    let distance = |[left, row]: &[usize; 2]| (left + 1 + width / 2).abs_diff(x) + 2 * row.abs_diff(y);
    let nearest = free_positions(picture, point, width + 2).min_by_key(distance);
    if let Some([left, row]) = nearest {
        picture.overlay(left + 1, row, text, role);
    }
}

/// Labels `point` with `text` on a background of the colour of `role`.
///
/// The label takes the nearest free position, or else the top right corner. It keeps away from the point `rival`,
/// which it might seem to name.
pub(super) fn tag_near(
    picture: &mut Painter<'_>,
    point: Point,
    rival: Option<Point>,
    text: &str,
    role: Role,
) {
    /// What each fault of a position costs, in columns of distance.
    const MISLEADING_COST: usize = 6;
    const CROWDED_COST: usize = 1;
    let width = text.chars().count() + 2;
    let [x, y] = cell_of(point);
    // The distance from the nearest part of a label that starts at `left` and `row`, to the cell at `x` and `y`.
    let distance = |[left, row]: [usize; 2], [x, y]: [usize; 2]| {
        left.saturating_sub(x).max((x + 1).saturating_sub(left + width)) + 2 * row.abs_diff(y)
    };
    // Whether a label would touch anything other than its own point.
    let is_crowded = |[left, row]: [usize; 2]| {
        let mut beside = [left.checked_sub(1), Some(left + width)].into_iter().flatten();
        beside.any(|column| {
            column < picture.width() && [column, row] != [x, y] && !picture.is_blank(column, row, 1)
        })
    };
    let best = free_positions(picture, point, width).min_by_key(|&position| {
        let own_distance = distance(position, [x, y]);
        let mut cost = own_distance;
        if rival.is_some_and(|rival| distance(position, cell_of(rival)) <= own_distance) {
            cost += MISLEADING_COST;
        }
        if is_crowded(position) {
            cost += CROWDED_COST;
        }
        // Of two positions that cost the same, prefer one that is not below the point, and then the more central.
        let [left, row] = position;
        (cost, row > y, (left + width / 2).abs_diff(x))
    });
    let [left, row] = best.unwrap_or([picture.width().saturating_sub(width), 0]);
    picture.badge(left, row, &format!(" {text} "), role);
}

/// Labels a cell of a horizontal line on the line itself, since the rows beside the line are crowded. The label goes
/// to the right, unless it would leave the pane or cover the column `foot_x` there.
pub(super) fn tag_on_line(
    picture: &mut Painter<'_>,
    [x, y]: [usize; 2],
    foot_x: usize,
    text: &str,
    role: Role,
) {
    let width = text.chars().count() + 2;
    let to_the_right = x + 1..x + 1 + width;
    let fits_right = to_the_right.end <= picture.width() && !to_the_right.contains(&foot_x);
    let left = if fits_right { to_the_right.start } else { x.saturating_sub(width) };
    picture.badge(left, y, &format!(" {text} "), role);
}

/// Returns each cell near `point` at which `width` blank columns start.
fn free_positions(picture: &Painter<'_>, point: Point, width: usize) -> impl Iterator<Item = [usize; 2]> {
    const ROWS_SEARCHED: usize = 5;
    const COLUMNS_SEARCHED: usize = 2 * ROWS_SEARCHED;
    let [x, y] = cell_of(point);
    let columns = x.saturating_sub(width + COLUMNS_SEARCHED)..=x + COLUMNS_SEARCHED;
    let rows = y.saturating_sub(ROWS_SEARCHED)..=y + ROWS_SEARCHED;
    let positions = rows.flat_map(move |y| columns.clone().map(move |x| [x, y]));
    positions.filter(move |&[x, y]| picture.is_blank(x, y, width))
}
