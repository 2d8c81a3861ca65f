//! Straight lines at any angle, drawn in braille dots.

use ratatui::buffer::Buffer;
use ratatui::style::Color;
use ratatui::symbols::Marker;
use ratatui::widgets::Widget;
use ratatui::widgets::canvas::{self, Canvas};

use super::{Painter, Point};
use crate::tui::theme::Role;

/// A straight line: its two ends, and its role.
pub(in crate::tui) type Stroke = (Point, Point, Role);

// A cell holds two columns and four rows of braille dots.
const DOT_WIDTH: f64 = 0.5;
const DOT_HEIGHT: f64 = 0.25;

impl Painter<'_> {
    /// Draws `strokes` in braille dots, over any filled shapes. Later strokes lie on top.
    pub(in crate::tui) fn plot(&mut self, strokes: &[Stroke]) {
        if self.area.is_empty() {
            return;
        }
        let width = self.width() as f64;
        let height = self.height() as f64;

        // The canvas knows only colours, so each stroke gets an indexed colour that is an index into `roles`.
        let mut roles: Vec<Role> = Vec::new();
        let mut lines = Vec::new();
        for &([x1, y1], [x2, y2], role) in strokes {
            if roles.last() != Some(&role) {
                roles.push(role);
            }
            let color = Color::Indexed((roles.len() - 1) as u8);
            // The y axis of the canvas points up.
            lines.push(canvas::Line::new(x1, height - y1, x2, height - y2, color));
        }

        // The bounds are the middles of the outermost dots.
        let canvas = Canvas::default()
            .marker(Marker::Braille)
            .x_bounds([DOT_WIDTH / 2.0, width - DOT_WIDTH / 2.0])
            .y_bounds([DOT_HEIGHT / 2.0, height - DOT_HEIGHT / 2.0])
            .paint(|context| {
                for line in &lines {
                    context.draw(line);
                }
            });
        let mut dots = Buffer::empty(self.area);
        canvas.render(self.area, &mut dots);

        for (position, cell) in self.area.positions().zip(&dots.content) {
            if let Color::Indexed(index) = cell.fg {
                let x = usize::from(position.x - self.area.x);
                let y = usize::from(position.y - self.area.y);
                self.overlay(x, y, cell.symbol(), roles[usize::from(index)]);
            }
        }
    }
}
