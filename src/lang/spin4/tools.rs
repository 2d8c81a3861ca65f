//! Spin4's own debugger command.

use super::finder::{Finder, State, Target};
use super::{REGISTER_NAMES, Register, Spin4};
use crate::lang::{Found, Tool, ToolAnswer, ToolRun};
use crate::machine::{Io, Snapshot, fit, run_snippet};
use crate::source::{Diagnostic, Source, count, shorten};

const TARGETS: [(&str, Target); 3] =
    [("x", Target::Register(Register::X)), ("y", Target::Register(Register::Y)), ("top", Target::Top)];

pub(super) static TOOLS: [Tool; 1] = [Tool {
    name: "find",
    arguments: "x|y|top VALUE",
    help: "Spin4: short code from the live state that puts VALUE in the register, or pushes it; the stack is kept",
    completions: || TARGETS.map(|(name, _)| name.into()).into(),
    start: |_, machine, arguments| {
        let word = arguments.word("x, y or top")?;
        let unknown = || Diagnostic::error(format!("`{}` is not x, y or top", shorten(word, 20)));
        let (_, target) = TARGETS.into_iter().find(|(name, _)| *name == word).ok_or_else(unknown)?;
        let value = fit(&arguments.integer("a value")?, "a 32-bit value", i32::MIN..=i32::MAX)
            .map_err(Diagnostic::error)?;
        let before = machine
            .downcast()
            .map(Spin4::without_stack)
            .ok_or_else(|| Diagnostic::error("this is no Spin4 program"))?;
        Ok(Box::new(Find {
            finder: Finder::new(State::new(before.registers(), before.matrix()), target, value),
            target,
            before,
        }))
    },
}];

struct Find {
    finder: Finder,
    target: Target,
    before: Spin4,
}

impl Find {
    /// What else the code changes, as the engine runs it.
    fn side_effects(&self, code: &str) -> Result<String, Diagnostic> {
        let mut io = Io::default();
        let mut run =
            Snapshot::start(Box::new(self.before.clone()), &mut io).with_code(Source::new("", code))?;
        run_snippet(&mut run, &mut io).map_err(|refusal| refusal.diagnostic)?;
        let (before, after) = (&self.before, run.machine.downcast().unwrap_or(&self.before));
        let is_other =
            |axis: &usize| !matches!(self.target, Target::Register(register) if register as usize == *axis);
        let registers = (0..2)
            .filter(is_other)
            .map(|axis| (REGISTER_NAMES[axis], before.registers()[axis], after.registers()[axis]));
        let mut changes: Vec<_> = registers
            .filter(|(_, old, new)| old != new)
            .map(|(name, old, new)| format!("{name} {old} → {new}"))
            .collect();
        changes.extend((before.matrix() != after.matrix()).then(|| "the basis".into()));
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
