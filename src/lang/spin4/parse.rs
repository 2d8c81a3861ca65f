//! The Spin4 parser. White space and comments may stand anywhere, even inside an instruction.

use super::code::{Code, Register};
use super::fast_path::Shortcuts;
use super::geometry::ORIENTATIONS;
use super::{Op, Operator, Turn};
use crate::machine::{Listing, ListingBuilder};
use crate::source::{Diagnostic, Errors, Source, Span};

pub(super) fn parse(source: Source) -> Result<Code, Diagnostic> {
    let mut parser =
        Parser { source: &source, offset: 0, ops: Vec::new(), builder: ListingBuilder::default() };
    let mut errors = Errors::default();
    while !parser.rest().is_empty() {
        if let Err(error) = parser.next_instruction() {
            errors.add(error)?;
        }
    }
    let Parser { ops, builder, .. } = parser;
    for open in builder.unclosed() {
        let error = source.error(open, "this `{` is never closed").help("end the loop with `?x}` or `?y}`");
        errors.add(error)?;
    }
    errors.finish()?;
    Ok(Code {
        shortcuts: Shortcuts::of(&ops),
        ops,
        table: &ORIENTATIONS,
        listing: Listing::new(source, builder),
    })
}

const ZERO_WIDTH_SPACE: char = '\u{200b}';
const BYTE_ORDER_MARK: char = '\u{feff}';

struct Parser<'a> {
    source: &'a Source,
    /// The byte offset of the first character that has not been read.
    offset: usize,
    ops: Vec<Op>,
    builder: ListingBuilder,
}

/// A character that is neither white space nor part of a comment.
#[derive(Clone, Copy)]
struct Token {
    character: char,
    span: Span,
}

impl Parser<'_> {
    fn rest(&self) -> &str {
        &self.source.text()[self.offset..]
    }

    /// Returns the next token, or `None` at the end of the file. Fails on a comment that is never closed.
    fn next_token(&mut self) -> Result<Option<Token>, Diagnostic> {
        while let Some(character) = self.rest().chars().next() {
            let span = Span::of_char(self.offset, character);
            self.offset = span.end();
            match character {
                '"' => self.skip_comment(span, '"')?,
                '“' => self.skip_comment(span, '”')?,
                ZERO_WIDTH_SPACE | BYTE_ORDER_MARK => {}
                _ if character.is_whitespace() => {}
                _ => return Ok(Some(Token { character, span })),
            }
        }
        Ok(None)
    }

    /// Skips the rest of the comment that starts at `opening` and ends with `closer`.
    fn skip_comment(&mut self, opening: Span, closer: char) -> Result<(), Diagnostic> {
        let Some(length) = self.rest().find(closer) else {
            self.offset = self.source.text().len();
            let error = self.source.error(opening, "this comment is never closed");
            return Err(error.help(format!("end it with `{closer}`")));
        };
        self.offset += length + closer.len_utf8();
        Ok(())
    }

    /// Returns the next token of the instruction that starts at `opening`.
    ///
    /// `expected` describes the tokens that may come next, for the error at the end of the file.
    fn token_inside(&mut self, opening: Span, expected: &str) -> Result<Token, Diagnostic> {
        self.next_token()?.ok_or_else(|| {
            let message = format!("this `{}` is never closed", self.source.slice(opening));
            self.source.error(opening, message).help(format!("the file ends where {expected} should be"))
        })
    }

    /// Returns the error for finding `token` in place of what `expected` describes.
    fn unexpected(&self, token: Token, expected: &str) -> Diagnostic {
        let error = self.source.error(token.span, format!("unexpected `{}`", token.character));
        error.help(format!("write {expected} here"))
    }

    /// Reads the `closer` of the instruction that starts at `opening`. Returns the span of the whole instruction.
    fn close(&mut self, opening: Span, closer: char) -> Result<Span, Diagnostic> {
        let expected = format!("`{closer}`");
        let token = self.token_inside(opening, &expected)?;
        if token.character != closer {
            return Err(self.unexpected(token, &expected));
        }
        Ok(opening.to(token.span))
    }

    fn emit(&mut self, op: Op, span: Span) {
        self.ops.push(op);
        self.builder.push(span);
    }

    /// Parses the next instruction or group, if there is one. After an error, parsing can go on.
    fn next_instruction(&mut self) -> Result<(), Diagnostic> {
        let Some(first) = self.next_token()? else { return Ok(()) };
        let result = self.instruction(first);
        if result.is_err() {
            self.recover(first);
        }
        result
    }

    /// Parses the instruction or group whose first token is `first`.
    fn instruction(&mut self, first: Token) -> Result<(), Diagnostic> {
        let Token { character, span } = first;
        match character {
            '(' => self.group(span)?,
            '[' => self.bracket(span)?,
            '?' => self.loop_end(span)?,
            '{' => {
                self.builder.open(true);
                self.emit(Op::Open, span);
            }
            _ if let Some(register) = Register::of(character) => self.emit(Op::Push(register), span),
            _ if let Some(operator) = Operator::of(character) => self.emit(Op::Combine(operator), span),
            _ => return Err(self.stray(first)),
        }
        Ok(())
    }

    /// Returns the error for a token that cannot start an instruction.
    fn stray(&self, token: Token) -> Diagnostic {
        let help = match token.character {
            '}' => "a loop ends with `?x}` or `?y}`",
            '_' | '0'..='5' | '<' | '>' | ')' => "turns stand in a group, such as `(+01>)`",
            _ => "put text that is not code between double quotes",
        };
        self.source.error(token.span, format!("unexpected `{}`", token.character)).help(help)
    }

    /// Skips the rest of the faulty instruction that starts with `first`, so that it causes only one error.
    fn recover(&mut self, first: Token) {
        match first.character {
            '(' => self.skip_instruction(first.span, ')'),
            '[' => self.skip_instruction(first.span, ']'),
            // A faulty loop end still closes its loop. Otherwise the `{` would be reported too.
            '?' => {
                self.skip_instruction(first.span, '}');
                self.builder.close(first.span);
            }
            '}' => self.builder.close(first.span),
            // Anything else is probably a word of prose.
            _ => {
                let rest = self.rest();
                self.offset += rest.find(|next: char| !next.is_alphanumeric()).unwrap_or(rest.len());
            }
        }
    }

    /// Moves past the first `closer` after `opening`, or to the start of another instruction if that comes first.
    fn skip_instruction(&mut self, opening: Span, closer: char) {
        self.offset = opening.end();
        let rest = self.rest();
        self.offset += rest.find([closer, '(', '[', '{', '?']).unwrap_or(rest.len());
        if self.rest().starts_with(closer) {
            self.offset += closer.len_utf8();
        }
    }

    /// Parses a group of turns, such as `(+03<5>)`, after its `(`.
    fn group(&mut self, opening: Span) -> Result<(), Diagnostic> {
        const EXPECTED: &str = "an operator, one of `+ - * / _`,";
        let token = self.token_inside(opening, EXPECTED)?;
        let operator = Operator::of(token.character);
        if operator.is_none() && token.character != '_' {
            return Err(self.unexpected(token, EXPECTED));
        }
        // The group's block is closed after an error too, so that it is not reported as an open loop.
        self.builder.open(false);
        let result = self.turns(opening, operator);
        self.builder.close(Span::new(opening.start()..self.offset));
        result
    }

    /// Parses the turns of a group, and its `)`.
    fn turns(&mut self, opening: Span, operator: Option<Operator>) -> Result<(), Diagnostic> {
        const EXPECTED: &str = "a plane from 0 to 5, `<`, `>` or `)`";
        // The digits that are waiting for their direction.
        let mut digits: Vec<Token> = Vec::new();
        loop {
            let token = self.token_inside(opening, EXPECTED)?;
            match token.character {
                '0'..='5' => digits.push(token),
                sign @ ('<' | '>') => {
                    for Token { character, span } in digits.drain(..) {
                        let plane = character as u8 - b'0';
                        self.emit(Op::Turn { turn: Turn::new(plane, sign == '>'), operator }, span);
                    }
                }
                ')' => break,
                _ => return Err(self.unexpected(token, EXPECTED)),
            }
        }
        if let (Some(first), Some(last)) = (digits.first(), digits.last()) {
            let error = self.source.error(first.span.to(last.span), "these planes have no direction");
            return Err(error.help("close the run with `>` for +90° or `<` for -90°"));
        }
        Ok(())
    }

    /// Parses an instruction in square brackets, after its `[`.
    fn bracket(&mut self, opening: Span) -> Result<(), Diagnostic> {
        const EXPECTED: &str = "`x`, `y`, `>`, `<`, `.` or `,`";
        let token = self.token_inside(opening, EXPECTED)?;
        if let Some(register) = Register::of(token.character) {
            return self.pop(opening, register);
        }
        let op = match token.character {
            '>' => Op::TopToBottom,
            '<' => Op::BottomToTop,
            '.' => self.number_or_character(opening, Op::PrintNumber, Op::PrintCharacter)?,
            ',' => self.number_or_character(opening, Op::ReadNumber, Op::ReadByte)?,
            _ => return Err(self.unexpected(token, EXPECTED)),
        };
        let span = self.close(opening, ']')?;
        self.emit(op, span);
        Ok(())
    }

    /// Parses the rest of a pop, such as `[x]` or `[xy]`, after its `first` register.
    fn pop(&mut self, opening: Span, first: Register) -> Result<(), Diagnostic> {
        const EXPECTED: &str = "`x`, `y` or `]`";
        let token = self.token_inside(opening, EXPECTED)?;
        if token.character == ']' {
            self.emit(Op::Pop(first), opening.to(token.span));
            return Ok(());
        }
        let second = Register::of(token.character).ok_or_else(|| self.unexpected(token, EXPECTED))?;
        let span = self.close(opening, ']')?;
        self.emit(Op::PopTwice(first, second), span);
        Ok(())
    }

    /// Reads the letter of a print or a read. Returns `number_op` for `n`, and `character_op` for `c`.
    fn number_or_character(
        &mut self,
        opening: Span,
        number_op: Op,
        character_op: Op,
    ) -> Result<Op, Diagnostic> {
        const EXPECTED: &str = "`n` or `c`";
        let token = self.token_inside(opening, EXPECTED)?;
        match token.character {
            'n' => Ok(number_op),
            'c' => Ok(character_op),
            _ => Err(self.unexpected(token, EXPECTED)),
        }
    }

    /// Parses `?x}` or `?y}`, after its `?`.
    fn loop_end(&mut self, opening: Span) -> Result<(), Diagnostic> {
        const EXPECTED: &str = "`x` or `y`";
        let token = self.token_inside(opening, EXPECTED)?;
        let register = Register::of(token.character).ok_or_else(|| self.unexpected(token, EXPECTED))?;
        let span = self.close(opening, '}')?;
        let Some(start) = self.builder.innermost_start() else {
            return Err(self.source.error(span, "this loop end has no `{`").help("start the loop with `{`"));
        };
        self.emit(Op::Repeat { register, body: start + 1 }, span);
        self.builder.close(span);
        Ok(())
    }
}
