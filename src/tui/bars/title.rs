//! The title line.

use std::path::Path;

use unicode_width::UnicodeWidthStr;

use crate::debugger::Session;
use crate::lang::Origin;
use crate::source::{count, shorten, visible};
use crate::tui::theme::Role;

use crate::tui::widgets::{Painter, truncate};

pub(in crate::tui) struct Title<'a> {
    pub session: &'a Session,
    /// What follows the language's name, and how many of the first arguments that tells of.
    pub subtitle: (String, usize),
    pub file_state: Option<(&'static str, Role)>,
    /// How many of the test cases pass.
    pub cases: Option<(String, Role)>,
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
            Origin::Playground => "playground".into(),
            Origin::Inline if program.bytes().is_empty() => "playground".into(),
            Origin::Inline => {
                let start = String::from_utf8_lossy(&program.bytes()[..program.bytes().len().min(200)]);
                shorten(&start.split_whitespace().collect::<Vec<_>>().join(" "), 24).into()
            }
            Origin::StandardInput => "standard input".into(),
        };
        let about = format!(" · {}{}", program.language(), self.subtitle.0);
        let (options, size) = (program.options(), program.bytes().len());
        let words = options.args.iter().skip(self.subtitle.1).map(String::as_str).chain(options.flags());
        let args: String = words.take(20).map(|word| format!(" {}", shorten(word, 24))).collect();
        let size = if size == 0 { String::new() } else { format!(" · {}", count(size, "byte")) };
        let (file_state, file_role) = self
            .file_state
            .map_or((String::new(), Role::Text), |(words, role)| (format!(" · {words}"), role));

        let (step, (status, role)) = (format!("step {}", self.session.now.step), &self.status);
        let status = if status.is_empty() { String::new() } else { format!(" · {status}") };
        let (cases, cases_role) = self
            .cases
            .as_ref()
            .map_or((String::new(), Role::Text), |(words, role)| (format!("{words} · "), *role));
        let width = painter.width();
        let left_width = (visible(&name).width() + about.width() + file_state.width()).min(width / 3);
        let start = width
            .saturating_sub(cases.width() + step.len() + status.width() + 1)
            .max((left_width + 3).min(width.saturating_sub(step.len() + 10)));

        // The size gives way first, then the arguments, then a long name, and the language last.
        let room = start.saturating_sub(3 + about.width() + file_state.width());
        let name = shorten(&name, room.max(16));
        let room = room.saturating_sub(visible(&name).width());
        let args = truncate(&args, if room > 3 { room } else { 0 });
        let size = if args.width() + size.width() <= room { &size } else { "" };
        let pieces = [
            (&*name, Role::Strong),
            (&args, Role::Text),
            (&file_state, file_role),
            (&about, Role::Text),
            (size, Role::Muted),
        ];
        painter.within(painter.rect(1, 0, start.saturating_sub(3), 1)).line(0, 0, &pieces);
        painter.line(start, 0, &[(&cases, cases_role), (&step, Role::Strong), (&status, *role)]);
    }

    /// All that a tiny terminal shows.
    pub(in crate::tui) fn render_alone(&self, painter: &mut Painter<'_>) {
        let (step, (status, role)) = (format!("step {} ", self.session.now.step), &self.status);
        let hint = if status.is_empty() { "(too small)" } else { "" };
        painter.line(0, 0, &[(&step, Role::Strong), (status, *role), (hint, Role::Muted)]);
    }
}
