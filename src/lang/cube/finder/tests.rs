//! The finder against a breadth-first search, and its answers run on the machine.

use std::collections::HashSet;

use proptest::prelude::*;

use super::*;
use crate::lang::cube::cube_after;
use crate::testing::debugging::{open, run};
use crate::testing::seeded;

fn finish(mut finder: Finder) -> Vec<Twist> {
    loop {
        if let Some(twists) = finder.search() {
            return twists;
        }
    }
}

fn solve(cube: &Cube, face: Face, value: u8) -> Vec<Twist> {
    finish(Finder::new(cube, face, Goal::Value(value)).unwrap())
}

/// Returns the fewest turns that put each value on `face`, or `None` for a value that needs more than `depth`.
fn breadth_first(start: Cube, face: Face, depth: usize) -> [Option<usize>; 256] {
    let rings = |cube: &Cube| Face::ALL.map(|face| cube.ring(face));
    let mut distances = [None; 256];
    let mut seen = HashSet::from([rings(&start)]);
    let mut layer = vec![start];
    for distance in 0..=depth {
        for cube in &layer {
            distances[usize::from(cube.ring(face))].get_or_insert(distance);
        }
        if distance < depth {
            let next = layer
                .iter()
                .flat_map(|&cube| Twist::quarter_turns().map(move |twist| twisted(cube, &[twist])));
            layer = next.filter(|cube| seen.insert(rings(cube))).collect();
        }
    }
    distances
}

#[test]
fn answers_from_the_usual_start_are_shortest_and_work_on_the_machine() {
    let start = cube_after("X*").unwrap();
    let distances = breadth_first(start, Face::D, 6);
    for value in 0..=u8::MAX {
        let twists = solve(&start, Face::D, value);
        assert_eq!(twists.len(), distances[usize::from(value)].unwrap_or(7), "{value}");
        assert_eq!(cube_after(&format!("X*{}", spell(&twists))).unwrap().ring(Face::D), value);
    }
    assert_eq!([72, 101, 108].map(|value| distances[value]), [Some(4); 3]);
}

#[test]
fn the_large_tables_give_the_lengths_of_the_small_ones() {
    let cube = cube_after("X*RUF'LDB'RRUFL'DDBU'").unwrap();
    for value in [255, 254, 0b0101_1111, 77] {
        let mut finder = Finder::new(&cube, Face::F, Goal::Value(value)).unwrap();
        finder.bound.add_orbit_tables(finder.moves);
        let found = finish(finder);
        assert_eq!(found.len(), solve(&cube, Face::F, value).len());
        assert_eq!(twisted(cube, &found).ring(Face::F), value);
    }
}

#[test]
fn impossible_values_are_refused_with_the_reason() {
    let refusal = |code, value| {
        Finder::new(&cube_after(code).unwrap(), Face::D, Goal::Value(value)).err().unwrap().to_string()
    };
    assert!(refusal("*", 2).contains("edge bits on edges"));
    assert!(refusal("*UF=*", 5).contains("travel together"));
}

#[test]
fn from_any_cube_a_value_is_found_at_its_distance_or_is_out_of_reach() {
    let sparse = (any::<u8>(), any::<u8>(), any::<u8>()).prop_map(|(a, b, c)| a & b & c);
    seeded(12, ([(); 6].map(|()| sparse.clone()), 0..6_usize, any::<bool>()), |(rings, face, inverted)| {
        let mut cube = Cube::FRESH;
        let face = Face::ALL[face];
        for (face, ring) in Face::ALL.into_iter().zip(rings) {
            cube.set_ring(face, if inverted { !ring } else { ring });
        }
        for (value, distance) in (0..=u8::MAX).zip(breadth_first(cube, face, 4)).step_by(5) {
            if Finder::new(&cube, face, Goal::Value(value)).is_err() {
                assert_eq!(distance, None);
                continue;
            }
            let twists = solve(&cube, face, value);
            assert_eq!(twisted(cube, &twists).ring(face), value);
            assert_eq!(Some(twists.len()).filter(|&length| length <= 4), distance);
        }
    });
}

#[test]
fn a_ring_is_carried_bit_for_bit() {
    for (to, from, length) in
        [(Face::D, Face::D, 0), (Face::R, Face::F, 6), (Face::L, Face::U, 7), (Face::D, Face::U, 8)]
    {
        let twists = finish(Finder::new(&Cube::FRESH, to, Goal::Ring(from)).unwrap());
        assert_eq!(twists.len(), length);
        for value in 0..=u8::MAX {
            let code = format!(
                "set bits.{} = {value}; exec pm{}; print bits.{}",
                from.name(),
                spell(&twists),
                to.name()
            );
            assert_eq!(run(&mut open(crate::Language::Cube, "", &[]), &code), value.to_string());
        }
    }
}

#[test]
fn an_answer_that_relies_on_input_says_so() {
    let has_caveat = |code, commands| {
        let reply = run(&mut open(crate::Language::Cube, code, &["Q"]), commands);
        reply.contains("holds for the present bits only")
    };
    assert!(has_caveat("I*", "continue; find D 81") && has_caveat("I*URX*", "continue; find D 255"));
    assert!(has_caveat("", "exec I*; find D 81") && has_caveat("I*", "continue; find U 81"));
    assert!(!has_caveat("I*", "continue; find D U") && !has_caveat("X*", "continue; find D 81"));
    assert!(!has_caveat("I!CX*", "continue; find D 81"));
}
