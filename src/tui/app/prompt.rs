//! The line that commands and the program's input are typed on.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use tui_input::Input;
use tui_input::backend::crossterm::to_input_request;

use super::{App, Request};
use crate::debug::command;

pub(in crate::tui) struct Prompt {
    pub purpose: Purpose,
    pub input: Input,
    /// How far back in the history it stands, and what was typed before going there.
    recalled: Option<(usize, String)>,
    /// While Tab goes round: the text before the word, the words that fit, and which of them is in.
    pub cycle: Option<(String, Vec<String>, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::tui) enum Purpose {
    Command,
    Input,
}

impl Prompt {
    pub(super) fn new(purpose: Purpose, text: &str) -> Self {
        Self { purpose, input: Input::new(text.into()), recalled: None, cycle: None }
    }

    fn recall(&mut self, history: &[String], is_earlier: bool) {
        let (back, draft) = self.recalled.take().unwrap_or_else(|| (0, self.input.value().into()));
        let back = if is_earlier { history.len().min(back + 1) } else { back.saturating_sub(1) };
        self.input =
            Input::new(if back == 0 { draft.clone() } else { history[history.len() - back].clone() });
        self.recalled = Some((back, draft));
    }
}

impl App {
    pub(super) fn type_key(&mut self, mut prompt: Prompt, key: KeyEvent) {
        let is_command = prompt.purpose == Purpose::Command;
        let is_ctrl = |letter| key.code == KeyCode::Char(letter) && key.modifiers == KeyModifiers::CONTROL;
        let cycle = prompt.cycle.take();
        match key.code {
            _ if key.code == KeyCode::Enter || is_ctrl('j') => return self.accept(&prompt),
            _ if key.code == KeyCode::Esc || is_ctrl('c') => return self.dismiss(&prompt),
            KeyCode::Backspace if is_command && prompt.input.value().is_empty() => return,
            _ if is_ctrl('z') => self.requests.push_back(Request::Suspend),
            KeyCode::Up | KeyCode::Down if is_command => {
                prompt.recall(&self.history, key.code == KeyCode::Up)
            }
            KeyCode::Tab | KeyCode::BackTab if is_command => {
                self.complete(&mut prompt, cycle, key.code == KeyCode::Tab)
            }
            _ => _ = to_input_request(&Event::Key(key)).map(|request| prompt.input.handle(request)),
        }
        self.prompt = Some(prompt);
    }

    fn accept(&mut self, prompt: &Prompt) {
        let line = prompt.input.value();
        if prompt.purpose == Purpose::Input {
            self.debugger.feed_line(line);
            self.is_waiting = false;
            return self.work();
        }
        if !line.trim().is_empty() && self.history.last().is_none_or(|last| last != line) {
            self.history.push(line.into());
        }
        self.submit(line);
    }

    fn dismiss(&mut self, prompt: &Prompt) {
        if prompt.purpose == Purpose::Input {
            self.cancel();
        }
    }

    /// The text before the word being typed, and the words that it could become.
    pub(in crate::tui) fn candidates(&self, line: &str) -> (String, Vec<String>) {
        let before = line.trim_end_matches(|character: char| character.is_alphanumeric() || character == '_');
        // Only the names of commands and themes have hyphens; elsewhere one is a minus.
        let before = match line.split_whitespace().next() {
            _ if !line.trim_start().contains(' ') => "",
            Some("theme" | "help") => line.trim_end_matches(|character| character != ' '),
            _ => before,
        };
        let mut words = match before.trim() {
            "theme" => self.settings.themes.names(),
            _ => command::completions(self.debugger.session(), before),
        };
        words.retain(|word| word.starts_with(line[before.len()..].trim_start()));
        (before.into(), words)
    }

    fn complete(&self, prompt: &mut Prompt, cycle: Option<(String, Vec<String>, usize)>, is_forward: bool) {
        let (before, words, index) = match cycle {
            Some((before, words, index)) => {
                let index = (index + if is_forward { 1 } else { words.len() - 1 }) % words.len();
                (before, words, index)
            }
            None => {
                let (before, words) = self.candidates(prompt.input.value());
                (before, words, 0)
            }
        };
        if let Some(word) = words.get(index) {
            prompt.input = Input::new(format!("{before}{word}"));
            prompt.cycle = Some((before, words, index));
        }
    }
}
