//! The title line.

use std::path::Path;

use unicode_width::UnicodeWidthStr;

use crate::debugger::Session;
use crate::lang::Origin;
use crate::source::{shorten, visible};
use crate::tui::theme::Role;
use crate::tui::widgets::Painter;

pub(in crate::tui) struct Title<'a> {
    pub session: &'a Session,
    /// What follows the language's name.
    pub subtitle: String,
    pub is_stale: bool,
    pub status: (String, Role),
}

impl Title<'_> {
    pub(in crate::tui) fn render(&self, painter: &mut Painter<'_>) {
        let program = &self.session.program;
        let name = match program.origin() {
            Origin::File { path, .. } => {
                Path::new(path.file_name().unwrap_or_default()).display().to_string()
            }
            Origin::Example(example) => example.name.into(),
            Origin::Inline if program.bytes().is_empty() => "scratch".into(),
            Origin::Inline => "-e".into(),
            Origin::StandardInput => "standard input".into(),
        };
        let about = format!(" · {}{}", program.language(), self.subtitle);
        let stale = if self.is_stale { " · file has errors" } else { "" };

        let (step, (status, role)) = (format!("step {}", self.session.now.step), &self.status);
        let status = if status.is_empty() { String::new() } else { format!(" · {status}") };
        let width = painter.width();
        let left_width = (visible(&name).width() + about.width() + stale.width()).min(width / 3);
        let start = width
            .saturating_sub(step.len() + status.width() + 1)
            .max((left_width + 3).min(width.saturating_sub(step.len() + 10)));

        // A long name gives way before the language does.
        let name = shorten(&name, start.saturating_sub(3 + about.width() + stale.width()).max(16));
        let left = painter.rect(1, 0, start.saturating_sub(3), 1);
        painter.within(left).line(0, 0, &[(&name, Role::Strong), (stale, Role::Error), (&about, Role::Text)]);
        painter.line(start, 0, &[(&step, Role::Strong), (&status, *role)]);
    }

    /// All that a tiny terminal shows.
    pub(in crate::tui) fn render_alone(&self, painter: &mut Painter<'_>) {
        let (step, (status, role)) = (format!("step {} ", self.session.now.step), &self.status);
        let hint = if status.is_empty() { "(too small)" } else { "" };
        painter.line(0, 0, &[(&step, Role::Strong), (status, *role), (hint, Role::Muted)]);
    }
}
