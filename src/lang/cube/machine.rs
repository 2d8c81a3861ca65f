//! CUBE's state, and its step.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::access::{Access, BITS, CORE, Cell, DATA, DEPTH, PC};
use super::code::{Code, Side};
use super::{Cube, Face, NEW_DEPTH, Op, parse};
use crate::lang::LoadWarnings;
use crate::machine::{
    Address, Advance, Blocked, Direction, DynMachine, Effect, Events, Field, FieldSet, Int, Io, Limits,
    Lineage, Machine, Observer, Semantics, Shape, Slot, StepPolicy, StopCondition, Warning, fit, reserve,
};
use crate::source::{Diagnostic, Source};

#[derive(Clone, Debug)]
pub(crate) struct Hypercube {
    code: Arc<Code>,
    pc: usize,
    chain: Chain,
    limits: Limits,
}

/// The cubes that have been touched, held as a zipper around the current one.
#[derive(Clone, Debug, PartialEq)]
struct Chain {
    depth: i64,
    current: Cube,
    /// The outer and the inner cubes, the nearest of each last.
    sides: [Vec<Cube>; 2],
}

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

    const FIELDS: &[Field<Self>] = &[
        Field::<Self>::number("pc", |hyper, _| Some(hyper.pc.into()))
            .settable(|hyper, _, value| fit(value, "pc", 0..=hyper.code.ops.len()).map(|pc| hyper.pc = pc)),
        Field::<Self>::number("depth", |hyper, _| Some(hyper.chain.depth.into()))
            .settable(|hyper, _, value| hyper.move_to(value)),
        Field::<Self>::number("core", |hyper, _| Some(hyper.chain.current.core.into()))
            .settable(|hyper, _, value| {
                fit(value, "the core", i32::MIN..=i32::MAX).map(|core| hyper.chain.current.core = core)
            })
            .with_lineage(Lineage::Whole),
        Field::<Self>::new("data", Shape::Record(&Face::NAMES), |hyper, face| {
            Some(hyper.chain.current.data(*Face::ALL.get(face)?).into())
        })
        .with_length(|_| 6)
        .settable(|hyper, face, value| {
            match (Face::ALL[face], fit(value, "a data cell", 0..=u8::MAX)?) {
                (Face::F, 0 | 2..) => return Err("the data cell of F is always 1".into()),
                (face, value) => hyper.chain.current.set_data(face, value),
            }
            Ok(())
        })
        .with_lineage(Lineage::Bits),
        Field::<Self>::new("bits", Shape::Record(&Face::NAMES), |hyper, face| {
            Some(hyper.chain.current.ring(*Face::ALL.get(face)?).into())
        })
        .with_length(|_| 6)
        .settable(|hyper, face, value| {
            fit(value, "a ring of 8 bits", 0..=u8::MAX)
                .map(|ring| hyper.chain.current.set_ring(Face::ALL[face], ring))
        })
        .with_lineage(Lineage::Bits),
    ];

    fn code(&self) -> &Arc<Code> {
        &self.code
    }

    #[inline(always)]
    fn step<O: Observer>(
        &mut self,
        code: &Code,
        io: &mut Io,
        policy: &impl StepPolicy,
        observer: &mut O,
    ) -> Result<Advance, Blocked> {
        let pc = self.pc;
        let (mut next, mut events) = (pc + 1, Events::NONE);
        let mut cells = Access { cube: &mut self.chain.current, depth: self.chain.depth, observer };
        match *code.ops.get(pc).ok_or(Blocked::Halted)? {
            Op::Twist { twist, fused } => {
                if let Some(fused) = fused.and_then(|fused| code.fused_twists.get(usize::from(fused)))
                    && policy.may_fuse(pc, fused.length, FieldSet::of([PC, BITS]))
                {
                    cells.cube.twist(&fused.shuffle);
                    self.pc = pc + fused.length;
                    return Ok(Advance::fused(fused.length, events));
                }
                cells.twist(twist);
            }
            Op::Load(faces) => each(faces, |face| cells.copy(Cell::Data(face), Cell::Ring(face))),
            Op::Save(faces) => each(faces, |face| cells.copy(Cell::Ring(face), Cell::Data(face))),
            Op::Execute(faces) => each(faces, |face| execute(&mut cells, face)),
            Op::Clear(faces) => {
                each(faces, |face| {
                    cells.write(Cell::Data(face), 0);
                    cells.write(Cell::Ring(face), 0);
                });
                if faces.is_none() {
                    cells.write(Cell::Core, 0);
                }
            }
            Op::Input => {
                let byte;
                (byte, events) = read_line(io)?;
                cells.write(INPUT, byte.into());
            }
            Op::Print => events = print(cells.read(Cell::Data(Face::D)) as u8, code.prints_numbers, io)?,
            Op::SetCore => {
                let input = cells.read(INPUT);
                cells.write(Cell::Core, input);
            }
            Op::AddToCore => events = add_to_core(&mut cells, |cells| cells.read(INPUT)),
            Op::SubtractFromCore => events = add_to_core(&mut cells, |cells| -cells.read(INPUT)),
            Op::Increment => events = add_to_core(&mut cells, |_| 1),
            Op::Decrement => events = add_to_core(&mut cells, |_| -1),
            Op::Open { exit } if branches(&mut cells, true) => next = exit as usize,
            Op::Close { body } if branches(&mut cells, false) => next = body as usize,
            Op::Open { .. } | Op::Close { .. } => {}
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
        self.pc = next;
        Ok(Advance::one(events))
    }

    #[inline(always)]
    fn next_writes(&self, code: &Code) -> FieldSet {
        match code.ops.get(self.pc) {
            Some(Op::Twist { .. } | Op::Load(_)) => FieldSet::of([PC, BITS]),
            Some(Op::Save(_) | Op::Execute(_) | Op::Input) => FieldSet::of([PC, DATA]),
            Some(Op::SetCore | Op::AddToCore | Op::SubtractFromCore | Op::Increment | Op::Decrement) => {
                FieldSet::of([PC, CORE])
            }
            Some(Op::Open { .. } | Op::Close { .. } | Op::Send(_)) | None => FieldSet::of([PC]),
            Some(Op::Clear(_) | Op::Print | Op::Enter(_)) => FieldSet::ALL,
        }
    }

    fn locate(&self, field: usize, index: usize) -> Slot {
        Slot { bank: if field > DEPTH { self.depth() } else { 0 }, ..Slot::item(field, index) }
    }
}

const INPUT: Cell = Cell::Data(Face::U);

#[inline(always)]
fn each(faces: Option<Face>, mut act: impl FnMut(Face)) {
    match faces {
        Some(face) => act(face),
        None => Face::ALL.into_iter().for_each(act),
    }
}

#[inline(always)]
fn execute(cells: &mut Access<'_, impl Observer>, face: Face) {
    let (data, ring) = (Cell::Data(face), Cell::Ring(face));
    let result = match face {
        Face::R => cells.read(data) & cells.read(ring),
        Face::L => cells.read(data) | cells.read(ring),
        Face::B => !cells.read(ring),
        Face::U | Face::F | Face::D => return,
    };
    cells.write(data, result);
}

#[inline(always)]
fn add_to_core<'a, O: Observer>(
    cells: &mut Access<'a, O>,
    amount: impl FnOnce(&mut Access<'a, O>) -> i32,
) -> Events {
    let (sum, wrapped) = cells.read(Cell::Core).overflowing_add(amount(cells));
    cells.write(Cell::Core, sum);
    WRAPPED.when(wrapped)
}

#[inline(always)]
fn branches(cells: &mut Access<'_, impl Observer>, on_zero: bool) -> bool {
    let is_taken = (cells.read(Cell::Core) == 0) == on_zero;
    cells.observer.observe(|effects| effects.add(Effect::Branch(is_taken)));
    is_taken
}

#[inline(never)]
fn read_line(io: &mut Io) -> Result<(u8, Events), Blocked> {
    let line = io.peek_line()?;
    let text = line.strip_suffix(b"\n").unwrap_or(line);
    // A byte that starts no UTF-8 character stands for itself.
    let (code, length) = match text.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()) {
        Some(character) => (character.into(), character.len_utf8()),
        None => (u32::from(*text.first().unwrap_or(&b'\n')), 1),
    };
    let events = Events::INPUT | DROPPED_LINE.when(text.len() > length) | DROPPED_BITS.when(code > 0xff);
    io.consume(line.len());
    Ok((code as u8, events))
}

#[inline(never)]
fn print(value: u8, as_number: bool, io: &mut Io) -> Result<Events, Blocked> {
    if as_number {
        io.print(format!("{value:3} ").as_bytes())
    } else {
        io.print_latin1(value).map_err(Blocked::Limit)
    }
    .map(|()| Events::OUTPUT)
}

impl Chain {
    fn footprint(&self) -> usize {
        (1 + self.sides[0].len() + self.sides[1].len()) * size_of::<Cube>()
    }

    /// Makes the neighbour on `side`, if this is its first use.
    #[inline]
    fn touch(&mut self, side: Side, limits: Limits) -> Result<(), Blocked> {
        if self.sides[side as usize].is_empty() {
            limits.check_memory(self.footprint() + size_of::<Cube>())?;
            // Walking to either end moves every cube to one side, so each has room for all.
            let cubes = self.footprint() / size_of::<Cube>();
            self.sides.iter_mut().try_for_each(|side| reserve(side.try_reserve(cubes + 1 - side.len())))?;
            self.sides[side as usize].push(Cube::FRESH);
        }
        Ok(())
    }

    #[inline]
    fn enter(&mut self, side: Side) {
        let entered = self.sides[side as usize].pop().unwrap_or(Cube::FRESH);
        self.sides[1 - side as usize].push(std::mem::replace(&mut self.current, entered));
        self.depth = self.depth_of(side);
    }

    /// Copies the data cells to the neighbour on `side`, which must have been touched.
    #[inline]
    fn send(&mut self, side: Side, observer: &mut impl Observer) {
        let depth = self.depth_of(side);
        let Some(cube) = self.sides[side as usize].last_mut() else { return };
        let mut neighbour = Access { cube, depth, observer };
        for face in Face::ALL {
            neighbour.store(
                Some(Cell::Data(face).slot(self.depth)),
                Cell::Data(face),
                self.current.data(face).into(),
            );
        }
    }

    #[inline]
    fn depth_of(&self, side: Side) -> i64 {
        self.depth + if side == Side::Inner { 1 } else { -1 }
    }
}

impl Hypercube {
    pub(super) fn new(code: Code, limits: Limits) -> Self {
        let chain = Chain { depth: 0, current: Cube::FRESH, sides: Default::default() };
        Self { code: Arc::new(code), pc: 0, chain, limits }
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

    /// The depths that have been touched.
    pub(crate) fn depths(&self) -> RangeInclusive<i64> {
        let [outer, inner] = self.chain.sides.each_ref().map(|side| side.len() as i64);
        self.depth() - outer..=self.depth() + inner
    }

    pub(crate) fn cube_at(&self, depth: i64) -> &Cube {
        let side = &self.chain.sides[usize::from(depth > self.depth())];
        match depth.abs_diff(self.depth()) as usize {
            0 => self.current(),
            distance => side.iter().nth_back(distance - 1).unwrap_or(&Cube::FRESH),
        }
    }

    /// Every cube on the way is made, so only so many are within reach.
    fn move_to(&mut self, depth: &Int) -> Result<(), String> {
        const FURTHEST: usize = 1 << 21;
        let reach =
            (self.limits.memory.saturating_sub(self.footprint()) / size_of::<Cube>()).min(FURTHEST) as i64;
        let touched = self.depths();
        let depth = fit(depth, "a depth within reach", touched.start() - reach..=touched.end() + reach)?;
        while self.depth() != depth {
            self.chain.enter(if depth > self.depth() { Side::Inner } else { Side::Outer });
        }
        Ok(())
    }
}

impl PartialEq for Hypercube {
    fn eq(&self, other: &Self) -> bool {
        (self.pc, &self.chain) == (other.pc, &other.chain)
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
        Some(Cell::Data(Face::D).slot(self.depth()))
    }

    fn over(&self, direction: Direction) -> Option<StopCondition> {
        self.code.listing.over(self.pc, direction)
    }

    fn out(&self, direction: Direction) -> Option<StopCondition> {
        self.code.listing.out(self.pc, direction)
    }

    fn looks_repeat(&self, earlier: &dyn DynMachine) -> bool {
        let has_colours = |earlier: &Self| {
            self.depths().all(|depth| self.cube_at(depth).has_colours_of(earlier.cube_at(depth)))
        };
        earlier.downcast().is_some_and(has_colours)
    }

    fn with_code(&self, code: Source) -> Option<Result<Box<dyn DynMachine>, Diagnostic>> {
        let code = parse::parse(code, self.code.prints_numbers, &mut LoadWarnings::default());
        Some(
            code.map(|code| {
                Box::new(Self { chain: self.chain.clone(), ..Self::new(code, self.limits) }) as _
            }),
        )
    }

    fn adopt_state(&mut self, finished: &dyn DynMachine) {
        if let Some(Self { chain, .. }) = finished.downcast() {
            self.chain = chain.clone();
        }
    }
}
