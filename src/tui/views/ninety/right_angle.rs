//! The line on which `a·s = 0`, with the arrow of `a` standing on it at a right angle.

use super::labels::{cell_of, put_near};
use super::scale::Scale;
use crate::tui::theme::{Role, Theme};
use crate::tui::widgets::{Painter, Point, Shape, between, distance, on_arc, plus};

const THIN_LINES: [char; 6] = ['┌', '┐', '└', '┘', '─', '│'];
/// The bands of the glow. Each is how many rows it reaches beyond the line, and the strength of its colour.
const GLOW_BANDS: [(f64, f64); 4] = [(1.0, 0.3), (2.0, 0.22), (3.0, 0.15), (f64::MAX, 0.1)];
/// The strength of the colour that fills the square of a right angle.
const SQUARE_STRENGTH: f64 = 0.55;
/// The largest side of that square, and the largest radius of the arc of any other angle, in columns.
const MAX_MARK_SIZE: f64 = 8.0;

/// The line and the arrow, as points of the pane.
pub(super) struct RightAngle {
    /// Where the arrow of `a` stands on the line.
    pub foot: Point,
    /// The tip of the arrow.
    pub tip: Point,
    /// The ends of the line. The first is on the side of `s`. If `s` is on neither side, it is the further end.
    pub ends: [Point; 2],
}

impl RightAngle {
    /// Places the line and the arrow on the pane. `foot`, `a` and `s` are in the coordinates of the plane.
    ///
    /// Returns `None` if `a` is 0 in this plane, or if `foot` is out of view.
    pub(super) fn new(scale: &Scale, foot: Point, a: Point, s: Point) -> Option<Self> {
        let foot = scale.locate(foot);
        if !scale.contains(foot) {
            return None;
        }
        let [width, height] = scale.size;
        let max_length = (width + 2.0 * height) as usize;
        let last_in_view = |direction: Point| {
            let offsets = (0..=max_length).map_while(|length| scale.offset_along(direction, length as f64));
            offsets.map(|offset| plus(foot, offset)).take_while(|&point| scale.contains(point)).last()
        };
        let along_line = [-a[1], a[0]];
        let mut ends = [last_in_view(along_line)?, last_in_view([a[1], -a[0]])?];
        let s_along_line = along_line[0] * s[0] + along_line[1] * s[1];
        if s_along_line < 0.0 || (s_along_line == 0.0 && distance(foot, ends[1]) > distance(foot, ends[0])) {
            ends.reverse();
        }
        // Only the direction of `a` matters, so its arrow runs to the edge of the pane whatever its length.
        Some(Self { foot, tip: last_in_view(a)?, ends })
    }

    /// Whether the line is horizontal, so that `a·s` is a height above it.
    pub(super) fn is_line_horizontal(&self) -> bool {
        self.tip[0] == self.foot[0]
    }

    /// Whether the line is horizontal or vertical.
    fn is_axis_aligned(&self) -> bool {
        (0..2).any(|axis| self.tip[axis] == self.foot[axis])
    }

    /// Returns the corners of the square that marks a right angle, in order around it. The first is the foot.
    fn square(&self) -> [Point; 4] {
        // The side is an even number of columns, so that it is a whole number of rows too.
        let room = distance(self.foot, self.tip) - 1.0;
        let side = (2.0 * (room / 2.0).floor()).clamp(2.0, MAX_MARK_SIZE);
        let corner_toward = |end: Point| between(self.foot, end, side / distance(self.foot, end).max(1.0));
        let on_arrow = corner_toward(self.tip);
        let on_line = corner_toward(self.ends[0]);
        let center = between(on_arrow, on_line, 0.5);
        let opposite = between(self.foot, center, 2.0);
        [self.foot, on_arrow, opposite, on_line]
    }

    /// Returns the square as a filled shape, clear of the cells of the line and the arrow. Returns `None` if the
    /// square is tilted, or if `theme` has no colour for it.
    pub(super) fn filled_square(&self, theme: &Theme) -> Option<Shape> {
        if !self.is_axis_aligned() {
            return None;
        }
        let [foot, _, opposite, _] = self.square();
        let shift = [0, 1].map(|axis| if opposite[axis] > foot[axis] { 1.0 } else { 0.0 });
        let snapped = |corner: Point| plus(corner.map(f64::floor), shift);
        let color = theme.tint(Role::RightAngle, SQUARE_STRENGTH)?;
        Some(Shape::rectangle(snapped(foot), snapped(opposite), color))
    }

    /// Returns fading bands of colour beyond a horizontal line, on the side away from the point `s`.
    pub(super) fn glow(&self, theme: &Theme, [width, height]: Point, s: Point) -> Vec<Shape> {
        if !self.is_line_horizontal() {
            return Vec::new();
        }
        let [_, line_y] = self.foot;
        let direction = if s[1] > line_y { -1.0 } else { 1.0 };
        let y_beyond_line = |rows: f64| line_y + (rows + 0.5) * direction;
        let band = |(rows, strength): (f64, f64)| {
            let color = theme.tint(Role::RightAngle, strength)?;
            Some(Shape::rectangle([0.0, y_beyond_line(0.0)], [width, y_beyond_line(rows.min(height))], color))
        };
        GLOW_BANDS.into_iter().filter_map(band).collect()
    }

    /// Draws the outline of the square, unless the square is filled.
    pub(super) fn draw_square(&self, picture: &mut Painter<'_>) {
        let [_, on_arrow, opposite, on_line] = self.square();
        if !self.is_axis_aligned() {
            picture.plot(&[(on_arrow, opposite, Role::Strong), (on_line, opposite, Role::Strong)]);
        } else if self.filled_square(picture.theme).is_none() {
            picture.polyline(&[on_arrow, opposite, on_line].map(cell_of), THIN_LINES, Role::Strong);
        }
    }

    pub(super) fn label_square(&self, picture: &mut Painter<'_>) {
        let [foot, _, opposite, _] = self.square();
        put_near(picture, between(foot, opposite, 0.62), "90°", Role::Strong);
    }

    /// Returns the radius of the arc from the arrow to the point `s`, unless the arc would be too short to see.
    fn arc_radius(&self, s: Point) -> Option<f64> {
        let radius = MAX_MARK_SIZE.min(0.75 * distance(self.foot, s));
        let [from, to] = [0.0, 1.0].map(|fraction| on_arc(self.foot, [self.tip, s], radius, fraction));
        (distance(from, to) >= 2.0).then_some(radius)
    }

    /// Draws the arc that marks the angle between the arrow and the point `s`.
    pub(super) fn draw_arc(&self, picture: &mut Painter<'_>, s: Point) {
        const PIECES: u8 = 12;
        let Some(radius) = self.arc_radius(s) else { return };
        let start_of =
            |piece: u8| on_arc(self.foot, [self.tip, s], radius, f64::from(piece) / f64::from(PIECES));
        let strokes: Vec<_> =
            (0..PIECES).map(|piece| (start_of(piece), start_of(piece + 1), Role::Key)).collect();
        picture.plot(&strokes);
    }

    /// Labels the arc. The label has no number of degrees, since stretched axes distort the angle.
    pub(super) fn label_arc(&self, picture: &mut Painter<'_>, s: Point) {
        if let Some(radius) = self.arc_radius(s) {
            put_near(picture, on_arc(self.foot, [self.tip, s], radius + 1.0, 0.4), "not 90°", Role::Key);
        }
    }
}
