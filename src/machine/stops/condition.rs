//! One thing that can stop a run.
//!
//! A condition looks only at the states on both sides of a step. So it triggers at the same steps whether the run is
//! searched forward or backward.

use crate::machine::expr::intervals::IntervalEvaluator;
use crate::machine::{
    Address, DynMachine, EvalContext, Events, Excerpt, FieldSet, Formula, Int, Leap, List, Sample, StateView,
    Term,
};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum StopCondition {
    /// The instruction at this address is next, and the formula, if there is one, is true.
    At(Address, Option<Formula>),
    /// The formula has turned from false to true.
    Rises(Formula),
    /// The formula is true.
    Holds(Formula),
    /// The value differs from that of the step before.
    Changes(Term),
    /// The step raised one of these events.
    Event(Events),
}

/// A condition that has triggered.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Triggered {
    /// Its position among the conditions that the set was made of.
    pub index: usize,
    /// For [`StopCondition::Changes`], the value one step earlier.
    pub before: Excerpt,
}

impl StopCondition {
    /// The fields whose values decide whether it triggers.
    pub(super) fn reads(&self) -> FieldSet {
        match self {
            Self::At(_, formula) => formula.iter().map(Formula::reads).collect(),
            Self::Rises(formula) | Self::Holds(formula) => formula.reads(),
            Self::Changes(term) => term.reads(),
            Self::Event(_) => FieldSet::NONE,
        }
    }

    /// Whether it is certain that it does not trigger within `leap`, which `intervals` evaluates over.
    pub(super) fn never_triggers_in(&self, leap: &dyn Leap, intervals: IntervalEvaluator<'_>) -> bool {
        let is_never_true = |formula: &Formula| intervals.truth(formula) == Some(false);
        match self {
            Self::At(address, formula) => {
                !leap.visits(*address) || formula.as_ref().is_some_and(is_never_true)
            }
            Self::Rises(formula) => intervals.truth(formula).is_some(),
            Self::Holds(formula) => is_never_true(formula),
            Self::Changes(term) => intervals.is_constant(term),
            Self::Event(events) => !leap.events().intersects(*events),
        }
    }

    /// Whether it is certain that the step count makes no difference to it, at the steps that `intervals` covers.
    pub(super) fn depends_only_on_state(&self, intervals: IntervalEvaluator<'_>) -> bool {
        match self {
            Self::At(_, Some(formula))
            | Self::Rises(formula)
            | Self::Holds(formula)
            | Self::Changes(Term::Number(formula)) => intervals.depends_only_on_state(formula),
            _ => !self.reads().intersects(FieldSet::STEP),
        }
    }
}

/// A formula that compares something with a small number, taken apart so that it is quick to check at every step.
/// Most conditions have this form.
struct Comparison {
    left: Formula,
    right: i64,
    /// The results for a left side that is less than, equal to and greater than the right.
    results: [bool; 3],
}

impl Comparison {
    fn of(formula: &Formula) -> Option<Self> {
        let Formula::Chain(left, rest) = formula else { return None };
        let [(operator, Formula::Constant(Int::Small(right)))] = rest[..] else { return None };
        Some(Self { left: (**left).clone(), right, results: operator.comparison()? })
    }

    #[inline(always)]
    fn holds<S: StateView + ?Sized>(&self, context: EvalContext<'_, S>) -> bool {
        let [if_less, if_equal, if_greater] = self.results;
        match self.left.value(context) {
            None => false,
            Some(Int::Small(left)) if left == self.right => if_equal,
            Some(Int::Small(left)) => {
                if left < self.right {
                    if_less
                } else {
                    if_greater
                }
            }
            Some(large) => {
                if large.is_negative() {
                    if_less
                } else {
                    if_greater
                }
            }
        }
    }
}

/// A condition, with what it remembers of the step before.
pub(super) struct TrackedCondition {
    pub condition: StopCondition,
    /// For [`StopCondition::Rises`], whether the formula was true.
    was_true: bool,
    /// For [`StopCondition::Rises`], the formula as a comparison, if it is one.
    comparison: Option<Comparison>,
    /// For [`StopCondition::Changes`], the value.
    value: Sample,
    /// For a watch of the output, its length, which is kept in place of `value`. Output only grows, so its length tells
    /// of every change, and the log still has the old bytes.
    written: usize,
}

impl TrackedCondition {
    pub(super) fn new(condition: StopCondition) -> Self {
        let comparison =
            if let StopCondition::Rises(formula) = &condition { Comparison::of(formula) } else { None };
        Self { condition, comparison, was_true: false, value: Sample::None, written: 0 }
    }

    /// Remembers `context` as the step before the next one to be checked.
    pub(super) fn prime<S: StateView + ?Sized>(&mut self, context: EvalContext<'_, S>) {
        match &self.condition {
            StopCondition::Rises(formula) => self.was_true = formula.holds(context),
            StopCondition::Changes(Term::List(List::Output)) => self.written = context.written,
            StopCondition::Changes(term) => self.value = term.sample(context),
            StopCondition::At(..) | StopCondition::Holds(_) | StopCondition::Event(_) => {}
        }
    }

    /// Whether the state at `context` makes the condition trigger, or differs from what it remembers. Addresses and
    /// events are not looked at.
    #[inline(always)]
    pub(super) fn needs_check<S: StateView + ?Sized>(&self, context: EvalContext<'_, S>) -> bool {
        if let Some(comparison) = &self.comparison {
            return comparison.holds(context) != self.was_true;
        }
        match &self.condition {
            StopCondition::Rises(formula) => formula.holds(context) != self.was_true,
            StopCondition::Holds(formula) => formula.holds(context),
            StopCondition::Changes(Term::List(List::Output)) => context.written != self.written,
            StopCondition::Changes(term) => !term.is_unchanged(&self.value, context),
            StopCondition::At(..) | StopCondition::Event(_) => false,
        }
    }

    /// Checks the step that raised `events` and led to `context`, and remembers it. If the condition triggers, this
    /// returns [`Triggered::before`].
    pub(super) fn check<S: DynMachine + ?Sized>(
        &mut self,
        context: EvalContext<'_, S>,
        events: Events,
    ) -> Option<Excerpt> {
        let triggers = match &self.condition {
            StopCondition::At(address, formula) => {
                *address == context.state.address()
                    && !context.state.is_halted()
                    && formula.as_ref().is_none_or(|formula| formula.holds(context))
            }
            StopCondition::Rises(formula) => {
                let was_true = std::mem::replace(&mut self.was_true, formula.holds(context));
                self.was_true && !was_true
            }
            StopCondition::Holds(formula) => formula.holds(context),
            StopCondition::Changes(_) if !self.needs_check(context) => false,
            StopCondition::Changes(output @ Term::List(List::Output)) => {
                let written = std::mem::replace(&mut self.written, context.written);
                return Some(Excerpt::of(output, EvalContext { written, ..context }));
            }
            StopCondition::Changes(term) => {
                let before = std::mem::replace(&mut self.value, term.sample(context));
                return Some(Excerpt::of_sample(before));
            }
            StopCondition::Event(wanted) => events.intersects(*wanted),
        };
        triggers.then_some(Excerpt::Whole(Sample::None))
    }

    /// The number of list items that each check may have to compare.
    pub(super) fn items_compared(&self) -> usize {
        if let Sample::List(items) = &self.value { items.len() } else { 0 }
    }
}
