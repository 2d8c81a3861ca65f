//! The Folded pane: the cube in isometric view, with U on top, F to the left and R to the right.

use ratatui::style::Color;

use super::net::TilePlace;
use super::{InspectedCube, last_twist};
use crate::debugger::Operand;
use crate::lang::cube::{Cell, Cube, Face, Hypercube, RING, Twist};
use crate::tui::component::{Offset, Pane, PaneContext};
use crate::tui::theme::{Role, TILES, Theme};
use crate::tui::widgets::{Point, Shape};

pub(super) const SOLID: &str = "Folded";
/// The size of the picture in terminal cells, at a pitch of one row for each sticker.
const UNIT_WIDTH: usize = 12;
const UNIT_HEIGHT: usize = 6;
/// The smallest size of the pane, with its border.
pub(super) const MIN_WIDTH: usize = 2 * UNIT_WIDTH + 2;
pub(super) const MIN_HEIGHT: usize = UNIT_HEIGHT + 2;
/// The distance from the cube's centre to a face, in stickers.
const HALF_SIDE: f64 = 1.5;

/// The faces in view, with the strength of the light on each.
const FACES: [(Face, f64); 3] = [(Face::U, 1.0), (Face::F, 1.0), (Face::R, 0.94)];
/// The strength of the colour of a sticker that the last twist left in place.
const UNMOVED_STRENGTH: f64 = 0.68;
/// The strength of the colour of every second sticker, when there are no gaps to tell stickers apart.
const ALTERNATE_STRENGTH: f64 = 0.8;
/// The black that shows between the stickers.
const BODY_COLOR: Color = Color::Indexed(16);

pub(super) struct SolidPane {
    pub inspected: InspectedCube,
}

/// Maps the faces of the cube onto the pane.
struct Isometric {
    center: Point,
    /// The rows from one sticker to the one below.
    pitch: f64,
}

impl Pane for SolidPane {
    fn name(&self) -> &'static str {
        SOLID
    }

    fn is_padded(&self) -> bool {
        false
    }

    fn wheel(&mut self, _: Offset) {}

    fn follow_run(&mut self) {}

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let Some(hyper) = context.view.machine().downcast::<Hypercube>() else { return };
        let depth = self.inspected.depth(hyper);
        let cube = hyper.cube_at(depth);
        let twist = last_twist(context.view, hyper, depth);
        let projection = Isometric::fit(context.width(), context.height());
        let shapes = projection.shapes(context.theme, cube, twist);
        context.fill(&shapes);
        for (face, _) in FACES {
            let [x, y] = projection.label_position(face);
            context.put(x, y, face.name(), Role::Strong);
            for (bit, place) in RING.into_iter().enumerate() {
                let [x, y] = projection.middle(face, place);
                // The stickers on top are too flat to hold a character.
                if face != Face::U
                    && let Some(twist) = twist
                    && let Some(direction) = arrow_direction(twist, face, bit)
                {
                    context.inscribe(x, y, &arrow(face, direction).to_string(), Role::Strong);
                }
                let ring = Operand::whole(Cell::Ring(face).slot(depth), cube.ring(face));
                context.offer_value(x.saturating_sub(1)..x + 2, y, Some(Operand { bits: 1 << bit, ..ring }));
            }
        }
    }
}

/// Projects a point onto the screen, relative to the cube's centre and at a pitch of one row for each sticker.
///
/// The point lies `height` from the centre in the direction of `face`, and at `column` and `row` across that face.
fn project(face: Face, height: f64, [column, row]: Point) -> Point {
    let [normal, right, down] = face.axes().map(|axis| axis.map(f64::from));
    let [x, y, z] = [0, 1, 2].map(|axis| height * normal[axis] + column * right[axis] + row * down[axis]);
    [2.0 * (x - z), (x + z) / 2.0 - y]
}

/// Returns the direction in which `twist` moves a sticker, in columns and rows of `face`, if the sticker gets an
/// arrow. On a face that turns, the corner stickers get none.
fn arrow_direction(twist: Twist, face: Face, bit: usize) -> Option<(i8, i8)> {
    let (column, row) = RING[bit];
    let is_corner = column != 0 && row != 0;
    if is_corner && twist.turns_clockwise(face).is_some() { None } else { twist.travel(face, bit) }
}

/// Returns the arrow that points along a direction on `face`, as that direction looks on the screen.
fn arrow(face: Face, (columns, rows): (i8, i8)) -> char {
    let [x, y] = project(face, 0.0, [columns, rows].map(f64::from));
    let [leftward, vertical, rightward] = if y > 0.0 { ['↙', '↓', '↘'] } else { ['↖', '↑', '↗'] };
    if x < 0.0 {
        leftward
    } else if x > 0.0 {
        rightward
    } else {
        vertical
    }
}

impl Isometric {
    fn fit(width: usize, height: usize) -> Self {
        let pitch = (width / UNIT_WIDTH).min(height / UNIT_HEIGHT).max(1);
        Self { center: [(width / 2) as f64, (height / 2) as f64], pitch: pitch as f64 }
    }

    /// Returns where a point of `face` is on the pane. `point` is in stickers from the centre of the face.
    fn locate(&self, face: Face, point: Point) -> Point {
        let offset = project(face, HALF_SIDE, point);
        [0, 1].map(|axis| self.center[axis] + self.pitch * offset[axis])
    }

    /// Returns the cell of the pane that lies best within a sticker.
    fn middle(&self, face: Face, (column, row): TilePlace) -> [usize; 2] {
        let [x, y] = self.locate(face, [column, row].map(f64::from));
        [(x - 0.5) as usize, (y - 0.25) as usize]
    }

    /// Returns the cell for the name of `face`, which is just outside the face in a free corner of the picture.
    fn label_position(&self, face: Face) -> [usize; 2] {
        let outside = HALF_SIDE + 1.0 / self.pitch;
        let point = if face == Face::U { [-outside, 0.0] } else { [0.0, outside] };
        let [x, y] = self.locate(face, point);
        [x as usize, y as usize]
    }

    fn rectangle(&self, face: Face, [left, top]: Point, [right, bottom]: Point, color: Color) -> Shape {
        let corners = [[left, top], [right, top], [right, bottom], [left, bottom]];
        Shape { corners: corners.map(|corner| self.locate(face, corner)).into(), color }
    }

    /// Whether there are enough cells for gaps between the stickers. Without gaps, neighbours differ in shade.
    fn has_gaps(&self) -> bool {
        self.pitch >= 3.0
    }

    /// Returns the shape of one sticker. On F and R it is shifted so that each vertical gap fills one whole column,
    /// since one character cannot show both a vertical gap and a slanting one.
    fn sticker(&self, face: Face, (column, row): TilePlace, color: Color) -> Shape {
        let inset = if self.has_gaps() { 0.25 / self.pitch } else { 0.0 };
        let reach = 0.5 - inset;
        let [x, y] = [column, row].map(f64::from);
        let x = if face == Face::U { x } else { x - inset };
        self.rectangle(face, [x - reach, y - reach], [x + reach, y + reach], color)
    }

    /// Returns the shapes of the stickers, and then those of the cube's body, which lies under them.
    fn shapes(&self, theme: &Theme, cube: &Cube, twist: Option<Twist>) -> Vec<Shape> {
        let mut shapes = Vec::new();
        for (face, light) in FACES {
            let mut add_sticker = |(column, row): TilePlace, home: Face, is_unmoved: bool| {
                let color = theme.style(TILES[home as usize]).bg.unwrap_or(Color::Gray);
                let mut strength = light;
                if is_unmoved {
                    strength *= UNMOVED_STRENGTH;
                }
                if !self.has_gaps() && (column + row) % 2 != 0 {
                    strength *= ALTERNATE_STRENGTH;
                }
                shapes.push(self.sticker(face, (column, row), theme.shade(color, strength).unwrap_or(color)));
            };
            for (bit, place) in RING.into_iter().enumerate() {
                let is_unmoved = twist.is_some_and(|twist| twist.travel(face, bit).is_none());
                add_sticker(place, cube.home(face.sticker(bit)), is_unmoved);
            }
            let is_center_unmoved = twist.is_some_and(|twist| twist.turns_clockwise(face).is_none());
            add_sticker((0, 0), face, is_center_unmoved);
        }
        for (face, _) in FACES {
            shapes.push(self.rectangle(face, [-HALF_SIDE; 2], [HALF_SIDE; 2], BODY_COLOR));
        }
        shapes
    }
}
