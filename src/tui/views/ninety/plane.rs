//! The Plane pane. It chooses two axes, and projects the state and the current command onto them as a [`Figure`].

use super::condition::Condition;
use super::figure::Figure;
use super::labels::AxisNames;
use super::scale::{HORIZONTAL, Scale, VERTICAL, range_around};
use super::{cheap_dot, component_history};
use crate::lang::ninety::{Ninety, S};
use crate::machine::{Int, Machine};
use crate::tui::component::{Offset, Pane, PaneContext, RunView};
use crate::tui::widgets::{Point, plus};

pub(super) const PLANE: &str = "Plane";
/// At most this many firings of one command are drawn before the present, and as many after it.
const MAX_FIRINGS: u32 = 240;
const MAX_PRODUCT_WIDTH: usize = 9;

/// What one axis of the plane measures.
#[derive(Clone, Copy, PartialEq)]
enum Axis<'a> {
    /// The component with this index.
    Component(usize),
    /// The dot product with this `a`. It shows the condition exactly, however many components `a` involves.
    Product(&'a [Int]),
}

impl Axis<'_> {
    /// Returns the coordinate of `vector` on this axis. It is NaN if a product is too large to compute.
    fn coordinate(self, vector: &[Int]) -> f64 {
        match self {
            Self::Component(index) => vector[index].to_f64(),
            Self::Product(a) => cheap_dot(a, vector).map_or(f64::NAN, |product| product.to_f64()),
        }
    }

    /// Returns the index of the component that this axis equals. A product equals one if its `a` is a unit vector.
    fn component(self) -> Option<usize> {
        match self {
            Self::Component(index) => Some(index),
            Self::Product(a) => {
                let mut nonzero = a.iter().enumerate().filter(|(_, value)| !value.is_zero());
                let (index, value) = nonzero.next()?;
                (*value == Int::ONE && nonzero.next().is_none()).then_some(index)
            }
        }
    }

    fn name(self, ninety: &Ninety) -> String {
        match (self, self.component()) {
            (Self::Component(index), _) => ninety.component(index),
            (Self::Product(_), Some(index)) => format!("height: a·s = {}", ninety.component(index)),
            (Self::Product(_), None) => "height: a·s".into(),
        }
    }
}

/// The two axes of the plane. One may be missing if `s` has a single component.
#[derive(Clone, Copy)]
struct Axes<'a> {
    horizontal: Option<Axis<'a>>,
    vertical: Option<Axis<'a>>,
}

impl Axes<'_> {
    fn project(self, vector: &[Int]) -> Point {
        [self.horizontal, self.vertical].map(|axis| axis.map_or(0.0, |axis| axis.coordinate(vector)))
    }

    /// Whether the vertical axis is the product `a·s`.
    fn shows_product(self) -> bool {
        matches!(self.vertical, Some(Axis::Product(_)))
    }
}

/// For each axis, the user steps through a cycle of choices: 0 is automatic, and 1 is the first component.
#[derive(Default)]
pub(super) struct PlanePane {
    horizontal_choice: isize,
    vertical_choice: isize,
}

impl Pane for PlanePane {
    fn name(&self) -> &'static str {
        PLANE
    }

    fn wheel(&mut self, [across, down]: Offset) {
        self.horizontal_choice += across;
        self.vertical_choice -= down;
    }

    fn follow_run(&mut self) {}

    fn is_padded(&self) -> bool {
        false
    }

    fn arrow_hint(&self) -> Option<(&'static str, &'static str)> {
        Some(("right", "choose axes"))
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let view = context.view;
        let Some(ninety) = view.machine().downcast::<Ninety>() else { return };
        let condition = Condition::to_show(view, ninety);
        let axes = self.choose_axes(ninety.s().len(), condition.as_ref());
        let figure = build_figure(view, ninety, condition.as_ref(), axes);
        let places = figure.places_to_show();
        let ranges = [
            range_around(range_in_run(view, axes.horizontal), places.iter().map(|place| place[HORIZONTAL])),
            range_around(range_in_run(view, axes.vertical), places.iter().map(|place| place[VERTICAL])),
        ];
        let scale = Scale::fit(ranges, figure.a, [context.width() as f64, context.height() as f64]);
        figure.draw(context, &scale);
        if let Some(condition) = &condition {
            context.note = condition.note(context.theme);
        }
    }
}

impl PlanePane {
    /// Chooses the axes for an `s` that has `dimension` components.
    ///
    /// If the user has chosen neither axis, the vertical one is the product `a·s`. Otherwise both are components, and
    /// one that is left open prefers a component that `condition` tests.
    fn choose_axes<'a>(&self, dimension: usize, condition: Option<&Condition<'a>>) -> Axes<'a> {
        let chosen_component =
            |choice: isize| (choice.rem_euclid(dimension as isize + 1) as usize).checked_sub(1);
        let chosen_horizontal = chosen_component(self.horizontal_choice);
        let chosen_vertical = chosen_component(self.vertical_choice);
        // A command whose `a` is 0 tests nothing, so it has no say.
        let condition = condition.filter(|condition| !condition.command.a.iter().all(Int::is_zero));
        if let Some(condition) = condition
            && chosen_horizontal.is_none()
            && chosen_vertical.is_none()
        {
            return Axes {
                horizontal: component_beside_product(condition).map(Axis::Component),
                vertical: Some(Axis::Product(&condition.command.a)),
            };
        }
        let is_untested =
            |&index: &usize| condition.is_some_and(|condition| condition.command.a[index].is_zero());
        let best_except = |taken: Option<usize>| {
            (0..dimension).filter(|&index| Some(index) != taken).min_by_key(is_untested)
        };
        let horizontal = chosen_horizontal.or_else(|| best_except(chosen_vertical)).or(chosen_vertical);
        let vertical =
            chosen_vertical.filter(|&index| Some(index) != horizontal).or_else(|| best_except(horizontal));
        Axes { horizontal: horizontal.map(Axis::Component), vertical: vertical.map(Axis::Component) }
    }
}

/// Chooses the component for the horizontal axis when the vertical one is `a·s`.
///
/// It prefers a component that does not stay 0, then one that the command changes, then one that it does not test.
fn component_beside_product(condition: &Condition<'_>) -> Option<usize> {
    let Condition { command, s, product, .. } = condition;
    let is_tested = |index: usize| !command.a[index].is_zero();
    let tested_count = (0..s.len()).filter(|&index| is_tested(index)).count();
    // If only one component is tested, the vertical axis shows it already.
    let candidates = (0..s.len()).filter(|&index| tested_count > 1 || !is_tested(index));
    candidates.min_by_key(|&index| {
        let is_unchanged = command.b[index].is_zero();
        let stays_zero = s[index].is_zero() && (is_unchanged || product.is_zero());
        (stays_zero, is_unchanged, is_tested(index))
    })
}

/// Returns the lowest and the highest coordinate on `axis` in the whole run. They are known only for components.
fn range_in_run(view: &RunView<'_>, axis: Option<Axis<'_>>) -> [f64; 2] {
    let Some(axis) = axis else { return [0.0; 2] };
    axis.component().map_or([f64::MIN, f64::MAX], |index| view.extents.range(S, index))
}

fn build_figure(
    view: &RunView<'_>,
    ninety: &Ninety,
    condition: Option<&Condition<'_>>,
    axes: Axes<'_>,
) -> Figure {
    let present_s = axes.project(ninety.s());
    let state_only = Figure {
        axis_names: AxisNames {
            horizontal: axes.horizontal.map(|axis| axis.name(ninety)),
            vertical: axes.vertical.map(|axis| axis.name(ninety)),
        },
        s: present_s,
        moved_s: None,
        a: [0.0; 2],
        hidden_product: 0.0,
        nonzero_product: None,
        earlier_places: Vec::new(),
        later_places: Vec::new(),
        recent_path: recent_path(view, ninety, axes),
    };
    let Some(condition) = condition else { return state_only };

    let tested_s = axes.project(&condition.s);
    let has_moved = tested_s != present_s;
    let mut earlier_firings = consecutive_firings(view, condition);
    if has_moved {
        // The last firing is drawn by itself, from `tested_s` to `present_s`.
        earlier_firings = earlier_firings.saturating_sub(1);
    }
    let later_firings = firings_to_the_line(ninety, condition).unwrap_or(0.0);
    let b = axes.project(&condition.command.b);
    Figure {
        s: tested_s,
        moved_s: has_moved.then_some(present_s),
        a: if axes.shows_product() { [0.0, 1.0] } else { axes.project(&condition.command.a) },
        hidden_product: hidden_product(condition, axes),
        nonzero_product: (!condition.product.is_zero())
            .then(|| condition.product.abridged(MAX_PRODUCT_WIDTH)),
        earlier_places: walk(tested_s, b.map(|component| -component), earlier_firings as f64),
        later_places: walk(present_s, b, later_firings),
        ..state_only
    }
}

/// Returns where `s` was at each recent step, or nothing if an axis is a product.
fn recent_path(view: &RunView<'_>, ninety: &Ninety, axes: Axes<'_>) -> Vec<Point> {
    let Some(Axis::Component(horizontal)) = axes.horizontal else { return Vec::new() };
    let ys = match axes.vertical {
        Some(Axis::Product(_)) => return Vec::new(),
        Some(Axis::Component(vertical)) => component_history(view, ninety, vertical),
        None => Vec::new(),
    };
    let xs = component_history(view, ninety, horizontal);
    xs.into_iter().enumerate().map(|(index, x)| [x, ys.get(index).copied().unwrap_or(0.0)]).collect()
}

/// Returns what the components that `axes` do not show add to `a·s`.
fn hidden_product(condition: &Condition<'_>, axes: Axes<'_>) -> f64 {
    if axes.shows_product() {
        return 0.0;
    }
    let is_shown = |index: usize| [axes.horizontal, axes.vertical].contains(&Some(Axis::Component(index)));
    let hidden = (0..condition.s.len()).filter(|&index| !is_shown(index));
    hidden.map(|index| condition.command.a[index].to_f64() * condition.s[index].to_f64()).sum()
}

/// Counts how often in a row the command of `condition` has just fired, since the user last changed the state.
fn consecutive_firings(view: &RunView<'_>, condition: &Condition<'_>) -> usize {
    if !condition.has_run {
        return 0;
    }
    let change_steps = view.session.changes().iter().map(|change| change.step);
    let last_change = change_steps.rev().find(|&step| step <= view.session.step()).unwrap_or(0);
    let mut firings = 0;
    for (age, step) in view.steps().rev().enumerate() {
        if step.number <= last_change || step.address != condition.address {
            break;
        }
        if step.effects.has_branched() {
            firings += 1;
        } else if age > 0 {
            // Only the newest step may be the test that ended the repetition.
            break;
        }
    }
    firings
}

/// Returns how often the command of `condition` must fire for `a·s` to be exactly 0. The number is negative if `b`
/// leads away from 0.
///
/// Returns `None` unless the command is the next one and jumps to itself, or if its steps miss 0.
fn firings_to_the_line(ninety: &Ninety, condition: &Condition<'_>) -> Option<f64> {
    let command = condition.command;
    if condition.address != ninety.address() || command.target != condition.address.index().into() {
        return None;
    }
    let product = cheap_dot(&command.a, ninety.s())?;
    let change_per_firing = cheap_dot(&command.a, &command.b)?;
    let reaches_zero = product.checked_rem(&change_per_firing)?.is_zero();
    reaches_zero.then(|| -product.to_f64() / change_per_firing.to_f64())
}

/// Returns the places that adding `step` to `start` leads to, one for each of `count` additions. A walk of more than
/// [`MAX_FIRINGS`] places is cut short, but keeps its last place.
fn walk(start: Point, step: Point, count: f64) -> Vec<Point> {
    if count.is_nan() || count < 1.0 || step == [0.0; 2] {
        return Vec::new();
    }
    let before_last = (1..MAX_FIRINGS).map(f64::from).take_while(|&additions| additions < count);
    let place_after = |additions: f64| plus(start, step.map(|component| component * additions));
    before_last.chain([count]).map(place_after).collect()
}
