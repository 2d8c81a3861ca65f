//! The cube as it is held: U on top, F to the left and R to the right.

use ratatui::style::Color;

use super::{Inspected, last_twist};
use crate::debugger::Operand;
use crate::lang::cube::{Cell, Cube, Face, Hypercube, RING, Twist};
use crate::tui::component::{Offset, Pane, PaneContext};
use crate::tui::theme::{Role, TILES, Theme};
use crate::tui::widgets::{Point, Shape};

pub(super) const SOLID: &str = "Folded";
/// The fewest rows from one sticker to the one below with which the picture is clean.
pub(super) const LEAST_PITCH: usize = 3;
/// The picture's columns and rows, for each row of the pitch.
const SIZE: [usize; 2] = [12, 6];

/// The faces in view, with the strength of the light on each.
const FACES: [(Face, f64); 3] = [(Face::U, 1.0), (Face::F, 1.0), (Face::R, 0.94)];
/// The strength of a sticker that the last twist left in place.
const UNMOVED: f64 = 0.68;
const BODY: Color = Color::Indexed(16);

/// The size of a pane that the picture fills.
pub(super) fn framed_size(pitch: usize) -> [usize; 2] {
    SIZE.map(|size| size * pitch + 2)
}

pub(super) struct SolidPane {
    pub inspected: Inspected,
}

struct Isometric {
    center: Point,
    /// The rows from one sticker to the one below.
    pitch: f64,
}

impl Pane for SolidPane {
    fn name(&self) -> &'static str {
        SOLID
    }

    fn is_padded(&self, _: usize) -> bool {
        false
    }

    fn wheel(&mut self, _: Offset) {}

    fn follow_run(&mut self) {}

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let Some(hyper) = context.view.machine().downcast::<Hypercube>() else { return };
        let depth = self.inspected.depth(hyper);
        let (cube, twist) = (hyper.cube_at(depth), last_twist(context.view, hyper, depth));
        let view = Isometric::fit(context.width(), context.height());
        let shapes = view.shapes(context.theme, cube, twist);
        context.fill(&shapes);
        for (face, _) in FACES {
            let [x, y] = view.label_place(face);
            context.put(x, y, face.name(), Role::Strong);
            for (bit, at) in RING.into_iter().enumerate() {
                let [x, y] = view.middle(face, at);
                // No cell lies wholly within a sticker on top.
                if let Some(way) =
                    twist.and_then(|twist| marked_travel(twist, face, bit)).filter(|_| face != Face::U)
                {
                    context.inscribe(x, y, &arrow(face, way).to_string(), Role::Strong);
                }
                let ring = Operand::whole(Cell::Ring(face).slot(depth), cube.ring(face));
                context.offer_value(x.saturating_sub(1)..x + 2, y, Some(Operand { bits: 1 << bit, ..ring }));
            }
        }
    }
}

/// The columns and rows on the screen that a way across a face takes, with stickers one row apart.
fn project(face: Face, height: f64, [column, row]: Point) -> Point {
    let [normal, right, down] = face.axes().map(|axis| axis.map(f64::from));
    let [x, y, z] = [0, 1, 2].map(|axis| height * normal[axis] + column * right[axis] + row * down[axis]);
    [2.0 * (x - z), (x + z) / 2.0 - y]
}

/// The way of a sticker that gets an arrow. On the face that turns, four arrows round the centre say it all.
fn marked_travel(twist: Twist, face: Face, bit: usize) -> Option<(i8, i8)> {
    let (column, row) = RING[bit];
    twist.travel(face, bit).filter(|_| twist.turn_of(face).is_none() || column == 0 || row == 0)
}

fn arrow(face: Face, (columns, rows): (i8, i8)) -> char {
    let [x, y] = project(face, 0.0, [columns, rows].map(f64::from));
    let column = usize::from(x >= 0.0) + usize::from(x > 0.0);
    [['↖', '↑', '↗'], ['↙', '↓', '↘']][usize::from(y > 0.0)][column]
}

impl Isometric {
    fn fit(width: usize, height: usize) -> Self {
        let pitch = (width / SIZE[0]).min(height / SIZE[1]).max(1);
        Self { center: [width / 2, height / 2].map(|at| at as f64), pitch: pitch as f64 }
    }

    /// From columns and rows of a face, counted from its centre.
    fn locate(&self, face: Face, at: Point) -> Point {
        let offset = project(face, 1.5, at);
        [0, 1].map(|axis| self.center[axis] + self.pitch * offset[axis])
    }

    /// The cell that lies best within a sticker.
    fn middle(&self, face: Face, (column, row): (i8, i8)) -> [usize; 2] {
        let [x, y] = self.locate(face, [column, row].map(f64::from));
        [(x - 0.5) as usize, (y - 0.25) as usize]
    }

    /// Just outside the face, in a free corner of the picture.
    fn label_place(&self, face: Face) -> [usize; 2] {
        let beyond = 1.5 + 1.0 / self.pitch;
        self.locate(face, if face == Face::U { [-beyond, 0.0] } else { [0.0, beyond] }).map(|at| at as usize)
    }

    fn rectangle(&self, face: Face, [left, top]: Point, [right, bottom]: Point, color: Color) -> Shape {
        let corners = [[left, top], [right, top], [right, bottom], [left, bottom]];
        Shape { corners: corners.map(|corner| self.locate(face, corner)).into(), color }
    }

    /// An upright gap is one whole column, since a cell has no room for it beside a slanting one.
    fn sticker(&self, face: Face, (column, row): (i8, i8), color: Color) -> Shape {
        let (reach, [x, y]) = (0.5 - 0.25 / self.pitch, [column, row].map(f64::from));
        let x = if face == Face::U { x } else { x - 0.25 / self.pitch };
        self.rectangle(face, [x - reach, y - reach], [x + reach, y + reach], color)
    }

    /// The stickers, and under them the body.
    fn shapes(&self, theme: &Theme, cube: &Cube, twist: Option<Twist>) -> Vec<Shape> {
        let mut shapes = Vec::new();
        for (face, light) in FACES {
            let ring = RING.into_iter().enumerate().map(|(bit, at)| {
                let is_unmoved = twist.is_some_and(|twist| twist.travel(face, bit).is_none());
                (at, cube.home(face.sticker(bit)), is_unmoved)
            });
            let is_still = twist.is_some_and(|twist| twist.turn_of(face).is_none());
            for (at, home, is_unmoved) in ring.chain([((0, 0), face, is_still)]) {
                let color = theme.style(TILES[home as usize]).bg.unwrap_or(Color::Gray);
                let strength = light * if is_unmoved { UNMOVED } else { 1.0 };
                shapes.push(self.sticker(face, at, theme.shade(color, strength).unwrap_or(color)));
            }
        }
        shapes.extend(FACES.map(|(face, _)| self.rectangle(face, [-1.5; 2], [1.5; 2], BODY)));
        shapes
    }
}
