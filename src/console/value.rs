//! Values as text. A value is written in full, or so shortened that the cost does not grow with the state.

use std::ops::Range;

use crate::debugger::{Excerpt, Expr, Session, Value};
use crate::machine::{Int, List, Sample, Shape, Term};
use crate::source::{shorten, visible_char};

/// A number in hexadecimal or binary is never cut below this width, so a 64-bit value always shows in full.
const MIN_RADIX_WIDTH: usize = 66;

/// The formats of the `print` command.
#[derive(Clone, Copy, Debug)]
pub(crate) enum NumberFormat {
    Decimal,
    Hexadecimal,
    Binary,
    /// Decimal, followed by the character that has this code point.
    Character,
}

/// How a value is written: the format of its numbers, and how much is left out.
#[derive(Clone, Copy)]
pub(super) struct Notation {
    pub format: NumberFormat,
    /// The length of the longest list that is written in full.
    pub max_items: usize,
    /// The width beyond which a single number is shortened. `None` is no limit.
    pub max_number_width: Option<usize>,
    /// The width beyond which a number in a list or a record is shortened. `None` is no limit.
    pub max_item_width: Option<usize>,
}

impl Notation {
    /// Leaves nothing out.
    pub(super) const WHOLE: Self = Self {
        format: NumberFormat::Decimal,
        max_items: usize::MAX,
        max_number_width: None,
        max_item_width: None,
    };
    /// Writes about as much as a screen holds.
    pub(super) const PAGE: Self =
        Self { max_items: 160, max_number_width: Some(1000), max_item_width: Some(60), ..Self::WHOLE };
    /// Writes about as much as a line holds.
    pub(super) const LINE: Self =
        Self { max_items: 8, max_number_width: Some(32), max_item_width: Some(20), ..Self::WHOLE };

    /// Evaluates `expr` at the present step, and writes its value.
    pub(super) fn expr(self, session: &Session, expr: &Expr) -> String {
        let context = session.context();
        match &expr.term {
            // These lists can be huge, so only the items that are shown are read.
            Term::List(list @ (List::Field(_) | List::Output)) if expr.shape == Shape::List => {
                self.list(list.length(context).unwrap_or(0), |index| list.item(index, context))
            }
            term => self.sample(&term.sample(context), expr.shape),
        }
    }

    /// Writes `sample` as a value of the given `shape`.
    pub(super) fn sample(self, sample: &Sample, shape: Shape) -> String {
        match (sample, shape) {
            (Sample::Number(number), Shape::Number) => self.number(number, self.max_number_width),
            (Sample::List(items), Shape::Matrix(side)) => {
                let rows: Vec<_> = items.chunks(side).map(|row| self.slice(row)).collect();
                format!("[{}]", rows.join(", "))
            }
            (Sample::List(items), Shape::Record(keys)) => self.record(keys, items),
            (Sample::List(items), _) => self.slice(items),
            _ => Value::of(sample, shape).to_string(),
        }
    }

    /// Writes `excerpt` as a value of the given `shape`.
    ///
    /// An excerpt holds only the two ends of a long list. `max_items` must be so low that no other item is shown.
    pub(super) fn excerpt(self, excerpt: &Excerpt, shape: Shape) -> String {
        match excerpt {
            Excerpt::Whole(sample) => self.sample(sample, shape),
            Excerpt::Ends { length, ends } => self.list(*length, |index| {
                // The first half of `ends` is the start of the list, and the second half is its end.
                let is_at_start = index < ends.len() / 2;
                let index_in_ends =
                    if is_at_start { index } else { (index + ends.len()).checked_sub(*length)? };
                ends.get(index_in_ends).cloned()
            }),
        }
    }

    fn record(self, keys: &[&str], items: &[Int]) -> String {
        let entries: Vec<_> =
            keys.iter().zip(items).map(|(key, item)| format!("{key}: {}", self.item(item))).collect();
        format!("{{{}}}", entries.join(", "))
    }

    fn slice(self, items: &[Int]) -> String {
        self.list(items.len(), |index| items.get(index).cloned())
    }

    /// Writes a list of `length` items, which `item_at` returns by index.
    ///
    /// A list that is too long loses its middle. More of its end is kept, since that is the top of a stack.
    fn list(self, length: usize, item_at: impl Fn(usize) -> Option<Int>) -> String {
        let join = |indices: Range<usize>| {
            let mut text = String::new();
            for item in indices.filter_map(&item_at) {
                if !text.is_empty() {
                    text += ", ";
                }
                text += &self.item(&item);
            }
            text
        };
        if length <= self.max_items {
            return format!("[{}]", join(0..length));
        }
        let start = join(0..self.max_items / 4);
        let end = join(length - self.max_items / 2..length);
        format!("[{start}, … {end}] ({length} values)")
    }

    fn item(self, item: &Int) -> String {
        self.number(item, self.max_item_width)
    }

    fn number(self, number: &Int, max_width: Option<usize>) -> String {
        let cut = |digits: String| match max_width {
            Some(width) => shorten(&digits, width.max(MIN_RADIX_WIDTH)).into_owned(),
            None => digits,
        };
        match self.format {
            NumberFormat::Hexadecimal => cut(format!("{:#x}", *number.big())),
            NumberFormat::Binary => cut(format!("{:b}", *number.big())),
            NumberFormat::Character if let Some(character) = number.to().and_then(char::from_u32) => {
                format!("{number} '{}'", visible_char(character))
            }
            NumberFormat::Decimal | NumberFormat::Character => match max_width {
                Some(width) => number.abridged(width),
                None => number.to_string(),
            },
        }
    }
}
