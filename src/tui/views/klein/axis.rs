//! The rows, or the columns, of the square that are in view, and where on the pane each is drawn.
//!
//! An *index* is the number of a row or a column of the square, from 0. A *position* is a y or an x on the pane.

use std::collections::BTreeSet;
use std::ops::Range;

/// The indices that are drawn at one position: a single row or column, or a fold of several empty ones.
pub(super) type Track = Range<u32>;

pub(super) struct Axis {
    /// The tracks in view, in order.
    pub tracks: Vec<Track>,
    /// The distance on the pane from one track to the next.
    pub pitch: usize,
    /// The position of the first track.
    first_position: usize,
    /// The left or top side of the view.
    pub low: Boundary,
    /// The right or bottom side of the view.
    pub high: Boundary,
}

/// One side of the view, just outside the cells.
#[derive(Clone, Copy)]
pub(super) struct Boundary {
    pub position: usize,
    /// Whether the square ends here. If it does not, more cells are scrolled out of view on this side.
    pub is_edge: bool,
}

/// The part of the pane in which an axis is laid out.
pub(super) struct Room {
    /// The first position after the low boundary, when the tracks fill the room.
    pub start: usize,
    /// How many positions the tracks may take.
    pub length: usize,
    /// How many blank positions must lie between each boundary and the nearest track.
    pub min_inset: usize,
}

impl Axis {
    /// Centres `tracks` in `room`, `pitch` positions apart. `side` is the length of the square's side.
    pub(super) fn centered(tracks: Vec<Track>, pitch: usize, side: u32, room: Room) -> Self {
        let length = tracks.len().saturating_sub(1) * pitch + 1;
        let margin = room.length.saturating_sub(length) / 2;
        // A boundary stands up to half a pitch from the nearest track, if there is room.
        let inset = room.min_inset + margin.min((pitch / 2).saturating_sub(room.min_inset));
        let first_position = room.start + room.min_inset + margin;
        let low = Boundary {
            position: first_position - inset - 1,
            is_edge: tracks.first().is_some_and(|track| track.start == 0),
        };
        let high = Boundary {
            position: first_position + length + inset,
            is_edge: tracks.last().is_some_and(|track| track.end == side),
        };
        Self { tracks, pitch, first_position, low, high }
    }

    /// Returns each track with its position.
    pub(super) fn iter(&self) -> impl Iterator<Item = (usize, &Track)> {
        (self.first_position..).step_by(self.pitch).zip(&self.tracks)
    }

    /// Returns the positions between the two boundaries.
    pub(super) fn interior(&self) -> Range<usize> {
        self.low.position + 1..self.high.position
    }

    /// Whether there are blank positions between neighbouring tracks.
    pub(super) fn has_gaps(&self) -> bool {
        self.pitch > 1
    }

    /// Returns the position of `index`, unless it is folded away or out of view.
    pub(super) fn locate(&self, index: u32) -> Option<usize> {
        let track = self.tracks.get(self.tracks_before(index))?;
        (*track == (index..index + 1)).then(|| self.nearest(index))
    }

    /// Whether `position` is that of a track, and not in a gap between two.
    pub(super) fn is_on_track(&self, position: usize) -> bool {
        position.abs_diff(self.first_position).is_multiple_of(self.pitch)
    }

    /// Whether `index` is in view, either by itself or within a fold.
    pub(super) fn covers(&self, index: u32) -> bool {
        self.tracks.get(self.tracks_before(index)).is_some_and(|track| track.contains(&index))
    }

    /// Returns the position of `index` or of its fold. An index that is out of view gets the nearer boundary.
    pub(super) fn nearest(&self, index: u32) -> usize {
        let tracks_before = self.tracks_before(index);
        if self.covers(index) {
            self.first_position + tracks_before * self.pitch
        } else if tracks_before == 0 {
            self.low.position
        } else {
            self.high.position
        }
    }

    fn tracks_before(&self, index: u32) -> usize {
        self.tracks.partition_point(|track| track.end <= index)
    }
}

/// Returns the indices from the first of `tracks` to the last.
pub(super) fn covered_indices(tracks: &[Track]) -> Range<u32> {
    match (tracks.first(), tracks.last()) {
        (Some(first), Some(last)) => first.start..last.end,
        _ => 0..0,
    }
}

/// Fits the indices `0..side` into `capacity` tracks by folding runs of them. `side` must be more than `capacity`.
///
/// The first index, the last index and each of `required` get a track of their own. Returns `None` if those do not
/// fit. Spare tracks go to the indices in `preferred`, and then to the lowest indices.
pub(super) fn fold(
    side: u32,
    capacity: usize,
    required: impl Iterator<Item = u32>,
    preferred: &[u32],
) -> Option<Vec<Track>> {
    let mut unfolded = BTreeSet::from([0, side - 1]);
    // There can be millions of required indices. Twice the capacity is enough to show that they do not fit.
    unfolded.extend(required.take(2 * capacity));
    if tracks_of(&unfolded).count() > capacity {
        return None;
    }
    let candidates = preferred.iter().copied().chain((0..side).take(capacity));
    for index in candidates.filter(|&index| index < side) {
        let is_new = unfolded.insert(index);
        if is_new && tracks_of(&unfolded).count() > capacity {
            unfolded.remove(&index);
        }
    }
    Some(tracks_of(&unfolded).collect())
}

/// Returns a track for each index in `unfolded`, and one for each run of indices between them.
fn tracks_of(unfolded: &BTreeSet<u32>) -> impl Iterator<Item = Track> {
    let mut previous_end = 0;
    let tracks = unfolded.iter().flat_map(move |&index| {
        let folded = previous_end..index;
        previous_end = index + 1;
        [folded, index..index + 1]
    });
    tracks.filter(|track| !track.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fold_fills_its_room_wherever_the_pointer_is_and_loses_no_index() {
        for pointer in 0..40 {
            let tracks = fold(40, 9, [0, 1, pointer].into_iter(), &[pointer + 1]).unwrap();
            assert_eq!(tracks.len(), 9);
            assert!(tracks.iter().cloned().flatten().eq(0..40));
            assert!([0, 1, pointer, 39].iter().all(|&index| tracks.contains(&(index..index + 1))));
        }
        assert_eq!(fold(40, 9, 0..8, &[]), None);
    }
}
