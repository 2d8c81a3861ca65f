//! The Stops pane, which lists the breakpoints, watches, catches and displays.
//!
//! Each has a row of its own. On a narrow screen they all share a single line.

use ratatui::text::{Line, Text};
use unicode_width::UnicodeWidthStr;

use crate::console::wording;
use crate::debugger::{Expr, Hit, Session, Stop, StopReason, Trigger};
use crate::source::count;
use crate::tui::component::PaneContext;
use crate::tui::theme::{Role, Theme};
use crate::tui::widgets::{Scroll, truncate};

/// On the single line, one entry takes at most this many columns.
const WIDEST_ON_LINE: usize = 40;
/// The space between two entries on the single line.
const GAP_ON_LINE: &str = "   ";

/// Returns the number of entries that the pane has to show.
pub(super) fn stop_rows(session: &Session) -> usize {
    session.stops.iter().len() + session.displays.iter().len()
}

#[derive(Clone, Copy)]
enum Entry<'a> {
    Stop {
        id: u64,
        stop: &'a Stop,
        /// The hit, if the run has just stopped for this stop.
        hit: Option<&'a Hit>,
    },
    Display {
        id: u64,
        expr: &'a Expr,
    },
}

pub(super) fn render(context: &mut PaneContext<'_>, scroll: &mut Scroll) {
    let session = context.view.session;
    let hits = if let StopReason::Hit(hits) = session.reason() { &hits[..] } else { &[] };
    let stops = session.stops.iter().map(|(id, stop)| Entry::Stop {
        id,
        stop,
        hit: hits.iter().find(|hit| hit.id == id),
    });
    let displays = session.displays.iter().map(|(id, expr)| Entry::Display { id, expr });
    let entries: Vec<_> = stops.chain(displays).collect();
    if context.is_bar {
        draw_line(context, scroll, entries);
        return;
    }
    // The pane scrolls just far enough to show the first stop that was hit.
    let hit_row = entries.iter().position(|entry| matches!(entry, Entry::Stop { hit: Some(_), .. }));
    let home = hit_row.map_or(0, |row| (row + 1).saturating_sub(context.height()));
    let rows = context.window(scroll, entries.len(), home);
    let text: Text<'_> =
        entries[rows].iter().map(|entry| entry.row(session, context.theme, context.width())).collect();
    context.render(text);
}

/// Draws `entries` on a single line. Those with a value come first, since the code already shows the breakpoints.
///
/// The line ends with the number of entries that are out of view, if there are any.
fn draw_line(context: &mut PaneContext<'_>, scroll: &mut Scroll, mut entries: Vec<Entry<'_>>) {
    entries.sort_by_key(|entry| !entry.has_value());
    let first = context.window(scroll, entries.len(), 0).start;
    let mut line = Line::default();
    let mut hidden = entries.len();
    for entry in &entries[first..] {
        let piece = entry.piece(context.view.session, context.theme);
        if line.width() > 0 {
            let needed = line.width() + GAP_ON_LINE.len() + piece.width() + hidden_note(hidden - 1).len();
            if needed > context.width() {
                break;
            }
            line.push_span(context.theme.span(GAP_ON_LINE, Role::Text));
        }
        line.extend(piece);
        hidden -= 1;
    }
    // If even the first entry does not fit beside the note, the entry is cut.
    let note = hidden_note(hidden);
    let note_x = line.width().min(context.width().saturating_sub(note.len()));
    let entries_area = context.rect(0, 0, note_x, 1);
    context.within(entries_area).put_line(0, 0, &line);
    context.put(note_x, 0, &note, Role::Muted);
}

/// Returns the end of a single line that leaves out `hidden` entries, such as `+2 more` after a gap.
fn hidden_note(hidden: usize) -> String {
    if hidden == 0 { String::new() } else { format!("{GAP_ON_LINE}+{hidden} more") }
}

/// The pieces of text that an entry is drawn with.
struct Parts {
    glyph: char,
    glyph_role: Role,
    id: u64,
    text: String,
    text_role: Role,
    /// The entry's value, its state or its number of hits.
    status: String,
    status_role: Role,
    /// Whether `status` is only the number of hits, which is dropped before `text` is shortened.
    is_hit_count: bool,
}

impl Entry<'_> {
    fn has_value(&self) -> bool {
        match self {
            Self::Stop { stop, .. } => matches!(stop.trigger, Trigger::Watch(_)),
            Self::Display { .. } => true,
        }
    }

    fn parts(&self, session: &Session, theme: &Theme) -> Parts {
        match *self {
            Self::Stop { id, stop, hit } => Parts::of_stop(id, stop, hit, session, theme),
            Self::Display { id, expr } => Parts::of_display(id, expr, session),
        }
    }

    /// Returns the entry as a row of `width` columns, with the status at its right end.
    fn row(&self, session: &Session, theme: &Theme, width: usize) -> Line<'static> {
        let mut parts = self.parts(session, theme);
        parts.shorten_to(width);
        parts.line(theme, width.saturating_sub(parts.width()))
    }

    /// Returns the entry as a piece of the single line.
    fn piece(&self, session: &Session, theme: &Theme) -> Line<'static> {
        let mut parts = self.parts(session, theme);
        parts.shorten_to(WIDEST_ON_LINE);
        if self.has_value() {
            parts.text.push(':');
        }
        let gap = if parts.status.is_empty() { 0 } else { 1 };
        parts.line(theme, gap)
    }
}

impl Parts {
    fn of_display(id: u64, expr: &Expr, session: &Session) -> Self {
        Self {
            glyph: '=',
            glyph_role: Role::Muted,
            id,
            text: expr.text.to_string(),
            text_role: Role::Text,
            status: wording::summary(session, expr),
            status_role: Role::Strong,
            is_hit_count: false,
        }
    }

    fn of_stop(id: u64, stop: &Stop, hit: Option<&Hit>, session: &Session, theme: &Theme) -> Self {
        let status = stop_status(stop, hit, session);
        let text_role = if hit.is_some() {
            Role::Breakpoint
        } else if stop.is_enabled {
            Role::Text
        } else {
            Role::Muted
        };
        Self {
            glyph: stop_glyph(stop, theme),
            glyph_role: Role::Breakpoint,
            id,
            text: wording::trigger(&stop.trigger),
            text_role,
            is_hit_count: status.is_none(),
            status: status.unwrap_or_else(|| count(stop.hits, "hit")),
            status_role: if hit.is_some() { Role::Breakpoint } else { Role::Muted },
        }
    }

    fn label(&self) -> String {
        format!(" {} ", self.id)
    }

    /// Returns the width with no gap between the text and the status.
    fn width(&self) -> usize {
        1 + self.label().len() + self.text.width() + self.status.width()
    }

    /// Shortens the text and the status so that they fit `width` with a space between them.
    fn shorten_to(&mut self, width: usize) {
        if self.is_hit_count && self.width() >= width {
            self.status.clear();
        }
        // The glyph and the space take one column each.
        let room = width.saturating_sub(2 + self.label().len());
        self.status = truncate(&self.status, (room / 2).max(room.saturating_sub(self.text.width())));
        self.text = truncate(&self.text, room - self.status.width());
    }

    /// Joins the parts, with `gap` spaces between the text and the status.
    fn line(&self, theme: &Theme, gap: usize) -> Line<'static> {
        theme.line(&[
            (&self.glyph.to_string(), self.glyph_role),
            (&self.label(), Role::Muted),
            (&self.text, self.text_role),
            (&" ".repeat(gap), Role::Text),
            (&self.status, self.status_role),
        ])
    }
}

fn stop_glyph(stop: &Stop, theme: &Theme) -> char {
    let [breakpoint, disabled, watch, catch] = theme.glyphs.stops;
    if !stop.is_enabled || stop.is_unresolved() {
        return disabled;
    }
    match stop.trigger {
        Trigger::Watch(_) => watch,
        Trigger::Catch(..) => catch,
        Trigger::At(..) | Trigger::When(_) => breakpoint,
    }
}

/// Returns why `stop` is inactive, or else the value that it watches. Returns `None` for any other stop.
fn stop_status(stop: &Stop, hit: Option<&Hit>, session: &Session) -> Option<String> {
    if !stop.is_enabled {
        Some("off".into())
    } else if stop.is_unresolved() {
        Some("no code".into())
    } else if stop.ignore > 0 {
        Some(format!("skip {}", stop.ignore))
    } else if let Trigger::Watch(expr) = &stop.trigger {
        let change = hit.and_then(|hit| wording::hit_detail(session, hit));
        Some(change.unwrap_or_else(|| wording::summary(session, expr)))
    } else {
        None
    }
}
