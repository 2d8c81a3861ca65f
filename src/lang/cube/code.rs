//! A CUBE program, decoded.

use std::collections::HashMap;

use super::geometry::{Permutation, Shuffle};
use super::{Face, Twist};
use crate::machine::Listing;

#[derive(Debug)]
pub(crate) struct Code {
    pub(super) ops: Vec<Op>,
    pub(super) rows: Vec<Row>,
    pub(super) listing: Listing,
    pub(super) prints_numbers: bool,
}

/// A face of `None` stands for all six.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    /// `row` is the fused form of the row of twists that starts here, if there is one.
    Twist {
        twist: Twist,
        row: Option<u8>,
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
pub(super) struct Row {
    pub length: usize,
    pub shuffle: Shuffle,
}

/// Marks the rows of twists in loops with their fused forms.
pub(super) fn fuse(ops: &mut [Op]) -> Vec<Row> {
    const LONGEST: usize = 256;
    let mut rows = Vec::new();
    let mut known: HashMap<Vec<Twist>, u8> = HashMap::new();
    let mut depth = 0_usize;
    let twist_of = |op: &Op| if let Op::Twist { twist, .. } = op { Some(*twist) } else { None };
    let runs = ops.chunk_by_mut(|a, b| twist_of(a).and(twist_of(b)).is_some());
    for run in runs.flat_map(|run| run.chunks_mut(LONGEST)) {
        match run[0] {
            Op::Open { .. } => depth += 1,
            Op::Close { .. } => depth -= 1,
            Op::Twist { twist, .. } if depth > 0 && run.len() > 1 && rows.len() <= u8::MAX.into() => {
                let row =
                    *known.entry(run.iter().filter_map(twist_of).collect()).or_insert_with_key(|twists| {
                        let permutation = twists
                            .iter()
                            .fold(Permutation::identity(), |all, next| all.then(next.permutation()));
                        rows.push(Row { length: twists.len(), shuffle: Shuffle::new(&permutation) });
                        (rows.len() - 1) as u8
                    });
                run[0] = Op::Twist { twist, row: Some(row) };
            }
            _ => {}
        }
    }
    rows
}
