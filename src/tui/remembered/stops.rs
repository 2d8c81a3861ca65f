//! Keeps a program's stops and displays from one run of the debugger to the next.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::stops_file::StopsFile;
use crate::debugger::{Core, Session};
use crate::lang::Program;
use crate::source::Diagnostic;

/// The longest that continuous work may put off the storing of a change.
const MAX_DELAY: Duration = Duration::from_secs(1);

/// Tracks where the stops are stored, and when they need to be stored again.
pub(in crate::tui) struct RememberedStops {
    state_folder: Option<PathBuf>,
    /// It is `None` if there is no state folder, if the program has no lasting name, or after an error.
    file: Option<StopsFile>,
    /// The earliest time at which the stops may have changed since they were last stored.
    changed_at: Option<Instant>,
}

impl RememberedStops {
    /// Without a `state_folder`, nothing is restored or stored.
    pub(in crate::tui) fn new(state_folder: Option<PathBuf>) -> Self {
        Self { state_folder, file: None, changed_at: None }
    }

    /// Gives `core` the stops of its program. Returns a warning if a breakpoint may have lost its instruction.
    ///
    /// After an error nothing will be stored, so that a damaged file stays as it is.
    pub(in crate::tui) fn restore(&mut self, core: &mut Core) -> Result<Option<Diagnostic>, Diagnostic> {
        let Some(mut file) = self.file_of(&core.session().program) else { return Ok(None) };
        let warning = file.restore(core)?;
        self.file = Some(file);
        Ok(warning)
    }

    /// From now on, stores the stops under the new path of `program`. They are added to any that the path had.
    pub(in crate::tui) fn switch_to(&mut self, program: &Program) {
        self.file = self.file_of(program);
    }

    fn file_of(&self, program: &Program) -> Option<StopsFile> {
        StopsFile::of(self.state_folder.as_ref()?, program)
    }

    /// Records that work done at `now` may have changed the stops.
    pub(in crate::tui) fn note_possible_change(&mut self, now: Instant) {
        self.changed_at.get_or_insert(now);
    }

    pub(in crate::tui) fn may_have_changed(&self) -> bool {
        self.changed_at.is_some()
    }

    /// Returns whether a possible change has waited so long that it should be stored even during work.
    pub(in crate::tui) fn is_overdue(&self, now: Instant) -> bool {
        self.changed_at.is_some_and(|changed_at| now > changed_at + MAX_DELAY)
    }

    /// Stores the stops of `session` if they have changed. After an error, it does not try again.
    pub(in crate::tui) fn store(&mut self, session: &Session) -> Result<(), Diagnostic> {
        self.changed_at = None;
        let Some(file) = &mut self.file else { return Ok(()) };
        let outcome = file.update(session);
        if outcome.is_err() {
            self.file = None;
        }
        outcome
    }
}
