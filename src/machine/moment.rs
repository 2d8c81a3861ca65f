//! A machine at one step of its run.

use super::engine::Budget;
use super::{Cursor, Engine, Events, Io, Pause, Scene, Stall, Step, Tripwires};

/// The most work in one call of [`Moment::run`]: a fraction of a millisecond.
pub(crate) const FUEL: u64 = 1 << 16;

pub(crate) struct Moment {
    pub machine: Box<dyn Engine>,
    pub step: u64,
    pub cursor: Cursor,
    /// The fuel burnt so far. Unlike `step`, it tells how long a stretch takes to replay.
    pub work: u64,
}

impl Moment {
    /// Step 0 of a run.
    pub(crate) fn start(machine: Box<dyn Engine>, io: &mut Io) -> Self {
        let mut moment = Self { machine, step: 0, cursor: Cursor::default(), work: 0 };
        moment.with_io(io, |machine, io| machine.start(io));
        moment
    }

    pub(crate) fn scene(&self) -> Scene<'_, dyn Engine> {
        Scene { state: &*self.machine, step: self.step }
    }

    /// Runs toward step `until` for a short while.
    pub(crate) fn run(&mut self, io: &mut Io, until: u64, wires: &mut Tripwires) -> Pause {
        self.run_on(FUEL, io, until, wires)
    }

    /// The same, on at most `fuel`.
    pub(crate) fn run_on(&mut self, fuel: u64, io: &mut Io, until: u64, wires: &mut Tripwires) -> Pause {
        let cost = wires.cost();
        let fuel = fuel.min(FUEL.div_ceil(cost));
        let mut budget = Budget { step: self.step, until, fuel };
        let pause = self.with_io(io, |machine, io| machine.run(io, &mut budget, wires));
        self.step = budget.step;
        self.work += fuel - budget.fuel;
        pause
    }

    /// Takes exactly one step, by no fast path. The caller keeps `step` from overflowing.
    pub(crate) fn step_once(&mut self, io: &mut Io) -> Result<Events, Stall> {
        let events = self.with_io(io, |machine, io| machine.step_once(io))?;
        self.step += 1;
        self.work += 1;
        Ok(events)
    }

    /// What the next step will do, found by taking it on a miniature.
    pub(crate) fn preview(&self, io: &Io) -> Result<Step, Stall> {
        let (before, mut after) = (self.machine.shrunk(), self.machine.shrunk());
        let mut scratch = io.sample(self.cursor);
        let events = after.step_once(&mut scratch)?;
        let printed = scratch.output().to_vec();
        Ok(Step { number: self.step.saturating_add(1), before, after, events, printed })
    }

    /// What the program has printed by this step.
    pub(crate) fn output<'a>(&self, io: &'a Io) -> &'a [u8] {
        io.output().get(..self.cursor.written).unwrap_or(io.output())
    }

    fn with_io<T>(&mut self, io: &mut Io, act: impl FnOnce(&mut dyn Engine, &mut Io) -> T) -> T {
        io.cursor = self.cursor;
        let result = act(&mut *self.machine, io);
        self.cursor = io.cursor;
        result
    }
}

impl Clone for Moment {
    fn clone(&self) -> Self {
        Self { machine: self.machine.duplicate(), ..*self }
    }
}
