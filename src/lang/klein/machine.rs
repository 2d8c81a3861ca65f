//! Klein's state, and its step.

use std::io::Write;
use std::sync::Arc;

use super::grid::PADDING;
use super::stacks::{Pile, Stacks};
use super::topology::Surface;
use super::{Grid, Heading, Pointer, Topology, narrate};
use crate::lang::Options;
use crate::machine::{
    Direction, Events, Field, Formula, Int, Io, Machine, Map, Pace, Place, Rules, Shape, Stall, Step, Stride,
    Unary, Wire, fit,
};

#[derive(Clone, Debug)]
pub(crate) struct Klein {
    code: Arc<Code>,
    pointer: Pointer,
    mode: Mode,
    pub(super) stacks: Stacks,
    /// A bit for each cell up to the last door: whether it stands the other way than in the file.
    swung: Vec<u64>,
}

#[derive(Debug)]
pub(crate) struct Code {
    grid: Grid,
    topology: Topology,
    surface: Surface,
    prints_bytes: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    Code,
    String,
    Halted,
}

/// The index of `string` among the fields.
const STRING: usize = 3;

impl Rules for Klein {
    type Code = Code;

    const FIELDS: &[Field<Self>] = &[
        Field::<Self>::number("row", |klein, _| Some((klein.pointer.row + 1).into())).settable(
            |klein, _, value| {
                klein.pointer.row = klein.revive_at(value, "a row")?;
                Ok(())
            },
        ),
        Field::<Self>::number("col", |klein, _| Some((klein.pointer.column + 1).into())).settable(
            |klein, _, value| {
                klein.pointer.column = klein.revive_at(value, "a column")?;
                Ok(())
            },
        ),
        Field::<Self>::new("dir", Shape::Word(&Heading::NAMES), |klein, _| {
            Some((klein.pointer.heading as u8).into())
        })
        .settable(|klein, _, value| {
            klein.pointer.heading = Heading::ALL[fit(value, "a direction", 0..=3)?];
            Ok(())
        }),
        Field::<Self>::new("string", Shape::Flag, |klein, _| Some(klein.is_in_string().into())).settable(
            |klein, _, value| {
                if (fit(value, "a truth value", 0..=1)? == 1) != klein.is_in_string() {
                    klein.mode = if klein.is_in_string() { Mode::Code } else { Mode::String };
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
        let mut pointer = self.pointer;
        let (index, cell) = code.grid.written(pointer.row, pointer.column).unwrap_or((0, PADDING));
        let mut events = Events::NONE;
        let mut head = |heading| {
            events |= Events::TURN.when(heading != self.pointer.heading);
            pointer.heading = heading;
        };
        let heading = self.pointer.heading;
        let mut jumps = false;

        match self.mode {
            Mode::Halted => return Err(Stall::Halted),
            Mode::String if cell == b'"' => self.mode = Mode::Code,
            Mode::String => self.stacks.push_small(self.as_it_stands(index, cell).into())?,
            Mode::Code => match cell {
                b'\\' => head(heading.off_backslash()),
                b'/' => head(heading.off_slash()),
                b'|' if heading.is_horizontal() => head(heading.opposite()),
                b'>' => head(Heading::East),
                b'<' => head(Heading::West),
                b'[' | b']' if heading.is_horizontal() => {
                    head(if self.as_it_stands(index, cell) == b'[' { Heading::West } else { Heading::East });
                    self.swung[index / 64] ^= 1 << (index % 64);
                    events |= Events::DOOR;
                }
                b'!' => jumps = true,
                b'?' => jumps = self.stacks.pop_truth(),
                b'0'..=b'9' => self.stacks.push_small((cell - b'0').into())?,
                b'"' => self.mode = Mode::String,
                b'+' => events = self.stacks.add()?,
                b'*' => events = self.stacks.multiply()?,
                b'-' => events = self.stacks.negate()?,
                b':' => self.stacks.duplicate()?,
                b'$' => self.stacks.swap()?,
                b'(' => self.stacks.shift_to(Pile::Scope)?,
                b')' => self.stacks.shift_to(Pile::Stack)?,
                b'@' => {
                    io.print(&render(&self.stacks.stack, code.prints_bytes)?)?;
                    self.mode = Mode::Halted;
                    return Ok(Stride::one(Events::OUTPUT));
                }
                _ => {}
            },
        }

        let mut advance = |from| {
            let (to, crossed) = code.surface.advance(from);
            events |= Events::EDGE.when(crossed);
            to
        };
        if jumps {
            pointer = advance(pointer);
        }
        self.pointer = advance(pointer);
        Ok(Stride::one(events))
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
fn render(stack: &[Int], as_bytes: bool) -> Result<Vec<u8>, Stall> {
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
    Ok(line)
}

impl Klein {
    pub(super) fn new(grid: Grid, topology: Topology, stack: Vec<Int>, options: &Options) -> Self {
        let swung = vec![0; grid.door_range().div_ceil(64)];
        let code =
            Code { surface: topology.glue(grid.side()), grid, topology, prints_bytes: options.ascii_out };
        Self {
            code: Arc::new(code),
            pointer: Pointer { row: 0, column: 0, heading: Heading::East },
            mode: Mode::Code,
            stacks: Stacks::new(stack, options.limits()),
            swung,
        }
    }

    pub(crate) fn grid(&self) -> &Grid {
        &self.code.grid
    }

    pub(crate) fn topology(&self) -> Topology {
        self.code.topology
    }

    pub(crate) fn pointer(&self) -> Pointer {
        self.pointer
    }

    /// Where the pointer comes back in if it keeps its heading.
    pub(crate) fn reentry(&self) -> Pointer {
        self.code.surface.reentry(self.pointer)
    }

    pub(crate) fn is_in_string(&self) -> bool {
        self.mode == Mode::String
    }

    pub(crate) fn stack(&self) -> &[Int] {
        &self.stacks.stack
    }

    pub(crate) fn scope(&self) -> &[Int] {
        &self.stacks.scope
    }

    /// A cell with its door as it stands now, or nothing in the padding.
    pub(crate) fn cell(&self, row: u32, column: u32) -> Option<u8> {
        self.code.grid.written(row, column).map(|(index, byte)| self.as_it_stands(index, byte))
    }

    #[inline]
    fn as_it_stands(&self, index: usize, written: u8) -> u8 {
        let is_swung = || self.swung[index / 64] >> (index % 64) & 1 == 1;
        match written {
            b'[' if is_swung() => b']',
            b']' if is_swung() => b'[',
            other => other,
        }
    }

    /// Checks a coordinate that the pointer is moved to. A pointer moved off its `@` runs again.
    fn revive_at(&mut self, value: &Int, what: &str) -> Result<u32, String> {
        let coordinate = fit(value, &format!("{what} of this grid"), 1..=self.grid().side())?;
        if self.mode == Mode::Halted {
            self.mode = Mode::Code;
        }
        Ok(coordinate - 1)
    }
}

impl PartialEq for Klein {
    fn eq(&self, other: &Self) -> bool {
        (self.pointer, self.mode, &self.swung, &self.stacks)
            == (other.pointer, other.mode, &other.swung, &other.stacks)
    }
}

impl Machine for Klein {
    fn map(&self) -> &dyn Map {
        self.grid()
    }

    #[inline]
    fn place(&self) -> Place {
        if self.is_halted() { Place::END } else { self.pointer.place() }
    }

    #[inline]
    fn is_halted(&self) -> bool {
        self.mode == Mode::Halted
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
