//! `[,n]`: the next number of the input.

use crate::machine::{Blocked, Io, quoted};

/// The number, and how many bytes it takes with the white space around it. Nothing is consumed.
pub(super) fn peek_number(io: &Io) -> Result<(i32, usize), Blocked> {
    let is_blank = |byte: &u8| matches!(byte, 9..=13 | b' ');
    let mut skipped = 0;
    let (rest, is_sealed) = loop {
        let (run, is_sealed) = io.peek_run(skipped);
        let blanks = run.iter().take_while(|byte| is_blank(byte)).count();
        skipped += blanks;
        match &run[blanks..] {
            [] if is_sealed => {}
            [] => return Err(io.out_of_input()),
            rest => break (rest, is_sealed),
        }
    };

    let (word, after) = rest.split_at(rest.iter().position(is_blank).unwrap_or(rest.len()));
    let trailing = match after.iter().position(|byte| *byte == b'\n' || !is_blank(byte)) {
        Some(at) if after[at] == b'\n' => at + 1,
        Some(_) => 0,
        None if is_sealed => after.len(),
        // What follows decides both the word and whether the rest of the line is blank.
        None => return Err(io.out_of_input()),
    };
    let number = str::from_utf8(word).ok().and_then(|word| word.parse().ok()).ok_or_else(|| {
        Blocked::fault(
            format!("the input {} is not a 32-bit number", quoted(word)),
            "[,n] reads signed decimals",
        )
    })?;
    Ok((number, skipped + word.len() + trailing))
}
