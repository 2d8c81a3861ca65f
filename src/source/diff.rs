//! Following a piece of text from one version of a file to another.

use std::collections::HashMap;
use std::ops::Range;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffTag, capture_diff_slices_deadline};

use super::Span;

/// The time allowed for one diff. Text that has not been matched by then counts as replaced.
const TIME_LIMIT: Duration = Duration::from_millis(60);

/// A mapping from the bytes of an old text to the bytes of a new one.
pub(crate) enum TextDiff {
    /// The result of comparing the two texts. Deleted bytes are in no match. If a byte is in several matches, the
    /// first one applies.
    Matches(Vec<Match>),
    /// The edits that turned the old text into the new one, in order. Each edit replaced a range of bytes with a
    /// text of the given length.
    Edits(Vec<(Range<usize>, usize)>),
}

/// A range of bytes in the old text, and the range that it became in the new text.
pub(crate) struct Match {
    old: Range<usize>,
    new: Range<usize>,
}

impl TextDiff {
    /// Compares two texts. Unchanged lines are matched first, then moved lines, then the bytes of edited lines.
    pub(crate) fn new(old_text: &str, new_text: &str) -> Self {
        let deadline = Instant::now() + TIME_LIMIT;
        let old = Lines::new(old_text);
        let new = Lines::new(new_text);
        let hunks = capture_diff_slices_deadline(Algorithm::Myers, &old.lines, &new.lines, Some(deadline));

        // A line that was removed in one place and added in another has been moved.
        let mut added_lines: HashMap<&str, usize> = HashMap::new();
        for hunk in hunks.iter().filter(|hunk| hunk.tag() != DiffTag::Equal) {
            for index in hunk.new_range() {
                added_lines.insert(new.lines[index].trim_end(), index);
            }
        }

        let mut matches = Vec::new();
        for hunk in &hunks {
            let whole =
                Match { old: old.byte_range(hunk.old_range()), new: new.byte_range(hunk.new_range()) };
            if hunk.tag() == DiffTag::Equal {
                matches.push(whole);
                continue;
            }
            for old_index in hunk.old_range() {
                if let Some(&new_index) = added_lines.get(old.lines[old_index].trim_end()) {
                    matches.push(Match {
                        old: old.byte_range(old_index..old_index + 1),
                        new: new.byte_range(new_index..new_index + 1),
                    });
                }
            }
            matches.extend(match_bytes(old_text, new_text, &whole, deadline));
        }
        Self::Matches(matches)
    }

    /// Returns the offset in the new text of what remains of `span`, or of the text that replaced it.
    ///
    /// Returns `None` if all of `span` was deleted.
    pub(crate) fn follow(&self, span: Span) -> Option<usize> {
        match self {
            Self::Matches(matches) => {
                let Match { old, new } = matches
                    .iter()
                    .find(|Match { old, .. }| old.start < span.end() && span.start() < old.end)?;
                let offset_in_match = span.start().saturating_sub(old.start);
                Some((new.start + offset_in_match).min(new.end - 1))
            }
            Self::Edits(edits) => {
                let mut range = span.range();
                for (replaced, new_length) in edits {
                    range = range_after_edit(range, replaced, *new_length);
                    if range.is_empty() {
                        return None;
                    }
                }
                Some(range.start)
            }
        }
    }
}

/// Returns the index of each line of `old_text` that was kept or edited, paired with its index in `new_text`.
pub(super) fn corresponding_lines(old_text: &str, new_text: &str) -> Vec<(usize, usize)> {
    let deadline = Instant::now() + TIME_LIMIT;
    let old = Lines::new(old_text);
    let new = Lines::new(new_text);
    let hunks = capture_diff_slices_deadline(Algorithm::Myers, &old.lines, &new.lines, Some(deadline));
    hunks.iter().flat_map(|hunk| hunk.old_range().zip(hunk.new_range())).collect()
}

/// Compares the two sides of a changed `hunk` byte by byte, and returns the parts that were kept or replaced.
fn match_bytes(old_text: &str, new_text: &str, hunk: &Match, deadline: Instant) -> Vec<Match> {
    let old_bytes = &old_text.as_bytes()[hunk.old.clone()];
    let new_bytes = &new_text.as_bytes()[hunk.new.clone()];
    let shift = |range: Range<usize>, distance: usize| range.start + distance..range.end + distance;
    capture_diff_slices_deadline(Algorithm::Myers, old_bytes, new_bytes, Some(deadline))
        .iter()
        .filter(|part| matches!(part.tag(), DiffTag::Equal | DiffTag::Replace))
        .map(|part| Match {
            old: shift(part.old_range(), hunk.old.start),
            new: shift(part.new_range(), hunk.new.start),
        })
        .collect()
}

/// Returns where `range` lies once the bytes in `replaced` have been replaced with `new_length` others.
fn range_after_edit(range: Range<usize>, replaced: &Range<usize>, new_length: usize) -> Range<usize> {
    let shift = |offset: usize| offset - replaced.len() + new_length;
    let start = if range.start >= replaced.end {
        shift(range.start)
    } else {
        // A start inside the replaced bytes stays inside their replacement.
        range.start.min(replaced.start + new_length.saturating_sub(1))
    };
    let end = if range.end <= replaced.start { range.end } else { shift(range.end.max(replaced.end)) };
    start..end
}

/// A text split into lines.
struct Lines<'a> {
    /// Each line, including its line break.
    lines: Vec<&'a str>,
    /// The byte offset of each line, followed by the length of the text.
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    fn new(text: &'a str) -> Self {
        let lines: Vec<_> = text.split_inclusive('\n').collect();
        let mut starts = vec![0];
        let mut offset = 0;
        for line in &lines {
            offset += line.len();
            starts.push(offset);
        }
        Self { lines, starts }
    }

    /// Converts a range of line indices to a range of bytes.
    fn byte_range(&self, indices: Range<usize>) -> Range<usize> {
        self.starts[indices.start]..self.starts[indices.end]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_is_followed_through_each_kind_of_edit() {
        for (old, new, expected) in [
            ("ppRmm", "UUppRmm", Some(4)),
            ("ppRmm", "p\np Rm", Some(4)),
            ("ppRmm", "ppLmm", Some(2)),
            ("ppRmm", "ppmm", None),
            ("a\nR\nb\nc\n", "a\nb\nc\nR", Some(6)),
            ("a\nR\nb\n", "a\nb\n", None),
            ("R", "", None),
        ] {
            let offset = old.find('R').unwrap();
            assert_eq!(
                TextDiff::new(old, new).follow(Span::new(offset..offset + 1)),
                expected,
                "{old:?} to {new:?}"
            );
        }
    }
}
