//! A parsed CUBE program.

use super::fuse::FusedRuns;
use super::machine::WARNINGS;
use super::{Face, Twist, narrate};
use crate::machine::{Address, Derivation, Executable, Listing, Slot, SourceMap, Step, Warning};

#[derive(Debug)]
pub(crate) struct Code {
    pub(super) ops: Vec<Op>,
    pub(super) fused_runs: FusedRuns,
    pub(super) listing: Listing,
    /// Whether `P` prints a number instead of a character, as with `--numeric`.
    pub(super) prints_numbers: bool,
}

impl Code {
    pub(crate) fn op(&self, address: Address) -> Option<Op> {
        self.ops.get(address.index()).copied()
    }
}

impl Executable for Code {
    fn map(&self) -> &dyn SourceMap {
        &self.listing
    }

    fn narrate(&self, step: &Step) -> String {
        self.op(step.address).map(|op| narrate::step(op, step)).unwrap_or_default()
    }

    fn derive(&self, step: &Step, slot: Slot) -> Derivation {
        self.op(step.address).map(|op| narrate::derivation(op, step, slot)).unwrap_or_default()
    }

    fn warnings(&self) -> &'static [Warning] {
        &WARNINGS
    }
}

/// An instruction. Where one takes an `Option<Face>`, `None` means all six faces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    Twist(Twist),
    /// `*` copies the data cell to the ring.
    Load(Option<Face>),
    /// `=` copies the ring to the data cell.
    Save(Option<Face>),
    Execute(Option<Face>),
    Clear(Option<Face>),
    Input,
    Print,
    SetCore,
    AddToCore,
    SubtractFromCore,
    Increment,
    Decrement,
    /// `(`. `exit` is the index of the instruction after the `)`.
    Open {
        exit: u32,
    },
    /// `)`. `body` is the index of the instruction after the `(`.
    Close {
        body: u32,
    },
    /// `[` and `]` move to a neighbouring cube.
    Enter(Side),
    /// `{` and `}` copy the data cells to a neighbouring cube.
    Send(Side),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Outer,
    Inner,
}
