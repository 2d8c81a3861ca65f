//! The state of a debugging session, which commands act on and front ends show.

use std::collections::BTreeMap;

use super::change::{Change, Edit};
use super::expr::Expr;
use super::history::History;
use super::numbered::Numbered;
use super::stops::{Hit, Stop, Trigger};
use crate::lang::Program;
use crate::machine::{Engine, Moment, Pause, Proof, Report, Stall, Status, Tripwires};
use crate::source::{Diagnostic, visible};

#[derive(Clone)]
pub(crate) struct Session {
    pub program: Program,
    pub now: Moment,
    pub reason: Reason,
    pub stops: Numbered<Stop>,
    pub displays: Numbered<Expr>,
    pub marks: BTreeMap<String, u64>,
    /// The furthest step reached since the future last changed.
    pub furthest: u64,
    /// The last step of the run, once that is known.
    pub end: Option<u64>,
    /// Differs for each text that the program has had.
    pub loads: u64,
    /// The step that the last reload was to reach, until another command. An editor may empty a file for a moment.
    pub(super) unreached: Option<u64>,
    /// The arguments that it was opened with, which `topology` does not alter.
    pub(super) launch_args: Vec<String>,
    pub(super) history: History,
    pub(super) proof: Option<Proof>,
    /// Goes up whenever a step that has been seen may now have another state.
    pub(super) revision: u64,
}

/// Why the latest move ended where it did.
#[derive(Clone, Debug, Default)]
pub(crate) enum Reason {
    #[default]
    Arrived,
    Hit(Vec<Hit>),
    Stalled(Stall),
    Endless(Proof),
    Interrupted,
    Note(String),
}

impl Reason {
    pub(super) fn at_start() -> Self {
        Self::Note("back at the start".into())
    }
}

impl Session {
    pub(super) fn new(program: Program) -> Self {
        let mut history = History::new(&program);
        Self {
            now: history.restore(|_| false),
            reason: Reason::Arrived,
            stops: Numbered::new("stop"),
            displays: Numbered::new("display"),
            marks: BTreeMap::new(),
            furthest: 0,
            end: program.machine().is_halted().then_some(0),
            launch_args: program.options().args.clone(),
            history,
            loads: 0,
            unreached: None,
            proof: None,
            revision: 0,
            program,
        }
    }

    pub(crate) fn machine(&self) -> &dyn Engine {
        &*self.now.machine
    }

    pub(crate) fn output(&self) -> &[u8] {
        self.now.output(&self.history.io)
    }

    /// The input that has been given and not read by this step.
    pub(crate) fn pending_input(&self) -> &[u8] {
        self.history.io.input().get(self.now.cursor.read..).unwrap_or_default()
    }

    /// How much of the input the arguments gave.
    pub(super) fn input_from_args(&self) -> usize {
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
            Reason::Stalled(stall) => Status::of_stall(stall),
            Reason::Endless(_) => Status::Endless,
            _ if self.now.step >= self.last_step() => Status::StepLimit,
            _ => Status::Paused,
        }
    }

    pub(crate) fn report(&self) -> Report<'_> {
        let (language, status) = (self.program.language().name(), self.status());
        let proof = if let Reason::Endless(proof) = self.reason { Some(proof) } else { None };
        Report { language, status, proof, moment: &self.now, output: self.output(), extra: Vec::new() }
    }

    /// Why it stands here, in a few words; empty after a plain move.
    pub(crate) fn verdict(&self) -> String {
        let hit = |hit: &Hit| {
            let detail = hit.detail.as_ref().map(|detail| format!(": {detail}")).unwrap_or_default();
            format!("{} {} hit{detail}", hit.noun, hit.id)
        };
        let status = self.status();
        let mut parts = match &self.reason {
            Reason::Arrived | Reason::Stalled(Stall::Halted) => Vec::new(),
            Reason::Hit(hits) => hits.iter().map(hit).collect(),
            Reason::Stalled(Stall::NeedsInput) => vec!["needs input".into()],
            Reason::Stalled(Stall::Fault(fault)) => vec![format!("fault: {}", fault.message)],
            Reason::Stalled(Stall::Limit(limit)) => vec![format!("{}: {}", status.name(), limit.message())],
            Reason::Endless(proof) => vec![proof.to_string()],
            Reason::Interrupted => vec!["interrupted".into()],
            Reason::Note(note) => vec![note.clone()],
        };
        if matches!(status, Status::Halted | Status::StepLimit) {
            parts.insert(0, status.name().into());
        }
        visible(&parts.join(", ")).into_owned()
    }

    /// The step, the verdict, the next instruction and the displays, for a front end that has only text.
    pub(super) fn whereabouts(&self) -> String {
        let (map, place) = (self.machine().map(), self.machine().place());
        let next = self
            .machine()
            .next_position()
            .map(|position| format!("next is `{}` at {position}", map.instruction(place)));
        let parts: Vec<_> =
            [self.verdict()].into_iter().filter(|verdict| !verdict.is_empty()).chain(next).collect();
        let displays =
            self.displays.iter().map(|(id, expr)| format!("\n{}", self.describe_display(id, expr)));
        format!("step {}: {}{}", self.now.step, parts.join("; "), displays.collect::<String>())
    }

    pub(super) fn describe_display(&self, id: u64, expr: &Expr) -> String {
        format!("display {id}: {} = {}", visible(&expr.text), expr.glimpse(self.now.scene()))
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
        const SPELLS: usize = 8;
        if self.end.is_some() || self.machine().footprint() > 1 << 16 {
            return;
        }
        let (mut scout, until) = (self.now.clone(), self.last_step());
        for _ in 0..SPELLS {
            let (pause, _) = self.history.advance(&mut scout, until, &mut Tripwires::none(), None);
            if matches!(pause, Pause::Stalled(_)) || scout.step == until {
                self.furthest = self.furthest.max(scout.step);
                self.end = (pause != Pause::Stalled(Stall::NeedsInput)).then_some(scout.step);
                return;
            }
        }
    }

    pub(super) fn change(&mut self, edit: Edit) -> Result<(), Diagnostic> {
        self.history.change(&mut self.now, edit)?;
        self.forget_future(self.now.step);
        Ok(())
    }

    /// Takes back the latest change, and stands at its step or before.
    pub(super) fn undo(&mut self) -> Option<Change> {
        let change = self.history.undo()?;
        if self.now.step >= change.step {
            self.now = self.history.restore(|kept| kept.step <= change.step);
        }
        self.forget_future(change.step);
        Some(change)
    }

    fn forget_future(&mut self, step: u64) {
        (self.furthest, self.end, self.proof, self.reason) = (step, None, None, Reason::Arrived);
        self.revision += 1;
        self.note_progress();
    }

    /// Starts `program` at step 0 with the present stops, displays, marks and input.
    pub(super) fn replace_program(&mut self, program: Program) {
        let (old, map) = (self.program.machine().map(), program.machine().map());
        for stop in self.stops.values_mut() {
            if let Trigger::At { position, condition, .. } = &mut stop.trigger {
                stop.trigger =
                    Trigger::near(map, old.source().follow(*position, map.source()), condition.take());
            }
        }
        let old = self.start_afresh(program);
        self.history.io.take_input_of(&old.io);
        self.loads = self.revision;
    }

    /// Starts `program` at step 0 with no changes and no input but its arguments, and gives the old history.
    pub(super) fn start_afresh(&mut self, program: Program) -> History {
        let mut history = History::new(&program);
        history.checkpoints.policy = self.history.checkpoints.policy;
        (self.now, self.program) = (history.restore(|_| false), program);
        self.forget_future(0);
        std::mem::replace(&mut self.history, history)
    }
}
