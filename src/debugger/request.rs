//! What can be asked of the core, and what it answers.

use std::sync::Arc;

use super::{Edit, ExplanationNode, Expr, FreshRun, Stop, Subject, Visits};
use crate::lang::{Program, ToolAnswer, ToolRun, Variant};
use crate::machine::{Address, Anchor, Direction, LoopProof, Status};
use crate::source::{Diagnostic, Source, TextDiff};

pub(crate) enum Request {
    /// Takes this number of steps, past any stop.
    Step(Direction, u64),
    /// Takes one step, or crosses a whole stretch of padding.
    Stride(Direction),
    /// Goes to this step, past any stop.
    Seek(u64),
    /// Goes to the next stop in this direction.
    Resume(Direction),
    /// Like a forward [`Request::Resume`] from step 0, but a stop at step 0 itself counts too.
    Start,
    /// Goes on with the move that a stop has paused, unless that move has reached its goal.
    ResumeMove,
    /// Resumes for this number of steps, or to the end of a stretch of padding. It raises no warnings.
    Play(u64),
    Next(Direction),
    Finish(Direction),
    RunTo(Address),
    /// Goes back to the latest step that changed the expression.
    LastChange(Expr),
    /// Goes to the step that prints this character, in the past or in the future.
    SeekOutput(OutputIndex),
    /// Goes to the step that made a value.
    SeekOrigin(Subject),
    /// Explains how a value was computed, to this number of levels.
    Explain(Subject, usize),
    /// Lists the steps at which the stops with these ids trigger. With no ids, it takes all enabled stops.
    ListVisits(Vec<u64>),
    /// Checks that the present repeats the state this number of steps earlier. If so, the status becomes `endless`.
    ConfirmLoop(u64),
    /// Goes to step 0 and drops the user's changes.
    Restart,
    /// Like [`Request::Restart`], but it also drops the input that was added.
    Rerun,
    /// Drops everything that was not there when the program was opened.
    Reset,

    AddStop(Stop),
    ReplaceStop(u64, Stop),
    ToggleBreakpoint(Address),
    /// For each stop's id, an instruction in an earlier text. The stop moves to where that instruction is now.
    Reanchor(Vec<(u64, (Arc<Source>, Anchor))>),
    EnableStops(Vec<u64>, bool),
    SetHits {
        stop: u64,
        hits: u64,
    },
    SetIgnore {
        stop: u64,
        arrivals: u64,
    },
    AddDisplay(Expr),
    Remove(Collection, Vec<u64>),
    /// Makes this the id of the next stop or display that is added.
    SetNextId(Collection, u32),
    /// Gives a name to a step.
    Mark(String, u64),

    Change(Edit),
    Undo,
    /// Adds `bytes` to the input. `starts_line` and `ends_line` end a line before and after them, even without a line
    /// break.
    Feed {
        starts_line: bool,
        bytes: Vec<u8>,
        ends_line: bool,
    },
    /// Loads a new text of the program and runs it to the same step, or to its end if the old run had ended.
    /// Breakpoints follow the diff between the two texts, which is computed if it is not given.
    Reload(Program, Option<TextDiff>),
    /// Loads another program, at step 0 and with no input but its arguments.
    Replace(Program),
    /// Starts again in another variant, and goes to the destination if there is one.
    Switch(Variant, Option<Destination>),
    /// Runs a copy from the start, without the user's changes, for at most this number of steps.
    RunAfresh(u64),
    RunTool(Box<dyn ToolRun>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Destination {
    Step(u64),
    /// The step that prints this byte.
    Output(usize),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Collection {
    Stops,
    Displays,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum OutputIndex {
    Byte(usize),
    Character(usize),
}

#[derive(Debug)]
pub(crate) enum Response {
    /// The present has moved or changed; the session says why it stands where it does.
    Moved,
    Warning(Diagnostic),
    /// A stop or a display was added, with this id.
    Added(Collection, u64),
    Removed(Collection, Vec<u64>),
    Enabled(Vec<u64>, bool),
    /// A stop will pass over this number of arrivals.
    Ignoring(u64),
    Marked(String, u64),
    NothingToFinish,
    NoEarlierChange(Expr),
    /// The proof of a [`Request::ConfirmLoop`] does not hold.
    NotRepeating(LoopProof),
    Explained(Vec<ExplanationNode>),
    Visits(Visits),
    RanAfresh(FreshRun),
    Tool(ToolAnswer),
}

#[derive(Debug)]
pub(crate) enum RequestError {
    NothingToUndo,
    NoStops,
    /// No recent step wrote a value that could be asked about.
    NothingWritten,
    /// The character that was asked about stands for no value. This step printed it.
    Punctuation(u64),
    /// The character `index` is never printed. The run prints `total` characters, and has this step and status at its `end`.
    NotPrinted {
        index: usize,
        total: usize,
        end: (u64, Status),
    },
    /// Steps that had run before could not be replayed.
    ReplayEndedEarly,
    /// The language has refused the request, for this reason.
    Refused(Diagnostic),
}

impl Request {
    pub(crate) fn feed_line(line: &str) -> Self {
        Self::Feed { starts_line: true, bytes: format!("{line}\n").into(), ends_line: true }
    }
}
