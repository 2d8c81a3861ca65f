//! A forward run of a program, for library users.

use std::fmt;

use crate::console::evaluate;
use crate::debugger::Value;
use crate::lang::{Language, Program};
use crate::machine::{Progress, Report, Runner, Status};
use crate::source::Diagnostic;

/// A program that runs forward only. For breakpoints and reverse execution, use a [`Debugger`](crate::Debugger).
///
/// Up to 64 MiB of the program's output is kept.
pub struct Run {
    language: Language,
    runner: Runner,
}

impl Run {
    /// Starts `program` at step 0.
    pub fn new(program: &Program) -> Self {
        let mut runner = program.runner(program.options().new_io());
        if program.has_input_args() {
            runner.io.close();
        }
        Self { language: program.language(), runner }
    }

    /// Appends `line` to the input of a Spin4 or CUBE program.
    pub fn input(&mut self, line: &str) {
        self.runner.io.feed_line(line);
    }

    /// Takes one step, unless the run has ended or needs input.
    pub fn step(&mut self) -> Status {
        self.run_to(self.steps().saturating_add(1))
    }

    /// Runs the program to its end. The returned status is [`Status::Paused`] only if the program needs more input.
    pub fn finish(&mut self) -> Status {
        self.run_to(u64::MAX)
    }

    /// Runs until `step` is reached, the run ends, or the program needs input.
    pub(crate) fn run_to(&mut self, step: u64) -> Status {
        while self.steps() < step {
            if self.runner.work_until(step) != Progress::Running {
                break;
            }
        }
        self.status()
    }

    /// Returns the status of the run.
    pub fn status(&self) -> Status {
        self.runner.status()
    }

    /// Returns the number of steps taken.
    pub fn steps(&self) -> u64 {
        self.runner.snapshot.step
    }

    /// Returns what the program has printed so far.
    pub fn output(&self) -> &[u8] {
        self.runner.output()
    }

    /// Evaluates a debugger expression, such as `stack[-1] + 1`.
    pub fn evaluate(&self, expression: &str) -> Result<Value, Diagnostic> {
        evaluate(expression, self.runner.snapshot.context(&self.runner.io))
    }

    /// Returns the error that ended the run. Returns `None` if the program has halted or can still continue.
    pub fn problem(&self) -> Option<Diagnostic> {
        self.runner.problem()
    }

    /// Returns the JSON object that `quarterturn run --json` prints.
    pub fn to_json(&self) -> String {
        Report::of(self.language.name(), &self.runner).to_json()
    }
}

impl fmt::Debug for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Run")
            .field("language", &self.language)
            .field("steps", &self.steps())
            .finish_non_exhaustive()
    }
}
