//! CUBE's state, and the rule by which it steps.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::access::{Access, Cell};
use super::chain::Chain;
use super::code::Code;
use super::fields::{self, DEPTH};
use super::{Cube, Face, NEW_DEPTH, Op, parse};
use crate::lang::LoadWarnings;
use crate::machine::{
    Address, Advance, Blocked, Budget, Direction, DynMachine, Effect, Events, Field, FieldSet, Int, Io,
    Limits, Machine, Observer, Semantics, Slot, StopCondition, Warning, fit,
};
use crate::source::{Diagnostic, Source};

#[derive(Clone, Debug)]
pub(crate) struct Hypercube {
    code: Arc<Code>,
    /// The index of the next instruction.
    pub(super) pc: usize,
    pub(super) chain: Chain,
    limits: Limits,
}

/// The cells that `I` reads into and `P` prints.
const INPUT_CELL: Cell = Cell::Data(Face::U);
const OUTPUT_CELL: Cell = Cell::Data(Face::D);

const DROPPED_LINE: Events = Events::warning(0);
const DROPPED_BITS: Events = Events::warning(1);
const WRAPPED: Events = Events::warning(2);

pub(super) static WARNINGS: [Warning; 3] = [
    Warning { message: "`I` dropped the rest of the line", help: "give each character a line of its own" },
    Warning {
        message: "`I` dropped the high bits of a character",
        help: "a data cell holds U+0000 to U+00FF",
    },
    Warning {
        message: "the core wrapped around 32 bits",
        help: "keep it between -2147483648 and 2147483647",
    },
];

impl Semantics for Hypercube {
    type Code = Code;

    const FIELDS: &[Field<Self>] = fields::FIELDS;

    fn code(&self) -> &Arc<Code> {
        &self.code
    }

    #[inline(always)]
    fn step(&mut self, code: &Code, io: &mut Io, observer: &mut impl Observer) -> Result<Events, Blocked> {
        let mut next_pc = self.pc + 1;
        let mut events = Events::NONE;
        let mut cells = Access { cube: &mut self.chain.current, depth: self.chain.depth, observer };
        match *code.ops.get(self.pc).ok_or(Blocked::Halted)? {
            Op::Twist(twist) => cells.twist(twist),
            Op::Load(faces) => for_each_face(faces, |face| cells.copy(Cell::Data(face), Cell::Ring(face))),
            Op::Save(faces) => for_each_face(faces, |face| cells.copy(Cell::Ring(face), Cell::Data(face))),
            Op::Execute(faces) => for_each_face(faces, |face| execute(&mut cells, face)),
            Op::Clear(faces) => {
                for_each_face(faces, |face| {
                    cells.write(Cell::Data(face), 0);
                    cells.write(Cell::Ring(face), 0);
                });
                if faces.is_none() {
                    cells.write(Cell::Core, 0);
                }
            }
            Op::Input => {
                let (byte, input_events) = read_line(io)?;
                cells.write(INPUT_CELL, byte.into());
                events = input_events;
            }
            Op::Print => {
                print(cells.read(OUTPUT_CELL) as u8, code.prints_numbers, io)?;
                events = Events::OUTPUT;
            }
            Op::SetCore => {
                let input = cells.read(INPUT_CELL);
                cells.write(Cell::Core, input);
            }
            Op::AddToCore => events = add_to_core(&mut cells, |cells| cells.read(INPUT_CELL)),
            Op::SubtractFromCore => events = add_to_core(&mut cells, |cells| -cells.read(INPUT_CELL)),
            Op::Increment => events = add_to_core(&mut cells, |_| 1),
            Op::Decrement => events = add_to_core(&mut cells, |_| -1),
            Op::Open { exit } => {
                let skips = cells.read(Cell::Core) == 0;
                observer.observe(|effects| effects.add(Effect::Branch(skips)));
                if skips {
                    next_pc = exit as usize;
                }
            }
            Op::Close { body } => {
                let repeats = cells.read(Cell::Core) != 0;
                observer.observe(|effects| effects.add(Effect::Branch(repeats)));
                if repeats {
                    next_pc = body as usize;
                }
            }
            Op::Enter(side) => {
                self.chain.touch(side, self.limits)?;
                observer.observe(|effects| {
                    effects.write(Slot::of(DEPTH), self.chain.depth, self.chain.depth_of(side))
                });
                self.chain.enter(side);
                events = NEW_DEPTH;
            }
            Op::Send(side) => {
                self.chain.touch(side, self.limits)?;
                self.chain.send(side, observer);
            }
        }
        self.pc = next_pc;
        Ok(events)
    }

    #[inline(always)]
    fn fast_forward<O: Observer>(
        &mut self,
        code: &Code,
        _: &mut Io,
        budget: Budget<'_>,
        _: &mut O,
    ) -> Option<Advance> {
        if O::IS_LISTENING { None } else { self.take_twists(code, budget) }
    }

    #[inline(always)]
    fn next_writes(&self, code: &Code) -> FieldSet {
        code.ops.get(self.pc).map_or(FieldSet::NONE, |&op| fields::written_by(op))
    }

    fn locate(&self, field: usize, index: usize) -> Slot {
        let belongs_to_cube = field > DEPTH;
        Slot { field, index, bank: if belongs_to_cube { self.depth() } else { 0 } }
    }
}

/// Calls `act` for the one face in `faces`, or for all six if it is `None`.
#[inline(always)]
fn for_each_face(faces: Option<Face>, mut act: impl FnMut(Face)) {
    match faces {
        Some(face) => act(face),
        None => Face::ALL.into_iter().for_each(act),
    }
}

/// What `X` does on `face`.
#[inline(always)]
fn execute(cells: &mut Access<'_, impl Observer>, face: Face) {
    let data = Cell::Data(face);
    let ring = Cell::Ring(face);
    let result = match face {
        Face::R => cells.read(data) & cells.read(ring),
        Face::L => cells.read(data) | cells.read(ring),
        Face::B => !cells.read(ring),
        Face::U | Face::F | Face::D => return,
    };
    cells.write(data, result);
}

/// Adds `amount` to the core. It is a function so that the core is reported as the first operand.
#[inline(always)]
fn add_to_core<'a, O: Observer>(
    cells: &mut Access<'a, O>,
    amount: impl FnOnce(&mut Access<'a, O>) -> i32,
) -> Events {
    let (sum, wrapped) = cells.read(Cell::Core).overflowing_add(amount(cells));
    cells.write(Cell::Core, sum);
    WRAPPED.when(wrapped)
}

/// Consumes a line of input, and returns the low 8 bits of its first character. An empty line gives a line break.
#[inline(never)]
fn read_line(io: &mut Io) -> Result<(u8, Events), Blocked> {
    let line = io.peek_line()?;
    let text = line.strip_suffix(b"\n").unwrap_or(line);
    let first_character = text.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
    let (code, length) = match first_character {
        Some(character) => (character.into(), character.len_utf8()),
        // A byte that starts no UTF-8 character stands for itself.
        None => (u32::from(*text.first().unwrap_or(&b'\n')), 1),
    };
    let events = Events::INPUT | DROPPED_LINE.when(text.len() > length) | DROPPED_BITS.when(code > 0xff);
    io.consume(line.len());
    Ok((code as u8, events))
}

#[inline(never)]
fn print(value: u8, as_number: bool, io: &mut Io) -> Result<(), Blocked> {
    let printed = if as_number { io.print(format!("{value:3} ").as_bytes()) } else { io.print_latin1(value) };
    printed.map_err(Blocked::Limit)
}

impl Hypercube {
    pub(super) fn new(code: Code, limits: Limits) -> Self {
        Self { code: Arc::new(code), pc: 0, chain: Chain::new(), limits }
    }

    pub(crate) fn op(&self, address: Address) -> Option<Op> {
        self.code.op(address)
    }

    pub(crate) fn depth(&self) -> i64 {
        self.chain.depth
    }

    pub(crate) fn current(&self) -> &Cube {
        &self.chain.current
    }

    /// The depths of the cubes that have been touched.
    pub(crate) fn depths(&self) -> RangeInclusive<i64> {
        self.chain.depths()
    }

    pub(crate) fn cube_at(&self, depth: i64) -> &Cube {
        self.chain.cube_at(depth)
    }

    /// Makes `pc` the next instruction.
    pub(super) fn jump_to(&mut self, pc: &Int) -> Result<(), String> {
        self.pc = fit(pc, "pc", 0..=self.code.ops.len())?;
        Ok(())
    }

    /// Makes the cube at `depth` the current one. Every cube on the way takes memory, which limits how far it can be.
    pub(super) fn move_to(&mut self, depth: &Int) -> Result<(), String> {
        const MOST_NEW_CUBES: usize = 1 << 21;
        let free_memory = self.limits.memory.saturating_sub(self.footprint());
        let reach = (free_memory / size_of::<Cube>()).min(MOST_NEW_CUBES) as i64;
        let touched = self.depths();
        let depth = fit(depth, "a depth within reach", touched.start() - reach..=touched.end() + reach)?;
        while self.depth() != depth {
            self.chain.enter(self.chain.side_of(depth));
        }
        Ok(())
    }
}

impl PartialEq for Hypercube {
    fn eq(&self, other: &Self) -> bool {
        self.pc == other.pc && self.chain == other.chain
    }
}

impl Machine for Hypercube {
    #[inline]
    fn address(&self) -> Address {
        Address::at(self.pc)
    }

    fn is_halted(&self) -> bool {
        self.pc >= self.code.ops.len()
    }

    fn footprint(&self) -> usize {
        self.chain.footprint()
    }

    fn printed_slot(&self, _text: &[u8]) -> Option<Slot> {
        Some(OUTPUT_CELL.slot(self.depth()))
    }

    fn goal_of_next(&self, direction: Direction) -> Option<StopCondition> {
        self.code.listing.goal_of_next(self.pc, direction)
    }

    fn goal_of_finish(&self, direction: Direction) -> Option<StopCondition> {
        self.code.listing.goal_of_finish(self.pc, direction)
    }

    fn looks_repeat(&self, earlier: &dyn DynMachine) -> bool {
        let Some(earlier) = earlier.downcast::<Self>() else { return false };
        self.depths().all(|depth| self.cube_at(depth).has_colours_of(earlier.cube_at(depth)))
    }

    fn with_code(&self, code: Source) -> Option<Result<Box<dyn DynMachine>, Diagnostic>> {
        let code = match parse::parse(code, self.code.prints_numbers, &mut LoadWarnings::default()) {
            Ok(code) => code,
            Err(error) => return Some(Err(error)),
        };
        let mut machine = Self::new(code, self.limits);
        machine.adopt_state(self);
        Some(Ok(Box::new(machine)))
    }

    fn adopt_state(&mut self, finished: &dyn DynMachine) {
        if let Some(finished) = finished.downcast::<Self>() {
            self.chain = finished.chain.clone();
        }
    }
}
