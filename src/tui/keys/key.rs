//! Parses and prints the names of keys, and matches them with what a terminal sends.

use std::fmt;
use std::str::FromStr;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::source::{Diagnostic, shorten, visible_char};

/// A key with its modifiers, in a normal form, so that a key from the config equals that key from the terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Key {
    code: KeyCode,
    modifiers: KeyModifiers,
}

/// The keys that are written as a word.
const NAMED: [(&str, KeyCode); 16] = [
    ("space", KeyCode::Char(' ')),
    ("enter", KeyCode::Enter),
    ("esc", KeyCode::Esc),
    ("tab", KeyCode::Tab),
    ("backtab", KeyCode::BackTab),
    ("backspace", KeyCode::Backspace),
    ("delete", KeyCode::Delete),
    ("insert", KeyCode::Insert),
    ("home", KeyCode::Home),
    ("end", KeyCode::End),
    ("pageup", KeyCode::PageUp),
    ("pagedown", KeyCode::PageDown),
    ("left", KeyCode::Left),
    ("right", KeyCode::Right),
    ("up", KeyCode::Up),
    ("down", KeyCode::Down),
];

const PREFIXES: [(&str, KeyModifiers); 3] =
    [("ctrl-", KeyModifiers::CONTROL), ("alt-", KeyModifiers::ALT), ("shift-", KeyModifiers::SHIFT)];

const LAST_FUNCTION_KEY: u8 = 24;

impl Key {
    /// Makes a key in its normal form.
    ///
    /// Terminals disagree on whether a capital letter or BackTab comes with Shift, so Shift is folded into those keys.
    fn new(code: KeyCode, modifiers: KeyModifiers) -> Self {
        let is_shifted = modifiers.contains(KeyModifiers::SHIFT);
        let unshifted = modifiers - KeyModifiers::SHIFT;
        match code {
            KeyCode::Char(character) if modifiers.contains(KeyModifiers::CONTROL) => {
                Self { code: KeyCode::Char(normal_control_character(character)), modifiers }
            }
            KeyCode::Char(letter) if is_shifted && letter.is_ascii_alphabetic() => {
                Self { code: KeyCode::Char(letter.to_ascii_uppercase()), modifiers: unshifted }
            }
            KeyCode::Tab | KeyCode::BackTab if is_shifted => {
                Self { code: KeyCode::BackTab, modifiers: unshifted }
            }
            _ => Self { code, modifiers },
        }
    }

    /// Returns whether this key types a character at a prompt.
    pub(crate) fn is_text(self) -> bool {
        matches!(self.code, KeyCode::Char(_)) && self.modifiers.is_empty()
    }

    /// Returns why a terminal cannot send this key, or `None` if it can.
    pub(crate) fn why_unsendable(self) -> Option<String> {
        use KeyCode::{BackTab, Backspace, Char, Enter, Esc, Tab};
        let ctrl = self.modifiers.contains(KeyModifiers::CONTROL);
        let alt = self.modifiers.contains(KeyModifiers::ALT);
        let shift = self.modifiers.contains(KeyModifiers::SHIFT);
        let sent_as = |code, modifiers| Some(format!("terminals send it as {}", Self { code, modifiers }));
        match self.code {
            Char(_) if ctrl && shift => sent_as(self.code, self.modifiers - KeyModifiers::SHIFT),
            Char('i') if ctrl => sent_as(Tab, self.modifiers - KeyModifiers::CONTROL),
            Char('m') if ctrl => sent_as(Enter, self.modifiers - KeyModifiers::CONTROL),
            Char('[') if ctrl => sent_as(Esc, KeyModifiers::NONE),
            // Each of these has an ASCII control code of its own.
            Char(' ' | 'a'..='z' | '\\' | ']' | '^' | '_') if ctrl => None,
            Char(_) if ctrl => Some("terminals have no code for it".into()),
            Char(_) if shift => Some("terminals send only the character that it types".into()),
            Char('[' | 'O') if alt => Some("terminals start their escape sequences with it".into()),
            Esc | BackTab if ctrl || alt || shift => sent_as(self.code, KeyModifiers::NONE),
            Enter | Tab | Backspace if ctrl || shift => {
                sent_as(self.code, self.modifiers & KeyModifiers::ALT)
            }
            _ => None,
        }
    }
}

/// Returns the one character that stands for all those that send the same code as `character` does with Ctrl.
fn normal_control_character(character: char) -> char {
    match character {
        '2' | '@' => ' ',
        '3' => '[',
        '4' => '\\',
        '5' => ']',
        '6' => '^',
        '7' | '/' => '_',
        other => other.to_ascii_lowercase(),
    }
}

impl From<KeyEvent> for Key {
    fn from(KeyEvent { code, mut modifiers, .. }: KeyEvent) -> Self {
        // A character such as `?` already shows that Shift was held.
        if matches!(code, KeyCode::Char(character) if !character.is_ascii_alphabetic()) {
            modifiers -= KeyModifiers::SHIFT;
        }
        Self::new(code, modifiers)
    }
}

impl FromStr for Key {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let mut rest = text;
        let mut modifiers = KeyModifiers::NONE;
        while let Some((prefix, modifier)) =
            PREFIXES.into_iter().find(|(prefix, _)| starts_with_ignoring_case(rest, prefix))
        {
            rest = &rest[prefix.len()..];
            modifiers |= modifier;
        }
        match parse_code(rest) {
            Some(code) => Ok(Self::new(code, modifiers)),
            None => Err(Diagnostic::error(format!("`{}` is not a key", shorten(text, 30)))
                .help("write a character, or a name such as space, f5, pageup or ctrl-n")),
        }
    }
}

fn starts_with_ignoring_case(text: &str, prefix: &str) -> bool {
    text.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}

/// Parses a key without modifiers: a character, a name such as `home`, or a function key such as `f5`.
fn parse_code(text: &str) -> Option<KeyCode> {
    if let Ok(character) = text.parse::<char>()
        && !character.is_control()
    {
        return Some(KeyCode::Char(character));
    }
    if let Some((_, code)) = NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)) {
        return Some(*code);
    }
    let number = text.strip_prefix(['f', 'F'])?.parse().ok()?;
    (1..=LAST_FUNCTION_KEY).contains(&number).then_some(KeyCode::F(number))
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (prefix, modifier) in PREFIXES {
            if self.modifiers.contains(modifier) {
                f.write_str(prefix)?;
            }
        }
        if let Some((name, _)) = NAMED.iter().find(|(_, code)| *code == self.code) {
            f.write_str(name)
        } else if let KeyCode::Char(character) = self.code {
            visible_char(character).fmt(f)
        } else {
            self.code.fmt(f)
        }
    }
}
