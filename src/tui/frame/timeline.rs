//! The run as a line, with the present, the changes and the marks on it.

use crate::tui::app::App;
use crate::tui::pad::Pad;
use crate::tui::sheet::{Memory, Target};
use crate::tui::theme::Role;

pub(super) fn draw(pad: &mut Pad<'_>, app: &App, memory: &mut Memory) {
    let session = app.debugger.session();
    let last_step = session.furthest.max(session.now.step);
    // Until the end has been seen, the line goes only as far as the run has.
    let end = format!("{last_step}{}", if session.end.is_some() { "" } else { "+" });
    let start = pad.put(1, 0, "0 ", Role::Muted);
    let length = pad.width().saturating_sub(start + end.len() + 2).max(1);
    pad.put(start + length + 1, 0, &end, Role::Muted);
    memory.targets.push((pad.rect(start, 0, length, 1), Target::Timeline { last_step }));

    let x_of =
        |step: u64| start + (u128::from(step) * (length as u128 - 1) / u128::from(last_step.max(1))) as usize;
    let [past, future, present, change, mark] = pad.glyphs().timeline;
    let here = x_of(session.now.step);
    for x in start..start + length {
        pad.glyph(
            x,
            0,
            if x < here { past } else { future },
            if x < here { Role::Focus } else { Role::Border },
        );
    }
    for &step in session.marks.values().filter(|&&step| step <= last_step) {
        pad.glyph(x_of(step), 0, mark, Role::Good);
    }
    for made in session.changes() {
        pad.glyph(x_of(made.step.min(last_step)), 0, change, Role::Warning);
    }
    pad.glyph(here, 0, present, Role::Key);
}
