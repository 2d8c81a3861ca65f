//! Debugger commands that a language brings with it.

use super::{Options, Program};
use crate::machine::{DynMachine, Int, Slot};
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
    /// The next word, without taking it.
    fn peek(&self) -> Option<&str>;
    fn integer(&mut self, what: &str) -> Result<Int, Diagnostic>;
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
    Found(Found),
    Menu(Menu),
    /// The program is to start again in this way.
    Switch(Box<Variant>),
}

/// What a finder has found.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    /// What to call the code.
    pub title: &'static str,
    /// Instructions that do what was asked for. There are none if that is so already.
    pub code: String,
    /// What is to be said along with them.
    pub remarks: Vec<String>,
    pub reliance: Option<Reliance>,
}

/// The bits that an answer relies on.
#[derive(Clone, Debug)]
pub(crate) struct Reliance {
    /// Each with its value and a mask.
    pub bytes: Vec<(Slot, u8, u8)>,
    /// What to say if any of them came from input.
    pub caveat: String,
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
    /// The language's own command that chooses its first argument, for a saved file.
    pub command: Option<String>,
    /// The input beyond the arguments, in place of what there is.
    pub input: Option<Vec<u8>>,
}
