//! What can stop a run. A wire trips on a step by looking only at the states on both sides of it, so it
//! trips on the same steps whichever way time is searched.

use std::ops::Range;

use super::bounds::Survey;
use super::endless::Anchor;
use super::{Engine, Events, Formula, Place, Sample, Scene, StateView, Stretch, Term};

const FILTER_SIZE: usize = 1024;

#[derive(Clone, Debug)]
pub(crate) enum Wire {
    /// The instruction at this place is next, and the condition holds.
    At(Place, Option<Formula>),
    /// The condition turned from false to true.
    Rises(Formula),
    Holds(Formula),
    Changes(Term),
    Event(Events),
}

/// A set of wires, with what each remembers of the step before.
pub(crate) struct Tripwires {
    wires: Vec<Armed>,
    /// The index of each wire that tripped on the latest step, with the value that it had before.
    tripped: Vec<(usize, Sample)>,
    events: Events,
    /// Events that pause the run although no wire trips.
    pub noticed: Events,
    places: Vec<Place>,
    /// False for most places that have no wire, so that the hot loop pays one load for them all.
    filter: Box<[bool; FILTER_SIZE]>,
    reads_state: bool,
    is_strained: bool,
    anchor: Option<Anchor>,
    /// An endless loop is to be found, so none may be leapt over.
    pub(super) is_proving: bool,
}

struct Armed {
    wire: Wire,
    held: bool,
    value: Sample,
}

/// How closely a run has to be watched.
pub(super) enum Vigil {
    Events,
    Places,
    EveryStep,
}

impl Tripwires {
    pub(crate) fn new(wires: impl IntoIterator<Item = Wire>) -> Self {
        let mut set = Self {
            wires: wires.into_iter().map(|wire| Armed { wire, held: false, value: Sample::None }).collect(),
            tripped: Vec::new(),
            events: Events::NONE,
            noticed: Events::NONE,
            places: Vec::new(),
            filter: Box::new([false; FILTER_SIZE]),
            reads_state: false,
            is_strained: false,
            anchor: None,
            is_proving: false,
        };
        set.index();
        set
    }

    pub(crate) fn none() -> Self {
        Self::new([])
    }

    fn index(&mut self) {
        (self.events, self.reads_state) = (Events::NONE, false);
        self.places = self.anchor.iter().map(Anchor::place).collect();
        for armed in &self.wires {
            match armed.wire {
                Wire::At(place, _) => self.places.push(place),
                Wire::Event(events) => self.events |= events,
                Wire::Rises(_) | Wire::Holds(_) | Wire::Changes(_) => self.reads_state = true,
            }
        }
        self.filter.fill(false);
        for &place in &self.places {
            self.filter[slot(place)] = true;
        }
    }

    /// Makes `scene` the step before the first one checked.
    pub(crate) fn prime<S: StateView + ?Sized>(&mut self, scene: Scene<'_, S>) {
        for armed in &mut self.wires {
            match &armed.wire {
                Wire::Rises(condition) => armed.held = condition.holds(scene),
                Wire::Changes(term) => armed.value = term.sample(scene),
                Wire::At(..) | Wire::Holds(_) | Wire::Event(_) => {}
            }
        }
    }

    /// Looks at the step that led to `scene`, and says whether anything tripped.
    #[inline(never)]
    pub(crate) fn check<S: Engine + ?Sized>(&mut self, scene: Scene<'_, S>, events: Events) -> bool {
        self.tripped.clear();
        let place = Some(scene.state.place()).filter(|_| !scene.state.is_halted());
        for (index, armed) in self.wires.iter_mut().enumerate() {
            let mut before = Sample::None;
            let trips = match &armed.wire {
                Wire::At(at, condition) => {
                    Some(*at) == place && condition.as_ref().is_none_or(|it| it.holds(scene))
                }
                Wire::Rises(condition) => {
                    let held = std::mem::replace(&mut armed.held, condition.holds(scene));
                    armed.held && !held
                }
                Wire::Holds(condition) => condition.holds(scene),
                Wire::Changes(term) if term.is_still(&armed.value, scene) => false,
                Wire::Changes(term) => {
                    before = std::mem::replace(&mut armed.value, term.sample(scene));
                    true
                }
                Wire::Event(wanted) => events.intersects(*wanted),
            };
            if trips {
                self.tripped.push((index, before));
            }
        }
        let is_back =
            self.anchor.as_mut().is_some_and(|anchor| anchor.check(scene.state, &mut self.is_strained));
        is_back || !self.tripped.is_empty() || events.intersects(self.noticed)
    }

    /// Whether a wire that reads the state has anything to trip on or to remember.
    #[inline(always)]
    pub(super) fn stirred<S: StateView>(&self, scene: Scene<'_, S>) -> bool {
        for armed in &self.wires {
            let is_stirred = match &armed.wire {
                Wire::Rises(condition) | Wire::Holds(condition) => condition.holds(scene) != armed.held,
                Wire::Changes(term) => !term.is_still(&armed.value, scene),
                Wire::At(..) | Wire::Event(_) => false,
            };
            if is_stirred {
                return true;
            }
        }
        false
    }

    pub(crate) fn tripped(&self) -> &[(usize, Sample)] {
        &self.tripped
    }

    /// Whether any wire can tell apart two steps that have the same state.
    pub(crate) fn read_the_step(&self) -> bool {
        self.wires.iter().any(|armed| match &armed.wire {
            Wire::At(_, condition) => condition.as_ref().is_some_and(Formula::reads_step),
            Wire::Rises(formula) | Wire::Holds(formula) | Wire::Changes(Term::Number(formula)) => {
                formula.reads_step()
            }
            Wire::Changes(Term::List(list)) => list.reads_step(),
            Wire::Event(_) => false,
        })
    }

    /// About how many steps' work it takes to check one step.
    pub(super) fn cost(&self) -> u64 {
        let cost =
            |armed: &Armed| if let Sample::List(items) = &armed.value { items.len() as u64 } else { 0 };
        1 + self.wires.iter().map(cost).sum::<u64>()
    }

    pub(super) fn vigil(&self) -> Vigil {
        match (self.reads_state, self.places.is_empty()) {
            (true, _) => Vigil::EveryStep,
            (false, false) => Vigil::Places,
            (false, true) => Vigil::Events,
        }
    }

    pub(super) fn events(&self) -> Events {
        self.events | self.noticed
    }

    #[inline]
    pub(super) fn suspects(&self, place: Place) -> bool {
        self.filter[slot(place)]
    }

    #[inline]
    pub(super) fn guards_any(&self, places: Range<usize>) -> bool {
        self.places.iter().any(|place| places.contains(&place.index()))
    }

    /// Whether the latest check was slow.
    pub(super) fn take_strain(&mut self) -> bool {
        std::mem::take(&mut self.is_strained)
    }

    pub(super) fn anchor(&self) -> Option<&Anchor> {
        self.anchor.as_ref()
    }

    pub(super) fn set_anchor(&mut self, anchor: Option<Anchor>) {
        self.anchor = anchor;
        self.index();
    }

    /// Whether it is certain that nothing trips within `stretch`.
    pub(super) fn stay_quiet(&self, stretch: &dyn Stretch, first_step: u64) -> bool {
        let survey = Survey { stretch, first_step };
        let never = |condition: &Formula| survey.truth(condition) == Some(false);
        let is_quiet = |armed: &Armed| match &armed.wire {
            Wire::At(place, condition) => !stretch.visits(*place) || condition.as_ref().is_some_and(never),
            Wire::Rises(condition) => survey.truth(condition).is_some(),
            Wire::Holds(condition) => never(condition),
            Wire::Changes(term) => survey.is_constant(term),
            Wire::Event(events) => !stretch.events().intersects(*events),
        };
        !(self.is_proving && stretch.is_endless())
            && self.wires.iter().all(is_quiet)
            && self.anchor.as_ref().is_none_or(|anchor| anchor.is_outside(stretch))
    }
}

/// Folds in the upper half, where a grid keeps its row.
#[inline]
fn slot(place: Place) -> usize {
    (place.0 ^ (place.0 >> 27)) as usize % FILTER_SIZE
}
