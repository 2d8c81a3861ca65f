//! The command files that are being run.
//!
//! A file that fails changes nothing, like any other wrong command. For that, a copy of the session is kept until the
//! outermost file ends.

use std::path::PathBuf;
use std::sync::Arc;

use super::{SourceSpan, saved};
use crate::debugger::Session;
use crate::source::{Diagnostic, Source};

/// The most command files that can be open at once.
const MAX_NESTING: usize = 16;

/// One command file, and how far it has run.
pub(super) struct Script {
    source: Arc<Source>,
    /// The canonical path of the file. It serves to detect a file that sources itself.
    path: Option<PathBuf>,
    /// The number of the line that is running, from 1. It is 0 before the first line.
    line_number: usize,
    /// Whether the file starts with the `format` line that `save` writes.
    is_saved_file: bool,
}

impl Script {
    pub(super) fn new(source: Source, path: Option<PathBuf>) -> Self {
        let is_saved_file = saved::check_format(&source).is_ok();
        Self { source: Arc::new(source), path, line_number: 0, is_saved_file }
    }

    fn current_line(&self) -> Option<SourceSpan> {
        let span = self.source.line_span(self.line_number)?;
        Some(SourceSpan { source: Arc::clone(&self.source), span })
    }
}

/// The running command files. Each was started by a `source` command in the one before it.
#[derive(Default)]
pub(super) struct ScriptStack {
    scripts: Vec<Script>,
    /// The session as it was before the outermost file began.
    session_before: Option<Box<Session>>,
}

impl ScriptStack {
    pub(super) fn is_running(&self) -> bool {
        !self.scripts.is_empty()
    }

    /// Returns whether the innermost file is a saved file.
    pub(super) fn is_restoring(&self) -> bool {
        self.scripts.last().is_some_and(|script| script.is_saved_file)
    }

    /// Makes `script` the innermost file. Fails if that file is running already, or if too many are.
    pub(super) fn push(&mut self, script: Script, session: &Session) -> Result<(), Diagnostic> {
        if script.path.is_some() && self.scripts.iter().any(|running| running.path == script.path) {
            return Err(self.nesting_error(format!("{} sources itself", script.source.name())));
        }
        if self.scripts.len() == MAX_NESTING {
            return Err(self.nesting_error(format!("command files are nested more than {MAX_NESTING} deep")));
        }
        if self.session_before.is_none() {
            self.session_before = Some(Box::new(session.clone()));
        }
        self.scripts.push(script);
        Ok(())
    }

    /// Returns an error that points at the `source` command that is running.
    fn nesting_error(&self, message: String) -> Diagnostic {
        let error = Diagnostic::error(message).help("remove this `source`");
        match self.scripts.last().and_then(Script::current_line) {
            Some(line) => error.at(&line.source, line.span),
            None => error,
        }
    }

    /// Moves on to the next line of the innermost file and returns it. Returns `None` at the end of that file.
    pub(super) fn next_line(&mut self) -> Option<SourceSpan> {
        let script = self.scripts.last_mut()?;
        script.line_number += 1;
        script.current_line()
    }

    /// Closes the innermost file.
    pub(super) fn pop(&mut self) {
        self.scripts.pop();
        if self.scripts.is_empty() {
            self.session_before = None;
        }
    }

    /// Closes every file. If any was running, returns the session as it was before the outermost one began.
    pub(super) fn abandon(&mut self) -> Option<Session> {
        self.scripts.clear();
        self.session_before.take().map(|session| *session)
    }
}
