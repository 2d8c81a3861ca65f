//! The one way to search a run: forward, to the next stop, the end, or an endless loop.
//!
//! `continue` and `visits` scan the future. `reverse-continue` and `last` scan one window of the past after another.
//!
//! Inside a proved loop, a lap in which no condition triggers shows that none will in the following laps either. The
//! scan skips those laps, up to the next change or to a step that a condition such as `step == 500` singles out.

use super::history::History;
use super::job::{Work, WorkResult, check_replay};
use crate::machine::{
    Blocked, Events, LoopDetector, LoopProof, Pause, Snapshot, StopConditions, Triggered, WarningFilter,
};
use crate::source::Diagnostic;

/// What a scan does about an endless loop that no later change breaks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LoopPolicy {
    /// It proves the loop itself, even if that has been done before, and ends there.
    EndAtProof,
    /// It ends once it is certain that no condition will trigger again.
    EndWhenQuiet,
    /// It goes on to its last step. It skips laps of a loop that is known, but looks for no new one.
    RunThrough,
}

/// Where a scan has paused.
pub(super) enum Finding {
    /// Conditions have triggered, which [`Scan::triggered`] lists. The scan can go on from here.
    Stop,
    /// It has reached the last step that it was to search.
    LastStep,
    Blocked(Blocked),
    Endless(LoopProof),
}

pub(super) struct Scan {
    conditions: StopConditions,
    policy: LoopPolicy,
    /// The loop detector, with the first step of the stretch between changes that it is watching.
    detector: Option<(u64, LoopDetector)>,
    /// A proof that ends the scan. A stop at the same step is given out first.
    ending_proof: Option<LoopProof>,
    /// No condition has triggered after this step.
    quiet_since: u64,
    /// The step up to which it is skipping quiet laps.
    skip_target: Option<u64>,
    warning_filter: WarningFilter,
    warnings: Vec<Diagnostic>,
}

impl Scan {
    /// [`Scan::start_at`] or [`Scan::check_start`] has to follow.
    pub(super) fn new(conditions: StopConditions, policy: LoopPolicy) -> Self {
        Self {
            conditions,
            policy,
            detector: None,
            ending_proof: None,
            quiet_since: 0,
            skip_target: None,
            warning_filter: WarningFilter { unreported: Events::NONE },
            warnings: Vec::new(),
        }
    }

    /// Makes the scan collect the first warning of each kind that the program raises.
    pub(super) fn collect_warnings(&mut self) {
        self.warning_filter = WarningFilter::new();
    }

    pub(super) fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings)
    }

    /// Starts, or starts again, with the step after `snapshot`.
    pub(super) fn start_at(&mut self, history: &History, snapshot: &Snapshot) {
        self.conditions.prime(snapshot.context(&history.io));
        self.quiet_since = snapshot.step;
        self.skip_target = None;
    }

    /// Starts with step 0 itself, and returns the state there. [`Scan::triggered`] tells whether it is a stop.
    pub(super) fn check_start(&mut self, history: &mut History) -> Snapshot {
        let snapshot = history.check_start(&mut self.conditions);
        self.quiet_since = 0;
        self.skip_target = None;
        snapshot
    }

    /// The conditions that triggered at the latest stop.
    pub(super) fn triggered(&self) -> &[Triggered] {
        self.conditions.triggered()
    }

    /// Moves `snapshot` toward `last_step` for a short while.
    pub(super) fn advance(
        &mut self,
        history: &mut History,
        snapshot: &mut Snapshot,
        last_step: u64,
    ) -> WorkResult<Finding> {
        if let Some(proof) = self.ending_proof.take() {
            return Ok(Work::Done(Finding::Endless(proof)));
        }
        if let Some(target) = self.skip_target {
            check_replay(history.approach(snapshot, target), snapshot)?;
            if snapshot.step == target {
                self.conditions.prime(snapshot.context(&history.io));
                self.skip_target = None;
            }
            return Ok(Work::Unfinished);
        }

        let step = snapshot.step;
        let stretch = history.stretch(step);
        let ends_at_proof = self.policy == LoopPolicy::EndAtProof && *stretch.end() == u64::MAX;
        let known_loop = history.cycle_at(step).map(|cycle| cycle.proof).filter(|_| !ends_at_proof);
        self.update_detector(*stretch.start(), known_loop.is_none() && self.policy != LoopPolicy::RunThrough);

        let mut until = last_step;
        if let Some(proof) = known_loop.filter(|_| step < last_step) {
            let quiet_from = self.quiet_since.max(proof.step);
            let first_lap_end = quiet_from.saturating_add(proof.period);
            if step < first_lap_end {
                until = until.min(first_lap_end);
            } else {
                let quiet_until =
                    self.conditions.depend_only_on_state_until(step - proof.period).min(*stretch.end());
                if quiet_until == u64::MAX && self.policy == LoopPolicy::EndWhenQuiet {
                    return Ok(Work::Done(Finding::Endless(LoopProof { step, period: proof.period })));
                }
                if quiet_until > step {
                    self.skip_target = Some(quiet_until.min(last_step));
                    return Ok(Work::Unfinished);
                }
                // The quiet distance at most doubles before the next look. Otherwise one leap could reach the last step
                // that can be counted.
                until = until.min(step.saturating_add(step - quiet_from));
            }
        }

        self.conditions.report_events(self.warning_filter.unreported);
        let detector = self.detector.as_mut().map(|(_, detector)| detector);
        let (pause, proof) = history.advance_proving(snapshot, until, &mut self.conditions, detector);
        self.ending_proof = proof.filter(|_| ends_at_proof);
        Ok(self.judge(pause, snapshot, last_step))
    }

    /// Keeps a detector for the stretch that starts at `stretch_start` if one `is_needed`, and otherwise none.
    fn update_detector(&mut self, stretch_start: u64, is_needed: bool) {
        if self.detector.take_if(|(start, _)| !is_needed || *start != stretch_start).is_some() {
            self.conditions.stop_proving();
        }
        if is_needed && self.detector.is_none() {
            self.detector = Some((stretch_start, LoopDetector::default()));
        }
    }

    /// What the `pause` of a slice that has led to `snapshot` means for the scan.
    fn judge(&mut self, pause: Pause, snapshot: &Snapshot, last_step: u64) -> Work<Finding> {
        match pause {
            Pause::Blocked(blocked) => return Work::Done(Finding::Blocked(blocked)),
            Pause::Triggered(address, events) => {
                self.warnings.extend(self.warning_filter.report(snapshot, address, events));
                if !self.triggered().is_empty() {
                    self.quiet_since = snapshot.step;
                    return Work::Done(Finding::Stop);
                }
            }
            Pause::OutOfBudget => {}
        }
        match self.ending_proof.take() {
            Some(proof) => Work::Done(Finding::Endless(proof)),
            None if snapshot.step >= last_step => Work::Done(Finding::LastStep),
            None => Work::Unfinished,
        }
    }
}
