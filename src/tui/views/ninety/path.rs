//! The path of `s` in the plane of two components, which the arrow keys choose.

use super::history;
use crate::lang::ninety::Ninety;
use crate::machine::Int;
use crate::tui::component::{Offset, Pane, PaneContext};
use crate::tui::theme::Role;
use crate::tui::widgets::Stroke;

pub(super) const PATH: &str = "Path";

type Point = [f64; 2];

#[derive(Default)]
pub(super) struct PathPane {
    /// How far the user has moved the choice of components.
    choice: Offset,
}

impl Pane for PathPane {
    fn name(&self) -> &'static str {
        PATH
    }

    fn wheel(&mut self, [across, down]: Offset) {
        self.choice = [self.choice[0] + across, self.choice[1] + down];
    }

    fn follow_run(&mut self) {}

    fn arrow_hint(&self) -> Option<(&'static str, &'static str)> {
        Some(("right", "turn the view"))
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let Some(ninety) = context.view.machine().downcast::<Ninety>() else { return };
        let dimension = ninety.s().len() as isize;
        let [across, down] = self.choice;
        let axes = [across, 1 - down].map(|choice| choice.rem_euclid(dimension) as usize);
        context.note = format!("s[{}] →  s[{}] ↑", axes[0], axes[1]);

        let flatten = |vector: &[Int]| axes.map(|axis| vector[axis].to_f64());
        let [xs, ys] = axes.map(|axis| history(context.view, ninety, axis));
        let path: Vec<Point> = xs.into_iter().zip(ys).map(Point::from).collect();
        let here = flatten(ninety.s());
        let vectors = ninety.command().map(|command| [flatten(&command.a), flatten(&command.b)]);
        let landing = vectors.map_or(here, |[_, b]| [here[0] + b[0], here[1] + b[1]]);

        let size = [context.width() as f64, context.height().saturating_sub(1) as f64];
        let scale = Scale::around(path.iter().copied().chain([landing]), size);
        let origin = scale.address([0.0; 2]);
        let mut strokes: Vec<Stroke> = vec![
            ([0.0, origin[1]], [size[0], origin[1]], Role::Border),
            ([origin[0], 0.0], [origin[0], size[1]], Role::Border),
        ];
        strokes.retain(|(from, _, _)| (0..2).all(|axis| (0.0..=size[axis]).contains(&from[axis])));
        strokes.extend(
            path.windows(2).map(|pair| (scale.address(pair[0]), scale.address(pair[1]), Role::Positive)),
        );

        let mut labels = Vec::new();
        if let Some([a, b]) = vectors {
            // Only the direction of a matters, so it is drawn at a length that can be seen.
            for (letter, vector, role, is_to_scale) in
                [('a', a, Role::Warning, false), ('b', b, Role::Good, true)]
            {
                if let Some(tip) = scale.arrow(here, vector, is_to_scale) {
                    strokes.push((scale.address(here), tip, role));
                    labels.push((tip, letter, role));
                }
            }
        }
        labels.push((scale.address(here), 's', Role::Current));

        let plot = context.rect(0, 0, usize::MAX, size[1] as usize);
        let mut plot = context.within(plot);
        plot.plot(&strokes);
        for ([x, y], letter, role) in labels {
            plot.glyph(x as usize, y as usize, letter, role);
        }
        let [x, y] = axes.map(|axis| ninety.s()[axis].abridged(16));
        let position = format!(" ({x}, {y})  ");
        let legend = [
            ("s", Role::Current),
            (&*position, Role::Text),
            ("a", Role::Warning),
            (" tests  ", Role::Muted),
            ("b", Role::Good),
            (" adds", Role::Muted),
        ];
        let fits = legend.iter().map(|(text, _)| text.chars().count()).sum::<usize>() <= context.width();
        context.line(0, size[1] as usize, if fits { &legend } else { &legend[2..] });
    }
}

/// From the plane to cells.
struct Scale {
    middle: Point,
    /// Cells for each unit.
    factor: Point,
    size: Point,
}

impl Scale {
    /// Keeps right angles right, unless the path is so long and thin that it would be lost.
    fn around(points: impl Iterator<Item = Point> + Clone, size: Point) -> Self {
        let extremes = [0, 1].map(|axis| {
            let values = || points.clone().map(move |point| point[axis]);
            let (low, high) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
            // The origin is taken in where that costs little, since s is a vector from there.
            let is_near = low.abs().min(high.abs()) <= 2.0 * (high - low).max(4.0);
            if is_near { (low.min(0.0), high.max(0.0)) } else { (low, high) }
        });
        let [across, up] = [0, 1].map(|axis| {
            let (low, high) = extremes[axis];
            (size[axis] - [8.0, 3.0][axis]).max(1.0) / (high - low).max(4.0)
        });
        // A cell is twice as tall as it is wide.
        let (even, is_thin) = (across.min(2.0 * up), across.max(2.0 * up) > 20.0 * across.min(2.0 * up));
        let factor = if is_thin { [across, up] } else { [even, even / 2.0] };
        Self { middle: extremes.map(|(low, high)| low.midpoint(high)), factor, size }
    }

    fn address(&self, point: Point) -> Point {
        let offset = |axis: usize| (point[axis] - self.middle[axis]) * self.factor[axis];
        [self.size[0] / 2.0 + offset(0), self.size[1] / 2.0 - offset(1)]
    }

    /// The tip of `vector` drawn from `from`, unless it has no part in this plane.
    fn arrow(&self, from: Point, vector: Point, is_to_scale: bool) -> Option<Point> {
        let (start, cells) = (self.address(from), [vector[0] * self.factor[0], -vector[1] * self.factor[1]]);
        let length = Some(cells[0].hypot(2.0 * cells[1])).filter(|length| length.is_normal())?;
        let wanted = if is_to_scale { length.max(3.0) } else { (self.size[1] / 3.0).max(4.0) };
        Some(
            [0, 1].map(|axis| {
                (start[axis] + cells[axis] / length * wanted).min(self.size[axis] - 0.5).max(0.0)
            }),
        )
    }
}
