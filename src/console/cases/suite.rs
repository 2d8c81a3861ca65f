//! A program's test cases, run one after another in short slices of work.

use std::fmt;

use super::listed::{ListedCase, Verdict};
use super::{SUFFIX, file, path_beside};
use crate::debugger::{Destination, Request};
use crate::lang::{Options, Program, Variant};
use crate::machine::{Runner, Status};
use crate::source::{Diagnostic, Source, count, read_regular_file, visible};

/// How many bytes of an output the report of a failure shows before the first difference.
const REPORT_CONTEXT_BYTES: usize = 60;

/// The test cases of one program, and the verdicts of those that have run.
pub(crate) struct Suite {
    program: Program,
    /// The name of the file of cases for messages: the program's name, followed by [`SUFFIX`].
    pub name: String,
    pub cases: Vec<ListedCase>,
    /// The verdicts so far, in the order of `cases`.
    pub verdicts: Vec<Verdict>,
    /// The run of the first case that has no verdict yet, once it has started.
    runner: Option<Runner>,
}

impl Suite {
    /// Reads the cases of `program`, without running any. `step_limit` holds for each case that sets none of its own.
    pub(crate) fn open(program: &Program, step_limit: u64) -> Result<Self, Diagnostic> {
        let path = path_beside(program.path()?);
        let name = program.origin().name() + SUFFIX;
        if !path.exists() {
            return Err(Diagnostic::error(format!("there is no {name}"))
                .help("`keep` in the debugger starts it with the present run"));
        }
        let base = Options {
            max_steps: Some(step_limit),
            max_int_bits: Options::default().max_int_bits,
            ..program.options().clone()
        };
        let mut cases = Vec::new();
        file::read(Source::from_bytes(&name, &read_regular_file(&path)?)?, |found| {
            cases.push(ListedCase::new(found, &base)?);
            Ok(())
        })?;
        Ok(Self { program: program.clone(), name, cases, verdicts: Vec::new(), runner: None })
    }

    /// Returns whether the suite runs the same copy of the text as `program`. A reloaded text is another copy.
    pub(crate) fn is_for(&self, program: &Program) -> bool {
        std::ptr::eq(self.program.bytes(), program.bytes())
    }

    /// Returns whether `other` has the same cases in the same order.
    pub(crate) fn has_cases_of(&self, other: &Self) -> bool {
        self.cases.iter().map(|listed| &listed.case).eq(other.cases.iter().map(|listed| &listed.case))
    }

    /// Returns a warning if the file has no cases, since passing then proves nothing.
    pub(crate) fn warning(&self) -> Option<Diagnostic> {
        if !self.cases.is_empty() {
            return None;
        }
        let warning = Diagnostic::warning(format!("{} has no cases, so nothing was tested", self.name));
        Some(warning.help("`keep` in the debugger adds the present run"))
    }

    /// Returns whether every case has a verdict.
    pub(crate) fn is_done(&self) -> bool {
        self.verdicts.len() == self.cases.len()
    }

    /// Returns the number of cases that have passed so far.
    pub(crate) fn passed(&self) -> usize {
        self.verdicts.iter().filter(|verdict| verdict.has_passed()).count()
    }

    /// Runs the current case for about a millisecond. Starting a case also takes the time to load the program.
    pub(crate) fn work(&mut self) {
        let Some(listed) = self.cases.get(self.verdicts.len()) else { return };
        let mut runner = match self.runner.take() {
            Some(runner) => runner,
            None => match listed.start(&self.program) {
                Ok(runner) => runner,
                Err(error) => {
                    self.verdicts.push(listed.refused(&error));
                    return;
                }
            },
        };
        match runner.work().status() {
            Some(status) => self.verdicts.push(listed.judge(status, &runner)),
            None => self.runner = Some(runner),
        }
    }

    /// Runs all the remaining cases.
    pub(crate) fn finish(mut self) -> Self {
        while !self.is_done() {
            self.work();
        }
        self
    }

    /// Returns the request that restarts the debugger on the case at `index`. If that case has failed, the request
    /// also goes to where it first went wrong.
    pub(crate) fn load(&self, index: usize) -> Option<Request> {
        let listed = self.cases.get(index)?;
        let variant = Variant {
            options: Options { max_steps: self.program.options().max_steps, ..listed.options.clone() },
            description: format!("case {}", index + 1),
            command: None,
            input: Some(listed.input()),
        };
        let destination = self.verdicts.get(index).and_then(point_of_failure);
        Some(Request::Switch(variant, destination))
    }
}

/// Returns where a failed run printed its first wrong character, or else where it ended. Returns `None` for a pass.
fn point_of_failure(verdict: &Verdict) -> Option<Destination> {
    if verdict.has_passed() {
        None
    } else if let Some(offset) = verdict.mismatch
        && offset < verdict.printed_bytes
    {
        Some(Destination::Output(offset))
    } else if verdict.status == Some(Status::Fault) {
        // The debugger shows a fault only once it has tried the step that fails.
        Some(Destination::Step(verdict.steps + 1))
    } else {
        Some(Destination::Step(verdict.steps))
    }
}

/// Writes the expected and the actual output of each failed case, and then how many cases have passed.
impl fmt::Display for Suite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = visible(&self.name);
        for (index, (listed, verdict)) in self.cases.iter().zip(&self.verdicts).enumerate() {
            if verdict.has_passed() {
                continue;
            }
            let [expected, actual] = listed.comparison(verdict, REPORT_CONTEXT_BYTES);
            writeln!(f, "{name}:{}: case {} failed: {}", listed.line, index + 1, listed.call())?;
            writeln!(f, "  expected {expected}")?;
            writeln!(f, "  actual   {actual}")?;
            if let Some(problem) = &verdict.problem {
                writeln!(f, "  {}", problem.message())?;
            }
        }
        write!(f, "{name}: {} of {} passed", self.passed(), count(self.cases.len(), "case"))
    }
}
