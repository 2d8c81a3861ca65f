//! The arithmetic of a block: straight-line code on 64-bit registers, recorded while the block is compiled.
//!
//! A trace only computes. So when it fails, on a value that needs more than 64 bits or on a wrong guess, nothing has
//! changed, and the machine takes single steps instead.

use rustc_hash::FxHashMap;

use crate::lang::klein::stacks::{Arithmetic, StackKind, Stacks};

/// An index into a trace's registers.
pub(super) type Register = usize;

/// A value while a trace is being recorded.
#[derive(Clone, Copy, Debug)]
pub(super) enum Symbol {
    /// It is the same in every run.
    Constant(i64),
    /// Each run computes it into this register.
    Computed(Register),
}

/// The value `depth` places below the top of a stack, at the start of the block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Input {
    pub stack: StackKind,
    pub depth: usize,
}

impl Input {
    /// `None` if the value needs more than 64 bits.
    #[inline(always)]
    fn read(self, stacks: &Stacks) -> Option<i64> {
        match stacks.values(self.stack).iter().nth_back(self.depth) {
            Some(value) => value.word(),
            None => Some(0),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Operation {
    arithmetic: Arithmetic,
    left: Register,
    right: Register,
}

impl Operation {
    /// `None` if the result needs more than 64 bits.
    #[inline(always)]
    fn result(self, registers: &[i64]) -> Option<i64> {
        apply(self.arithmetic, registers[self.left], registers[self.right])
    }
}

/// `right` is the top of the stack. Negation ignores `left`.
#[inline(always)]
fn apply(arithmetic: Arithmetic, left: i64, right: i64) -> Option<i64> {
    match arithmetic {
        Arithmetic::Add => left.checked_add(right),
        Arithmetic::Multiply => left.checked_mul(right),
        Arithmetic::Negate => right.checked_neg(),
    }
}

/// The way that a `?` is expected to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Guess {
    register: Register,
    is_zero: bool,
}

#[derive(Debug, Default)]
pub(super) struct Trace {
    /// Constants keep their values. Each other register is written once in a run.
    registers: Vec<i64>,
    inputs: Vec<(Input, Register)>,
    operations: Vec<(Operation, Register)>,
    guesses: Vec<Guess>,
}

impl Trace {
    /// Computes the registers for `stacks`. `None` if a value needs more than 64 bits or a guess is wrong.
    #[inline(always)]
    pub(super) fn run(&mut self, stacks: &Stacks) -> Option<&[i64]> {
        let registers = &mut self.registers[..];
        for &(input, register) in &self.inputs {
            registers[register] = input.read(stacks)?;
        }
        for &(operation, register) in &self.operations {
            registers[register] = operation.result(registers)?;
        }
        let are_guesses_right =
            self.guesses.iter().all(|guess| (registers[guess.register] == 0) == guess.is_zero);
        are_guesses_right.then_some(registers)
    }

    /// The number of loads, operations and checks in one run.
    pub(super) fn cost(&self) -> usize {
        self.inputs.len() + self.operations.len() + self.guesses.len()
    }
}

/// Where the value of a register comes from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Definition {
    Constant(i64),
    Input(Input),
    Operation(Operation),
}

/// Builds a trace while running it on the present stacks. A method that returns `None` has met a value that needs more
/// than 64 bits.
#[derive(Default)]
pub(super) struct Recorder {
    trace: Trace,
    /// Equal definitions share a register, so nothing is computed twice.
    defined: FxHashMap<Definition, Register>,
}

impl Recorder {
    pub(super) fn register_count(&self) -> usize {
        self.trace.registers.len()
    }

    /// The register of `definition`, which has `value` in the run that is being recorded.
    fn define(&mut self, definition: Definition, value: i64) -> Register {
        if let Some(&register) = self.defined.get(&definition) {
            return register;
        }
        let register = self.trace.registers.len();
        self.trace.registers.push(value);
        self.defined.insert(definition, register);
        match definition {
            Definition::Constant(_) => {}
            Definition::Input(input) => self.trace.inputs.push((input, register)),
            Definition::Operation(operation) => self.trace.operations.push((operation, register)),
        }
        register
    }

    pub(super) fn register_of(&mut self, symbol: Symbol) -> Register {
        match symbol {
            Symbol::Constant(value) => self.define(Definition::Constant(value), value),
            Symbol::Computed(register) => register,
        }
    }

    pub(super) fn load(&mut self, input: Input, stacks: &Stacks) -> Option<Symbol> {
        let value = input.read(stacks)?;
        Some(Symbol::Computed(self.define(Definition::Input(input), value)))
    }

    pub(super) fn compute(&mut self, arithmetic: Arithmetic, left: Symbol, right: Symbol) -> Option<Symbol> {
        if let (Symbol::Constant(left), Symbol::Constant(right)) = (left, right) {
            return apply(arithmetic, left, right).map(Symbol::Constant);
        }
        let operation =
            Operation { arithmetic, left: self.register_of(left), right: self.register_of(right) };
        let value = operation.result(&self.trace.registers)?;
        Some(Symbol::Computed(self.define(Definition::Operation(operation), value)))
    }

    /// Returns whether `register` is 0 now. The trace will fail in any run in which that is otherwise.
    pub(super) fn guess_is_zero(&mut self, register: Register) -> bool {
        let guess = Guess { register, is_zero: self.trace.registers[register] == 0 };
        if !self.trace.guesses.contains(&guess) {
            self.trace.guesses.push(guess);
        }
        guess.is_zero
    }

    pub(super) fn finish(self) -> Trace {
        self.trace
    }
}
