//! A machine at one step of its run.

use super::dynamic::Budget;
use super::{
    Blocked, Cursor, DynMachine, Effects, EvalContext, Io, Listener, Pause, Step, StopConditions, quoted,
};

use crate::source::{Diagnostic, Source};

/// The most work in one call of [`Snapshot::run`]: a fraction of a millisecond.
pub(crate) const FUEL: u64 = 1 << 16;

pub(crate) struct Snapshot {
    pub machine: Box<dyn DynMachine>,
    pub step: u64,
    pub cursor: Cursor,
    /// The fuel burnt so far. Unlike `step`, it tells how long a run takes to replay.
    pub work: u64,
}

impl Snapshot {
    /// Step 0 of a run.
    pub(crate) fn start(machine: Box<dyn DynMachine>, io: &mut Io) -> Self {
        let mut snapshot = Self { machine, step: 0, cursor: Cursor::default(), work: 0 };
        snapshot.with_io(io, |machine, io| machine.start(io));
        snapshot
    }

    pub(crate) fn context<'a>(&'a self, io: &'a Io) -> EvalContext<'a, dyn DynMachine> {
        EvalContext { state: &*self.machine, step: self.step, io, written: self.cursor.written }
    }

    /// Runs toward step `until` for a short while.
    pub(crate) fn run(&mut self, io: &mut Io, until: u64, conditions: &mut StopConditions) -> Pause {
        self.run_on(FUEL, io, until, conditions, Listener::None)
    }

    /// The same, on at most `fuel` and with a listener.
    pub(crate) fn run_on(
        &mut self,
        fuel: u64,
        io: &mut Io,
        until: u64,
        conditions: &mut StopConditions,
        listener: Listener<'_>,
    ) -> Pause {
        let cost = conditions.cost();
        let fuel = fuel.min(FUEL.div_ceil(cost));
        let mut budget = Budget { step: self.step, until, fuel };
        let pause = self.with_io(io, |machine, io| machine.run(io, &mut budget, conditions, listener));
        self.step = budget.step;
        self.work += fuel - budget.fuel;
        pause
    }

    /// Takes exactly one step, by no fast path, and gives its account. The caller keeps `step` from overflowing.
    pub(crate) fn step_once(&mut self, io: &mut Io) -> Result<Step, Blocked> {
        let (address, written, mut effects) =
            (self.machine.address(), self.cursor.written, Effects::default());
        let events = self.with_io(io, |machine, io| machine.step_once(io, &mut effects))?;
        self.step += 1;
        self.work += 1;
        let output = written..self.cursor.written;
        Ok(Step {
            number: self.step,
            executable: self.machine.executable(),
            address,
            next: self.machine.next_address(),
            effects,
            events,
            printed: quoted(io.output().get(output.clone()).unwrap_or_default()),
            output,
        })
    }

    /// This state and this input at step 0 of `code`.
    pub(crate) fn with_code(&self, code: Source) -> Result<Self, Diagnostic> {
        let unsupported = || Err(Diagnostic::error("this language cannot run instructions on a live state"));
        Ok(Self { machine: self.machine.with_code(code).unwrap_or_else(unsupported)?, step: 0, ..*self })
    }

    /// What the program has printed by this step.
    pub(crate) fn output<'a>(&self, io: &'a Io) -> &'a [u8] {
        io.output().get(..self.cursor.written).unwrap_or(io.output())
    }

    fn with_io<T>(&mut self, io: &mut Io, act: impl FnOnce(&mut dyn DynMachine, &mut Io) -> T) -> T {
        io.cursor = self.cursor;
        let result = act(&mut *self.machine, io);
        self.cursor = io.cursor;
        result
    }
}

impl Clone for Snapshot {
    fn clone(&self) -> Self {
        Self { machine: self.machine.duplicate(), ..*self }
    }
}
