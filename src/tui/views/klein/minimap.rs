//! A small map of the whole square, which shows the part that a scrolled view has in it.

use std::ops::RangeInclusive;

use super::axis::{Axis, covered_indices};
use super::viewport::Viewport;
use crate::lang::klein::Klein;
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;

pub(super) const WIDTH: usize = 8;
const HEIGHT: usize = 4;

/// Whether a view of `width` by `height` can spare the room for a minimap, which may take a quarter of the width.
pub(super) fn fits(width: usize, height: usize) -> bool {
    width >= 4 * WIDTH && height >= HEIGHT
}

/// Draws the minimap, if `viewport` has one.
pub(super) fn draw(context: &mut PaneContext<'_>, klein: &Klein, viewport: &Viewport) {
    let Some([left, top]) = viewport.minimap else { return };
    let side = klein.grid().side();
    let columns_in_view = part_in_view(&viewport.columns, side, WIDTH);
    let rows_in_view = part_in_view(&viewport.rows, side, HEIGHT);
    let pointer = [scale(klein.pointer().column, side, WIDTH), scale(klein.pointer().row, side, HEIGHT)];

    context.put(left, top - 1, "in view", Role::Muted);
    for y in 0..HEIGHT {
        for x in 0..WIDTH {
            let (glyph, role) = if [x, y] == pointer {
                ('●', Role::Current)
            } else if columns_in_view.contains(&x) && rows_in_view.contains(&y) {
                ('█', Role::Border)
            } else {
                ('░', Role::Border)
            };
            context.glyph(left + x, top + y, glyph, role);
        }
    }
}

/// Returns the part of the minimap's `map_length` that stands for the tracks of `axis`.
fn part_in_view(axis: &Axis, side: u32, map_length: usize) -> RangeInclusive<usize> {
    let indices = covered_indices(&axis.tracks);
    scale(indices.start, side, map_length)..=scale(indices.end.saturating_sub(1), side, map_length)
}

/// Scales `index` from `0..side` to `0..map_length`.
fn scale(index: u32, side: u32, map_length: usize) -> usize {
    index as usize * map_length / side as usize
}
