//! The profile of the run up to the present. When the present moves, only the steps in between are counted.

use super::Session;
use super::job::{Progress, Task};
use crate::machine::{Listener, Pause, Profile, Snapshot};

#[derive(Default)]
pub(crate) struct Heat {
    pub profile: Profile,
    /// The most runs of any instruction.
    pub most: u64,
    /// The session's revision that the counts belong to. `None` until counting starts.
    revision: Option<u64>,
    /// The step up to which `profile` counts.
    counted: u64,
    /// The copy of the machine that replays the steps.
    follower: Option<Snapshot>,
    excess: Option<Excess>,
}

/// After a move back: the steps that have to be taken out of the profile again.
struct Excess {
    /// The step that the present has gone back to.
    start: u64,
    /// The counts from `start` up to the follower. `None` while the follower is on its way to `start`.
    counts: Option<Profile>,
}

impl Heat {
    /// No counts, as if the steps up to `counted` had run no instruction.
    fn empty(session: &Session, counted: u64) -> Self {
        Self { revision: Some(session.revision()), counted, ..Self::default() }
    }

    pub(super) fn is_current(&self, session: &Session) -> bool {
        self.revision == Some(session.revision()) && self.counted == session.step() && self.excess.is_none()
    }

    /// Catches up with the present for a short while.
    pub(super) fn work(&mut self, session: &mut Session) {
        let now = session.step();
        // After a move back by more than half of the run, counting from step 0 is quicker than subtracting.
        if self.revision != Some(session.revision()) || now < self.counted / 2 {
            *self = Self::empty(session, 0);
            return;
        }
        if now < self.counted && self.excess.is_none() {
            self.excess = Some(Excess { start: now, counts: None });
        }
        // Only a lack of memory can block a replay. The counts then do without these steps.
        if let Pause::Blocked(_) = self.count(session) {
            *self = Self::empty(session, now);
        }
        if self.is_current(session) {
            self.most = self.profile.most_runs();
        }
    }

    /// Replays one slice: of the excess if there is one, and otherwise of the steps that have not been counted.
    fn count(&mut self, session: &mut Session) -> Pause {
        let now = session.step();
        let history = &mut session.history;
        let follower = self.follower.get_or_insert_with(|| history.start());
        let Some(excess) = &mut self.excess else {
            if follower.step != self.counted {
                return history.approach(follower, self.counted);
            }
            let pause = history.replay(follower, now, Listener::Counts(&mut self.profile));
            self.counted = follower.step;
            return pause;
        };
        if excess.counts.is_none() && follower.step != excess.start {
            return history.approach(follower, excess.start);
        }
        let counts = excess.counts.get_or_insert_default();
        if follower.step < self.counted {
            return history.replay(follower, self.counted, Listener::Counts(counts));
        }
        self.profile.subtract(counts);
        self.counted = excess.start;
        self.excess = None;
        Pause::OutOfBudget
    }

    pub(super) fn progress(&self, session: &Session) -> Progress {
        let done = self.excess.is_none().then(|| self.counted as f64 / session.step().max(1) as f64);
        Progress { task: Task::Counting, done }
    }
}
