//! Which cells of the square are in view, and where on the pane each one is.

use std::ops::Range;

use crate::lang::klein::{Klein, Pointer};
use crate::tui::component::PaneContext;
use crate::tui::widgets::Scroll;

/// The columns and rows that a cell may take, roomiest first.
const PITCHES: [[usize; 2]; 7] = [[10, 5], [8, 4], [6, 3], [4, 2], [4, 1], [3, 1], [2, 1]];

pub(super) struct Viewport {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    pub pitch: [usize; 2],
    /// Where the border of the square is drawn.
    pub left: usize,
    pub top: usize,
    pub right: usize,
    pub bottom: usize,
    /// Where the first cell in view is drawn.
    pub origin: [usize; 2],
    /// How many lines of legend fit below.
    pub legend_rows: usize,
}

impl Viewport {
    pub(super) fn fit(context: &PaneContext<'_>, klein: &Klein, scroll: &mut [Scroll; 2]) -> Self {
        let side = klein.grid().side() as usize;
        let ruler = side.to_string().len() + 1;
        // The legend gives way where that brings the whole square into view.
        let legend_rows = match context.height().checked_sub(side + 4) {
            _ if context.height() < 12 => 0,
            Some(0 | 1) => 0,
            Some(2) => 2,
            _ => 3,
        };
        // From the border to the nearest cell. At the top there is always a row for the edges' letters.
        let insets = |[across, down]: [usize; 2]| {
            [(across / 2).max(2), down.div_ceil(2).max(2), if down > 1 { down.div_ceil(2).max(2) } else { 1 }]
        };
        let (width, height) = (context.width(), context.height());
        let capacity = |pitch: [usize; 2]| {
            let [sides, top, bottom] = insets(pitch);
            let across = width.saturating_sub(ruler + 2 * sides + 1) / pitch[0] + 1;
            [across, height.saturating_sub(2 + top + bottom + legend_rows) / pitch[1] + 1]
        };
        let fits = |pitch: &[usize; 2]| capacity(*pitch).iter().all(|&cells| cells >= side.max(2));
        let pitch = PITCHES.into_iter().find(fits).unwrap_or([2, 1]);

        let pointer = klein.pointer();
        let cursor = context.view.cursor.map(Pointer::cell_of);
        let [across, down] = capacity(pitch);
        let columns = scroll[0].follow(
            side,
            across,
            pointer.column as usize,
            cursor.map(|(_, column)| column as usize),
        );
        let rows = scroll[1].follow(side, down, pointer.row as usize, cursor.map(|(row, _)| row as usize));

        let [sides, top_inset, bottom_inset] = insets(pitch);
        let square = [
            2 * sides + (columns.len() - 1) * pitch[0],
            top_inset + bottom_inset + (rows.len() - 1) * pitch[1],
        ];
        let left = (width.saturating_sub(square[0] + 1) / 2).max(ruler);
        let top = height.saturating_sub(square[1] + 2 + legend_rows) / 2 + 1;
        let origin = [left + sides, top + top_inset];
        Self {
            columns,
            rows,
            pitch,
            left,
            top,
            right: left + square[0],
            bottom: top + square[1],
            origin,
            legend_rows,
        }
    }

    pub(super) fn x_of(&self, column: u32) -> Option<usize> {
        self.columns
            .contains(&(column as usize))
            .then(|| self.origin[0] + (column as usize - self.columns.start) * self.pitch[0])
    }

    pub(super) fn y_of(&self, row: u32) -> Option<usize> {
        self.rows
            .contains(&(row as usize))
            .then(|| self.origin[1] + (row as usize - self.rows.start) * self.pitch[1])
    }

    pub(super) fn locate(&self, (row, column): (u32, u32)) -> Option<(usize, usize)> {
        self.x_of(column).zip(self.y_of(row))
    }

    /// How far a cell's highlight reaches to each side of its character.
    pub(super) fn halo(&self) -> usize {
        usize::from(self.pitch[0] >= 4)
    }
}
