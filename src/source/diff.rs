//! Following a piece of text from one version of a file to another.

use std::collections::HashMap;
use std::ops::Range;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffTag, capture_diff_slices_deadline};

use super::Span;

/// After this long, whatever has not been matched yet counts as replaced.
const TIME_LIMIT: Duration = Duration::from_millis(60);

/// Which bytes of an old text became which bytes of a new one. Deleted bytes are in no pair.
pub(crate) enum TextDiff {
    /// Of two pairs that hold a byte, the earlier counts.
    Pairs(Vec<[Range<usize>; 2]>),
    /// The very edits that were made, in order: what each replaced, and with how many bytes.
    Edits(Vec<(Range<usize>, usize)>),
}

impl TextDiff {
    /// Matches whole lines first, then lines that were moved, and then the bytes of lines that were edited.
    pub(crate) fn new(old: &str, new: &str) -> Self {
        let deadline = Some(Instant::now() + TIME_LIMIT);
        let [old_lines, new_lines] = [old, new].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
        let [old_starts, new_starts] = [&old_lines, &new_lines].map(|lines| line_starts(lines));
        let ops = capture_diff_slices_deadline(Algorithm::Myers, &old_lines, &new_lines, deadline);
        let added = ops.iter().filter(|op| op.tag() != DiffTag::Equal).flat_map(|op| op.new_range());
        let added: HashMap<&str, usize> = added.map(|line| (new_lines[line].trim_end(), line)).collect();

        let mut pairs = Vec::new();
        for (tag, from, to) in ops.iter().map(|op| op.as_tag_tuple()) {
            let before = old_starts[from.start]..old_starts[from.end];
            let after = new_starts[to.start]..new_starts[to.end];
            if tag == DiffTag::Equal {
                pairs.push([before, after]);
                continue;
            }
            let moved = from.filter_map(|line| Some((line, *added.get(old_lines[line].trim_end())?)));
            let moved: Vec<_> = moved
                .map(|(from, to)| {
                    [old_starts[from]..old_starts[from + 1], new_starts[to]..new_starts[to + 1]]
                })
                .collect();
            let (old, new) = (&old.as_bytes()[before.clone()], &new.as_bytes()[after.clone()]);
            let shift = |range: Range<usize>, by: usize| range.start + by..range.end + by;
            let edited = capture_diff_slices_deadline(Algorithm::Myers, old, new, deadline);
            let edited = edited.iter().filter(|op| matches!(op.tag(), DiffTag::Equal | DiffTag::Replace));
            pairs.extend(moved);
            pairs.extend(
                edited.map(|op| [shift(op.old_range(), before.start), shift(op.new_range(), after.start)]),
            );
        }
        Self::Pairs(pairs)
    }

    /// The new offset of what is left of `span`, or of what replaced it.
    pub(crate) fn follow(&self, span: Span) -> Option<usize> {
        match self {
            Self::Pairs(pairs) => {
                let [old, new] =
                    pairs.iter().find(|[old, _]| old.start < span.end() && span.start() < old.end)?;
                Some((new.start + span.start().saturating_sub(old.start)).min(new.end - 1))
            }
            Self::Edits(edits) => edits
                .iter()
                .try_fold(span.range(), |span, (old, length)| {
                    let shifted = |at: usize| at - old.len() + length;
                    let start = if span.start >= old.end {
                        shifted(span.start)
                    } else {
                        span.start.min(old.start + length.saturating_sub(1))
                    };
                    let end = if span.end <= old.start { span.end } else { shifted(span.end.max(old.end)) };
                    Some(start..end).filter(|span| !span.is_empty())
                })
                .map(|span| span.start),
        }
    }
}

/// The offset of each line, and then that of the end.
fn line_starts(lines: &[&str]) -> Vec<usize> {
    let ends = lines.iter().scan(0, |end, line| {
        *end += line.len();
        Some(*end)
    });
    std::iter::once(0).chain(ends).collect()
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
            let at = old.find('R').unwrap();
            assert_eq!(TextDiff::new(old, new).follow(Span::new(at..at + 1)), expected, "{old:?} to {new:?}");
        }
    }
}
