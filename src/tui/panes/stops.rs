//! Breakpoints, watches, catches and displays.

use unicode_width::UnicodeWidthStr;

use crate::debug::{Reason, Session, Stop, Trigger};
use crate::source::{count, shorten};
use crate::tui::sheet::{Keys, Pane, Sheet};
use crate::tui::theme::Role;

pub(in crate::tui) static STOPS: Pane = Pane { name: "Stops", draw, keys: Keys::Scroll };

/// The height, with the border, that shows every entry, unless there are a great many.
pub(in crate::tui) fn stops_height(session: &Session) -> usize {
    (session.stops.iter().len() + session.displays.iter().len()).min(5) + 2
}

fn draw(sheet: &mut Sheet<'_>) {
    let session = sheet.view.session;
    sheet.title = "Stops and watches".into();
    let (stops, displays) = (session.stops.iter().len(), session.displays.iter().len());
    if stops + displays == 0 {
        sheet.put(0, 0, "none yet", Role::Muted);
        return;
    }
    let hits = if let Reason::Hit(hits) = &session.reason { &hits[..] } else { &[] };
    let hit_row = session.stops.iter().position(|(id, _)| hits.iter().any(|hit| hit.id == id));
    let rows = sheet.window(
        stops + displays,
        sheet.height(),
        hit_row.map_or(0, |row| (row + 1).saturating_sub(sheet.height())),
    );

    for (y, row) in rows.enumerate() {
        if let Some((id, stop)) = session.stops.iter().nth(row) {
            let hit = hits.iter().find(|hit| hit.id == id);
            draw_stop(sheet, y, id, stop, hit.map(|hit| hit.detail.as_deref()));
        } else if let Some((id, expr)) = session.displays.iter().nth(row - stops) {
            let (label, value) = (format!("= {id} "), expr.glimpse(session.now.scene()));
            sheet.line(
                0,
                y,
                &[
                    (&label, Role::Muted),
                    (&expr.text, Role::Text),
                    (" = ", Role::Muted),
                    (&value, Role::Strong),
                ],
            );
        }
    }
}

/// `hit` is there if the run has just stopped for it, with the details if it has any.
fn draw_stop(sheet: &mut Sheet<'_>, y: usize, id: u64, stop: &Stop, hit: Option<Option<&str>>) {
    let (kind, status) = match &stop.trigger {
        _ if !stop.is_enabled => (1, "off".into()),
        _ if stop.is_adrift() => (1, "no code there".into()),
        _ if stop.ignore > 0 => (0, format!("skip {}", stop.ignore)),
        Trigger::Watch(expr) => {
            (2, hit.flatten().map_or_else(|| expr.glimpse(sheet.view.session.now.scene()), String::from))
        }
        Trigger::Catch(..) => (3, count(stop.hits, "hit")),
        Trigger::At { .. } | Trigger::When(_) => (0, count(stop.hits, "hit")),
    };
    let glyph = sheet.glyphs().stops[kind];
    sheet.glyph(0, y, glyph, Role::Breakpoint);
    let (width, text) = (sheet.width(), stop.trigger.to_string());
    let status = shorten(&status, (width / 2).max(width.saturating_sub(text.len() + 6)));
    let role = if stop.is_enabled { Role::Text } else { Role::Muted };
    let room = sheet.rect(2, y, width.saturating_sub(status.width() + 3), 1);
    sheet.within(room).line(
        0,
        0,
        &[(&format!("{id} "), Role::Muted), (&text, role.unless_changed(hit.is_some()))],
    );
    sheet.put_right(width, y, &status, Role::Muted.unless_changed(hit.is_some()));
}
