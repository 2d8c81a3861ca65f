//! The run as a line, with the present, the output, the visits, the changes and the marks on it.

use ratatui::layout::{Position, Rect};

use crate::debugger::{Request, Session};
use crate::tui::component::Message;
use crate::tui::theme::Role;
use crate::tui::widgets::Painter;

#[derive(Default)]
pub(in crate::tui) struct Timeline {
    /// Where the line was last drawn, and the step at its end.
    scale: (Rect, u64),
    /// The scale when the button went down, which holds for the whole drag.
    dragged: Option<(Rect, u64)>,
}

impl Timeline {
    pub(in crate::tui) fn click(&mut self, at: Position) -> Option<Message> {
        self.dragged = self.scale.0.contains(at).then_some(self.scale);
        self.drag(at)
    }

    pub(in crate::tui) fn drag(&self, at: Position) -> Option<Message> {
        let (area, last_step) = self.dragged?;
        let span = u128::from(area.width.saturating_sub(1).max(1));
        let along = u128::from(at.x.saturating_sub(area.x)).min(span);
        Some(Message::Travel(Request::Seek(((u128::from(last_step) * along + span / 2) / span) as u64)))
    }

    pub(in crate::tui) fn release(&mut self) {
        self.dragged = None;
    }

    pub(in crate::tui) fn render(&mut self, painter: &mut Painter<'_>, session: &Session, visits: &[u64]) {
        let last_step = session.furthest.max(session.now.step);
        // Until the end has been seen, the line goes only as far as the run has.
        let end = format!("{last_step}{}", if session.end.is_some() { "" } else { "+" });
        let start = painter.put(1, 0, "0 ", Role::Muted);
        let length = painter.width().saturating_sub(start + end.len() + 2).max(1);
        painter.put(start + length + 1, 0, &end, Role::Muted);
        self.scale = (painter.rect(start, 0, length, 1), last_step);

        let x_of = |step: u64| {
            start + (u128::from(step) * (length as u128 - 1) / u128::from(last_step.max(1))) as usize
        };
        let [past, future, present, change, mark] = painter.glyphs().timeline;
        let here = x_of(session.now.step);
        for x in start..start + length {
            painter.glyph(
                x,
                0,
                if x < here { past } else { future },
                if x < here { Role::Focus } else { Role::Border },
            );
        }
        let [printed] = painter.glyphs().printed;
        for &step in session.output_steps().iter().take_while(|&&step| step <= last_step) {
            painter.glyph(x_of(step), 0, printed, Role::Io);
        }
        let [visit] = painter.glyphs().visit;
        visits.iter().for_each(|&step| painter.glyph(x_of(step.min(last_step)), 0, visit, Role::Breakpoint));
        for &step in session.marks.values().filter(|&&step| step <= last_step) {
            painter.glyph(x_of(step), 0, mark, Role::Good);
        }
        for made in session.changes() {
            painter.glyph(x_of(made.step.min(last_step)), 0, change, Role::Warning);
        }
        painter.glyph(here, 0, present, Role::Key);
    }
}
