//! Debugger commands that belong to one language, such as CUBE's `find`.

use super::{Options, Program};
use crate::machine::{DynMachine, Int, Slot};
use crate::source::Diagnostic;

/// The declaration of a language-specific command.
pub(crate) struct Tool {
    pub name: &'static str,
    /// The syntax of the arguments, as the help shows it.
    pub arguments: &'static str,
    pub help: &'static str,
    /// Returns the words that the prompt offers for the first argument.
    pub completions: fn() -> Vec<String>,
    pub start: Start,
}

/// Parses a tool's arguments, and starts the tool on the program and its current state.
type Start = fn(&Program, &dyn DynMachine, &mut dyn Arguments) -> Result<Box<dyn ToolRun>, Diagnostic>;

/// The words after a tool's name, read from left to right.
///
/// `what` describes the expected argument for an error message, such as `a face`.
pub(crate) trait Arguments {
    fn word(&mut self, what: &str) -> Result<&str, Diagnostic>;
    /// Returns the next word without consuming it.
    fn peek(&self) -> Option<&str>;
    fn integer(&mut self, what: &str) -> Result<Int, Diagnostic>;
}

/// A running tool. It works in short slices, so that the screen stays responsive.
pub(crate) trait ToolRun: Send {
    /// Works for about a millisecond. Returns `None` until the answer is ready.
    fn work(&mut self) -> Result<Option<ToolAnswer>, Diagnostic>;
    /// Returns a description of the current work and, if it is known, the fraction that is done.
    fn progress(&self) -> (String, Option<f64>);
}

#[derive(Clone, Debug)]
pub(crate) enum ToolAnswer {
    Found(Found),
    Menu(Menu),
    /// A request to restart the program as this variant.
    Switch(Box<Variant>),
}

/// The code that a finder has found.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    /// The words that introduce the code, such as `the shortest twists are`.
    pub title: &'static str,
    /// Instructions that reach the goal. Empty if the goal is met already.
    pub code: String,
    /// Notes to show with the code.
    pub remarks: Vec<String>,
    /// Set if the code works only while some bits keep their current values.
    pub reliance: Option<Reliance>,
}

/// The bits that an answer relies on.
#[derive(Clone, Debug)]
pub(crate) struct Reliance {
    /// Each entry is the slot of a byte, its current value, and a mask of the bits that matter.
    pub bytes: Vec<(Slot, u8, u8)>,
    /// A remark to add if any of the bits came from the input.
    pub caveat: String,
}

/// A tool that needs no time can return its answer as its run.
impl ToolRun for ToolAnswer {
    fn work(&mut self) -> Result<Option<ToolAnswer>, Diagnostic> {
        Ok(Some(self.clone()))
    }

    fn progress(&self) -> (String, Option<f64>) {
        (String::new(), None)
    }
}

/// A table from which the user picks a variant of the program to run.
#[derive(Clone, Debug)]
pub(crate) struct Menu {
    pub title: &'static str,
    pub heading: String,
    /// The text of each row, and the variant that picking the row starts.
    pub rows: Vec<(String, Variant)>,
    /// The index of the row that stands for the current run.
    pub current: usize,
}

/// Other options or other input for the same program text.
#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub options: Options,
    /// What to tell the user after the switch.
    pub description: String,
    /// The tool command that selects this variant, such as `topology 201`. Saved sessions record it.
    pub command: Option<String>,
    /// Input that replaces the current input. It is read after the arguments.
    pub input: Option<Vec<u8>>,
}
