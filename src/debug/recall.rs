//! The recent past, for a screen: rebuilt by replay, so that it is the same however the present was reached.

use std::collections::{HashMap, VecDeque};

use super::Session;
use crate::machine::{Moment, Pause, Place, Stall, Step, Tripwires};

/// The steps over which visits are counted.
pub(crate) const VISIT_WINDOW: u64 = 100_000;

#[derive(Default)]
pub(crate) struct Recall {
    /// A second machine, which follows the present and notes what it passes.
    follower: Option<Moment>,
    /// The step and the revision of history that the notes are for, or are being made for.
    target: Option<(u64, u64)>,
    is_complete: bool,
    /// The first step from which the follower takes notes.
    start: u64,
    steps: VecDeque<Step>,
    next: Option<Result<Step, Stall>>,
    heat: Option<Heat>,
}

#[derive(Default)]
struct Heat {
    places: VecDeque<Place>,
    visits: HashMap<Place, u32>,
}

impl Recall {
    /// The last steps, oldest first.
    pub(crate) fn steps(&self) -> &VecDeque<Step> {
        &self.steps
    }

    pub(crate) fn next(&self) -> Option<&Result<Step, Stall>> {
        self.next.as_ref()
    }

    /// How often each place ran within the window, while that is being counted.
    pub(crate) fn visits(&self) -> Option<&HashMap<Place, u32>> {
        self.heat.as_ref().map(|heat| &heat.visits)
    }

    /// Starts counting visits, or stops.
    pub(super) fn toggle_visits(&mut self) {
        *self = Self { heat: self.heat.is_none().then(Heat::default), ..Self::default() };
    }

    pub(super) fn is_current(&self, session: &Session) -> bool {
        self.is_complete && self.target == Some((session.now.step, session.revision))
    }

    /// New input can change what the next step will do.
    pub(super) fn doubt_next(&mut self) {
        self.is_complete = false;
    }

    /// Catches up with the present for a short while.
    pub(super) fn work(&mut self, session: &mut Session) {
        let (now, kept) = (session.now.step, steps_kept(session));
        let mut follower = self.aim(session, kept);
        if follower.step < self.start {
            session.history.approach(&mut follower, self.start);
        } else {
            let mut wires = Tripwires::none();
            let until =
                now.min(follower.step.saturating_add(if now - follower.step > kept { 4096 } else { 16 }));
            while follower.step < until {
                if let Some(heat) = &mut self.heat {
                    heat.add(follower.machine.place());
                }
                if now - follower.step <= kept {
                    self.steps.extend(follower.preview(&session.history.io));
                }
                let next = follower.step + 1;
                if let (Pause::Stalled(_), _) = session.history.advance(&mut follower, next, &mut wires, None)
                {
                    follower = session.now.clone();
                }
            }
        }
        if follower.step == now {
            self.steps.retain(|step| now - step.number < kept);
            self.next = Some(session.now.preview(&session.history.io));
            self.is_complete = true;
        }
        self.follower = Some(follower);
    }

    /// The follower, at or before the present; the notes are dropped unless they lead up to it.
    fn aim(&mut self, session: &mut Session, kept: u64) -> Moment {
        let target = (session.now.step, session.revision);
        let old = self.target.replace(target);
        let follower = self.follower.take().filter(|_| old.is_some_and(|(_, revision)| revision == target.1));
        let start = target.0.saturating_sub(if self.heat.is_some() { VISIT_WINDOW } else { kept });
        let leads_up = |follower: &Moment| {
            old == Some(target) || (self.is_complete && (start..=target.0).contains(&follower.step))
        };
        let is_kept = follower.as_ref().is_some_and(leads_up);
        self.is_complete = false;
        if !is_kept {
            self.start = start;
            self.steps.clear();
            self.heat = self.heat.as_ref().map(|_| Heat::default());
        }
        let follower = follower.filter(|follower| is_kept || follower.step <= start);
        follower.unwrap_or_else(|| session.history.restore(|checkpoint| checkpoint.step <= start))
    }
}

/// Fewer, where even a miniature is large.
fn steps_kept(session: &Session) -> u64 {
    ((8 << 20) / session.program.machine().shrunk().footprint().max(1)).clamp(2, 240) as u64
}

impl Heat {
    fn add(&mut self, place: Place) {
        self.places.push_back(place);
        *self.visits.entry(place).or_default() += 1;
        if self.places.len() as u64 > VISIT_WINDOW
            && let Some(oldest) = self.places.pop_front()
            && let Some(visits) = self.visits.get_mut(&oldest)
        {
            *visits -= 1;
            if *visits == 0 {
                self.visits.remove(&oldest);
            }
        }
    }
}
