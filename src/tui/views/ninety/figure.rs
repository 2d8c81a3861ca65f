//! Draws a command's condition: the vector `s`, the line on which `a·s = 0`, and the steps in which `b` moves `s`.
//!
//! A *place* is a point in the coordinates of the plane. [`Scale::locate`] turns it into a point on the pane.

use super::labels::{
    AxisNames, cell_of, draw_axes, draw_rulers, name_horizontal_axis, name_vertical_axis, put_near, tag_near,
    tag_on_line,
};
use super::right_angle::RightAngle;
use super::scale::Scale;
use crate::tui::theme::Role;
use crate::tui::widgets::{Painter, Point, Shape, between};

/// The strength of the plane's background colour.
const BACKGROUND_STRENGTH: f64 = 0.07;
/// A step of `b` is labelled only if it is at least this many columns long.
const MIN_LABELLED_STEP: f64 = 4.0;

/// What the Plane pane shows. Every point in it is a place.
pub(super) struct Figure {
    pub axis_names: AxisNames,
    /// The `s` that the command tests.
    pub s: Point,
    /// Where the command has moved `s`, if it has moved it within this plane.
    pub moved_s: Option<Point>,
    pub a: Point,
    /// What the components outside this plane add to `a·s`.
    pub hidden_product: f64,
    /// `a·s` as text, unless it is 0.
    pub nonzero_product: Option<String>,
    /// Where `s` was at the command's earlier consecutive firings, nearest first.
    pub earlier_places: Vec<Point>,
    /// Where further firings of the command will take `s`, nearest first.
    pub later_places: Vec<Point>,
    /// Where `s` was at each recent step. It is empty unless both axes are components.
    pub recent_path: Vec<Point>,
}

impl Figure {
    pub(super) fn draw(&self, picture: &mut Painter<'_>, scale: &Scale) {
        let s = scale.locate(self.s);
        let angle = self.foot().and_then(|foot| RightAngle::new(scale, foot, self.a, self.s));

        // Each layer is drawn over the ones before it.
        self.fill_background(picture, scale, angle.as_ref());
        if let Some(angle) = &angle
            && !self.is_right_angle()
        {
            angle.draw_arc(picture, s);
        }
        draw_axes(picture, scale, &self.axis_names);
        self.draw_walks(picture, scale);
        draw_line(picture, [scale.origin, s], Role::Strong);
        if let Some(angle) = &angle {
            self.draw_angle(picture, scale, angle);
        }
        if let Some(moved_s) = self.moved_s {
            draw_walk(picture, scale, [self.s, moved_s], picture.glyphs().trail, "", Role::Changed);
        }
        self.mark_points(picture, scale);
        self.draw_labels(picture, scale, angle.as_ref());
    }

    /// Whether `a·s` is 0.
    fn is_right_angle(&self) -> bool {
        self.nonzero_product.is_none()
    }

    /// Fills the plane, the glow beyond the line `a·s = 0`, and the square of a right angle.
    fn fill_background(&self, picture: &mut Painter<'_>, scale: &Scale, angle: Option<&RightAngle>) {
        let theme = picture.theme;
        let mut shapes = Vec::new();
        if let Some(angle) = angle {
            // The glow lies on the side away from `s`. Once `s` is on the line, its previous place decides.
            let mut approach = self.s;
            if self.is_right_angle() {
                shapes.extend(angle.filled_square(theme));
                approach = self.earlier_places.first().copied().unwrap_or(self.s);
            }
            shapes.extend(angle.glow(theme, scale.size, scale.locate(approach)));
        }
        if let Some(color) = theme.tint(Role::Motion, BACKGROUND_STRENGTH) {
            shapes.push(Shape::rectangle([0.0; 2], scale.size, color));
        }
        picture.fill(&shapes);
    }

    /// Draws where `s` has been, and where it is going.
    fn draw_walks(&self, picture: &mut Painter<'_>, scale: &Scale) {
        let stroke = |pair: &[Point]| (scale.locate(pair[0]), scale.locate(pair[1]), Role::Changed);
        let strokes: Vec<_> = self.recent_path.windows(2).map(stroke).collect();
        picture.plot(&strokes);

        let glyphs = picture.glyphs();
        let behind = self.earlier_places.iter().rev().copied().chain([self.s]);
        draw_walk(picture, scale, behind, glyphs.border, "•", Role::Muted);
        let ahead = [self.moved_s.unwrap_or(self.s)].into_iter().chain(self.later_places.iter().copied());
        draw_walk(picture, scale, ahead, glyphs.ahead, "○", Role::Ahead);
    }

    /// Marks the origin, the end of the walk, and `s` before and after the command.
    fn mark_points(&self, picture: &mut Painter<'_>, scale: &Scale) {
        let mut mark = |point: Point, glyph: &str, role: Role| {
            if scale.contains(point) {
                let [x, y] = cell_of(point);
                picture.overlay(x, y, glyph, role);
            }
        };
        mark(scale.origin, "•", Role::Strong);
        if let Some(&end) = self.later_places.last() {
            mark(scale.locate(end), "○", Role::Marker);
        }
        mark(scale.locate(self.s), "●", Role::Strong);
        if let Some(moved_s) = self.moved_s {
            mark(scale.locate(moved_s), "●", Role::Changed);
        }
    }

    /// Draws the labels in order of importance, since each takes the best position that is still free.
    fn draw_labels(&self, picture: &mut Painter<'_>, scale: &Scale, angle: Option<&RightAngle>) {
        let s = scale.locate(self.s);
        let moved_s = self.moved_s.map(|place| scale.locate(place));
        if let Some(name) = &self.axis_names.vertical {
            name_vertical_axis(picture, scale, name);
        }
        if let Some(angle) = angle {
            self.label_line(picture, angle, s);
            tag_near(picture, angle.tip, None, "a", Role::Key);
        }
        if let Some(moved_s) = moved_s {
            tag_point(picture, angle, moved_s, Some(s), "s now", Role::Changed);
            tag_point(picture, angle, s, Some(moved_s), "s was", Role::Strong);
        } else {
            tag_point(picture, angle, s, None, "s", Role::Strong);
        }
        match angle {
            Some(angle) if self.is_right_angle() => angle.label_square(picture),
            Some(angle) => angle.label_arc(picture, s),
            None => {}
        }
        if let Some([moved_x, _]) = moved_s
            && (moved_x - s[0]).abs() >= MIN_LABELLED_STEP
        {
            put_near(picture, [s[0].midpoint(moved_x), s[1] - 1.0], "+b", Role::Changed);
        }
        if let Some(name) = &self.axis_names.horizontal {
            name_horizontal_axis(picture, scale, name);
        }
        draw_rulers(picture, scale, &self.axis_names, self.s);
    }

    /// Draws the line `a·s = 0`, the arrow of `a`, and a dashed line for the height of `s`.
    fn draw_angle(&self, picture: &mut Painter<'_>, scale: &Scale, angle: &RightAngle) {
        let s = scale.locate(self.s);
        let [s_x, s_y] = cell_of(s);
        let [foot_x, foot_y] = cell_of(angle.foot);
        if angle.is_line_horizontal() && s_x != foot_x {
            picture.overlay_polyline(&[[s_x, s_y], [s_x, foot_y]], picture.glyphs().ahead, Role::Key);
        }
        draw_line(picture, angle.ends, Role::RightAngle);
        draw_line(picture, [angle.foot, angle.tip], Role::Motion);
        // Those two lines may have covered the vector `s`.
        let [origin_x, origin_y] = cell_of(scale.origin);
        if s_x == origin_x || s_y == origin_y || self.is_right_angle() {
            draw_line(picture, [scale.origin, s], Role::Strong);
        }
        if self.is_right_angle() {
            angle.draw_square(picture);
        }
        picture.arrowhead(angle.foot, angle.tip, Role::Motion);
    }

    /// Labels the line `a·s = 0`. If the line is horizontal, also labels the height of the point `s` above it.
    fn label_line(&self, picture: &mut Painter<'_>, angle: &RightAngle, s: Point) {
        if !angle.is_line_horizontal() {
            let near_end = between(angle.ends[0], angle.foot, 0.08);
            put_near(picture, near_end, "a·s = 0", Role::RightAngle);
            return;
        }
        let [s_x, s_y] = cell_of(s);
        let [foot_x, line_y] = cell_of(angle.foot);
        let (caption, role) = if self.is_right_angle() {
            ("s is on the line", Role::RightAngle)
        } else {
            ("line: a·s = 0", Role::Text)
        };
        let caption_x = if 2 * (foot_x + 2) < picture.width() { foot_x + 2 } else { 1 };
        let caption_y = if s_y > line_y { line_y.saturating_sub(1) } else { line_y + 2 };
        picture.overlay(caption_x, caption_y, caption, role);

        // The product stands beside the dashes between `s` and the line, as near to `s` as there is room.
        let Some(product) = &self.nonzero_product else { return };
        let label = format!("a·s = {product}");
        let width = label.chars().count();
        let sides = [s_x.checked_sub(width + 1), s_x.checked_add(2)];
        let rows = s_y.min(line_y) + 1..s_y.max(line_y).min(picture.height());
        let positions = rows.flat_map(|y| sides.into_iter().flatten().map(move |x| [x, y]));
        let free = positions.filter(|&[x, y]| picture.is_blank(x, y, width));
        if let Some([x, y]) = free.min_by_key(|&[_, y]| y.abs_diff(s_y)) {
            picture.overlay(x, y, &label, Role::Key);
        }
    }

    /// Returns the places that must be in view.
    ///
    /// The start of the walk is one of them, which keeps the scale steady while the command repeats. It is left out
    /// if it is so far away that the rest of the figure would be squeezed.
    pub(super) fn places_to_show(&self) -> Vec<Point> {
        const MAX_ZOOM_OUT: f64 = 3.0;
        let magnitude = |[x, y]: Point| x.abs().max(y.abs());
        let essential = [Some(self.s), self.moved_s, self.later_places.last().copied(), self.foot()];
        let mut places: Vec<_> = essential.into_iter().flatten().collect();
        let extent = places.iter().copied().map(magnitude).fold(0.0, f64::max);
        if let Some(&start) = self.earlier_places.last() {
            let is_in_same_quadrant = (0..2).all(|axis| start[axis] * self.s[axis] >= 0.0);
            if is_in_same_quadrant && magnitude(start) <= MAX_ZOOM_OUT * extent {
                places.push(start);
            }
        }
        places.extend(&self.recent_path);
        places
    }

    /// Returns the place on the line `a·s = 0` that is nearest to the origin, unless `a` is 0 in this plane.
    fn foot(&self) -> Option<Point> {
        let length = self.a[0].hypot(self.a[1]);
        let foot = self.a.map(|component| -self.hidden_product / length * (component / length));
        foot.into_iter().all(f64::is_finite).then_some(foot)
    }
}

/// Labels `point` with `text`, away from the point `rival`. A point on a horizontal line `a·s = 0` is labelled on
/// that line.
fn tag_point(
    picture: &mut Painter<'_>,
    angle: Option<&RightAngle>,
    point: Point,
    rival: Option<Point>,
    text: &str,
    role: Role,
) {
    let [x, y] = cell_of(point);
    let foot = angle.filter(|angle| angle.is_line_horizontal()).map(|angle| cell_of(angle.foot));
    match foot {
        Some([foot_x, line_y]) if line_y == y => tag_on_line(picture, [x, y], foot_x, text, role),
        _ => tag_near(picture, point, rival, text, role),
    }
}

/// Draws a line between two points of the pane. It is solid along a row or a column, and in braille dots otherwise.
fn draw_line(picture: &mut Painter<'_>, [from, to]: [Point; 2], role: Role) {
    // A coordinate is NaN if it is a product that was too large to compute.
    if from.into_iter().chain(to).any(f64::is_nan) {
        return;
    }
    let clipped = |[x, y]: [usize; 2]| [x.min(picture.width()), y.min(picture.height())];
    let [from_x, from_y] = clipped(cell_of(from));
    let [to_x, to_y] = clipped(cell_of(to));
    if from_x == to_x || from_y == to_y {
        picture.overlay_polyline(&[[from_x, from_y], [to_x, to_y]], picture.glyphs().trail, role);
    } else {
        picture.plot(&[(from, to, role)]);
    }
}

/// Draws a straight walk through `places` as stairs, with `mark` at each place. Each stair goes across, and then up
/// or down. If the steps are too small to tell apart, the walk is drawn as one line.
fn draw_walk(
    picture: &mut Painter<'_>,
    scale: &Scale,
    places: impl IntoIterator<Item = Point>,
    glyphs: [char; 6],
    mark: &str,
    role: Role,
) {
    let points: Vec<_> =
        places.into_iter().map(|place| scale.locate(place)).filter(|&point| scale.contains(point)).collect();
    let &[first, second, ..] = &points[..] else { return };
    let [across, down] = [0, 1].map(|axis| (second[axis] - first[axis]).abs());
    let is_step_too_small = (across > 0.0 && across < 2.0) || (down > 0.0 && down < 1.0);
    if is_step_too_small {
        draw_line(picture, [first, points[points.len() - 1]], role);
        return;
    }
    for pair in points.windows(2) {
        let [from_x, from_y] = cell_of(pair[0]);
        let [to_x, to_y] = cell_of(pair[1]);
        let mut corners = vec![[from_x, from_y], [to_x, from_y], [to_x, to_y]];
        corners.dedup();
        picture.overlay_polyline(&corners, glyphs, role);
    }
    for point in points {
        let [x, y] = cell_of(point);
        picture.overlay(x, y, mark, role);
    }
}
