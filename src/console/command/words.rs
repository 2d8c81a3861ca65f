//! Reading the words of one command line from left to right. Every error points at its place in the line.

use std::path::PathBuf;

use super::Command;
use crate::console::expr::{self, Assignment, ParseError};
use crate::console::{Outcome, QUOTE_LIMIT, Reply, parse_number, parse_signed};
use crate::debugger::{Expr, Request};
use crate::lang::Arguments;
use crate::machine::{DynMachine, Int, Location};
use crate::source::{Diagnostic, Position, Source, Span, expand_home, shorten, straighten};

/// A cursor over one command line.
///
/// Some methods have a parameter `expected`, such as `"a file name"`. It names the argument in the error for a line
/// that ends too early.
pub(super) struct Words<'a> {
    source: &'a Source,
    /// The part of the line that has not been taken yet.
    untaken: Span,
    /// The part of the line that was taken last.
    last_taken: Span,
    /// The command that the line starts with, once that is known. Errors show its usage.
    command: Option<&'static Command>,
    is_from_saved_file: bool,
}

/// Returns `word` without a format at its end, such as the `/x` of `print/x`.
pub(super) fn without_format(word: &str) -> &str {
    match word.split_once('/') {
        Some((name, _format)) if !name.is_empty() => name,
        _ => word,
    }
}

/// Taking text.
impl<'a> Words<'a> {
    pub(super) fn new(source: &'a Source, line: Span, is_from_saved_file: bool) -> Self {
        let last_taken = Span::new(line.start()..line.start());
        Self { source, untaken: line, last_taken, command: None, is_from_saved_file }
    }

    pub(super) fn set_command(&mut self, command: &'static Command) {
        self.command = Some(command);
    }

    pub(super) fn last_taken(&self) -> Span {
        self.last_taken
    }

    /// Returns whether the line is from a file that the debugger wrote.
    pub(super) fn is_from_saved_file(&self) -> bool {
        self.is_from_saved_file
    }

    /// Returns the rest of the line from the next word on, without taking it.
    pub(super) fn remaining(&self) -> &'a str {
        self.source.slice(self.untaken).trim_start()
    }

    /// Returns the text of the command file after this line.
    pub(super) fn following_lines(&self) -> &'a str {
        self.source.slice(Span::new(self.untaken.end()..self.source.text().len()))
    }

    /// Returns whether no word is left.
    pub(super) fn is_at_end(&self) -> bool {
        self.remaining().is_empty()
    }

    /// Skips whitespace, and takes the next `length` bytes.
    fn take(&mut self, length: usize) -> &'a str {
        let line_end = self.untaken.end();
        let start = line_end - self.remaining().len();
        self.last_taken = Span::new(start..start + length);
        self.untaken = Span::new(start + length..line_end);
        self.source.slice(self.last_taken)
    }

    /// Returns the next word without taking it. A space in single quotes counts as one word.
    pub(super) fn peek(&self) -> Option<&'a str> {
        const QUOTED_SPACE: &str = "' '";
        let remaining = self.remaining();
        if remaining.starts_with(QUOTED_SPACE) {
            Some(QUOTED_SPACE)
        } else {
            remaining.split_whitespace().next()
        }
    }

    /// Takes the next word, if there is one.
    pub(super) fn next(&mut self) -> Option<&'a str> {
        let word = self.peek()?;
        Some(self.take(word.len()))
    }

    /// Takes the name of the command. A format such as the `/x` of `print/x` is left as the next word.
    pub(super) fn command_name(&mut self) -> Option<&'a str> {
        let name = without_format(self.peek()?);
        Some(self.take(name.len()))
    }

    /// Takes `keyword` if it is next, and returns whether it was. Punctuation may follow it directly, as in `if(x)`.
    pub(super) fn eat(&mut self, keyword: &str) -> bool {
        let Some(after) = self.remaining().strip_prefix(keyword) else { return false };
        let is_start_of_longer_word = after.starts_with(|next: char| next.is_alphanumeric() || next == '_');
        if is_start_of_longer_word {
            return false;
        }
        self.take(keyword.len());
        true
    }

    /// Takes the next word, and fails if there is none.
    pub(super) fn word(&mut self, expected: &str) -> Result<&'a str, Diagnostic> {
        self.next().ok_or_else(|| self.missing(expected))
    }

    /// Takes the rest of the line without the whitespace around it, and fails if nothing is left.
    pub(super) fn rest(&mut self, expected: &str) -> Result<&'a str, Diagnostic> {
        if self.is_at_end() {
            return Err(self.missing(expected));
        }
        Ok(self.take(self.remaining().trim_end().len()))
    }

    /// Takes the rest of the line exactly as it is, except for the one space that separates it from the command.
    pub(super) fn verbatim(&mut self) -> &'a str {
        let text = self.source.slice(self.untaken);
        self.take(self.remaining().len());
        text.strip_prefix(char::is_whitespace).unwrap_or(text)
    }

    /// Fails if any word is left.
    pub(super) fn expect_end(&mut self) -> Result<(), Diagnostic> {
        let Some(extra) = self.next() else { return Ok(()) };
        let error = self.error(format!("unexpected `{}`", shorten(extra, QUOTE_LIMIT)));
        Err(self.with_usage(error))
    }

    /// Checks that no word is left, and returns `request` as the command's outcome.
    pub(super) fn end_with_request(&mut self, request: Request) -> Result<Outcome, Diagnostic> {
        self.expect_end()?;
        Ok(Outcome::Request(request))
    }

    /// Checks that no word is left, and returns `reply` as the command's outcome.
    pub(super) fn end_with_reply(&mut self, reply: Reply) -> Result<Outcome, Diagnostic> {
        self.expect_end()?;
        Ok(Outcome::Reply(reply))
    }
}

/// Taking typed arguments.
impl Words<'_> {
    /// Takes a number without a sign.
    pub(super) fn number<T: TryFrom<i128>>(&mut self, expected: &str) -> Result<T, Diagnostic> {
        parse_number(self.word(expected)?).map_err(|error| self.locate(error))
    }

    /// Takes a number without a sign, or returns `default` if no word is left.
    pub(super) fn number_or(&mut self, default: u64) -> Result<u64, Diagnostic> {
        if self.is_at_end() { Ok(default) } else { self.number("a count") }
    }

    /// Takes a place in the program: `LINE:COL`, `LINE` or `*INSTRUCTION`.
    pub(super) fn location(&mut self) -> Result<Location, Diagnostic> {
        let word = self.word("a place")?;
        parse_location(word).ok_or_else(|| {
            self.error(format!("`{}` is not a place", shorten(word, QUOTE_LIMIT)))
                .help("write LINE:COL, LINE or *INSTRUCTION; a condition follows `if`")
        })
    }

    /// Takes the rest of the line as an expression.
    pub(super) fn expr(&mut self, machine: &dyn DynMachine) -> Result<Expr, Diagnostic> {
        let text = self.rest("an expression")?;
        // A program that defines names of its own may have lost one since the file was saved. The stop or display
        // that uses the name is restored all the same.
        let allows_unknown_names = self.is_from_saved_file && machine.executable().aliases().is_some();
        match expr::parse(self.source, self.last_taken, machine) {
            Ok(expr) => Ok(expr),
            Err(ParseError::UnknownName(_)) if allows_unknown_names => Ok(expr::valueless(text)),
            Err(error) => Err(error.into()),
        }
    }

    /// Takes the rest of the line as an expression that can be true or false.
    pub(super) fn condition(&mut self, machine: &dyn DynMachine) -> Result<Expr, Diagnostic> {
        let condition = self.expr(machine)?;
        expr::check_condition(&condition).map_err(|error| self.locate(error))?;
        Ok(condition)
    }

    /// Takes the rest of the line as `PLACE = EXPR`.
    pub(super) fn assignment(&mut self, machine: &dyn DynMachine) -> Result<Assignment, Diagnostic> {
        self.rest("PLACE = EXPR")?;
        expr::parse_assignment(self.source, self.last_taken, machine)
    }

    /// Takes the rest of the line as a file name, with or without quotes. Only a leading `~` is expanded.
    pub(super) fn path(&mut self) -> Result<PathBuf, Diagnostic> {
        let text = self.rest("a file name")?;
        Ok(expand_home(without_quotes(text)))
    }
}

/// Making errors.
impl Words<'_> {
    /// Returns an error that points at what was taken last.
    pub(super) fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.source.error(self.last_taken, message)
    }

    /// Points `error` at what was taken last, unless it has a place already.
    pub(super) fn locate(&self, error: Diagnostic) -> Diagnostic {
        error.or_at(self.source, self.last_taken)
    }

    fn missing(&self, expected: &str) -> Diagnostic {
        let end = self.last_taken.end();
        self.with_usage(self.source.error(end..end, format!("expected {expected} here")))
    }

    fn with_usage(&self, error: Diagnostic) -> Diagnostic {
        match self.command {
            Some(command) => error.help(format!("the form is `{}`", command.usage())),
            None => error,
        }
    }
}

/// A language's tools read their arguments through this trait.
impl Arguments for Words<'_> {
    fn word(&mut self, expected: &str) -> Result<&str, Diagnostic> {
        Words::word(self, expected)
    }

    fn peek(&self) -> Option<&str> {
        Words::peek(self)
    }

    fn integer(&mut self, expected: &str) -> Result<Int, Diagnostic> {
        parse_signed(Words::word(self, expected)?).map_err(|error| self.locate(error))
    }
}

fn parse_location(word: &str) -> Option<Location> {
    if let Some(index) = word.strip_prefix('*') {
        Some(Location::Instruction(parse_number(index).ok()?))
    } else if let Some((line, column)) = word.split_once(':') {
        let line = parse_number(line).ok()?;
        let column = parse_number(column).ok()?;
        Some(Location::At(Position { line, column }))
    } else {
        Some(Location::Line(parse_number(word).ok()?))
    }
}

/// Removes a pair of single or double quotes around `text`. They may be curly.
fn without_quotes(text: &str) -> &str {
    let straight = straighten(text);
    let is_enclosed_by = |quote: char| straight.starts_with(quote) && straight.ends_with(quote);
    let is_quoted = straight.len() > 1 && (is_enclosed_by('"') || is_enclosed_by('\''));
    if !is_quoted {
        return text;
    }
    let mut characters = text.chars();
    characters.next();
    characters.next_back();
    characters.as_str()
}
