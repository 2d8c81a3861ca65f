//! The Tesseract pane: a tesseract in the orientation of the basis. Each turn is animated.

use std::f64::consts::FRAC_PI_2;
use std::time::Instant;

use super::last_turn;
use super::projection::{Projection, Rotation};
use crate::lang::spin4::{Matrix, Spin4, Turn};
use crate::tui::component::{Offset, Pane, PaneContext};

pub(super) const TESSERACT: &str = "Tesseract";

#[derive(Default)]
pub(super) struct TesseractPane {
    /// How many notches the user has rotated the view, horizontally and vertically.
    view_notches: Offset,
    /// The matrix in the previous frame.
    last_matrix: Option<Matrix>,
    animation: Option<Animation>,
}

/// A turn that is being drawn.
#[derive(Clone, Copy)]
struct Animation {
    from: Matrix,
    turn: Turn,
    start: Instant,
}

impl Pane for TesseractPane {
    fn name(&self) -> &'static str {
        TESSERACT
    }

    fn wheel(&mut self, [across, down]: Offset) {
        let [old_across, old_down] = self.view_notches;
        self.view_notches = [old_across + across, old_down + down];
    }

    fn follow_run(&mut self) {}

    fn is_padded(&self) -> bool {
        false
    }

    fn arrow_hint(&self) -> Option<(&'static str, &'static str)> {
        Some(("right", "turn the view"))
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let Some(matrix) = context.view.machine().downcast().map(Spin4::matrix) else { return };
        let rotation = self.animate_toward(context, matrix);
        let projection =
            Projection::new([context.width() as f64, context.height() as f64], self.view_notches);
        projection.draw(context, rotation);
        if self.animation.is_none() {
            let turn = last_turn(context.view);
            projection.draw_labels(context, matrix, turn);
        }
    }
}

impl TesseractPane {
    /// Returns the rotation to draw in this frame. If `matrix` is one turn away from the matrix in the previous frame,
    /// this starts an animation of that turn.
    fn animate_toward(&mut self, context: &mut PaneContext<'_>, matrix: Matrix) -> Rotation {
        let now = context.view.clock;
        if let Some(previous) = self.last_matrix.replace(matrix)
            && previous != matrix
        {
            let turn = Turn::all().find(|&turn| previous.turned(turn) == matrix);
            self.animation = turn.map(|turn| Animation { from: previous, turn, start: now });
        }
        let Some(Animation { from, turn, start }) = self.animation else { return rotation_of(matrix) };
        let progress = now.saturating_duration_since(start).div_duration_f64(context.view.transition);
        if progress >= 1.0 {
            self.animation = None;
            return rotation_of(matrix);
        }
        context.is_animating = true;
        partly_turned(rotation_of(from), turn, smoothstep(progress))
    }
}

fn rotation_of(matrix: Matrix) -> Rotation {
    matrix.0.map(|row| row.map(f64::from))
}

/// Eases `progress`, which goes from 0 to 1, so that a movement starts and ends slowly.
fn smoothstep(progress: f64) -> f64 {
    progress.powi(2) * (3.0 - 2.0 * progress)
}

/// Applies a `fraction` of `turn` to `rows`. A fraction of 1 is the whole quarter turn.
fn partly_turned(mut rows: Rotation, turn: Turn, fraction: f64) -> Rotation {
    let whole_angle = if turn.is_positive() { FRAC_PI_2 } else { -FRAC_PI_2 };
    let (sin, cos) = (fraction * whole_angle).sin_cos();
    let [i, j] = turn.moved_rows();
    let first = rows[i];
    let second = rows[j];
    rows[i] = std::array::from_fn(|column| first[column] * cos - second[column] * sin);
    rows[j] = std::array::from_fn(|column| first[column] * sin + second[column] * cos);
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_whole_turn_of_the_picture_is_the_turn_of_the_matrix() {
        let start = Matrix([[0, 1, 0, 0], [0, 0, 0, 1], [1, 0, 0, 0], [0, 0, -1, 0]]);
        for turn in Turn::all() {
            let drawn = partly_turned(rotation_of(start), turn, 1.0);
            assert_eq!(Matrix(drawn.map(|row| row.map(|entry| entry.round() as i8))), start.turned(turn));
        }
    }
}
