//! A command's test as a picture: `s` from the origin, the right angle, and the walk that `b` makes of them.

use super::labels::{
    cell, draw_axes, draw_rulers, name_level, name_upright, put_near, tag_near, tag_on_line,
};
use super::right_angle::RightAngle;
use super::scale::Scale;
use crate::tui::theme::Role;
use crate::tui::widgets::{Painter, Point, Shape, between};

/// The strength of the plane's colour.
const GROUND: f64 = 0.07;

pub(super) struct Figure {
    /// Those of the axes, across and up.
    pub names: [Option<String>; 2],
    /// The `s` that the command tests.
    pub s: Point,
    /// Where the command has moved it in this plane.
    pub moved: Option<Point>,
    pub a: Point,
    /// What components that are not in the plane add to `a·s`.
    pub rest: f64,
    /// `a·s`, unless it is 0.
    pub product: Option<String>,
    /// Where earlier firings of the command in a row have had `s`, and where more will take it, nearest first.
    pub past: Vec<Point>,
    pub future: Vec<Point>,
    pub path: Vec<Point>,
}

impl Figure {
    pub(super) fn draw(&self, picture: &mut Painter<'_>, scale: &Scale) {
        let (s, moved) = (scale.locate(self.s), self.moved.map(|place| scale.locate(place)));
        let angle = self.foot().and_then(|foot| RightAngle::new(scale, foot, self.a, self.s));
        let (theme, is_right) = (picture.theme, self.product.is_none());
        let square = angle.iter().filter(|_| is_right).filter_map(|angle| angle.filled_square(theme));
        let approach = self.past.first().filter(|_| is_right).map_or(s, |&before| scale.locate(before));
        let glow = angle.iter().flat_map(|angle| angle.glow(theme, scale.size, approach));
        let ground =
            theme.tint(Role::Motion, GROUND).map(|color| Shape::rectangle([0.0; 2], scale.size, color));
        picture.fill(&square.chain(glow).chain(ground).collect::<Vec<_>>());

        angle.iter().filter(|_| !is_right).for_each(|angle| angle.draw_arc(picture, s));
        draw_axes(picture, scale, &self.names);
        let path =
            self.path.windows(2).map(|pair| (scale.locate(pair[0]), scale.locate(pair[1]), Role::Changed));
        picture.plot(&path.collect::<Vec<_>>());
        let glyphs = picture.glyphs();
        draw_walk(picture, scale, self.past.iter().rev().chain([&self.s]), glyphs.border, "•", Role::Muted);
        draw_walk(
            picture,
            scale,
            [self.moved.as_ref().unwrap_or(&self.s)].into_iter().chain(&self.future),
            glyphs.ahead,
            "○",
            Role::Ahead,
        );
        draw_line(picture, [scale.origin, s], Role::Strong);
        angle.iter().for_each(|angle| self.draw_angle(picture, scale, angle));
        if let Some(moved) = self.moved {
            draw_walk(picture, scale, [self.s, moved].iter(), glyphs.trail, "", Role::Changed);
        }
        let landing = self.future.last().map(|&end| scale.locate(end));
        let points = [
            (Some(scale.origin), "•", Role::Strong),
            (landing, "○", Role::Marker),
            (Some(s), "●", Role::Strong),
            (moved, "●", Role::Changed),
        ];
        for (point, mark, role) in points {
            point
                .filter(|&point| scale.contains(point))
                .map(cell)
                .into_iter()
                .for_each(|[x, y]| picture.overlay(x, y, mark, role));
        }

        self.draw_labels(picture, scale, angle.as_ref());
    }

    /// Those that matter most come first, and get the best places.
    fn draw_labels(&self, picture: &mut Painter<'_>, scale: &Scale, angle: Option<&RightAngle>) {
        let (s, moved) = (scale.locate(self.s), self.moved.map(|place| scale.locate(place)));
        self.names[1].iter().for_each(|name| name_upright(picture, scale, name));
        angle.iter().for_each(|angle| self.label_line(picture, angle, s));
        angle.iter().for_each(|angle| tag_near(picture, angle.tip, None, "a", Role::Key));
        let line = angle.filter(|angle| angle.is_level()).map(|angle| cell(angle.foot));
        let mut tag = |at: Point, rival, text: &str, role| match line.filter(|line| line[1] == cell(at)[1]) {
            Some([foot, _]) => tag_on_line(picture, cell(at), foot, text, role),
            None => tag_near(picture, at, rival, text, role),
        };
        moved.into_iter().for_each(|moved| tag(moved, Some(s), "s now", Role::Changed));
        tag(s, moved, if moved.is_some() { "s was" } else { "s" }, Role::Strong);
        angle.iter().for_each(|angle| angle.label(picture, s, self.product.is_none()));
        if let Some(moved) = moved.filter(|moved| (moved[0] - s[0]).abs() >= 4.0) {
            put_near(picture, [s[0].midpoint(moved[0]), s[1] - 1.0], "+b", Role::Changed);
        }
        self.names[0].iter().for_each(|name| name_level(picture, scale, name));
        draw_rulers(picture, scale, &self.names, self.s);
    }

    fn draw_angle(&self, picture: &mut Painter<'_>, scale: &Scale, angle: &RightAngle) {
        let (s, foot) = (scale.locate(self.s), angle.foot);
        if angle.is_level() && cell(s)[0] != cell(foot)[0] {
            picture.overlay_polyline(&[s, [s[0], foot[1]]].map(cell), picture.glyphs().ahead, Role::Key);
        }
        draw_line(picture, angle.ends, Role::RightAngle);
        draw_line(picture, [foot, angle.tip], Role::Motion);
        if (0..2).any(|axis| cell(s)[axis] == cell(scale.origin)[axis]) || self.product.is_none() {
            draw_line(picture, [scale.origin, s], Role::Strong);
        }
        if self.product.is_none() {
            angle.draw_square(picture);
        }
        picture.arrowhead(foot, angle.tip, Role::Motion);
    }

    /// Names the line, and the distance of `s` from it.
    fn label_line(&self, picture: &mut Painter<'_>, angle: &RightAngle, s: Point) {
        if !angle.is_level() {
            return put_near(picture, between(angle.ends[0], angle.foot, 0.08), "a·s = 0", Role::RightAngle);
        }
        let ([x, y], [_, line]) = (cell(s), cell(angle.foot));
        let (caption, role) = match self.product {
            Some(_) => ("line: a·s = 0", Role::Text),
            None => ("s is on the line", Role::RightAngle),
        };
        let (left, row) = (cell(angle.foot)[0] + 2, if y > line { line.saturating_sub(1) } else { line + 2 });
        picture.overlay(if 2 * left < picture.width() { left } else { 1 }, row, caption, role);
        let Some(words) = self.product.as_ref().map(|product| format!("a·s = {product}")) else { return };
        // Beside the upright from `s` to the line, as near to `s` as there is room.
        let width = words.chars().count();
        let sides = [x.checked_sub(width + 1), x.checked_add(2)];
        let rows = y.min(line) + 1..y.max(line).min(picture.height());
        let places = rows.flat_map(|row| sides.into_iter().flatten().map(move |x| [x, row]));
        let free = places.filter(|&[x, row]| picture.is_blank(x, row, width));
        if let Some([x, row]) = free.min_by_key(|&[_, row]| row.abs_diff(y)) {
            picture.overlay(x, row, &words, Role::Key);
        }
    }

    /// What should be in view. The whole walk keeps the scale still, and is, unless that would squeeze the rest.
    pub(super) fn places(&self) -> impl Iterator<Item = Point> {
        let size = |place: &Point| place[0].abs().max(place[1].abs());
        let near = [Some(self.s), self.moved, self.future.last().copied(), self.foot()];
        let reach = near.iter().flatten().map(size).fold(0.0, f64::max);
        let is_near = |start: &Point| {
            size(start) <= 3.0 * reach && (0..2).all(|axis| start[axis] * self.s[axis] >= 0.0)
        };
        near.into_iter()
            .flatten()
            .chain(self.past.last().copied().filter(is_near))
            .chain(self.path.iter().copied())
    }

    /// The point of the line `a·s = 0` that is nearest to the origin, unless `a` has no part in this plane.
    fn foot(&self) -> Option<Point> {
        let size = self.a[0].hypot(self.a[1]);
        Some(self.a.map(|part| -self.rest / size * (part / size)))
            .filter(|foot| foot.iter().all(|at| at.is_finite()))
    }
}

/// It is solid along a row or a column, and in dots otherwise.
fn draw_line(picture: &mut Painter<'_>, [from, to]: [Point; 2], role: Role) {
    let size = [picture.width(), picture.height()];
    let cells = [from, to].map(|end| [0, 1].map(|axis| cell(end)[axis].min(size[axis])));
    match (0..2).any(|axis| cells[0][axis] == cells[1][axis]) {
        // A product can be too large to work out for a frame.
        _ if [from, to].as_flattened().iter().any(|at| at.is_nan()) => {}
        true => picture.overlay_polyline(&cells, picture.glyphs().trail, role),
        false => picture.plot(&[(from, to, role)]),
    }
}

/// A straight walk as stairs, across and then up or down, with a mark at each place. Steps that are too small to be
/// told apart make one line.
fn draw_walk<'a>(
    picture: &mut Painter<'_>,
    scale: &Scale,
    places: impl Iterator<Item = &'a Point>,
    glyphs: [char; 6],
    mark: &str,
    role: Role,
) {
    let points: Vec<_> =
        places.map(|&place| scale.locate(place)).filter(|&point| scale.contains(point)).collect();
    let &[first, second, ..] = &points[..] else { return };
    let [across, down] = [0, 1].map(|axis| (second[axis] - first[axis]).abs());
    if (across > 0.0 && across < 2.0) || (down > 0.0 && down < 1.0) {
        return draw_line(picture, [first, points[points.len() - 1]], role);
    }
    for pair in points.windows(2) {
        let [from, to] = [pair[0], pair[1]].map(cell);
        let mut corners = vec![from, [to[0], from[1]], to];
        corners.dedup();
        picture.overlay_polyline(&corners, glyphs, role);
    }
    points.into_iter().map(cell).for_each(|[x, y]| picture.overlay(x, y, mark, role));
}
