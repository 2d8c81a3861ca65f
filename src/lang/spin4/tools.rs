//! Spin4's `find` command.

use super::fields::to_i32;
use super::finder::{Finder, State, Target};
use super::{Register, Spin4};
use crate::lang::{Arguments, Found, Program, Tool, ToolAnswer, ToolRun};
use crate::machine::{DynMachine, Io, Snapshot, run_snippet};
use crate::source::{Diagnostic, Source, count, shorten};

const TARGETS: [(&str, Target); 3] =
    [("x", Target::Register(Register::X)), ("y", Target::Register(Register::Y)), ("top", Target::Top)];

pub(super) static TOOLS: [Tool; 1] = [Tool {
    name: "find",
    arguments: "x|y|top VALUE",
    help: "Spin4: short code from the live state that puts VALUE in the register, or pushes it; the stack is kept",
    completions: || TARGETS.map(|(name, _)| name.into()).into(),
    start: start_find,
}];

fn start_find(
    _program: &Program,
    machine: &dyn DynMachine,
    arguments: &mut dyn Arguments,
) -> Result<Box<dyn ToolRun>, Diagnostic> {
    let word = arguments.word("x, y or top")?;
    let Some((_, target)) = TARGETS.into_iter().find(|(name, _)| *name == word) else {
        return Err(Diagnostic::error(format!("`{}` is not x, y or top", shorten(word, 20))));
    };
    let value = arguments.integer("a value")?;
    let value = to_i32(&value).map_err(Diagnostic::error)?;
    let Some(before) = machine.downcast().map(Spin4::without_stack) else {
        return Err(Diagnostic::error("this is no Spin4 program"));
    };
    let finder = Finder::new(State::new(before.registers(), before.matrix()), target, value);
    Ok(Box::new(Find { finder, target, before }))
}

/// A running `find` command.
struct Find {
    finder: Finder,
    target: Target,
    /// The machine that the code will run on, with its stack left out.
    before: Spin4,
}

impl Find {
    /// Runs `code` on a copy of the machine, and describes what it changes besides the target.
    fn side_effects(&self, code: &str) -> Result<String, Diagnostic> {
        let before = &self.before;
        let mut io = Io::default();
        let mut run = Snapshot::start(Box::new(before.clone()), &mut io).with_code(Source::new("", code))?;
        run_snippet(&mut run, &mut io).map_err(|refusal| refusal.diagnostic)?;
        let after = run.machine.downcast().unwrap_or(before);

        let mut changes = Vec::new();
        for register in [Register::X, Register::Y] {
            let is_target = matches!(self.target, Target::Register(target) if target == register);
            let old = before.registers()[register as usize];
            let new = after.registers()[register as usize];
            if !is_target && old != new {
                changes.push(format!("{} {old} → {new}", register.letter()));
            }
        }
        if before.matrix() != after.matrix() {
            changes.push("the basis".into());
        }
        Ok(if changes.is_empty() {
            "it changes nothing else".into()
        } else {
            format!("it also changes {}", changes.join(", "))
        })
    }
}

impl ToolRun for Find {
    fn work(&mut self) -> Result<Option<ToolAnswer>, Diagnostic> {
        let Some(code) = self.finder.search() else { return Ok(None) };
        let remark = if code.is_empty() {
            "it holds that already: no code needed".into()
        } else {
            self.side_effects(&code)?
        };
        Ok(Some(ToolAnswer::Found(Found {
            title: "short code is",
            code,
            remarks: vec![remark],
            reliance: None,
        })))
    }

    fn progress(&self) -> (String, Option<f64>) {
        (format!("trying code of {}", count(self.finder.length(), "character")), None)
    }
}
