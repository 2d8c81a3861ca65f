//! Every state that code of some length reaches, found one length after another.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::moves::{Move, Push, State};
use crate::lang::spin4::{Operator, Turn};

/// The operator and the direction of the group that the code ends in, if a turn may still join that.
type Group = Option<(Operator, bool)>;

pub(super) struct Search {
    nodes: Vec<Node>,
    /// The nodes of each length of code.
    levels: Vec<Range<usize>>,
    seen: FxHashSet<(State, Group)>,
    /// Each with the characters that it has cost already.
    starts: Vec<(State, usize)>,
    only_operator: Option<Operator>,
    most_nodes: usize,
}

struct Node {
    state: State,
    group: Group,
    way: Way,
}

#[derive(Clone, Copy)]
enum Way {
    Start(u32),
    After(u32, Option<Move>),
}

impl Search {
    pub(super) fn new(starts: Vec<(State, usize)>, most_nodes: usize) -> Self {
        Self {
            nodes: Vec::new(),
            levels: Vec::new(),
            seen: FxHashSet::default(),
            starts,
            only_operator: None,
            most_nodes,
        }
    }

    /// Turns with one operator, which must bring the registers to `goal` unless that is beyond 32 bits.
    pub(super) fn turns_to(start: State, goal: [i32; 2]) -> Option<Vec<Move>> {
        let by = |operator| {
            let mut search = Self { only_operator: Some(operator), ..Self::new(vec![(start, 0)], 1 << 16) };
            let reaches = |(_, state): &(usize, State)| state.registers == goal;
            while search.deepen() {
                if let Some((node, _)) = search.newest().find(reaches) {
                    return Some((search.length(), search.path(node).1));
                }
            }
            None
        };
        [Operator::Add, Operator::Subtract]
            .into_iter()
            .filter_map(by)
            .min_by_key(|(length, _)| *length)
            .map(|(_, moves)| moves)
    }

    /// That of the newest states.
    pub(super) fn length(&self) -> usize {
        self.levels.len().saturating_sub(1)
    }

    /// Adds the states that take one character more, unless it is full.
    pub(super) fn deepen(&mut self) -> bool {
        let (first, length) = (self.nodes.len(), self.levels.len());
        if first >= self.most_nodes || length > 64 {
            return false;
        }
        for index in 0..self.starts.len() {
            if self.starts[index].1 == length {
                self.add(self.starts[index].0, None, Way::Start(index as u32));
            }
        }
        let turns = |operator, is_positive| {
            (0..6).map(move |plane| Move::Turn(operator, Turn::new(plane, is_positive)))
        };
        let operators = self
            .only_operator
            .map_or(vec![Operator::Add, Operator::Subtract, Operator::Multiply], |only| vec![only]);
        let pushes = if self.only_operator.is_none() { &Push::ALL[..] } else { &[] };
        let singles: Vec<_> =
            pushes.iter().flat_map(|&push| [0, 1].map(|axis| Move::Assign(axis, push))).collect();
        let openings: Vec<_> =
            operators.into_iter().flat_map(|it| turns(it, true).chain(turns(it, false))).collect();
        let doubles: Vec<_> =
            pushes.iter().flat_map(|&x| pushes.iter().map(move |&y| Move::AssignBoth([x, y]))).collect();
        // A turn costs its digit, and a new direction its sign. `+[x]` has 4 characters, `(+0>)` 5 and `+-[xy]` 6.
        for (cost, moves) in [(1, &vec![]), (2, &vec![]), (4, &singles), (5, &openings), (6, &doubles)] {
            for index in length.checked_sub(cost).map_or(0..0, |level| self.levels[level].clone()) {
                match self.nodes[index].group {
                    Some((operator, is_positive)) if cost <= 2 => {
                        turns(operator, is_positive == (cost == 1)).for_each(|turn| self.follow(index, turn))
                    }
                    Some(_) => {}
                    None => moves.iter().for_each(|&step| self.follow(index, step)),
                }
            }
        }
        self.levels.push(first..self.nodes.len());
        true
    }

    fn follow(&mut self, from: usize, step: Move) {
        let Some(state) = self.nodes[from].state.after(step).filter(|_| self.nodes.len() < self.most_nodes)
        else {
            return;
        };
        let group =
            if let Move::Turn(operator, turn) = step { Some((operator, turn.is_positive())) } else { None };
        if self.add(state, group, Way::After(from as u32, Some(step))) && group.is_some() {
            self.add(state, None, Way::After(self.nodes.len() as u32 - 1, None));
        }
    }

    fn add(&mut self, state: State, group: Group, way: Way) -> bool {
        let is_new = self.seen.insert((state, group));
        self.nodes.extend(is_new.then_some(Node { state, group, way }));
        is_new
    }

    /// The nodes and the states of one length.
    pub(super) fn level(&self, length: usize) -> impl Iterator<Item = (usize, State)> {
        let nodes = self.levels.get(length).cloned().unwrap_or(0..0);
        nodes.filter(|&index| self.nodes[index].group.is_none()).map(|index| (index, self.nodes[index].state))
    }

    pub(super) fn newest(&self) -> impl Iterator<Item = (usize, State)> {
        self.level(self.length())
    }

    /// Which start a node comes from, and by which moves.
    pub(super) fn path(&self, mut node: usize) -> (usize, Vec<Move>) {
        let mut moves = Vec::new();
        loop {
            match self.nodes[node].way {
                Way::After(parent, step) => {
                    moves.extend(step);
                    node = parent as usize;
                }
                Way::Start(start) => return (start as usize, moves.into_iter().rev().collect()),
            }
        }
    }
}
