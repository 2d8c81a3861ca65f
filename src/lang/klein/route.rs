//! What each cell means to a pointer that arrives on it, and where the pointer goes next.
//!
//! None of that depends on the stacks, so it is worked out at load for the first cells that the pointer can reach.
//! A single step then costs one look-up. Anywhere else the same [`Routes::decode`] runs on the spot.

use rustc_hash::FxHashMap;

use super::grid::PADDING;
use super::topology::Surface;
use super::{DOOR, EDGE, Grid, Heading, Pointer, TURN};
use crate::machine::{Address, Events};

/// The most routes that are worked out at load. It bounds the time and the memory of loading a large square.
const MOST_ROUTES: usize = 1 << 15;

/// The most cells that one glide crosses. It bounds the time between two looks at the clock.
const LONGEST_GLIDE: u64 = 1 << 16;

#[derive(Debug)]
pub(super) struct Routes {
    pub grid: Grid,
    pub surface: Surface,
    /// The routes that were worked out at load.
    known: Vec<Route>,
    index: FxHashMap<ControlState, RouteId>,
}

/// The part of the state that decides what a cell means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ControlState {
    pub pointer: Pointer,
    pub mode: Mode,
}

/// The index of a control state's route among the known ones, or [`RouteId::UNKNOWN`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RouteId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Mode {
    Code,
    String,
    Halted,
}

/// What one step does: its instruction, and where the pointer goes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    pub op: Op,
    /// A `?` that jumps and a flipped door take the second exit. Every other step takes the first.
    pub exits: [Exit; 2],
}

/// Where a step leads, and the events on the way.
#[derive(Clone, Copy, Debug)]
pub(super) struct Exit {
    pub control: ControlState,
    pub route: RouteId,
    pub events: Events,
    /// The heading with which the pointer leaves its cell. An edge may turn it again.
    pub departure: Heading,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Op {
    /// The cell is no instruction.
    Idle,
    /// An instruction that changes at most the heading or the mode.
    Move,
    /// `!`
    Jump,
    Push(u8),
    /// A door in a string, with its index and its byte in the file.
    PushDoor(u32, u8),
    /// A door that is entered from the east or the west, with its index.
    Door(u32),
    /// `?`
    Branch,
    Add,
    Multiply,
    Negate,
    Duplicate,
    Swap,
    ToScope,
    FromScope,
    /// `@`
    Halt,
    /// There is no step, since `@` has run.
    Halted,
}

impl RouteId {
    const UNKNOWN: Self = Self(u32::MAX);
}

impl Routes {
    /// Works out the routes that can be reached from `start`, breadth first.
    pub(super) fn explore(surface: Surface, grid: Grid, start: ControlState) -> Self {
        let mut routes =
            Self { grid, surface, known: Vec::new(), index: FxHashMap::from_iter([(start, RouteId(0))]) };
        let mut found = vec![start];
        while let Some(&control) = found.get(routes.known.len()) {
            let mut route = routes.decode(control);
            for exit in &mut route.exits {
                exit.route = routes.id_of(exit.control);
                if exit.route == RouteId::UNKNOWN && found.len() < MOST_ROUTES {
                    exit.route = RouteId(found.len() as u32);
                    routes.index.insert(exit.control, exit.route);
                    found.push(exit.control);
                }
            }
            routes.known.push(route);
        }
        routes
    }

    pub(super) fn id_of(&self, control: ControlState) -> RouteId {
        self.index.get(&control).copied().unwrap_or(RouteId::UNKNOWN)
    }

    #[inline(always)]
    pub(super) fn known(&self, id: RouteId) -> Option<&Route> {
        self.known.get(id.0 as usize)
    }

    /// Works out the route of a pointer in `mode`.
    #[cold]
    pub(super) fn decode(&self, ControlState { pointer, mode }: ControlState) -> Route {
        let (index, cell) = self.grid.written(pointer.row, pointer.column).unwrap_or((0, PADDING));
        let heading = pointer.heading;
        let go = |heading, cells, mode| self.exit(pointer, heading, cells, mode);
        let plain = |op, exit| Route { op, exits: [exit; 2] };
        let ahead = |op| plain(op, go(heading, 1, mode));
        let turn = |heading| plain(Op::Move, go(heading, 1, mode));

        match (mode, cell) {
            (Mode::Halted, _) => plain(Op::Halted, go(heading, 0, mode)),
            (Mode::String, b'"') => plain(Op::Move, go(heading, 1, Mode::Code)),
            (Mode::String, b'[' | b']') => ahead(Op::PushDoor(index as u32, cell)),
            (Mode::String, _) => ahead(Op::Push(cell)),
            (_, b'"') => plain(Op::Move, go(heading, 1, Mode::String)),
            (_, b'\\' | b'/' | b'|' | b'>' | b'<') => turn(heading.after(cell)),
            (_, b'[' | b']') if heading.is_horizontal() => {
                let as_written = heading.after(cell);
                let exits = [as_written, as_written.opposite()].map(|heading| go(heading, 1, mode));
                Route {
                    op: Op::Door(index as u32),
                    exits: exits.map(|exit| Exit { events: exit.events | DOOR, ..exit }),
                }
            }
            (_, b'!') => plain(Op::Jump, go(heading, 2, mode)),
            (_, b'?') => Route { op: Op::Branch, exits: [1, 2].map(|cells| go(heading, cells, mode)) },
            (_, b'0'..=b'9') => ahead(Op::Push(cell - b'0')),
            (_, b'+') => ahead(Op::Add),
            (_, b'*') => ahead(Op::Multiply),
            (_, b'-') => ahead(Op::Negate),
            (_, b':') => ahead(Op::Duplicate),
            (_, b'$') => ahead(Op::Swap),
            (_, b'(') => ahead(Op::ToScope),
            (_, b')') => ahead(Op::FromScope),
            (_, b'@') => plain(Op::Halt, Exit { events: Events::OUTPUT, ..go(heading, 0, Mode::Halted) }),
            (_, b'[' | b']') => ahead(Op::Move),
            _ => ahead(Op::Idle),
        }
    }

    /// Crosses the idle cells from `from` on, and returns where the pointer then is and the number of steps. It stops
    /// at the edge, on any of `stops`, and after `most_steps`.
    pub(super) fn glide(&self, from: Pointer, stops: &[Address], most_steps: u64) -> (Pointer, u64) {
        let mut reach = self.surface.cells_ahead(from).min(most_steps.min(LONGEST_GLIDE) as u32);
        for &stop in stops {
            if let Some(distance) = from.distance_to(stop) {
                reach = reach.min(distance);
            }
        }
        let steps = self.grid.idle_run(from, reach);
        (from.ahead(steps), steps.into())
    }

    /// The number of cells in a line from `from`, up to the edge, that are no instruction.
    pub(super) fn padding_from(&self, from: Pointer) -> u64 {
        self.grid.idle_run(from, self.surface.cells_ahead(from) + 1).into()
    }

    /// Where the pointer `from` gets to by taking `heading` and moving on by `cells`.
    fn exit(&self, from: Pointer, heading: Heading, cells: u8, mode: Mode) -> Exit {
        let mut pointer = Pointer { heading, ..from };
        let mut events = TURN.when(heading != from.heading);
        for _ in 0..cells {
            let (next, has_crossed_edge) = self.surface.advance(pointer);
            pointer = next;
            events |= EDGE.when(has_crossed_edge);
        }
        // Looking up the next route is slow, so it is done only at a turn or an edge. Every loop has one of those.
        let control = ControlState { pointer, mode };
        Exit {
            control,
            route: if events.is_empty() { RouteId::UNKNOWN } else { self.id_of(control) },
            events,
            departure: heading,
        }
    }
}
