//! A key as the config names it, and as a terminal sends it.

use std::fmt;
use std::str::FromStr;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::source::{Diagnostic, shorten, visible_char};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Key {
    code: KeyCode,
    modifiers: KeyModifiers,
}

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

impl Key {
    /// Terminals disagree on whether a capital comes with shift, so shift is folded into the key.
    fn new(code: KeyCode, modifiers: KeyModifiers) -> Self {
        let (is_shifted, unshifted) =
            (modifiers.contains(KeyModifiers::SHIFT), modifiers - KeyModifiers::SHIFT);
        match code {
            KeyCode::Char(character) if modifiers.contains(KeyModifiers::CONTROL) => {
                Self { code: KeyCode::Char(with_control(character)), modifiers }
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

    /// Whether it types a character where there is a prompt.
    pub(crate) fn is_text(self) -> bool {
        matches!(self.code, KeyCode::Char(_)) && self.modifiers.is_empty()
    }

    /// Why no terminal can send this key, if none can.
    pub(crate) fn obstacle(self) -> Option<String> {
        use KeyCode::{BackTab, Backspace, Char, Enter, Esc, Tab};
        let [ctrl, alt, shift] = PREFIXES.map(|(_, modifier)| self.modifiers.contains(modifier));
        let without = |modifiers| self.modifiers - modifiers;
        let (code, modifiers) = match self.code {
            Char(_) if ctrl && shift => (self.code, without(KeyModifiers::SHIFT)),
            Char('i') if ctrl => (Tab, without(KeyModifiers::CONTROL)),
            Char('m') if ctrl => (Enter, without(KeyModifiers::CONTROL)),
            Char('[') if ctrl => (Esc, KeyModifiers::NONE),
            Char(' ' | 'a'..='z' | '\\' | ']' | '^' | '_') if ctrl => return None,
            Char(_) if ctrl => return Some("terminals have no code for it".into()),
            Char(_) if shift => return Some("terminals send only the character that it types".into()),
            Char('[' | 'O') if alt => return Some("terminals start their escape sequences with it".into()),
            Esc | BackTab if ctrl || alt || shift => (self.code, KeyModifiers::NONE),
            Enter | Tab | Backspace if ctrl || shift => (self.code, self.modifiers & KeyModifiers::ALT),
            _ => return None,
        };
        Some(format!("terminals send it as {}", Self { code, modifiers }))
    }
}

/// Several keys send one control code. This gives each code one name.
fn with_control(character: char) -> char {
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
        // The character says already that shift was held.
        if matches!(code, KeyCode::Char(character) if !character.is_ascii_alphabetic()) {
            modifiers -= KeyModifiers::SHIFT;
        }
        Self::new(code, modifiers)
    }
}

impl FromStr for Key {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let (mut rest, mut modifiers) = (text, KeyModifiers::NONE);
        let starts = |rest: &str, prefix: &str| {
            rest.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
        };
        while let Some((prefix, modifier)) = PREFIXES.into_iter().find(|(prefix, _)| starts(rest, prefix)) {
            (rest, modifiers) = (&rest[prefix.len()..], modifiers | modifier);
        }
        let character =
            rest.parse().ok().filter(|character: &char| !character.is_control()).map(KeyCode::Char);
        let named = NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(rest)).map(|(_, code)| *code);
        let function = rest
            .strip_prefix(['f', 'F'])
            .and_then(|number| number.parse().ok())
            .filter(|number| (1..=24).contains(number));
        character.or(named).or(function.map(KeyCode::F)).map(|code| Self::new(code, modifiers)).ok_or_else(
            || {
                Diagnostic::error(format!("`{}` is not a key", shorten(text, 30)))
                    .help("write a character, or a name such as space, f5, pageup or ctrl-n")
            },
        )
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut held = PREFIXES.iter().filter(|(_, modifier)| self.modifiers.contains(*modifier));
        held.try_for_each(|(prefix, _)| f.write_str(prefix))?;
        match (NAMED.iter().find(|(_, code)| *code == self.code), self.code) {
            (Some((name, _)), _) => f.write_str(name),
            (_, KeyCode::Char(character)) => visible_char(character).fmt(f),
            (_, other) => other.fmt(f),
        }
    }
}
