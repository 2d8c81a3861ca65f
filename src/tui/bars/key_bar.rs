//! The bottom line of the screen, which lists the keys that apply now.

use ratatui::text::Line;

use crate::tui::keys::{BINDINGS, Keymap};
use crate::tui::theme::{Role, Theme};
use crate::tui::widgets::Painter;

/// The contents of the key bar.
///
/// Each entry is the name of a binding, and a label. A name that belongs to no binding is shown as it is, which
/// suits keys that cannot be rebound.
pub(in crate::tui) struct KeyBar {
    /// The name of the editor's mode, while the editor is open.
    pub mode: Option<&'static str>,
    /// The entries to show if there is room. The last ones are dropped first.
    pub offers: Vec<(&'static str, &'static str)>,
    /// The entries at the end of the line, which get their room before `offers` do.
    pub always: &'static [(&'static str, &'static str)],
}

impl KeyBar {
    pub(in crate::tui) fn render(&self, painter: &mut Painter<'_>, keymap: &Keymap) {
        let theme = painter.theme;
        let to_line = |&(name, label): &(&str, &str)| entry_line(theme, keymap, name, label);
        let ending: Line<'_> = self.always.iter().filter_map(to_line).flatten().collect();

        let mut line = match self.mode {
            Some(name) => {
                theme.line(&[(" ", Role::Text), (&format!(" {name} "), Role::Selected), (" ", Role::Text)])
            }
            None => Line::default(),
        };
        for offer in self.offers.iter().filter_map(to_line) {
            if line.width() + offer.width() + ending.width() > painter.width() {
                break;
            }
            line.extend(offer);
        }
        line.extend(ending);
        painter.render(line);
    }
}

/// Returns the key of the binding `name`, followed by `label`. Returns `None` if the binding has no key.
fn entry_line(theme: &Theme, keymap: &Keymap, name: &str, label: &str) -> Option<Line<'static>> {
    let is_binding = BINDINGS.iter().any(|binding| binding.name == name);
    let key = if is_binding { keymap.key_of(name)?.to_string() } else { name.into() };
    Some(theme.line(&[(" ", Role::Text), (&key, Role::Key), (&format!(" {label} "), Role::Text)]))
}
