//! A tesseract that the basis carries. Its edges keep the colour of their own axis as it turns.

use std::f64::consts::FRAC_PI_2;

use std::time::Instant;

use ratatui::style::Modifier;

use super::AXIS_ROLES;
use crate::lang::spin4::{AXES, Matrix, Spin4, Turn};
use crate::tui::component::{Offset, Pane, PaneContext};
use crate::tui::theme::Role;
use crate::tui::widgets::Stroke;

pub(super) const TESSERACT: &str = "Tesseract";

type Rotation = [[f64; 4]; 4];

#[derive(Default)]
pub(super) struct TesseractPane {
    /// How far the user has turned the view, in notches.
    angle: Offset,
    shown: Option<Matrix>,
    /// The matrix that the picture is turning away from, the turn, and when it began.
    turning: Option<(Matrix, Turn, Instant)>,
}

impl Pane for TesseractPane {
    fn name(&self) -> &'static str {
        TESSERACT
    }

    fn wheel(&mut self, [across, down]: Offset) {
        self.angle = [self.angle[0] + across, self.angle[1] + down];
    }

    fn follow_run(&mut self) {}

    fn arrow_hint(&self) -> Option<(&'static str, &'static str)> {
        Some(("right", "turn the view"))
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let Some(matrix) = context.view.machine().downcast().map(Spin4::matrix) else { return };
        let rotation = self.rotation(context, matrix);
        let [yaw, tilt] = self.angle.map(|notches| notches as f64 * 0.1);
        let (width, height) = (context.width() as f64, context.height().saturating_sub(2) as f64);
        let radius = ((width / 2.0 - 2.0) / 1.5).min((height - 0.5) / 1.35);

        // A corner has a bit for each axis, set where it lies on the positive side.
        let project = |corner: usize| {
            let own: [f64; 4] = std::array::from_fn(|axis| if corner >> axis & 1 == 1 { 1.0 } else { -1.0 });
            let [x, y, z, w] = rotation.map(|row| (0..4).map(|axis| row[axis] * own[axis]).sum::<f64>());
            // The fourth dimension is shown as size: further along w is nearer, so larger.
            let scale = 2.0 / (3.1 - w * 1.1).max(1.0);
            let (x, z) = spin(x, z, 0.55 + yaw);
            let (y, _) = spin(y, z, 0.24 + tilt);
            [width / 2.0 + x * scale * radius, height / 2.0 - y * scale * radius / 2.0]
        };
        let edge = |corner: usize, axis: usize, role| (project(corner), project(corner | 1 << axis), role);
        let edges = (0..4).flat_map(|axis| {
            (0..16).filter(move |corner| corner >> axis & 1 == 0).map(move |corner| (corner, axis))
        });
        let strokes: Vec<Stroke> = edges.map(|(corner, axis)| edge(corner, axis, AXIS_ROLES[axis])).collect();
        let picture = context.rect(0, 0, usize::MAX, height as usize);
        let mut picture = context.within(picture);
        picture.plot(&strokes);

        let [x, y] = project(0);
        picture.glyph(x as usize, y as usize, '●', Role::Strong);
        for (axis, (letter, role)) in AXES.into_iter().zip(AXIS_ROLES).enumerate() {
            let [x, y] = project(1 << axis).map(|at| at as usize);
            for (x, glyph) in (x.saturating_sub(1)..).zip([' ', letter, ' ']) {
                picture.glyph(x, y, glyph, role);
                picture
                    .cell(x, y)
                    .into_iter()
                    .for_each(|cell| cell.modifier |= Modifier::REVERSED | Modifier::BOLD);
            }
        }
        draw_legend(context, matrix);
    }
}

fn spin(a: f64, b: f64, angle: f64) -> (f64, f64) {
    let (sin, cos) = angle.sin_cos();
    (a * cos - b * sin, a * sin + b * cos)
}

impl TesseractPane {
    /// The matrix, or the part of a turn that has led toward it so far.
    fn rotation(&mut self, context: &mut PaneContext<'_>, matrix: Matrix) -> Rotation {
        let (exact, view) = (|matrix: Matrix| matrix.0.map(|row| row.map(f64::from)), context.view);
        if let Some(before) = self.shown.replace(matrix).filter(|before| *before != matrix) {
            self.turning = Turn::all()
                .find(|&turn| before.turned(turn) == matrix)
                .map(|turn| (before, turn, view.clock));
        }
        let done = |start| view.clock.saturating_duration_since(start).div_duration_f64(view.transition);
        self.turning.take_if(|(.., start)| done(*start) >= 1.0);
        let Some((before, turn, start)) = self.turning else { return exact(matrix) };
        context.is_animating = true;
        partly_turned(exact(before), turn, done(start).powi(2) * (3.0 - 2.0 * done(start)))
    }
}

fn partly_turned(mut rows: Rotation, turn: Turn, part: f64) -> Rotation {
    let [i, j] = turn.moved_rows();
    let angle = part * if turn.is_positive() { FRAC_PI_2 } else { -FRAC_PI_2 };
    let turned = [0, 1, 2, 3].map(|axis| spin(rows[i][axis], rows[j][axis], angle));
    (rows[i], rows[j]) = (turned.map(|pair| pair.0), turned.map(|pair| pair.1));
    rows
}

/// Where each of its axes points: the columns of the matrix.
fn draw_legend(context: &mut PaneContext<'_>, matrix: Matrix) {
    const ENTRY: usize = 8;
    let (left, y) = (context.width().saturating_sub(4 * ENTRY - 2) / 2, context.height().saturating_sub(2));
    for (axis, (letter, role)) in AXES.into_iter().zip(AXIS_ROLES).enumerate() {
        let Some(row) = (0..4).find(|&row| matrix.0[row][axis] != 0) else { continue };
        let sign = if matrix.0[row][axis] > 0 { '+' } else { '-' };
        context.put(left + axis * ENTRY, y, &format!("{letter} → {sign}{}", AXES[row]), role);
    }
    let note = "axes start at ●; +w is outward";
    let x = context.width().saturating_sub(note.chars().count()) / 2;
    context.put(x, y + 1, note, Role::Muted);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_whole_turn_of_the_picture_is_the_turn_of_the_matrix() {
        let start = Matrix([[0, 1, 0, 0], [0, 0, 0, 1], [1, 0, 0, 0], [0, 0, -1, 0]]);
        for turn in Turn::all() {
            let drawn = partly_turned(start.0.map(|row| row.map(f64::from)), turn, 1.0);
            assert_eq!(Matrix(drawn.map(|row| row.map(|entry| entry.round() as i8))), start.turned(turn));
        }
    }
}
