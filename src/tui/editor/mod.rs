//! Editing the program's text on the screen. A [`Mode`] turns keys into changes of the [`Draft`].

mod boundaries;
mod rows;
mod text;

use crossterm::event::KeyEvent;
pub(super) use text::TextMode;

use super::component::{Pane, RunView};
use super::draft::Draft;
use super::keys::WordKey;
use crate::machine::Address;

/// A way of editing, such as inserting plain text or overwriting the cells of a grid.
pub(super) trait Mode {
    /// Returns the name that the key bar shows.
    fn name(&self) -> &'static str;

    /// Returns the keys that are special to this mode, each with its label for the key bar.
    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[]
    }

    /// Puts `text`, which was typed or pasted, into `draft` at the caret.
    fn insert(&mut self, text: &str, draft: &mut Draft);

    /// Handles a `key` that is not a plain character, such as an arrow or Backspace.
    fn key(&mut self, key: KeyEvent, draft: &mut Draft);

    /// Handles a `key` that moves by a word or deletes one.
    fn word_key(&mut self, key: WordKey, draft: &mut Draft);

    /// Updates the mode after something else has moved the caret, such as an undo, a redo or a click.
    fn resume(&mut self, _draft: &mut Draft) {}

    /// Returns the pane to show in place of the program's pane. With `None`, the program's pane shows the caret.
    fn pane(&mut self) -> Option<&mut dyn Pane> {
        None
    }
}

/// A function that starts a mode. It puts the caret at the given address, or leaves it alone if there is none.
pub(super) type Start = fn(&RunView<'_>, Option<Address>, &mut Draft) -> Box<dyn Mode>;
