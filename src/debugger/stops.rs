//! Breakpoints, watches and catches.

use super::{AnchoredAddress, Excerpt, Expr};
use crate::machine::{Address, Events, StopCondition};

#[derive(Clone, Debug)]
pub(crate) struct Stop {
    pub trigger: Trigger,
    pub is_enabled: bool,
    /// It is deleted once it has stopped the run.
    pub is_temporary: bool,
    pub hits: u64,
    /// The number of arrivals that are still to be passed over.
    pub ignore: u64,
    /// Whether the client decides which arrivals are hits, because it has a condition that the trigger cannot hold.
    /// Every arrival then ends the move uncounted, and the client calls [`Stop::count_hit`] for those it accepts.
    pub is_counted_by_client: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Trigger {
    /// A breakpoint at an instruction, perhaps with a condition.
    At(AnchoredAddress, Option<Expr>),
    /// `break if`: the condition turns true.
    When(Expr),
    Watch(Expr),
    /// An event, with its name.
    Catch(&'static str, Events),
}

/// An arrival at a stop.
#[derive(Clone, Debug)]
pub(crate) struct Hit {
    pub id: u64,
    pub trigger: Trigger,
    /// For a watch, its value one step earlier.
    pub before: Excerpt,
}

impl Stop {
    pub(crate) fn new(trigger: Trigger) -> Self {
        Self {
            trigger,
            is_enabled: true,
            is_temporary: false,
            hits: 0,
            ignore: 0,
            is_counted_by_client: false,
        }
    }

    /// Its condition, if it is enabled and has a place in the program.
    pub(super) fn condition(&self) -> Option<StopCondition> {
        self.trigger.condition().filter(|_| self.is_enabled)
    }

    /// Counts an arrival, unless that is left to the client, and returns whether the move ends for it.
    pub(super) fn arrive(&mut self) -> bool {
        if self.is_counted_by_client { true } else { self.count_hit() }
    }

    /// Counts a hit, and returns whether the run stops for it.
    pub(crate) fn count_hit(&mut self) -> bool {
        self.hits = self.hits.saturating_add(1);
        if self.ignore > 0 {
            self.ignore -= 1;
            return false;
        }
        true
    }

    pub(crate) fn address(&self) -> Option<Address> {
        if let Trigger::At(at, _) = &self.trigger { at.address } else { None }
    }

    /// Whether it is a breakpoint whose instruction the program lacks.
    pub(crate) fn is_unresolved(&self) -> bool {
        matches!(&self.trigger, Trigger::At(at, _) if at.address.is_none())
    }
}

impl Trigger {
    pub(crate) fn condition(&self) -> Option<StopCondition> {
        Some(match self {
            Self::At(at, condition) => {
                StopCondition::At(at.address?, condition.as_ref().and_then(Expr::condition))
            }
            Self::When(condition) => StopCondition::Rises(condition.condition()?),
            Self::Watch(expr) => StopCondition::Changes(expr.term.clone()),
            Self::Catch(_, events) => StopCondition::Event(*events),
        })
    }

    pub(super) fn expr_mut(&mut self) -> Option<&mut Expr> {
        match self {
            Self::At(_, condition) => condition.as_mut(),
            Self::When(expr) | Self::Watch(expr) => Some(expr),
            Self::Catch(..) => None,
        }
    }

    /// Its name in JSON, as the reason for a stop.
    pub(crate) fn kind(&self) -> &'static str {
        match self {
            Self::At(..) | Self::When(_) => "breakpoint",
            Self::Watch(_) => "watch",
            Self::Catch(..) => "catch",
        }
    }
}
