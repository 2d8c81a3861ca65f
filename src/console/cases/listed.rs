//! One test case of a suite: starting its run, judging the result and describing it.

use super::file::CaseInFile;
use super::{Case, input, quote_bytes, trim_line_breaks};
use crate::console::call;
use crate::lang::{Options, Program};
use crate::machine::{Runner, Status};
use crate::source::{Diagnostic, characters, shorten, visible};

/// How many bytes of an output a verdict keeps beyond the length of the expected output.
const MAX_EXCESS_OUTPUT: usize = 64 << 10;
/// The most characters that [`ListedCase::call`] returns.
const MAX_CALL_LENGTH: usize = 60;

/// A case as its file lists it, with its arguments parsed.
pub(crate) struct ListedCase {
    pub case: Case,
    /// The line of the file on which the case starts.
    pub line: usize,
    pub(super) options: Options,
    /// An error that points at the case's arguments. Its message is only the name of the key, to which a problem is
    /// appended if the program refuses the arguments.
    args_error_template: Diagnostic,
}

/// The result of running one case.
pub(crate) struct Verdict {
    /// How the run ended. It is `None` if the program refused the arguments and never ran.
    pub status: Option<Status>,
    pub steps: u64,
    /// The actual output without trailing line breaks. It is cut if it is far longer than the expected one.
    pub output: Vec<u8>,
    /// Why the run did not start or did not halt.
    pub problem: Option<Diagnostic>,
    /// The byte offset of the first wrong character, or of the end of an output that is too short. It is `None` if
    /// the output is right, or if the program never ran.
    pub mismatch: Option<usize>,
    /// The length of the output before it was trimmed or cut.
    pub(super) printed_bytes: usize,
}

impl Verdict {
    pub(crate) fn has_passed(&self) -> bool {
        self.problem.is_none() && self.mismatch.is_none()
    }
}

impl ListedCase {
    /// Parses the arguments of the case. Limits that they do not set come from `base`.
    pub(super) fn new(found: CaseInFile<'_>, base: &Options) -> Result<Self, Diagnostic> {
        let args_entry = found.args.as_ref().unwrap_or(found.table);
        let options = call::parse(&found.case.args, base).map_err(|error| args_entry.blame(error))?;
        let args_error_template = args_entry.error("");
        Ok(Self { case: found.case, line: found.table.line(), options, args_error_template })
    }

    /// Returns the case's input as it would arrive through standard input: without a byte-order mark, and with CRLF
    /// read as LF.
    pub(super) fn input(&self) -> Vec<u8> {
        input::as_delivered(&self.case.input)
    }

    /// Prepares a run of `program` on this case. Fails if the program refuses the case's arguments.
    pub(super) fn start(&self, program: &Program) -> Result<Runner, Diagnostic> {
        let program = program.with_options(&self.options)?;
        let mut runner = program.runner(self.options.new_io());
        runner.io.feed(&self.input());
        runner.io.close();
        Ok(runner.detecting_loops(true))
    }

    /// Returns the verdict for a case that [`ListedCase::start`] has refused with `error`.
    pub(super) fn refused(&self, error: &Diagnostic) -> Verdict {
        let template = self.args_error_template.clone();
        let mut problem = template.reworded(|key| format!("{key}{}", error.message()));
        if let Some(advice) = error.advice() {
            problem = problem.help(advice);
        }
        Verdict {
            status: None,
            steps: 0,
            output: Vec::new(),
            problem: Some(problem),
            mismatch: None,
            printed_bytes: 0,
        }
    }

    /// Returns the verdict for the run of `runner`, which has ended with `status`.
    pub(super) fn judge(&self, status: Status, runner: &Runner) -> Verdict {
        let expected = &self.case.output[..];
        let printed = runner.output();
        let actual = trim_line_breaks(printed);
        let kept_length = actual.len().min(expected.len() + MAX_EXCESS_OUTPUT);
        Verdict {
            status: Some(status),
            steps: runner.snapshot.step,
            output: actual[..kept_length].into(),
            problem: runner.problem(),
            mismatch: (actual != expected).then(|| first_difference(expected, printed)),
            printed_bytes: printed.len(),
        }
    }

    /// Returns the case's arguments and input in a short form, such as `000 5 < "abc"`.
    pub(crate) fn call(&self) -> String {
        let mut parts = Vec::new();
        if !self.case.args.is_empty() {
            parts.push(call::joined(&self.case.args));
        }
        if !self.case.input.is_empty() {
            parts.push(format!("< {}", quote_bytes(&self.case.input)));
        }
        if parts.is_empty() {
            return "no arguments".into();
        }
        visible(&shorten(&parts.join(" "), MAX_CALL_LENGTH)).into_owned()
    }

    /// Returns the expected output and then the actual one, each in quotes. Both start about `context_bytes` before
    /// their first difference.
    pub(crate) fn comparison(&self, verdict: &Verdict, context_bytes: usize) -> [String; 2] {
        let earliest_start = verdict.mismatch.unwrap_or(0).saturating_sub(context_bytes);
        let start =
            character_offsets(&self.case.output).find(|&offset| offset >= earliest_start).unwrap_or(0);
        let ellipsis = if start > 0 { "…" } else { "" };
        let show =
            |output: &[u8]| format!("{ellipsis}{}", quote_bytes(output.get(start..).unwrap_or_default()));
        [show(&self.case.output), show(&verdict.output)]
    }
}

/// Returns the offset of the first character of `printed` that differs from `expected`. If `printed` is only the start
/// of `expected`, returns its length.
fn first_difference(expected: &[u8], printed: &[u8]) -> usize {
    let common_length = expected.iter().zip(printed).take_while(|(left, right)| left == right).count();
    if common_length == printed.len() {
        return common_length;
    }
    // The first byte that differs may be in the middle of a character. Find the start of that character.
    let searched_length = printed.len().min(common_length + char::MAX.len_utf8());
    let offsets = character_offsets(&printed[..searched_length]);
    offsets.take_while(|&offset| offset <= common_length).last().unwrap_or(0)
}

/// Returns the byte offset at which each character of `bytes` starts.
fn character_offsets(bytes: &[u8]) -> impl Iterator<Item = usize> {
    characters(bytes).map(|(offset, _)| offset)
}
