//! The picker's preview, which plays an example in its language's picture pane.

use std::time::{Duration, Instant};

use crate::debugger::{Core, Poll, Request};
use crate::lang::Options;
use crate::lang::gallery::Example;
use crate::machine::{Direction, Status};
use crate::tui::component::{Attention, Pane, RunView, TRANSITION, draw_pane};
use crate::tui::views::LanguageView;
use crate::tui::widgets::Painter;

/// The preview stops after this many steps, so that a picker that is left open uses no processor time.
const MOST_STEPS: u64 = 120;
/// The time between two frames of an animation.
const FRAME_INTERVAL: Duration = Duration::from_millis(33);

pub(super) struct Preview {
    pub example: &'static Example,
    core: Core,
    picture: Box<dyn Pane>,
    /// The time of the last call of `advance`.
    clock: Instant,
    next_step_at: Instant,
    is_animating: bool,
}

impl Preview {
    /// Returns a preview at step 0, or `None` if `example` cannot be loaded or has no picture.
    pub(super) fn start(example: &'static Example, now: Instant) -> Option<Self> {
        let view = LanguageView::of(example.language);
        let picture = (view.panes)().into_iter().find(|pane| pane.name() == view.picture)?;
        let core = Core::new(&example.load(&Options::default()).ok()?);
        Some(Self { example, core, picture, clock: now, next_step_at: now + TRANSITION, is_animating: false })
    }

    /// Takes the next step, if it is due at the time `now`.
    pub(super) fn advance(&mut self, now: Instant) {
        self.clock = now;
        if self.is_running() && now >= self.next_step_at {
            self.next_step_at = now + TRANSITION;
            self.core.begin(Request::Step(Direction::Forward, 1));
            while matches!(self.core.poll(), Ok(Poll::Busy | Poll::Ready(_))) {}
        }
        self.core.update_recent(FRAME_INTERVAL);
    }

    /// Returns the time until the preview has something new to show, or `None` if it has finished.
    pub(super) fn wait(&self) -> Option<Duration> {
        let until_step = self.is_running().then(|| self.next_step_at.saturating_duration_since(self.clock));
        let until_frame = self.is_animating.then_some(FRAME_INTERVAL);
        [until_step, until_frame].into_iter().flatten().min()
    }

    fn is_running(&self) -> bool {
        self.core.session().status() == Status::Paused && self.core.session().step() < MOST_STEPS
    }

    pub(super) fn draw(&mut self, painter: &mut Painter<'_>) {
        let view = RunView::new(&self.core, None, self.clock);
        self.is_animating = draw_pane(painter, &mut *self.picture, &view, Attention::None).is_animating;
    }
}
