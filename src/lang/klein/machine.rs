//! Klein's state, and its step.

use std::io::Write;
use std::sync::Arc;

use super::route::{Mode, Op, RouteId, Routes, Spot};
use super::stacks::{Pile, Stacks};
use super::{Grid, Heading, Pointer, Topology, narrate};
use crate::lang::Options;
use crate::machine::{
    Direction, Events, Field, Formula, Int, Io, Machine, Map, Pace, Place, Rules, Shape, Stall, Step, Stride,
    Unary, Wire, fit,
};

#[derive(Clone, Debug)]
pub(crate) struct Klein {
    code: Arc<Code>,
    spot: Spot,
    /// The route of `spot`.
    route: RouteId,
    pub(super) stacks: Stacks,
    /// A bit for each cell up to the last door: whether it stands the other way than in the file.
    swung: Vec<u64>,
}

#[derive(Debug)]
pub(crate) struct Code {
    routes: Routes,
    topology: Topology,
    prints_bytes: bool,
}

/// The index of `string` among the fields.
const STRING: usize = 3;

impl Rules for Klein {
    type Code = Code;

    const FIELDS: &[Field<Self>] = &[
        Field::<Self>::number("row", |klein, _| Some((klein.pointer().row + 1).into())).settable(
            |klein, _, value| {
                klein.coordinate(value, "a row").map(|row| klein.move_to(Pointer { row, ..klein.pointer() }))
            },
        ),
        Field::<Self>::number("col", |klein, _| Some((klein.pointer().column + 1).into())).settable(
            |klein, _, value| {
                klein
                    .coordinate(value, "a column")
                    .map(|column| klein.move_to(Pointer { column, ..klein.pointer() }))
            },
        ),
        Field::<Self>::new("dir", Shape::Word(&Heading::NAMES), |klein, _| {
            Some((klein.pointer().heading as u8).into())
        })
        .settable(|klein, _, value| {
            let heading = Heading::ALL[fit(value, "a direction", 0..=3)?];
            klein.put(Pointer { heading, ..klein.pointer() }, klein.spot.mode);
            Ok(())
        }),
        Field::<Self>::new("string", Shape::Flag, |klein, _| Some(klein.is_in_string().into())).settable(
            |klein, _, value| {
                if (fit(value, "a truth value", 0..=1)? == 1) != klein.is_in_string() {
                    let mode = if klein.is_in_string() { Mode::Code } else { Mode::String };
                    klein.put(klein.pointer(), mode);
                }
                Ok(())
            },
        ),
        Field::<Self>::new("stack", Shape::List, |klein, index| klein.stacks.stack.get(index).cloned())
            .with_length(|klein| klein.stacks.stack.len())
            .settable(|klein, index, value| klein.stacks.set(Pile::Stack, index, value))
            .growable(
                |klein, value| klein.stacks.push(Pile::Stack, value),
                |klein| klein.stacks.pop(Pile::Stack),
            )
            .unbounded(),
        Field::<Self>::new("scope", Shape::List, |klein, index| klein.stacks.scope.get(index).cloned())
            .with_length(|klein| klein.stacks.scope.len())
            .settable(|klein, index, value| klein.stacks.set(Pile::Scope, index, value))
            .growable(
                |klein, value| klein.stacks.push(Pile::Scope, value),
                |klein| klein.stacks.pop(Pile::Scope),
            )
            .unbounded(),
        Field::<Self>::number("top", |klein, _| Some(klein.stacks.top()))
            .settable(|klein, _, value| match klein.stacks.stack.len() {
                0 => klein.stacks.push(Pile::Stack, value),
                length => klein.stacks.set(Pile::Stack, length - 1, value),
            })
            .derived(),
    ];

    fn code(&self) -> &Arc<Code> {
        &self.code
    }

    #[inline(always)]
    fn step(&mut self, code: &Code, io: &mut Io, _pace: &impl Pace) -> Result<Stride, Stall> {
        let decoded;
        let route = match code.routes.known(self.route) {
            Some(route) => route,
            None => {
                decoded = code.routes.decode(self.spot);
                &decoded
            }
        };
        let (mut exit, mut heavy) = (&route.exits[0], Events::NONE);
        match route.op {
            Op::Move => {}
            Op::Push(value) => self.stacks.push_small(value.into())?,
            Op::PushDoor(index, written) => {
                self.stacks.push_small(self.as_it_stands(index as usize, written).into())?
            }
            Op::Door(index) => {
                exit = &route.exits[usize::from(self.has_swung(index as usize))];
                self.swung[index as usize / 64] ^= 1 << (index % 64);
            }
            Op::Branch => {
                if self.stacks.pop_truth() {
                    exit = &route.exits[1];
                }
            }
            Op::Add => heavy = self.stacks.add()?,
            Op::Multiply => heavy = self.stacks.multiply()?,
            Op::Negate => heavy = self.stacks.negate()?,
            Op::Duplicate => self.stacks.duplicate()?,
            Op::Swap => self.stacks.swap()?,
            Op::ToScope => self.stacks.shift_to(Pile::Scope)?,
            Op::FromScope => self.stacks.shift_to(Pile::Stack)?,
            Op::Halt => print(&self.stacks.stack, code.prints_bytes, io)?,
            Op::Halted => return Err(Stall::Halted),
        }
        (self.spot, self.route) = (exit.spot, exit.route);
        Ok(Stride::one(exit.events | heavy))
    }

    fn miniature(&self) -> Self {
        Self {
            code: Arc::clone(&self.code),
            stacks: self.stacks.miniature(),
            swung: self.swung.clone(),
            ..*self
        }
    }

    fn narrate(&self, after: &Self, step: &Step) -> String {
        narrate::step(self, after, step)
    }
}

#[cold]
fn print(stack: &[Int], as_bytes: bool, io: &mut Io) -> Result<(), Stall> {
    let mut line = Vec::new();
    for (index, value) in stack.iter().enumerate() {
        if as_bytes {
            line.push(value.to().ok_or_else(|| {
                let message = format!("stack[{index}] is {}, which is not a byte", value.abridged(30));
                Stall::fault(message, "-A prints values from 0 to 255; leave it out to print numbers")
            })?);
        } else {
            // Writing to memory cannot fail.
            let _ = write!(line, "{}{value}", if index == 0 { "" } else { " " });
        }
    }
    line.push(b'\n');
    io.print(&line)
}

impl Klein {
    pub(super) fn new(grid: Grid, topology: Topology, stack: Vec<Int>, options: &Options) -> Self {
        let swung = vec![0; grid.door_range().div_ceil(64)];
        let spot = Spot { pointer: Pointer { row: 0, column: 0, heading: Heading::East }, mode: Mode::Code };
        let routes = Routes::explore(topology.glue(grid.side()), grid, spot);
        Self {
            spot,
            route: routes.id_of(spot),
            code: Arc::new(Code { routes, topology, prints_bytes: options.ascii_out }),
            stacks: Stacks::new(stack, options.limits()),
            swung,
        }
    }

    pub(crate) fn grid(&self) -> &Grid {
        &self.code.routes.grid
    }

    pub(crate) fn topology(&self) -> Topology {
        self.code.topology
    }

    pub(crate) fn pointer(&self) -> Pointer {
        self.spot.pointer
    }

    /// Where the pointer comes back in if it keeps its heading.
    pub(crate) fn reentry(&self) -> Pointer {
        self.code.routes.surface.reentry(self.pointer())
    }

    pub(crate) fn is_in_string(&self) -> bool {
        self.spot.mode == Mode::String
    }

    pub(crate) fn stack(&self) -> &[Int] {
        &self.stacks.stack
    }

    pub(crate) fn scope(&self) -> &[Int] {
        &self.stacks.scope
    }

    /// A cell with its door as it stands now, or nothing in the padding.
    pub(crate) fn cell(&self, row: u32, column: u32) -> Option<u8> {
        self.grid().written(row, column).map(|(index, byte)| self.as_it_stands(index, byte))
    }

    fn as_it_stands(&self, index: usize, written: u8) -> u8 {
        match written {
            b'[' if self.has_swung(index) => b']',
            b']' if self.has_swung(index) => b'[',
            other => other,
        }
    }

    fn has_swung(&self, door: usize) -> bool {
        self.swung[door / 64] >> (door % 64) & 1 == 1
    }

    fn coordinate(&self, value: &Int, what: &str) -> Result<u32, String> {
        fit(value, &format!("{what} of this grid"), 1..=self.grid().side()).map(|from_one| from_one - 1)
    }

    /// A pointer that is moved off its `@` runs again.
    fn move_to(&mut self, pointer: Pointer) {
        self.put(pointer, if self.is_halted() { Mode::Code } else { self.spot.mode });
    }

    fn put(&mut self, pointer: Pointer, mode: Mode) {
        self.spot = Spot { pointer, mode };
        self.route = self.code.routes.id_of(self.spot);
    }
}

impl PartialEq for Klein {
    fn eq(&self, other: &Self) -> bool {
        (self.spot, &self.swung, &self.stacks) == (other.spot, &other.swung, &other.stacks)
    }
}

impl Machine for Klein {
    fn map(&self) -> &dyn Map {
        self.grid()
    }

    #[inline]
    fn place(&self) -> Place {
        self.pointer().place()
    }

    #[inline]
    fn is_halted(&self) -> bool {
        self.spot.mode == Mode::Halted
    }

    fn footprint(&self) -> usize {
        self.stacks.footprint() + size_of_val(&self.swung[..])
    }

    fn over(&self, _direction: Direction) -> Option<Wire> {
        Some(Wire::Event(Events::TURN | Events::EDGE))
    }

    fn out(&self, _direction: Direction) -> Option<Wire> {
        self.is_in_string().then(|| Wire::Holds(Formula::Unary(Unary::Not, Box::new(Formula::field(STRING)))))
    }
}
