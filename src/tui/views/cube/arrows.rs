//! The way of a twist, drawn over the stickers that it has moved.

use ratatui::style::Modifier;

use super::net::Net;
use crate::lang::cube::{Face, RING, Twist};
use crate::tui::component::PaneContext;
use crate::tui::widgets::{arrowhead, polyline_cells};

/// Once round a face, from the middle of its top.
const ROUND: [(i8, i8); 6] = [(0, -1), (1, -1), (1, 1), (-1, 1), (-1, -1), (0, -1)];

impl Net<'_> {
    /// A loop round a face that has turned, and a line along a strip that has gone with it.
    pub(super) fn draw_arrows(&self, context: &mut PaneContext<'_>, face: Face, twist: Twist) {
        let (glyphs, is_turned) = (context.glyphs().trail, twist.turn_of(face).is_some());
        // A tile with a set bit has enough on it.
        let is_free = |cell: [usize; 2]| {
            let mut set =
                RING.into_iter().enumerate().filter(|&(bit, _)| self.cube.is_set(face.sticker(bit)));
            !set.any(|(_, at)| self.is_on_tile(face, at, cell))
        };
        let round: Option<Vec<_>> = ROUND.into_iter().map(|at| self.middle(face, at)).collect();
        let mut cells = polyline_cells(&round.filter(|_| is_turned).unwrap_or_default(), glyphs);
        let mut heads = Vec::new();
        let sides = RING.into_iter().enumerate().filter(|(_, (column, row))| column * row == 0);
        for ((column, row), (across, down)) in
            sides.filter_map(|(bit, at)| Some((at, twist.travel(face, bit)?)))
        {
            let ends = [-1, 1].map(|sense| self.middle(face, (column + sense * across, row + sense * down)));
            let [Some(from), Some(to)] = ends else { continue };
            let line = polyline_cells(&[from, to], glyphs);
            // The head is as far along as it can be, and on a loop before the corner.
            let places = line
                .iter()
                .map(|(at, _)| *at)
                .filter(|&at| !is_turned || at[0].abs_diff(to[0]) > 2 || at[1] != to[1]);
            let head = places
                .filter(|&at| is_free(at))
                .min_by_key(|at| at[0].abs_diff(to[0]) + at[1].abs_diff(to[1]));
            // Where bits take all of the line, it stands beside the middle one.
            let head = head.or(self.middle(face, (column, row)).map(|[x, y]| [x + 1, y]));
            cells.extend(line.into_iter().filter(|_| !is_turned));
            heads
                .extend(head.map(|head| (head, arrowhead(from.map(|at| at as f64), to.map(|at| at as f64)))));
        }
        cells.retain(|&(at, _)| is_free(at));
        for ([x, y], glyph) in cells.into_iter().chain(heads) {
            context
                .cell(x, y)
                .into_iter()
                .for_each(|cell| cell.set_char(glyph).modifier.remove(Modifier::BOLD));
        }
    }
}
