//! A tesseract as a solid cube within a cube of wire.
//!
//! X runs to the right, Y up, Z toward the viewer and W outward. Each side has the colour of the row that points
//! through it, and the wire that of the row along W, so a turn carries colours from side to side.

use ratatui::style::{Color, Modifier, Style};

use super::AXIS_ROLES;
use crate::lang::spin4::{AXES, Matrix};
use crate::tui::component::Offset;
use crate::tui::theme::Role;
use crate::tui::widgets::Painter;

pub(super) type Rotation = [[f64; 4]; 4];
type Point = [f64; 2];

const INNER_SIZE: f64 = 0.48;
/// The part of the picture's height that its depth takes.
const SLANT: f64 = 0.19;
/// The inner cube is drawn deeper, so that its sides have room for a letter.
const INNER_DEPTH: f64 = 1.4;
const W: usize = 3;
const SHADES: [char; 4] = ['▓', '░', '▒', '█'];
/// What each axis is in the picture.
pub(super) const PARTS: [&str; 4] = ["side", "top", "front", "cage"];

pub(super) struct Projection {
    center: Point,
    /// Half of the picture, in cells.
    size: Point,
    /// Half of the way from the outer cube's front to its back.
    slant: Point,
}

/// A corner has a bit for each row, set where it lies on that row's positive side.
fn corner(rotation: Rotation, bits: usize) -> [f64; 4] {
    let side = |row: usize| if bits >> row & 1 == 1 { 1.0 } else { -1.0 };
    [0, 1, 2, 3].map(|axis| (0..4).map(|row| side(row) * rotation[row][axis]).sum())
}

impl Projection {
    /// The user's notches change the slant.
    pub(super) fn new([width, height]: Point, [across, down]: Offset) -> Self {
        let rows = (height - 0.5).min((width - 1.0) / 2.0).max(0.0) / 2.0;
        let depth = rows * SLANT;
        let slant = [2.0 * depth + across as f64, depth - down as f64 / 2.0]
            .map(|part| part.clamp(rows / 8.0, rows / 2.0));
        let columns = ((width - 1.0) / 2.0).min(2.15 * rows);
        Self { center: [width / 2.0, height / 2.0], size: [columns, rows], slant }
    }

    /// Coordinates go from -1 to 1. In the middle of a turn they go further, and are drawn in to stay in view.
    fn locate(&self, point @ [x, y, z, w]: [f64; 4]) -> Point {
        let inwardness = (1.0 - w) / 2.0;
        // The inner cube is a whole number of rows high, and its top lies between two rows.
        let inner = (2.0 * INNER_SIZE * self.size[1]).round().max(1.0) / 2.0;
        let scale = (1.0 + (inner / self.size[1].max(inner) - 1.0) * inwardness)
            / point.into_iter().fold(1.0, |most, part| part.abs().max(most));
        let slant = self.slant.map(|part| part * (1.0 + (INNER_DEPTH - 1.0) * inwardness));
        let offset =
            [x * (self.size[0] - slant[0]) - z * slant[0], z * slant[1] - y * (self.size[1] - slant[1])];

        let top = self.center[1] - inner;
        [
            self.center[0] + scale * offset[0],
            self.center[1] + scale * offset[1] + (top.round() - top) * inwardness,
        ]
    }

    fn cell(&self, point: [f64; 4]) -> [usize; 2] {
        self.locate(point).map(|at| at as usize)
    }

    pub(super) fn draw(&self, painter: &mut Painter<'_>, rotation: Rotation) {
        let outward =
            (0..4).max_by(|&a, &b| rotation[a][W].abs().total_cmp(&rotation[b][W].abs())).unwrap_or(W);
        let inner_side = usize::from(rotation[outward][W] < 0.0) << outward;
        let at = |bits: usize| self.locate(corner(rotation, bits));

        // The edges at the far corner are hidden.
        let distance = |bits: &usize| {
            let [x, y, z, _] = corner(rotation, *bits);
            (1e3 * (x + y + z)) as i32
        };
        let far = (0..16).min_by_key(distance).unwrap_or(0) | 1 << outward;
        let starts = (0..4).flat_map(|row| {
            (0..16).filter(move |bits| bits >> row & 1 == 0).map(move |bits| [bits, bits | 1 << row])
        });
        let is_outer = |bits: usize| bits & 1 << outward != inner_side;
        let mut wire = Vec::new();
        for [from, to] in starts.filter(|ends| ends.iter().all(|end| end | 1 << outward != far)) {
            if is_outer(from) || is_outer(to) {
                wire.push((at(from), at(to), AXIS_ROLES[outward]));
            }
        }
        painter.plot(&wire);

        let mut faces = Vec::new();
        for (row, side) in (0..4).filter(|&row| row != outward).flat_map(|row| [(row, 0), (row, 1 << row)]) {
            let others: Vec<_> =
                (0..4).filter(|other| ![row, outward].contains(other)).map(|other| 1 << other).collect();
            let corners =
                [0, others[0], others[0] | others[1], others[1]].map(|bits| bits | side | inner_side);
            faces.push((corners.iter().map(distance).sum::<i32>(), corners.map(at), AXIS_ROLES[row]));
        }
        faces.sort_by_key(|(nearness, ..)| -nearness);
        fill(painter, &faces.into_iter().map(|(_, corners, role)| (corners, role)).collect::<Vec<_>>());
    }

    /// On each side, the row that points through it, with a minus if it points the other way.
    pub(super) fn draw_labels(&self, painter: &mut Painter<'_>, matrix: Matrix) {
        const PLACES: [[f64; 4]; 4] =
            [[1.0, 0.0, 0.0, -1.0], [0.0, 1.0, 0.0, -1.0], [0.0, 0.0, 1.0, -1.0], [-1.0, 0.0, 1.0, 1.0]];
        for (row, entries) in matrix.0.into_iter().enumerate() {
            let Some(axis) = entries.iter().position(|&entry| entry != 0) else { continue };
            let sign = if entries[axis] < 0 { "-" } else { "" };
            let label =
                if axis == W { format!("{sign:>1}{} ", AXES[row]) } else { format!("{sign}{}", AXES[row]) };
            let [x, y] = self.locate(PLACES[axis]);
            let left = (x - label.len() as f64 / 2.0).round().max(0.0) as usize;
            painter.put(left, y as usize, &label, AXIS_ROLES[row]);
            (left..left + label.len()).for_each(|x| painter.emphasize(x, y as usize));
        }
    }

    /// An arrow between the two parts whose colours have changed places.
    pub(super) fn draw_turn(&self, painter: &mut Painter<'_>, swapped: [usize; 2]) {
        let ([left, bottom], [right, top]) =
            (self.cell([-1.0, -1.0, 1.0, -1.0]), self.cell([1.0, 1.0, -1.0, -1.0]));
        // The cells just outside the solid cube.
        let ([left, top], [right, bottom]) =
            ([left.saturating_sub(1), top.saturating_sub(1)], [right + 1, bottom + 1]);
        let ([x, y], [outer_right, outer_top]) = (self.cell([0.0; 4]), self.cell([1.0, 1.0, -1.0, 1.0]));
        let ([above, beside], [outer_left, level]) =
            ([top.saturating_sub(1), left.saturating_sub(2)], self.cell([-1.0, 0.0, 1.0, 1.0]));
        let path = match swapped {
            [0, 1] => vec![[right, y], [right + 2, y], [right + 2, above], [x, above], [x, top]],
            [0, 2] => vec![[right, y], [right + 2, y], [right + 2, bottom + 1], [x, bottom + 1], [x, bottom]],
            [1, 2] => vec![[x, top], [x, above], [beside, above], [beside, y], [left, y]],
            [0, _] => vec![[right, y], [outer_right, y]],
            [1, _] => vec![[x, top], [x, outer_top]],
            _ => vec![[left, level], [(outer_left + 3).min(left), level]],
        };

        painter.polyline(&path, painter.glyphs().trail, Role::Changed);

        for [from, tip] in [[path[1], path[0]], [path[path.len() - 2], path[path.len() - 1]]] {
            let [from, tip] = [from, tip].map(|cell| cell.map(|at| at as f64));
            painter.arrowhead(from, tip, Role::Changed);
        }
    }
}

/// Fills convex shapes in half cells. The first that holds a place gives it its colour.
fn fill(painter: &mut Painter<'_>, shapes: &[([Point; 4], Role)]) {
    let role_at =
        |point: Point| shapes.iter().find(|(corners, _)| holds(corners, point)).map(|(_, role)| *role);
    let [xs, ys] = [0, 1].map(|way| {
        let ends = || shapes.iter().flat_map(|(corners, _)| corners).map(move |corner| corner[way] as usize);
        ends().min().unwrap_or(0)..=ends().max().unwrap_or(0)
    });
    for (x, y) in xs.flat_map(|x| ys.clone().map(move |y| (x, y))) {
        let style = |role: Role| painter.theme.full_style(role);
        let (glyph, style) = match [0.25, 0.75].map(|half| role_at([x as f64 + 0.5, y as f64 + half])) {
            // Without colours, shades tell the faces apart.
            [Some(role), _] | [_, Some(role)] if style(role).fg.is_none_or(|color| color == Color::Reset) => {
                (SHADES[AXIS_ROLES.iter().position(|axis| *axis == role).unwrap_or(0)], style(role))
            }
            [Some(upper), Some(lower)] if upper == lower => {
                (' ', style(upper).add_modifier(Modifier::REVERSED))
            }
            [Some(upper), Some(lower)] => ('▀', Style { bg: style(lower).fg, ..style(upper) }),
            [Some(upper), None] => ('▀', style(upper)),
            [None, Some(lower)] => ('▄', style(lower)),
            [None, None] => continue,
        };
        painter.cell(x, y).into_iter().for_each(|cell| _ = cell.set_char(glyph).set_style(style));
    }
}

fn holds(corners: &[Point; 4], [x, y]: Point) -> bool {
    let hands = [0, 1, 2, 3].map(|side| {
        let [from, to] = [corners[side], corners[(side + 1) % 4]];
        (to[0] - from[0]) * (y - from[1]) > (to[1] - from[1]) * (x - from[0])
    });
    hands == [true; 4] || hands == [false; 4]
}
