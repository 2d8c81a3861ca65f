//! The way of a twist, drawn over the stickers that it has moved.

use ratatui::style::Modifier;

use super::net::{EDGE, Net};
use crate::lang::cube::{Face, RING, Twist};
use crate::tui::component::PaneContext;
use crate::tui::widgets::{arrowhead, polyline_cells};

/// Once round a face, from the middle of its top.
const ROUND: [(i8, i8); 6] = [(0, -1), (1, -1), (1, 1), (-1, 1), (-1, -1), (0, -1)];

impl Net<'_> {
    /// A loop round a face that has turned, and a line along a strip that has gone with it.
    pub(super) fn draw_arrows(&self, context: &mut PaneContext<'_>, face: Face, twist: Twist) {
        let (glyphs, is_turned) = (context.glyphs().trail, twist.turn_of(face).is_some());
        let round: Option<Vec<_>> = ROUND.into_iter().map(|at| self.middle(face, at)).collect();
        let mut cells = polyline_cells(&round.filter(|_| is_turned).unwrap_or_default(), glyphs);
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
                .filter(|&at| is_free(context, at))
                .min_by_key(|at| at[0].abs_diff(to[0]) + at[1].abs_diff(to[1]));
            // Where bits take all of the line, it stands beside the middle one.
            let head = head.or(self.middle(face, (column, row)).map(|[x, y]| [x + 1, y]));
            cells.extend(line.into_iter().filter(|_| !is_turned));
            cells
                .extend(head.map(|head| (head, arrowhead(from.map(|at| at as f64), to.map(|at| at as f64)))));
        }
        cells.retain(|&(at, _)| is_free(context, at));
        for ([x, y], glyph) in cells {
            context
                .cell(x, y)
                .into_iter()
                .for_each(|cell| cell.set_char(glyph).modifier.remove(Modifier::BOLD));
        }
    }
}

/// Pips and numbers lie on top.
fn is_free(context: &mut PaneContext<'_>, [x, y]: [usize; 2]) -> bool {
    context.cell(x, y).is_some_and(|cell| cell.symbol().starts_with([' ', EDGE]))
}
