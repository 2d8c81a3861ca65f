//! What a pane is, and what it is given to draw with.

use std::ops::{Deref, DerefMut, Range};
use std::time::{Duration, Instant};

use ratatui::layout::Position;

use super::theme::Role;
use super::widgets::{Painter, Scroll};
use crate::debugger::{Change, RecentTrace, Request, Session, Stop};
use crate::machine::{Address, DynMachine, Effects, Step};

/// Columns to the right, and rows down.
pub(super) type Offset = [isize; 2];

/// A part of the screen that owns its state, draws itself and handles its own input.
pub(super) trait Pane {
    fn name(&self) -> &'static str;
    fn render(&mut self, context: &mut PaneContext<'_>);
    fn wheel(&mut self, by: Offset);
    /// The run has moved, so any scrolling gives way to the present.
    fn follow_run(&mut self);

    fn arrow(&mut self, by: Offset, _view: &RunView<'_>) -> Option<Message> {
        self.wheel(by);
        None
    }

    /// The binding that the key bar offers for the arrows, and its label.
    fn arrow_hint(&self) -> Option<(&'static str, &'static str)> {
        Some(("down", "scroll"))
    }

    fn click(&mut self, _click: Click, _view: &RunView<'_>) -> Option<Message> {
        None
    }
}

/// A pane whose only state is how far it is scrolled.
pub(super) struct ScrollingPane {
    name: &'static str,
    scroll: Scroll,
    render: fn(&mut PaneContext<'_>, &mut Scroll),
}

impl ScrollingPane {
    pub(super) fn boxed(name: &'static str, render: fn(&mut PaneContext<'_>, &mut Scroll)) -> Box<dyn Pane> {
        Box::new(Self { name, scroll: Scroll::default(), render })
    }
}

impl Pane for ScrollingPane {
    fn name(&self) -> &'static str {
        self.name
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        (self.render)(context, &mut self.scroll);
    }

    fn wheel(&mut self, [_, rows]: Offset) {
        self.scroll.by(rows);
    }

    fn follow_run(&mut self) {
        self.scroll = Scroll::default();
    }
}

#[derive(Clone, Copy)]
pub(super) struct Click {
    pub at: Position,
    pub is_secondary: bool,
}

impl Click {
    /// A click on an instruction moves the cursor; another there, or one with the other button, toggles a breakpoint.
    pub(super) fn on_instruction(self, address: Address, view: &RunView<'_>) -> Message {
        match self.is_secondary || view.cursor == Some(address) {
            true => Message::Request(Request::ToggleBreakpoint(address)),
            false => Message::MoveCursor(address),
        }
    }
}

/// What a component asks of the app.
pub(super) enum Message {
    /// To be done after whatever is running.
    Request(Request),
    /// To be done now, in place of whatever is running.
    Travel(Request),
    MoveCursor(Address),
    Commands(Vec<String>),
    /// Lines for the program.
    Input(String),
    Cancel,
}

/// The run, as one frame shows it.
pub(super) struct RunView<'a> {
    pub session: &'a Session,
    /// Missing while a long run is under way.
    pub recent: Option<&'a RecentTrace>,
    /// Until it is moved, the cursor is at the next instruction.
    pub cursor: Option<Address>,
    pub clock: Instant,
    /// How long a picture may take from one step to the next.
    pub transition: Duration,
}

impl<'a> RunView<'a> {
    pub(super) fn machine(&self) -> &'a dyn DynMachine {
        self.session.machine()
    }

    /// The last steps, oldest first.
    pub(super) fn steps(&self) -> impl DoubleEndedIterator<Item = &'a Step> + use<'a> {
        self.recent.into_iter().flat_map(RecentTrace::steps)
    }

    fn change(&self) -> Option<&'a Change> {
        self.session.changes().iter().rfind(|change| change.step == self.session.now.step)
    }

    /// The step that led here. Code run by `exec` counts.
    pub(super) fn last_step(&self) -> Option<&'a Step> {
        self.change().map_or_else(|| self.steps().next_back(), |change| change.last_step.as_deref())
    }

    /// What is to be marked as changed: the effects of the latest change made here, or else of the last step.
    pub(super) fn effects(&self) -> &'a Effects {
        static NONE: Effects = Effects(Vec::new());
        self.change()
            .map(|change| &change.effects)
            .or_else(|| Some(&self.last_step()?.effects))
            .unwrap_or(&NONE)
    }

    pub(super) fn breakpoints(&self) -> impl Iterator<Item = (Address, &'a Stop)> + use<'a> {
        self.session.stops.iter().filter_map(|(_, stop)| Some((stop.address()?, stop)))
    }
}

/// The inside of a pane, the run to show in it, and what the pane wants on its border.
pub(super) struct PaneContext<'a> {
    pub painter: Painter<'a>,
    pub view: &'a RunView<'a>,
    pub title: String,
    pub note: String,
    /// The rows in view, and how many there are.
    pub scrollbar: Option<(Range<usize>, usize)>,
    pub is_animating: bool,
}

impl PaneContext<'_> {
    /// Gives the pane a scrollbar if these are not all of its `total` rows.
    pub(super) fn shows_rows(&mut self, rows: Range<usize>, total: usize) -> Range<usize> {
        self.scrollbar = (rows.len() < total).then(|| (rows.clone(), total));
        rows
    }

    /// [`Scroll::window`] over the whole height, with a scrollbar.
    pub(super) fn window(&mut self, scroll: &mut Scroll, total: usize, home: usize) -> Range<usize> {
        self.shows_rows(scroll.window(total, self.height(), home), total)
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

impl<'a> Deref for PaneContext<'a> {
    type Target = Painter<'a>;

    fn deref(&self) -> &Painter<'a> {
        &self.painter
    }
}

impl DerefMut for PaneContext<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.painter
    }
}
