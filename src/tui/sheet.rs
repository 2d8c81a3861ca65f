//! What a pane is given to draw with, and what it may remember between frames.

use std::collections::HashMap;
use std::ops::{Deref, DerefMut, Range};

use ratatui::layout::Rect;

use super::pad::Pad;
use super::panes::source::Wrapping;
use super::theme::Role;
use crate::debug::{Change, Recall, Session, Stop};
use crate::machine::{Engine, Machine, Place, Step};

pub(super) struct Pane {
    pub name: &'static str,
    pub draw: fn(&mut Sheet<'_>),
    pub keys: Keys,
}

/// What the arrow keys do in a pane.
#[derive(Clone, Copy)]
pub(super) enum Keys {
    /// They scroll, until the next move brings the view back to the present.
    Scroll,
    /// They choose something, and the choice stays.
    Choose,
    /// They move the cursor from a place by so many columns and rows.
    Cursor(fn(&dyn Engine, &Memory, Place, [isize; 2]) -> Place),
}

impl PartialEq for Pane {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// The run, as one frame shows it.
pub(super) struct View<'a> {
    pub session: &'a Session,
    /// Missing while a long run is under way.
    pub recall: Option<&'a Recall>,
    /// A miniature of the machine that was shown before this one, and how far the picture is from it to this.
    pub transition: Option<(&'a dyn Engine, f64)>,
}

/// What the screen remembers that is no part of the run.
#[derive(Default)]
pub(super) struct Memory {
    /// Until it is moved, the cursor is at the next instruction.
    pub cursor: Option<Place>,
    /// The cursor has just moved, so it is to be scrolled into view.
    pub reveals_cursor: bool,
    /// By pane: how far the user has scrolled from where it would look by itself.
    pub scrolls: HashMap<&'static str, [isize; 2]>,
    pub wrapping: Wrapping,
    /// What a click would hit in the last frame; later ones lie on top.
    pub targets: Vec<(Rect, Target)>,
    pub is_animating: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    Pane(&'static Pane),
    Instruction(Place),
    Gutter(Place),
    /// Klein's cells: the first one in view, and the columns and rows that each takes.
    Cells {
        first: [u32; 2],
        pitch: [u16; 2],
    },
    /// The character of output at this offset.
    Output(usize),
    Step(u64),
    /// Scrolls this pane by so many rows.
    Choice(&'static str, isize),
    Timeline {
        last_step: u64,
    },
    Row(usize),
}

pub(super) struct Sheet<'a> {
    pub pad: Pad<'a>,
    pub view: &'a View<'a>,
    pub memory: &'a mut Memory,
    pub name: &'static str,
    pub title: String,
    pub note: String,
    /// Whether there is more above, and below.
    pub overflow: [bool; 2],
}

impl<'a> View<'a> {
    pub(super) fn machine(&self) -> &'a dyn Engine {
        self.session.machine()
    }

    /// The last steps, oldest first.
    pub(super) fn steps(&self) -> impl DoubleEndedIterator<Item = &'a Step> + use<'a> {
        self.recall.into_iter().flat_map(Recall::steps)
    }

    fn change(&self) -> Option<&'a Change> {
        self.session.changes().iter().rfind(|change| change.step == self.session.now.step)
    }

    /// The step whose effects are to stand out. Code run by `exec` counts.
    pub(super) fn last_step(&self) -> Option<&'a Step> {
        self.change().map_or_else(|| self.steps().next_back(), |change| change.last_step.as_deref())
    }

    /// A miniature of the machine before the last step or change; failing that, the machine itself.
    pub(super) fn before<M: Machine>(&self, now: &'a M) -> &'a M {
        let before = self.change().map(|change| &*change.before).or_else(|| Some(&*self.last_step()?.before));
        before.and_then(|before| before.downcast()).unwrap_or(now)
    }

    pub(super) fn breakpoints(&self) -> impl Iterator<Item = (Place, &'a Stop)> + use<'a> {
        self.session.stops.iter().filter_map(|(_, stop)| Some((stop.place()?, stop)))
    }
}

impl Sheet<'_> {
    pub(super) fn scroll(&mut self) -> &mut [isize; 2] {
        self.memory.scrolls.entry(self.name).or_default()
    }

    pub(super) fn target(&mut self, x: usize, y: usize, width: usize, target: Target) {
        self.memory.targets.push((self.pad.rect(x, y, width, 1), target));
    }

    /// Which of `total` rows to show in `room`: from `home`, moved by the user's scrolling.
    pub(super) fn window(&mut self, total: usize, room: usize, home: usize) -> Range<usize> {
        let rows = self.window_on(1, total, room, home, None);
        self.overflow = [rows.start > 0, rows.end < total];
        rows
    }

    /// A window along `axis` that holds `present`, unless the user has scrolled or moved the cursor away.
    ///
    /// It moves by half pages and depends on `present` alone, so it is calm and the same however one got here.
    pub(super) fn follow(
        &mut self,
        axis: usize,
        total: usize,
        room: usize,
        present: usize,
        cursor: Option<usize>,
    ) -> Range<usize> {
        let half = room.div_ceil(2).max(1);
        let home = (present.saturating_sub(room / 4) / half * half).max((present + 1).saturating_sub(room));
        let window = self.window_on(axis, total, room, home, cursor.filter(|_| self.memory.reveals_cursor));
        if axis == 1 {
            self.overflow = [window.start > 0, window.end < total];
        }
        window
    }

    fn window_on(
        &mut self,
        axis: usize,
        total: usize,
        room: usize,
        home: usize,
        reveal: Option<usize>,
    ) -> Range<usize> {
        let last_start = total.saturating_sub(room);
        let home = home.min(last_start);
        let mut start = home.saturating_add_signed(self.scroll()[axis]);
        if let Some(row) = reveal {
            start = start.max((row + 1).saturating_sub(room)).min(row);
        }
        start = start.min(last_start);
        self.scroll()[axis] = start as isize - home as isize;
        start..total.min(start + room)
    }

    /// The mark of a breakpoint.
    pub(super) fn mark_stop(&mut self, x: usize, y: usize, stop: &Stop) {
        let glyph = self.glyphs().stops[usize::from(!stop.is_enabled)];
        self.glyph(x, y, glyph, Role::Breakpoint);
    }

    /// The mark beside what the last step changed.
    pub(super) fn mark_change(&mut self, x: usize, y: usize, has_changed: bool) {
        if has_changed {
            let [glyph] = self.glyphs().changed;
            self.glyph(x, y, glyph, Role::Changed);
        }
    }

    pub(super) fn mark_next(&mut self, x: usize, y: usize) {
        let [glyph] = self.glyphs().next;
        self.glyph(x, y, glyph, Role::Marker);
    }
}

impl<'a> Deref for Sheet<'a> {
    type Target = Pad<'a>;

    fn deref(&self) -> &Pad<'a> {
        &self.pad
    }
}

impl DerefMut for Sheet<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.pad
    }
}
