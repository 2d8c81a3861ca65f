//! The program's test cases. They run in the background whenever they or the program change.

use std::time::Instant;

use super::{App, WORK_SLICE};
use crate::console::cases::{Suite, path_beside, step_limit};
use crate::lang::Program;
use crate::source::Diagnostic;
use crate::tui::panels::CasesPanel;
use crate::tui::theme::Role;

/// What was found in the program's file of test cases.
pub(super) enum Cases {
    NoFile,
    Invalid(Diagnostic),
    Loaded(Box<Suite>),
}

impl Cases {
    fn read(program: &Program) -> Self {
        if !program.path().is_ok_and(|path| path_beside(path).exists()) {
            return Self::NoFile;
        }
        match Suite::open(program, step_limit(program)) {
            Ok(suite) => Self::Loaded(Box::new(suite)),
            Err(problem) => Self::Invalid(problem),
        }
    }

    pub(super) fn suite(&self) -> Option<&Suite> {
        if let Self::Loaded(suite) = self { Some(suite) } else { None }
    }

    fn problem(&self) -> Option<&Diagnostic> {
        if let Self::Invalid(problem) = self { Some(problem) } else { None }
    }

    /// Returns whether some case has no verdict yet.
    pub(super) fn is_running(&self) -> bool {
        self.suite().is_some_and(|suite| !suite.is_done())
    }

    /// Runs the cases for a small part of a slice, so that they hardly slow the user's own run.
    pub(super) fn work(&mut self) {
        let Self::Loaded(suite) = self else { return };
        let start = Instant::now();
        while !suite.is_done() && start.elapsed() < WORK_SLICE / 8 {
            suite.work();
        }
    }

    /// Returns what the title line says about the cases, if there are any.
    pub(super) fn summary(&self) -> Option<(String, Role)> {
        let suite = match self {
            Self::NoFile => return None,
            Self::Invalid(_) => return Some(("cases have errors".into(), Role::Error)),
            Self::Loaded(suite) if suite.cases.is_empty() => return Some(("no cases".into(), Role::Warning)),
            Self::Loaded(suite) => suite,
        };
        let passed = suite.passed();
        let role = if passed < suite.verdicts.len() {
            Role::Error
        } else if suite.is_done() {
            Role::Good
        } else {
            Role::Muted
        };
        let ellipsis = if suite.is_done() { "" } else { "…" };
        Some((format!("{passed}/{} pass{ellipsis}", suite.cases.len()), role))
    }
}

impl App {
    /// Reads the cases again and runs them from the start. A problem with their file is reported only if it is new.
    pub(super) fn restart_cases(&mut self) {
        let cases = Cases::read(self.program());
        if let Some(problem) = cases.problem()
            && self.cases.problem() != Some(problem)
        {
            self.report(problem);
        }
        if let Some(warning) = cases.suite().and_then(Suite::warning)
            && self.cases.suite().and_then(Suite::warning).is_none()
        {
            self.mention(&warning);
        }
        self.cases = cases;
    }

    /// Reads the cases again and opens their panel. If they have not changed, they keep their verdicts.
    pub(super) fn open_cases(&mut self) {
        let fresh_suite = match Suite::open(self.program(), step_limit(self.program())) {
            Ok(suite) => suite,
            Err(problem) => {
                self.report(&problem);
                return;
            }
        };
        if !self.cases.suite().is_some_and(|suite| suite.has_cases_of(&fresh_suite)) {
            self.cases = Cases::Loaded(Box::new(fresh_suite));
        }
        if let Some(suite) = self.cases.suite() {
            self.ui.open_panel(CasesPanel::open(suite));
        }
    }
}
