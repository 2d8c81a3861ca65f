//! The CUBE parser. Every character that is not a command is a comment.

use std::iter::Peekable;
use std::str::CharIndices;

use super::code::{Code, Side};
use super::fuse::FusedRuns;
use super::{Face, Op, Twist};
use crate::lang::LoadWarnings;
use crate::machine::{Listing, ListingBuilder, Warning};
use crate::source::{Diagnostic, Errors, Source, Span};

static IGNORED_DIGIT: Warning = Warning {
    message: "this digit limits nothing, so it is ignored",
    help: "a digit from 0 to 6 counts only directly before `*`, `=`, `X` or `C`; write `UU` for a half turn",
};
static IGNORED_PRIME: Warning = Warning {
    message: "this `'` follows no twist, so it is ignored",
    help: "write it directly after the twist",
};
static PLANE_WITHOUT_GATE: Warning = Warning {
    message: "`X` does nothing on this plane",
    help: "`3X` is OR, `4X` is AND, and `5X` and `6X` are NOT",
};

/// Parses a program. With `prints_numbers`, its `P` commands print numbers instead of characters.
pub(super) fn parse(
    source: Source,
    prints_numbers: bool,
    load_warnings: &mut LoadWarnings,
) -> Result<Code, Diagnostic> {
    let mut parser = Parser {
        source: &source,
        characters: source.text().char_indices().peekable(),
        ops: Vec::new(),
        builder: ListingBuilder::default(),
        errors: Errors::default(),
        load_warnings,
    };
    while let Some((offset, character)) = parser.characters.next() {
        parser.command(character, Span::of_char(offset, character))?;
    }
    let Parser { ops, builder, mut errors, .. } = parser;
    for open in builder.unclosed() {
        errors.add(source.error(open, "this `(` is never closed").help("end the loop with `)`"))?;
    }
    errors.finish()?;
    Ok(Code { fused_runs: FusedRuns::of(&ops), ops, listing: Listing::new(source, builder), prints_numbers })
}

struct Parser<'a> {
    source: &'a Source,
    characters: Peekable<CharIndices<'a>>,
    ops: Vec<Op>,
    builder: ListingBuilder,
    errors: Errors,
    load_warnings: &'a mut LoadWarnings,
}

impl Parser<'_> {
    /// Parses the command that starts with `character`, if any does. Fails only when there are too many errors.
    fn command(&mut self, character: char, span: Span) -> Result<(), Diagnostic> {
        match character {
            '(' => self.open_loop(span),
            ')' => self.close_loop(span)?,
            '0'..='9' => self.plane_command(character, span),
            _ if let Some(twist) = Twist::of_letter(character) => self.twist(twist, span),
            _ if let Some(op) = op_of(character, None) => self.emit(op, span),
            _ if is_prime(character) => self.load_warnings.add(&IGNORED_PRIME, self.source, span),
            _ => {}
        }
        Ok(())
    }

    /// Parses a command that `digit` limits to one face, such as `3X`. Warns if the digit limits nothing.
    fn plane_command(&mut self, digit: char, digit_span: Span) {
        if digit <= '6'
            && let Some((command, command_span)) = self.next_if(|next| "*=XC".contains(next))
            // Plane 0 has no face, so it selects all of them.
            && let Some(op) = op_of(command, Face::of_plane(digit as u8 - b'0'))
        {
            let span = digit_span.to(command_span);
            if command == 'X' && matches!(digit, '1' | '2') {
                self.load_warnings.add(&PLANE_WITHOUT_GATE, self.source, span);
            }
            self.emit(op, span);
        } else {
            self.load_warnings.add(&IGNORED_DIGIT, self.source, digit_span);
        }
    }

    /// Emits `twist`, or its inverse if a `'` follows.
    fn twist(&mut self, twist: Twist, letter_span: Span) {
        let trailing_prime_span = self.next_if(is_prime).map(|(_, span)| span);
        self.emit(
            Op::Twist(if trailing_prime_span.is_some() { twist.inverse() } else { twist }),
            letter_span.to(trailing_prime_span.unwrap_or(letter_span)),
        );
    }

    fn open_loop(&mut self, span: Span) {
        self.builder.open(true);
        // `close_loop` fills in the exit.
        self.emit(Op::Open { exit: 0 }, span);
    }

    fn close_loop(&mut self, span: Span) -> Result<(), Diagnostic> {
        let Some(start) = self.builder.innermost_start() else {
            let error = self.source.error(span, "this `)` has no `(`").help("open the loop, or remove it");
            return self.errors.add(error);
        };
        self.emit(Op::Close { body: start + 1 }, span);
        self.ops[start as usize] = Op::Open { exit: self.ops.len() as u32 };
        self.builder.close(span);
        Ok(())
    }

    /// Consumes the next character if `accepts` returns true for it.
    fn next_if(&mut self, accepts: impl Fn(char) -> bool) -> Option<(char, Span)> {
        let (offset, character) = self.characters.next_if(|&(_, next)| accepts(next))?;
        Some((character, Span::of_char(offset, character)))
    }

    fn emit(&mut self, op: Op, span: Span) {
        self.ops.push(op);
        self.builder.push(span);
    }
}

/// Returns whether `character` is a `'`, or one of the look-alikes that word processors put in its place.
fn is_prime(character: char) -> bool {
    matches!(character, '\'' | '’' | '′')
}

/// Returns the command that `character` stands for, other than a twist or a parenthesis.
///
/// `face` limits `*`, `=`, `X` and `C` to one face.
fn op_of(character: char, face: Option<Face>) -> Option<Op> {
    Some(match character {
        '*' => Op::Load(face),
        '=' => Op::Save(face),
        // The original's README lists 3, 4 and 5 as the planes of `X`, so plane 5 (D) means NOT too.
        'X' if face == Some(Face::D) => Op::Execute(Some(Face::B)),
        'X' => Op::Execute(face),
        'C' => Op::Clear(face),
        'I' => Op::Input,
        'P' => Op::Print,
        '!' => Op::SetCore,
        '+' => Op::AddToCore,
        '-' => Op::SubtractFromCore,
        'p' => Op::Increment,
        'm' => Op::Decrement,
        '[' => Op::Enter(Side::Inner),
        ']' => Op::Enter(Side::Outer),
        '{' => Op::Send(Side::Inner),
        '}' => Op::Send(Side::Outer),
        _ => return None,
    })
}
