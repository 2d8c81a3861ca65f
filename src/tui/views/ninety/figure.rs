//! The right angle: `s`, a command's `a` and the line on which `a·s = 0`, in the plane of two components.

use std::f64::consts::{PI, TAU};

use super::scale::{Scale, plus, tick_label};
use crate::tui::theme::Role;
use crate::tui::widgets::{Painter, Point};

/// The least cells between ticks, across and up.
const TICKS: Point = [5.0, 2.0];
const THIN: [char; 6] = ['┌', '┐', '└', '┘', '─', '│'];

pub(super) struct Figure {
    /// The components across and up.
    pub names: [Option<String>; 2],
    pub label: String,
    pub s: Point,
    pub a: Point,

    /// What the other components add to `a·s`.
    pub rest: f64,
    /// Where the firings of the command in a row have had `s`, and where they will take it, nearest first.
    pub past: Vec<Point>,
    pub future: Vec<Point>,
    /// Whether the last step moved `s` in this plane.
    pub has_moved: bool,
    /// The angle between `a` and `s` in this plane, if `a` lies in it.
    pub degrees: Option<u8>,
    pub is_on_line: bool,

    pub path: Vec<Point>,
}

/// The parts of the right angle, in cells.
struct RightAngle {
    /// Where `a` stands on the line.
    foot: Point,
    tip: Point,
    /// Whether that is where `a` ends.
    is_to_scale: bool,
    /// The ends of the line. The first is the further.
    ends: [Point; 2],
}

fn cell(point: Point) -> [usize; 2] {
    point.map(|at| at as usize)
}

/// In columns, of which a row is two.
fn distance(from: Point, to: Point) -> f64 {
    (to[0] - from[0]).hypot(2.0 * (to[1] - from[1]))
}

fn between(from: Point, to: Point, part: f64) -> Point {
    [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * part)
}

impl Figure {
    pub(super) fn draw(&self, picture: &mut Painter<'_>, scale: &Scale) {
        let (here, angle) = (scale.locate(self.s), self.right_angle(scale));
        let arc = self.draw_arc(picture, scale);
        self.draw_axes(picture, scale);
        let path =
            self.path.windows(2).map(|pair| (scale.locate(pair[0]), scale.locate(pair[1]), Role::Changed));
        picture.plot(&path.collect::<Vec<_>>());
        draw_walk(picture, scale, here, &self.past, '•', Role::Changed);
        draw_walk(picture, scale, here, &self.future, '○', Role::Ahead);

        picture.heavy_line(scale.origin, here, Role::Strong);
        if let Some(angle) = &angle {
            picture.heavy_line(angle.ends[0], angle.ends[1], Role::Good);
        }
        if (0..2).any(|axis| cell(scale.origin)[axis] == cell(here)[axis]) {
            picture.heavy_line(scale.origin, here, Role::Strong);
        }
        if let Some(RightAngle { foot, tip, .. }) = angle {
            picture.heavy_line(foot, tip, Role::Motion);
            picture.arrowhead(foot, tip, Role::Motion);
            picture.glyph(foot[0] as usize, foot[1] as usize, '╋', Role::Good);
        }
        angle.iter().filter(|_| self.is_on_line).for_each(|angle| draw_square(picture, angle, here));
        if let Some(RightAngle { foot, tip, is_to_scale, .. }) = angle {
            let (name, [x, y]) = (if is_to_scale { "a" } else { "direction a" }, cell(tip));
            // It takes the place of the axis, among whose numbers it would be lost.
            if y == cell(foot)[1] && tip[0] > foot[0] && x + name.len() + 2 < picture.width() {
                picture.put(x + 1, y, &format!(" {name} "), Role::Key);
            } else {
                put_near(picture, [x, y], name, Role::Key);
            }
        }

        let before = self.past.first().filter(|_| self.has_moved).map(|&before| scale.locate(before));
        let end = self.future.last().map(|&end| scale.locate(end));
        for (point, glyph, role) in
            [(before, '●', Role::Changed), (end, '○', Role::Marker), (Some(here), '●', Role::Strong)]
        {
            point
                .filter(|&point| scale.contains(point))
                .map(cell)
                .into_iter()
                .for_each(|[x, y]| picture.glyph(x, y, glyph, role));
        }

        if let Some(name) = &self.names[1] {
            let x = scale.origin[0] as usize;
            picture.put(
                x.min(picture.width().saturating_sub(name.chars().count() + 2)),
                0,
                &format!("↑ {name}"),
                Role::Text,
            );
        }
        if !put_near(picture, cell(here), &self.label, Role::Strong) {
            // In the top row, as near as the axis's name lets it be.
            let width = self.label.chars().count();
            let free = (1..picture.width()).filter(|&x| picture.is_blank(x - 1, 0, width + 1));
            let x = free
                .min_by_key(|x| x.abs_diff(cell(here)[0]))
                .unwrap_or(picture.width().saturating_sub(width));
            picture.put(x, 0, &self.label, Role::Strong);
        }
        if let Some((at, degrees)) = arc.zip(self.degrees) {
            // Stretched axes keep only the side of 90° that an angle is on.
            let size = match degrees {
                _ if scale.keeps_angles() => format!("{degrees}°"),
                ..90 => "<90°".into(),
                _ => ">90°".into(),
            };
            put_near(picture, cell(at), &size, Role::Key);
        }
        before
            .into_iter()
            .for_each(|before| _ = put_near(picture, cell(between(before, here, 0.5)), "+b", Role::Changed));
        if self.names[1].is_some() {
            draw_lattice(picture, scale);
        }
    }

    /// An arc from `a` to `s`. Gives the place for its size.
    fn draw_arc(&self, picture: &mut Painter<'_>, scale: &Scale) -> Option<Point> {
        const PIECES: u8 = 12;
        self.degrees.filter(|_| !self.is_on_line)?;
        let radius = (0.55 * distance(scale.origin, scale.locate(self.s))).max(4.0).min(0.3 * scale.size[0]);
        let [from, to] =
            [scale.toward(self.a, 1.0)?, scale.toward(self.s, 1.0)?].map(|[x, y]| (2.0 * y).atan2(x));
        let sweep = (to - from + PI).rem_euclid(TAU) - PI;
        let at = |piece: u8| {
            let (sin, cos) = (from + sweep * f64::from(piece) / f64::from(PIECES)).sin_cos();
            plus(scale.origin, [radius * cos, radius * sin / 2.0])
        };
        picture.plot(&(0..PIECES).map(|piece| (at(piece), at(piece + 1), Role::Motion)).collect::<Vec<_>>());
        Some(at(PIECES / 2))
    }

    fn draw_axes(&self, picture: &mut Painter<'_>, scale: &Scale) {
        let ([x, y], [width, height]) = (cell(scale.origin), [picture.width(), picture.height()]);
        let lines = picture.glyphs().border;

        if self.names[1].is_some() {
            picture.polyline(&[[x, 0], [x, height]], lines, Role::Border);
            for (value, y) in scale
                .ticks(1, TICKS[1])
                .into_iter()
                .filter(|(value, _)| *value != 0.0 && tick_label(*value).len() < x)
            {
                picture.put_right(x - 1, y, &tick_label(value), Role::Muted);
            }
        }
        if let Some(name) = &self.names[0] {
            picture.polyline(&[[0, y], [width, y]], lines, Role::Border);
            picture.put_right(width, y + 1, &format!("{name} →"), Role::Text);

            for (value, x) in scale.ticks(0, TICKS[0]) {
                let label = tick_label(value);
                let x = x.saturating_sub(if value == 0.0 { 2 } else { label.len() / 2 });
                let is_free = if value == 0.0 {
                    picture.is_blank(x, y + 1, 1)
                } else {
                    x > 0 && picture.is_blank(x - 1, y + 1, label.len() + 2)
                };
                if is_free && value * self.s[0] >= 0.0 {
                    picture.put(x, y + 1, &label, Role::Muted);
                }
            }
        }
    }

    /// What should be in view. The whole walk keeps the scale still, and is, unless that would squeeze the rest.
    pub(super) fn places(&self) -> impl Iterator<Item = Point> {
        let size = |place: &Point| place[0].abs().max(place[1].abs());
        let near = [Some(self.s), self.past.first().copied(), self.future.last().copied(), self.foot()];
        let reach = near.iter().flatten().map(size).fold(0.0, f64::max);
        let is_near = |start: &Point| {
            size(start) <= 3.0 * reach && (0..2).all(|axis| start[axis] * self.s[axis] >= 0.0)
        };
        near.into_iter().flatten().chain(self.past.last().copied().filter(is_near))
    }

    /// The point of the line `a·s = 0` that is nearest to the origin, unless `a` has no part in this plane.
    fn foot(&self) -> Option<Point> {
        let size = self.a[0].hypot(self.a[1]);
        Some(self.a.map(|part| -self.rest / size * (part / size)))
            .filter(|foot| foot.iter().all(|at| at.is_finite()))
    }

    /// Missing if `a` has no part in this plane, or the line is out of view.
    fn right_angle(&self, scale: &Scale) -> Option<RightAngle> {
        let foot = Some(scale.locate(self.foot()?)).filter(|&foot| scale.contains(foot))?;
        // The furthest point in view, and how many columns' length away it is.
        let reach = |way: Point, most: usize| {
            let points = (0..=most)
                .map_while(|length| scale.toward(way, length as f64))
                .map(|offset| plus(foot, offset));
            points.take_while(|&point| scale.contains(point)).enumerate().last()
        };
        let far = (scale.size[0] + 2.0 * scale.size[1]) as usize;
        let mut ways = [[-self.a[1], self.a[0]], [self.a[1], -self.a[0]]];
        if reach(ways[1], far)?.0 > reach(ways[0], far)?.0 {
            ways.reverse();
        }
        // Only the direction of `a` matters, so it is drawn to scale only where that can be seen.
        let length = distance(scale.origin, scale.locate(self.a)).round() as usize;
        let tip = reach(self.a, length.clamp(7, (far / 3).max(7)))?.1;
        let is_to_scale = distance(foot, tip).round() as usize == length;
        Some(RightAngle { foot, tip, is_to_scale, ends: [reach(ways[0], far)?.1, reach(ways[1], far)?.1] })
    }
}

/// A dot where ticks meet, if nothing else is near.
fn draw_lattice(picture: &mut Painter<'_>, scale: &Scale) {
    let [columns, rows] = [0, 1].map(|axis| scale.ticks(axis, TICKS[axis]));
    for (&(across, x), &(up, y)) in columns.iter().flat_map(|x| rows.iter().map(move |y| (x, y))) {
        if across * up != 0.0 && x > 0 && picture.is_blank(x - 1, y, 3) {
            picture.glyph(x, y, '·', Role::Border);
        }
    }
}

/// The square that marks a right angle, on the side of `s`.
fn draw_square(picture: &mut Painter<'_>, &RightAngle { foot, tip, ends, .. }: &RightAngle, s: Point) {
    let side = (2.0 * ((distance(foot, tip) - 1.0) / 2.0).floor()).clamp(2.0, 6.0);

    let way = Some(s).filter(|&s| distance(foot, s) >= 1.0).unwrap_or(ends[0]);
    let [on_a, on_line] = [tip, way].map(|end| between(foot, end, side / distance(foot, end).max(1.0)));
    let middle = between(on_a, on_line, 0.5);
    let corner = between(foot, middle, 2.0);
    if (0..2).any(|axis| on_a[axis] == foot[axis]) {
        picture.polyline(&[on_a, corner, on_line].map(cell), THIN, Role::Good);
        for (end, role) in
            [(cell(on_a), Role::Motion), (cell(on_line), if way == s { Role::Strong } else { Role::Good })]
        {
            let joint = match (end[0] == cell(foot)[0], cell(corner)[0] > end[0], cell(corner)[1] < end[1]) {
                (true, true, _) => '┠',
                (true, false, _) => '┨',
                (false, _, true) => '┷',
                (false, _, false) => '┯',
            };
            picture.glyph(end[0], end[1], joint, role);
        }
    } else {
        [on_a, on_line].into_iter().for_each(|end| picture.heavy_line(end, corner, Role::Good));
    }
    let [x, y] = cell(middle);
    if side < 6.0 {
        _ = put_near(picture, cell(corner), "90°", Role::Good)
    } else {
        _ = picture.put(x.saturating_sub(1), y, "90°", Role::Good)
    }
}

/// A straight walk from `here`, with a mark at each place if those are far enough apart to be told.
fn draw_walk(
    picture: &mut Painter<'_>,
    scale: &Scale,
    here: Point,
    places: &[Point],
    mark: char,
    role: Role,
) {
    let Some([first, last]) =
        places.first().zip(places.last()).map(|(first, last)| [first, last].map(|end| scale.locate(*end)))
    else {
        return;
    };
    // Marks that are close together lie on the line only if they fall on the middles of cells.
    let is_exact = (0..2).all(|axis| (first[axis] - here[axis]).fract() == 0.0);
    let are_apart = distance(here, first) >= if is_exact { 2.5 } else { 6.0 };
    if last.iter().all(|at| at.is_finite()) {
        picture.plot(&[(here, last, role)]);
    }
    let marked = places.iter().skip(if are_apart { 0 } else { places.len() - 1 });
    for [x, y] in marked.map(|&place| scale.locate(place)).filter(|&point| scale.contains(point)).map(cell) {
        picture.glyph(x, y, mark, role);
    }
}

/// Writes in the nearest free place around a cell, and says whether there was one.
fn put_near(picture: &mut Painter<'_>, [x, y]: [usize; 2], text: &str, role: Role) -> bool {
    let width = text.chars().count();
    let last = picture.width().saturating_sub(width);
    let (right, left, middle) = (2, -1 - width as isize, -(width as isize) / 2);
    let offsets = [0, -1, 1, -2, 2, -3, 3]
        .into_iter()
        .flat_map(|rows| [right, left, middle, left - 3].map(|columns| (columns, rows)));
    let mut places = [(right, 0), (right, -1)].into_iter().chain(offsets).filter_map(|(columns, rows)| {
        x.checked_add_signed(columns).map(|x| x.min(last)).zip(y.checked_add_signed(rows))
    });
    let free = places.find(|&(x, y)| {
        let margin = usize::from(x + width < picture.width());
        x > 0 && picture.is_blank(x - 1, y, 1 + width + margin)
    });
    free.inspect(|&(x, y)| picture.overlay(x, y, text, role)).is_some()
}
