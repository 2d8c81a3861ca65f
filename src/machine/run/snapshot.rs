//! A machine at one step of its run.

use super::hot_loop::Slice;
use crate::machine::{
    Blocked, Cursor, DynMachine, Effects, EvalContext, Io, Listener, Pause, Step, StopConditions, quoted,
};
use crate::source::{Diagnostic, Source};

/// The most fuel that one call of [`Snapshot::run`] uses, which takes a fraction of a millisecond.
/// Fuel measures work: one unit is about one single step.
pub(crate) const FUEL: u64 = 1 << 16;

pub(crate) struct Snapshot {
    pub machine: Box<dyn DynMachine>,
    pub step: u64,
    pub cursor: Cursor,
    /// The fuel used so far. Unlike `step`, it shows how long the run takes to replay.
    pub work: u64,
}

impl Snapshot {
    /// Starts a run of `machine`, and returns its step 0.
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
        self.run_with_fuel(FUEL, io, until, conditions, Listener::None)
    }

    /// Like [`Snapshot::run`], but uses at most `fuel`, and reports its steps to `listener`.
    pub(crate) fn run_with_fuel(
        &mut self,
        fuel: u64,
        io: &mut Io,
        until: u64,
        conditions: &mut StopConditions,
        listener: Listener<'_>,
    ) -> Pause {
        let fuel = fuel.min(FUEL.div_ceil(conditions.cost_per_step()));
        let mut slice = Slice { step: self.step, until, fuel };
        let pause = self.with_io(io, |machine, io| machine.run(io, &mut slice, conditions, listener));
        self.step = slice.step;
        self.work += fuel - slice.fuel;
        pause
    }

    /// Takes exactly one step, without any fast path, and returns its record.
    /// The caller must make sure that `self.step` is less than `u64::MAX`.
    pub(crate) fn step_once(&mut self, io: &mut Io) -> Result<Step, Blocked> {
        let address = self.machine.address();
        let output_start = self.cursor.written;
        let mut effects = Effects::default();
        let events = self.with_io(io, |machine, io| machine.step_once(io, &mut effects))?;
        self.step += 1;
        self.work += 1;
        let output = output_start..self.cursor.written;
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

    /// Returns step 0 of a run of `code` that starts with this snapshot's state and cursor.
    pub(crate) fn with_code(&self, code: Source) -> Result<Self, Diagnostic> {
        let Some(loaded) = self.machine.with_code(code) else {
            return Err(Diagnostic::error("this language cannot run instructions on a live state"));
        };
        Ok(Self { machine: loaded?, step: 0, ..*self })
    }

    /// Returns what the program has printed up to this step.
    pub(crate) fn output<'a>(&self, io: &'a Io) -> &'a [u8] {
        io.output().get(..self.cursor.written).unwrap_or(io.output())
    }

    /// Calls `act` with this snapshot's cursor installed in `io`, and keeps the cursor's new position.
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
