//! The title line, which names the program on the left and shows the state of the run on the right.

use std::path::Path;

use unicode_width::UnicodeWidthStr;

use crate::debugger::Session;
use crate::lang::{Origin, Program};
use crate::source::{count, shorten, visible};
use crate::tui::theme::Role;
use crate::tui::widgets::{Painter, truncate};

/// The blank columns before the left part of the line, and between the two parts.
const MARGINS_WIDTH: usize = 3;
/// A long name is never shortened to less than this.
const LEAST_NAME_WIDTH: usize = 16;
/// The arguments are left out if they would get fewer columns than this.
const LEAST_ARGUMENTS_WIDTH: usize = 4;
/// The columns that are kept for the status, however long the left part is.
const LEAST_STATUS_WIDTH: usize = 10;
/// An argument, or the text that stands for the name of an inline program, is shortened to this length.
const LONGEST_WORD: usize = 24;
const MOST_ARGUMENTS: usize = 20;

/// The contents of the title line.
pub(in crate::tui) struct Title<'a> {
    pub session: &'a Session,
    /// The text after the language's name, and the number of leading arguments that the text already describes.
    pub subtitle: (String, usize),
    /// How the text differs from its file, such as "unsaved".
    pub file_state: Option<(&'static str, Role)>,
    /// The size in bytes of the user's text, if it is known.
    pub size: Option<usize>,
    /// Whether the run and the test cases are those of an older text, because the user's text does not load.
    pub is_stale: bool,
    /// How many of the test cases pass.
    pub cases: Option<(String, Role)>,
    /// What the run is doing, or why it has stopped. The text can be empty.
    pub status: (String, Role),
}

impl Title<'_> {
    pub(in crate::tui) fn render(&self, painter: &mut Painter<'_>) {
        let program = self.program_part();
        let step = format!("step {}", self.session.step());
        let (status, status_role) = &self.status;
        let status = if status.is_empty() { String::new() } else { format!(" · {status}") };
        let (cases, cases_role) = match &self.cases {
            Some((text, _)) if self.is_stale => (format!("{text} · "), Role::Muted),
            Some((text, role)) => (format!("{text} · "), *role),
            None => (String::new(), Role::Text),
        };
        let stale = self.stale_mark();

        // The run's part is aligned to the right, but leaves the program's part up to a third of the line.
        let width = painter.width();
        let aligned_start =
            width.saturating_sub(stale.len() + cases.width() + step.len() + status.width() + 1);
        let kept_for_program = program.essential_width().min(width / 3) + MARGINS_WIDTH;
        let earliest_start = kept_for_program.min(width.saturating_sub(step.len() + LEAST_STATUS_WIDTH));
        let run_start = aligned_start.max(earliest_start);

        program.draw(painter, run_start.saturating_sub(MARGINS_WIDTH));
        painter.line(
            run_start,
            0,
            &[(stale, Role::Warning), (&cases, cases_role), (&step, Role::Strong), (&status, *status_role)],
        );
    }

    /// Draws only the step and the status, for a terminal that is too small for anything else.
    pub(in crate::tui) fn render_alone(&self, painter: &mut Painter<'_>) {
        let step = format!("step {} ", self.session.step());
        let (status, status_role) = &self.status;
        let hint = if status.is_empty() { "(too small)" } else { "" };
        let stale = self.stale_mark();
        painter.line(
            0,
            0,
            &[(stale, Role::Warning), (&step, Role::Strong), (status, *status_role), (hint, Role::Muted)],
        );
    }

    /// Returns the text that goes before everything that the line says about the run.
    fn stale_mark(&self) -> &'static str {
        if self.is_stale { "stale: " } else { "" }
    }

    fn program_part(&self) -> ProgramPart {
        let program = &self.session.program;
        let (subtitle, args_in_subtitle) = &self.subtitle;
        let options = program.options();
        let words = options.args.iter().skip(*args_in_subtitle).map(String::as_str).chain(options.flags());
        let arguments =
            words.take(MOST_ARGUMENTS).map(|word| format!(" {}", shorten(word, LONGEST_WORD))).collect();
        let (file_state, file_role) = match self.file_state {
            Some((text, role)) => (format!(" · {text}"), role),
            None => (String::new(), Role::Text),
        };
        let size = match self.size {
            None | Some(0) => String::new(),
            Some(bytes) => format!(" · {}", count(bytes, "byte")),
        };
        let language = format!(" · {}{subtitle}", program.language());
        ProgramPart { name: program_name(program), arguments, file_state, file_role, language, size }
    }
}

/// The left part of the title line. Each piece after the name starts with its separator, or is empty.
struct ProgramPart {
    name: String,
    arguments: String,
    file_state: String,
    file_role: Role,
    language: String,
    size: String,
}

impl ProgramPart {
    /// Returns the width without the arguments and the size.
    fn essential_width(&self) -> usize {
        visible(&self.name).width() + self.language.width() + self.file_state.width()
    }

    /// Draws the part in `width` columns. The size is cut first, then the arguments, the name, and the language.
    fn draw(&self, painter: &mut Painter<'_>, width: usize) {
        let room = width.saturating_sub(self.language.width() + self.file_state.width());
        let name = shorten(&self.name, room.max(LEAST_NAME_WIDTH));
        let room = room.saturating_sub(visible(&name).width());
        let arguments = truncate(&self.arguments, if room >= LEAST_ARGUMENTS_WIDTH { room } else { 0 });
        let size = if arguments.width() + self.size.width() <= room { &self.size } else { "" };
        let pieces = [
            (&*name, Role::Strong),
            (&arguments, Role::Text),
            (&self.file_state, self.file_role),
            (&self.language, Role::Text),
            (size, Role::Muted),
        ];
        painter.within(painter.rect(1, 0, width, 1)).line(0, 0, &pieces);
    }
}

/// Returns a short name for `program`. An inline program is named by the start of its text.
fn program_name(program: &Program) -> String {
    const MOST_BYTES_READ: usize = 200;
    let bytes = program.bytes();
    match program.origin() {
        Origin::File { path, .. } => Path::new(path.file_name().unwrap_or_default()).display().to_string(),
        Origin::Example(example) => example.name.into(),
        Origin::Playground => "playground".into(),
        Origin::Inline if bytes.is_empty() => "playground".into(),
        Origin::Inline => {
            let start = String::from_utf8_lossy(&bytes[..bytes.len().min(MOST_BYTES_READ)]);
            let on_one_line = start.split_whitespace().collect::<Vec<_>>().join(" ");
            shorten(&on_one_line, LONGEST_WORD).into()
        }
        Origin::StandardInput => "standard input".into(),
    }
}
