//! Which part of a long list is in view.

use std::ops::Range;

/// How far the user has scrolled, along one axis, from where a pane would look by itself.
#[derive(Clone, Copy, Default)]
pub(in crate::tui) struct Scroll {
    pub offset: isize,
    /// The cursor has just moved, so it is to be brought into view.
    pub reveals_cursor: bool,
}

impl Scroll {
    pub(in crate::tui) fn by(&mut self, rows: isize) {
        self.offset = self.offset.saturating_add(rows);
    }

    /// Which of `total` rows to show in `room`: from `home`, moved by the user's scrolling.
    pub(in crate::tui) fn window(&mut self, total: usize, room: usize, home: usize) -> Range<usize> {
        self.place(total, room, home, None)
    }

    /// A window that holds `present`, unless the user has scrolled or moved the cursor away.
    ///
    /// It moves by half pages and depends on `present` alone, so it is calm and the same however one got here.
    pub(in crate::tui) fn follow(
        &mut self,
        total: usize,
        room: usize,
        present: usize,
        cursor: Option<usize>,
    ) -> Range<usize> {
        self.follow_with(total, room, (present, None), cursor)
    }

    /// The same, with the `last` row in view too if both fit.
    pub(in crate::tui) fn follow_with(
        &mut self,
        total: usize,
        room: usize,
        (present, last): (usize, Option<usize>),
        cursor: Option<usize>,
    ) -> Range<usize> {
        let near = last.filter(|row| row.abs_diff(present) < room).unwrap_or(present);
        let (upper, lower) = (near.min(present), near.max(present));
        let half = room.div_ceil(2).max(1);
        let home = (upper.saturating_sub(room / 4) / half * half).max((lower + 1).saturating_sub(room));
        let reveals_cursor = std::mem::take(&mut self.reveals_cursor);
        self.place(total, room, home, cursor.filter(|_| reveals_cursor))
    }

    fn place(&mut self, total: usize, room: usize, home: usize, reveal: Option<usize>) -> Range<usize> {
        let last_start = total.saturating_sub(room);
        let home = home.min(last_start);
        let mut start = home.saturating_add_signed(self.offset);
        if let Some(row) = reveal {
            start = start.max((row + 1).saturating_sub(room)).min(row);
        }
        start = start.min(last_start);
        self.offset = start as isize - home as isize;
        start..total.min(start + room)
    }
}
