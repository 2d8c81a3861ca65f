//! The values in view, among which a click or the arrows choose the one to ask about.

use ratatui::layout::{Position, Rect};

use crate::debugger::Operand;
use crate::tui::component::Offset;

#[derive(Default)]
pub(in crate::tui) struct Values {
    /// As they were last drawn, each with its pane.
    pub drawn: Vec<(&'static str, Rect, Operand)>,
    /// It is a cell of the screen, so a list that scrolls moves under it.
    pub selected: Option<Position>,
}

impl Values {
    pub(super) fn at(&self, position: Position) -> Option<&Operand> {
        self.drawn.iter().find(|(_, area, _)| area.contains(position)).map(|(.., value)| value)
    }

    pub(super) fn areas_in(&self, pane: &str) -> impl Iterator<Item = Rect> {
        self.drawn.iter().filter(move |(name, ..)| *name == pane).map(|(_, area, _)| *area)
    }

    /// Selects the nearest value of `pane` in a direction, or its first, and says whether there was one.
    pub(super) fn select(&mut self, pane: &str, [across, down]: Offset) -> bool {
        let middle = |area: Rect| {
            [area.left() + area.right(), 2 * (area.top() + area.bottom())].map(|twice| twice as isize)
        };
        let from = self.areas_in(pane).find(|area| self.selected.is_some_and(|at| area.contains(at)));
        let distance = |area: &Rect| {
            let Some([x, y]) = from.map(middle) else { return Some(0) };
            let [right, below] = [middle(*area)[0] - x, middle(*area)[1] - y];
            let (along, aside) = (right * across + below * down, (right * down + below * across).abs());
            (along > 0).then_some(along + 4 * aside)
        };
        let nearest = self.areas_in(pane).filter(|area| distance(area).is_some()).min_by_key(distance);
        self.selected = nearest.map(Rect::as_position).or(self.selected);
        nearest.is_some()
    }
}
