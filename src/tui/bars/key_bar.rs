//! The keys that apply now.

use ratatui::text::Line;

use crate::tui::keys::Keymap;
use crate::tui::theme::Role;
use crate::tui::widgets::Painter;

/// The names of bindings, each with its label.
pub(in crate::tui) struct KeyBar {
    /// Those that do not fit are dropped from the right.
    pub offers: Vec<(&'static str, &'static str)>,
    pub always: &'static [(&'static str, &'static str)],
}

impl KeyBar {
    pub(in crate::tui) fn render(&self, painter: &mut Painter<'_>, keymap: &Keymap) {
        let entry = |&(name, label): &(&str, &str)| {
            let key = if name == "enter" { name.into() } else { keymap.key_of(name)?.to_string() };
            Some(painter.theme.line(&[
                (" ", Role::Text),
                (&key, Role::Key),
                (&format!(" {label} "), Role::Text),
            ]))
        };
        let always: Vec<_> = self.always.iter().filter_map(entry).collect();
        let mut room = painter.width().saturating_sub(always.iter().map(Line::width).sum());
        let fitting = self
            .offers
            .iter()
            .filter_map(entry)
            .take_while(|offer| room.checked_sub(offer.width()).map(|left| room = left).is_some());
        let line: Line<'_> = fitting.chain(always).flatten().collect();
        painter.render(line);
    }
}
