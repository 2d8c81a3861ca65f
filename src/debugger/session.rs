//! The state of a debugging session, which requests act on and front ends show.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::history::History;
use super::job::WorkResult;
use super::scan::{Finding, Scan};
use super::{
    AnchoredAddress, Change, Destination, Edit, Expr, Numbered, Relocation, Stop, StopReason, Trigger,
};
use crate::lang::{Options, Program, Variant};
use crate::machine::{
    Address, Anchor, Blocked, Direction, DynMachine, EvalContext, FUEL, Pause, Refusal, Report, Snapshot,
    Status, StopCondition, StopConditions,
};
use crate::source::{Diagnostic, Source, TextDiff};

/// Front ends get only a shared reference to it. Within the core, the present moves only through its methods.
#[derive(Clone)]
pub(crate) struct Session {
    pub program: Program,
    pub stops: Numbered<Stop>,
    pub displays: Numbered<Expr>,
    /// The steps that the user has named.
    pub marks: BTreeMap<String, u64>,
    /// The options that the program was opened with.
    pub launch: Options,
    /// Other arguments or input that the user has switched to since then, such as with `args`.
    pub variant: Option<Variant>,
    pub(super) history: History,

    now: Snapshot,
    reason: StopReason,
    furthest: u64,
    end: Option<u64>,
    revision: u64,
    unchanged_output: usize,
    direction: Direction,
    open_search: Option<OpenSearch>,
    /// Where the latest reload was to go, until another request comes. An editor may empty a file for a moment while
    /// it saves, and the reload after that should still go to the same place.
    reload_target: Option<Destination>,
}

/// A move that is searching for a stop, or that can go on after a stop has paused it.
#[derive(Clone)]
pub(super) struct OpenSearch {
    pub direction: Direction,
    /// Where a move such as `next` ends by itself. `continue` has no goal.
    pub goal: Option<StopCondition>,
}

/// Reading the session.
impl Session {
    pub(super) fn new(program: Program) -> Self {
        let mut history = History::new(&program);
        Self {
            now: history.start(),
            reason: StopReason::Entry,
            stops: Numbered::new(),
            displays: Numbered::new(),
            marks: BTreeMap::new(),
            furthest: 0,
            end: program.machine().is_halted().then_some(0),
            launch: program.options().clone(),
            history,
            variant: None,
            reload_target: None,
            direction: Direction::Forward,
            open_search: None,
            unchanged_output: 0,
            revision: 0,
            program,
        }
    }

    /// The number of steps that lead to the present.
    pub(crate) fn step(&self) -> u64 {
        self.now.step
    }

    /// The machine at the present step.
    pub(crate) fn now(&self) -> &Snapshot {
        &self.now
    }

    pub(crate) fn reason(&self) -> &StopReason {
        &self.reason
    }

    /// The furthest step that has been reached since the future last changed.
    pub(crate) fn furthest(&self) -> u64 {
        self.furthest
    }

    /// The last step of the run, once that is known.
    pub(crate) fn end(&self) -> Option<u64> {
        self.end
    }

    /// A number that goes up whenever a step that has been seen may now have another state.
    pub(crate) fn revision(&self) -> u64 {
        self.revision
    }

    /// The number of bytes of output that the latest revision left as they were.
    pub(crate) fn unchanged_output(&self) -> usize {
        self.unchanged_output
    }

    pub(crate) fn machine(&self) -> &dyn DynMachine {
        &*self.now.machine
    }

    pub(crate) fn context(&self) -> EvalContext<'_, dyn DynMachine> {
        self.now.context(&self.history.io)
    }

    /// All that the program has printed up to the present step.
    pub(crate) fn output(&self) -> &[u8] {
        self.now.output(&self.history.io)
    }

    /// All that the run is known to print, including after the present step.
    pub(crate) fn whole_output(&self) -> &[u8] {
        self.history.io.output()
    }

    /// The direction of the latest search for a stop.
    pub(crate) fn direction(&self) -> Direction {
        self.direction
    }

    /// Steps that are known to print, in order. Of many that are close together, only some are given.
    pub(crate) fn output_steps(&self) -> &[u64] {
        self.history.output_steps.all()
    }

    pub(crate) fn has_input(&self) -> bool {
        !self.history.io.input().is_empty()
    }

    /// The input that has been given, but that the run has not read so far.
    pub(crate) fn pending_input(&self) -> &[u8] {
        self.history.io.input().get(self.now.cursor.read..).unwrap_or_default()
    }

    /// The input that came after the arguments, in pieces. A piece ends where a line was ended without a line break.
    pub(crate) fn added_input(&self) -> impl Iterator<Item = &[u8]> {
        self.history.io.input_runs(self.input_from_args())
    }

    /// The number of bytes of input that came from the arguments.
    fn input_from_args(&self) -> usize {
        if !self.program.has_input_args() {
            return 0;
        }
        self.program.options().args.iter().map(|line| line.len() + 1).sum()
    }

    /// Whether the next thing to read was added after the start, so that `rerun` would drop it.
    pub(crate) fn is_at_added_input(&self) -> bool {
        !self.pending_input().is_empty() && self.now.cursor.read >= self.input_from_args()
    }

    pub(crate) fn changes(&self) -> &[Change] {
        self.history.changes()
    }

    /// The step limit, which is `u64::MAX` if the user has set none.
    pub(super) fn last_step(&self) -> u64 {
        self.program.options().last_step()
    }

    pub(crate) fn status(&self) -> Status {
        match &self.reason {
            _ if self.machine().is_halted() => Status::Halted,
            StopReason::Blocked(blocked) => Status::of_blocked(blocked),
            StopReason::Endless(_) => Status::Endless,
            _ if self.now.step >= self.last_step() => Status::StepLimit,
            _ => Status::Paused,
        }
    }

    pub(crate) fn report(&self) -> Report<'_> {
        let status = self.status();
        let proof = if let StopReason::Endless(proof) = self.reason { Some(proof) } else { None };
        let reason = (status == Status::Paused).then(|| ("reason", self.reason.name().into()));
        Report {
            language: self.program.language().name(),
            status,
            proof,
            snapshot: &self.now,
            output: self.output(),
            extra: reason.into_iter().collect(),
        }
    }
}

/// Moving the present.
impl Session {
    /// Moves toward `step` for a short while, past any stop.
    pub(super) fn approach(&mut self, step: u64) -> Pause {
        let pause = self.history.approach(&mut self.now, step);
        self.note_present();
        pause
    }

    /// Moves forward with `scan` for a short while.
    pub(super) fn scan_forward(&mut self, scan: &mut Scan, last_step: u64) -> WorkResult<Finding> {
        let slice = scan.advance(&mut self.history, &mut self.now, last_step);
        self.note_present();
        slice
    }

    /// Ends a move at the present step.
    pub(super) fn stop_here(&mut self, reason: StopReason) {
        if let StopReason::Endless(proof) = reason {
            self.history.report_cycle(proof);
        }
        self.reason = reason;
    }

    /// Ends a move at `copy`, a state of this run. `copy` gets the old present in exchange.
    pub(super) fn swap_present(&mut self, copy: &mut Snapshot, reason: StopReason) {
        std::mem::swap(&mut self.now, copy);
        self.note_present();
        self.stop_here(reason);
    }

    /// Notes that the run gets as far as `copy`.
    pub(super) fn note_reached(&mut self, copy: &Snapshot) {
        self.note_step(copy.step, copy.machine.is_halted());
    }

    fn note_present(&mut self) {
        self.note_step(self.now.step, self.machine().is_halted());
    }

    fn note_step(&mut self, step: u64, is_end: bool) {
        self.furthest = self.furthest.max(step);
        if is_end {
            self.end = Some(step);
        }
    }

    /// Runs a copy a little way ahead, so that the end of a short run is known from the start.
    pub(super) fn look_ahead(&mut self) {
        const MOST_WORK: u64 = 8 * FUEL;
        const LARGEST_STATE: usize = 1 << 16;
        /// A slice that does all its work in fewer steps than this shows that steps are too slow to wait for.
        const FEWEST_STEPS_PER_SLICE: u64 = 64;
        if self.end.is_some() || self.machine().footprint() > LARGEST_STATE {
            return;
        }
        let last_step = self.last_step();
        let mut copy = self.now.clone();
        while copy.work < self.now.work + MOST_WORK {
            let first_step = copy.step;
            let written = copy.cursor.written;
            let covered = self.history.output_steps.covered();
            let pause = self.history.advance(&mut copy, last_step, &mut StopConditions::none());
            if copy.step == u64::MAX {
                // The steps can be counted no further, but that is not the run's end.
                return;
            }
            if matches!(pause, Pause::Blocked(_)) || copy.step == last_step {
                self.note_step(copy.step, pause != Pause::Blocked(Blocked::NeedsInput));
                return;
            }
            let paused_for_output = copy.cursor.written != written || copy.step == covered;
            if copy.step - first_step < FEWEST_STEPS_PER_SLICE && !paused_for_output {
                return;
            }
        }
    }

    pub(super) fn open_search(&self) -> Option<&OpenSearch> {
        self.open_search.as_ref()
    }

    /// Notes that a search for a stop starts.
    pub(super) fn start_search(&mut self, search: OpenSearch) {
        self.direction = search.direction;
        self.open_search = Some(search);
    }

    /// Notes that the latest search has reached its goal, or that another kind of move has replaced it.
    pub(super) fn close_search(&mut self) {
        self.open_search = None;
    }

    /// Where a reload that starts now is to go: to the present step, or to the new end if the run has ended.
    pub(super) fn reload_target(&mut self) -> Destination {
        let here =
            if self.status() == Status::Paused { Destination::Step(self.now.step) } else { Destination::End };
        *self.reload_target.get_or_insert(here)
    }

    pub(super) fn forget_reload_target(&mut self) {
        self.reload_target = None;
    }
}

/// Changing the run, its input and its program.
impl Session {
    pub(super) fn change(&mut self, edit: Edit) -> Result<(), Refusal> {
        let written = self.now.cursor.written;
        self.history.change(&mut self.now, edit)?;
        self.forget_future(self.now.step, written);
        self.reason = StopReason::Changed;
        Ok(())
    }

    /// See [`Request::Feed`](super::Request::Feed).
    pub(super) fn feed(&mut self, starts_line: bool, bytes: &[u8], ends_line: bool) {
        let io = &mut self.history.io;
        if starts_line {
            io.seal_line();
        }
        io.feed(bytes);
        if ends_line {
            io.seal_line();
        }
        if let StopReason::Blocked(Blocked::NeedsInput) = self.reason {
            self.reason = StopReason::Arrived;
        }
    }

    /// Removes the breakpoints at `address`, or sets one if there are none.
    pub(super) fn toggle_breakpoint(&mut self, address: Address) {
        let here = self.stops.iter().filter(|(_, stop)| stop.address() == Some(address));
        let ids: Vec<u64> = here.map(|(id, _)| id).collect();
        if !ids.is_empty() {
            self.stops.remove(&ids);
        } else if let Some(at) = AnchoredAddress::new(self.machine().map(), address) {
            self.stops.add(Stop::new(Trigger::At(at, None)));
        }
    }

    /// See [`Request::Reanchor`](super::Request::Reanchor).
    pub(super) fn reanchor(&mut self, anchors: Vec<(u64, (Arc<Source>, Anchor))>) {
        let mut relocation = Relocation::new(self.now.machine.map());
        for (id, anchor) in anchors {
            self.stops.update(id, |stop| {
                if let Trigger::At(at, _) = &mut stop.trigger {
                    *at = relocation.apply(&AnchoredAddress { anchor: Some(anchor), ..*at });
                }
            });
        }
    }

    /// Takes back the latest change. The present ends up at the step of that change, or before it.
    pub(super) fn undo(&mut self) -> Option<Change> {
        let change = self.history.undo()?;
        if self.now.step >= change.step {
            self.now = self.history.restore(|checkpoint| checkpoint.step <= change.step);
        }
        self.forget_future(change.step, change.written);
        Some(change)
    }

    /// Starts a new revision, in which only the steps up to `step` and the first `written` bytes of output still hold.
    fn forget_future(&mut self, step: u64, written: usize) {
        self.revision += 1;
        self.unchanged_output = written;
        self.furthest = step;
        self.end = None;
        self.reason = StopReason::Arrived;
        self.note_present();
    }

    /// Starts `program` at step 0, with the present stops, displays and marks. `diff` leads from the old text to the
    /// new one, if the caller knows it.
    pub(super) fn replace_program(&mut self, program: Program, diff: Option<TextDiff>, keeps_input: bool) {
        let mut relocation =
            Relocation::new(program.machine().map()).with_diff(self.program.machine().map().source(), diff);
        for stop in self.stops.values_mut() {
            if let Trigger::At(at, _) = &mut stop.trigger {
                *at = relocation.apply(at);
            }
            if let Some(expr) = stop.trigger.expr_mut() {
                expr.rebind(program.machine());
            }
        }
        for expr in self.displays.values_mut() {
            expr.rebind(program.machine());
        }
        let old_history = self.start_afresh(program);
        if keeps_input {
            self.history.io.take_input_of(&old_history.io);
        }
    }

    /// Starts the same text again, with the options and the input of `variant`.
    pub(super) fn switch(&mut self, variant: Variant) -> Result<(), Diagnostic> {
        let program = self.program.with_options(&variant.options)?;
        let keeps_input =
            variant.input.is_none() && !program.has_input_args() && !self.program.has_input_args();
        self.replace_program(program, None, keeps_input);
        if let Some(input) = &variant.input {
            self.feed(false, input, true);
        }
        self.variant = Some(variant);
        self.reason = StopReason::Switched;
        Ok(())
    }

    /// Drops everything that was not there when the program was opened.
    pub(super) fn reset(&mut self) -> Result<(), Diagnostic> {
        let program = self.program.with_options(&self.launch)?;
        *self = Self { revision: self.revision + 1, ..Self::new(program) };
        Ok(())
    }

    /// Goes back to an `earlier` copy of this session.
    pub(super) fn roll_back(&mut self, earlier: Self) {
        *self = Self { revision: self.revision + 1, unchanged_output: earlier.now.cursor.written, ..earlier };
    }

    /// Starts `program` at step 0, with no changes and no input but its arguments. Returns the old history.
    pub(super) fn start_afresh(&mut self, program: Program) -> History {
        let mut history = History::new(&program);
        history.checkpoints.policy = self.history.checkpoints.policy;
        self.now = history.start();
        self.program = program;
        self.forget_future(0, 0);
        self.reason = StopReason::Entry;
        std::mem::replace(&mut self.history, history)
    }
}
