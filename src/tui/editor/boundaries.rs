//! Finds where the graphemes, words and lines of a text start and end. All offsets count bytes.
//!
//! A grapheme is what a reader takes for one character, such as a letter with its accents.

use std::ops::Range;

use tui_input::{Input, InputRequest};
use unicode_segmentation::GraphemeCursor;

/// Returns the start of the last grapheme that starts before `offset`, or 0 if there is none.
pub(super) fn previous_grapheme(text: &str, offset: usize) -> usize {
    let boundary = grapheme_cursor(text, offset).prev_boundary(text, 0);
    boundary.ok().flatten().unwrap_or(0)
}

/// Returns the bytes of the grapheme that `offset` is in. At the end of `text`, the range is empty.
pub(super) fn grapheme_at(text: &str, offset: usize) -> Range<usize> {
    match grapheme_cursor(text, offset).next_boundary(text, 0) {
        Ok(Some(end)) => previous_grapheme(text, end)..end,
        _ => offset..offset,
    }
}

/// Returns a cursor at `offset`. Its searches fail only if they are given less than the whole of `text`.
fn grapheme_cursor(text: &str, offset: usize) -> GraphemeCursor {
    let uses_extended_graphemes = true;
    GraphemeCursor::new(offset, text.len(), uses_extended_graphemes)
}

/// Returns the start of the word before `offset`. From the start of a line, it returns the end of the line before.
pub(super) fn previous_word(text: &str, offset: usize) -> usize {
    if offset == line_start(text, offset) {
        return previous_grapheme(text, offset);
    }
    move_as_at_prompt(text, offset, InputRequest::GoToPrevWord)
}

/// Returns the start of the word after `offset`. From the end of a line, it returns the start of the next line.
pub(super) fn next_word(text: &str, offset: usize) -> usize {
    if offset == line_end(text, offset) {
        return grapheme_at(text, offset).end;
    }
    move_as_at_prompt(text, offset, InputRequest::GoToNextWord)
}

/// Returns where `movement` takes a caret from `offset` within its line.
///
/// The prompt's line editor makes the move, so that the prompt and the editor agree on what a word is.
fn move_as_at_prompt(text: &str, offset: usize, movement: InputRequest) -> usize {
    let start = line_start(text, offset);
    let line = &text[start..line_end(text, offset)];
    let mut input = Input::new(line.into()).with_cursor(text[start..offset].chars().count());
    input.handle(movement);
    let bytes_before: usize = line.chars().take(input.cursor()).map(char::len_utf8).sum();
    start + bytes_before
}

/// Returns the offset of the start of the line that `offset` is on.
pub(super) fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |line_break| line_break + 1)
}

/// Returns the offset of the end of the line that `offset` is on, before its line break.
pub(super) fn line_end(text: &str, offset: usize) -> usize {
    text[offset..].find('\n').map_or(text.len(), |length| offset + length)
}
