//! The profile of the run up to the present, kept up to date by counting only the steps that the present has moved by.

use super::Session;
use super::job::{Progress, Task};
use crate::machine::{Listener, Pause, Profile, Snapshot};

#[derive(Default)]
pub(crate) struct Heat {
    pub profile: Profile,
    /// The most runs of any instruction.
    pub most: u64,
    /// The revision of history, and the step up to which `profile` counts.
    counted: Option<(u64, u64)>,
    follower: Option<Snapshot>,
    /// After a move back: the step gone to, and the counts from there on so far, which are to be taken away.
    excess: Option<(u64, Option<Profile>)>,
}

impl Heat {
    pub(super) fn is_current(&self, session: &Session) -> bool {
        self.counted == Some((session.revision, session.now.step)) && self.excess.is_none()
    }

    /// Catches up with the present for a short while.
    pub(super) fn work(&mut self, session: &mut Session) {
        let now = session.now.step;
        let is_worth_keeping =
            |&(revision, step): &(u64, u64)| revision == session.revision && step / 2 <= now;
        let Some((revision, counted)) = self.counted.filter(is_worth_keeping) else {
            return *self = Self { counted: Some((session.revision, 0)), ..Self::default() };
        };
        let history = &mut session.history;
        let follower = self.follower.get_or_insert_with(|| history.restore(|_| false));
        let pause = match &mut self.excess {
            None if now < counted => return self.excess = Some((now, None)),
            None if follower.step != counted => history.approach(follower, counted),
            None => {
                let pause = history.replay(follower, now, Listener::Counts(&mut self.profile));
                self.counted = Some((revision, follower.step));
                pause
            }
            Some((start, None)) if follower.step != *start => history.approach(follower, *start),
            Some((_, part)) if follower.step < counted => {
                history.replay(follower, counted, Listener::Counts(part.get_or_insert_default()))
            }
            Some((start, part)) => {
                part.iter().for_each(|part| self.profile.subtract(part));
                (self.counted, self.excess) = (Some((revision, *start)), None);
                Pause::OutOfBudget
            }
        };
        // Only a lack of memory can block a replay, and the counts then do without these steps.
        if let Pause::Blocked(_) = pause {
            *self = Self { counted: Some((revision, now)), ..Self::default() };
        }
        if self.is_current(session) {
            self.most = self.profile.most_runs();
        }
    }

    pub(super) fn progress(&self, session: &Session) -> Progress {
        let counted = self.counted.map_or(0, |(_, step)| step);
        let done = self.excess.is_none().then(|| counted as f64 / session.now.step.max(1) as f64);
        Progress { task: Task::Counting, done }
    }
}
