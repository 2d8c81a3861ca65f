//! What panes, bars and overlays are drawn with. Nothing here knows of a run.

mod lines;
mod painter;
mod points;
mod scroll;
mod shapes;
mod text;
mod wrapping;

use ratatui::layout::{Position, Rect};

pub(super) use lines::{arrowhead, polyline_cells};
pub(super) use painter::{Painter, Stroke};
pub(super) use points::{Point, between, distance, on_arc, plus};
pub(super) use scroll::Scroll;
pub(super) use shapes::Shape;
pub(super) use text::{glossary, glossary_room, shown, truncate};
pub(super) use wrapping::{Wrapping, advance, code_end};

/// What a click would hit in the last frame. Later areas lie on top.
pub(super) struct HitAreas<T>(Vec<(Rect, T)>);

impl<T> Default for HitAreas<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy> HitAreas<T> {
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    pub(super) fn add(&mut self, area: Rect, target: T) {
        self.0.push((area, target));
    }

    pub(super) fn at(&self, position: Position) -> Option<T> {
        self.0.iter().rfind(|(area, _)| area.contains(position)).map(|(_, target)| *target)
    }
}
