//! Long work, cut into spells so that a front end stays live and can interrupt it.

mod backward;
mod forward;
mod hunt;
mod seek;
mod tools;

pub(super) use backward::Backward;
pub(super) use forward::Forward;
pub(super) use hunt::Hunt;
pub(super) use seek::{Reprove, Seek, SeekOutput};
pub(crate) use tools::SurfaceRow;
pub(super) use tools::{FindTwists, Surfaces};

use super::{Effect, Session};
use crate::source::Diagnostic;

pub(super) trait Job: Send {
    /// Works for about a millisecond at most. The session stands at a valid step between any two calls.
    fn work(&mut self, session: &mut Session) -> Result<Flow, Diagnostic>;
    fn progress(&self, session: &Session) -> Progress;

    /// The program's warnings that it has met since this was last asked.
    fn take_warnings(&mut self) -> Vec<Diagnostic> {
        Vec::new()
    }
}

pub(super) enum Flow {
    Busy,
    /// It can go on once the program has more input.
    WantsInput,
    Then(Effect),
}

/// What a job is doing, for the user who waits.
pub(crate) struct Progress {
    pub label: String,
    /// From 0 to 1, where the end is known.
    pub done: Option<f64>,
}

impl Progress {
    fn new(label: impl Into<String>, done: Option<f64>) -> Self {
        Self { label: label.into(), done }
    }
}
