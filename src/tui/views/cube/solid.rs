//! The cube as a solid, seen from a corner, and from the opposite one where there is room.
//!
//! It is painted in half blocks, which make two square pixels of each character cell.

use ratatui::style::Color;

use super::{Inspected, TILE_ROLES};
use crate::lang::cube::{Cube, Face, Hypercube, RING};
use crate::tui::component::{Offset, Pane, PaneContext};
use crate::tui::theme::Role;

pub(super) const SOLID: &str = "Solid";

/// The faces that each corner shows, and which way the x axis then runs across the picture.
const CORNERS: [([Face; 3], f64); 2] =
    [([Face::U, Face::F, Face::R], 1.0), ([Face::D, Face::B, Face::L], -1.0)];

/// One view, in pixels.
struct Camera {
    faces: [Face; 3],
    /// Where the x, y and z axes of the cube point on the screen, for one sticker's length.
    axes: [[f64; 2]; 3],
    centre: [f64; 2],
}

pub(super) struct SolidPane {
    pub inspected: Inspected,
    pub corner: usize,
}

impl Pane for SolidPane {
    fn name(&self) -> &'static str {
        SOLID
    }

    fn wheel(&mut self, [across, down]: Offset) {
        self.corner = (self.corner as isize + across + down).rem_euclid(2) as usize;
    }

    fn follow_run(&mut self) {}

    fn arrow_hint(&self) -> Option<(&'static str, &'static str)> {
        Some(("right", "turn the view"))
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let Some(hyper) = context.view.machine().downcast::<Hypercube>() else { return };
        let cube = hyper.cube_at(self.inspected.depth(hyper));
        let (width, height) = (context.width(), context.height());
        // A multiple of 2 keeps every edge on the same stair of pixels.
        let unit = |views: usize| ((width / views).saturating_sub(1) / 6).min(height * 2 / 6) / 2 * 2;
        let views = if unit(2) >= unit(1).min(6) { 2 } else { 1 };
        let first = self.corner;
        let names = |view: usize| CORNERS[(first + view) % 2].0.map(Face::name).concat();
        context.note = format!("from {}", (0..views).map(names).collect::<Vec<_>>().join(" and "));

        for view in 0..views {
            let (faces, side) = CORNERS[(first + view) % 2];
            let unit = unit(views).max(2) as f64;
            let axes = [[side * unit, unit / 2.0], [0.0, -unit], [-side * unit, unit / 2.0]];
            let centre = [(width * (2 * view + 1) / (2 * views)) as f64, height as f64];
            let camera = Camera { faces, axes, centre };
            camera.paint(context, cube, width * view / views..width * (view + 1) / views);
            camera.label(context, cube);
        }
    }
}

impl Camera {
    fn project(&self, vector: [i8; 3], scale: f64) -> [f64; 2] {
        [0, 1].map(|axis| (0..3).map(|i| f64::from(vector[i]) * self.axes[i][axis] * scale).sum())
    }

    /// The centre of a face on the screen, and the steps to its next column and row.
    fn frame(&self, face: Face) -> [[f64; 2]; 3] {
        let [normal, right, down] = face.axes();
        let offset = self.project(normal, 1.5);
        [
            [self.centre[0] + offset[0], self.centre[1] + offset[1]],
            self.project(right, 1.0),
            self.project(down, 1.0),
        ]
    }

    fn paint(&self, context: &mut PaneContext<'_>, cube: &Cube, columns: std::ops::Range<usize>) {
        let theme = context.theme;
        let plastic = theme.style(Role::Plastic).fg.unwrap_or(Color::Reset);
        let frames = self.faces.map(|face| (face, self.frame(face)));
        let gap = 0.99 / self.axes[1][1].abs();
        let pixel = |x: usize, y: usize| {
            frames.iter().find_map(|&(face, [centre, right, down])| {
                let (dx, dy) = (x as f64 + 0.5 - centre[0], y as f64 + 0.5 - centre[1]);
                let determinant = right[0] * down[1] - right[1] * down[0];
                let at = [
                    (dx * down[1] - dy * down[0]) / determinant,
                    (right[0] * dy - right[1] * dx) / determinant,
                ];
                let cell =
                    at.iter().all(|along| along.abs() <= 1.5).then(|| at.map(|along| along.round() as i8))?;
                let is_seam = at.iter().any(|along| (along + 1.5).fract() < gap || *along > 1.5 - gap / 2.0);
                let bit = RING.iter().position(|&place| place == cell.into());
                let home = bit.map_or(face, |bit| cube.home(face.sticker(bit)));
                Some(if is_seam { Some(plastic) } else { theme.style(TILE_ROLES[home as usize]).bg })
            })?
        };
        let height = context.height();
        for (x, y) in columns.flat_map(|x| (0..height).map(move |y| (x, y))) {
            let Some(cell) = context.cell(x, y) else { continue };
            match (pixel(x, 2 * y), pixel(x, 2 * y + 1)) {
                (None, None) => cell,
                (Some(Color::Reset), Some(Color::Reset)) => cell.set_char('█'),
                (Some(upper), Some(lower)) if upper == lower => cell.set_bg(upper),
                (Some(upper), Some(lower)) => cell.set_char('▀').set_fg(upper).set_bg(lower),
                (Some(upper), None) => cell.set_char('▀').set_fg(upper),
                (None, Some(lower)) => cell.set_char('▄').set_fg(lower),
            };
        }
    }

    /// The name of each face at its centre, and a mark on each set bit.
    fn label(&self, context: &mut PaneContext<'_>, cube: &Cube) {
        for face in self.faces {
            let [centre, right, down] = self.frame(face);
            let mut write = |(column, row): (i8, i8), glyph: char, home: Face| {
                let [x, y] = [0, 1]
                    .map(|axis| centre[axis] + f64::from(column) * right[axis] + f64::from(row) * down[axis]);
                context.glyph(x as usize, (y / 2.0 - 0.1) as usize, glyph, TILE_ROLES[home as usize]);
            };
            face.name().chars().for_each(|letter| write((0, 0), letter, face));
            for (bit, place) in
                RING.into_iter().enumerate().filter(|(bit, _)| cube.is_set(face.sticker(*bit)))
            {
                write(place, '1', cube.home(face.sticker(bit)));
            }
        }
    }
}
