//! The timeline, which shows the whole run as one line. A click or a drag on it goes to that step.

use ratatui::layout::{Position, Rect};

use crate::debugger::{Request, Session};
use crate::tui::component::Message;
use crate::tui::theme::Role;
use crate::tui::widgets::Painter;

#[derive(Default)]
pub(in crate::tui) struct Timeline {
    /// The scale of the last frame.
    scale: Scale,
    /// The scale at the start of the current drag. It holds for the whole drag, even if the run grows.
    drag_scale: Option<Scale>,
}

/// Where the line is on the screen, and which steps it spans.
#[derive(Clone, Copy, Default)]
struct Scale {
    area: Rect,
    /// The step at the right end. The left end is step 0.
    last_step: u64,
}

impl Scale {
    /// Returns the step that is nearest to the screen's column `x`.
    fn step_at(self, x: u16) -> u64 {
        let last_column = u128::from(self.area.width.saturating_sub(1).max(1));
        let column = u128::from(x.saturating_sub(self.area.x)).min(last_column);
        ((u128::from(self.last_step) * column + last_column / 2) / last_column) as u64
    }
}

impl Timeline {
    /// Starts a drag if `at` is on the line, and returns the request to go to the step there.
    pub(in crate::tui) fn click(&mut self, at: Position) -> Option<Message> {
        self.drag_scale = self.scale.area.contains(at).then_some(self.scale);
        self.drag(at)
    }

    /// Returns the request to go to the step at `at`, if a drag is under way.
    pub(in crate::tui) fn drag(&self, at: Position) -> Option<Message> {
        let step = self.drag_scale?.step_at(at.x);
        Some(Message::Travel(Request::Seek(step)))
    }

    /// Ends the drag.
    pub(in crate::tui) fn release(&mut self) {
        self.drag_scale = None;
    }

    /// Draws the line, with glyphs for output, `visits`, the user's marks and changes, and the current step.
    pub(in crate::tui) fn render(&mut self, painter: &mut Painter<'_>, session: &Session, visits: &[u64]) {
        // Until the end of the run is known, the line ends at the furthest step so far, with a plus sign.
        let last_step = session.furthest().max(session.step());
        let end_label = if session.end().is_some() { last_step.to_string() } else { format!("{last_step}+") };
        let start = painter.put(1, 0, "0 ", Role::Muted);
        let length = painter.width().saturating_sub(start + end_label.len() + 2).max(1);
        painter.put(start + length + 1, 0, &end_label, Role::Muted);
        self.scale = Scale { area: painter.rect(start, 0, length, 1), last_step };

        let x_of = |step: u64| {
            start + (u128::from(step) * (length as u128 - 1) / u128::from(last_step.max(1))) as usize
        };
        let [past_glyph, future_glyph, present_glyph, change_glyph, mark_glyph] = painter.glyphs().timeline;
        let [output_glyph] = painter.glyphs().printed;
        let [visit_glyph] = painter.glyphs().visit;

        let present_x = x_of(session.step());
        for x in start..start + length {
            if x < present_x {
                painter.glyph(x, 0, past_glyph, Role::Focus);
            } else {
                painter.glyph(x, 0, future_glyph, Role::Border);
            }
        }
        // Where several glyphs fall on one cell, the one that is drawn last shows.
        for &step in session.output_steps().iter().take_while(|&&step| step <= last_step) {
            painter.glyph(x_of(step), 0, output_glyph, Role::Io);
        }
        for &step in visits {
            painter.glyph(x_of(step.min(last_step)), 0, visit_glyph, Role::Breakpoint);
        }
        for &step in session.marks.values().filter(|&&step| step <= last_step) {
            painter.glyph(x_of(step), 0, mark_glyph, Role::Good);
        }
        for change in session.changes() {
            painter.glyph(x_of(change.step.min(last_step)), 0, change_glyph, Role::Warning);
        }
        painter.glyph(present_x, 0, present_glyph, Role::Key);
    }
}
