//! Values as text: whole, or so short that the cost does not grow with the state.

use crate::debugger::{Excerpt, Expr, Session, Value};
use crate::machine::{Int, List, Sample, Shape, Term};
use crate::source::{shorten, visible_char};

#[derive(Clone, Copy, Debug)]
pub(crate) enum NumberFormat {
    Decimal,
    Hexadecimal,
    Binary,
    Character,
}

/// How a value is written.
#[derive(Clone, Copy)]
pub(super) struct Notation {
    pub format: NumberFormat,
    /// The longest list that is written whole.
    pub items: usize,
    /// The widest that a number may be, alone and in a list.
    pub widths: Option<[usize; 2]>,
}

impl Notation {
    pub(super) const WHOLE: Self = Self { format: NumberFormat::Decimal, items: usize::MAX, widths: None };
    /// About what a screen holds.
    pub(super) const PAGE: Self = Self { items: 160, widths: Some([1000, 60]), ..Self::WHOLE };
    pub(super) const LINE: Self = Self { items: 8, widths: Some([32, 20]), ..Self::WHOLE };

    pub(super) fn expr(self, session: &Session, expr: &Expr) -> String {
        let context = session.context();
        match &expr.term {
            Term::List(list @ (List::Field(_) | List::Output)) if expr.shape == Shape::List => {
                self.list(list.length(context).unwrap_or(0), |index| list.item(index, context))
            }
            term => self.sample(&term.sample(context), expr.shape),
        }
    }

    pub(super) fn sample(self, sample: &Sample, shape: Shape) -> String {
        let list = |items: &[Int]| self.list(items.len(), |index| items.get(index).cloned());
        match (sample, shape) {
            (Sample::Number(number), Shape::Number) => self.number(number, false),
            (Sample::List(items), Shape::Matrix(side)) => {
                format!("[{}]", items.chunks(side).map(list).collect::<Vec<_>>().join(", "))
            }
            (Sample::List(items), Shape::Record(keys)) => {
                let entries = keys
                    .iter()
                    .zip(&items[..])
                    .map(|(key, item)| format!("{key}: {}", self.number(item, true)));
                format!("{{{}}}", entries.collect::<Vec<_>>().join(", "))
            }
            (Sample::List(items), _) => list(items),
            _ => Value::of(sample, shape).to_string(),
        }
    }

    /// The notation is to keep no more items of a list than an excerpt has.
    pub(super) fn excerpt(self, excerpt: &Excerpt, shape: Shape) -> String {
        match excerpt {
            Excerpt::Whole(sample) => self.sample(sample, shape),
            Excerpt::Ends { length, ends } => self.list(*length, |index| {
                ends.get(if index < ends.len() / 2 {
                    index
                } else {
                    (index + ends.len()).checked_sub(*length)?
                })
                .cloned()
            }),
        }
    }

    /// A long list keeps more of its end, which is the top of a stack.
    fn list(self, length: usize, item: impl Fn(usize) -> Option<Int>) -> String {
        let join = |indices: std::ops::Range<usize>| {
            indices.filter_map(&item).fold(String::new(), |text, item| {
                let comma = if text.is_empty() { "" } else { ", " };
                text + comma + &self.number(&item, true)
            })
        };
        if length <= self.items {
            return format!("[{}]", join(0..length));
        }
        format!(
            "[{}, … {}] ({length} values)",
            join(0..self.items / 4),
            join(length - self.items / 2..length)
        )
    }

    fn number(self, number: &Int, is_item: bool) -> String {
        let width = self.widths.map(|widths| widths[usize::from(is_item)]);
        let decimal = || width.map_or_else(|| number.to_string(), |width| number.abridged(width));
        let cut =
            |text: String| width.map(|width| shorten(&text, width.max(66)).into_owned()).unwrap_or(text);
        match self.format {
            NumberFormat::Hexadecimal => cut(format!("{:#x}", *number.big())),
            NumberFormat::Binary => cut(format!("{:b}", *number.big())),
            NumberFormat::Character if let Some(character) = number.to().and_then(char::from_u32) => {
                format!("{number} '{}'", visible_char(character))
            }
            NumberFormat::Decimal | NumberFormat::Character => decimal(),
        }
    }
}
