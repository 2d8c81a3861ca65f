//! CUBE's `find` command.

use super::finder::{Finder, Goal, spell};
use super::{Cell, Cube, Face, Hypercube, Twist};
use crate::lang::{Arguments, Found, Program, Reliance, Tool, ToolAnswer, ToolRun};
use crate::machine::{DynMachine, fit};
use crate::source::{Diagnostic, count};

pub(super) static TOOLS: [Tool; 1] = [Tool {
    name: "find",
    arguments: "FACE VALUE|FACE",
    help: "CUBE: the shortest twists after which the first ring reads VALUE, or what the second does now, whatever that is",
    completions: || Face::NAMES.map(String::from).into(),
    start: start_find,
}];

fn start_find(
    _program: &Program,
    machine: &dyn DynMachine,
    arguments: &mut dyn Arguments,
) -> Result<Box<dyn ToolRun>, Diagnostic> {
    let hypercube: Option<&Hypercube> = machine.downcast();
    let cube = hypercube.map_or(Cube::FRESH, |hypercube| *hypercube.current());
    let depth = hypercube.map_or(0, Hypercube::depth);
    let face = arguments.word("a face")?.parse()?;
    let goal = parse_goal(arguments)?;
    Ok(Box::new(Find { finder: Finder::new(&cube, face, goal)?, cube, depth, face, goal }))
}

/// Reads a face if the next word starts with a letter, and otherwise a value.
fn parse_goal(arguments: &mut dyn Arguments) -> Result<Goal, Diagnostic> {
    if arguments.peek().is_some_and(|word| word.starts_with(char::is_alphabetic)) {
        return Ok(Goal::Ring(arguments.word("a face")?.parse()?));
    }
    let value = arguments.integer("a value or a face")?;
    let byte = fit(&value, "a ring of 8 bits", 0..=u8::MAX).map_err(Diagnostic::error)?;
    Ok(Goal::Value(byte))
}

/// A running `find` command.
struct Find {
    finder: Finder,
    /// The cube that the search starts from.
    cube: Cube,
    depth: i64,
    /// The face whose ring should meet `goal`.
    face: Face,
    goal: Goal,
}

impl Find {
    /// Returns the bits that `twists` bring to the target face. The answer is right only for their current values.
    fn reliance(&self, twists: &[Twist]) -> Reliance {
        let mut masks = [0; Face::ALL.len()];
        for bit in 0..8 {
            let mut sticker = self.face.sticker(bit);
            for twist in twists.iter().rev() {
                sticker = twist.permutation().source_of(sticker);
            }
            masks[sticker / 8] |= 1 << (sticker % 8);
        }
        let mut bytes = Vec::new();
        for (face, mask) in Face::ALL.into_iter().zip(masks) {
            if mask != 0 {
                bytes.push((Cell::Ring(face).slot(self.depth), self.cube.ring(face), mask));
            }
        }
        let caveat = format!(
            "this holds for the present bits only, some of which came from input; `find {} U` carries a whole ring, whatever it holds",
            self.face.name()
        );
        Reliance { bytes, caveat }
    }
}

impl ToolRun for Find {
    fn work(&mut self) -> Result<Option<ToolAnswer>, Diagnostic> {
        let Some(twists) = self.finder.search() else { return Ok(None) };
        let mut remarks = Vec::new();
        if twists.is_empty() {
            remarks.push("it reads that already: no twists needed".into());
        }
        let reliance = match self.goal {
            Goal::Value(_) => Some(self.reliance(&twists)),
            Goal::Ring(_) => None,
        };
        let found = Found { title: "the shortest twists are", code: spell(&twists), remarks, reliance };
        Ok(Some(ToolAnswer::Found(found)))
    }

    fn progress(&self) -> (String, Option<f64>) {
        (format!("trying runs of {}", count(self.finder.length(), "turn")), None)
    }
}
