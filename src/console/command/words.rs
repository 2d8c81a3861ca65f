//! The arguments of one command, taken from the left. Every error points at its place in the line.

use std::path::PathBuf;

use super::Command;
use crate::console::{Outcome, Reply, expr, parse_number, parse_signed};
use crate::debugger::{Expr, Request};
use crate::lang::Arguments;
use crate::machine::{DynMachine, Int, Location};
use crate::source::{Diagnostic, Position, Source, Span, expand_home, shorten, straighten};

pub(super) struct Words<'a> {
    source: &'a Source,
    /// What has not been taken yet.
    rest: Span,
    /// What was taken last.
    pub last: Span,
    pub command: Option<&'static Command>,
    /// The line is from a file that the debugger wrote.
    pub is_saved: bool,
}

type Taken<T> = Result<T, Diagnostic>;

pub(super) fn without_format(word: &str) -> &str {
    word.split('/').next().filter(|name| !name.is_empty()).unwrap_or(word)
}

impl<'a> Words<'a> {
    pub(super) fn new(source: &'a Source, line: Span, is_saved: bool) -> Self {
        Self { source, rest: line, last: Span::new(line.start()..line.start()), command: None, is_saved }
    }

    pub(super) fn remaining(&self) -> &'a str {
        self.source.slice(self.rest).trim_start()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let start = self.rest.end() - self.remaining().len();
        (self.last, self.rest) =
            (Span::new(start..start + length), Span::new(start + length..self.rest.end()));
        self.source.slice(self.last)
    }

    pub(super) fn peek(&self) -> Option<&'a str> {
        let rest = self.remaining();
        // A character in quotes may be a space.
        if rest.starts_with("' '") { Some("' '") } else { rest.split_whitespace().next() }
    }

    pub(super) fn next(&mut self) -> Option<&'a str> {
        self.peek().map(|word| self.take(word.len()))
    }

    /// The name of the command.
    pub(super) fn name(&mut self) -> Option<&'a str> {
        self.peek().map(|word| self.take(without_format(word).len()))
    }

    /// Takes `keyword` if it is next, even when a bracket follows it directly.
    pub(super) fn eat(&mut self, keyword: &str) -> bool {
        let after = self.remaining().strip_prefix(keyword);
        let is_next =
            after.is_some_and(|after| !after.starts_with(|next: char| next.is_alphanumeric() || next == '_'));
        is_next && !self.take(keyword.len()).is_empty()
    }

    pub(super) fn word(&mut self, what: &str) -> Taken<&'a str> {
        self.next().ok_or_else(|| self.missing(what))
    }

    pub(super) fn rest(&mut self, what: &str) -> Taken<&'a str> {
        match self.remaining().trim_end().len() {
            0 => Err(self.missing(what)),
            length => Ok(self.take(length)),
        }
    }

    /// The rest of the line exactly, but for the one space that parts it from the command.
    pub(super) fn verbatim(&mut self) -> &'a str {
        let text = self.source.slice(self.rest);
        self.take(self.remaining().len());
        text.strip_prefix(char::is_whitespace).unwrap_or(text)
    }

    pub(super) fn end(&mut self) -> Taken<()> {
        match self.next() {
            None => Ok(()),
            Some(extra) => Err(self.with_usage(self.error(format!("unexpected `{}`", shorten(extra, 30))))),
        }
    }

    /// The end of a command that asks this of the core.
    pub(super) fn request(&mut self, request: Request) -> Taken<Outcome> {
        self.end().map(|()| Outcome::Request(request))
    }

    /// The end of a command that has this answer.
    pub(super) fn reply(&mut self, reply: Reply) -> Taken<Outcome> {
        self.end().map(|()| Outcome::Reply(reply))
    }

    pub(super) fn number<T: TryFrom<i128>>(&mut self, what: &str) -> Taken<T> {
        parse_number(self.word(what)?).map_err(|error| self.locate(error))
    }

    /// A number if anything is left, and then the end of the line.
    pub(super) fn last_number_or(&mut self, default: u64) -> Taken<u64> {
        let number = if self.peek().is_some() { self.number("a count")? } else { default };
        self.end().map(|()| number)
    }

    pub(super) fn location(&mut self) -> Taken<Location> {
        let word = self.word("a place")?;
        let location = match (word.strip_prefix('*'), word.split_once(':')) {
            (Some(index), _) => parse_number(index).map(Location::Instruction),
            (_, Some((line, column))) => parse_number(line)
                .and_then(|line| Ok(Location::At(Position { line, column: parse_number(column)? }))),
            _ => parse_number(word).map(Location::Line),
        };
        location.map_err(|_| {
            self.error(format!("`{}` is not a place", shorten(word, 30)))
                .help("write LINE:COL, LINE or *INSTRUCTION; a condition follows `if`")
        })
    }

    pub(super) fn expr(&mut self, machine: &dyn DynMachine) -> Taken<Expr> {
        self.rest("an expression")?;
        match expr::parse(self.source, self.last, machine) {
            // The program may have lost a name of its own since the file was saved, and that must not cost the stop.
            Err(error)
                if self.is_saved
                    && machine.executable().aliases().is_some()
                    && expr::is_unknown_name(&error) =>
            {
                Ok(expr::valueless(self.source.slice(self.last)))
            }
            parsed => parsed,
        }
    }

    pub(super) fn condition(&mut self, machine: &dyn DynMachine) -> Taken<Expr> {
        expr::as_condition(self.expr(machine)?).map_err(|error| self.locate(error))
    }

    pub(super) fn assignment(&mut self, machine: &dyn DynMachine) -> Taken<[Expr; 2]> {
        self.rest("PLACE = EXPR")?;
        expr::parse_assignment(self.source, self.last, machine)
    }

    /// The rest of the line as a file name, with or without quotes. No shell ever sees it.
    pub(super) fn path(&mut self) -> Taken<PathBuf> {
        let text = self.rest("a file name")?;
        let plain = straighten(text);
        let is_quoted = plain.len() > 1
            && ['"', '\''].iter().any(|&quote| plain.starts_with(quote) && plain.ends_with(quote));
        let mut characters = text.chars();
        if is_quoted {
            characters.next();
            characters.next_back();
        }
        Ok(expand_home(characters.as_str()))
    }

    /// An error at what was taken last.
    pub(super) fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.source.error(self.last, message)
    }

    pub(super) fn locate(&self, error: Diagnostic) -> Diagnostic {
        error.or_at(self.source, self.last)
    }

    fn missing(&self, what: &str) -> Diagnostic {
        self.with_usage(self.source.error(self.last.end()..self.last.end(), format!("expected {what} here")))
    }

    fn with_usage(&self, error: Diagnostic) -> Diagnostic {
        self.command
            .into_iter()
            .fold(error, |error, command| error.help(format!("the form is `{}`", command.usage())))
    }
}

impl Arguments for Words<'_> {
    fn word(&mut self, what: &str) -> Taken<&str> {
        Words::word(self, what)
    }

    fn peek(&self) -> Option<&str> {
        Words::peek(self)
    }

    fn integer(&mut self, what: &str) -> Taken<Int> {
        parse_signed(Words::word(self, what)?).map_err(|error| self.locate(error))
    }
}
