//! Fits the square into the Grid pane.
//!
//! The cells shrink first. If the square still does not fit, runs of empty rows and columns are folded. Only if that
//! is not enough does the view scroll.

use super::axis::{Axis, Room, Track, covered_indices, fold};
use super::cell::Cell;
use super::minimap;
use super::viewport::Viewport;
use crate::lang::klein::Klein;
use crate::tui::component::PaneContext;
use crate::tui::widgets::Scroll;

/// The columns around the cells, apart from the row numbers. Each side has a lane, an edge and a blank column.
const MARGIN_WIDTH_WITHOUT_RULER: usize = 6;
/// The columns around the cells, with room for row numbers of three digits.
pub(super) const MARGIN_WIDTH: usize = MARGIN_WIDTH_WITHOUT_RULER + 3;
/// The rows around the cells: the column numbers, and the two edges.
pub(super) const MARGIN_HEIGHT: usize = 3;
/// The two lanes: a row above the margin and a row below it, along which a crossing of an edge is drawn. A low pane
/// has no lanes.
pub(super) const LANES_HEIGHT: usize = 2;
/// Besides its code, a folded axis needs tracks for the pointer, for the last index, and for a fold before each.
const EXTRA_TRACKS_WHEN_FOLDED: usize = 4;
const MAX_ROW_PITCH: usize = 5;

/// How far the user has scrolled the grid.
#[derive(Default)]
pub(super) struct GridScroll {
    pub columns: Scroll,
    pub rows: Scroll,
}

impl GridScroll {
    /// Makes the next frame scroll to the cursor.
    pub(super) fn reveal_cursor(&mut self) {
        self.columns.reveals_cursor = true;
        self.rows.reveals_cursor = true;
    }
}

/// Lays out the square in the pane of `context`. The cells in `preferred` stay unfolded if there is room.
pub(super) fn fit(
    context: &PaneContext<'_>,
    klein: &Klein,
    scroll: &mut GridScroll,
    preferred: &[Cell],
) -> Viewport {
    let grid = klein.grid();
    let side = grid.side() as usize;
    let ruler_width = side.to_string().len();
    let folded_height = side.min(grid.code_rows().len() + EXTRA_TRACKS_WHEN_FOLDED);
    let has_lanes = context.height() >= folded_height + MARGIN_HEIGHT + LANES_HEIGHT;
    let lanes_height = if has_lanes { LANES_HEIGHT } else { 0 };

    // The room for the cells themselves.
    let mut width = context.width().saturating_sub(ruler_width + MARGIN_WIDTH_WITHOUT_RULER).max(1);
    let height = context.height().saturating_sub(MARGIN_HEIGHT + lanes_height).max(1);
    let pitch = Pitch::choose(side, width, height);
    let landmarks = Landmarks {
        side: grid.side(),
        followed: context.view.lit.selected.unwrap_or(klein.pointer().address()).into(),
        cursor: context.view.cursor.map(|address| Cell::from(address).clamped(grid.side())),
        preferred,
    };

    let code_rows = grid.code_rows().iter().copied();
    let row_tracks =
        landmarks.choose_tracks(|cell| cell.row, code_rows, capacity(height, pitch.rows), &mut scroll.rows);

    // The minimap takes its width from the cells, so whether the columns scroll has to be estimated first.
    let rows_scroll = covered_indices(&row_tracks).len() < side;
    let columns_scroll = side > width && grid.code_width() as usize + EXTRA_TRACKS_WHEN_FOLDED > width;
    let has_minimap = (rows_scroll || columns_scroll) && minimap::fits(width, height);
    if has_minimap {
        width -= minimap::WIDTH + 1;
    }
    let column_pitch = pitch.columns.min(largest_pitch(side, width)).max(1);
    let column_tracks = landmarks.choose_tracks(
        |cell| cell.column,
        0..grid.code_width(),
        capacity(width, column_pitch),
        &mut scroll.columns,
    );

    // Left of the cells are a lane, the row numbers and the west edge.
    let column_room = Room { start: ruler_width + 2, length: width, min_inset: 1 };
    // Above them are any lane, the column numbers and the north edge.
    let row_room = Room { start: lanes_height / 2 + 2, length: height, min_inset: 0 };
    let columns = Axis::centered(column_tracks, column_pitch, grid.side(), column_room);
    let rows = Axis::centered(row_tracks, pitch.rows, grid.side(), row_room);
    let minimap = has_minimap.then(|| [context.width() - minimap::WIDTH, rows.interior().start]);
    let ruler_gap = if columns.low.position > ruler_width + 1 { 1 } else { 0 };
    Viewport { columns, rows, ruler_width, ruler_gap, has_lanes, minimap }
}

/// The distances on the pane between neighbouring columns, and between neighbouring rows, of the square.
struct Pitch {
    columns: usize,
    rows: usize,
}

impl Pitch {
    /// Chooses the pitch for a square of `side` cells in `width` columns and `height` rows of the pane.
    fn choose(side: usize, width: usize, height: usize) -> Self {
        /// Cells of this width give up some columns, to keep the row numbers off the edge.
        const WIDE_PITCH: usize = 4;
        const COLUMNS_GIVEN_UP: usize = 6;
        /// Cells may always be this wide, however low they are.
        const ALWAYS_ALLOWED_PITCH: usize = 6;

        // A character is twice as tall as it is wide, and a cell should not look taller than it is wide.
        let widest = largest_pitch(side, width);
        let rows = largest_pitch(side, height).min(widest.div_ceil(2)).clamp(1, MAX_ROW_PITCH);
        let narrowed = largest_pitch(side, width.saturating_sub(COLUMNS_GIVEN_UP));
        let columns = if narrowed >= WIDE_PITCH { narrowed } else { widest };
        let max_columns = (2 * rows + 2).max(ALWAYS_ALLOWED_PITCH);
        Self { columns: columns.clamp(1, max_columns), rows }
    }
}

/// Returns the largest pitch at which `side` tracks fit into `length` positions, or 0 if they do not fit.
fn largest_pitch(side: usize, length: usize) -> usize {
    length.saturating_sub(1) / (side - 1).max(1)
}

/// Returns how many tracks fit into `length` positions at `pitch`.
fn capacity(length: usize, pitch: usize) -> usize {
    (length - 1) / pitch + 1
}

/// The cells that decide what stays in view when the whole square does not fit.
struct Landmarks<'a> {
    side: u32,
    /// The instruction that is selected in the open panel, or else the pointer.
    followed: Cell,
    cursor: Option<Cell>,
    preferred: &'a [Cell],
}

impl Landmarks<'_> {
    /// Chooses at most `capacity` tracks of one axis.
    ///
    /// `index_of` returns a cell's index on that axis. `code` has the indices that hold code, which are never folded.
    fn choose_tracks(
        &self,
        index_of: fn(Cell) -> u32,
        code: impl Iterator<Item = u32>,
        capacity: usize,
        scroll: &mut Scroll,
    ) -> Vec<Track> {
        let side = self.side as usize;
        let followed = index_of(self.followed);
        let cursor = self.cursor.map(index_of);
        if side > capacity {
            let required = [followed].into_iter().chain(cursor).chain(code);
            let mut preferred: Vec<_> = self.preferred.iter().copied().map(index_of).collect();
            preferred.extend([followed + 1, followed.saturating_sub(1)]);
            if let Some(tracks) = fold(self.side, capacity, required, &preferred) {
                return tracks;
            }
        }
        let window = scroll.follow(side, capacity, followed as usize, cursor.map(|index| index as usize));
        window.map(|index| index as u32..index as u32 + 1).collect()
    }
}
