//! Finds what the user has clicked on.

use ratatui::layout::{Position, Rect};

/// The clickable areas of the last frame, each with what it stands for. Later areas lie on top.
pub(in crate::tui) struct HitAreas<T>(Vec<(Rect, T)>);

impl<T> Default for HitAreas<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy> HitAreas<T> {
    pub(in crate::tui) fn clear(&mut self) {
        self.0.clear();
    }

    pub(in crate::tui) fn add(&mut self, area: Rect, target: T) {
        self.0.push((area, target));
    }

    /// Returns the target of the topmost area that contains `position`.
    pub(in crate::tui) fn at(&self, position: Position) -> Option<T> {
        self.0.iter().rfind(|(area, _)| area.contains(position)).map(|(_, target)| *target)
    }
}
