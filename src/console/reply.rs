//! The result of a command: something to show, or something for the front end to do.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use super::cases::Suite;
use super::open::OpenCall;
use super::value::{Notation, NumberFormat};
use super::{cases, command, explanation, visits, wording};
use crate::debugger::{Collection, ExplanationNode, Expr, Response, Session, Visits};
use crate::lang::{Found, Menu, Program, ToolAnswer};
use crate::machine::Report;
use crate::source::{Diagnostic, count, visible, would_lose_data, write_safely};

/// The most bytes of the output or of the state that [`Reply::into_excerpt`] shows.
const MAX_EXCERPT_BYTES: usize = 16 << 10;

/// The result of a command.
///
/// A reply only names what can be large, such as the state. Each front end makes as much text of that as it can show.
#[derive(Debug)]
pub(crate) enum Reply {
    /// A message for the user.
    Said(String),
    /// Confirms a new stop, display or mark. A front end that shows these anyway may drop the message.
    Added(String),
    /// Reports the test case that `keep` has written.
    Kept(String),
    /// The present step or its state has changed.
    Moved,
    /// Show the value of this expression.
    Value(Expr, NumberFormat),
    /// Show the whole state as JSON.
    State,
    /// Show what the program has printed.
    Output,
    Warning(Diagnostic),
    /// The instructions that a language's tool has found.
    Found(Found),
    /// Run the test cases and show their results.
    Cases,
    /// A table of other ways to run the program, from a language's tool.
    Menu(Menu),
    /// The answer to `why`.
    Explanation(Vec<ExplanationNode>),
    /// The answer to `visits`.
    Visits(Visits),
    /// Show the list of commands.
    Help,
    /// Switch to the theme that has this name or is in this file.
    Theme(String),
    /// Open the program in an external editor.
    Edit,
    /// Save the program's text to this file.
    Write(PathBuf),
    /// Put the program's text on the clipboard.
    Copy,
    /// Open another program or, with `None`, the picker.
    Open(Option<OpenCall>),
    Quit,
}

impl Reply {
    /// Returns a message that is safe for a terminal: control characters other than line breaks are made visible.
    pub(super) fn say(text: &str) -> Self {
        let lines: Vec<_> = text.split('\n').map(visible).collect();
        Self::Said(lines.join("\n"))
    }

    /// Turns a response of the core into a reply. For the run that `keep` asked for, this writes the test case.
    pub(super) fn from_response(response: Response, session: &Session) -> Result<Self, Diagnostic> {
        Ok(match response {
            Response::Moved | Response::Tool(ToolAnswer::Switch(_)) => Self::Moved,
            Response::Warning(warning) => Self::Warning(warning),
            Response::Added(collection, id) => {
                Self::added(&describe_item(session, collection, id).unwrap_or_default())
            }
            Response::Marked(name, step) => Self::added(&format!("mark {name} is step {step}")),
            Response::Removed(Collection::Stops, ids) => Self::confirm("deleted", Collection::Stops, &ids),
            Response::Removed(Collection::Displays, ids) => {
                Self::confirm("removed", Collection::Displays, &ids)
            }
            Response::Enabled(ids, is_enabled) => {
                let verb = if is_enabled { "enabled" } else { "disabled" };
                Self::confirm(verb, Collection::Stops, &ids)
            }
            Response::Ignoring(arrivals) => {
                Self::say(&format!("passing over the next {}", count(arrivals, "arrival")))
            }
            Response::NothingToFinish => {
                Self::say("not inside a loop, a group or a string, so there is nothing to finish")
            }
            Response::NoEarlierChange(expr) => Self::say(&format!("no earlier step changed {}", expr.text)),
            Response::NotRepeating(proof) => {
                let earlier_step = proof.step - proof.period;
                let message = format!("step {} does not repeat step {earlier_step}", proof.step);
                Self::Warning(Diagnostic::warning(message))
            }
            Response::Explained(nodes) => Self::Explanation(nodes),
            Response::Visits(visits) => Self::Visits(visits),
            Response::RanAfresh(run) => Self::Kept(cases::keep(session, run)?),
            Response::Tool(ToolAnswer::Found(found)) => Self::Found(found),
            Response::Tool(ToolAnswer::Menu(menu)) => Self::Menu(menu),
        })
    }

    fn added(text: &str) -> Self {
        Self::Added(visible(text).into_owned())
    }

    /// Confirms what was done to the items with these `ids`, as in `deleted stop 3` or `deleted 2 stops`.
    fn confirm(verb: &str, collection: Collection, ids: &[u64]) -> Self {
        let noun = wording::noun(collection);
        match ids {
            [id] => Self::Said(format!("{verb} {noun} {id}")),
            _ => Self::Said(format!("{verb} {}", count(ids.len(), noun))),
        }
    }

    /// Returns the reply as text, with a value, the output or the state cut to about what a screen can show.
    pub(crate) fn into_excerpt(self, session: &Session) -> String {
        match self {
            Self::Value(expr, format) => Notation { format, ..Notation::PAGE }.expr(session, &expr),
            Self::Output => String::from_utf8_lossy(output_excerpt(session)).into_owned(),
            Self::State => state_excerpt(session),
            other => other.into_text(session).unwrap_or_default(),
        }
    }

    /// Returns the whole reply as text, for a front end that has no screen.
    ///
    /// This runs the test cases for [`Reply::Cases`] and writes the file for [`Reply::Write`]. It fails for a reply
    /// that needs the screen.
    pub(crate) fn into_text(self, session: &Session) -> Result<String, Diagnostic> {
        let program = &session.program;
        match self {
            Self::Said(text) | Self::Added(text) | Self::Kept(text) => Ok(text),
            Self::Moved => Ok(wording::position(session)),
            Self::Value(expr, format) => Ok(Notation { format, ..Notation::WHOLE }.expr(session, &expr)),
            Self::State => Ok(session.report().to_json()),
            Self::Output => Ok(String::from_utf8_lossy(session.output()).into_owned()),
            Self::Warning(warning) => Ok(warning.to_string()),
            Self::Found(found) => Ok(found_text(found)),
            Self::Cases => {
                let suite = Suite::open(program, cases::step_limit(program))?.finish();
                match suite.warning() {
                    Some(warning) => Ok(format!("{warning}\n{suite}")),
                    None => Ok(suite.to_string()),
                }
            }
            Self::Menu(menu) => Ok(menu_text(menu)),
            Self::Explanation(nodes) => Ok(explanation::text(&nodes, session)),
            Self::Visits(list) => Ok(visits::text(&list, session)),
            Self::Help => Ok(command::overview()),
            Self::Write(path) => write_program(program, &path),
            Self::Quit => Ok(String::new()),

            Self::Theme(_) => Err(needs_screen("theme")),
            Self::Edit => Err(needs_screen("edit").help("edit the file, then `reload`")),
            Self::Open(_) => Err(needs_screen("open").help("start quarterturn with the other file")),
            Self::Copy => Err(needs_screen("copy")),
        }
    }
}

/// Describes the stop or the display that has this `id`.
fn describe_item(session: &Session, collection: Collection, id: u64) -> Option<String> {
    match collection {
        Collection::Stops => {
            let trigger = &session.stops.get(id)?.trigger;
            Some(format!("{} {id}: {}", trigger.kind(), wording::trigger(trigger)))
        }
        Collection::Displays => Some(wording::display(session, id, session.displays.get(id)?)),
    }
}

fn output_excerpt(session: &Session) -> &[u8] {
    let output = session.output();
    &output[..output.len().min(MAX_EXCERPT_BYTES)]
}

/// Returns the start of the state's JSON, without writing the rest.
fn state_excerpt(session: &Session) -> String {
    let report = Report { output: output_excerpt(session), ..session.report() };
    let mut buffer = Cursor::new([0; MAX_EXCERPT_BYTES]);
    // Writing fails once the buffer is full. That is what cuts a long state short.
    let _ = report.write_line(&mut buffer);
    let written = &buffer.get_ref()[..buffer.position() as usize];
    String::from_utf8_lossy(written).into_owned()
}

fn found_text(found: Found) -> String {
    let mut lines = Vec::new();
    if !found.code.is_empty() {
        lines.push(found.code);
    }
    lines.extend(found.remarks);
    lines.join("\n")
}

fn menu_text(menu: Menu) -> String {
    let mut lines = vec![menu.heading];
    lines.extend(menu.rows.into_iter().map(|(text, _variant)| text));
    lines.join("\n")
}

/// Writes the text of `program` to `path`, and returns a confirmation. It never overwrites a different text.
fn write_program(program: &Program, path: &Path) -> Result<String, Diagnostic> {
    if would_lose_data(path, &[program.bytes()]) {
        let message = format!("{} holds another text, so it was left alone", path.display());
        return Err(Diagnostic::error(message).help("choose another name, or delete it first"));
    }
    write_safely(path, program.bytes())?;
    Ok(wording::written(path, program.bytes()))
}

fn needs_screen(command: &str) -> Diagnostic {
    Diagnostic::error(format!("`{command}` needs the screen"))
}
