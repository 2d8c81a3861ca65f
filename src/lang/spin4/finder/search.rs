//! A breadth-first search over states, in order of the length of the code that reaches them.
//!
//! A *level* holds the states that code of one length reaches first. Lengths are counted in characters.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::moves::{Move, Push, State, TurnRun};
use crate::lang::spin4::{Operator, Register};

/// The characters that a turn adds when it joins the last run: `(+0>)` becomes `(+01>)`.
const SAME_RUN_COST: usize = 1;
/// The characters that a turn in the other direction adds: `(+0>)` becomes `(+0>1<)`.
const REVERSED_RUN_COST: usize = 2;
pub(super) const ASSIGN_COST: usize = "+[x]".len();
pub(super) const NEW_GROUP_COST: usize = "(+0>)".len();
const ASSIGN_BOTH_COST: usize = "+-[xy]".len();

/// The longest code that a search tries.
const MAX_LENGTH: usize = 64;
/// The node limit of each search in [`turns_to`].
const MAX_TURN_NODES: usize = 1 << 16;

pub(super) struct Search {
    nodes: Vec<SearchNode>,
    /// The range of `nodes` that each level occupies, indexed by length.
    levels: Vec<Range<usize>>,
    /// The `state` and `open_run` of every node.
    seen: FxHashSet<(State, Option<TurnRun>)>,
    starts: Vec<Start>,
    allowed_moves: AllowedMoves,
    max_nodes: usize,
}

/// A state from which a search sets out.
#[derive(Clone, Copy)]
pub(super) struct Start {
    pub state: State,
    /// The characters already spent on reaching `state`. The start joins the search at that level.
    pub length: usize,
}

/// A state that the search has reached.
#[derive(Clone, Copy)]
pub(super) struct Reached {
    /// The index of its node, for [`Search::path`].
    pub node: usize,
    pub state: State,
}

/// How the search got to a node.
pub(super) struct Path {
    /// The index of the [`Start`] that the path begins at.
    pub start: usize,
    pub moves: Vec<Move>,
}

#[derive(Clone, Copy)]
enum AllowedMoves {
    All,
    /// No assignments, and only turns with this operator.
    TurnsWith(Operator),
}

/// A turn makes two nodes with the same state. One has the turn's group still open, and can only be followed by
/// more turns in that group. The other has the group closed, and can be followed by any move.
struct SearchNode {
    state: State,
    /// The last run of the group that is still open, if there is one.
    open_run: Option<TurnRun>,
    link: Link,
}

/// Where a node came from.
#[derive(Clone, Copy)]
enum Link {
    Start { index: u32 },
    Move { parent: u32, last_move: Move },
    CloseGroup { parent: u32 },
}

impl Search {
    pub(super) fn new(starts: Vec<Start>, max_nodes: usize) -> Self {
        Self {
            nodes: Vec::new(),
            levels: Vec::new(),
            seen: FxHashSet::default(),
            starts,
            allowed_moves: AllowedMoves::All,
            max_nodes,
        }
    }

    /// Creates a search with `state` as its only start.
    pub(super) fn from_state(state: State, max_nodes: usize) -> Self {
        Self::new(vec![Start { state, length: 0 }], max_nodes)
    }

    /// Returns the length of code that the newest level stands for.
    pub(super) fn length(&self) -> usize {
        self.levels.len().saturating_sub(1)
    }

    /// Adds the next level. Returns false, and adds nothing, if the search has reached one of its limits.
    pub(super) fn deepen(&mut self) -> bool {
        let first_new_node = self.nodes.len();
        let length = self.levels.len();
        if first_new_node >= self.max_nodes || length > MAX_LENGTH {
            return false;
        }
        for index in 0..self.starts.len() {
            let start = self.starts[index];
            if start.length == length {
                self.add(start.state, None, Link::Start { index: index as u32 });
            }
        }
        self.extend_open_groups(SAME_RUN_COST, |run| run);
        self.extend_open_groups(REVERSED_RUN_COST, TurnRun::reversed);
        self.extend_closed_nodes(ASSIGN_COST, &self.allowed_moves.assignments());
        self.extend_closed_nodes(NEW_GROUP_COST, &self.allowed_moves.turns());
        self.extend_closed_nodes(ASSIGN_BOTH_COST, &self.allowed_moves.double_assignments());
        self.levels.push(first_new_node..self.nodes.len());
        true
    }

    /// Returns the nodes whose code is `cost` characters shorter than that of the level being built.
    fn nodes_shorter_by(&self, cost: usize) -> Range<usize> {
        match self.levels.len().checked_sub(cost) {
            Some(length) => self.levels[length].clone(),
            None => 0..0,
        }
    }

    /// Adds one turn, which takes `cost` characters, to each open group. `next_run` maps the group's last run to
    /// the run of the new turn.
    fn extend_open_groups(&mut self, cost: usize, next_run: impl Fn(TurnRun) -> TurnRun) {
        for parent in self.nodes_shorter_by(cost) {
            if let Some(run) = self.nodes[parent].open_run {
                for turn in next_run(run).moves() {
                    self.follow(parent, turn);
                }
            }
        }
    }

    /// Tries each of `moves`, which take `cost` characters, after each node that has no open group.
    fn extend_closed_nodes(&mut self, cost: usize, moves: &[Move]) {
        for parent in self.nodes_shorter_by(cost) {
            if self.nodes[parent].open_run.is_none() {
                for &next_move in moves {
                    self.follow(parent, next_move);
                }
            }
        }
    }

    /// Adds the nodes that `last_move` leads to from the node `parent`.
    fn follow(&mut self, parent: usize, last_move: Move) {
        if self.nodes.len() >= self.max_nodes {
            return;
        }
        let Some(state) = self.nodes[parent].state.after(last_move) else { return };
        let open_run = last_move.turn_run();
        let is_new = self.add(state, open_run, Link::Move { parent: parent as u32, last_move });
        if is_new && open_run.is_some() {
            let open_node = self.nodes.len() as u32 - 1;
            self.add(state, None, Link::CloseGroup { parent: open_node });
        }
    }

    /// Adds a node unless an equal one exists. Returns whether it was added.
    fn add(&mut self, state: State, open_run: Option<TurnRun>, link: Link) -> bool {
        let is_new = self.seen.insert((state, open_run));
        if is_new {
            self.nodes.push(SearchNode { state, open_run, link });
        }
        is_new
    }

    /// Returns the states that are first reached by code of `length` characters.
    pub(super) fn level(&self, length: usize) -> impl Iterator<Item = Reached> {
        let nodes = self.levels.get(length).cloned().unwrap_or(0..0);
        nodes
            .filter(|&node| self.nodes[node].open_run.is_none())
            .map(|node| Reached { node, state: self.nodes[node].state })
    }

    pub(super) fn newest_level(&self) -> impl Iterator<Item = Reached> {
        self.level(self.length())
    }

    pub(super) fn path(&self, mut node: usize) -> Path {
        let mut moves = Vec::new();
        loop {
            match self.nodes[node].link {
                Link::Move { parent, last_move } => {
                    moves.push(last_move);
                    node = parent as usize;
                }
                Link::CloseGroup { parent } => node = parent as usize,
                Link::Start { index } => {
                    moves.reverse();
                    return Path { start: index as usize, moves };
                }
            }
        }
    }
}

impl AllowedMoves {
    fn pushes(self) -> &'static [Push] {
        match self {
            Self::All => &Push::ALL,
            Self::TurnsWith(_) => &[],
        }
    }

    fn assignments(self) -> Vec<Move> {
        let into_each_register = |&push| [Move::Assign(Register::X, push), Move::Assign(Register::Y, push)];
        self.pushes().iter().flat_map(into_each_register).collect()
    }

    fn double_assignments(self) -> Vec<Move> {
        let pushes = self.pushes();
        pushes.iter().flat_map(|&x| pushes.iter().map(move |&y| Move::AssignBoth { x, y })).collect()
    }

    fn turns(self) -> Vec<Move> {
        let operators = match self {
            // Dividing by ±1 is the same as multiplying by it, so `/` would add nothing.
            Self::All => vec![Operator::Add, Operator::Subtract, Operator::Multiply],
            Self::TurnsWith(operator) => vec![operator],
        };
        let mut turns = Vec::new();
        for operator in operators {
            for is_positive in [true, false] {
                turns.extend(TurnRun { operator, is_positive }.moves());
            }
        }
        turns
    }
}

/// Returns the turns with the shortest code that take the registers from `start` to `goal`. They all add, or all
/// subtract.
///
/// Returns `None` if the search finds none, as when the registers would overflow on the way.
pub(super) fn turns_to(start: State, goal: [i32; 2]) -> Option<Vec<Move>> {
    let search_with = |operator| {
        let mut search = Search::from_state(start, MAX_TURN_NODES);
        search.allowed_moves = AllowedMoves::TurnsWith(operator);
        while search.deepen() {
            if let Some(reached) = search.newest_level().find(|reached| reached.state.registers == goal) {
                return Some((search.length(), search.path(reached.node).moves));
            }
        }
        None
    };
    let answers = [Operator::Add, Operator::Subtract].into_iter().filter_map(search_with);
    let (_, shortest) = answers.min_by_key(|(length, _)| *length)?;
    Some(shortest)
}
