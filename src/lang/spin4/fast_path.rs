//! Spin4's fast path: a run of turns at once, and the three instructions that print a register at once.

use std::collections::HashMap;

use super::Op;
use super::code::{Code, Register};
use super::fields::{self, PC, REGISTERS, STACK, TOP};
use super::fuse::{FusedTurns, LONGEST_RUN, TurnOp};
use super::machine::{Spin4, print, print_events};
use crate::machine::{Advance, Budget, FieldSet, Io, Unobserved};

/// The shortcuts of a program.
#[derive(Debug)]
pub(super) struct Shortcuts {
    /// For each instruction, the shortcut that starts there.
    starts: Vec<Option<Shortcut>>,
    /// Each distinct run of turns, once. There are at most 256, which bounds the time that loading takes.
    runs: Vec<FusedTurns>,
}

#[derive(Clone, Copy, Debug)]
enum Shortcut {
    /// The run with this index in [`Shortcuts::runs`].
    Turns(u8),
    /// A push, a print and a pop, such as `x[.n][x]`.
    PrintRegister { source: Register, as_number: bool, target: Register },
}

impl Shortcuts {
    /// Finds the shortcuts in `ops`. Turns are fused only inside loops, since other code runs too seldom to repay a table.
    pub(super) fn of(ops: &[Op]) -> Self {
        let mut shortcuts = Self { starts: vec![None; ops.len()], runs: Vec::new() };
        let mut known_runs: HashMap<Vec<TurnOp>, Option<Shortcut>> = HashMap::new();
        let mut loop_depth = 0_usize;
        let mut pc = 0;
        while pc < ops.len() {
            let mut length = 1;
            match ops[pc..] {
                [Op::Open, ..] => loop_depth += 1,
                [Op::Repeat { .. }, ..] => loop_depth -= 1,
                [Op::Push(source), print @ (Op::PrintNumber | Op::PrintCharacter), Op::Pop(target), ..] => {
                    let as_number = print == Op::PrintNumber;
                    shortcuts.starts[pc] = Some(Shortcut::PrintRegister { source, as_number, target });
                }
                [Op::Turn { .. }, ..] if loop_depth > 0 => {
                    let turns = leading_turns(&ops[pc..]);
                    length = turns.len();
                    shortcuts.starts[pc] =
                        *known_runs.entry(turns).or_insert_with_key(|turns| shortcuts.add_run(turns));
                }
                _ => {}
            }
            pc += length;
        }
        shortcuts
    }

    /// Fuses `turns`, unless there are too many runs already.
    fn add_run(&mut self, turns: &[TurnOp]) -> Option<Shortcut> {
        let index = u8::try_from(self.runs.len()).ok()?;
        self.runs.push(FusedTurns::new(turns)?);
        Some(Shortcut::Turns(index))
    }
}

/// The run of turns that `ops` start with.
fn leading_turns(ops: &[Op]) -> Vec<TurnOp> {
    let as_turn = |op: &Op| if let Op::Turn { turn, operator } = *op { Some((turn, operator)) } else { None };
    ops.iter().take(LONGEST_RUN).map_while(as_turn).collect()
}

impl Spin4 {
    /// Takes the shortcut that starts at the next instruction, if there is one and `budget` allows it.
    #[inline(always)]
    pub(super) fn take_shortcut(&mut self, code: &Code, io: &mut Io, budget: Budget<'_>) -> Option<Advance> {
        match (*code.shortcuts.starts.get(self.pc)?)? {
            Shortcut::Turns(index) => {
                self.take_turns(code.shortcuts.runs.get(usize::from(index))?, code, budget)
            }
            Shortcut::PrintRegister { source, as_number, target } => {
                self.print_register(source, as_number, target, io, budget)
            }
        }
    }

    /// Takes a fused run of turns. A `?x}` or `?y}` after it is taken too, since counting loops end that way.
    #[inline(always)]
    fn take_turns(&mut self, run: &FusedTurns, code: &Code, budget: Budget<'_>) -> Option<Advance> {
        let start = self.pc;
        let end = start + run.length;
        let written = fields::written_by_turns(run.sets_registers);
        if !budget.allows_instructions(start..end, written) {
            return None;
        }
        self.turn_state = run.apply(self.turn_state)?;
        self.pc = end;

        if let Some(&Op::Repeat { register, body }) = code.ops.get(end)
            && budget.allows_instructions(start..end + 1, written)
        {
            self.repeat(register, body, &mut Unobserved);
            return Some(Advance::quiet(run.length + 1));
        }
        Some(Advance::quiet(run.length))
    }

    /// Prints the register `source` and copies it to `target`, without touching the stack.
    #[inline(always)]
    fn print_register(
        &mut self,
        source: Register,
        as_number: bool,
        target: Register,
        io: &mut Io,
        budget: Budget<'_>,
    ) -> Option<Advance> {
        const LENGTH: usize = 3;
        let instructions = self.pc..self.pc + LENGTH;
        let value = self.register(source);
        let written = FieldSet::of([PC, STACK, TOP, REGISTERS[target as usize].field]) | FieldSet::OUTPUT;
        if !budget.allows_instructions(instructions, written)
            || budget.watched_events.intersects(print_events(as_number, value))
            || self.check_room_to_push().is_err()
        {
            return None;
        }
        // A print that fails changes nothing, and single steps then run into the same limit.
        print(as_number, value, io).ok()?;
        self.set_register(target, value);
        self.pc += LENGTH;
        Some(Advance::quiet(LENGTH))
    }
}
