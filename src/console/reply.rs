//! What a command has to say, or asks of the front end.

use std::io::Cursor;
use std::path::PathBuf;

use super::value::{Notation, NumberFormat};
use super::{cases, command, explanation, visits, wording};
use crate::debugger::{Collection, Expr, Node, RequestError, Response, Session, Visits};
use crate::lang::{Found, Menu, ToolAnswer};
use crate::machine::{Report, Status};
use crate::source::{Diagnostic, count, differs_on_disk, visible, write_atomically};

/// What can be large is only named here, so that each front end makes as much text of it as it can show.
#[derive(Debug)]
pub(crate) enum Reply {
    Said(String),
    /// Something was added that a screen shows anyway.
    Added(String),
    /// A test case was written.
    Kept(String),
    Moved,
    Value(Expr, NumberFormat),
    State,
    Output,
    Warning(Diagnostic),
    Found(Found),
    /// The test cases are to be run and shown.
    Cases,
    Menu(Menu),
    Explanation(Vec<Node>),
    Visits(Visits),
    Help,
    Theme(String),
    Edit,
    /// The program's text is to be saved here.
    Write(PathBuf),
    Copy,
    Quit,
}

impl Reply {
    pub(super) fn say(text: &str) -> Self {
        Self::Said(text.split('\n').map(visible).collect::<Vec<_>>().join("\n"))
    }

    pub(super) fn of(response: Response, session: &Session) -> Result<Self, Diagnostic> {
        let added = |text: Option<String>| Self::Added(visible(&text.unwrap_or_default()).into());
        let done = |verb: &str, collection, ids: &[u64]| match ids {
            [id] => Self::Said(format!("{verb} {} {id}", wording::noun(collection))),
            _ => Self::Said(format!("{verb} {}", count(ids.len(), wording::noun(collection)))),
        };
        Ok(match response {
            Response::Moved | Response::Tool(ToolAnswer::Switch(_)) => Self::Moved,
            Response::Warning(warning) => Self::Warning(warning),
            Response::Added(Collection::Stops, id) => added(
                session
                    .stops
                    .get(id)
                    .map(|stop| format!("{} {id}: {}", stop.trigger.kind(), wording::trigger(&stop.trigger))),
            ),
            Response::Added(Collection::Displays, id) => {
                added(session.displays.get(id).map(|expr| wording::display(session, id, expr)))
            }
            Response::Marked(name, step) => added(Some(format!("mark {name} is step {step}"))),
            Response::Removed(Collection::Stops, ids) => done("deleted", Collection::Stops, &ids),
            Response::Removed(Collection::Displays, ids) => done("removed", Collection::Displays, &ids),
            Response::Enabled(ids, is_enabled) => {
                done(if is_enabled { "enabled" } else { "disabled" }, Collection::Stops, &ids)
            }
            Response::Ignoring(arrivals) => {
                Self::say(&format!("passing over the next {}", count(arrivals, "arrival")))
            }
            Response::NothingToFinish => {
                Self::say("not inside a loop, a group or a string, so there is nothing to finish")
            }
            Response::NoEarlierChange(expr) => Self::say(&format!("no earlier step changed {}", expr.text)),
            Response::NotRepeating(proof) => {
                let message =
                    format!("step {} does not repeat step {}", proof.step, proof.step - proof.period);
                Self::Warning(Diagnostic::warning(message))
            }
            Response::Explained(nodes) => Self::Explanation(nodes),
            Response::Visits(visits) => Self::Visits(visits),

            Response::Tool(ToolAnswer::Found(found)) => Self::Found(found),
            Response::RanAfresh(outcome) => Self::Kept(cases::keep(session, outcome)?),
            Response::Tool(ToolAnswer::Menu(menu)) => Self::Menu(menu),
        })
    }

    /// As much of the reply as a screen can show.
    pub(crate) fn into_excerpt(self, session: &Session) -> String {
        const MOST_BYTES: usize = 1 << 14;
        let start =
            |bytes: &[u8]| String::from_utf8_lossy(&bytes[..bytes.len().min(MOST_BYTES)]).into_owned();
        match self {
            Self::Value(expr, format) => Notation { format, ..Notation::PAGE }.expr(session, &expr),
            Self::Output => start(session.output()),
            Self::State => {
                let output = &session.output()[..session.output().len().min(MOST_BYTES)];
                // Writing fails, and so stops, once the buffer is full.
                let mut buffer = Cursor::new([0; MOST_BYTES]);
                let _ = Report { output, ..session.report() }.write_line(&mut buffer);
                start(&buffer.get_ref()[..buffer.position() as usize])
            }
            other => other.into_text(session).unwrap_or_default(),
        }
    }

    /// The whole reply, for a front end that has only text.
    pub(crate) fn into_text(self, session: &Session) -> Result<String, Diagnostic> {
        Ok(match self {
            Self::Said(text) | Self::Added(text) | Self::Kept(text) => text,
            Self::Found(Found { code, remarks, .. }) => [code]
                .into_iter()
                .filter(|code| !code.is_empty())
                .chain(remarks)
                .collect::<Vec<_>>()
                .join("\n"),
            Self::Cases => cases::Suite::open(&session.program, cases::step_limit(&session.program))?
                .finish()
                .to_string(),
            Self::Moved => wording::position(session),
            Self::Value(expr, format) => Notation { format, ..Notation::WHOLE }.expr(session, &expr),
            Self::State => session.report().to_json(),
            Self::Output => String::from_utf8_lossy(session.output()).into_owned(),
            Self::Warning(warning) => warning.to_string(),
            Self::Menu(menu) => menu.rows.iter().fold(menu.heading, |text, (row, _)| text + "\n" + row),
            Self::Explanation(nodes) => explanation::text(&nodes, session),
            Self::Visits(list) => visits::text(&list, session),
            Self::Help => command::overview(),
            Self::Theme(_) => return Err(Diagnostic::error("`theme` needs the screen")),
            Self::Edit => {
                return Err(Diagnostic::error("`edit` needs the screen").help("edit the file, then `reload`"));
            }
            Self::Copy => return Err(Diagnostic::error("`copy` needs the screen")),
            Self::Write(path) if differs_on_disk(&path, &[session.program.bytes()]) => {
                let error =
                    Diagnostic::error(format!("{} holds another text, so it was left alone", path.display()));
                return Err(error.help("choose another name, or delete it first"));
            }
            Self::Write(path) => write_atomically(&path, session.program.bytes())
                .map(|()| wording::written(&path, session.program.bytes()))?,
            Self::Quit => String::new(),
        })
    }
}

pub(super) fn explain(error: RequestError) -> Diagnostic {
    match error {
        RequestError::NothingToUndo => Diagnostic::error("there is no change to undo"),
        RequestError::NotPrinted { index, total, end: (step, status) } => {
            let ending = match status {
                Status::Halted => String::new(),
                Status::Paused => format!(", and needs input after step {step}"),
                other => format!(", and ends as {} after step {step}", other.name()),
            };
            Diagnostic::error(format!("character {index} has not been printed"))
                .help(format!("the run prints {}, counted from 0{ending}", count(total, "character")))
        }
        RequestError::NoStops => Diagnostic::error("there is no stop to list the visits of")
            .help("set one with `break`, `watch` or `catch`"),
        RequestError::NothingWritten => {
            Diagnostic::error("no recent step has written a value").help("name the place to ask about")
        }
        RequestError::Punctuation(step) => {
            Diagnostic::error(format!("this character has no value: step {step} printed it as punctuation"))
                .help("ask about one of the characters of a value")
        }
        RequestError::Refused(diagnostic) => diagnostic,
    }
}
