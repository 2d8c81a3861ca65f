//! The named fields of a machine's state. Each holds one or more integers, and its [`Shape`] says how to show them.

use std::fmt::Display;
use std::ops::{BitOr, RangeInclusive};

use crate::machine::{Int, Slot};

/// Returns the item at an index, or `None` if the index is out of range. A scalar is item 0.
type Read<M> = fn(&M, usize) -> Option<Int>;
/// Sets the item at an index, or returns why the value is refused.
type Write<M> = fn(&mut M, usize, &Int) -> Result<(), String>;
/// Appends an item, or returns why the value is refused.
type Push<M> = fn(&mut M, &Int) -> Result<(), String>;

/// One named part of the state of the machine `M`, with the functions that read and change it.
pub(crate) struct Field<M> {
    pub name: FieldInfo,
    pub read: Read<M>,
    pub length: fn(&M) -> usize,
    pub write: Option<Write<M>>,
    pub push: Option<Push<M>>,
    pub pop: Option<fn(&mut M)>,
}

/// The description of a field, which does not depend on the machine's type.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldInfo {
    /// The field's name in expressions and in JSON.
    pub text: &'static str,
    pub shape: Shape,
    /// Whether its numbers can be of any size. JSON holds them as strings, so that no reader rounds them.
    pub is_unbounded: bool,
    /// Whether it is computed from other fields. JSON leaves such a field out.
    pub is_derived: bool,
    pub lineage: Lineage,
}

/// A set of a machine's fields, with one bit for each field index.
/// The two highest bits stand for the step number and the output, which an expression can also read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct FieldSet(u32);

impl FieldSet {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const ALL: Self = Self(u32::MAX);
    pub(crate) const STEP: Self = Self(1 << 31);
    pub(crate) const OUTPUT: Self = Self(1 << 30);

    #[inline(always)]
    pub(crate) fn of<const N: usize>(fields: [usize; N]) -> Self {
        fields.into_iter().map(|field| Self(1 << field)).collect()
    }

    #[inline(always)]
    pub(crate) fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for FieldSet {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<Self> for FieldSet {
    #[inline(always)]
    fn from_iter<I: IntoIterator<Item = Self>>(sets: I) -> Self {
        sets.into_iter().fold(Self::NONE, Self::bitor)
    }
}

/// A name that a program gives to one value of its state.
#[derive(Clone, Debug)]
pub(crate) struct Alias {
    pub name: String,
    pub slot: Slot,
}

impl Alias {
    /// Returns the name of `slot`. `aliases` must be sorted by field and then by index.
    pub(crate) fn find(aliases: &[Self], slot: Slot) -> Option<&str> {
        let sort_key = |slot: Slot| (slot.field, slot.index);
        let index = aliases.binary_search_by_key(&sort_key(slot), |alias| sort_key(alias.slot)).ok()?;
        Some(&aliases[index].name)
    }
}

/// How the values of a field come about, which decides how they are traced to their origins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lineage {
    /// The field is control state, such as the program counter. A value's origin is its last change.
    Control,
    /// Steps create the field's values, or move them here whole from another slot.
    Whole,
    /// The field holds bytes, and steps create or move each bit separately.
    Bits,
    /// Instructions only ever add fixed amounts to the field's values.
    Sum,
}

/// How the integers of a field or an expression are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Number,
    Flag,
    /// An index into these words.
    Word(&'static [&'static str]),
    List,
    /// A square matrix with this side length, stored row after row.
    Matrix(usize),
    /// A list with a key for each item.
    Record(&'static [&'static str]),
}

impl FieldInfo {
    /// Returns the expression that names item `index`, such as `stack[2]` or `data.U`.
    pub(crate) fn item(&self, index: usize) -> String {
        match self.shape {
            Shape::Record(keys) => format!("{}.{}", self.text, keys.get(index).unwrap_or(&"?")),
            Shape::List | Shape::Matrix(_) => format!("{}[{index}]", self.text),
            Shape::Number | Shape::Flag | Shape::Word(_) => self.text.into(),
        }
    }
}

impl Shape {
    pub(crate) fn is_scalar(self) -> bool {
        matches!(self, Self::Number | Self::Flag | Self::Word(_))
    }
}

impl<M> Field<M> {
    /// Creates a read-only field with one item. The methods below add to it.
    pub(crate) const fn new(text: &'static str, shape: Shape, read: Read<M>) -> Self {
        let name =
            FieldInfo { text, shape, is_unbounded: false, is_derived: false, lineage: Lineage::Control };
        Self { name, read, length: |_| 1, write: None, push: None, pop: None }
    }

    pub(crate) const fn number(text: &'static str, read: Read<M>) -> Self {
        Self::new(text, Shape::Number, read)
    }

    pub(crate) const fn with_length(self, length: fn(&M) -> usize) -> Self {
        Self { length, ..self }
    }

    pub(crate) const fn settable(self, write: Write<M>) -> Self {
        Self { write: Some(write), ..self }
    }

    pub(crate) const fn growable(self, push: Push<M>, pop: fn(&mut M)) -> Self {
        Self { push: Some(push), pop: Some(pop), ..self }
    }

    pub(crate) const fn unbounded(mut self) -> Self {
        self.name.is_unbounded = true;
        self
    }

    pub(crate) const fn with_lineage(mut self, lineage: Lineage) -> Self {
        self.name.lineage = lineage;
        self
    }

    pub(crate) const fn derived(mut self) -> Self {
        self.name.is_derived = true;
        self
    }
}

/// Converts `value` to a primitive integer within `range`. The error message calls the destination `what`.
pub(crate) fn fit<T>(value: &Int, what: &str, range: RangeInclusive<T>) -> Result<T, String>
where
    T: TryFrom<i128> + PartialOrd + Display,
{
    value.to().filter(|fitted| range.contains(fitted)).ok_or_else(|| {
        format!("{} is out of range: {what} is from {} to {}", value.abridged(30), range.start(), range.end())
    })
}
