//! CUBE's own debugger command.

use super::finder::{Finder, Goal, spell};
use super::{Cell, Cube, Face, Hypercube, Twist};
use crate::lang::{Found, Reliance, Tool, ToolAnswer, ToolRun};
use crate::machine::{Slot, fit};
use crate::source::{Diagnostic, count};

pub(super) static TOOLS: [Tool; 1] = [Tool {
    name: "find",
    arguments: "FACE VALUE|FACE",
    help: "CUBE: the shortest twists after which the first ring reads VALUE, or what the second does now, whatever that is",
    completions: || Face::NAMES.map(String::from).into(),
    start: |_, machine, arguments| {
        let (cube, depth) = machine
            .downcast()
            .map_or((Cube::FRESH, 0), |hyper: &Hypercube| (*hyper.current(), hyper.depth()));
        let face = arguments.word("a face")?.parse()?;
        let goal = match arguments.peek().is_some_and(|word| word.starts_with(char::is_alphabetic)) {
            true => Goal::Ring(arguments.word("a face")?.parse()?),
            false => Goal::Value(
                fit(&arguments.integer("a value or a face")?, "a ring of 8 bits", 0..=u8::MAX)
                    .map_err(Diagnostic::error)?,
            ),
        };
        Ok(Box::new(Find { finder: Finder::new(&cube, face, goal)?, cube, depth, face, goal }))
    },
}];

struct Find {
    finder: Finder,
    cube: Cube,
    depth: i64,
    face: Face,
    goal: Goal,
}

impl Find {
    /// The bits that `twists` bring to the face.
    fn sources(&self, twists: &[Twist]) -> Vec<(Slot, u8, u8)> {
        let source =
            |bit| twists.iter().rfold(self.face.sticker(bit), |at, twist| twist.permutation().0[at].into());
        let mask = |face: Face| {
            (0..8)
                .map(source)
                .filter(|sticker| sticker / 8 == face as usize)
                .map(|sticker| 1 << (sticker % 8))
                .sum()
        };
        let rings =
            Face::ALL.map(|face| (Cell::Ring(face).slot(self.depth), self.cube.ring(face), mask(face)));
        rings.into_iter().filter(|(.., mask)| *mask != 0).collect()
    }
}

impl ToolRun for Find {
    fn work(&mut self) -> Result<Option<ToolAnswer>, Diagnostic> {
        let Some(twists) = self.finder.search() else { return Ok(None) };
        let caveat = format!(
            "this holds for the present bits only, some of which came from input; `find {} U` carries a whole ring, whatever it holds",
            self.face.name()
        );
        Ok(Some(ToolAnswer::Found(Found {
            title: "the shortest twists are",
            code: spell(&twists),
            remarks: twists
                .is_empty()
                .then(|| "it reads that already: no twists needed".into())
                .into_iter()
                .collect(),
            reliance: matches!(self.goal, Goal::Value(_))
                .then(|| Reliance { bytes: self.sources(&twists), caveat }),
        })))
    }

    fn progress(&self) -> (String, Option<f64>) {
        (format!("trying runs of {}", count(self.finder.length(), "turn")), None)
    }
}
