//! CUBE text to commands. Every character that is no command is a comment.

use super::code::{Code, Side, fuse};
use super::{Face, Op, Twist};
use crate::lang::LoadWarnings;
use crate::machine::{Listing, ListingBuilder, Warning};
use crate::source::{Diagnostic, Errors, Source, Span};

static IDLE_DIGIT: Warning = Warning {
    message: "this digit limits nothing, so it is ignored",
    help: "a digit from 0 to 6 counts only directly before `*`, `=`, `X` or `C`; write `UU` for a half turn",
};
static IDLE_PRIME: Warning = Warning {
    message: "this `'` follows no twist, so it is ignored",
    help: "write it directly after the twist",
};
static IDLE_PLANE: Warning = Warning {
    message: "`X` does nothing on this plane",
    help: "`3X` is OR, `4X` is AND, and `5X` and `6X` are NOT",
};

pub(super) fn parse(
    source: Source,
    prints_numbers: bool,
    load_warnings: &mut LoadWarnings,
) -> Result<Code, Diagnostic> {
    let (mut ops, mut errors) = (Vec::new(), Errors::default());
    let mut builder = ListingBuilder::default();
    let mut characters = source.text().char_indices().peekable();
    while let Some((at, character)) = characters.next() {
        let mut span = Span::of_char(at, character);
        let mut take = |is_wanted: fn(char) -> bool| {
            let (at, taken) = characters.next_if(|&(_, next)| is_wanted(next))?;
            span = span.to(Span::of_char(at, taken));
            Some(taken)
        };
        let op = match character {
            '0'..='6' if let Some(command) = take(|next| "*=XC".contains(next)) => {
                if command == 'X' && matches!(character, '1' | '2') {
                    load_warnings.add(&IDLE_PLANE, &source, span);
                }
                command_on(Face::of_plane(character as u8 - b'0'), command)
            }
            _ if let Some(twist) = Twist::of_letter(character) => Some(Op::Twist {
                twist: if take(is_prime).is_some() { twist.inverse() } else { twist },
                fused: None,
            }),
            '(' => {
                builder.open(true);
                Some(Op::Open { exit: 0 })
            }
            ')' => {
                let Some(start) = builder.innermost_start() else {
                    errors
                        .add(source.error(span, "this `)` has no `(`").help("open the loop, or remove it"))?;
                    continue;
                };
                ops[start as usize] = Op::Open { exit: ops.len() as u32 + 1 };
                Some(Op::Close { body: start + 1 })
            }
            _ => command_on(None, character),
        };
        match op {
            Some(op) => {
                ops.push(op);
                builder.push(span);
            }
            None if character.is_ascii_digit() => load_warnings.add(&IDLE_DIGIT, &source, span),
            None if is_prime(character) => load_warnings.add(&IDLE_PRIME, &source, span),
            None => {}
        }
        if character == ')' {
            builder.close(span);
        }
    }
    for open in builder.unclosed() {
        errors.add(source.error(open, "this `(` is never closed").help("end the loop with `)`"))?;
    }
    errors.finish()?;
    Ok(Code { fused_twists: fuse(&mut ops), ops, listing: Listing::new(source, builder), prints_numbers })
}

fn is_prime(character: char) -> bool {
    matches!(character, '\'' | '’' | '′')
}

fn command_on(face: Option<Face>, character: char) -> Option<Op> {
    Some(match character {
        '*' => Op::Load(face),
        '=' => Op::Save(face),
        // The README lists 3, 4 and 5 as the planes of X, so 5 means NOT too.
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
