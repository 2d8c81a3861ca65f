//! Breakpoints, watches and catches.

use std::fmt;

use super::expr::Expr;
use crate::machine::{Engine, Events, Location, Map, Place, Sample, Scene, Wire};
use crate::source::{Diagnostic, Position};

/// What `catch` knows. The first three are allowed in every language.
pub(super) const EVENTS: [(&str, Events); 7] = [
    ("output", Events::OUTPUT),
    ("input", Events::INPUT),
    ("warning", Events::WARNING),
    ("edge", Events::EDGE),
    ("door", Events::DOOR),
    ("depth", Events::DEPTH),
    ("fire", Events::FIRE),
];

#[derive(Clone, Debug)]
pub(crate) struct Stop {
    pub trigger: Trigger,
    pub is_enabled: bool,
    pub hits: u64,
    /// The arrivals still to pass over.
    pub ignore: u64,
}

#[derive(Clone, Debug)]
pub(crate) enum Trigger {
    /// `place` is missing while an edited program has no instruction at `position`.
    At {
        position: Position,
        place: Option<Place>,
        condition: Option<Expr>,
    },
    When(Expr),
    Watch(Expr),
    Catch(&'static str, Events),
}

/// An arrival at a stop.
#[derive(Clone, Debug)]
pub(crate) struct Hit {
    pub id: u64,
    pub noun: &'static str,
    /// For a watch, its old and new value; for a catch, its event.
    pub detail: Option<String>,
}

impl Stop {
    pub(super) fn new(trigger: Trigger) -> Self {
        Self { trigger, is_enabled: true, hits: 0, ignore: 0 }
    }

    pub(super) fn wire(&self) -> Option<Wire> {
        Some(match self.is_enabled.then_some(&self.trigger)? {
            Trigger::At { place, condition, .. } => {
                Wire::At((*place)?, condition.as_ref().and_then(Expr::condition))
            }
            Trigger::When(condition) => Wire::Rises(condition.condition()?),
            Trigger::Watch(expr) => Wire::Changes(expr.term.clone()),
            Trigger::Catch(_, events) => Wire::Event(*events),
        })
    }

    /// Counts an arrival, and says whether to stop for it.
    pub(super) fn arrive(&mut self) -> bool {
        self.hits = self.hits.saturating_add(1);
        let is_ignored = self.ignore > 0;
        self.ignore -= u64::from(is_ignored);
        !is_ignored
    }

    pub(super) fn hit(&self, id: u64, before: &Sample, scene: Scene<'_, dyn Engine>) -> Hit {
        let detail = match &self.trigger {
            Trigger::Watch(expr) => Some(format!("{} → {}", expr.abridge(before), expr.glimpse(scene))),
            Trigger::Catch(event, _) => Some((*event).into()),
            Trigger::At { .. } | Trigger::When(_) => None,
        };
        Hit { id, noun: self.trigger.noun(), detail }
    }

    pub(crate) fn place(&self) -> Option<Place> {
        if let Trigger::At { place, .. } = self.trigger { place } else { None }
    }

    pub(crate) fn is_adrift(&self) -> bool {
        matches!(self.trigger, Trigger::At { place: None, .. })
    }
}

impl Trigger {
    pub(super) fn at(map: &dyn Map, location: Location, condition: Option<Expr>) -> Result<Self, Diagnostic> {
        let place = map.resolve(location)?;
        let position = map.position(place).ok_or_else(|| Diagnostic::error("the program has ended"))?;
        Ok(Self::At { position, place: Some(place), condition })
    }

    /// Like [`Trigger::at`], but a place that the program lacks is kept for when it has one again.
    pub(super) fn near(map: &dyn Map, position: Position, condition: Option<Expr>) -> Self {
        Self::at(map, Location::At(position), condition.clone()).unwrap_or(Self::At {
            position,
            place: None,
            condition,
        })
    }

    pub(super) fn noun(&self) -> &'static str {
        match self {
            Self::At { .. } | Self::When(_) => "breakpoint",
            Self::Watch(_) => "watch",
            Self::Catch(..) => "catch",
        }
    }

    /// The command that sets it.
    pub(super) fn command(&self) -> String {
        let noun = self.noun();
        format!("{} {self}", noun.strip_suffix("point").unwrap_or(noun))
    }
}

/// What follows the name of its command.
impl fmt::Display for Trigger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::At { position, condition: None, .. } => write!(f, "{position}"),
            Self::At { position, condition: Some(condition), .. } => {
                write!(f, "{position} if {}", condition.text)
            }
            Self::When(condition) => write!(f, "if {}", condition.text),
            Self::Watch(expr) => f.write_str(&expr.text),
            Self::Catch(event, _) => f.write_str(event),
        }
    }
}
