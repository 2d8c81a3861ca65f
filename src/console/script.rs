//! Command files that are being run. A file that fails changes nothing, like any other wrong command.

use std::path::PathBuf;
use std::sync::Arc;

use super::saved;
use crate::debugger::Session;
use crate::source::{Diagnostic, Source, Span};

const DEEPEST: usize = 16;

pub(super) struct Script {
    source: Arc<Source>,
    /// The canonical path, by which a file that sources itself is known.
    path: Option<PathBuf>,
    lines_done: usize,
    /// It was written by `save`, so its commands have nothing to say that the user has not seen.
    is_saved: bool,
}

#[derive(Default)]
pub(super) struct Scripts {
    /// The innermost last.
    open: Vec<Script>,
    /// The session before the outermost began.
    before: Option<Box<Session>>,
}

impl Script {
    pub(super) fn new(source: Source, path: Option<PathBuf>) -> Self {
        Self { is_saved: saved::check_format(&source).is_ok(), source: Arc::new(source), path, lines_done: 0 }
    }
}

impl Scripts {
    pub(super) fn is_running(&self) -> bool {
        !self.open.is_empty()
    }

    pub(super) fn is_restoring(&self) -> bool {
        self.open.last().is_some_and(|script| script.is_saved)
    }

    pub(super) fn open(&mut self, script: Script, session: &Session) -> Result<(), Diagnostic> {
        let name = script.source.name();
        let problem = if script.path.is_some() && self.open.iter().any(|open| open.path == script.path) {
            format!("{name} sources itself")
        } else if self.open.len() == DEEPEST {
            format!("command files are nested more than {DEEPEST} deep")
        } else {
            self.before.get_or_insert_with(|| Box::new(session.clone()));
            self.open.push(script);
            return Ok(());
        };
        let error = Diagnostic::error(problem).help("remove this `source`");
        let caller =
            self.open.last().and_then(|open| Some((&open.source, open.source.line_span(open.lines_done)?)));
        Err(caller.into_iter().fold(error, |error, (source, line)| error.at(source, line)))
    }

    /// The next line of the innermost file.
    pub(super) fn next_line(&mut self) -> Option<(Arc<Source>, Span)> {
        let script = self.open.last_mut()?;
        script.lines_done += 1;
        Some((Arc::clone(&script.source), script.source.line_span(script.lines_done)?))
    }

    /// Closes the innermost file, which has no more lines, and says whether it was a saved one.
    pub(super) fn close(&mut self) -> bool {
        let was_saved = self.open.pop().is_some_and(|script| script.is_saved);
        if self.open.is_empty() {
            self.before = None;
        }
        was_saved
    }

    /// Closes every file, and gives the session as it was before them.
    pub(super) fn abandon(&mut self) -> Option<Session> {
        std::mem::take(self).before.map(|before| *before)
    }
}
