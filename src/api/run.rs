//! A forward run of a program, for library users.

use std::fmt;

use crate::console::evaluate;
use crate::debugger::Value;
use crate::lang::{Language, Program};
use crate::machine::{Io, Progress, Report, Runner, Status};
use crate::source::Diagnostic;

/// A program that runs forward only. For stops and travel in time, use a [`Debugger`](crate::Debugger).
///
/// Its output is kept, up to 64 MiB.
pub struct Run {
    language: Language,
    runner: Runner,
}

impl Run {
    /// Starts `program` at step 0.
    pub fn new(program: &Program) -> Self {
        let mut runner = program.runner(Io::keeping_output(program.options().limits().kept_output()));
        if program.has_input_args() {
            runner.io.close();
        }
        Self { language: program.language(), runner }
    }

    /// Adds a line to the input of a Spin4 or CUBE program.
    pub fn input(&mut self, line: &str) {
        self.runner.io.feed_line(line);
    }

    /// Takes one step, unless the run has ended or needs input.
    pub fn step(&mut self) -> Status {
        self.run_to(self.steps().saturating_add(1))
    }

    /// Runs to the end. The status is [`Status::Paused`] only if the program needs more input.
    pub fn finish(&mut self) -> Status {
        self.run_to(u64::MAX)
    }

    fn run_to(&mut self, step: u64) -> Status {
        while self.steps() < step && self.runner.work_until(step) == Progress::Running {}
        self.status()
    }

    /// How the run stands.
    pub fn status(&self) -> Status {
        self.runner.status()
    }

    /// The steps taken.
    pub fn steps(&self) -> u64 {
        self.runner.snapshot.step
    }

    /// What the program has printed.
    pub fn output(&self) -> &[u8] {
        self.runner.output()
    }

    /// The value of a debugger expression, such as `stack[-1] + 1`.
    pub fn evaluate(&self, expression: &str) -> Result<Value, Diagnostic> {
        evaluate(expression, self.runner.snapshot.context(&self.runner.io))
    }

    /// Why the run ended, if that was not by halting.
    pub fn problem(&self) -> Option<Diagnostic> {
        self.runner.problem()
    }

    /// The object that `quarterturn run --json` prints.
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
