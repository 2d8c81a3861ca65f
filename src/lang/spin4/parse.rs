//! Spin4 text to instructions.

use super::code::{Code, Register};
use super::geometry::ORIENTATIONS;
use super::{Op, Operator, Turn, fuse};
use crate::machine::{Listing, ListingBuilder};
use crate::source::{Diagnostic, Errors, Source, Span};

pub(super) fn parse(source: Source) -> Result<Code, Diagnostic> {
    let mut parser = Parser { source: &source, at: 0, ops: Vec::new(), builder: ListingBuilder::default() };
    let mut errors = Errors::default();
    while let Some(token) = parser.next().transpose() {
        let parsed = token
            .and_then(|token| parser.instruction(token.0, token.1).inspect_err(|_| parser.recover(token)));
        parsed.or_else(|error| errors.add(error))?;
    }
    let Parser { mut ops, builder, .. } = parser;
    for open in builder.unclosed() {
        errors
            .add(source.error(open, "this `{` is never closed").help("end the loop with `?x}` or `?y}`"))?;
    }
    errors.finish()?;
    Ok(Code {
        fused_turns: fuse::fuse(&mut ops),
        ops,
        table: &ORIENTATIONS,
        listing: Listing::new(source, builder),
    })
}

struct Parser<'a> {
    source: &'a Source,
    /// The end of what has been read.
    at: usize,
    ops: Vec<Op>,
    builder: ListingBuilder,
}

type Token = (char, Span);

impl Parser<'_> {
    fn rest(&self) -> &str {
        &self.source.text()[self.at..]
    }

    /// Passes over the rest of the faulty instruction that starts with this token, so that it makes one error.
    fn recover(&mut self, (first, span): Token) {
        let closer = match first {
            '(' => ')',
            '[' => ']',
            '?' => '}',
            '}' => return self.builder.close(span),
            _ => {
                return self.at +=
                    self.rest().find(|next: char| !next.is_alphanumeric()).unwrap_or(self.rest().len());
            }
        };
        let rest = &self.source.text()[span.end()..];
        let end = rest.find([closer, '(', '[', '{', '?']).unwrap_or(rest.len());
        self.at = span.end() + end + usize::from(rest[end..].starts_with(closer));
        if first == '?' {
            self.builder.close(span);
        }
    }

    /// The next character that is neither white space nor comment.
    fn next(&mut self) -> Result<Option<Token>, Diagnostic> {
        while let Some(character) = self.rest().chars().next() {
            let span = Span::of_char(self.at, character);
            self.at = span.end();
            let closer = match character {
                '"' => '"',
                '“' => '”',
                '\u{200b}' | '\u{feff}' => continue,
                _ if character.is_whitespace() => continue,
                _ => return Ok(Some((character, span))),
            };
            let end = self.rest().find(closer).map(|at| self.at + at + closer.len_utf8());
            self.at = end.unwrap_or(self.source.text().len());
            if end.is_none() {
                return Err(self
                    .source
                    .error(span, "this comment is never closed")
                    .help(format!("end it with `{closer}`")));
            }
        }
        Ok(None)
    }

    /// The next character of the instruction that `opening` began, as `accept` reads it.
    fn expect<T>(
        &mut self,
        opening: Span,
        wanted: &str,
        accept: impl FnOnce(char) -> Option<T>,
    ) -> Result<(T, Span), Diagnostic> {
        let Some((character, span)) = self.next()? else {
            let message = format!("this `{}` is never closed", self.source.slice(opening));
            return Err(self
                .source
                .error(opening, message)
                .help(format!("the file ends where {wanted} should be")));
        };
        let error = || {
            self.source.error(span, format!("unexpected `{character}`")).help(format!("write {wanted} here"))
        };
        accept(character).map(|value| (value, span)).ok_or_else(error)
    }

    fn close(&mut self, opening: Span, closer: char) -> Result<Span, Diagnostic> {
        let ((), span) =
            self.expect(opening, &format!("`{closer}`"), |found| (found == closer).then_some(()))?;
        Ok(opening.to(span))
    }

    fn emit(&mut self, op: Op, span: Span) {
        self.ops.push(op);
        self.builder.push(span);
    }

    fn instruction(&mut self, character: char, span: Span) -> Result<(), Diagnostic> {
        match character {
            '(' => return self.group(span),
            '[' => return self.bracket(span),
            '?' => return self.repeat(span),
            '{' => {
                self.builder.open(true);
                self.emit(Op::Open, span);
            }
            _ => {
                let op = Register::of(character).map(Op::Push).or(Operator::of(character).map(Op::Combine));
                self.emit(op.ok_or_else(|| self.stray(character, span))?, span);
            }
        }
        Ok(())
    }

    fn stray(&self, character: char, span: Span) -> Diagnostic {
        self.source.error(span, format!("unexpected `{character}`")).help(match character {
            '}' => "a loop ends with `?x}` or `?y}`",
            '_' | '0'..='5' | '<' | '>' | ')' => "turns stand in a group, such as `(+01>)`",
            _ => "put text that is not code between double quotes",
        })
    }

    fn group(&mut self, opening: Span) -> Result<(), Diagnostic> {
        let (operator, _) =
            self.expect(opening, "an operator, one of `+ - * / _`,", |symbol| match symbol {
                '_' => Some(None),
                _ => Operator::of(symbol).map(Some),
            })?;
        self.builder.open(false);
        let turns = self.turns(opening, operator);
        self.builder.close(Span::new(opening.start()..self.at));
        turns
    }

    fn turns(&mut self, opening: Span, operator: Option<Operator>) -> Result<(), Diagnostic> {
        let mut planes: Vec<(u8, Span)> = Vec::new();
        loop {
            let is_known = |found| matches!(found, '0'..='5' | '<' | '>' | ')').then_some(found);
            match self.expect(opening, "a plane from 0 to 5, `<`, `>` or `)`", is_known)? {
                (')', _) => break,
                (sign @ ('<' | '>'), _) => {
                    for (plane, span) in planes.drain(..) {
                        self.emit(
                            Op::Turn { turn: Turn::new(plane, sign == '>'), operator, fused: None },
                            span,
                        );
                    }
                }
                (digit, span) => planes.push((digit as u8 - b'0', span)),
            }
        }
        if let (Some((_, first)), Some((_, last))) = (planes.first(), planes.last()) {
            let error = self.source.error(first.to(*last), "these planes have no direction");
            return Err(error.help("close the run with `>` for +90° or `<` for -90°"));
        }

        Ok(())
    }

    fn bracket(&mut self, opening: Span) -> Result<(), Diagnostic> {
        let (first, _) = self.expect(opening, "`x`, `y`, `>`, `<`, `.` or `,`", |found| {
            "xy><.,".contains(found).then_some(found)
        })?;
        let op = if let Some(first) = Register::of(first) {
            let accept = |found| if found == ']' { Some(None) } else { Register::of(found).map(Some) };
            match self.expect(opening, "`x`, `y` or `]`", accept)? {
                (Some(second), _) => Op::PopTwice(first, second),
                (None, end) => {
                    self.emit(Op::Pop(first), opening.to(end));
                    return Ok(());
                }
            }
        } else if let '.' | ',' = first {
            let (op, _) = self.expect(opening, "`n` or `c`", |kind| match (first, kind) {
                ('.', 'n') => Some(Op::PrintNumber),
                ('.', 'c') => Some(Op::PrintCharacter),
                (_, 'n') => Some(Op::ReadNumber),
                (_, 'c') => Some(Op::ReadByte),
                _ => None,
            })?;
            op
        } else if first == '>' {
            Op::TopToBottom
        } else {
            Op::BottomToTop
        };
        let span = self.close(opening, ']')?;
        self.emit(op, span);
        Ok(())
    }

    fn repeat(&mut self, opening: Span) -> Result<(), Diagnostic> {
        let (register, _) = self.expect(opening, "`x` or `y`", Register::of)?;
        let span = self.close(opening, '}')?;
        let unmatched =
            || self.source.error(span, "this loop end has no `{`").help("start the loop with `{`");
        let start = self.builder.innermost_start().ok_or_else(unmatched)?;
        self.emit(Op::Repeat { register, body: start + 1 }, span);
        self.builder.close(span);
        Ok(())
    }
}
