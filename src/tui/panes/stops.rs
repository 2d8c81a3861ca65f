//! Breakpoints, watches, catches and displays.

use ratatui::text::{Line, Text};
use unicode_width::UnicodeWidthStr;

use crate::console::wording;
use crate::debugger::{Hit, Session, Stop, StopReason, Trigger};
use crate::source::count;
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;
use crate::tui::widgets::{Scroll, truncate};

pub(in crate::tui) fn stop_rows(session: &Session) -> usize {
    session.stops.iter().len() + session.displays.iter().len()
}

pub(super) fn render(context: &mut PaneContext<'_>, scroll: &mut Scroll) {
    let (session, theme) = (context.view.session, context.theme);

    let (stops, displays) = (session.stops.iter().len(), session.displays.iter().len());

    let hits = if let StopReason::Hit(hits) = &session.reason { &hits[..] } else { &[] };
    let hit_row = session.stops.iter().position(|(id, _)| hits.iter().any(|hit| hit.id == id));
    let home = hit_row.map_or(0, |row| (row + 1).saturating_sub(context.height()));
    let rows = context.window(scroll, stops + displays, home);

    let line = |row: usize| match session.stops.iter().nth(row) {
        Some((id, stop)) => Some(stop_line(context, id, stop, hits.iter().find(|hit| hit.id == id))),
        None => session.displays.iter().nth(row - stops).map(|(id, expr)| {
            let label = format!("= {id} ");
            let room = context.width().saturating_sub(label.len() + expr.text.width() + 3);
            let value = truncate(&wording::summary(session, expr), room);
            theme.line(&[
                (&label, Role::Muted),
                (&expr.text, Role::Text),
                (" = ", Role::Muted),
                (&value, Role::Strong),
            ])
        }),
    };
    let text: Text<'_> = rows.filter_map(line).collect();
    context.render(text);
}

/// `hit` is there if the run has just stopped for it.
fn stop_line(context: &PaneContext<'_>, id: u64, stop: &Stop, hit: Option<&Hit>) -> Line<'static> {
    let session = context.view.session;
    let (kind, status) = match &stop.trigger {
        _ if !stop.is_enabled => (1, "off".into()),
        _ if stop.is_unresolved() => (1, "no code".into()),
        _ if stop.ignore > 0 => (0, format!("skip {}", stop.ignore)),
        Trigger::Watch(expr) => (
            2,
            hit.and_then(|hit| wording::hit_detail(session, hit))
                .unwrap_or_else(|| wording::summary(session, expr)),
        ),
        Trigger::Catch(..) => (3, count(stop.hits, "hit")),
        Trigger::At(..) | Trigger::When(_) => (0, count(stop.hits, "hit")),
    };
    let (width, label, text) = (context.width(), format!(" {id} "), wording::trigger(&stop.trigger));
    // A count of hits gives way to a condition.
    let is_count = status == count(stop.hits, "hit");
    let status = if is_count && 2 + label.len() + text.width() + status.len() > width {
        String::new()
    } else {
        status
    };
    let status = truncate(&status, (width / 2).max(width.saturating_sub(text.len() + 6)));
    let room = width.saturating_sub(1 + label.len() + status.width());
    let text = truncate(&text, room.saturating_sub(1));
    context.theme.line(&[
        (&context.glyphs().stops[kind].to_string(), Role::Breakpoint),
        (&label, Role::Muted),
        (
            &text,
            if hit.is_some() {
                Role::Breakpoint
            } else if stop.is_enabled {
                Role::Text
            } else {
                Role::Muted
            },
        ),
        (&" ".repeat(room.saturating_sub(text.width())), Role::Text),
        (&status, if hit.is_some() { Role::Breakpoint } else { Role::Muted }),
    ])
}
