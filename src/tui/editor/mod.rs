//! Editing the program's text on the screen. A [`Mode`] turns keys into changes of the [`Draft`].

mod rows;
mod text;

use crossterm::event::KeyEvent;
pub(super) use text::TextMode;

use super::component::{Pane, RunView};
use super::draft::Draft;
use crate::machine::Address;

pub(super) trait Mode {
    /// For the key bar.
    fn name(&self) -> &'static str;

    /// Its own keys, with their labels.
    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[]
    }

    /// Puts in what was typed or pasted.
    fn insert(&mut self, text: &str, draft: &mut Draft);

    /// Any key that types nothing.
    fn key(&mut self, key: KeyEvent, draft: &mut Draft);

    /// Takes the caret that an undo, a redo or a click has left.
    fn resume(&mut self, _draft: &mut Draft) {}

    /// What it shows in place of the program's pane, unless that pane can show the caret itself.
    fn pane(&mut self) -> Option<&mut dyn Pane> {
        None
    }
}

/// Starts a mode, with the caret at an instruction or else where the draft has it.
pub(super) type Start = fn(&RunView<'_>, Option<Address>, &mut Draft) -> Box<dyn Mode>;
