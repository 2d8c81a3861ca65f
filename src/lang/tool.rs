//! Debugger commands that a language brings with it.

use super::{Options, Program};
use crate::machine::DynMachine;
use crate::source::Diagnostic;

pub(crate) struct Tool {
    pub name: &'static str,
    pub arguments: &'static str,
    pub help: &'static str,
    /// What its first argument can be.
    pub completions: fn() -> Vec<String>,
    pub start: Start,
}

type Start = fn(&Program, &dyn DynMachine, &mut dyn Arguments) -> Result<Box<dyn ToolRun>, Diagnostic>;

/// What follows a tool's name, taken from the left. `what` names the argument in an error.
pub(crate) trait Arguments {
    fn word(&mut self, what: &str) -> Result<&str, Diagnostic>;
    fn count(&mut self, what: &str) -> Result<u64, Diagnostic>;
}

/// A tool at work.
pub(crate) trait ToolRun: Send {
    /// Works for about a millisecond, and gives the answer once there is one.
    fn work(&mut self) -> Result<Option<ToolAnswer>, Diagnostic>;
    /// What it is doing, and how much of that is done where this is known.
    fn progress(&self) -> (String, Option<f64>);
}

#[derive(Clone, Debug)]
pub(crate) enum ToolAnswer {
    Text(String),
    /// Instructions that do what was asked for, and what to call them.
    Code {
        title: &'static str,
        code: String,
    },
    Menu(Menu),
    /// The program is to start again in this way.
    Switch(Variant),
}

/// A tool that has its answer from the start.
impl ToolRun for ToolAnswer {
    fn work(&mut self) -> Result<Option<ToolAnswer>, Diagnostic> {
        Ok(Some(self.clone()))
    }

    fn progress(&self) -> (String, Option<f64>) {
        Default::default()
    }
}

/// A table in which each row is a way to run the program.
#[derive(Clone, Debug)]
pub(crate) struct Menu {
    pub title: &'static str,
    pub heading: String,
    pub rows: Vec<(String, Variant)>,
    /// The row of the present run.
    pub current: usize,
}

/// Another way to run the same text.
#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub options: Options,
    pub description: String,
    /// The command that chooses it, for a saved file.
    pub command: String,
}
