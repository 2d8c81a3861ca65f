//! The status in the title line: what the run is doing, or why it has stopped.

use super::App;
use crate::console::wording;
use crate::debugger::StopReason;
use crate::machine::Status;
use crate::source::Diagnostic;
use crate::tui::draft::Draft;
use crate::tui::theme::Role;

impl App {
    /// Returns the text of the status, and the role to draw it in.
    pub(super) fn status(&self) -> (String, Role) {
        if let Some(error) = self.editing.draft.as_ref().and_then(Draft::error)
            && (self.is_editing() || !self.is_moving())
        {
            (describe_load_error(error), Role::Error)
        } else if self.is_waiting_for_input {
            ("waiting for input".into(), Role::Warning)
        } else if self.player.is_playing() {
            (format!("playing at {}", self.player.speed_label()), Role::Good)
        } else if let Some(progress) = self.core.progress().or(self.core.heat_progress()) {
            (wording::progress(progress), Role::Good)
        } else {
            self.status_at_rest()
        }
    }

    /// Returns the status of a run that is not moving.
    fn status_at_rest(&self) -> (String, Role) {
        let session = self.core.session();
        let reason = || wording::reason(session);
        match (session.status(), session.reason()) {
            (Status::Halted, _) if session.program.bytes().is_empty() => {
                (wording::reason_after("no program", session), Role::Muted)
            }
            // Every edit reloads the program, so the editor does not announce a reload.
            (Status::Halted, StopReason::Reloaded { .. }) if self.is_editing() => {
                (Status::Halted.name().into(), Role::Good)
            }
            (_, StopReason::Reloaded { dropped_changes: false }) if self.is_editing() => {
                (String::new(), Role::Text)
            }
            (Status::Halted, _) => (reason(), Role::Good),
            (Status::Fault | Status::MemoryLimit, _) => (reason(), Role::Error),
            (_, StopReason::Hit(_)) => (reason(), Role::Breakpoint),
            (Status::Paused, StopReason::Arrived) => {
                (self.warning_of_last_step().unwrap_or_default(), Role::Warning)
            }
            _ => (reason(), Role::Warning),
        }
    }

    fn warning_of_last_step(&self) -> Option<String> {
        let warning = self.core.recent()?.last()?.warnings().next()?;
        Some(format!("warning: {}", warning.message))
    }
}

fn describe_load_error(error: &Diagnostic) -> String {
    match error.line_and_column() {
        Some((line, column)) => format!("{line}:{column}: {}", error.message()),
        None => error.message().to_string(),
    }
}
