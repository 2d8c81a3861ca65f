//! A command in words, such as `if n ≠ 0   n -= 1, spare += 1   → #2`.

use unicode_width::UnicodeWidthStr;

use crate::lang::ninety::Ninety;
use crate::machine::Int;
use crate::tui::widgets::truncate;

/// A test or an addition can involve thousands of components. Only this many are named.
const MAX_TERMS: usize = 64;
const MAX_NUMBER_WIDTH: usize = 24;
/// The end of every test. A line never breaks within it.
const NOT_ZERO: &str = "≠ 0";

/// A command in words. The test and the additions are lists of pieces, and a line can break between two pieces.
pub(super) struct Rule {
    /// The test that `a` makes, such as `if n` and `- one ≠ 0`.
    pub test: Vec<String>,
    /// What `b` adds, such as `n -= 1,` and `spare += 1`.
    pub additions: Vec<String>,
    /// Where the command jumps, such as `→ #2`, `→ end`, or `↺` for itself.
    pub jump: String,
}

impl Rule {
    /// Returns the rule of the command with this `index`.
    pub(super) fn of(ninety: &Ninety, index: usize) -> Self {
        let command = &ninety.commands()[index];
        let jump = if command.target == index.into() {
            "↺".into()
        } else if command.target >= ninety.commands().len().into() {
            "→ end".into()
        } else {
            format!("→ #{}", command.target.abridged(MAX_NUMBER_WIDTH))
        };
        Self { test: test_pieces(ninety, &command.a), additions: addition_pieces(ninety, &command.b), jump }
    }
}

/// The components of a vector that are not 0.
struct Terms<'a> {
    /// The name and the value of each, up to [`MAX_TERMS`].
    named: Vec<(String, &'a Int)>,
    /// Whether more were left out.
    has_more: bool,
}

impl<'a> Terms<'a> {
    fn of(ninety: &Ninety, vector: &'a [Int]) -> Self {
        let mut nonzero = vector.iter().enumerate().filter(|(_, value)| !value.is_zero());
        let named =
            nonzero.by_ref().take(MAX_TERMS).map(|(index, value)| (ninety.component(index), value)).collect();
        Self { named, has_more: nonzero.next().is_some() }
    }
}

fn test_pieces(ninety: &Ninety, a: &[Int]) -> Vec<String> {
    let terms = Terms::of(ninety, a);
    let mut pieces = Vec::new();
    for (name, coefficient) in terms.named {
        let (positive_prefix, negative_prefix) =
            if pieces.is_empty() { ("if ", "if -") } else { ("+ ", "- ") };
        let prefix = if coefficient.is_negative() { negative_prefix } else { positive_prefix };
        let magnitude = coefficient.abs();
        if magnitude == Int::ONE {
            pieces.push(format!("{prefix}{name}"));
        } else {
            pieces.push(format!("{prefix}{}·{name}", magnitude.abridged(MAX_NUMBER_WIDTH)));
        }
    }
    if terms.has_more {
        pieces.push("+ …".into());
    }
    match pieces.last_mut() {
        Some(last) => *last = format!("{last} {NOT_ZERO}"),
        None => pieces.push("never".into()),
    }
    pieces
}

fn addition_pieces(ninety: &Ninety, b: &[Int]) -> Vec<String> {
    let terms = Terms::of(ninety, b);
    let addition = |(name, amount): (String, &Int)| {
        let operator = if amount.is_negative() { "-=" } else { "+=" };
        format!("{name} {operator} {},", amount.abs().abridged(MAX_NUMBER_WIDTH))
    };
    let mut pieces: Vec<_> = terms.named.into_iter().map(addition).collect();
    if terms.has_more {
        pieces.push("…".into());
    } else if let Some(last) = pieces.last_mut() {
        // The last piece has no comma.
        last.pop();
    }
    pieces
}

/// Returns the width of `pieces` on one line, with a space between each two.
pub(super) fn joined_width(pieces: &[String]) -> usize {
    pieces.iter().map(|piece| piece.width() + 1).sum::<usize>().saturating_sub(1)
}

/// Returns the width of the widest of `pieces`.
pub(super) fn widest_piece(pieces: &[String]) -> usize {
    pieces.iter().map(|piece| piece.width()).max().unwrap_or(0)
}

/// Joins `pieces` into lines of at most `width` columns.
///
/// A piece that is wider is broken between its words. A word that is wider is cut, and ends in an ellipsis.
pub(super) fn wrap(pieces: &[String], width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        if piece.width() <= width {
            append(&mut lines, piece, width);
            continue;
        }
        // A piece that has to be broken starts on a line of its own.
        let mut piece_lines = Vec::new();
        let before_comparison = piece.strip_suffix(NOT_ZERO);
        for word in before_comparison.unwrap_or(piece).split_whitespace() {
            append(&mut piece_lines, word, width);
        }
        if before_comparison.is_some() {
            append(&mut piece_lines, NOT_ZERO, width);
        }
        lines.extend(piece_lines);
    }
    lines
}

/// Adds `text` to the last of `lines` if that stays within `width`, and otherwise as a new line.
fn append(lines: &mut Vec<String>, text: &str, width: usize) {
    match lines.last_mut() {
        Some(line) if line.width() + 1 + text.width() <= width => {
            line.push(' ');
            line.push_str(text);
        }
        _ => lines.push(truncate(text, width)),
    }
}
