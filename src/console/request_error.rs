//! The messages for the requests that the core refuses.

use crate::debugger::RequestError;
use crate::machine::Status;
use crate::source::{Diagnostic, count};

/// Turns `error` into a message with advice.
pub(super) fn describe(error: RequestError) -> Diagnostic {
    match error {
        RequestError::ReplayEndedEarly => Diagnostic::error("the replay ended early"),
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
