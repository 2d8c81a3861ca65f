//! Stop conditions as assumptions of a trace, so that it runs only where none of them has anything to tell.

use std::hash::Hash;

use super::formula::from_either_end;
use super::{Binary, Formula, Int, List, Recorder, Sample, Symbol, Term, Unary};

/// A longer list is not compared item by item.
const LONGEST_LIST: usize = 64;

/// A machine's state partway through a trace that is being recorded.
pub(crate) trait SymbolicState {
    type Input: Copy + Eq + Hash;

    fn recorder(&mut self) -> &mut Recorder<Self::Input>;
    fn step(&mut self) -> Symbol;
    fn length(&mut self, field: usize) -> Symbol;
    /// A negative index counts from the end.
    fn item(&mut self, field: usize, index: isize) -> Option<Symbol>;
}

/// Evaluates expressions as [`Formula::value`] does. Nothing has been printed, and the trace prints nothing.
pub(super) struct Guard<'a, S>(pub &'a mut S);

impl<S: SymbolicState> Guard<'_, S> {
    pub(super) fn require_truth(&mut self, formula: &Formula, expected: bool) {
        let holds = self.number(formula).is_some_and(|value| self.0.recorder().assume_truth(&value));
        self.require(holds == expected);
    }

    pub(super) fn require_sample(&mut self, term: &Term, expected: &Sample) {
        let values = match term {
            Term::Number(formula) => self.number(formula).map(|value| vec![value]),
            Term::List(list) => self.items(list),
        };
        let expected = match expected {
            Sample::None => None,
            Sample::Number(value) => Some(std::slice::from_ref(value)),
            Sample::List(items) => Some(&items[..]),
        };
        let values: Option<Vec<Int>> =
            values.map(|values| values.iter().map(|value| self.0.recorder().assume_value(value)).collect());
        self.require(values.as_deref() == expected);
    }

    fn require(&mut self, holds: bool) {
        if !holds {
            self.0.recorder().fail();
        }
    }

    fn number(&mut self, formula: &Formula) -> Option<Symbol> {
        match formula {
            Formula::Constant(value) => Some(value.clone().into()),
            Formula::Step => Some(self.0.step()),
            Formula::Read { field, index } => self.0.item(*field, (*index).try_into().ok()?),
            Formula::Item(list, index) => {
                let index = self.number(index)?;
                let index = self.0.recorder().assume_value(&index);
                self.item(list, &index)
            }
            Formula::Length(list) => Some(self.length(list)),
            Formula::SameItems(lists) => {
                let [left, right] = lists.each_ref().map(|list| self.length(list));
                if !self.0.recorder().assume(&left, Binary::Equal, &right) {
                    return Some(false.into());
                }
                let pairs = self.items(&lists[0])?.into_iter().zip(self.items(&lists[1])?);
                let recorder = self.0.recorder();
                pairs.into_iter().try_fold(true.into(), |all, (left, right)| {
                    let is_equal = recorder.apply(Binary::Equal, &left, &right)?;
                    recorder.apply(Binary::And, &all, &is_equal)
                })
            }
            Formula::Unary(operator, operand) => {
                let operand = self.number(operand)?;
                unary(*operator, &operand, self.0.recorder())
            }
            Formula::Chain(first, rest) => {
                let first = self.number(first)?;
                rest.iter().try_fold(first, |left, (operator, right)| self.binary(&left, *operator, right))
            }
        }
    }

    fn binary(&mut self, left: &Symbol, operator: Binary, right: &Formula) -> Option<Symbol> {
        if let Symbol::Known(left) = left
            && let Some(decided) = operator.short_circuit(left)
        {
            return Some(decided.into());
        }
        // Both sides are computed where they can be, so that the trace holds whichever way the left one goes.
        match self.number(right) {
            Some(right) => self.0.recorder().apply(operator, left, &right),
            None if matches!(operator, Binary::And | Binary::Or) => {
                operator.short_circuit(&self.0.recorder().assume_truth(left).into()).map(Symbol::Known)
            }
            None => None,
        }
    }

    fn length(&mut self, list: &List) -> Symbol {
        self.require(!matches!(list, List::Row { .. }));
        match list {
            List::Field(field) => self.0.length(*field),
            List::Items(items) => items.len().into(),
            List::Output | List::Row { .. } => 0.into(),
        }
    }

    fn item(&mut self, list: &List, index: &Int) -> Option<Symbol> {
        self.require(!matches!(list, List::Row { .. }));
        match list {
            List::Field(field) => self.0.item(*field, index.to()?),
            List::Items(items) => self.number(&items[from_either_end(index, items.len())?]),
            List::Output | List::Row { .. } => None,
        }
    }

    fn items(&mut self, list: &List) -> Option<Vec<Symbol>> {
        let length = self.length(list);
        let length =
            self.0.recorder().assume_value(&length).to().filter(|&length: &usize| length <= LONGEST_LIST);
        self.require(length.is_some());
        (0..length?).map(|index| self.item(list, &index.into())).collect()
    }
}

fn unary<I: Copy + Eq + Hash>(
    operator: Unary,
    operand: &Symbol,
    recorder: &mut Recorder<I>,
) -> Option<Symbol> {
    match operator {
        Unary::Negate => recorder.apply(Binary::Subtract, &0.into(), operand),
        Unary::Not => recorder.apply(Binary::Equal, operand, &0.into()),
        Unary::Complement => recorder.apply(Binary::Subtract, &(-1).into(), operand),
        Unary::Abs => {
            let is_above = recorder.apply(Binary::Greater, operand, &0.into())?;
            let is_below = recorder.apply(Binary::Less, operand, &0.into())?;
            let sign = recorder.apply(Binary::Subtract, &is_above, &is_below)?;
            recorder.apply(Binary::Multiply, operand, &sign)
        }
    }
}
