//! The pane of the tesseract that the basis carries, and its passage from one orientation to the next.

use std::f64::consts::FRAC_PI_2;
use std::time::Instant;

use super::last_turn;
use super::projection::{Projection, Rotation};
use crate::lang::spin4::{AXES, Matrix, Spin4, Turn};
use crate::tui::component::{Offset, Pane, PaneContext};
use crate::tui::theme::Role;

pub(super) const TESSERACT: &str = "Tesseract";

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

    fn is_padded(&self, _: usize) -> bool {
        false
    }

    fn arrow_hint(&self) -> Option<(&'static str, &'static str)> {
        Some(("right", "turn the view"))
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let Some(matrix) = context.view.machine().downcast().map(Spin4::matrix) else { return };
        let rotation = self.rotation(context, matrix);
        let projection = Projection::new([context.width() as f64, context.height() as f64], self.angle);
        projection.draw(context, rotation);
        let turn = last_turn(context.view);
        if self.turning.is_none() {
            projection.draw_labels(context, matrix, turn);
        }
        if context.width() >= 26 {
            context.set_note("outer cube: W");
        }
        let legend = turn
            .map(Turn::negated_and_copied_rows)
            .map(|[from, to]| format!("turned 90° from {} to {}", AXES[from], AXES[to]));
        context.footer =
            legend.map(|words| context.theme.line(&[(&words, Role::Changed)])).unwrap_or_default();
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
