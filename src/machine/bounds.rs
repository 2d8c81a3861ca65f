//! Interval arithmetic: how a leap over many steps is shown to pass no stop.

use super::formula::from_either_end;
use super::{Address, Binary, Events, Formula, Int, List, Term, Unary};

/// A run of steps that a machine offers to take at once. It covers the states at both its ends.
pub(crate) trait Leap {
    fn steps(&self) -> u64;
    fn events(&self) -> Events;
    /// Whether it ends in the state that it starts in.
    fn is_endless(&self) -> bool;
    fn visits(&self, address: Address) -> bool;
    fn length(&self, field: usize) -> usize;
    /// What a value stays within, if that is known.
    fn bounds(&self, field: usize, index: usize) -> Option<Bounds>;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub low: Int,
    pub high: Int,
}

impl Bounds {
    pub(crate) fn exactly(value: Int) -> Self {
        Self { low: value.clone(), high: value }
    }

    pub(crate) fn around(values: impl IntoIterator<Item = Int>) -> Option<Self> {
        let widen = |a: Self, b: Self| Self { low: a.low.min(b.low), high: a.high.max(b.high) };
        values.into_iter().map(Self::exactly).reduce(widen)
    }

    pub(crate) fn contains(&self, value: &Int) -> bool {
        (&self.low..=&self.high).contains(&value)
    }

    fn point(&self) -> Option<&Int> {
        (self.low == self.high).then_some(&self.low)
    }

    /// The truth of every value within, if they agree.
    fn truth(&self) -> Option<bool> {
        if self.contains(&Int::ZERO) { self.point().map(|_| false) } else { Some(true) }
    }

    fn of_truth(truth: Option<bool>) -> Self {
        truth.map_or(Self { low: Int::ZERO, high: Int::ONE }, |truth| Self::exactly(truth.into()))
    }
}

/// Evaluates expressions over a whole leap. `None` is "unknown", which includes "may have no value".
#[derive(Clone, Copy)]
pub(super) struct IntervalEvaluator<'a> {
    pub leap: &'a dyn Leap,
    pub first_step: u64,
    /// A leap prints nothing, so output that is empty before it stays so.
    pub has_printed: bool,
}

impl IntervalEvaluator<'_> {
    pub(super) fn truth(self, formula: &Formula) -> Option<bool> {
        self.bounds(formula)?.truth()
    }

    /// Its one value throughout.
    pub(super) fn value(self, formula: &Formula) -> Option<Int> {
        self.bounds(formula)?.point().cloned()
    }

    pub(super) fn is_constant(self, term: &Term) -> bool {
        let is_point = |bounds: Option<Bounds>| bounds.is_some_and(|bounds| bounds.point().is_some());
        match term {
            Term::Number(formula) => is_point(self.bounds(formula)),
            Term::List(list) => {
                self.items(list).is_some_and(|items| items.into_iter().map(Some).all(is_point))
            }
        }
    }

    fn items(self, list: &List) -> Option<Vec<Bounds>> {
        match list {
            List::Field(field) => {
                (0..self.leap.length(*field)).map(|index| self.leap.bounds(*field, index)).collect()
            }
            List::Items(items) => items.iter().map(|item| self.bounds(item)).collect(),
            List::Output => (!self.has_printed).then(Vec::new),
            List::Row { .. } => None,
        }
    }

    fn bounds(self, formula: &Formula) -> Option<Bounds> {
        match formula {
            Formula::Constant(value) => Some(Bounds::exactly(value.clone())),
            Formula::Step => {
                Bounds::around([self.first_step, self.first_step + self.leap.steps()].map(Int::from))
            }
            Formula::Read { field, index } => self.leap.bounds(*field, *index),
            Formula::Item(list, index) => {
                let List::Field(field) = **list else { return None };
                let index = from_either_end(self.bounds(index)?.point()?, self.leap.length(field))?;
                self.leap.bounds(field, index)
            }
            Formula::Length(list) => Some(Bounds::exactly(self.items(list)?.len().into())),
            Formula::SameItems(lists) => {
                let (left, right) = (self.items(&lists[0])?, self.items(&lists[1])?);
                let is_apart = |(a, b): (&Bounds, &Bounds)| a.high < b.low || b.high < a.low;
                let differ = left.len() != right.len() || left.iter().zip(&right).any(is_apart);
                Some(Bounds::of_truth(differ.then_some(false)))
            }
            Formula::Unary(operator, operand) => unary(*operator, &self.bounds(operand)?),
            Formula::Chain(first, rest) => {
                rest.iter().try_fold(self.bounds(first)?, |left, (operator, right)| {
                    match left.truth().and_then(|truth| operator.short_circuit(&truth.into())) {
                        Some(decided) => Some(Bounds::exactly(decided)),
                        None => binary(*operator, &left, &self.bounds(right)?),
                    }
                })
            }
        }
    }
}

fn unary(operator: Unary, operand: &Bounds) -> Option<Bounds> {
    // Each operator is monotonic on either side of zero.
    let zero = operand.contains(&Int::ZERO).then_some(&Int::ZERO);
    Bounds::around([&operand.low, &operand.high].into_iter().chain(zero).map(|value| operator.apply(value)))
}

fn binary(operator: Binary, left: &Bounds, right: &Bounds) -> Option<Bounds> {
    if let (Some(left), Some(right)) = (left.point(), right.point()) {
        return operator.apply(left, right).map(Bounds::exactly);
    }
    if let Some(accepts) = operator.comparison() {
        let overlap = left.low <= right.high && right.low <= left.high;
        let possible = [left.low < right.high, overlap, left.high > right.low];
        let results = accepts.into_iter().zip(possible).filter(|(_, is_possible)| *is_possible);
        return Bounds::around(results.map(|(result, _)| result.into()));
    }
    let corners = || {
        let pairs = [&left.low, &left.high].into_iter().flat_map(|a| [(a, &right.low), (a, &right.high)]);
        Bounds::around(pairs.map(|(a, b)| operator.apply(a, b)).collect::<Option<Vec<_>>>()?)
    };
    match operator {
        Binary::Add | Binary::Subtract | Binary::Multiply => corners(),
        Binary::Divide if !right.contains(&Int::ZERO) => corners(),
        Binary::Remainder => {
            // A remainder rises with its dividend for as long as the quotient stays.
            let divisor = right.point()?;
            (left.low.checked_div(divisor)? == left.high.checked_div(divisor)?).then(corners)?
        }
        Binary::And | Binary::Or => {
            let decisive = Some(operator == Binary::Or);
            let truths = [left.truth(), right.truth()];
            let agreed = truths[0].filter(|_| truths[0] == truths[1]);
            Some(Bounds::of_truth(if truths.contains(&decisive) { decisive } else { agreed }))
        }
        _ => None,
    }
}
