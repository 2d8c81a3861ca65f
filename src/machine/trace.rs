//! Straight-line code on machine words, recorded while it first runs.
//!
//! A trace holds for any inputs that meet the assumptions under which it was recorded. It only computes, so one that
//! fails has changed nothing, and the machine can take single steps instead.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Binary, Int};

pub(crate) type Register = usize;

/// A value that is known when the trace is recorded, or that the trace computes.
#[derive(Clone, Debug)]
pub(crate) enum Symbol {
    Known(Int),
    In(Register),
}

impl<T: Into<Int>> From<T> for Symbol {
    fn from(value: T) -> Self {
        Self::Known(value.into())
    }
}

/// `I` names a word of the machine's state.
#[derive(Debug)]
pub(crate) struct Trace<I> {
    /// Each is written once in a run; those of constants never.
    registers: Vec<i64>,
    inputs: Vec<(I, Register)>,
    operations: Vec<(Binary, [Register; 2], Register)>,
    assumptions: Vec<Assumption>,
}

/// That a register is within a range, which may wrap around.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Assumption {
    register: Register,
    first: i64,
    span: u64,
}

impl Assumption {
    #[inline(always)]
    fn holds(&self, registers: &[i64]) -> bool {
        registers[self.register].wrapping_sub(self.first).cast_unsigned() <= self.span
    }

    fn negated(self) -> Self {
        Self {
            first: self.first.wrapping_add_unsigned(self.span).wrapping_add(1),
            span: !self.span - 1,
            ..self
        }
    }
}

impl<I> Trace<I> {
    /// The registers afterwards, unless a value is no word or an assumption fails.
    #[inline(always)]
    pub(crate) fn run(&mut self, read: impl Fn(&I) -> Option<i64>) -> Option<&[i64]> {
        let registers = &mut self.registers[..];
        for (input, register) in &self.inputs {
            registers[*register] = read(input)?;
        }
        for &(operator, [left, right], result) in &self.operations {
            registers[result] = operator.apply_to_words(registers[left], registers[right])?;
        }
        self.assumptions.iter().all(|assumption| assumption.holds(registers)).then_some(registers)
    }

    pub(crate) fn len(&self) -> usize {
        self.inputs.len() + self.operations.len() + self.assumptions.len()
    }
}

/// Where the value of a register comes from. Equal ones share a register.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Definition<I> {
    Constant(i64),
    Input(I),
    Operation(Binary, [Register; 2]),
}

pub(crate) struct Recorder<I> {
    /// Each with its value in the run that is being recorded.
    definitions: Vec<Definition<I>>,
    values: Vec<i64>,
    registers: FxHashMap<Definition<I>, Register>,
    assumptions: Vec<Assumption>,
    has_failed: bool,
}

impl<I: Copy + Eq + Hash> Recorder<I> {
    pub(crate) fn new() -> Self {
        Self {
            definitions: Vec::new(),
            values: Vec::new(),
            registers: FxHashMap::default(),
            assumptions: Vec::new(),
            has_failed: false,
        }
    }

    /// Gives up: there will be no trace.
    pub(crate) fn fail(&mut self) {
        self.has_failed = true;
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.has_failed
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    fn define(&mut self, definition: Definition<I>, value: Option<i64>) -> Register {
        self.has_failed |= value.is_none();
        *self.registers.entry(definition).or_insert_with(|| {
            self.definitions.push(definition);
            self.values.push(value.unwrap_or_default());
            self.values.len() - 1
        })
    }

    pub(crate) fn input(&mut self, input: I, value: Option<i64>) -> Symbol {
        Symbol::In(self.define(Definition::Input(input), value))
    }

    pub(crate) fn register(&mut self, symbol: &Symbol) -> Register {
        match symbol {
            Symbol::Known(value) => {
                self.define(Definition::Constant(value.word().unwrap_or_default()), value.word())
            }
            Symbol::In(register) => *register,
        }
    }

    /// Nothing if it has no value, as in an expression.
    pub(crate) fn apply(&mut self, operator: Binary, left: &Symbol, right: &Symbol) -> Option<Symbol> {
        use Symbol::Known;
        let compares = operator.comparison().is_some();
        match (left, right) {
            (Known(left), Known(right)) => operator.apply(left, right).map(Known),
            // Every word is on the same side of a large number.
            (Known(large @ Int::Big(_)), _) if compares => operator.apply(large, &Int::ZERO).map(Known),
            (_, Known(large @ Int::Big(_))) if compares => operator.apply(&Int::ZERO, large).map(Known),
            (_, Known(Int::Small(0))) if operator == Binary::Add => Some(left.clone()),
            _ if matches!(operator, Binary::Divide | Binary::Remainder) && !self.assume_truth(right) => None,
            _ => {
                let operands = [left, right].map(|operand| self.register(operand));
                let value = operator.apply_to_words(self.values[operands[0]], self.values[operands[1]]);
                Some(Symbol::In(self.define(Definition::Operation(operator, operands), value)))
            }
        }
    }

    /// Whether it is other than 0, as it then must be in every run.
    pub(crate) fn assume_truth(&mut self, symbol: &Symbol) -> bool {
        match *symbol {
            Symbol::Known(ref value) => !value.is_zero(),
            Symbol::In(register) => {
                let is_true = self.test_of(register);
                let holds = is_true.holds(&self.values);
                self.assumptions.push(if holds { is_true } else { is_true.negated() });
                holds
            }
        }
    }

    /// The same, for the result of a comparison.
    pub(crate) fn assume(&mut self, left: &Symbol, operator: Binary, right: &Symbol) -> bool {
        self.apply(operator, left, right).is_some_and(|result| self.assume_truth(&result))
    }

    /// Its value, which it then must have in every run.
    pub(crate) fn assume_value(&mut self, symbol: &Symbol) -> Int {
        match *symbol {
            Symbol::Known(ref value) => value.clone(),
            Symbol::In(register) => {
                self.assumptions.push(Assumption { register, first: self.values[register], span: 0 });
                self.values[register].into()
            }
        }
    }

    /// That a register is other than 0. A comparison with a constant is a range of its operand, and need not be computed.
    fn test_of(&self, register: Register) -> Assumption {
        let equals = |register, first| Assumption { register, first, span: 0 };
        if let Definition::Operation(operator, [left, right]) = self.definitions[register]
            && let Definition::Constant(bound) = self.definitions[right]
            && bound.checked_add(1).and(bound.checked_sub(1)).is_some()
        {
            let below =
                |end: i64| Assumption { register: left, first: i64::MIN, span: end.abs_diff(i64::MIN) - 1 };
            match operator {
                Binary::Equal => return equals(left, bound),
                Binary::Unequal => return equals(left, bound).negated(),
                Binary::Less => return below(bound),
                Binary::AtMost => return below(bound + 1),
                Binary::Greater => return below(bound + 1).negated(),
                Binary::AtLeast => return below(bound).negated(),
                _ => {}
            }
        }
        equals(register, 0).negated()
    }

    /// `results` are the registers that will be read after a run.
    pub(crate) fn finish(mut self, results: impl IntoIterator<Item = Register>) -> Option<Trace<I>> {
        self.assumptions.sort_unstable_by_key(|it| (it.register, it.first, it.span));
        self.assumptions.dedup();
        let mut is_needed = vec![false; self.values.len()];
        results
            .into_iter()
            .chain(self.assumptions.iter().map(|it| it.register))
            .for_each(|register| is_needed[register] = true);
        let (mut inputs, mut operations) = (Vec::new(), Vec::new());
        for (register, definition) in self.definitions.into_iter().enumerate().rev() {
            match definition {
                Definition::Constant(_) => {}
                Definition::Input(input) => inputs.push((input, register)),
                // Any other operation can fail, and the trace must then fail too.
                Definition::Operation(operator, _)
                    if operator.comparison().is_some() && !is_needed[register] => {}
                Definition::Operation(operator, operands) => {
                    operands.into_iter().for_each(|operand| is_needed[operand] = true);
                    operations.push((operator, operands, register));
                }
            }
        }
        operations.reverse();
        (!self.has_failed).then_some(Trace {
            registers: self.values,
            inputs,
            operations,
            assumptions: self.assumptions,
        })
    }
}
