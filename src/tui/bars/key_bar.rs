//! The keys that apply now.

use ratatui::text::Line;

use crate::tui::keys::{BINDINGS, Keymap};
use crate::tui::theme::Role;
use crate::tui::widgets::Painter;

/// The names of bindings, each with its label. A key that cannot be rebound stands for itself.
pub(in crate::tui) struct KeyBar {
    /// The name of the editor's mode.
    pub mode: Option<&'static str>,
    /// Those that do not fit are dropped from the right.
    pub offers: Vec<(&'static str, &'static str)>,
    pub always: &'static [(&'static str, &'static str)],
}

impl KeyBar {
    pub(in crate::tui) fn render(&self, painter: &mut Painter<'_>, keymap: &Keymap) {
        let entry = |&(name, label): &(&str, &str)| {
            let key = if BINDINGS.iter().any(|binding| binding.name == name) {
                keymap.key_of(name)?.to_string()
            } else {
                name.into()
            };
            Some(painter.theme.line(&[
                (" ", Role::Text),
                (&key, Role::Key),
                (&format!(" {label} "), Role::Text),
            ]))
        };
        let always: Vec<_> = self.always.iter().filter_map(entry).collect();
        let mode = self.mode.map(|name| {
            painter.theme.line(&[
                (" ", Role::Text),
                (&format!(" {name} "), Role::Selected),
                (" ", Role::Text),
            ])
        });
        let mut room = painter.width().saturating_sub(always.iter().chain(&mode).map(Line::width).sum());
        let fitting = self
            .offers
            .iter()
            .filter_map(entry)
            .take_while(|offer| room.checked_sub(offer.width()).map(|left| room = left).is_some());
        let line: Line<'_> = mode.into_iter().chain(fitting).chain(always).flatten().collect();
        painter.render(line);
    }
}
