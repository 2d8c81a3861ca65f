//! The entries of a file of stops, and how the changes of two debuggers to one file are merged.

use std::collections::HashSet;

use crate::console::wording;
use crate::debugger::{Session, Stop};

#[derive(Clone)]
pub(super) enum Entry {
    Stop(Stop),
    /// The expression of a display.
    Display(String),
}

/// What makes two entries the same stop or display.
#[derive(PartialEq, Eq, Hash)]
struct Identity {
    command: String,
    /// A breakpoint that has lost its instruction differs from a breakpoint that now has its position.
    is_unresolved: bool,
}

/// Everything about an entry that counts as a change when it differs.
#[derive(PartialEq, Eq, Hash)]
struct Fingerprint {
    identity: Identity,
    is_enabled: bool,
}

impl Entry {
    /// Returns the stops of `session`, followed by its displays.
    pub(super) fn all_of(session: &Session) -> Vec<Self> {
        let stops = session.stops.iter().map(|(_, stop)| Self::Stop(stop.clone()));
        let displays = session.displays.iter().map(|(_, expr)| Self::Display(expr.text.clone()));
        stops.chain(displays).collect()
    }

    /// Returns the command that creates this entry.
    pub(super) fn command(&self) -> String {
        match self {
            Self::Stop(stop) => wording::stop_command(stop),
            Self::Display(expr) => format!("display {expr}"),
        }
    }

    fn identity(&self) -> Identity {
        let is_unresolved = matches!(self, Self::Stop(stop) if stop.is_unresolved());
        Identity { command: self.command(), is_unresolved }
    }

    fn fingerprint(&self) -> Fingerprint {
        let is_enabled = matches!(self, Self::Stop(stop) if stop.is_enabled);
        Fingerprint { identity: self.identity(), is_enabled }
    }
}

/// Returns whether `old` and `new` have the same entries, in the same order and with the same ones enabled.
pub(super) fn are_same(old: &[Entry], new: &[Entry]) -> bool {
    old.iter().map(Entry::fingerprint).eq(new.iter().map(Entry::fingerprint))
}

/// Merges `ours` and `theirs`, which both started as `base`. The result has the additions and removals of both.
///
/// If both have added the same entry, ours is kept.
pub(super) fn merge(base: &[Entry], ours: &[Entry], theirs: &[Entry]) -> Vec<Entry> {
    let in_base: HashSet<_> = base.iter().map(Entry::fingerprint).collect();
    let in_theirs: HashSet<_> = theirs.iter().map(Entry::fingerprint).collect();
    let is_added = |entry: &Entry| !in_base.contains(&entry.fingerprint());

    let kept_of_ours =
        ours.iter().filter(|entry| is_added(entry) || in_theirs.contains(&entry.fingerprint()));
    let added_by_them = theirs.iter().filter(|entry| is_added(entry));
    let mut merged: Vec<_> = kept_of_ours.chain(added_by_them).cloned().collect();

    let mut seen = HashSet::new();
    merged.retain(|entry| seen.insert(entry.identity()));
    merged
}
