//! The pane of the right angle: it chooses two axes, and fits the figure to them.

use super::condition::Condition;
use super::figure::Figure;
use super::scale::{Scale, range_around};
use super::{history, product};
use crate::lang::ninety::{Command, Ninety, S};
use crate::machine::{Int, Machine};
use crate::tui::component::{Offset, Pane, PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::{Point, plus};

pub(super) const PLANE: &str = "Plane";
/// The rows of the rule, above the picture.
const RULE: usize = 1;

/// The most firings of one command that are drawn in each direction.
const MOST_FIRINGS: u32 = 240;

#[derive(Clone, Copy, PartialEq)]
enum Axis<'a> {
    Component(usize),
    /// The dot product with this `a`, which shows the test exactly however many components it takes in.
    Product(&'a [Int]),
}

/// Across and up. One may be missing where `s` has a single dimension.
type Axes<'a> = [Option<Axis<'a>>; 2];

impl Axis<'_> {
    fn of(self, vector: &[Int]) -> f64 {
        match self {
            Self::Component(index) => vector[index].to_f64(),
            Self::Product(a) => product(a, vector).map_or(f64::NAN, |product| product.to_f64()),
        }
    }

    /// The one component that it shows, as a product with a unit vector does too.
    fn component(self) -> Option<usize> {
        let a = match self {
            Self::Component(index) => return Some(index),
            Self::Product(a) => a,
        };
        let mut parts = a.iter().enumerate().filter(|(_, part)| !part.is_zero());
        parts.next().filter(|(_, part)| **part == Int::ONE && parts.next().is_none()).map(|(index, _)| index)
    }

    fn name(self, ninety: &Ninety) -> String {
        let component = self.component().map(|index| ninety.component(index));
        match self {
            Self::Component(_) => component.unwrap_or_default(),
            Self::Product(_) => {
                component.map_or("height: a·s".into(), |name| format!("height: a·s = {name}"))
            }
        }
    }
}

#[derive(Default)]
pub(super) struct PlanePane {
    /// For each axis, one more than the component that the user has chosen; 0 leaves that to the command.
    choice: Offset,
}

impl Pane for PlanePane {
    fn name(&self) -> &'static str {
        PLANE
    }

    fn wheel(&mut self, [across, down]: Offset) {
        self.choice = [self.choice[0] + across, self.choice[1] - down];
    }

    fn follow_run(&mut self) {}

    fn is_padded(&self, _: usize) -> bool {
        false
    }

    fn arrow_hint(&self) -> Option<(&'static str, &'static str)> {
        Some(("right", "choose axes"))
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let view = context.view;
        let Some(ninety) = view.machine().downcast::<Ninety>() else { return };
        let test = Condition::shown(view, ninety);
        let chosen = self
            .choice
            .map(|choice| (choice.rem_euclid(ninety.s().len() as isize + 1) as usize).checked_sub(1));
        let axes = complete(chosen, ninety.s().len(), test.as_ref());
        let figure = figure(view, ninety, test.as_ref(), axes);
        let height = context.height().saturating_sub(RULE);
        let ranges = [0, 1].map(|axis| {
            let whole = axes[axis].map_or([0.0; 2], |axis| {
                axis.component().map_or([f64::MIN, f64::MAX], |index| view.extents.range(S, index))
            });
            range_around(whole, figure.places().map(|place| place[axis]))
        });
        let scale = Scale::fit(ranges, figure.a, [context.width() as f64, height as f64]);
        let area = context.rect(0, RULE, usize::MAX, height);
        figure.draw(&mut context.within(area), &scale);
        let legend =
            [(&figure.past, "•", Role::Muted, " earlier"), (&figure.future, "○", Role::Marker, " to come")];
        let entries = legend.into_iter().filter(|(places, ..)| !places.is_empty());
        let pieces = entries
            .flat_map(|(_, sign, role, words)| [("  ", Role::Text), (sign, role), (words, Role::Text)]);
        context.footer = context.theme.line(&pieces.skip(1).collect::<Vec<_>>());

        let rule = [
            ("add ", Role::Text),
            ("b", Role::Changed),
            (" unless ", Role::Text),
            ("s", Role::Strong),
            (" is at ", Role::Text),
            ("90°", Role::Good),
            (" to ", Role::Text),
            ("a", Role::Key),
        ];
        let left = context.width().saturating_sub(context.theme.line(&rule).width()) / 2;
        context.line(left, 0, &rule);
    }
}

/// Unless the user has chosen components, `a·s` goes up. Across goes the first component that the command changes
/// and does not test, or else one that is not 0.
fn complete<'a>(chosen: [Option<usize>; 2], dimension: usize, test: Option<&Condition<'a>>) -> Axes<'a> {
    let test = test.filter(|test| test.command.a.iter().any(|part| !part.is_zero()));
    if let (Some(Condition { command, s, product, .. }), [None, None]) = (test, chosen) {
        let tested = command.a.iter().filter(|part| !part.is_zero()).count();
        let others = (0..dimension).filter(|&index| tested > 1 || command.a[index].is_zero());
        let across = others.min_by_key(|&index| {
            let is_still = command.b[index].is_zero();
            (s[index].is_zero() && (is_still || product.is_zero()), is_still, !command.a[index].is_zero())
        });
        return [across.map(Axis::Component), Some(Axis::Product(&command.a))];
    }
    let best = |taken: Option<usize>| {
        let free = (0..dimension).filter(|&index| Some(index) != taken);
        free.min_by_key(|&index| test.map(|test| test.command.a[index].is_zero()))
    };
    let across = chosen[0].or_else(|| best(chosen[1])).or(chosen[1]);
    [across, chosen[1].filter(|&up| Some(up) != across).or_else(|| best(across))]
        .map(|it| it.map(Axis::Component))
}

/// A plane of two components shows the recent path too.
fn figure(view: &RunView<'_>, ninety: &Ninety, test: Option<&Condition<'_>>, axes: Axes<'_>) -> Figure {
    let flat = |vector: &[Int]| axes.map(|axis| axis.map_or(0.0, |axis| axis.of(vector)));
    let has_product = matches!(axes[1], Some(Axis::Product(_)));
    let (s, command) = (flat(ninety.s()), test.map(|test| test.command));
    let terms = test.iter().flat_map(|test| test.command.a.iter().zip(&test.s).enumerate());
    let others = terms.filter(|(index, _)| !has_product && !axes.contains(&Some(Axis::Component(*index))));
    // A command that jumps to itself fires until its product is 0, if that is where `b` leads.
    let repeating = test.filter(|test| {
        test.address == ninety.address() && test.command.target == test.address.index().into()
    });
    let future = repeating.and_then(|test| firings_to_the_line(test.command, ninety.s())).unwrap_or(0.0);
    let since = view
        .session
        .changes()
        .iter()
        .map(|change| change.step)
        .rfind(|&step| step <= view.session.now.step)
        .unwrap_or(0);
    let past = test.filter(|test| test.has_run).map_or(0, |test| {
        let steps = view.steps().rev().take_while(|step| step.number > since && step.address == test.address);
        let repeats = steps.enumerate().take_while(|(age, step)| *age == 0 || step.effects.has_branched());
        repeats.filter(|(_, step)| step.effects.has_branched()).count()
    });
    let b = command.map(|it| flat(&it.b)).unwrap_or_default();
    let tested = test.map_or(s, |test| flat(&test.s));
    let has_moved = tested != s;
    let walk = |from: Point, firings: f64, sense: f64| {
        let counts = (1..MOST_FIRINGS).map(f64::from).take_while(|&count| count < firings).chain([firings]);
        counts
            .filter(|&count| count >= 1.0 && b != [0.0; 2])
            .map(|count| plus(from, b.map(|part| part * sense * count)))
            .collect()
    };
    let [xs, ys] = axes.map(|axis| match axis {
        Some(Axis::Component(index)) if !has_product => history(view, ninety, index),
        _ => Vec::new(),
    });
    Figure {
        names: axes.map(|axis| axis.map(|axis| axis.name(ninety))),
        s: tested,
        moved: has_moved.then_some(s),
        a: if has_product { [0.0, 1.0] } else { command.map(|it| flat(&it.a)).unwrap_or_default() },
        rest: others.map(|(_, (a, s))| a.to_f64() * s.to_f64()).sum(),
        product: test.filter(|test| !test.product.is_zero()).map(|test| test.product.abridged(9)),
        past: walk(tested, past.saturating_sub(has_moved.into()) as f64, -1.0),
        future: walk(s, future, 1.0),
        path: xs.into_iter().zip(ys.into_iter().chain(std::iter::repeat(0.0))).map(Point::from).collect(),
    }
}

/// How often a command must fire for its product to be 0, if it ever is.
fn firings_to_the_line(Command { a, b, .. }: &Command, s: &[Int]) -> Option<f64> {
    let (distance, pace) = (product(a, s)?, product(a, b)?);
    distance.checked_rem(&pace).filter(Int::is_zero).map(|_| -distance.to_f64() / pace.to_f64())
}
