//! Converts the coordinates of the plane, in which y points up, to the cells of the pane, in which y points down.

use crate::tui::widgets::Point;

/// The indices of the two coordinates of a [`Point`].
pub(super) const HORIZONTAL: usize = 0;
pub(super) const VERTICAL: usize = 1;

/// The cells that are kept free around the values, for labels and for the arrow of `a`.
const LEFT_MARGIN: f64 = 3.0;
const RIGHT_MARGIN: f64 = 3.6;
const BOTTOM_MARGIN: f64 = 2.5;
const TOP_MARGIN: f64 = 1.5;
/// The fraction of the pane that the arrow of `a` gets when it points to a side that has no values.
const ARROW_FRACTION: f64 = 0.35;

pub(super) struct Scale {
    /// Where the origin of the plane is on the pane.
    pub origin: Point,
    cells_per_unit: Point,
    /// The width and the height of the pane.
    pub size: Point,
}

impl Scale {
    /// Fits `ranges`, the lowest and the highest value of each axis, into a pane of `size`. Each range includes 0.
    ///
    /// Both axes get the same scale, so that a right angle looks like one. If `a` lies along an axis, its right angle
    /// holds at any proportions, and each axis is stretched to fill the pane.
    pub(super) fn fit(ranges: [[f64; 2]; 2], a: Point, size: Point) -> Self {
        let [_, [_, highest_y]] = ranges;
        let ruler_width = tick_label(highest_y).len().min(4) as f64 + 1.0;
        let mut low_margins = [LEFT_MARGIN.max(ruler_width), BOTTOM_MARGIN];
        let mut high_margins = [RIGHT_MARGIN, TOP_MARGIN];
        for (axis, [low, high]) in ranges.into_iter().enumerate() {
            if a[axis] < 0.0 && low == 0.0 {
                low_margins[axis] = ARROW_FRACTION * size[axis];
            }
            if a[axis] > 0.0 && high == 0.0 {
                high_margins[axis] = ARROW_FRACTION * size[axis];
            }
        }
        let room = [0, 1].map(|axis| (size[axis] - low_margins[axis] - high_margins[axis]).max(1.0));
        let spans = ranges.map(|[low, high]| (high - low).max(2.0));

        let [across, up] = [0, 1].map(|axis| prefer_whole(room[axis] / spans[axis]));
        let cells_per_unit = if a.contains(&0.0) {
            [across, up]
        } else {
            // A cell is twice as tall as it is wide.
            let rows = prefer_whole(up.min(across / 2.0));
            [2.0 * rows, rows]
        };

        let [from_left, from_bottom] = [0, 1].map(|axis| {
            let [low, _] = ranges[axis];
            // A range with negative values is centred. Any other range starts at the margin.
            let spare = room[axis] - spans[axis] * cells_per_unit[axis];
            let spare_before = if low < 0.0 { 0.5 } else { 0.0 };
            low_margins[axis] + spare * spare_before - low * cells_per_unit[axis]
        });
        let height = size[VERTICAL];
        let from_top = (height - from_bottom).min(height - 2.0);
        // The axes are drawn through the middles of cells.
        let origin = [from_left.floor() + 0.5, from_top.floor() + 0.5];
        Self { origin, cells_per_unit, size }
    }

    /// Returns where a point of the plane is on the pane.
    pub(super) fn locate(&self, [x, y]: Point) -> Point {
        let [origin_x, origin_y] = self.origin;
        let [columns_per_unit, rows_per_unit] = self.cells_per_unit;
        [origin_x + x * columns_per_unit, origin_y - y * rows_per_unit]
    }

    /// Returns the offset on the pane that points along the plane's `vector` and is `length` columns long. Returns
    /// `None` if `vector` has no direction.
    pub(super) fn offset_along(&self, vector: Point, length: f64) -> Option<Point> {
        // Dividing by the largest values first keeps huge vectors from overflowing.
        let largest_component = vector[0].abs().max(vector[1].abs());
        let largest_scale = self.cells_per_unit[0].max(self.cells_per_unit[1]);
        let [x, y] =
            [0, 1].map(|axis| vector[axis] / largest_component * self.cells_per_unit[axis] / largest_scale);
        let norm = x.hypot(2.0 * y);
        norm.is_normal().then(|| [x / norm * length, -y / norm * length])
    }

    /// Returns round values along `axis` that are in view and at least `spacing` cells apart. Each comes with its
    /// column or row.
    pub(super) fn ticks(&self, axis: usize, spacing: f64) -> Vec<(f64, usize)> {
        let min_step = (spacing / self.cells_per_unit[axis]).max(1.0);
        let power_of_ten = 10_f64.powf(min_step.log10().floor());
        let round_steps = [1.0, 2.0, 5.0].map(|multiple| multiple * power_of_ten);
        let step = round_steps.into_iter().find(|&step| step >= min_step).unwrap_or(10.0 * power_of_ten);

        let max_ticks = (self.size[axis] / spacing) as i32;
        let mut ticks = Vec::new();
        for index in -max_ticks..=max_ticks {
            let value = f64::from(index) * step;
            let position = self.locate([value; 2])[axis];
            if (0.0..self.size[axis]).contains(&position) {
                ticks.push((value, position as usize));
            }
        }
        ticks
    }

    /// Whether `point`, in cells, is within the pane.
    pub(super) fn contains(&self, point: Point) -> bool {
        (0..2).all(|axis| (0.0..self.size[axis]).contains(&point[axis]))
    }
}

/// Rounds `cells_per_unit` down, unless that would shrink the picture too much. With a whole number of cells to a
/// unit, points are evenly spaced.
fn prefer_whole(cells_per_unit: f64) -> f64 {
    const MIN_FRACTION_KEPT: f64 = 0.72;
    let whole = cells_per_unit.floor();
    if whole >= MIN_FRACTION_KEPT * cells_per_unit { whole } else { cells_per_unit }
}

/// Returns the lowest and the highest value of an axis that shows 0 and all of `values`.
///
/// The ends are rounded outward, so that they stay put while the values change a little. Rounding takes them no
/// further than `run_low` and `run_high`, the extremes of the whole run.
pub(super) fn range_around([run_low, run_high]: [f64; 2], values: impl Iterator<Item = f64>) -> [f64; 2] {
    let [low, high] = values.fold([0.0; 2], |[low, high], value| [value.min(low), value.max(high)]);
    let below = if low < 0.0 { round_up(-low).min(-run_low).max(-low) } else { 0.0 };
    let above = if high > 0.0 || low == 0.0 { round_up(high).min(run_high).max(high) } else { 0.0 };
    [-below, above]
}

/// Rounds `magnitude` up to one of 2, 3, 4, 6, 8, 12, 16 and so on.
fn round_up(magnitude: f64) -> f64 {
    let power_of_two = magnitude.max(2.0).log2().ceil().exp2();
    let three_quarters = 0.75 * power_of_two;
    if power_of_two > 2.0 && magnitude <= three_quarters { three_quarters } else { power_of_two }
}

pub(super) fn tick_label(value: f64) -> String {
    if value.abs() < 1e4 { value.to_string() } else { format!("{value:.0e}") }
}
