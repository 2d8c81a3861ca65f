//! An example, running by itself in its language's picture.

use std::time::{Duration, Instant};

use crate::debugger::{Core, Poll, Request};
use crate::lang::Options;
use crate::lang::gallery::Example;
use crate::machine::{Direction, Status};
use crate::tui::component::{Attention, Pane, RunView, TRANSITION, draw_pane};
use crate::tui::views::LanguageView;
use crate::tui::widgets::Painter;

/// It then stands still, so that a picker that is left open costs nothing.
const MOST_STEPS: u64 = 120;
const FRAME: Duration = Duration::from_millis(33);

pub(super) struct Preview {
    pub example: &'static Example,
    core: Core,
    picture: Box<dyn Pane>,
    clock: Instant,
    next_step: Instant,
    is_animating: bool,
}

impl Preview {
    pub(super) fn start(example: &'static Example, now: Instant) -> Option<Self> {
        let view = LanguageView::of(example.language);
        let picture = (view.panes)().into_iter().find(|pane| pane.name() == view.picture)?;
        let core = Core::new(&example.load(&Options::default()).ok()?);
        Some(Self { example, core, picture, clock: now, next_step: now + TRANSITION, is_animating: false })
    }

    pub(super) fn advance(&mut self, now: Instant) {
        self.clock = now;
        if self.is_running() && now >= self.next_step {
            self.next_step = now + TRANSITION;
            self.core.begin(Request::Step(Direction::Forward, 1));
            while matches!(self.core.poll(), Ok(Poll::Busy | Poll::Ready(_))) {}
        }
        self.core.update_recent(FRAME);
    }

    /// How long until it has something new to show.
    pub(super) fn wait(&self) -> Option<Duration> {
        let until_step = self.is_running().then(|| self.next_step.saturating_duration_since(self.clock));
        until_step.into_iter().chain(self.is_animating.then_some(FRAME)).min()
    }

    fn is_running(&self) -> bool {
        self.core.session().status() == Status::Paused && self.core.session().now.step < MOST_STEPS
    }

    pub(super) fn draw(&mut self, painter: &mut Painter<'_>) {
        let view = RunView::new(&self.core, None, self.clock);
        self.is_animating = draw_pane(painter, &mut *self.picture, &view, Attention::None).is_animating;
    }
}
