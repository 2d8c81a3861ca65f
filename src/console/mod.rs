//! The command language, which is one client of the core.
//!
//! The console turns a command line into a request for the core, and the core's response into a [`Reply`].

pub(crate) mod call;
pub(crate) mod cases;
pub(crate) mod command;
pub(crate) mod explanation;
mod expr;
pub(crate) mod open;
mod reply;
mod request_error;
pub(crate) mod saved;
mod script;
mod value;
pub(crate) mod visits;
pub(crate) mod wording;

use std::sync::Arc;

pub(crate) use expr::{
    evaluate, parse_condition, parse_expr, parse_number, parse_signed, parse_size, warn_of_flipped_bits,
};
pub(crate) use reply::Reply;
use script::{Script, ScriptStack};

use crate::debugger::{Core, Poll, Request, RequestError, Trigger};
use crate::source::{Diagnostic, Source, Span};

/// The most characters of a user's word or expression that an error message quotes.
const QUOTE_LIMIT: usize = 30;

/// Runs command lines and command files on a [`Core`].
#[derive(Default)]
pub(crate) struct Console {
    scripts: ScriptStack,
    /// A reply that needed no work from the core. The next poll returns it.
    pending_reply: Option<Reply>,
    /// A warning about the current command. It follows the command's own reply, so that a screen keeps showing it.
    pending_warning: Option<Diagnostic>,
    /// The words that started the core's current request. If the request fails, the error points at them.
    request_origin: Option<SourceSpan>,
    /// Whether the running program is an older text than the user's, because the user's does not load.
    is_run_stale: bool,
}

/// A span, together with the text that it lies in.
struct SourceSpan {
    source: Arc<Source>,
    span: Span,
}

/// What is left to do once a command has read its arguments.
enum Outcome {
    Nothing,
    /// Send this request to the core.
    Request(Request),
    /// Hand this reply to the front end.
    Reply(Reply),
    /// Run this command file.
    Script(Script),
}

impl Console {
    /// Starts the command in `line`. [`Console::poll`] does the rest of the work and returns the replies.
    pub(crate) fn begin(&mut self, core: &mut Core, line: &str) -> Result<(), Diagnostic> {
        let source = Arc::new(Source::new("", line.replace(['\n', '\r'], " ")));
        let span = Span::new(0..source.text().len());
        self.run_line(core, SourceSpan { source, span })
    }

    /// Says whether the run is stale. If so, `keep` is refused, since it would record the output of the wrong text.
    pub(crate) fn set_run_stale(&mut self, is_stale: bool) {
        self.is_run_stale = is_stale;
    }

    /// Starts running `source` as a command file. It must begin with the `format` line of a saved file.
    pub(crate) fn begin_saved(&mut self, core: &Core, source: Source) -> Result<(), Diagnostic> {
        saved::check_format(&source)?;
        self.scripts.push(Script::new(source, None), core.session())
    }

    /// Works for about a millisecond on the core's current request, even one that another client started. When the
    /// core is idle, runs the next line of the current command file.
    ///
    /// An error ends all running command files and restores the session from before them.
    pub(crate) fn poll(&mut self, core: &mut Core) -> Result<Poll<Reply>, Diagnostic> {
        match self.advance(core) {
            // The commands of a saved file run silently.
            Ok(Poll::Ready(Reply::Moved | Reply::Added(_) | Reply::Said(_)))
                if self.scripts.is_restoring() =>
            {
                Ok(Poll::Busy)
            }
            Ok(Poll::Ready(reply @ (Reply::Quit | Reply::Open(_)))) => {
                self.scripts.abandon();
                Ok(Poll::Ready(reply))
            }
            Ok(other) => Ok(other),
            Err(error) => {
                self.request_origin = None;
                if let Some(session_before) = self.scripts.abandon() {
                    core.roll_back(session_before);
                }
                Err(error)
            }
        }
    }

    /// Does the work of one poll. It neither hides replies nor cleans up after an error.
    fn advance(&mut self, core: &mut Core) -> Result<Poll<Reply>, Diagnostic> {
        if let Some(reply) = self.pending_reply.take() {
            return Ok(Poll::Ready(reply));
        }
        match core.poll().map_err(|error| self.diagnose(error))? {
            Poll::Busy => Ok(Poll::Busy),
            Poll::WantsInput => Ok(Poll::WantsInput),
            Poll::Ready(response) => Ok(Poll::Ready(Reply::from_response(response, core.session())?)),
            Poll::Idle if let Some(warning) = self.pending_warning.take() => {
                Ok(Poll::Ready(Reply::Warning(warning)))
            }
            Poll::Idle => {
                self.request_origin = None;
                if !self.scripts.is_running() {
                    return Ok(Poll::Idle);
                }
                self.advance_script(core)?;
                Ok(Poll::Busy)
            }
        }
    }

    /// Runs the next line of the innermost command file, or closes that file if it has no more lines.
    fn advance_script(&mut self, core: &mut Core) -> Result<(), Diagnostic> {
        if let Some(line) = self.scripts.next_line() {
            return self.run_line(core, line);
        }
        // The replies of a saved file were hidden, so report the position at which it has left the run.
        if self.scripts.is_restoring() {
            self.pending_reply = Some(Reply::Moved);
        }
        self.scripts.pop();
        Ok(())
    }

    /// Describes `error`, and points it at the words that started the failed request.
    fn diagnose(&self, error: RequestError) -> Diagnostic {
        let diagnostic = request_error::describe(error);
        match &self.request_origin {
            Some(origin) => diagnostic.or_at(&origin.source, origin.span),
            None => diagnostic,
        }
    }

    fn run_line(&mut self, core: &mut Core, line: SourceSpan) -> Result<(), Diagnostic> {
        let is_from_saved_file = self.scripts.is_restoring();
        let result = command::run_line(core.session(), &line.source, line.span, is_from_saved_file)?;
        match result.outcome {
            Outcome::Nothing => {}
            Outcome::Request(Request::RunAfresh(_)) if self.is_run_stale => {
                let error =
                    Diagnostic::error("nothing was kept: the text does not load, so this run is stale");
                return Err(error.help("mend the text first"));
            }
            Outcome::Request(request) => {
                self.request_origin = Some(SourceSpan { source: line.source, span: result.last_taken });
                if let Request::AddStop(stop) = &request
                    && let Trigger::At(_, Some(condition)) | Trigger::When(condition) = &stop.trigger
                    && !is_from_saved_file
                {
                    self.pending_warning = warn_of_flipped_bits(condition, core.session().machine());
                }
                core.begin(request);
            }
            Outcome::Reply(reply) => self.pending_reply = Some(reply),
            Outcome::Script(script) => self.scripts.push(script, core.session())?,
        }
        Ok(())
    }

    /// Returns whether [`Console::poll`] has more work to do or a reply to return.
    pub(crate) fn is_busy(&self, core: &Core) -> bool {
        core.is_busy()
            || self.pending_reply.is_some()
            || self.pending_warning.is_some()
            || self.scripts.is_running()
    }

    /// Returns whether a command file is running.
    pub(crate) fn is_running_file(&self) -> bool {
        self.scripts.is_running()
    }

    /// Stops the current request at the step that it has reached. Running command files end too, and what they have
    /// done so far stays.
    pub(crate) fn interrupt(&mut self, core: &mut Core) {
        *self = Self::default();
        core.interrupt();
    }
}

#[cfg(test)]
mod tests;
