//! The line that commands and the program's input are typed on.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Position;
use ratatui::text::Line;
use tui_input::backend::crossterm::to_input_request;
use tui_input::{Input, InputRequest};
use unicode_width::UnicodeWidthChar;

use super::{OverlayContext, Reaction};
use crate::console::command::{self, Completion};
use crate::source::unix_lines;
use crate::tui::component::Message;
use crate::tui::theme::Role;
use crate::tui::widgets::{Painter, truncate};

pub(in crate::tui) struct Prompt {
    pub(super) purpose: Purpose,
    input: Input,
    /// How far back in the history it stands, and what was typed before going there.
    recalled: Option<(usize, String)>,
    /// While Tab goes round: what there is to choose from, and which is in.
    cycle: Option<(Candidates, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::tui) enum Purpose {
    Command,
    Input,
}

/// The text before the word being typed, and the words that it could become.
struct Candidates {
    before: String,
    words: Vec<String>,
}

impl Prompt {
    pub(in crate::tui) fn new(purpose: Purpose, text: &str) -> Self {
        Self { purpose, input: Input::new(text.into()), recalled: None, cycle: None }
    }

    pub(super) fn key(&mut self, key: KeyEvent, context: &OverlayContext<'_>) -> Reaction {
        let is_command = self.purpose == Purpose::Command;
        let is_ctrl = |letter| key.code == KeyCode::Char(letter) && key.modifiers == KeyModifiers::CONTROL;
        let cycle = self.cycle.take();
        match key.code {
            _ if key.code == KeyCode::Enter || is_ctrl('j') => {
                return Reaction::Close(Some(self.message(vec![self.input.value().into()])));
            }
            _ if key.code == KeyCode::Esc || is_ctrl('c') => {
                return Reaction::Close((!is_command).then_some(Message::Cancel));
            }
            KeyCode::Backspace if is_command && self.input.value().is_empty() => {
                return Reaction::Close(None);
            }

            KeyCode::Up | KeyCode::Down if is_command => {
                self.recall(context.history, key.code == KeyCode::Up)
            }
            KeyCode::Tab | KeyCode::BackTab if is_command => {
                self.complete(cycle, key.code == KeyCode::Tab, context)
            }
            _ => _ = edit_of(key).map(|request| self.input.handle(request)),
        }
        Reaction::Stay(None)
    }

    /// Puts `text` in at the cursor, and enters each line that it completes.
    pub(super) fn paste(&mut self, text: &str) -> Reaction {
        let typed = self.input.value();
        let cut = typed.char_indices().nth(self.input.cursor()).map_or(typed.len(), |(at, _)| at);
        let (before, after) = typed.split_at(cut);
        let mut lines: Vec<_> =
            format!("{before}{}", unix_lines(text)).split('\n').map(String::from).collect();
        let start = lines.pop().unwrap_or_default();
        self.input = Input::new(format!("{start}{after}")).with_cursor(start.chars().count());
        (self.cycle, self.recalled) = (None, None);
        match self.input.value() {
            _ if lines.is_empty() => return Reaction::Stay(None),
            "" => {}
            _ if self.purpose == Purpose::Command => return Reaction::Stay(Some(self.message(lines))),
            // The program may never ask again, so the last line cannot wait for that.
            rest => lines.push(rest.into()),
        }
        Reaction::Close(Some(self.message(lines)))
    }

    fn message(&self, lines: Vec<String>) -> Message {
        match self.purpose {
            Purpose::Command => Message::Commands(lines),
            Purpose::Input => Message::Input(lines.join("\n")),
        }
    }

    fn recall(&mut self, history: &[String], is_earlier: bool) {
        let (back, draft) = self.recalled.take().unwrap_or_else(|| (0, self.input.value().into()));
        let back = if is_earlier { history.len().min(back + 1) } else { back.saturating_sub(1) };
        self.input =
            Input::new(if back == 0 { draft.clone() } else { history[history.len() - back].clone() });
        self.recalled = Some((back, draft));
    }

    fn complete(
        &mut self,
        cycle: Option<(Candidates, usize)>,
        is_forward: bool,
        context: &OverlayContext<'_>,
    ) {
        let (candidates, index) = match cycle {
            Some((candidates, index)) => {
                let count = candidates.words.len();
                (candidates, (index + if is_forward { 1 } else { count - 1 }) % count)
            }
            None => (Candidates::of(self.input.value(), context), 0),
        };
        if let Some(word) = candidates.words.get(index) {
            self.input = Input::new(format!("{}{word}", candidates.before));
            self.cycle = Some((candidates, index));
        }
    }

    /// Draws on the last line, with a hint above it, and says where the text cursor is.
    pub(super) fn render(&self, painter: &mut Painter<'_>, context: &OverlayContext<'_>) -> Position {
        let (width, y) = (painter.width(), painter.height().saturating_sub(1));
        painter.clear();
        painter.within(painter.rect(1, 0, usize::MAX, y)).render(self.hint(context, width.saturating_sub(1)));
        let start =
            painter.put(0, y, if self.purpose == Purpose::Command { ":" } else { " input> " }, Role::Key);
        let hidden = self.input.visual_scroll(width.saturating_sub(start + 2).max(1));
        let mut columns = 0;
        let shown = self.input.value().trim_start_matches(|character| {
            columns += UnicodeWidthChar::width(character).unwrap_or(0);
            hidden > 0 && columns <= hidden
        });
        painter.put(start, y, shown, Role::Text);
        let x = (start + self.input.visual_cursor().saturating_sub(hidden)).min(width.saturating_sub(1));
        painter.rect(x, y, 1, 1).as_position()
    }

    /// What could be typed next, or what the command does.
    fn hint(&self, context: &OverlayContext<'_>, width: usize) -> Line<'static> {
        let theme = &context.settings.theme;
        let offer = |words: &[String], chosen: Option<usize>| {
            let role = |index| if chosen == Some(index) { Role::Selected } else { Role::Muted };
            let shown = words.iter().enumerate().skip(chosen.unwrap_or(0).saturating_sub(3)).take(width);
            shown
                .flat_map(|(index, word)| [theme.span(word, role(index)), theme.span("  ", Role::Text)])
                .collect()
        };
        let typed = self.input.value().trim_start();
        match (
            &self.cycle,
            typed
                .split_once(' ')
                .and_then(|(name, _)| command::find(name, Some(context.session.program.language())).ok()),
        ) {
            _ if self.purpose == Purpose::Input => {
                theme.line(&[("The program needs input: type a line and press Enter. Esc pauses.", Role::Io)])
            }
            (Some((candidates, chosen)), _) => offer(&candidates.words, Some(*chosen)),
            (_, Some(command)) => {
                let usage = command.usage() + "  ";
                theme.line(&[
                    (&usage, Role::Key),
                    (&truncate(command.help, width.saturating_sub(usage.len())), Role::Muted),
                ])
            }
            _ => offer(&Candidates::of(typed, context).words, None),
        }
    }
}

/// The keys of readline. The crate leaves out those with Alt.
fn edit_of(key: KeyEvent) -> Option<InputRequest> {
    match (key.modifiers, key.code) {
        (KeyModifiers::ALT, KeyCode::Left | KeyCode::Char('b')) => Some(InputRequest::GoToPrevWord),
        (KeyModifiers::ALT, KeyCode::Right | KeyCode::Char('f')) => Some(InputRequest::GoToNextWord),
        (KeyModifiers::ALT, KeyCode::Delete | KeyCode::Char('d')) => Some(InputRequest::DeleteNextWord),
        _ => to_input_request(&Event::Key(key)),
    }
}

impl Candidates {
    fn of(line: &str, context: &OverlayContext<'_>) -> Self {
        let last_word = line.trim_end_matches(|character| character != ' ');
        let completion = Completion::after(last_word, context.session.program.language());
        // Only in an expression is a hyphen a minus, and can a word start after a sign.
        let before = match completion {
            Completion::Expression => {
                line.trim_end_matches(|character: char| character.is_alphanumeric() || character == '_')
            }
            _ => last_word,
        };
        let mut words = match completion {
            Completion::Themes => context.settings.themes.names(),
            _ => completion.words(context.session),
        };
        words.retain(|word| word.starts_with(&line[before.len()..]));
        Self { before: before.into(), words }
    }
}
