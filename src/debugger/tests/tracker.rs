//! A simple reference for origins. It steps forward, and keeps beside every value the step that created it.
//!
//! It interprets the instructions itself, so that it does not depend on the effects that the machines report.
//! The one exception is the permutation of a CUBE twist.

use std::collections::{HashMap, VecDeque};

use crate::debugger::Edit;
use crate::lang::Language;
use crate::lang::cube::{self, Face, Hypercube};
use crate::lang::klein::Klein;
use crate::lang::ninety::{Ninety, dot};
use crate::lang::spin4::{self, Spin4};
use crate::machine::{DynMachine, Effect, Io, Machine, Snapshot};

/// The length of a list of origins for a field of fixed size. It is enough for the bits of CUBE's six faces.
const FIXED_LENGTH: usize = 48;

/// Where a value that a Klein instruction pushes comes from.
#[derive(Clone, Copy)]
enum Pushed {
    New,
    /// The value that the instruction popped, counted from the top.
    Popped(usize),
}

pub(super) struct Tracker {
    language: Language,
    /// The origins of each field's items, by field name and cube depth. In CUBE each bit has its own entry.
    lists: HashMap<(&'static str, i64), VecDeque<u64>>,
    /// The origin of each byte of the output.
    pub printed: Vec<u64>,
}

impl Tracker {
    pub(super) fn new(language: Language, machine: &dyn DynMachine) -> Self {
        let mut tracker = Self { language, lists: HashMap::new(), printed: Vec::new() };
        for (field, name) in
            machine.names().into_iter().enumerate().filter(|(field, _)| machine.is_growable(*field))
        {
            *tracker.list(name.text, 0) = vec![0; machine.length(field)].into();
        }
        tracker
    }

    fn list(&mut self, name: &'static str, depth: i64) -> &mut VecDeque<u64> {
        let length = if ["stack", "scope"].contains(&name) { 0 } else { FIXED_LENGTH };
        self.lists.entry((name, depth)).or_insert_with(|| vec![0; length].into())
    }

    /// Returns the entries of a list of origins that belong to item `index` of the field `name`.
    fn entries(name: &str, index: usize) -> std::ops::Range<usize> {
        if ["data", "bits"].contains(&name) { 8 * index..8 * index + 8 } else { index..index + 1 }
    }

    pub(super) fn origin(&mut self, machine: &dyn DynMachine, field: usize, index: usize) -> u64 {
        let slot = machine.slot(field, index);
        let name = machine.names()[slot.field].text;
        *self.list(name, slot.bank).range(Self::entries(name, slot.index)).max().unwrap()
    }

    /// Records that `step` created item `index` of the field `name`.
    fn make(&mut self, name: &'static str, depth: i64, index: usize, step: u64) {
        for origin in self.list(name, depth).range_mut(Self::entries(name, index)) {
            *origin = step;
        }
    }

    /// Takes a step, and records `number` as the origin of the values that it creates.
    /// Returns whether the step could be taken.
    pub(super) fn step(&mut self, snapshot: &mut Snapshot, io: &mut Io, number: u64) -> bool {
        let before = snapshot.machine.duplicate();
        let Ok(step) = snapshot.step_once(io) else { return false };
        let text = &io.output()[step.output.clone()];
        match self.language {
            Language::Klein => self.klein(before.downcast().unwrap(), number, text),
            Language::Spin4 => self.spin4(before.downcast().unwrap(), number, text),
            Language::Cube => self.cube(before.downcast().unwrap(), &step.effects.0, number, text),
            Language::Ninety => self.ninety(before.downcast().unwrap(), number, text),
        }
        for (field, name) in before.names().into_iter().enumerate() {
            if ["pc", "row", "col", "dir", "string", "depth"].contains(&name.text)
                && before.read(field, 0) != snapshot.machine.read(field, 0)
            {
                self.make(name.text, 0, 0, number);
            }
        }
        true
    }

    /// Applies `edit`, and records the current step as the origin of the values that it creates.
    pub(super) fn change(&mut self, edit: &Edit, snapshot: &mut Snapshot, io: &mut Io) {
        let step = snapshot.step;
        let names = snapshot.machine.names();
        match edit {
            Edit::Write { field, index, .. } => {
                let slot = snapshot.machine.slot(*field, *index);
                self.make(names[slot.field].text, slot.bank, slot.index, step);
            }
            Edit::Replace { field, values } => {
                *self.list(names[*field].text, 0) = vec![step; values.len()].into()
            }
            Edit::Push { .. } => self.list("stack", 0).push_back(step),
            Edit::Pop { .. } => {
                self.list("stack", 0).pop_back();
            }
            Edit::Exec(_) => {
                // The code runs with its own program counter, so the program's keeps its origin.
                let pc_origin = self.list("pc", 0)[0];
                let mut fork = edit.fork(snapshot).unwrap();
                while self.step(&mut fork, io, step) {}
                self.make("pc", 0, 0, pc_origin);
            }
        }
        edit.apply(snapshot, io).unwrap();
    }

    fn klein(&mut self, klein: &Klein, step: u64, text: &[u8]) {
        let cell = klein.cell(klein.pointer().row, klein.pointer().column).unwrap_or(b'.');
        let (pops, pushes): (_, &[Pushed]) = match cell {
            b'"' => (0, &[]),
            _ if klein.is_in_string() => (0, &[Pushed::New]),
            b'0'..=b'9' => (0, &[Pushed::New]),
            b'+' | b'*' => (2, &[Pushed::New]),
            b'-' => (1, &[Pushed::New]),
            b':' if self.list("stack", 0).is_empty() => (0, &[Pushed::New]),
            b':' => (1, &[Pushed::Popped(0), Pushed::Popped(0)]),
            b'$' => (2, &[Pushed::Popped(0), Pushed::Popped(1)]),
            b'?' => (1, &[]),
            b'(' | b')' => (1, &[Pushed::Popped(0)]),
            _ => (0, &[]),
        };
        let runs = |instruction: u8| cell == instruction && !klein.is_in_string();
        let from = if runs(b')') { "scope" } else { "stack" };
        let to = if runs(b'(') { "scope" } else { "stack" };
        let popped: Vec<_> = (0..pops).map(|_| self.list(from, 0).pop_back().unwrap_or(step)).collect();
        for pushed in pushes {
            let origin = match *pushed {
                Pushed::New => step,
                Pushed::Popped(index) => popped[index],
            };
            self.list(to, 0).push_back(origin);
        }
        self.print_list("stack", text, b' ', step);
    }

    /// Records the origins of `text`, the printed form of the list `name`. Its punctuation comes from `step`.
    fn print_list(&mut self, name: &'static str, text: &[u8], separator: u8, step: u64) {
        for (index, word) in text.split_inclusive(|&byte| byte == separator).enumerate() {
            for byte in word {
                let origin = if b"-0123456789".contains(byte) { self.list(name, 0)[index] } else { step };
                self.printed.push(origin);
            }
        }
    }

    fn spin4(&mut self, spin: &Spin4, step: u64, text: &[u8]) {
        let address = Machine::address(spin);
        let instruction = spin.map().instruction(address);
        match (spin.op(address).unwrap(), &*instruction) {
            (spin4::Op::Turn { operator: None, .. }, _) => {}
            (spin4::Op::Turn { operator: Some(_), .. }, _) => {
                self.make("x", 0, 0, step);
                self.make("y", 0, 0, step);
            }
            (_, "+" | "-" | "*" | "/" | "[,n]" | "[,c]") => self.list("stack", 0).push_back(step),
            (_, "x" | "y") => {
                let origin = self.list(if instruction == "x" { "x" } else { "y" }, 0)[0];
                self.list("stack", 0).push_back(origin);
            }
            (_, "[>]" | "[<]") if self.list("stack", 0).is_empty() => {}
            (_, "[>]") => self.list("stack", 0).rotate_right(1),
            (_, "[<]") => self.list("stack", 0).rotate_left(1),
            (spin4::Op::Pop(_) | spin4::Op::PopTwice(..), _) => {
                for register in instruction.matches(['x', 'y']) {
                    if let Some(origin) = self.list("stack", 0).pop_back() {
                        self.make(if register == "x" { "x" } else { "y" }, 0, 0, origin);
                    }
                }
            }
            _ => {}
        }
        let top = self.list("stack", 0).back().copied();
        self.printed.extend(text.iter().map(|_| top.unwrap()));
    }

    fn cube(&mut self, hyper: &Hypercube, effects: &[Effect], step: u64, text: &[u8]) {
        let depth = hyper.depth();
        let address = Machine::address(hyper);
        let faces = |only: Option<Face>| {
            Face::ALL.into_iter().filter(move |face| only.is_none_or(|only| only == *face))
        };
        let mut copy = |from: &'static str, to: &'static str, to_depth: i64, only| {
            for entry in faces(only).flat_map(|face| Self::entries(from, face as usize)) {
                self.list(to, to_depth)[entry] = self.list(from, depth)[entry];
            }
        };
        match (hyper.op(address).unwrap(), &*hyper.map().instruction(address)) {
            (cube::Op::Load(only), _) => copy("data", "bits", depth, only),
            (cube::Op::Save(only), _) => copy("bits", "data", depth, only),
            (_, "{") => copy("data", "data", depth + 1, None),
            (_, "}") => copy("data", "data", depth - 1, None),
            (cube::Op::Twist(_), _) => {
                let Some(Effect::Permute { from, .. }) = effects.first() else { panic!("a twist permutes") };
                let bits = self.list("bits", depth);
                *bits = from.iter().map(|&from| bits[from.into()]).collect();
            }
            (cube::Op::Execute(only), _) => {
                let gates = faces(only).filter(|face| [Face::L, Face::R, Face::B].contains(face));
                for face in gates {
                    self.make("data", depth, face as usize, step);
                }
            }
            (cube::Op::Clear(only), _) => {
                for face in faces(only) {
                    self.make("data", depth, face as usize, step);
                    self.make("bits", depth, face as usize, step);
                }
                if only.is_none() {
                    self.make("core", depth, 0, step);
                }
            }
            (_, "I") => self.make("data", depth, Face::U as usize, step),
            (_, "!" | "+" | "-" | "p" | "m") => self.make("core", depth, 0, step),
            _ => {}
        }
        // The data cell of F is always 1, so nothing that was copied there counts.
        for nearby_depth in depth - 1..=depth + 1 {
            self.make("data", nearby_depth, Face::F as usize, 0);
        }
        let output = self.origin(hyper, (hyper as &dyn DynMachine).field("data").unwrap(), Face::D as usize);
        self.printed.extend(text.iter().map(|_| output));
    }

    fn ninety(&mut self, ninety: &Ninety, step: u64, text: &[u8]) {
        let command = ninety.command().unwrap();
        let fires = !dot(&command.a, ninety.s()).is_zero();
        for (index, addend) in command.b.iter().enumerate() {
            if fires && !addend.is_zero() {
                self.make("s", 0, index, step);
            }
        }
        self.print_list("s", text, b',', step);
    }
}
