//! Decides which part of a long list is in view.
//!
//! In this file, `total` is the number of rows in the list, and `room` is the number that fit on the screen.

use std::ops::Range;

/// How far the user has scrolled a pane along one axis.
#[derive(Clone, Copy, Default)]
pub(in crate::tui) struct Scroll {
    /// The distance from the position that the pane would choose by itself. A positive number is further down.
    pub offset: isize,
    /// Whether the cursor has just moved, so that the next frame has to bring it into view.
    pub reveals_cursor: bool,
}

impl Scroll {
    /// Scrolls down by `rows`, or up if `rows` is negative.
    pub(in crate::tui) fn by(&mut self, rows: isize) {
        self.offset = self.offset.saturating_add(rows);
    }

    /// Returns the rows to show. They start at the row `home`, unless the user has scrolled or the list ends too soon.
    pub(in crate::tui) fn window(&mut self, total: usize, room: usize, home: usize) -> Range<usize> {
        self.place(total, room, home, None)
    }

    /// Like [`Scroll::window`], but also brings the row `cursor` into view if the cursor has just moved.
    pub(in crate::tui) fn window_with_cursor(
        &mut self,
        total: usize,
        room: usize,
        home: usize,
        cursor: Option<usize>,
    ) -> Range<usize> {
        let revealed_row = if self.reveals_cursor { cursor } else { None };
        self.reveals_cursor = false;
        self.place(total, room, home, revealed_row)
    }

    /// Returns rows that include the row `followed`, unless the user has scrolled or moved the `cursor` away.
    ///
    /// The window moves by half pages, so that it seldom moves. It does not depend on the previous window, so a step
    /// looks the same however it was reached.
    pub(in crate::tui) fn follow(
        &mut self,
        total: usize,
        room: usize,
        followed: usize,
        cursor: Option<usize>,
    ) -> Range<usize> {
        self.follow_with(total, room, (followed, None), cursor)
    }

    /// Like [`Scroll::follow`], but also keeps the row `companion` in view if both rows fit.
    pub(in crate::tui) fn follow_with(
        &mut self,
        total: usize,
        room: usize,
        (followed, companion): (usize, Option<usize>),
        cursor: Option<usize>,
    ) -> Range<usize> {
        let companion = companion.filter(|row| row.abs_diff(followed) < room).unwrap_or(followed);
        let top = companion.min(followed);
        let bottom = companion.max(followed);
        // The window starts at a multiple of half a page, at least a quarter of a page above `top`.
        let half_page = room.div_ceil(2).max(1);
        let aligned_start = top.saturating_sub(room / 4) / half_page * half_page;
        let home = aligned_start.max((bottom + 1).saturating_sub(room));
        self.window_with_cursor(total, room, home, cursor)
    }

    /// Returns the rows to show, which include `revealed_row`. The offset is corrected to match them.
    fn place(&mut self, total: usize, room: usize, home: usize, revealed_row: Option<usize>) -> Range<usize> {
        let last_start = total.saturating_sub(room);
        let home = home.min(last_start);
        let mut start = home.saturating_add_signed(self.offset);
        if let Some(row) = revealed_row {
            start = start.max((row + 1).saturating_sub(room)).min(row);
        }
        start = start.min(last_start);
        self.offset = start as isize - home as isize;
        start..total.min(start + room)
    }
}
