//! Tab completion at the command prompt.

use super::OverlayContext;
use crate::console::command::Completion;

/// The ways to complete the last word of a line, and which of them is chosen.
pub(super) struct Candidates {
    /// The text before the word that is being completed.
    before: String,
    pub words: Vec<String>,
    /// The index of the chosen word.
    pub chosen: usize,
}

impl Candidates {
    /// Returns the candidates for the last word of `line`, with the first one chosen.
    pub(super) fn of(line: &str, context: &OverlayContext<'_>) -> Self {
        let earlier_words = line.trim_end_matches(|character| character != ' ');
        let completion = Completion::after(earlier_words, context.session.program.language());
        // In an expression, a word can also start after an operator. Elsewhere a hyphen is part of the word.
        let before = match completion {
            Completion::Expression => {
                line.trim_end_matches(|character: char| character.is_alphanumeric() || character == '_')
            }
            _ => earlier_words,
        };
        let mut words = match completion {
            Completion::Themes => context.settings.themes.names(),
            _ => completion.words(context.session),
        };
        let partial_word = &line[before.len()..];
        words.retain(|word| word.starts_with(partial_word));
        Self { before: before.into(), words, chosen: 0 }
    }

    /// Moves the choice by `places`, wrapping around at both ends. There must be at least one word.
    pub(super) fn move_choice(&mut self, places: isize) {
        self.chosen = (self.chosen as isize + places).rem_euclid(self.words.len() as isize) as usize;
    }

    /// Returns the line with the chosen word at its end, or `None` if there are no words.
    pub(super) fn completed_line(&self) -> Option<String> {
        let word = self.words.get(self.chosen)?;
        Some(format!("{}{word}", self.before))
    }
}
