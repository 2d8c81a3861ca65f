//! The line on which `a·s = 0`, with `a` standing on it.

use super::labels::{cell, put_near};
use super::scale::Scale;
use crate::tui::theme::{Role, Theme};
use crate::tui::widgets::{Painter, Point, Shape, between, distance, on_arc, plus};

const THIN: [char; 6] = ['┌', '┐', '└', '┘', '─', '│'];
/// How many rows beyond the line each strength of its colour reaches.
const GLOW: [(f64, f64); 4] = [(1.0, 0.3), (2.0, 0.22), (3.0, 0.15), (f64::MAX, 0.1)];
const FILL: f64 = 0.55;
/// The side of the square, and the radius of an arc, in columns.
const SQUARE: f64 = 8.0;

/// In cells.
pub(super) struct RightAngle {
    /// Where `a` stands on the line.
    pub foot: Point,
    pub tip: Point,
    /// The ends of the line. The first is on the side of `s`, or else the further.
    pub ends: [Point; 2],
}

impl RightAngle {
    /// Missing if `a` is 0 in this plane, or the line is out of view.
    pub(super) fn new(scale: &Scale, foot: Point, a: Point, s: Point) -> Option<Self> {
        let foot = Some(scale.locate(foot)).filter(|&foot| scale.contains(foot))?;
        // The furthest point in view.
        let far = (scale.size[0] + 2.0 * scale.size[1]) as usize;
        let reach = |way: Point| {
            let offsets = (0..=far).map_while(|length| scale.toward(way, length as f64));
            offsets.map(|offset| plus(foot, offset)).take_while(|&point| scale.contains(point)).last()
        };
        let along = [-a[1], a[0]];
        let mut ends = [reach(along)?, reach(along.map(|part| -part))?];
        let side = along[0] * s[0] + along[1] * s[1];
        if side < 0.0 || (side == 0.0 && distance(foot, ends[1]) > distance(foot, ends[0])) {
            ends.reverse();
        }
        // Only the direction of `a` matters, so it runs to the edge and claims no length.
        Some(Self { foot, tip: reach(a)?, ends })
    }

    /// Whether the line runs across, so that `a·s` is a height.
    pub(super) fn is_level(&self) -> bool {
        self.tip[0] == self.foot[0]
    }

    /// The corners of the square that marks the angle, from the foot.
    fn square(&self) -> [Point; 4] {
        let side = (2.0 * ((distance(self.foot, self.tip) - 1.0) / 2.0).floor()).clamp(2.0, SQUARE);
        let [on_a, on_line] = [self.tip, self.ends[0]]
            .map(|end| between(self.foot, end, side / distance(self.foot, end).max(1.0)));
        [self.foot, on_a, between(self.foot, between(on_a, on_line, 0.5), 2.0), on_line]
    }

    fn is_upright(&self) -> bool {
        (0..2).any(|axis| self.tip[axis] == self.foot[axis])
    }

    /// An upright square, filled, and clear of the cells that its two lines take.
    pub(super) fn filled_square(&self, theme: &Theme) -> Option<Shape> {
        let [foot, _, corner, _] = self.square();
        let [near, far] = [foot, corner]
            .map(|end| [0, 1].map(|axis| end[axis].floor() + f64::from(corner[axis] > foot[axis])));
        Some(Shape::rectangle(near, far, theme.tint(Role::RightAngle, FILL).filter(|_| self.is_upright())?))
    }

    /// The bands beyond a level line, on the side away from `s`.
    pub(super) fn glow(&self, theme: &Theme, [width, height]: Point, s: Point) -> Vec<Shape> {
        let sense = if s[1] > self.foot[1] { -1.0 } else { 1.0 };
        let band = |(rows, strength): (f64, f64)| {
            let [near, far] = [0.0, rows.min(height)].map(|rows| self.foot[1] + (rows + 0.5) * sense);
            Some(Shape::rectangle([0.0, near], [width, far], theme.tint(Role::RightAngle, strength)?))
        };
        GLOW.into_iter().filter(|_| self.is_level()).filter_map(band).collect()
    }

    /// The outline of the square, unless that is filled.
    pub(super) fn draw_square(&self, picture: &mut Painter<'_>) {
        let [_, on_a, corner, on_line] = self.square();
        if !self.is_upright() {
            picture.plot(&[on_a, on_line].map(|end| (end, corner, Role::Strong)));
        } else if self.filled_square(picture.theme).is_none() {
            picture.polyline(&[on_a, corner, on_line].map(cell), THIN, Role::Strong);
        }
    }

    /// The radius of the arc from `a` to `s`, if there is an angle between them to show.
    fn arc_radius(&self, s: Point) -> Option<f64> {
        let radius = SQUARE.min(0.75 * distance(self.foot, s));
        let [from, to] = [0.0, 1.0].map(|part| on_arc(self.foot, [self.tip, s], radius, part));
        (distance(from, to) >= 2.0).then_some(radius)
    }

    pub(super) fn draw_arc(&self, picture: &mut Painter<'_>, s: Point) {
        const PIECES: u8 = 12;
        let Some(radius) = self.arc_radius(s) else { return };
        let at = |piece: u8| on_arc(self.foot, [self.tip, s], radius, f64::from(piece) / f64::from(PIECES));
        picture.plot(&(0..PIECES).map(|piece| (at(piece), at(piece + 1), Role::Key)).collect::<Vec<_>>());
    }

    /// The axes may be stretched, so it gives no other size than 90°.
    pub(super) fn label(&self, picture: &mut Painter<'_>, s: Point, is_right: bool) {
        if is_right {
            let [foot, _, corner, _] = self.square();
            put_near(picture, between(foot, corner, 0.62), "90°", Role::Strong);
        } else if let Some(radius) = self.arc_radius(s) {
            put_near(picture, on_arc(self.foot, [self.tip, s], radius + 1.0, 0.4), "not 90°", Role::Key);
        }
    }
}
