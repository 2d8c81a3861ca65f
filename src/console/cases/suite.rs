//! A program's test cases, run one after another in slices.

use std::fmt;

use super::{Case, file, path_beside, without_line_breaks};
use crate::console::call;
use crate::debugger::{Destination, Request};
use crate::lang::{Options, Program, Variant};
use crate::machine::{Io, Runner, Status};
use crate::source::{Diagnostic, InputStream, Source, characters, count, read_file, shorten, visible};

/// The bytes of an output that are kept beyond the length of the expected one.
const KEPT_EXCESS: usize = 1 << 16;

pub(crate) struct Suite {
    program: Program,
    /// The file, as the program's own name would lead to it.
    pub name: String,
    pub cases: Vec<Listed>,
    /// Of the first cases, so far.
    pub verdicts: Vec<Verdict>,
    running: Option<Runner>,
}

pub(crate) struct Listed {
    pub case: Case,
    pub line: usize,
    options: Options,
    /// An error at its arguments, for the words of a complaint to be put into.
    place: Diagnostic,
}

pub(crate) struct Verdict {
    /// Missing if the program does not take the arguments.
    pub status: Option<Status>,
    pub steps: u64,
    /// Without trailing line breaks.
    pub output: Vec<u8>,
    pub problem: Option<Diagnostic>,
    /// The offset of the first character that is not as expected, or else where the output falls short.
    pub mismatch: Option<usize>,
    /// How much was printed.
    length: usize,
}

impl Verdict {
    pub(crate) fn has_passed(&self) -> bool {
        self.problem.is_none() && self.mismatch.is_none()
    }
}

impl Suite {
    pub(crate) fn open(program: &Program, step_limit: u64) -> Result<Self, Diagnostic> {
        let (path, name) = (path_beside(program.path()?), program.origin().name() + super::SUFFIX);
        if !path.exists() {
            return Err(Diagnostic::error(format!("there is no {name}"))
                .help("`keep` in the debugger starts it with the present run"));
        }
        let defaults = Options::default();
        let base = Options {
            max_steps: Some(step_limit),
            max_int_bits: defaults.max_int_bits,
            ..program.options().clone()
        };
        let mut cases = Vec::new();
        file::read(Source::from_bytes(&name, &read_file(&path)?)?, |case, entry, args| {
            let at = args.unwrap_or(entry);
            let options = call::parse(&case.args, &base).map_err(|error| at.blame(error))?;
            cases.push(Listed { line: entry.line(), options, place: at.error(""), case });
            Ok(())
        })?;
        Ok(Self { program: program.clone(), name, cases, verdicts: Vec::new(), running: None })
    }

    /// Whether it runs that very text.
    pub(crate) fn is_for(&self, program: &Program) -> bool {
        std::ptr::eq(self.program.bytes(), program.bytes())
    }

    pub(crate) fn has_cases_of(&self, other: &Self) -> bool {
        self.cases.iter().map(|listed| &listed.case).eq(other.cases.iter().map(|listed| &listed.case))
    }

    pub(crate) fn is_done(&self) -> bool {
        self.verdicts.len() == self.cases.len()
    }

    pub(crate) fn passed(&self) -> usize {
        self.verdicts.iter().filter(|verdict| verdict.has_passed()).count()
    }

    /// Works for about a millisecond, or for as long as the program takes to load.
    pub(crate) fn work(&mut self) {
        let Some(listed) = self.cases.get(self.verdicts.len()) else { return };
        match self.running.take().map_or_else(|| listed.start(&self.program), Ok) {
            Ok(mut runner) => match runner.work().status() {
                Some(status) => self.verdicts.push(listed.judge(status, &runner)),
                None => self.running = Some(runner),
            },
            Err(error) => {
                let problem = listed.place.clone().reworded(|key| format!("{key}{}", error.message()));
                let problem = Some(error.advice().into_iter().fold(problem, Diagnostic::help));
                self.verdicts.push(Verdict {
                    status: None,
                    steps: 0,
                    output: Vec::new(),
                    problem,
                    mismatch: None,
                    length: 0,
                });
            }
        }
    }

    pub(crate) fn finish(mut self) -> Self {
        while !self.is_done() {
            self.work();
        }
        self
    }

    /// Starts the debugger on a case, and goes to where it first went wrong.
    pub(crate) fn load(&self, index: usize) -> Option<Request> {
        let listed = self.cases.get(index)?;
        let options = Options { max_steps: self.program.options().max_steps, ..listed.options.clone() };
        let failure = self.verdicts.get(index).filter(|verdict| !verdict.has_passed());
        let destination =
            failure.map(|verdict| match verdict.mismatch.filter(|&offset| offset < verdict.length) {
                Some(offset) => Destination::Output(offset),
                // One step more shows the fault.
                None => Destination::Step(verdict.steps + u64::from(verdict.status == Some(Status::Fault))),
            });
        let variant = Variant {
            options,
            description: format!("case {}", index + 1),
            command: None,
            input: Some(listed.input()),
        };
        Some(Request::Switch(variant, destination))
    }
}

impl Listed {
    /// As standard input would give it.
    fn input(&self) -> Vec<u8> {
        let mut stream = InputStream::new(&self.case.input[..]);
        std::iter::from_fn(|| stream.read(0).ok()?).flatten().collect()
    }

    fn start(&self, program: &Program) -> Result<Runner, Diagnostic> {
        let mut runner = program
            .with_options(&self.options)?
            .runner(Io::keeping_output(self.options.limits().kept_output()));
        runner.io.feed(&self.input());
        runner.io.close();
        Ok(runner.proving(true))
    }

    fn judge(&self, status: Status, runner: &Runner) -> Verdict {
        let (expected, actual) = (&self.case.output[..], without_line_breaks(runner.output()));
        let alike =
            expected.iter().zip(runner.output()).take_while(|(expected, actual)| expected == actual).count();
        let starts = characters(&runner.output()[..runner.output().len().min(alike + char::MAX.len_utf8())])
            .map(|(at, _)| at);
        let start = if alike < runner.output().len() {
            starts.take_while(|&at| at <= alike).last().unwrap_or(0)
        } else {
            alike
        };
        Verdict {
            status: Some(status),
            steps: runner.snapshot.step,
            output: actual[..actual.len().min(expected.len() + KEPT_EXCESS)].into(),
            problem: runner.problem(),
            mismatch: (expected != actual).then_some(start),
            length: runner.output().len(),
        }
    }

    /// Its arguments and input, in short.
    pub(crate) fn call(&self) -> String {
        let input = (!self.case.input.is_empty()).then(|| format!("< {}", show(&self.case.input)));
        let parts: Vec<_> = Some(call::joined(&self.case.args))
            .filter(|args| !args.is_empty())
            .into_iter()
            .chain(input)
            .collect();
        if parts.is_empty() {
            "no arguments".into()
        } else {
            visible(&shorten(&parts.join(" "), 60)).into_owned()
        }
    }

    /// The expected and the actual output, from shortly before where they part.
    pub(crate) fn comparison(&self, verdict: &Verdict, lead: usize) -> [String; 2] {
        let skipped = characters(&self.case.output)
            .map(|(at, _)| at)
            .find(|at| at + lead >= verdict.mismatch.unwrap_or(0))
            .unwrap_or(0);
        [&self.case.output, &verdict.output].map(|output| {
            format!(
                "{}{}",
                if skipped > 0 { "…" } else { "" },
                show(output.get(skipped..).unwrap_or_default())
            )
        })
    }
}

/// Bytes in quotes, in which any two that differ look different.
pub(super) fn show(bytes: &[u8]) -> String {
    const LONGEST: usize = 200;
    let chunks = bytes[..bytes.len().min(8 * LONGEST)].utf8_chunks();
    let text: String = chunks
        .map(|chunk| format!("{}{}", chunk.valid().escape_debug(), chunk.invalid().escape_ascii()))
        .collect();
    format!("\"{}\"", shorten(&text.replace("\\'", "'"), LONGEST))
}

/// Each failure with expected against actual, and then the count.
impl fmt::Display for Suite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = visible(&self.name);
        for (index, (listed, verdict)) in
            self.cases.iter().zip(&self.verdicts).enumerate().filter(|(_, (_, it))| !it.has_passed())
        {
            let [expected, actual] = listed.comparison(verdict, 60);
            writeln!(f, "{name}:{}: case {} failed: {}", listed.line, index + 1, listed.call())?;
            writeln!(f, "  expected {expected}\n  actual   {actual}")?;
            verdict.problem.iter().try_for_each(|problem| writeln!(f, "  {}", problem.message()))?;
        }
        write!(f, "{name}: {} of {} passed", self.passed(), count(self.cases.len(), "case"))
    }
}
