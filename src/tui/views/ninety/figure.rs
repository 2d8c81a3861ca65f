//! The right angle: `s`, a command's `a` and the line on which `a·s = 0`, in the plane of two components.

use std::f64::consts::{PI, TAU};

use super::scale::{Point, Scale, plus};
use crate::tui::theme::Role;
use crate::tui::widgets::Painter;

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
    /// The ends of the line. The mark is toward the first, which is the further.
    ends: [Point; 2],
    mark: [Point; 3],
}

fn cell(point: Point) -> [usize; 2] {
    point.map(|at| at as usize)
}

impl Figure {
    pub(super) fn draw(&self, picture: &mut Painter<'_>, scale: &Scale) {
        let (here, angle) = (scale.locate(self.s), self.right_angle(scale));
        self.draw_axes(picture, scale);
        let path =
            self.path.windows(2).map(|pair| (scale.locate(pair[0]), scale.locate(pair[1]), Role::Changed));
        picture.plot(&path.collect::<Vec<_>>());
        draw_walk(picture, scale, here, &self.past, '•', Role::Changed);
        draw_walk(picture, scale, here, &self.future, '○', Role::Ahead);
        let arc = self
            .degrees
            .filter(|_| !self.is_on_line)
            .and_then(|degrees| Some((self.draw_arc(picture, scale)?, degrees)));
        picture.plot(&[(scale.origin, here, Role::Strong)]);
        if let Some(angle) = &angle {
            Self::draw_right_angle(picture, angle);
            // Where `s` lies along the line, it lies on top.
            if self.is_on_line && self.rest == 0.0 {
                picture.heavy_line(scale.origin, here, Role::Strong);
            }
            if self.is_on_line {
                draw_mark(picture, angle);
            }
            picture.glyph(angle.foot[0] as usize, angle.foot[1] as usize, '╋', Role::Good);
        }
        let before = self.past.first().filter(|_| self.has_moved).map(|&before| scale.locate(before));
        let middle = before.map(|before| [0, 1].map(|axis| before[axis].midpoint(here[axis])));
        if let Some(middle) = middle.filter(|&middle| scale.contains(middle)) {
            picture.arrowhead(before.unwrap_or(middle), middle, Role::Changed);
        }
        let ends = [
            (self.future.last().map(|&end| scale.locate(end)), '○', Role::Marker),
            (Some(here), '●', Role::Strong),
        ];
        for (point, glyph, role) in ends {
            point
                .filter(|&point| scale.contains(point))
                .map(cell)
                .into_iter()
                .for_each(|[x, y]| picture.glyph(x, y, glyph, role));
        }

        if !put_near(picture, cell(here), &self.label, Role::Strong) {
            picture.put_right(picture.width(), 0, &self.label, Role::Strong);
        }
        if let Some(name) = &self.names[1] {
            put_near(picture, [scale.origin[0] as usize, 0], name, Role::Text);
        }
        if let Some(angle) = angle {
            put_near(picture, cell(angle.tip), "a", Role::Key);
            arc.into_iter().for_each(|(at, degrees)| {
                _ = put_near(picture, cell(at), &format!("{degrees}°"), Role::Motion)
            });
            // The line is named at its far end, or else wherever along it there is room.
            let along = |tenths: u8| {
                cell([0, 1].map(|axis| {
                    angle.foot[axis] + (angle.ends[0][axis] - angle.foot[axis]) * f64::from(tenths) / 10.0
                }))
            };
            if self.is_on_line {
                put_near(picture, cell(angle.mark[1]), "90°", Role::Good);
            } else {
                ["line a·s = 0", "a·s=0"].into_iter().any(|name| {
                    (1..=10).rev().any(|tenths| put_near(picture, along(tenths), name, Role::Good))
                });
            }
        }
        if let Some(middle) = middle {
            put_near(picture, cell(middle), "+b", Role::Changed);
        }
        if let Some(next) =
            self.future.first().map(|&next| scale.locate(next)).filter(|&next| scale.contains(next))
        {
            put_near(picture, cell(next), "to come", Role::Ahead);
        }

        draw_lattice(picture, scale);
    }

    /// An arc from `a` to `s`. Gives the place for its size, if the picture shows that truly.
    fn draw_arc(&self, picture: &mut Painter<'_>, scale: &Scale) -> Option<Point> {
        const PIECES: usize = 10;
        const RADIUS: f64 = 6.0;
        let [from, to] =
            [scale.toward(self.a, 1.0)?, scale.toward(self.s, 1.0)?].map(|[x, y]| (2.0 * y).atan2(x));
        let sweep = (to - from + PI).rem_euclid(TAU) - PI;
        let at = |piece: usize| {
            let (sin, cos) = (from + sweep * piece as f64 / PIECES as f64).sin_cos();
            plus(scale.origin, [RADIUS * cos, RADIUS * sin / 2.0])
        };
        picture.plot(&(0..PIECES).map(|piece| (at(piece), at(piece + 1), Role::Motion)).collect::<Vec<_>>());
        scale.keeps_angles().then(|| at(PIECES / 2))
    }

    fn draw_right_angle(picture: &mut Painter<'_>, angle: &RightAngle) {
        picture.heavy_line(angle.ends[0], angle.ends[1], Role::Good);
        picture.heavy_line(angle.foot, angle.tip, Role::Motion);
        picture.arrowhead(angle.foot, angle.tip, Role::Motion);
    }

    fn draw_axes(&self, picture: &mut Painter<'_>, scale: &Scale) {
        let ([x, y], [width, height]) = (cell(scale.origin), [picture.width(), picture.height()]);
        let lines = picture.glyphs().border;
        let label = |value: f64| if value.abs() < 1e4 { value.to_string() } else { format!("{value:.0e}") };
        if self.names[1].is_some() {
            picture.polyline(&[[x, 0], [x, height]], lines, Role::Border);
            for (value, y) in scale
                .ticks(1, TICKS[1])
                .into_iter()
                .filter(|(value, _)| *value != 0.0 && label(*value).len() < x)
            {
                picture.put_right(x - 1, y, &label(value), Role::Muted);
            }
        }
        if let Some(name) = &self.names[0] {
            picture.polyline(&[[0, y], [width, y]], lines, Role::Border);
            picture.put_right(width, y + 1, name, Role::Text);

            for (value, x) in scale.ticks(0, TICKS[0]) {
                let label = label(value);
                let x = x.saturating_sub(if value == 0.0 { 2 } else { label.len() / 2 });
                if value == 0.0
                    || (x > 0 && picture.is_blank(x - 1, y + 1, label.len() + 2) && value * self.s[0] >= 0.0)
                {
                    picture.put(x, y + 1, &label, Role::Muted);
                }
            }
        }
    }

    /// The point of the line `a·s = 0` that is nearest to the origin, unless `a` has no part in this plane.
    pub(super) fn foot(&self) -> Option<Point> {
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
        let [x, y] = [0, 1].map(|axis| scale.locate(self.a)[axis] - scale.origin[axis]);
        let longest = (scale.size[0].min(2.0 * scale.size[1]) as usize / 2).max(6);
        let (length, tip) = reach(self.a, (x.hypot(2.0 * y).round() as usize).clamp(4, longest))?;
        let side = if length >= 6 {
            4.0
        } else if self.a.contains(&0.0) {
            2.0
        } else {
            3.0
        };
        let [on_a, on_line] = [scale.toward(self.a, side)?, scale.toward(ways[0], side)?];
        let mark = [on_a, plus(on_a, on_line), on_line].map(|offset| plus(foot, offset));
        Some(RightAngle { foot, tip, ends: [reach(ways[0], far)?.1, reach(ways[1], far)?.1], mark })
    }
}

/// The small square of a right angle.
fn draw_mark(picture: &mut Painter<'_>, RightAngle { mark, foot, .. }: &RightAngle) {
    let [on_a, corner, on_line] = *mark;
    if !(0..2).any(|axis| on_a[axis] == foot[axis]) {
        return picture.plot(&[(on_a, corner, Role::Good), (corner, on_line, Role::Good)]);
    }
    picture.polyline(&mark.map(cell), THIN, Role::Good);
    for (end, role) in [(on_a, Role::Motion), (on_line, Role::Strong)] {
        let joint = match (end[0] == foot[0], corner[0] > end[0], corner[1] < end[1]) {
            (true, true, _) => '┠',
            (true, false, _) => '┨',
            (false, _, true) => '┷',
            (false, _, false) => '┯',
        };
        picture.glyph(end[0] as usize, end[1] as usize, joint, role);
    }
}

/// A dot at each pair of ticks, where nothing else is near.
fn draw_lattice(picture: &mut Painter<'_>, scale: &Scale) {
    for (_, y) in scale.ticks(1, TICKS[1]) {
        for (_, x) in scale.ticks(0, TICKS[0]) {
            if picture.is_blank(x.saturating_sub(1), y, 3) {
                picture.glyph(x, y, '·', Role::Border);
            }
        }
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
    if last.iter().all(|at| at.is_finite()) {
        picture.plot(&[(here, last, role)]);
    }
    let are_apart = (first[0] - here[0]).hypot(2.0 * (first[1] - here[1])) >= 2.5;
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
    let mut places = offsets.filter_map(|(columns, rows)| {
        x.checked_add_signed(columns).map(|x| x.min(last)).zip(y.checked_add_signed(rows))
    });
    let free = places.find(|&(x, y)| {
        let margin = usize::from(x + width < picture.width());
        x > 0 && picture.is_blank(x - 1, y, 1 + width + margin)
    });
    free.inspect(|&(x, y)| _ = picture.put(x, y, text, role)).is_some()
}
