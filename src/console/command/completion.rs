//! The words that a prompt offers to complete a command line.

use super::{all, find, stopping};
use crate::console::expr;
use crate::debugger::{Collection, Session};
use crate::lang::Language;

/// Where the candidates for a word of a command line come from.
#[derive(Clone, Copy)]
pub(crate) enum Completion {
    Nothing,
    /// The names of the commands.
    Commands,
    /// The names of the session's marks.
    Marks,
    /// The events that `catch` takes.
    Events,
    /// The IDs of the stops or of the displays.
    Ids(Collection),
    /// The names that an expression can use.
    Expression,
    /// The names of the themes. Only the front end knows them, so [`Completion::words`] returns none.
    Themes,
    /// The words that this function returns.
    Words(fn() -> Vec<String>),
}

impl Completion {
    /// Returns the completion for the word that follows `line_start`, the beginning of a command line.
    pub(crate) fn after(line_start: &str, language: Language) -> Self {
        let Some(name) = line_start.split_whitespace().next() else { return Self::Commands };
        match find(name, Some(language)) {
            Ok(command) => command.completion,
            Err(_) => Self::Nothing,
        }
    }

    /// Returns all the candidates, whatever has been typed so far.
    pub(crate) fn words(self, session: &Session) -> Vec<String> {
        match self {
            Self::Nothing | Self::Themes => Vec::new(),
            Self::Commands => {
                let mut names: Vec<_> = all().iter().map(|command| command.name.into()).collect();
                // Two languages can have a tool of the same name.
                names.dedup();
                names
            }
            Self::Marks => session.marks.keys().cloned().collect(),
            Self::Events => session.program.language().events().map(|(name, _)| name.into()).collect(),
            Self::Ids(collection) => {
                stopping::all_ids(session, collection).iter().map(u64::to_string).collect()
            }
            Self::Expression => expr::vocabulary(session.machine()),
            Self::Words(list_words) => list_words(),
        }
    }
}
