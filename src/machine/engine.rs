//! The hot loop, and the language-free form of a machine that it lets others hold.
//!
//! The language is dispatched on once for a batch of steps: the loop is compiled for each machine and
//! for each degree of watchfulness.

use std::any::Any;
use std::sync::Arc;

use super::tripwire::Vigil;
use super::{
    Events, Int, Io, Machine, Name, Pace, Place, Rules, Scene, Singly, Stall, Step, Stretch, Tripwires,
};
use crate::source::Position;

/// A machine's state, by the index of a field and of an item in it.
pub(crate) trait StateView {
    fn read(&self, field: usize, index: usize) -> Option<Int>;
    fn length(&self, field: usize) -> usize;
}

/// A machine of any language.
pub(crate) trait Engine: Machine + StateView {
    fn names(&self) -> Vec<Name>;
    fn write(&mut self, field: usize, index: usize, value: &Int) -> Result<(), String>;
    fn is_growable(&self, field: usize) -> bool;
    fn push(&mut self, field: usize, value: &Int) -> Result<(), String>;
    fn pop(&mut self, field: usize) -> Result<(), String>;

    fn duplicate(&self) -> Box<dyn Engine>;
    fn shrunk(&self) -> Box<dyn Engine>;
    fn same_state(&self, other: &dyn Engine) -> bool;
    /// [`Rules::narrate`] for a step that started at `self`.
    fn tell(&self, step: &Step) -> String;

    fn step_once(&mut self, io: &mut Io) -> Result<Events, Stall>;
    /// Runs until `budget` is spent, a wire trips or the machine stalls.
    fn run(&mut self, io: &mut Io, budget: &mut Budget, wires: &mut Tripwires) -> Pause;
}

impl dyn Engine {
    pub(crate) fn downcast<M: Machine>(&self) -> Option<&M> {
        (self as &dyn Any).downcast_ref()
    }

    pub(crate) fn next_place(&self) -> Option<Place> {
        (!self.is_halted()).then(|| self.place())
    }

    pub(crate) fn next_position(&self) -> Option<Position> {
        self.map().position(self.next_place()?)
    }

    pub(crate) fn field(&self, name: &str) -> Option<usize> {
        self.names().iter().position(|field| field.text == name)
    }

    pub(crate) fn values(&self, field: usize) -> impl Iterator<Item = Int> {
        (0..self.length(field)).filter_map(move |index| self.read(field, index))
    }
}

/// How far a run may go, counted down as it goes.
pub(crate) struct Budget {
    pub step: u64,
    pub until: u64,
    /// Roughly, the work of so many single steps.
    pub fuel: u64,
}

/// Why a run paused.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Pause {
    /// It reached the step that it was asked to, or ran out of fuel.
    Spent,
    /// A wire tripped after the step from this place.
    Tripped(Place, Events),
    Stalled(Stall),
}

impl<M: Rules> StateView for M {
    #[inline]
    fn read(&self, field: usize, index: usize) -> Option<Int> {
        (M::FIELDS.get(field)?.read)(self, index)
    }

    fn length(&self, field: usize) -> usize {
        (M::FIELDS[field].length)(self)
    }
}

impl<M: Rules> Engine for M {
    fn names(&self) -> Vec<Name> {
        M::FIELDS.iter().map(|field| field.name).collect()
    }

    fn write(&mut self, field: usize, index: usize, value: &Int) -> Result<(), String> {
        let (name, length) = (M::FIELDS[field].name.text, self.length(field));
        let write = M::FIELDS[field].write.ok_or_else(|| format!("`{name}` cannot be set"))?;
        if index >= length {
            return Err(format!("index {index} is out of range: `{name}` has length {length}"));
        }
        write(self, index, value)
    }

    fn is_growable(&self, field: usize) -> bool {
        M::FIELDS[field].push.is_some()
    }

    fn push(&mut self, field: usize, value: &Int) -> Result<(), String> {
        M::FIELDS[field].push.ok_or("only a stack can grow")?(self, value)
    }

    fn pop(&mut self, field: usize) -> Result<(), String> {
        if self.length(field) == 0 {
            return Err(format!("the {} is empty", M::FIELDS[field].name.text));
        }
        M::FIELDS[field].pop.ok_or("only a stack can shrink")?(self);
        Ok(())
    }

    fn duplicate(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }

    fn shrunk(&self) -> Box<dyn Engine> {
        Box::new(self.miniature())
    }

    fn same_state(&self, other: &dyn Engine) -> bool {
        other.downcast() == Some(self)
    }

    fn tell(&self, step: &Step) -> String {
        step.after.downcast().map(|after| self.narrate(after, step)).unwrap_or_default()
    }

    fn step_once(&mut self, io: &mut Io) -> Result<Events, Stall> {
        let code = Arc::clone(self.code());
        self.step(&code, io, &Singly).map(|stride| stride.events)
    }

    fn run(&mut self, io: &mut Io, budget: &mut Budget, wires: &mut Tripwires) -> Pause {
        let code = Arc::clone(self.code());
        match wires.vigil() {
            Vigil::Events => drive::<M, false, false>(self, &code, io, budget, wires),
            Vigil::Places => drive::<M, true, false>(self, &code, io, budget, wires),
            Vigil::EveryStep => drive::<M, true, true>(self, &code, io, budget, wires),
        }
    }
}

#[inline(never)]
fn drive<M: Rules, const PLACES: bool, const EVERY_STEP: bool>(
    machine: &mut M,
    code: &M::Code,
    io: &mut Io,
    budget: &mut Budget,
    wires: &mut Tripwires,
) -> Pause {
    let distance = budget.until.saturating_sub(budget.step);
    // Without leaps, steps are fuel, and one counter serves for both.
    let allowed = if M::LEAPS { distance } else { distance.min(budget.fuel) };
    let (end, mut room, mut fuel) = (budget.step + allowed, allowed, budget.fuel);
    let alarming = wires.events() | Events::HEAVY;
    let mut was_heavy = false;

    let pause = loop {
        if room == 0 || (M::LEAPS && fuel == 0) {
            break Pause::Spent;
        }
        let from = machine.place();
        let stride = match machine.step(code, io, &Gate::<PLACES, EVERY_STEP> { wires, room, end }) {
            Ok(stride) => stride,
            Err(stall) => break Pause::Stalled(stall),
        };
        room -= stride.steps;
        fuel -= u64::from(M::LEAPS);

        let is_alarmed = stride.events.intersects(alarming);
        let scene = Scene { state: &*machine, step: end - room };
        if is_alarmed || (PLACES && wires.suspects(machine.place())) || (EVERY_STEP && wires.stirred(scene)) {
            if wires.check(scene, stride.events) {
                break Pause::Tripped(from, stride.events);
            }
            if stride.events.contains(Events::HEAVY) || wires.take_strain() {
                was_heavy = true;
                break Pause::Spent;
            }
        }
    };

    const HEAVY_COST: u64 = 1024;
    let left = if M::LEAPS { fuel } else { budget.fuel - (allowed - room) };
    budget.fuel = left.saturating_sub(if was_heavy { HEAVY_COST } else { 0 });
    budget.step = end - room;
    pause
}

/// The pace that a set of wires allows.
struct Gate<'a, const PLACES: bool, const EVERY_STEP: bool> {
    wires: &'a Tripwires,
    room: u64,
    end: u64,
}

impl<const PLACES: bool, const EVERY_STEP: bool> Pace for Gate<'_, PLACES, EVERY_STEP> {
    #[inline]
    fn room(&self) -> u64 {
        self.room
    }

    #[inline]
    fn may_fuse(&self, first: usize, length: usize) -> bool {
        !EVERY_STEP
            && length as u64 <= self.room
            && !(PLACES && self.wires.guards_any(first + 1..first + length))
    }

    fn may_leap(&self, stretch: &dyn Stretch) -> bool {
        self.wires.stay_quiet(stretch, self.end - self.room)
    }
}
