//! Reading a number from the input, for `[,n]`.

use crate::machine::{Blocked, Io, quoted};

/// Returns the next number of the input and how many bytes `[,n]` consumes for it, without consuming them.
///
/// The count includes the white space before the number. It includes the rest of the line too, if that is blank.
pub(super) fn peek_number(io: &Io) -> Result<(i32, usize), Blocked> {
    // The input comes in runs. A run is sealed if its last line has ended without a line break, so that later
    // input cannot extend that line.
    let mut leading_blanks = 0;
    let (rest, is_sealed) = loop {
        let (run, is_sealed) = io.peek_run(leading_blanks);
        let blanks = run.iter().take_while(|byte| is_white_space(byte)).count();
        leading_blanks += blanks;
        if blanks < run.len() {
            break (&run[blanks..], is_sealed);
        }
        if !is_sealed {
            return Err(io.out_of_input());
        }
    };

    let word_length = rest.iter().position(is_white_space).unwrap_or(rest.len());
    let (word, after_word) = rest.split_at(word_length);
    let trailing_blanks = match after_word.iter().position(|byte| *byte == b'\n' || !is_white_space(byte)) {
        Some(index) if after_word[index] == b'\n' => index + 1,
        Some(_) => 0,
        None if is_sealed => after_word.len(),
        // More input could make the word longer, or add another word to the line.
        None => return Err(io.out_of_input()),
    };
    let Some(number) = str::from_utf8(word).ok().and_then(|word| word.parse().ok()) else {
        let message = format!("the input {} is not a 32-bit number", quoted(word));
        return Err(Blocked::fault(message, "[,n] reads signed decimals"));
    };
    Ok((number, leading_blanks + word.len() + trailing_blanks))
}

/// Unlike [`u8::is_ascii_whitespace`], this accepts the vertical tab.
fn is_white_space(byte: &u8) -> bool {
    matches!(byte, b'\t'..=b'\r' | b' ')
}
