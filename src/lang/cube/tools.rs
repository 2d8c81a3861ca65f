//! CUBE's own debugger command.

use super::finder::{Finder, spell};
use super::{Cube, Face, Hypercube};
use crate::lang::{Tool, ToolAnswer, ToolRun};
use crate::machine::fit;
use crate::source::{Diagnostic, count};

pub(super) static TOOLS: [Tool; 1] = [Tool {
    name: "find",
    arguments: "FACE VALUE",
    help: "CUBE: the shortest twists from the live cube after which that ring reads VALUE",
    completions: || Face::NAMES.map(String::from).into(),
    start: |_, machine, arguments| {
        let cube = machine.downcast().map_or(&Cube::FRESH, Hypercube::current);
        let face = arguments.word("a face")?.parse()?;
        let value = fit(&arguments.count("a value")?.into(), "a ring of 8 bits", 0..=u8::MAX);
        Ok(Box::new(Finder::new(cube, face, value.map_err(Diagnostic::error)?)?))
    },
}];

impl ToolRun for Finder {
    fn work(&mut self) -> Result<Option<ToolAnswer>, Diagnostic> {
        Ok(self.search().map(|twists| match twists.is_empty() {
            true => ToolAnswer::Text("it reads that already: no twists needed".into()),
            false => ToolAnswer::Code { title: "the shortest twists", code: spell(&twists) },
        }))
    }

    fn progress(&self) -> (String, Option<f64>) {
        (format!("trying runs of {}", count(self.length(), "turn")), None)
    }
}
