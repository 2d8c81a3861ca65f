//! What a search through time is looking for. Both directions judge an arrival by this one rule.

use crate::debug::{Reason, Session};
use crate::machine::{Engine, Sample, Scene, Tripwires, Wire};

pub(in crate::debug) struct Hunt {
    pub(super) wires: Tripwires,
    /// The stop of each wire. A wire beyond these is the goal.
    ids: Vec<u64>,
    is_empty: bool,
}

impl Hunt {
    /// The session's stops, and the goal of `next`, `finish` or `until`.
    pub(in crate::debug) fn new(session: &Session, goal: Option<Wire>) -> Self {
        let (ids, mut wires): (Vec<_>, Vec<_>) =
            session.stops.iter().filter_map(|(id, stop)| Some((id, stop.wire()?))).unzip();
        wires.extend(goal);
        Self { is_empty: wires.is_empty(), wires: Tripwires::new(wires), ids }
    }

    /// A goal alone, past any stop.
    pub(in crate::debug) fn only(goal: Wire) -> Self {
        Self { wires: Tripwires::new([goal]), ids: Vec::new(), is_empty: false }
    }

    pub(in crate::debug) fn is_empty(&self) -> bool {
        self.is_empty
    }

    /// Counts an arrival at each wire in `tripped`, and says whether any of them stops the search.
    pub(super) fn arrive(&self, session: &mut Session, tripped: &[(usize, Sample)]) -> Vec<(usize, Sample)> {
        let mut stops_here = |wire: usize| match self.ids.get(wire) {
            Some(&id) => session.stops.get_mut(id).is_ok_and(|stop| stop.arrive()),
            None => true,
        };
        tripped.iter().filter(|(wire, _)| stops_here(*wire)).cloned().collect()
    }

    /// The reason for standing at `scene`, where these wires stopped the search.
    pub(super) fn reason(
        &self,
        session: &Session,
        stopped: &[(usize, Sample)],
        scene: Scene<'_, dyn Engine>,
    ) -> Reason {
        let hit = |(wire, before): &(usize, Sample)| {
            let (id, stop) = session.stops.iter().find(|(id, _)| self.ids.get(*wire) == Some(id))?;
            Some(stop.hit(id, before, scene))
        };
        Reason::Hit(stopped.iter().filter_map(hit).collect())
    }
}
