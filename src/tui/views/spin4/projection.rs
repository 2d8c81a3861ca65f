//! A tesseract as a cube within a cube, seen along their diagonal.
//!
//! The axes stay where they are: X to the right, Y up, Z to the left and W outward. Each side has the colour of the
//! column that lies along its axis, so a turn carries colours from side to side.

use std::f64::consts::{FRAC_PI_3, FRAC_PI_4, SQRT_2};

use super::COLUMN_ROLES;
use crate::lang::spin4::{AXES, Matrix, Turn};
use crate::tui::component::Offset;
use crate::tui::theme::Role;
use crate::tui::widgets::{Painter, Point, Shape};

pub(super) type Rotation = [[f64; 4]; 4];

const INNER_SIZE: f64 = 0.6;
/// In radians, for each of the user's notches.
const NOTCH: f64 = 0.1;
/// The strength of each wall's colour, clockwise from the right. Neighbours differ, which shows the struts.
const LIGHTING: [f64; 6] = [0.44, 0.28, 0.40, 0.54, 0.76, 0.62];
const W: usize = 3;

pub(super) struct Projection {
    center: Point,
    /// Half of the outer cube's height, and half of the inner one's, in rows.
    radii: [f64; 2],
    /// The angle of the view about Y, and the part of the height that the top takes.
    yaw: f64,
    tilt: f64,
}

/// A corner has a bit for each column, set where it lies on that column's positive side.
fn corner(rotation: Rotation, bits: usize) -> [f64; 4] {
    let side = |column: usize| if bits >> column & 1 == 1 { 1.0 } else { -1.0 };
    rotation.map(|row| (0..4).map(|column| side(column) * row[column]).sum())
}

/// The corners of each square that runs along two columns.
fn squares(columns: [usize; 2]) -> impl Iterator<Item = [usize; 4]> {
    let [first, second] = columns.map(|column| 1 << column);
    let starts = (0..16).filter(move |bits| bits & (first | second) == 0);
    starts.map(move |bits| [bits, bits | first, bits | first | second, bits | second])
}

impl Projection {
    pub(super) fn new([width, height]: Point, [across, down]: Offset) -> Self {
        // Corners on the corners of cells give clean edges.
        let outer = (height / 2.0).min(width / 4.0).floor().max(1.0);
        Self {
            center: [(width / 2.0).floor(), (height / 2.0).floor()],
            radii: [outer, (INNER_SIZE * outer).round()],
            yaw: FRAC_PI_4 + NOTCH * across.clamp(-4, 4) as f64,
            tilt: 0.5 + NOTCH * down.clamp(-2, 2) as f64,
        }
    }

    /// Coordinates go from -1 to 1. In the middle of a turn they go further, and are drawn in to stay in view.
    fn locate(&self, point @ [x, y, z, w]: [f64; 4]) -> Point {
        let radius = (self.radii[0] * (1.0 + w) + self.radii[1] * (1.0 - w)) / 2.0;
        let radius = radius / point.into_iter().fold(1.0, |most, part| part.abs().max(most));
        let (sin, cos) = self.yaw.sin_cos();
        let [right, near] = [x * cos - z * sin, x * sin + z * cos].map(|part| part / SQRT_2);
        [
            self.center[0] + 2.0 * radius * right,
            self.center[1] + radius * (near * self.tilt - y * (1.0 - self.tilt)),
        ]
    }

    pub(super) fn draw(&self, painter: &mut Painter<'_>, rotation: Rotation) {
        let outward =
            (0..4).max_by(|&a, &b| rotation[W][a].abs().total_cmp(&rotation[W][b].abs())).unwrap_or(W);
        let is_inner = |bits: &usize| (bits >> outward & 1 == 1) == (rotation[W][outward] < 0.0);
        let at = |bits: usize| self.locate(corner(rotation, bits));
        let depth = |square: &[usize; 4]| {
            let nearness = |bits: &usize| corner(rotation, *bits)[..W].iter().sum::<f64>();
            (-1e3 * square.iter().map(nearness).sum::<f64>()) as i32
        };
        let others: Vec<_> = (0..4).filter(|&column| column != outward).collect();

        let (theme, mut faces) = (painter.theme, Vec::new());
        for (index, &column) in others.iter().enumerate() {
            let inner =
                squares([1, 2].map(|by| others[(index + by) % 3])).filter(|it| it.iter().all(is_inner));
            faces.extend(
                inner.map(|square| (square, COLUMN_ROLES[column], theme.color(COLUMN_ROLES[column]))),
            );
        }
        faces.sort_by_key(|(square, ..)| depth(square));
        faces.truncate(3);

        // The walls join the two cubes.
        let mut walls: Vec<_> = others.iter().flat_map(|&column| squares([column, outward])).collect();
        walls.sort_by_key(|square| depth(square).abs());
        let role = COLUMN_ROLES[outward];
        let shade = |square: [usize; 4]| theme.shade(theme.color(role)?, self.lighting(square.map(at)));
        // The last six are seen edge on, except in the middle of a turn.
        let seen = if shade(walls[0]).is_some() { walls.len() } else { 6 };
        faces.extend(walls.into_iter().take(seen).map(|square| (square, role, shade(square))));

        // What has no colour is drawn by its edges.
        let (mut shapes, mut edges) = (Vec::new(), Vec::new());
        for (square, role, color) in faces {
            let corners = square.map(at);
            match color {
                Some(color) => shapes.push(Shape { corners: corners.into(), color }),
                None => edges.extend([0, 1, 2, 3].map(|side| (corners[side], corners[(side + 1) % 4], role))),
            }
        }
        painter.plot(&edges);
        painter.fill(&shapes);
    }

    fn lighting(&self, corners: [Point; 4]) -> f64 {
        let [x, y] =
            [0, 1].map(|axis| corners.iter().map(|corner| corner[axis] - self.center[axis]).sum::<f64>());
        LIGHTING[((2.0 * y).atan2(x) / FRAC_PI_3).round().rem_euclid(6.0) as usize % 6]
    }

    /// The middle of each axis's label. That of W stands beside the one that it has turned with.
    fn label_places(&self, turn: Option<Turn>) -> [[usize; 2]; 4] {
        let [x, y, z] =
            [[1.0, 0.0, 0.0, -1.0], [0.0, 1.0, 0.0, -1.0], [0.0, 0.0, 1.0, -1.0]].map(|it| self.locate(it));
        let [left, right] = [-1.0, 1.0].map(|side| self.locate([side, 0.0, -side, 0.0])[0]);
        let w = match turn.map(Turn::moved_rows) {
            Some([0, W]) => [right, x[1]],
            Some([1, W]) => [y[0], y[1] - 2.0 * self.radii[0] / 6.0],
            _ => [left, z[1]],
        };
        [x, y, z, w].map(|[x, y]| [(x + 1e-6) as usize, (y - 1e-6) as usize])
    }

    /// On each side its axis, over the sum of that row, and an arrow for the turn.
    pub(super) fn draw_labels(&self, painter: &mut Painter<'_>, matrix: Matrix, turn: Option<Turn>) {
        let places = self.label_places(turn);
        if let Some([from, to]) = turn.map(Turn::negated_and_copied_rows) {
            draw_arrow(painter, places[from], places[to]);
        }
        for (([x, y], axis), row) in places.into_iter().zip(AXES).zip(matrix.0) {
            let sum = format!("{:+}", row.iter().sum::<i8>());
            if y < places[1][1] {
                painter.inscribe(x.saturating_sub(2), y, &format!("{axis} {sum}"), Role::Strong);
            } else {
                painter.inscribe(x, y, &axis.to_string(), Role::Strong);
                painter.inscribe(x.saturating_sub(1), y + 1, &sum, Role::Strong);
            }
        }
    }
}

/// From one label to another: along the row of the higher one, and down the column of the lower.
fn draw_arrow(painter: &mut Painter<'_>, from: [usize; 2], to: [usize; 2]) {
    if from[0] == to[0] {
        let [x, y] = to;
        return painter.inscribe_arrow(
            &[from, [x, if from[1] > y { y + 1 } else { y.saturating_sub(1) }]],
            Role::Changed,
        );
    }
    let [high, low] = if from[1] <= to[1] { [from, to] } else { [to, from] };
    let is_level = high[1] == low[1];
    let beside =
        |[x, y]: [usize; 2], toward: usize| [if toward > x { x + 2 } else { x.saturating_sub(2) }, y];
    let mut path = vec![beside(high, low[0])];
    path.extend(if is_level {
        vec![beside(low, high[0])]
    } else {
        vec![[low[0], high[1]], [low[0], low[1] - 1]]
    });
    if high != from {
        path.reverse();
    }
    painter.inscribe_arrow(&path, Role::Changed);
}
