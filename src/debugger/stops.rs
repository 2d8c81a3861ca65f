//! Breakpoints, watches and catches.

use super::{AnchoredAddress, Expr};
use crate::machine::{Address, Events, Sample, StopCondition};

#[derive(Clone, Debug)]
pub(crate) struct Stop {
    pub trigger: Trigger,
    pub is_enabled: bool,
    /// It is deleted once it has stopped the run.
    pub is_temporary: bool,
    pub hits: u64,
    /// The arrivals still to pass over.
    pub ignore: u64,
}

#[derive(Clone, Debug)]
pub(crate) enum Trigger {
    /// An instruction, with a condition or without.
    At(AnchoredAddress, Option<Expr>),
    When(Expr),
    Watch(Expr),
    Catch(&'static str, Events),
}

/// An arrival at a stop.
#[derive(Clone, Debug)]
pub(crate) struct Hit {
    pub id: u64,
    pub trigger: Trigger,
    /// What a watch saw one step before.
    pub before: Sample,
}

impl Stop {
    pub(crate) fn new(trigger: Trigger) -> Self {
        Self { trigger, is_enabled: true, is_temporary: false, hits: 0, ignore: 0 }
    }

    pub(super) fn condition(&self) -> Option<StopCondition> {
        self.trigger.condition().filter(|_| self.is_enabled)
    }

    /// Counts an arrival, and says whether to stop for it.
    pub(super) fn arrive(&mut self) -> bool {
        self.hits = self.hits.saturating_add(1);
        let is_ignored = self.ignore > 0;
        self.ignore -= u64::from(is_ignored);
        !is_ignored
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

    pub(crate) fn kind(&self) -> &'static str {
        match self {
            Self::At(..) | Self::When(_) => "breakpoint",
            Self::Watch(_) => "watch",
            Self::Catch(..) => "catch",
        }
    }
}
