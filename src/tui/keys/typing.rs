//! The keys that mean the same in the editor and at a prompt. The config cannot change them.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

/// A key that moves by a word or deletes one.
#[derive(Clone, Copy)]
pub(crate) enum WordKey {
    MoveBack,
    MoveForward,
    DeleteBack,
    DeleteForward,
}

impl WordKey {
    /// Returns what `key` does to a word, if it does anything.
    pub(crate) fn of(key: KeyEvent) -> Option<Self> {
        use KeyCode::{Backspace, Char, Delete, Left, Right};
        const ALT: KeyModifiers = KeyModifiers::ALT;
        const CTRL: KeyModifiers = KeyModifiers::CONTROL;
        match (key.modifiers, key.code) {
            (ALT | CTRL, Left) | (ALT, Char('b')) => Some(Self::MoveBack),
            (ALT | CTRL, Right) | (ALT, Char('f')) => Some(Self::MoveForward),
            (ALT | CTRL, Backspace) | (CTRL, Char('w')) => Some(Self::DeleteBack),
            (ALT | CTRL, Delete) | (ALT, Char('d')) => Some(Self::DeleteForward),
            // A terminal that reports Backspace as Ctrl-H reports Alt-Backspace in this way.
            (modifiers, Char('h')) if modifiers == CTRL | ALT => Some(Self::DeleteBack),
            _ => None,
        }
    }
}

/// Returns the character that `key` types, if it types one.
pub(crate) fn typed_character(key: KeyEvent) -> Option<char> {
    let KeyCode::Char(character) = key.code else { return None };
    let has_control = key.modifiers.contains(KeyModifiers::CONTROL);
    let has_alt = key.modifiers.contains(KeyModifiers::ALT);
    let is_plain = !has_control && !has_alt;
    // Windows reports AltGr as Ctrl and Alt together. No keyboard needs AltGr for an ASCII letter.
    let is_alt_gr = has_control && has_alt && !character.is_ascii_alphabetic();
    (is_plain || is_alt_gr).then_some(character)
}
