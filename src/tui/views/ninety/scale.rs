//! From the plane of two components to the cells of a pane.

use crate::tui::widgets::Point;

/// The cells that are kept free around the values, for labels and for `a`.
const MARGINS: [[f64; 2]; 2] = [[3.0, 3.6], [2.5, 1.5]];

pub(super) struct Scale {
    pub origin: Point,
    /// Cells for each unit.
    factor: Point,
    pub size: Point,
}

impl Scale {
    /// Fits `ranges`, which take in 0, and more on each side that `a` points to. Both axes have one scale, unless `a` lies
    /// along one of them: its right angle then holds at any proportions.
    pub(super) fn fit(ranges: [[f64; 2]; 2], a: Point, size: Point) -> Self {
        let least = [MARGINS[0][0].max(tick_label(ranges[1][1]).len().min(4) as f64 + 1.0), MARGINS[1][0]];
        let margins = [0, 1].map(|axis| {
            let sides = [(a[axis] < 0.0, least[axis]), (a[axis] > 0.0, MARGINS[axis][1])];
            [0, 1].map(|side| match sides[side] {
                (true, _) if ranges[axis][side] == 0.0 => 0.35 * size[axis],
                (_, least) => least,
            })
        });
        let room = [0, 1].map(|axis| (size[axis] - margins[axis][0] - margins[axis][1]).max(1.0));
        let spans = ranges.map(|[low, high]| (high - low).max(2.0));
        // With a whole number of cells to a unit, points stand exactly on the lattice.
        let whole = |factor: f64| if factor.floor() >= 0.72 * factor { factor.floor() } else { factor };
        let [across, up] = [0, 1].map(|axis| whole(room[axis] / spans[axis]));
        // A cell is twice as tall as it is wide.
        let even = 2.0 * whole(up.min(across / 2.0));
        let factor = if a.contains(&0.0) { [across, up] } else { [even, even / 2.0] };
        let [x, y] = [0, 1].map(|axis| {
            margins[axis][0]
                + (room[axis] - spans[axis] * factor[axis]) * if ranges[axis][0] < 0.0 { 0.5 } else { 0.0 }
                - ranges[axis][0] * factor[axis]
        });
        // The axes are drawn through the middles of cells.
        Self { origin: [x, (size[1] - y).min(size[1] - 2.0)].map(|at| at.floor() + 0.5), factor, size }
    }

    pub(super) fn locate(&self, [x, y]: Point) -> Point {
        [self.origin[0] + x * self.factor[0], self.origin[1] - y * self.factor[1]]
    }

    /// The offset that goes so many columns' length in the direction of `vector`, if that has any.
    pub(super) fn toward(&self, vector: Point, length: f64) -> Option<Point> {
        let largest = vector[0].abs().max(vector[1].abs());
        let [x, y] = [0, 1]
            .map(|axis| vector[axis] / largest * self.factor[axis] / self.factor[0].max(self.factor[1]));
        let norm = Some(x.hypot(2.0 * y)).filter(|norm| norm.is_normal())?;
        Some([x / norm * length, -y / norm * length])
    }

    /// Round values along an axis that are in view and at least so many cells apart, each with its cell.
    pub(super) fn ticks(&self, axis: usize, spacing: f64) -> Vec<(f64, usize)> {
        let least = (spacing / self.factor[axis]).max(1.0);
        let power = 10_f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .map(|times| times * power)
            .into_iter()
            .find(|&step| step >= least)
            .unwrap_or(10.0 * power);
        let most = (self.size[axis] / spacing) as i32;
        let places = (-most..=most)
            .map(|count| f64::from(count) * step)
            .map(|value| (value, self.locate([value; 2])[axis]));
        places
            .filter(|(_, at)| (0.0..self.size[axis]).contains(at))
            .map(|(value, at)| (value, at as usize))
            .collect()
    }

    pub(super) fn contains(&self, point: Point) -> bool {
        (0..2).all(|axis| (0.0..self.size[axis]).contains(&point[axis]))
    }
}

/// A range around 0 and `values`, within that of the whole run where it can be. Its ends are 2, 3, 4, 6, 8, 12 and so
/// on, so that it holds while the values change a little.
pub(super) fn range_around([least, most]: [f64; 2], values: impl Iterator<Item = f64>) -> [f64; 2] {
    let [low, high] = values.fold([0.0; 2], |[low, high], value| [value.min(low), value.max(high)]);
    let round_up = |size: f64| {
        let power = size.max(2.0).log2().ceil().exp2();
        if power > 2.0 && size <= 0.75 * power { 0.75 * power } else { power }
    };
    let below = if low < 0.0 { round_up(-low).min(-least).max(-low) } else { 0.0 };
    [-below, if high > 0.0 || low == 0.0 { round_up(high).min(most).max(high) } else { 0.0 }]
}

pub(super) fn tick_label(value: f64) -> String {
    if value.abs() < 1e4 { value.to_string() } else { format!("{value:.0e}") }
}
