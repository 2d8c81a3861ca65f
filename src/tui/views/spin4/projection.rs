//! Draws a tesseract as a cube within a cube, seen along their diagonal.
//!
//! The axes stay where they are: X to the right, Y up, Z to the left and W outward. Each side has the colour of the
//! matrix column that lies along its axis, so a turn carries colours from side to side.

use std::f64::consts::{FRAC_PI_3, FRAC_PI_4, SQRT_2};

use super::COLUMN_ROLES;
use crate::lang::spin4::{AXES, Matrix, Turn};
use crate::tui::component::Offset;
use crate::tui::theme::Role;
use crate::tui::widgets::{Painter, Point, Shape};

/// A rotation matrix, by rows. Its entries are whole numbers except in the middle of a turn.
pub(super) type Rotation = [[f64; 4]; 4];
/// A corner of the tesseract. It has a bit for each column, which is set if it lies on that column's positive side.
type Corner = usize;
/// The corners of one square face, in order around it.
type Square = [Corner; 4];

/// The size of the inner cube, as a fraction of the outer one.
const INNER_SIZE: f64 = 0.6;
/// How much one notch of the wheel, or one arrow key, changes the yaw or the tilt.
const NOTCH: f64 = 0.1;
/// The strength of each wall's colour, clockwise from the right. Neighbours differ, so the edge between them shows.
const LIGHTING: [f64; 6] = [0.44, 0.28, 0.40, 0.54, 0.76, 0.62];
/// Of the six faces of the inner cube, three face the viewer.
const VISIBLE_INNER_FACES: usize = 3;
/// Of the twelve walls, six are seen edge on, except in the middle of a turn.
const VISIBLE_WALLS_AT_REST: usize = 6;
/// The indices of the matrix rows.
const X: usize = 0;
const Y: usize = 1;
const W: usize = 3;

/// Maps points of four dimensions onto the pane.
pub(super) struct Projection {
    center: Point,
    /// Half of the outer cube's height, in rows.
    outer_radius: f64,
    /// Half of the inner cube's height, in rows.
    inner_radius: f64,
    /// The angle of the view about Y, in radians.
    yaw: f64,
    /// The fraction of a cube's height that its top face takes.
    tilt: f64,
}

fn is_on_positive_side(corner: Corner, column: usize) -> bool {
    corner >> column & 1 == 1
}

/// Returns the x, y, z and w of `corner` after `rotation`.
fn coordinates(rotation: Rotation, corner: Corner) -> [f64; 4] {
    let side = |column: usize| if is_on_positive_side(corner, column) { 1.0 } else { -1.0 };
    rotation.map(|row| (0..4).map(|column| side(column) * row[column]).sum())
}

/// Returns the four squares whose sides run along both `columns`.
fn squares(columns: [usize; 2]) -> impl Iterator<Item = Square> {
    let [first, second] = columns.map(|column| 1 << column);
    let starts = (0..16).filter(move |corner| corner & (first | second) == 0);
    starts.map(move |start| [start, start | first, start | first | second, start | second])
}

/// Returns a key by which squares sort from the nearest to the furthest.
fn depth(rotation: Rotation, square: Square) -> i32 {
    let nearness = |corner: Corner| coordinates(rotation, corner)[..W].iter().sum::<f64>();
    (-1e3 * square.into_iter().map(nearness).sum::<f64>()) as i32
}

impl Projection {
    /// Fits the tesseract into a pane of `width` by `height`. The user has rotated the view by `across` and `down`
    /// notches.
    pub(super) fn new([width, height]: Point, [across, down]: Offset) -> Self {
        // Whole numbers put the corners on the corners of terminal cells, which makes the edges clean.
        let outer = (height / 2.0).min(width / 4.0).floor().max(1.0);
        Self {
            center: [(width / 2.0).floor(), (height / 2.0).floor()],
            outer_radius: outer,
            inner_radius: (INNER_SIZE * outer).round(),
            yaw: FRAC_PI_4 + NOTCH * across.clamp(-4, 4) as f64,
            tilt: 0.5 + NOTCH * down.clamp(-2, 2) as f64,
        }
    }

    /// Returns where `point` is on the pane. Its coordinates go from -1 to 1 at rest. In the middle of a turn they go
    /// further, and the point is pulled toward the centre to stay in view.
    fn locate(&self, point @ [x, y, z, w]: [f64; 4]) -> Point {
        let radius = (self.outer_radius * (1.0 + w) + self.inner_radius * (1.0 - w)) / 2.0;
        let radius =
            radius / point.into_iter().fold(1.0, |largest, coordinate| coordinate.abs().max(largest));
        let (sin, cos) = self.yaw.sin_cos();
        let [right, near] = [x * cos - z * sin, x * sin + z * cos].map(|length| length / SQRT_2);
        [
            self.center[0] + 2.0 * radius * right,
            self.center[1] + radius * (near * self.tilt - y * (1.0 - self.tilt)),
        ]
    }

    pub(super) fn draw(&self, painter: &mut Painter<'_>, rotation: Rotation) {
        let theme = painter.theme;
        // The column that points most nearly along W. It runs from the inner cube to the outer one.
        let outward =
            (0..4).max_by(|&i, &j| rotation[W][i].abs().total_cmp(&rotation[W][j].abs())).unwrap_or(W);
        let others: Vec<_> = (0..4).filter(|&column| column != outward).collect();
        let is_inner = |corner: Corner| is_on_positive_side(corner, outward) == (rotation[W][outward] < 0.0);
        let on_pane = |square: Square| square.map(|corner| self.locate(coordinates(rotation, corner)));

        // A face of the inner cube has the colour of the column that it is perpendicular to.
        let mut faces = Vec::new();
        for (index, &column) in others.iter().enumerate() {
            let role = COLUMN_ROLES[column];
            for square in squares([others[(index + 1) % 3], others[(index + 2) % 3]]) {
                if square.into_iter().all(is_inner) {
                    faces.push((square, role, theme.color(role)));
                }
            }
        }
        faces.sort_by_key(|&(square, ..)| depth(rotation, square));
        faces.truncate(VISIBLE_INNER_FACES);

        // The walls are the squares that join the two cubes.
        let mut walls: Vec<_> = others.iter().flat_map(|&column| squares([column, outward])).collect();
        walls.sort_by_key(|&square| depth(rotation, square).abs());
        let wall_role = COLUMN_ROLES[outward];
        let wall_color =
            |square: Square| theme.shade(theme.color(wall_role)?, self.lighting(on_pane(square)));
        if wall_color(walls[0]).is_none() {
            walls.truncate(VISIBLE_WALLS_AT_REST);
        }
        faces.extend(walls.into_iter().map(|square| (square, wall_role, wall_color(square))));

        // A face that has no colour in this theme is drawn as an outline.
        let mut shapes = Vec::new();
        let mut edges = Vec::new();
        for (square, role, color) in faces {
            let corners = on_pane(square);
            match color {
                Some(color) => shapes.push(Shape { corners: corners.into(), color }),
                None => edges.extend([0, 1, 2, 3].map(|side| (corners[side], corners[(side + 1) % 4], role))),
            }
        }
        painter.plot(&edges);
        painter.fill(&shapes);
    }

    /// Returns the strength of the colour of the wall with these `corners`, by its direction from the centre.
    fn lighting(&self, corners: [Point; 4]) -> f64 {
        let [x, y] =
            [0, 1].map(|axis| corners.iter().map(|corner| corner[axis] - self.center[axis]).sum::<f64>());
        let sixths_of_circle = ((2.0 * y).atan2(x) / FRAC_PI_3).round().rem_euclid(6.0);
        LIGHTING[sixths_of_circle as usize % LIGHTING.len()]
    }

    /// Returns the cell at the middle of each axis's label. W's label stands beside the axis that `turn` has swapped
    /// it with, or else beside Z.
    fn label_positions(&self, turn: Option<Turn>) -> [[usize; 2]; 4] {
        /// Keeps rounding errors from deciding the cell of a point that lies between two cells.
        const NUDGE: f64 = 1e-6;
        let x_label = self.locate([1.0, 0.0, 0.0, -1.0]);
        let y_label = self.locate([0.0, 1.0, 0.0, -1.0]);
        let z_label = self.locate([0.0, 0.0, 1.0, -1.0]);
        let [left_wall, _] = self.locate([-1.0, 0.0, 1.0, 0.0]);
        let [right_wall, _] = self.locate([1.0, 0.0, -1.0, 0.0]);
        let w_label = match turn.map(Turn::moved_rows) {
            Some([X, W]) => [right_wall, x_label[1]],
            Some([Y, W]) => [y_label[0], y_label[1] - self.outer_radius / 3.0],
            _ => [left_wall, z_label[1]],
        };
        [x_label, y_label, z_label, w_label].map(|[x, y]| [(x + NUDGE) as usize, (y - NUDGE) as usize])
    }

    /// Labels each side with its axis and the sum of that axis's row of `matrix`, and draws an arrow for `turn`.
    pub(super) fn draw_labels(&self, painter: &mut Painter<'_>, matrix: Matrix, turn: Option<Turn>) {
        let positions = self.label_positions(turn);
        if let Some([from, to]) = turn.map(Turn::negated_and_copied_rows) {
            draw_arrow(painter, positions[from], positions[to]);
        }
        let [_, top_face_y] = positions[Y];
        for (([x, y], axis), row) in positions.into_iter().zip(AXES).zip(matrix.0) {
            let sum = format!("{:+}", row.iter().sum::<i8>());
            if y < top_face_y {
                // A label above Y's has room for only one row.
                painter.inscribe(x.saturating_sub(2), y, &format!("{axis} {sum}"), Role::Strong);
            } else {
                painter.inscribe(x, y, &axis.to_string(), Role::Strong);
                painter.inscribe(x.saturating_sub(1), y + 1, &sum, Role::Strong);
            }
        }
    }
}

/// Draws an arrow between two labels. It runs along the row of the higher label, and the column of the lower one.
fn draw_arrow(painter: &mut Painter<'_>, from: [usize; 2], to: [usize; 2]) {
    let [from_x, from_y] = from;
    let [to_x, to_y] = to;
    if from_x == to_x {
        let tip_y = if from_y > to_y { to_y + 1 } else { to_y.saturating_sub(1) };
        painter.inscribe_arrow(&[from, [to_x, tip_y]], Role::Changed);
        return;
    }
    let starts_high = from_y <= to_y;
    let [[high_x, high_y], [low_x, low_y]] = if starts_high { [from, to] } else { [to, from] };
    let beside = |x: usize, toward: usize| if toward > x { x + 2 } else { x.saturating_sub(2) };
    let mut path = vec![[beside(high_x, low_x), high_y]];
    if high_y == low_y {
        path.push([beside(low_x, high_x), low_y]);
    } else {
        path.extend([[low_x, high_y], [low_x, low_y - 1]]);
    }
    if !starts_high {
        path.reverse();
    }
    painter.inscribe_arrow(&path, Role::Changed);
}
