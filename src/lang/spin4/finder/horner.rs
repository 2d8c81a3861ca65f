//! A value that is beyond the search, by Horner's rule: x is multiplied by y, and turns then add a little to both.
//!
//! The plan is made backward from the value, until it meets registers that the search has reached.

use rustc_hash::FxHashMap;

use super::moves::{Move, Push, State};
use super::search::Search;
use crate::lang::spin4::Operator;

/// The most turns after one multiplication. With this many, x can always be made a multiple of a small y.
const MOST_TURNS: i64 = 7;
const LARGEST_BASE: i64 = 240;
/// The plans that are kept at each multiplication, for one base.
const BEAM: usize = 8;

#[derive(Clone)]
struct Plan {
    /// The registers at its start.
    start: [i64; 2],
    /// What they are after the turns of each multiplication, last first.
    waypoints: Vec<[i32; 2]>,
    /// About its characters.
    cost: usize,
}

/// Moves from a start of `search` after which x is `value`.
pub(super) fn moves_to(value: i32, search: &Search) -> Option<(usize, Vec<Move>)> {
    let mut reached = FxHashMap::default();
    for length in 0..=search.length() {
        search
            .level(length)
            .for_each(|(node, state)| _ = reached.entry(state.registers).or_insert((length, node, state)));
    }
    let meeting = |plan: &Plan| reached.get(&plan.start.map(|register| register as i32));
    let mut complete: Vec<_> = (2..=LARGEST_BASE)
        .flat_map(|base| plans(value, base))
        .filter_map(|plan| Some((plan.cost + meeting(&plan)?.0, *meeting(&plan)?, plan)))
        .collect();
    complete.sort_by_key(|(cost, ..)| *cost);
    let realise = |(_, (_, node, state), plan): (usize, (usize, usize, State), Plan)| {
        let (start, mut moves) = search.path(node);
        plan.waypoints.iter().rev().try_fold(state, |state, &waypoint| {
            let multiply = Move::Assign(0, Push::Combine(Operator::Multiply));
            let turns = Search::turns_to(state.after(multiply)?, waypoint)?;
            moves.extend([multiply].iter().chain(&turns));
            turns.into_iter().try_fold(state.after(multiply)?, State::after)
        })?;
        Some((start, moves))
    };
    complete.into_iter().filter_map(realise).take(4).min_by_key(|(_, moves)| super::moves::spell(moves).len())
}

/// Plans of every number of multiplications, that end with about `base` in y.
fn plans(value: i32, base: i64) -> Vec<Plan> {
    let (mut all, mut beam) =
        (Vec::new(), vec![Plan { start: [value.into(), base], waypoints: Vec::new(), cost: 0 }]);
    while !beam.is_empty() {
        let mut next = Vec::new();
        for plan in beam.iter().filter(|plan| plan.start[0].abs() > 2 * MOST_TURNS) {
            let [x, y] = plan.start;
            for factor in (y - MOST_TURNS..=y + MOST_TURNS)
                .filter(|&factor| factor > 1 && factor.abs_diff(base) <= MOST_TURNS as u64)
            {
                // Each turn moves both registers by 1, so their changes are both odd or both even.
                let least = (x + MOST_TURNS).rem_euclid(factor) - MOST_TURNS;
                for added in (least..=MOST_TURNS)
                    .step_by(factor as usize)
                    .filter(|added| (added + y - factor) % 2 == 0)
                {
                    let turns = added.abs().max((y - factor).abs()) as usize;
                    let waypoints = plan.waypoints.iter().copied().chain([[x as i32, y as i32]]).collect();
                    let cost = plan.cost + 4 + if turns > 0 { turns + 5 } else { 0 };
                    next.extend(i32::try_from(x - added).ok().map(|_| Plan {
                        start: [(x - added) / factor, factor],
                        waypoints,
                        cost,
                    }));
                }
            }
        }
        next.sort_by_key(|plan| (plan.cost, plan.start));
        all.extend(next.iter().cloned());
        next.truncate(BEAM);
        beam = next;
    }
    all
}
