//! Finds the comments that follow code on a row, and moves them left when the pane is narrow.

use std::ops::Range;

use crate::machine::{Address, Listing, SourceMap};

/// Returns the offset at which the last code before `offset` ends, or 0 if there is none. It is at most `offset`.
pub(super) fn code_end(listing: &Listing, offset: usize) -> usize {
    let next = listing.address_from(offset);
    // Before the first instruction, this wraps around to an address that has no span.
    let previous = Address(next.0.wrapping_sub(1));
    let spans =
        [listing.span(next), listing.group_text(next), listing.span(previous), listing.group_text(previous)];
    let earlier_spans = spans.into_iter().flatten().filter(|span| span.start() < offset);
    earlier_spans.map(|span| span.end().min(offset)).max().unwrap_or(0)
}

/// Returns the spaces between the code and the comment on the row that holds `bytes`, if the row has both.
pub(super) fn comment_gap(listing: &Listing, bytes: Range<usize>) -> Option<Range<usize>> {
    /// The search gives up after this many spaces, to keep a frame fast.
    const MOST_SPACES: usize = 1000;
    let start = code_end(listing, bytes.end).clamp(bytes.start, bytes.end);
    let after_code = &listing.source().text()[start..bytes.end];
    let spaces = after_code.bytes().take(MOST_SPACES).take_while(|&byte| byte == b' ').count();
    let has_code = start > bytes.start;
    let has_comment = after_code[spaces..].starts_with(|character: char| !character.is_whitespace());
    (has_code && has_comment).then_some(start..start + spaces)
}

/// Returns the number of columns by which the comments after code move left, so that more of them fits in `width`.
///
/// `rows` yields the bytes of each row in view. All comments move by the same amount, and so stay aligned.
pub(super) fn comment_shift(
    listing: &Listing,
    rows: impl Iterator<Item = Range<usize>>,
    width: usize,
) -> usize {
    const KEPT_SPACES: usize = 2;
    let mut largest_overflow = 0;
    let mut removable_spaces = usize::MAX;
    for bytes in rows {
        let Some(gap) = comment_gap(listing, bytes.clone()) else { continue };
        let characters = listing.source().text()[bytes].chars().take(2 * width);
        let length = characters.take_while(|&character| character != '\n').count();
        largest_overflow = largest_overflow.max(length.saturating_sub(width));
        removable_spaces = removable_spaces.min(gap.len().saturating_sub(KEPT_SPACES));
    }
    largest_overflow.min(removable_spaces)
}
