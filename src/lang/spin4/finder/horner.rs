//! Builds a value that is too large for the search to reach, by Horner's rule.
//!
//! The value is built in x, in rounds. Each round multiplies x by y, and then makes a few turns that add a small
//! amount to each register. So y stays near some *base*, and the amounts added to x are the value's digits.
//!
//! A plan is made backward from the value, a round at a time. It is usable if it starts from registers that the
//! search has reached.

use rustc_hash::FxHashMap;

use super::moves::{Move, Push, spell};
use super::search::{ASSIGN_COST, NEW_GROUP_COST, Reached, Search, turns_to};
use crate::lang::spin4::{Operator, Register};

/// The most turns in one round. With this many, x can always be made a multiple of a small y.
const MAX_TURNS: i64 = 7;
const MAX_BASE: i64 = 240;
/// For each base and number of rounds, only this many of the cheapest plans get another round.
const BEAM_WIDTH: usize = 8;
/// A plan's cost is only an estimate, so this many of the cheapest are turned into code and compared.
const PLANS_COMPARED: usize = 4;

/// `*[x]`, which starts each round.
const MULTIPLY: Move = Move::Assign(Register::X, Push::Combine(Operator::Multiply));

#[derive(Clone)]
struct Plan {
    /// The registers x and y before the first round.
    start: [i64; 2],
    /// The registers after each round, from the last round to the first.
    waypoints: Vec<[i32; 2]>,
    /// An estimate of the characters that the rounds take.
    cost: usize,
}

/// A plan whose starting registers the search has reached.
struct Candidate {
    plan: Plan,
    meeting_point: Reached,
    /// The plan's cost, plus the characters that lead to `meeting_point`.
    total_cost: usize,
}

/// Returns moves that lead from the start of `search` to a state in which x is `value`.
pub(super) fn moves_to(value: i32, search: &Search) -> Option<Vec<Move>> {
    let mut shortest_by_registers = FxHashMap::default();
    for length in 0..=search.length() {
        for reached in search.level(length) {
            shortest_by_registers.entry(reached.state.registers).or_insert((length, reached));
        }
    }

    let mut candidates = Vec::new();
    for plan in (2..=MAX_BASE).flat_map(|base| plans(value, base)) {
        let registers = plan.start.map(|register| register as i32);
        if let Some(&(length, meeting_point)) = shortest_by_registers.get(&registers) {
            candidates.push(Candidate { total_cost: plan.cost + length, meeting_point, plan });
        }
    }
    candidates.sort_by_key(|candidate| candidate.total_cost);
    candidates
        .iter()
        .filter_map(|candidate| candidate.moves(search))
        .take(PLANS_COMPARED)
        .min_by_key(|moves| spell(moves).len())
}

impl Candidate {
    /// Returns the moves to the meeting point and through every round, or `None` if a round cannot be made.
    fn moves(&self, search: &Search) -> Option<Vec<Move>> {
        let mut moves = search.path(self.meeting_point.node).moves;
        let mut state = self.meeting_point.state;
        for &waypoint in self.plan.waypoints.iter().rev() {
            let multiplied = state.after(MULTIPLY)?;
            let turns = turns_to(multiplied, waypoint)?;
            state = multiplied.after_all(&turns)?;
            moves.push(MULTIPLY);
            moves.extend(turns);
        }
        Some(moves)
    }
}

/// Returns plans of one round or more that end with `value` in x and `base` in y.
fn plans(value: i32, base: i64) -> Vec<Plan> {
    let mut all_plans = Vec::new();
    let mut beam = vec![Plan { start: [value.into(), base], waypoints: Vec::new(), cost: 0 }];
    while !beam.is_empty() {
        let mut longer_plans = Vec::new();
        for plan in &beam {
            plan.add_earlier_rounds(base, &mut longer_plans);
        }
        longer_plans.sort_by_key(|plan| (plan.cost, plan.start));
        all_plans.extend_from_slice(&longer_plans);
        longer_plans.truncate(BEAM_WIDTH);
        beam = longer_plans;
    }
    all_plans
}

impl Plan {
    /// Adds to `longer_plans` each plan that is this one with another round before it.
    fn add_earlier_rounds(&self, base: i64, longer_plans: &mut Vec<Self>) {
        let [x, y] = self.start;
        // An x this small needs no multiplication.
        if x.abs() <= 2 * MAX_TURNS {
            return;
        }
        // The new round starts with `factor` in y. Its turns add `x_change` to x and `y_change` to y.
        for factor in y - MAX_TURNS..=y + MAX_TURNS {
            if factor <= 1 || (factor - base).abs() > MAX_TURNS {
                continue;
            }
            let y_change = y - factor;
            // The product, `x - x_change`, must be a multiple of `factor`.
            let least_x_change = (x + MAX_TURNS).rem_euclid(factor) - MAX_TURNS;
            for x_change in (least_x_change..=MAX_TURNS).step_by(factor as usize) {
                let product = x - x_change;
                // Each turn changes both registers by ±1, so the changes are both odd or both even.
                let has_right_parity = (x_change + y_change) % 2 == 0;
                if !has_right_parity || i32::try_from(product).is_err() {
                    continue;
                }
                let turns = x_change.abs().max(y_change.abs()) as usize;
                let turns_cost = if turns > 0 { NEW_GROUP_COST + turns } else { 0 };
                longer_plans.push(Self {
                    start: [product / factor, factor],
                    waypoints: [&self.waypoints[..], &[[x as i32, y as i32]]].concat(),
                    cost: self.cost + ASSIGN_COST + turns_cost,
                });
            }
        }
    }
}
