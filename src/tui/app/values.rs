//! The values on the screen. The user picks one with a click or the arrow keys, to ask where it came from.

use ratatui::layout::{Position, Rect};

use crate::debugger::Operand;
use crate::tui::component::Offset;

/// How much more a distance to the side counts than a distance in the direction of the arrow.
const SIDEWAYS_WEIGHT: isize = 4;

#[derive(Default)]
pub(in crate::tui) struct Values {
    /// Each value in the last frame: the name of its pane, the area that it covered, and the value.
    pub drawn: Vec<(&'static str, Rect, Operand)>,
    /// A screen cell of the selected value. If a list scrolls, the selection stays on the cell and not on the value.
    pub(super) selected: Option<Position>,
}

impl Values {
    pub(super) fn at(&self, position: Position) -> Option<&Operand> {
        self.drawn.iter().find(|(_, area, _)| area.contains(position)).map(|(.., value)| value)
    }

    pub(super) fn selected_value(&self) -> Option<&Operand> {
        self.at(self.selected?)
    }

    /// Returns the areas of the values in the pane called `pane`.
    pub(super) fn areas_in(&self, pane: &str) -> impl Iterator<Item = Rect> {
        self.drawn.iter().filter(move |(name, ..)| *name == pane).map(|(_, area, _)| *area)
    }

    /// Selects the nearest value of `pane` in `direction`, and returns whether there was one.
    ///
    /// If no value of `pane` is selected yet, it selects the first.
    pub(super) fn select(&mut self, pane: &str, direction: Offset) -> bool {
        let current = self.selected.and_then(|cell| self.areas_in(pane).find(|area| area.contains(cell)));
        let next = match current {
            Some(current) => self.nearest(pane, current, direction),
            None => self.areas_in(pane).next(),
        };
        if let Some(area) = next {
            self.selected = Some(area.as_position());
        }
        next.is_some()
    }

    fn nearest(&self, pane: &str, from: Rect, direction: Offset) -> Option<Rect> {
        let candidates =
            self.areas_in(pane).filter_map(|area| Some((area, distance(from, area, direction)?)));
        candidates.min_by_key(|(_, distance)| *distance).map(|(area, _)| area)
    }
}

/// Returns a weighted distance between the centres of `from` and `to`, if `to` lies ahead in the given direction.
fn distance(from: Rect, to: Rect, [right, down]: Offset) -> Option<isize> {
    let [from_x, from_y] = centre(from);
    let [to_x, to_y] = centre(to);
    let x = to_x - from_x;
    let y = to_y - from_y;
    let ahead = x * right + y * down;
    let sideways = (x * down + y * right).abs();
    (ahead > 0).then_some(ahead + SIDEWAYS_WEIGHT * sideways)
}

/// Returns the x and y of the centre of `area`, in half columns. A row is about as high as two columns are wide.
fn centre(area: Rect) -> [isize; 2] {
    let x = area.left() + area.right();
    let y = 2 * (area.top() + area.bottom());
    [x as isize, y as isize]
}
