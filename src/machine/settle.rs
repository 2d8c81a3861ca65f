//! The parts of an expression that read only the step, as constants for as long as they keep their values.

use super::bounds::IntervalEvaluator;
use super::{Address, Bounds, Events, FieldSet, Formula, Int, Leap};

/// A part that keeps its value for fewer steps is left as it is.
pub(super) const FEWEST_STEPS: u64 = 1 << 10;

impl Formula {
    /// The same expression from `step` up to `last`, which this lowers as needed.
    pub(super) fn settled(&self, step: u64, last: &mut u64) -> Self {
        match self {
            Self::Unary(operator, operand) => Self::Unary(*operator, Box::new(operand.settled(step, last))),
            Self::Chain(first, rest) => {
                let is_free = |formula: &Self| [FieldSet::NONE, FieldSet::STEP].contains(&formula.reads());
                let free = rest.iter().take_while(|(_, operand)| is_free(operand)).count();
                let start = Self::Chain(first.clone(), rest[..free].into());
                let (first, rest) = match start.lasting_value(step, last) {
                    Some(value) => (Self::Constant(value), &rest[free..]),
                    None => (first.settled(step, last), &rest[..]),
                };
                Self::Chain(
                    Box::new(first),
                    rest.iter().map(|(operator, operand)| (*operator, operand.settled(step, last))).collect(),
                )
            }
            other => other.clone(),
        }
    }

    fn lasting_value(&self, step: u64, last: &mut u64) -> Option<Int> {
        let over = |steps| {
            IntervalEvaluator { leap: &Steps(steps), first_step: step, has_printed: true }.value(self)
        };
        let (mut lasts, mut at_most) = (FEWEST_STEPS, *last - step);
        let value = (self.reads() == FieldSet::STEP && lasts <= at_most).then(|| over(lasts))??;
        while lasts < at_most {
            let steps = at_most - (at_most - lasts) / 2;
            if over(steps).is_some() { lasts = steps } else { at_most = steps - 1 }
        }
        *last = step + lasts;
        Some(value)
    }
}

/// So many steps, of which nothing else is known.
struct Steps(u64);

impl Leap for Steps {
    fn steps(&self) -> u64 {
        self.0
    }

    fn events(&self) -> Events {
        Events::all()
    }

    fn is_endless(&self) -> bool {
        false
    }

    fn visits(&self, _address: Address) -> bool {
        true
    }

    fn length(&self, _field: usize) -> usize {
        1
    }

    fn bounds(&self, _field: usize, _index: usize) -> Option<Bounds> {
        None
    }
}
