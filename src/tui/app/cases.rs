//! The test cases, which run in the background whenever they or the program change.

use std::time::Instant;

use super::{App, SLICE};
use crate::console::cases::{Suite, path_beside, step_limit};
use crate::source::Diagnostic;
use crate::tui::panels::CasesPanel;
use crate::tui::theme::Role;

impl App {
    pub(super) fn suite(&self) -> Option<&Suite> {
        self.suite.as_ref()?.as_ref().ok()
    }

    /// Reads them again, and starts over.
    pub(super) fn restart_cases(&mut self) {
        let program = &self.core.session().program;
        let has_file = program.path().is_ok_and(|path| path_beside(path).exists());
        let old =
            std::mem::replace(&mut self.suite, has_file.then(|| Suite::open(program, step_limit(program))));
        if let Some(problem) =
            self.cases_problem().filter(|problem| old.and_then(Result::err).as_ref() != Some(problem))
        {
            self.report(&problem);
        }
    }

    fn cases_problem(&self) -> Option<Diagnostic> {
        self.suite.as_ref()?.as_ref().err().cloned()
    }

    /// Works for a slice, and says whether there is more to do.
    pub(super) fn run_cases(&mut self) -> bool {
        let (start, Some(Ok(suite))) = (Instant::now(), &mut self.suite) else { return false };
        while !suite.is_done() && start.elapsed() < SLICE / 8 {
            suite.work();
        }
        !suite.is_done()
    }

    pub(super) fn open_cases(&mut self) {
        let program = &self.core.session().program;
        match Suite::open(program, step_limit(program)) {
            Ok(fresh) => {
                let suite = self
                    .suite
                    .take()
                    .and_then(Result::ok)
                    .filter(|old| old.has_cases_of(&fresh))
                    .unwrap_or(fresh);
                self.ui.open_panel(CasesPanel::open(&suite));
                self.suite = Some(Ok(suite));
            }
            Err(problem) => self.report(&problem),
        }
    }

    /// For the title line.
    pub(super) fn cases_summary(&self) -> Option<(String, Role)> {
        let Ok(suite) = self.suite.as_ref()? else { return Some(("cases have errors".into(), Role::Error)) };
        let (passed, total) = (suite.passed(), suite.cases.len());
        let role = match suite.verdicts.len() {
            run if passed < run => Role::Error,
            _ if suite.is_done() => Role::Good,
            _ => Role::Muted,
        };
        Some((format!("{passed}/{total} pass{}", if suite.is_done() { "" } else { "…" }), role))
    }
}
