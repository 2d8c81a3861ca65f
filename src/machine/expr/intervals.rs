//! The evaluator on intervals: the bounds within which an expression stays over many steps.
//!
//! It is what shows that a leap passes no stop, and that a condition such as `step > 5` treats every lap of an endless
//! loop alike.

use super::evaluate::resolve_index;
use crate::machine::{Address, Binary, Events, FieldSet, Formula, Int, List, Term, Unary};

/// A run of steps that a machine offers to take at once. Its answers also cover the states at both of its ends.
pub(crate) trait Leap {
    fn steps(&self) -> u64;
    /// The events that any of its steps raise.
    fn events(&self) -> Events;
    /// Whether it ends in the state that it starts in.
    fn is_endless(&self) -> bool;
    /// Whether the machine stands at `address` at any time during the leap.
    fn visits(&self, address: Address) -> bool;
    /// The number of items in `field`, which a leap does not change.
    fn length(&self, field: usize) -> usize;
    /// The bounds of item `index` of `field`, if they are known.
    fn bounds(&self, field: usize, index: usize) -> Option<Bounds>;
}

/// The integers from `low` to `high`, including both.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub low: Int,
    pub high: Int,
}

impl Bounds {
    pub(crate) fn exactly(value: Int) -> Self {
        Self { low: value.clone(), high: value }
    }

    /// The narrowest bounds that contain all of `values`, unless there are none.
    pub(crate) fn around(values: impl IntoIterator<Item = Int>) -> Option<Self> {
        let union =
            |left: Self, right: Self| Self { low: left.low.min(right.low), high: left.high.max(right.high) };
        values.into_iter().map(Self::exactly).reduce(union)
    }

    pub(crate) fn contains(&self, value: &Int) -> bool {
        (&self.low..=&self.high).contains(&value)
    }

    /// The value, if the bounds allow only one.
    fn only_value(&self) -> Option<&Int> {
        (self.low == self.high).then_some(&self.low)
    }

    /// Whether the values within are true, if they are all true or all false.
    fn truth(&self) -> Option<bool> {
        if !self.contains(&Int::ZERO) {
            return Some(true);
        }
        self.only_value().map(|_| false)
    }

    /// The bounds of a truth value. `None` means that it may be either.
    fn of_truth(truth: Option<bool>) -> Self {
        match truth {
            Some(truth) => Self::exactly(truth.into()),
            None => Self { low: Int::ZERO, high: Int::ONE },
        }
    }
}

/// Evaluates expressions over a range of steps. A result of `None` means unknown, which includes "may have no value".
#[derive(Clone, Copy)]
pub(in crate::machine) struct IntervalEvaluator<'a> {
    first_step: u64,
    last_step: u64,
    /// What is known of the state during those steps, if anything.
    state: Option<KnownState<'a>>,
}

#[derive(Clone, Copy)]
struct KnownState<'a> {
    leap: &'a dyn Leap,
    /// The length of the output, which stays the same.
    printed: usize,
}

impl<'a> IntervalEvaluator<'a> {
    /// For a `leap` that starts at `first_step`, with `printed` bytes of output.
    pub(in crate::machine) fn over_leap(leap: &'a dyn Leap, first_step: u64, printed: usize) -> Self {
        Self { first_step, last_step: first_step + leap.steps(), state: Some(KnownState { leap, printed }) }
    }

    /// For the steps from `first_step` to `last_step`, with nothing known of the state.
    pub(in crate::machine) fn over_steps(first_step: u64, last_step: u64) -> Self {
        Self { first_step, last_step, state: None }
    }

    /// Whether `formula` is true, if that is the same at every step.
    pub(in crate::machine) fn truth(self, formula: &Formula) -> Option<bool> {
        self.bounds(formula)?.truth()
    }

    /// Whether it is certain that `term` has the same value at every step.
    pub(in crate::machine) fn is_constant(self, term: &Term) -> bool {
        let is_single = |bounds: &Bounds| bounds.only_value().is_some();
        match term {
            Term::Number(formula) => self.bounds(formula).as_ref().is_some_and(is_single),
            Term::List(List::Output) => self.state.is_some(),
            Term::List(list) => self.items(list).is_some_and(|items| items.iter().all(is_single)),
        }
    }

    /// Whether it is certain that `formula` has the same value at any two steps that have the same state. That is so
    /// if each part of it that reads the step count is constant.
    pub(in crate::machine) fn depends_only_on_state(self, formula: &Formula) -> bool {
        let is_constant =
            |formula: &Formula| self.bounds(formula).is_some_and(|bounds| bounds.only_value().is_some());
        if !formula.reads().intersects(FieldSet::STEP) || is_constant(formula) {
            return true;
        }
        match formula {
            Formula::Unary(_, operand) => self.depends_only_on_state(operand),
            Formula::Chain(first, rest) => {
                // In `step > 5 && top == 1`, the part that is constant is the start of the chain.
                let reads_state =
                    |operand: &Formula| ![FieldSet::NONE, FieldSet::STEP].contains(&operand.reads());
                let start_length = rest.iter().take_while(|(_, operand)| !reads_state(operand)).count();
                let (start, end) = rest.split_at(start_length);
                let is_start_constant =
                    self.chain(first, start).is_some_and(|bounds| bounds.only_value().is_some());
                let is_steady = |(_, operand): &(Binary, Formula)| self.depends_only_on_state(operand);
                end.iter().all(is_steady)
                    && (is_start_constant
                        || (self.depends_only_on_state(first) && start.iter().all(is_steady)))
            }
            _ => false,
        }
    }

    /// The bounds of each item of `list`.
    fn items(self, list: &List) -> Option<Vec<Bounds>> {
        match list {
            List::Field(field) => {
                let leap = self.state?.leap;
                (0..leap.length(*field)).map(|index| leap.bounds(*field, index)).collect()
            }
            List::Items(items) => items.iter().map(|item| self.bounds(item)).collect(),
            List::Output => (self.state?.printed == 0).then(Vec::new),
            List::Row { .. } => None,
        }
    }

    fn bounds(self, formula: &Formula) -> Option<Bounds> {
        match formula {
            Formula::Constant(value) => Some(Bounds::exactly(value.clone())),
            Formula::Step => Some(Bounds { low: self.first_step.into(), high: self.last_step.into() }),
            Formula::Read { field, index } => self.state?.leap.bounds(*field, *index),
            Formula::Item(list, index) => {
                let List::Field(field) = **list else { return None };
                let leap = self.state?.leap;
                leap.bounds(field, resolve_index(self.bounds(index)?.only_value()?, leap.length(field))?)
            }
            Formula::Length(list) => Some(Bounds::exactly(self.items(list)?.len().into())),
            Formula::SameItems(lists) => {
                let left = self.items(&lists[0])?;
                let right = self.items(&lists[1])?;
                let are_apart =
                    |(left, right): (&Bounds, &Bounds)| left.high < right.low || right.high < left.low;
                let surely_differ = left.len() != right.len() || left.iter().zip(&right).any(are_apart);
                Some(Bounds::of_truth(surely_differ.then_some(false)))
            }
            Formula::Unary(operator, operand) => unary(*operator, &self.bounds(operand)?),
            Formula::Chain(first, rest) => self.chain(first, rest),
        }
    }

    fn chain(self, first: &Formula, rest: &[(Binary, Formula)]) -> Option<Bounds> {
        let mut result = self.bounds(first)?;
        for (operator, right) in rest {
            result = match result.truth().and_then(|truth| operator.short_circuit(&truth.into())) {
                Some(decided) => Bounds::exactly(decided),
                None => binary(*operator, &result, &self.bounds(right)?)?,
            };
        }
        Some(result)
    }
}

fn unary(operator: Unary, operand: &Bounds) -> Option<Bounds> {
    // Each operator is monotonic on either side of zero, so its extremes are at the bounds or at zero.
    let zero = operand.contains(&Int::ZERO).then_some(&Int::ZERO);
    Bounds::around([&operand.low, &operand.high].into_iter().chain(zero).map(|value| operator.apply(value)))
}

fn binary(operator: Binary, left: &Bounds, right: &Bounds) -> Option<Bounds> {
    if let (Some(left), Some(right)) = (left.only_value(), right.only_value()) {
        return operator.apply(left, right).map(Bounds::exactly);
    }
    if let Some(results) = operator.comparison() {
        let may_be_less = left.low < right.high;
        let may_be_equal = left.low <= right.high && right.low <= left.high;
        let may_be_greater = left.high > right.low;
        let cases = results.into_iter().zip([may_be_less, may_be_equal, may_be_greater]);
        return Bounds::around(
            cases.filter(|&(_, is_possible)| is_possible).map(|(result, _)| result.into()),
        );
    }
    match operator {
        Binary::Add | Binary::Subtract | Binary::Multiply => around_corners(operator, left, right),
        Binary::Divide if !right.contains(&Int::ZERO) => around_corners(operator, left, right),
        Binary::Remainder => {
            // A remainder rises with its dividend for as long as the quotient stays the same.
            let divisor = right.only_value()?;
            if left.low.checked_div(divisor)? != left.high.checked_div(divisor)? {
                return None;
            }
            around_corners(operator, left, right)
        }
        Binary::And | Binary::Or => {
            // One true side decides an `||`, and one false side an `&&`.
            let deciding = Some(operator == Binary::Or);
            let truth = if left.truth() == deciding || right.truth() == deciding {
                deciding
            } else if left.truth() == right.truth() {
                left.truth()
            } else {
                None
            };
            Some(Bounds::of_truth(truth))
        }
        _ => None,
    }
}

/// The bounds of an `operator` that is monotonic in each operand, and so has its extremes where both operands do.
fn around_corners(operator: Binary, left: &Bounds, right: &Bounds) -> Option<Bounds> {
    let mut corners = Vec::with_capacity(4);
    for left in [&left.low, &left.high] {
        for right in [&right.low, &right.high] {
            corners.push(operator.apply(left, right)?);
        }
    }
    Bounds::around(corners)
}
