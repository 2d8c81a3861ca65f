//! The pane of the right angle: it chooses two components, and fits the figure to them.

use super::condition::Condition;
use super::figure::Figure;
use super::scale::{Scale, plus, range_around};
use super::{history, product};
use crate::lang::ninety::{Command, Ninety, S};
use crate::machine::{Int, Machine};
use crate::tui::component::{Offset, Pane, PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::Point;

pub(super) const PLANE: &str = "Plane";
/// The rows of the rule, above the picture.
const RULE: usize = 1;

/// The most firings of one command that are drawn in each direction.
const MOST_FIRINGS: u32 = 240;

/// The components across and up. A single dimension has none for the second.
type Axes = [Option<usize>; 2];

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
        let figure = figure(view, ninety, test.as_ref(), axes, chosen != [None; 2]);
        let height = context.height().saturating_sub(RULE);
        let ranges = [0, 1].map(|axis| {
            let whole = axes[axis].map_or([0.0; 2], |index| view.extents.range(S, index));
            range_around(whole, figure.places().map(|place| place[axis]))
        });
        let scale = Scale::fit(ranges, figure.a, [context.width() as f64, height as f64]);
        let area = context.rect(0, RULE, usize::MAX, height);
        figure.draw(&mut context.within(area), &scale);
        let [line, pip] = [context.glyphs().trail[4], '●'].map(String::from);
        let mut legend = vec![(&*line, Role::Good), (" a·s = 0", Role::Text)];
        legend.extend(
            [("  ", Role::Text), (&*pip, Role::Changed), (" was", Role::Text)]
                .into_iter()
                .filter(|_| !figure.past.is_empty()),
        );
        legend.extend(
            [("  ○", Role::Marker), (" to come", Role::Text)]
                .into_iter()
                .filter(|_| !figure.future.is_empty()),
        );
        context.footer = context.theme.line(&legend);
        let names: Vec<_> = figure.names.into_iter().flatten().collect();
        context.title = format!("Plane: {}", names.join(" × "));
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

/// Fills in the axes that were not chosen: components that the command tests come first, then those that it changes.
/// Where it changes nothing, those that are not 0 show `s`.
fn complete(chosen: Axes, dimension: usize, test: Option<&Condition<'_>>) -> Axes {
    let rank = |&index: &usize| {
        test.map(|Condition { command, s, product, .. }| {
            let is_still = command.b[index].is_zero();
            (command.a[index].is_zero(), s[index].is_zero() && (is_still || product.is_zero()), is_still)
        })
    };
    let best = |taken: Axes| (0..dimension).filter(|index| !taken.contains(&Some(*index))).min_by_key(rank);
    let across = chosen[0].or_else(|| best(chosen)).or(chosen[1]);
    let up = chosen[1].filter(|&up| Some(up) != across).or_else(|| best([across, None]));
    // In the order of `s`, unless the user has chosen another, so that two components never change places.
    if chosen == [None; 2] && up.is_some() && up < across { [up, across] } else { [across, up] }
}

/// A plane that the user has chosen shows the whole recent path; one that changes with the command, only the last move.
fn figure(
    view: &RunView<'_>,
    ninety: &Ninety,
    test: Option<&Condition<'_>>,
    axes: Axes,
    has_path: bool,
) -> Figure {
    let flat = |vector: &[Int]| axes.map(|axis| axis.map_or(0.0, |index| vector[index].to_f64()));
    let (s, command) = (flat(ninety.s()), test.map(|test| test.command));
    let terms = command.iter().flat_map(|it| it.a.iter().zip(ninety.s()).enumerate());
    let others = terms.filter(|(index, _)| !axes.contains(&Some(*index)));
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
    let walk = |firings: f64, sense: f64| {
        let counts = (1..MOST_FIRINGS).map(f64::from).take_while(|&count| count < firings).chain([firings]);
        counts
            .filter(|&count| count >= 1.0 && b != [0.0; 2])
            .map(|count| plus(s, b.map(|part| part * sense * count)))
            .collect()
    };
    let [xs, ys] = axes
        .map(|axis| axis.filter(|_| has_path).map(|index| history(view, ninety, index)).unwrap_or_default());
    let values: Vec<_> = axes.into_iter().flatten().map(|index| ninety.s()[index].abridged(9)).collect();

    Figure {
        names: axes.map(|axis| axis.map(|index| ninety.component(index))),
        label: format!("s ({})", values.join(", ")),
        s,
        a: command.map(|it| flat(&it.a)).unwrap_or_default(),
        rest: others.map(|(_, (a, s))| a.to_f64() * s.to_f64()).sum(),
        past: walk(past as f64, -1.0),
        future: walk(future, 1.0),
        has_moved: test.is_some_and(|test| flat(&test.s) != s),
        degrees: command
            .filter(|it| (0..it.a.len()).all(|index| it.a[index].is_zero() || axes.contains(&Some(index))))
            .and_then(|it| {
                let part = |vector: &[Int]| {
                    axes.into_iter().flatten().map(|index| vector[index].clone()).collect::<Vec<_>>()
                };
                degrees(&part(&it.a), &part(ninety.s()))
            }),
        is_on_line: command
            .and_then(|it| product(&it.a, ninety.s()))
            .is_some_and(|product| product.is_zero()),
        path: xs.into_iter().zip(ys.into_iter().chain(std::iter::repeat(0.0))).map(Point::from).collect(),
    }
}

/// How often a command must fire for its product to be 0, if it ever is.
fn firings_to_the_line(Command { a, b, .. }: &Command, s: &[Int]) -> Option<f64> {
    let (distance, pace) = (product(a, s)?, product(a, b)?);
    distance.checked_rem(&pace).filter(Int::is_zero).map(|_| -distance.to_f64() / pace.to_f64())
}

/// The angle between two vectors. It is 90 only if they are exactly at right angles.
fn degrees(left: &[Int], right: &[Int]) -> Option<u8> {
    let product = product(left, right)?;
    if product.is_zero() {
        return Some(90);
    }
    let unit = |vector: &[Int]| {
        let length = vector.iter().fold(0.0, |length: f64, part| length.hypot(part.to_f64()));
        vector.iter().map(|part| part.to_f64() / length).collect::<Vec<_>>()
    };
    let cosine: f64 = unit(left).into_iter().zip(unit(right)).map(|(left, right)| left * right).sum();
    let angle = cosine.clamp(-1.0, 1.0).acos().to_degrees().round() as u8;
    Some(if product.is_negative() { angle.max(91) } else { angle.min(89) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_product_of_zero_is_a_right_angle() {
        let angle = |s: [i64; 3]| degrees(&[1, 0, 0].map(Int::from), &s.map(Int::from)).unwrap();
        assert_eq!(
            [[2, 0, 0], [3, 0, 3], [1, 9999, 0], [0, 4, 5], [-1, 0, 9999], [-7, 0, 0]].map(angle),
            [0, 45, 89, 90, 91, 180]
        );
    }
}
