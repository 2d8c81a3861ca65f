//! A CUBE program, decoded.

use std::collections::HashMap;

use super::geometry::{Permutation, Shuffle};
use super::machine::WARNINGS;
use super::{Face, Twist, narrate};
use crate::machine::{Address, Derivation, Executable, Listing, Slot, SourceMap, Step, Warning};

#[derive(Debug)]
pub(crate) struct Code {
    pub(super) ops: Vec<Op>,
    pub(super) fused_twists: Vec<FusedTwists>,
    pub(super) listing: Listing,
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

/// A face of `None` stands for all six.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    /// `fused` is the fused form of the run of twists that starts here, if there is one.
    Twist {
        twist: Twist,
        fused: Option<u8>,
    },
    Load(Option<Face>),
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
    Open {
        exit: u32,
    },
    Close {
        body: u32,
    },
    Enter(Side),
    Send(Side),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Outer,
    Inner,
}

/// Several twists as the one permutation that they compose to.
#[derive(Debug)]
pub(super) struct FusedTwists {
    pub length: usize,
    pub shuffle: Shuffle,
}

/// Marks the runs of twists in loops with their fused forms.
pub(super) fn fuse(ops: &mut [Op]) -> Vec<FusedTwists> {
    const LONGEST: usize = 256;
    let mut fused_twists = Vec::new();
    let mut known: HashMap<Vec<Twist>, u8> = HashMap::new();
    let mut depth = 0_usize;
    let twist_of = |op: &Op| if let Op::Twist { twist, .. } = op { Some(*twist) } else { None };
    let runs = ops.chunk_by_mut(|a, b| twist_of(a).and(twist_of(b)).is_some());
    for run in runs.flat_map(|run| run.chunks_mut(LONGEST)) {
        match run[0] {
            Op::Open { .. } => depth += 1,
            Op::Close { .. } => depth -= 1,
            Op::Twist { twist, .. } if depth > 0 && run.len() > 1 && fused_twists.len() <= u8::MAX.into() => {
                let fused =
                    *known.entry(run.iter().filter_map(twist_of).collect()).or_insert_with_key(|twists| {
                        let permutation = twists
                            .iter()
                            .fold(Permutation::identity(), |all, next| all.then(next.permutation()));
                        fused_twists
                            .push(FusedTwists { length: twists.len(), shuffle: Shuffle::new(&permutation) });
                        (fused_twists.len() - 1) as u8
                    });
                run[0] = Op::Twist { twist, fused: Some(fused) };
            }
            _ => {}
        }
    }
    fused_twists
}
