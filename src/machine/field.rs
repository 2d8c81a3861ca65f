//! The names of a machine's state. Every leaf is an integer; its [`Shape`] says how to show it.

use std::fmt::Display;
use std::ops::{BitOr, RangeInclusive};

use super::{Int, Slot};

type Read<M> = fn(&M, usize) -> Option<Int>;
type Write<M> = fn(&mut M, usize, &Int) -> Result<(), String>;
type Push<M> = fn(&mut M, &Int) -> Result<(), String>;

/// One named part of the state of `M`, with the way to read and change it.
pub(crate) struct Field<M> {
    pub name: FieldInfo,
    pub read: Read<M>,
    pub length: fn(&M) -> usize,
    pub write: Option<Write<M>>,
    pub push: Option<Push<M>>,
    pub pop: Option<fn(&mut M)>,
}

/// What a field looks like from outside.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldInfo {
    pub text: &'static str,
    pub shape: Shape,
    /// JSON holds its numbers as strings, so that no reader rounds them.
    pub is_unbounded: bool,
    /// It follows from other fields, so JSON leaves it out.
    pub is_derived: bool,
    pub lineage: Lineage,
}

/// Some of a machine's fields, by their indices, and what else an expression can read.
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

/// A program's own name for one value.
#[derive(Clone, Debug)]
pub(crate) struct Alias {
    pub name: String,
    pub slot: Slot,
}

impl Alias {
    pub(crate) fn find(aliases: &[Self], slot: Slot) -> Option<&str> {
        let found = aliases
            .binary_search_by_key(&(slot.field, slot.index), |alias| (alias.slot.field, alias.slot.index));
        found.ok().map(|index| &*aliases[index].name)
    }
}

/// How the values of a field come about, which decides how they are traced to their origins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lineage {
    /// It says where the machine stands. Whatever changes it makes it.
    Control,
    /// Steps make its values, or move them here.
    Whole,
    /// The same, for each bit of its bytes.
    Bits,
    /// Instructions add fixed amounts to its values, and do nothing else to them.
    Sum,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Number,
    Flag,
    /// An index into these words.
    Word(&'static [&'static str]),
    List,
    /// A list that holds a square with this side, row after row.
    Matrix(usize),
    /// A list with a key for each item.
    Record(&'static [&'static str]),
}

impl FieldInfo {
    /// One of its items, as an expression names it.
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

/// `value` as a machine integer within `range`, or the reason why `what` cannot hold it.
pub(crate) fn fit<T>(value: &Int, what: &str, range: RangeInclusive<T>) -> Result<T, String>
where
    T: TryFrom<i128> + PartialOrd + Display,
{
    value.to().filter(|fitted| range.contains(fitted)).ok_or_else(|| {
        format!("{} is out of range: {what} is from {} to {}", value.abridged(30), range.start(), range.end())
    })
}
