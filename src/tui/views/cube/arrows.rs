//! The arrows of a twist, drawn on the net over the stickers that the twist has moved.

use ratatui::style::{Color, Modifier};

use super::net::{Net, TilePlace};
use crate::lang::cube::{Face, RING, Twist};
use crate::tui::component::PaneContext;
use crate::tui::widgets::{arrowhead, polyline_cells};

/// The tiles at which a loop around a face starts, bends and ends.
const LOOP_TILES: [TilePlace; 6] = [(0, -1), (1, -1), (1, 1), (-1, 1), (-1, -1), (0, -1)];
/// On a loop, an arrowhead keeps more than this many columns from the corner that it points to.
const CORNER_CLEARANCE: usize = 2;

/// The arrow along one side of a face, whose three stickers have moved. The points are cells of the pane.
struct SideArrow {
    from: [usize; 2],
    to: [usize; 2],
    /// The tile in the middle of the side.
    middle_tile: TilePlace,
}

impl Net<'_> {
    /// Draws a loop around `face` if `twist` has turned it. Otherwise draws a line along any side that has moved.
    pub(super) fn draw_arrows(&self, context: &mut PaneContext<'_>, face: Face, twist: Twist) {
        let glyphs = context.glyphs().trail;
        let is_loop = twist.turns_clockwise(face).is_some();
        let arrows = self.side_arrows(face, twist);
        let line_cells = if is_loop {
            let corners: Option<Vec<_>> =
                LOOP_TILES.into_iter().map(|tile| self.middle(face, tile)).collect();
            polyline_cells(&corners.unwrap_or_default(), glyphs)
        } else {
            arrows.iter().flat_map(|arrow| polyline_cells(&[arrow.from, arrow.to], glyphs)).collect()
        };
        for (position, glyph) in line_cells {
            if !self.is_on_set_bit(face, position) {
                draw_over_tile(context, position, glyph);
            }
        }
        for arrow in &arrows {
            let line =
                polyline_cells(&[arrow.from, arrow.to], glyphs).into_iter().map(|(position, _)| position);
            if let Some(position) = self.head_position(face, arrow, line, is_loop) {
                let [from, to] = [arrow.from, arrow.to].map(|[x, y]| [x as f64, y as f64]);
                draw_over_tile(context, position, arrowhead(from, to));
            }
        }
    }

    /// Returns an arrow for each side of `face` that `twist` has moved, unless an end of it is scrolled out of view.
    fn side_arrows(&self, face: Face, twist: Twist) -> Vec<SideArrow> {
        let mut arrows = Vec::new();
        for (bit, (column, row)) in RING.into_iter().enumerate() {
            let is_middle_of_side = column == 0 || row == 0;
            if is_middle_of_side
                && let Some((across, down)) = twist.travel(face, bit)
                && let Some(from) = self.middle(face, (column - across, row - down))
                && let Some(to) = self.middle(face, (column + across, row + down))
            {
                arrows.push(SideArrow { from, to, middle_tile: (column, row) });
            }
        }
        arrows
    }

    /// Chooses the cell for the head of `arrow`: the free cell of its `line` that is furthest along.
    fn head_position(
        &self,
        face: Face,
        arrow: &SideArrow,
        line: impl Iterator<Item = [usize; 2]>,
        is_loop: bool,
    ) -> Option<[usize; 2]> {
        let [end_x, end_y] = arrow.to;
        let is_at_corner =
            |[x, y]: [usize; 2]| is_loop && y == end_y && x.abs_diff(end_x) <= CORNER_CLEARANCE;
        let free = line.filter(|&position| !is_at_corner(position) && !self.is_on_set_bit(face, position));
        let furthest = free.min_by_key(|[x, y]| x.abs_diff(end_x) + y.abs_diff(end_y));
        // If set bits cover the whole line, the head stands beside the pip of the middle one.
        furthest.or_else(|| self.middle(face, arrow.middle_tile).map(|[x, y]| [x + 1, y]))
    }

    /// Whether `position` is on the tile of a set bit. Such a tile has a pip and a number, which lines must not hide.
    fn is_on_set_bit(&self, face: Face, position: [usize; 2]) -> bool {
        let mut tiles = RING.into_iter().enumerate();
        tiles.any(|(bit, tile)| self.cube.is_set(face.sticker(bit)) && self.is_on_tile(face, tile, position))
    }
}

/// Draws `glyph` and keeps the background of the tile under it.
fn draw_over_tile(context: &mut PaneContext<'_>, [x, y]: [usize; 2], glyph: char) {
    let theme = context.theme;
    let Some(cell) = context.cell(x, y) else { return };
    cell.set_char(glyph);
    cell.modifier.remove(Modifier::BOLD | Modifier::DIM);
    // The text colour that suits a bright tile can be hard to see on a dim one.
    if cell.bg != Color::Reset
        && let Some(readable) = theme.readable_on(cell.bg).fg
    {
        cell.set_fg(readable);
    }
}
