//! The prompt: the line on which the user types a command, or input for the program.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Position;
use ratatui::text::Line;
use tui_input::backend::crossterm::to_input_request;
use tui_input::{Input, InputRequest};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::completion::Candidates;
use super::{OverlayContext, Reaction};
use crate::console::command;
use crate::source::unix_lines;
use crate::tui::component::Message;
use crate::tui::keys::{WordKey, typed_character};
use crate::tui::theme::{Role, Theme};
use crate::tui::widgets::{Painter, truncate};

pub(in crate::tui) struct Prompt {
    pub(super) purpose: Purpose,
    input: Input,
    /// The place in the command history, once the user has pressed Up or Down.
    recall: Option<Recall>,
    /// The completions that Tab is cycling through. Any other key ends the cycle.
    candidates: Option<Candidates>,
}

/// What is typed at a prompt.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::tui) enum Purpose {
    /// A command for the debugger.
    Command,
    /// Input for the program.
    Input,
}

/// A place in the command history.
struct Recall {
    /// How many commands back the prompt is. At 0 it shows `typed`.
    age: usize,
    /// The line that the user had typed before going into the history.
    typed: String,
}

impl Prompt {
    /// Returns a prompt in which `text` is already typed.
    pub(in crate::tui) fn new(purpose: Purpose, text: &str) -> Self {
        Self { purpose, input: Input::new(text.into()), recall: None, candidates: None }
    }

    pub(super) fn key(&mut self, key: KeyEvent, context: &OverlayContext<'_>) -> Reaction {
        let is_command = self.purpose == Purpose::Command;
        let is_ctrl = |letter| key.code == KeyCode::Char(letter) && key.modifiers == KeyModifiers::CONTROL;
        let candidates = self.candidates.take();
        if key.code == KeyCode::Enter || is_ctrl('j') {
            return Reaction::Close(Some(self.message(vec![self.input.value().into()])));
        }
        if key.code == KeyCode::Esc || is_ctrl('c') {
            // A program that waits for input has to be paused too.
            return Reaction::Close(if is_command { None } else { Some(Message::Cancel) });
        }
        let is_word_key = WordKey::of(key).is_some();
        match key.code {
            KeyCode::Backspace if is_command && !is_word_key && self.input.value().is_empty() => {
                return Reaction::Close(None);
            }
            KeyCode::Up if is_command => self.go_back_in_history(context.history, 1),
            KeyCode::Down if is_command => self.go_back_in_history(context.history, -1),
            KeyCode::Tab if is_command => self.complete(candidates, 1, context),
            KeyCode::BackTab if is_command => self.complete(candidates, -1, context),
            _ => {
                if let Some(edit) = edit_of(key) {
                    self.input.handle(edit);
                }
            }
        }
        Reaction::Stay(None)
    }

    /// Inserts `text` at the cursor, and enters each line that a line break in `text` completes.
    pub(super) fn paste(&mut self, text: &str) -> Reaction {
        let typed = self.input.value();
        let cursor = typed.char_indices().nth(self.input.cursor()).map_or(typed.len(), |(offset, _)| offset);
        let (before_cursor, after_cursor) = typed.split_at(cursor);
        let mut lines: Vec<_> =
            format!("{before_cursor}{}", unix_lines(text)).split('\n').map(String::from).collect();
        let unfinished = lines.pop().unwrap_or_default();
        self.input =
            Input::new(format!("{unfinished}{after_cursor}")).with_cursor(unfinished.chars().count());
        self.candidates = None;
        self.recall = None;

        if lines.is_empty() {
            return Reaction::Stay(None);
        }
        let rest = self.input.value();
        if !rest.is_empty() {
            match self.purpose {
                Purpose::Command => return Reaction::Stay(Some(self.message(lines))),
                // The program may never ask for input again, so the unfinished line is entered too.
                Purpose::Input => lines.push(rest.into()),
            }
        }
        Reaction::Close(Some(self.message(lines)))
    }

    /// Returns the message that enters `lines`.
    fn message(&self, lines: Vec<String>) -> Message {
        match self.purpose {
            Purpose::Command => Message::Commands(lines),
            Purpose::Input => Message::Input(lines.join("\n")),
        }
    }

    /// Shows the command that is `places` earlier in `history`, or later if `places` is negative.
    fn go_back_in_history(&mut self, history: &[String], places: isize) {
        let recall = self.recall.get_or_insert_with(|| Recall { age: 0, typed: self.input.value().into() });
        recall.age = recall.age.saturating_add_signed(places).min(history.len());
        let line = if recall.age == 0 { &recall.typed } else { &history[history.len() - recall.age] };
        self.input = Input::new(line.clone());
    }

    /// Completes the last word. If Tab is already cycling through candidates, the choice moves by `places`.
    fn complete(&mut self, cycling: Option<Candidates>, places: isize, context: &OverlayContext<'_>) {
        let candidates = match cycling {
            Some(mut candidates) => {
                candidates.move_choice(places);
                candidates
            }
            None => Candidates::of(self.input.value(), context),
        };
        if let Some(line) = candidates.completed_line() {
            self.input = Input::new(line);
            self.candidates = Some(candidates);
        }
    }

    /// Draws the prompt on the last row of `painter`, with a hint above it. Returns the position of the text cursor.
    pub(super) fn render(&self, painter: &mut Painter<'_>, context: &OverlayContext<'_>) -> Position {
        let width = painter.width();
        let y = painter.height().saturating_sub(1);
        painter.clear();
        let hint = self.hint(context, width.saturating_sub(1));
        painter.within(painter.rect(1, 0, usize::MAX, y)).render(hint);

        let label = match self.purpose {
            Purpose::Command => ":",
            Purpose::Input => " input> ",
        };
        let start = painter.put(0, y, label, Role::Key);
        let hidden_columns = self.input.visual_scroll(width.saturating_sub(start + 2).max(1));
        painter.put(start, y, skip_columns(self.input.value(), hidden_columns), Role::Text);
        let cursor_x = start + self.input.visual_cursor().saturating_sub(hidden_columns);
        painter.rect(cursor_x.min(width.saturating_sub(1)), y, 1, 1).as_position()
    }

    /// Returns the line above the prompt: the words that could be typed next, or the help of the typed command.
    fn hint(&self, context: &OverlayContext<'_>, width: usize) -> Line<'static> {
        let theme = &context.settings.theme;
        if self.purpose == Purpose::Input {
            let text = "The program needs input: type a line and press Enter. Esc pauses.";
            return theme.line(&[(text, Role::Io)]);
        }
        if let Some(candidates) = &self.candidates {
            return word_list(theme, &candidates.words, Some(candidates.chosen), width);
        }
        let typed = self.input.value().trim_start();
        if let Some((name, _)) = typed.split_once(' ')
            && let Ok(command) = command::find(name, Some(context.session.program.language()))
        {
            let usage = command.usage() + "  ";
            let help = truncate(command.help, width.saturating_sub(usage.len()));
            return theme.line(&[(&usage, Role::Key), (&help, Role::Muted)]);
        }
        word_list(theme, &Candidates::of(typed, context).words, None, width)
    }
}

/// Lists enough of `words` to fill `width` columns. The list starts shortly before the `chosen` word.
fn word_list(theme: &Theme, words: &[String], chosen: Option<usize>, width: usize) -> Line<'static> {
    const WORDS_BEFORE_CHOSEN: usize = 3;
    let first = chosen.unwrap_or(0).saturating_sub(WORDS_BEFORE_CHOSEN);
    let mut line = Line::default();
    for (index, word) in words.iter().enumerate().skip(first).take(width) {
        let role = if chosen == Some(index) { Role::Selected } else { Role::Muted };
        line.push_span(theme.span(word, role));
        line.push_span(theme.span("  ", Role::Text));
    }
    line
}

/// Returns `text` without the graphemes that lie wholly within its first `columns` columns.
fn skip_columns(text: &str, columns: usize) -> &str {
    if columns == 0 {
        return text;
    }
    let mut end_column = 0;
    for (offset, grapheme) in text.grapheme_indices(true) {
        end_column += grapheme.width();
        if end_column > columns {
            return &text[offset..];
        }
    }
    ""
}

/// Returns the edit that `key` makes. Words and characters are as in the editor, and the rest is left to `tui_input`.
fn edit_of(key: KeyEvent) -> Option<InputRequest> {
    if let Some(word_key) = WordKey::of(key) {
        return Some(match word_key {
            WordKey::MoveBack => InputRequest::GoToPrevWord,
            WordKey::MoveForward => InputRequest::GoToNextWord,
            WordKey::DeleteBack => InputRequest::DeletePrevWord,
            WordKey::DeleteForward => InputRequest::DeleteNextWord,
        });
    }
    match to_input_request(&Event::Key(key))? {
        // `tui_input` would also type a letter that comes with Ctrl and Alt.
        InputRequest::InsertChar(_) => typed_character(key).map(InputRequest::InsertChar),
        edit => Some(edit),
    }
}
