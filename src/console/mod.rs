//! The command language: one client of the core. Lines become requests, and responses become words.

pub(crate) mod call;
pub(crate) mod cases;
pub(crate) mod command;
pub(crate) mod explanation;
mod expr;
mod reply;
pub(crate) mod saved;
mod script;
mod value;
pub(crate) mod visits;
pub(crate) mod wording;

use std::sync::Arc;

pub(crate) use expr::{evaluate, parse_condition, parse_expr, parse_number, parse_signed, parse_size};
pub(crate) use reply::Reply;
use script::{Script, Scripts};

use crate::debugger::{Core, Poll, Request};
use crate::source::{Diagnostic, Source, Span};

#[derive(Default)]
pub(crate) struct Console {
    scripts: Scripts,
    reply: Option<Reply>,
    /// The words that the request in hand came from, for its error to point at.
    origin: Option<(Arc<Source>, Span)>,
}

/// What a command comes to.
enum Outcome {
    Nothing,
    Request(Request),
    Reply(Reply),
    Script(Script),
}

impl Console {
    /// Starts a command. [`Console::poll`] does the rest, and gives its replies.
    pub(crate) fn begin(&mut self, core: &mut Core, line: &str) -> Result<(), Diagnostic> {
        let source = Arc::new(Source::new("", line.replace(['\n', '\r'], " ")));
        self.run_line(core, &source, (0..source.text().len()).into())
    }

    /// Starts the commands of a saved file, as `source` does.
    pub(crate) fn begin_saved(&mut self, core: &Core, source: Source) -> Result<(), Diagnostic> {
        saved::check_format(&source)?;
        self.scripts.open(Script::new(source, None), core.session())
    }

    /// Works for about a millisecond on what the core has in hand, whoever asked for it, or on a command file.
    pub(crate) fn poll(&mut self, core: &mut Core) -> Result<Poll<Reply>, Diagnostic> {
        let polled = self.poll_once(core).inspect_err(|_| {
            self.origin = None;
            self.scripts.abandon().into_iter().for_each(|before| core.roll_back(before));
        })?;
        Ok(match polled {
            Poll::Ready(Reply::Moved | Reply::Added(_) | Reply::Said(_)) if self.scripts.is_restoring() => {
                Poll::Busy
            }
            Poll::Ready(Reply::Quit) => {
                self.scripts.abandon();
                Poll::Ready(Reply::Quit)
            }
            other => other,
        })
    }

    fn poll_once(&mut self, core: &mut Core) -> Result<Poll<Reply>, Diagnostic> {
        if let Some(reply) = self.reply.take() {
            return Ok(Poll::Ready(reply));
        }
        let locate = |error| {
            self.origin.iter().fold(reply::explain(error), |error, (source, span)| error.or_at(source, *span))
        };
        match core.poll().map_err(locate)? {
            Poll::Idle => self.origin = None,
            Poll::Busy => return Ok(Poll::Busy),
            Poll::WantsInput => return Ok(Poll::WantsInput),
            Poll::Ready(response) => return Ok(Poll::Ready(Reply::of(response, core.session())?)),
        }
        if !self.scripts.is_running() {
            return Ok(Poll::Idle);
        }
        match self.scripts.next_line() {
            Some((source, line)) => self.run_line(core, &source, line)?,
            // A saved file is silent but for where it ends.
            None => self.reply = self.scripts.close().then_some(Reply::Moved),
        }
        Ok(Poll::Busy)
    }

    fn run_line(&mut self, core: &mut Core, source: &Arc<Source>, line: Span) -> Result<(), Diagnostic> {
        let (outcome, last_word) = command::run(core.session(), source, line, self.scripts.is_restoring())?;
        match outcome {
            Outcome::Nothing => {}
            Outcome::Request(request) => {
                self.origin = Some((Arc::clone(source), last_word));
                core.begin(request);
            }
            Outcome::Reply(reply) => self.reply = Some(reply),
            Outcome::Script(script) => self.scripts.open(script, core.session())?,
        }
        Ok(())
    }

    pub(crate) fn is_busy(&self, core: &Core) -> bool {
        core.is_busy() || self.reply.is_some() || self.scripts.is_running()
    }

    pub(crate) fn is_running_file(&self) -> bool {
        self.scripts.is_running()
    }

    /// Stops the request in hand at the step that it has reached, and any command file with it.
    pub(crate) fn interrupt(&mut self, core: &mut Core) {
        *self = Self::default();
        core.interrupt();
    }
}

#[cfg(test)]
mod tests;
