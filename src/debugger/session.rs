//! The state of a debugging session, which requests act on and front ends show.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::history::History;
use super::{
    AnchoredAddress, Change, Destination, Edit, Expr, Hit, Maker, Numbered, Relocation, Stop, Trigger,
};
use crate::lang::{Options, Program, Variant};
use crate::machine::{
    Address, Anchor, Blocked, Direction, DynMachine, EvalContext, FUEL, LoopProof, Pause, Refusal, Report,
    Sample, Snapshot, Status, StopCondition, StopConditions,
};
use crate::source::{Diagnostic, Source, TextDiff};

#[derive(Clone)]
pub(crate) struct Session {
    pub program: Program,
    pub now: Snapshot,
    pub reason: StopReason,
    pub stops: Numbered<Stop>,
    pub displays: Numbered<Expr>,
    pub marks: BTreeMap<String, u64>,
    /// The furthest step reached since the future last changed.
    pub furthest: u64,
    /// The last step of the run, once that is known.
    pub end: Option<u64>,
    /// How it was opened.
    pub launch: Options,
    /// The way to run the program that was switched to since.
    pub variant: Option<Variant>,
    /// Where the last reload was to get to, until another request. An editor may empty a file for a moment.
    pub(super) reload_target: Option<Destination>,
    /// The way that the last search for a stop went, and its goal or the lack of one for as long as it can go on.
    pub(super) last_move: (Direction, Option<Option<StopCondition>>),
    /// How much of the output the last revision left as it was.
    pub unchanged_output: usize,
    pub(super) history: History,
    pub(super) proof: Option<LoopProof>,
    /// Goes up whenever a step that has been seen may now have another state.
    pub revision: u64,
}

/// Why the latest move ended where it did.
#[derive(Clone, Debug)]
pub(crate) enum StopReason {
    /// The run has just been started.
    Entry,
    /// The move got to where it was going.
    Arrived,
    Hit(Vec<Hit>),
    Blocked(Blocked),
    Endless(LoopProof),
    Interrupted,
    /// A backward move found no stop.
    ReachedStart,
    /// This step printed what was sought, which is at this offset of the output.
    Printed(usize),
    /// This step printed what was sought, which stands for no value.
    Punctuation,
    /// This step changed the expression, from this value.
    LastChange(Expr, Sample),
    /// The value that was asked about was made here.
    Origin(Maker),
    Changed,
    Undone(Edit),
    Reloaded {
        dropped_changes: bool,
    },
    Switched,
}

impl StopReason {
    /// Its name in JSON.
    fn name(&self) -> &'static str {
        match self {
            Self::Entry | Self::ReachedStart | Self::Switched => "start",
            Self::Hit(hits) if let Some(first) = hits.first() => first.trigger.kind(),
            Self::Arrived
            | Self::Hit(_)
            | Self::Printed(_)
            | Self::Punctuation
            | Self::LastChange(..)
            | Self::Origin(_) => "step",
            Self::Blocked(Blocked::NeedsInput) => "needs-input",
            Self::Blocked(blocked) => Status::of_blocked(blocked).name(),
            Self::Endless(_) => Status::Endless.name(),
            Self::Interrupted => "interrupted",
            Self::Changed | Self::Undone(_) => "change",
            Self::Reloaded { .. } => "reload",
        }
    }
}

impl Session {
    pub(super) fn new(program: Program) -> Self {
        let mut history = History::new(&program);
        Self {
            now: history.restore(|_| false),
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
            last_move: (Direction::Forward, None),
            unchanged_output: 0,
            proof: None,
            revision: 0,
            program,
        }
    }

    pub(crate) fn machine(&self) -> &dyn DynMachine {
        &*self.now.machine
    }

    pub(crate) fn context(&self) -> EvalContext<'_, dyn DynMachine> {
        self.now.context(&self.history.io)
    }

    pub(crate) fn output(&self) -> &[u8] {
        self.now.output(&self.history.io)
    }

    /// All that the run is known to print, in the future too.
    pub(crate) fn whole_output(&self) -> &[u8] {
        self.history.io.output()
    }

    /// The way that the last search for a stop went.
    pub(crate) fn direction(&self) -> Direction {
        self.last_move.0
    }

    /// Steps that are known to print, in order. Of many that are close together, only some are given.
    pub(crate) fn output_steps(&self) -> &[u64] {
        self.history.output_steps.all()
    }

    pub(crate) fn has_input(&self) -> bool {
        !self.history.io.input().is_empty()
    }

    /// The input that has been given and not read by this step.
    pub(crate) fn pending_input(&self) -> &[u8] {
        self.history.io.input().get(self.now.cursor.read..).unwrap_or_default()
    }

    /// The input that the arguments did not give, cut where a line was ended without a line break.
    pub(crate) fn added_input(&self) -> impl Iterator<Item = &[u8]> {
        self.history.io.input_runs(self.input_from_args())
    }

    /// How much of the input the arguments gave.
    fn input_from_args(&self) -> usize {
        let args = self.program.options().args.iter().filter(|_| self.program.has_input_args());
        args.map(|line| line.len() + 1).sum()
    }

    /// Whether the next thing to read was added after the start, so that `rerun` would drop it.
    pub(crate) fn is_at_added_input(&self) -> bool {
        !self.pending_input().is_empty() && self.now.cursor.read >= self.input_from_args()
    }

    pub(crate) fn changes(&self) -> &[Change] {
        self.history.changes()
    }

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
        let (language, status) = (self.program.language().name(), self.status());
        let proof = if let StopReason::Endless(proof) = self.reason { Some(proof) } else { None };
        let reason = (status == Status::Paused).then(|| ("reason", self.reason.name().into()));
        Report {
            language,
            status,
            proof,
            snapshot: &self.now,
            output: self.output(),
            extra: reason.into_iter().collect(),
        }
    }

    /// Notes how far the present has come.
    pub(super) fn note_progress(&mut self) {
        self.furthest = self.furthest.max(self.now.step);
        if self.machine().is_halted() {
            self.end = Some(self.now.step);
        }
    }

    /// Runs a copy a little way on, so that the end of a short run is known from the start.
    pub(super) fn look_ahead(&mut self) {
        const MOST_WORK: u64 = 8 * FUEL;
        if self.end.is_some() || self.machine().footprint() > 1 << 16 {
            return;
        }
        let (mut copy, until) = (self.now.clone(), self.last_step());
        while copy.work < self.now.work + MOST_WORK {
            let (from, written) = (copy.step, copy.cursor.written);
            let covered = self.history.output_steps.covered();
            let (pause, _) = self.history.advance(&mut copy, until, &mut StopConditions::none(), None);
            if matches!(pause, Pause::Blocked(_)) || copy.step == until {
                self.furthest = self.furthest.max(copy.step);
                self.end = (pause != Pause::Blocked(Blocked::NeedsInput)).then_some(copy.step);
                return;
            }
            // Steps that are this slow are not worth the wait.
            if copy.step - from < 64 && copy.cursor.written == written && copy.step != covered {
                return;
            }
        }
    }

    pub(super) fn change(&mut self, edit: Edit) -> Result<(), Refusal> {
        let written = self.now.cursor.written;
        self.history.change(&mut self.now, edit)?;
        self.forget_future(self.now.step, written);
        self.reason = StopReason::Changed;
        Ok(())
    }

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

    pub(super) fn toggle_breakpoint(&mut self, address: Address) {
        let here = self.stops.iter().filter(|(_, stop)| stop.address() == Some(address));
        let ids: Vec<_> = here.map(|(id, _)| id).collect();
        match AnchoredAddress::new(self.machine().map(), address) {
            Some(at) if ids.is_empty() => _ = self.stops.add(Stop::new(Trigger::At(at, None))),
            _ => self.stops.remove(&ids),
        }
    }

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

    /// Takes back the latest change, and stands at its step or before.
    pub(super) fn undo(&mut self) -> Option<Change> {
        let change = self.history.undo()?;
        if self.now.step >= change.step {
            self.now = self.history.restore(|kept| kept.step <= change.step);
        }
        self.forget_future(change.step, change.written);
        Some(change)
    }

    fn forget_future(&mut self, step: u64, written: usize) {
        self.unchanged_output = written;
        (self.furthest, self.end, self.proof, self.reason) = (step, None, None, StopReason::Arrived);
        self.revision += 1;
        self.note_progress();
    }

    /// Starts `program` at step 0 with the present stops, displays and marks.
    pub(super) fn replace_program(&mut self, program: Program, diff: Option<TextDiff>, keeps_input: bool) {
        let mut relocation =
            Relocation::new(program.machine().map()).knowing(self.program.machine().map().source(), diff);
        for stop in self.stops.values_mut() {
            if let Trigger::At(at, _) = &mut stop.trigger {
                *at = relocation.apply(at);
            }
        }
        let in_stops = self.stops.values_mut().filter_map(|stop| stop.trigger.expr_mut());
        in_stops.chain(self.displays.values_mut()).for_each(|expr| expr.rebind(program.machine()));
        let old = self.start_afresh(program);
        if keeps_input {
            self.history.io.take_input_of(&old.io);
        }
    }

    pub(super) fn switch(&mut self, variant: Variant) -> Result<(), Diagnostic> {
        let program = self.program.with_options(&variant.options)?;
        let keeps_input =
            variant.input.is_none() && !program.has_input_args() && !self.program.has_input_args();
        self.replace_program(program, None, keeps_input);
        variant.input.iter().for_each(|input| self.feed(false, input, true));
        (self.variant, self.reason) = (Some(variant), StopReason::Switched);
        Ok(())
    }

    pub(super) fn reset(&mut self) -> Result<(), Diagnostic> {
        *self = Self { revision: self.revision + 1, ..Self::new(self.program.with_options(&self.launch)?) };
        Ok(())
    }

    /// Starts `program` at step 0 with no changes and no input but its arguments, and gives the old history.
    pub(super) fn start_afresh(&mut self, program: Program) -> History {
        let mut history = History::new(&program);
        history.checkpoints.policy = self.history.checkpoints.policy;
        (self.now, self.program) = (history.restore(|_| false), program);
        self.forget_future(0, 0);
        self.reason = StopReason::Entry;
        std::mem::replace(&mut self.history, history)
    }
}
