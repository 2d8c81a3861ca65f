//! The rows, or the columns, of the square that are in view.

use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Default)]
pub(super) struct Axis {
    /// What each place stands for: one row or column, or a fold of several empty ones.
    pub places: Vec<Range<u32>>,
    pub pitch: usize,
    /// Where the first place is drawn.
    pub start: usize,
    /// Where the view ends on each side.
    pub bounds: [usize; 2],
    /// Whether the square's own edge is there.
    pub is_edge: [bool; 2],
}

impl Axis {
    /// Each place, with where it is drawn.
    pub(super) fn iter(&self) -> impl Iterator<Item = (usize, &Range<u32>)> {
        (self.start..).step_by(self.pitch).zip(&self.places)
    }

    /// Where an index is drawn, unless it is folded away or out of view.
    pub(super) fn locate(&self, index: u32) -> Option<usize> {
        self.places
            .get(self.place_of(index))
            .filter(|place| **place == (index..index + 1))
            .map(|_| self.nearest(index))
    }

    /// Whether a place on the pane is level with cells, where there is room between those.
    pub(super) fn is_on_cell(&self, at: usize) -> bool {
        self.pitch > 1 && at.abs_diff(self.start).is_multiple_of(self.pitch)
    }

    pub(super) fn covers(&self, index: u32) -> bool {
        self.places.get(self.place_of(index)).is_some_and(|place| place.contains(&index))
    }

    /// Where an index or its fold is drawn, or else the side of the view beyond which it lies.
    pub(super) fn nearest(&self, index: u32) -> usize {
        match self.place_of(index) {
            place if self.covers(index) => self.start + place * self.pitch,
            0 => self.bounds[0],
            _ => self.bounds[1],
        }
    }

    fn place_of(&self, index: u32) -> usize {
        self.places.partition_point(|place| place.end <= index)
    }
}

/// Fits more than `room` indices into exactly `room` places, by folding those that are not `needed`. The `wanted`
/// ones are unfolded first, as far as there is room.
pub(super) fn fold(
    side: u32,
    room: usize,
    needed: impl Iterator<Item = u32>,
    wanted: &[u32],
) -> Option<Vec<Range<u32>>> {
    let mut kept: BTreeSet<u32> = [0, side - 1].into_iter().chain(needed.take(2 * room)).collect();
    if places(&kept).count() > room {
        return None;
    }
    for index in wanted.iter().copied().chain((0..side).take(room)).filter(|&index| index < side) {
        if kept.insert(index) && places(&kept).count() > room {
            kept.remove(&index);
        }
    }
    Some(places(&kept).collect())
}

fn places(kept: &BTreeSet<u32>) -> impl Iterator<Item = Range<u32>> {
    let gaps = kept
        .iter()
        .scan(0, |next, &index| Some([std::mem::replace(next, index + 1)..index, index..index + 1]));
    gaps.flatten().filter(|place| !place.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fold_fills_its_room_wherever_the_pointer_is_and_loses_no_index() {
        for pointer in 0..40 {
            let places = fold(40, 9, [0, 1, pointer].into_iter(), &[pointer + 1]).unwrap();
            assert_eq!(places.len(), 9);
            assert!(places.iter().cloned().flatten().eq(0..40));
            assert!([0, 1, pointer, 39].iter().all(|&index| places.contains(&(index..index + 1))));
        }
        assert_eq!(fold(40, 9, 0..8, &[]), None);
    }
}
