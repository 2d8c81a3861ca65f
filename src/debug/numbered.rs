//! A list whose items keep the IDs that they were given.

use std::collections::BTreeMap;

use crate::source::Diagnostic;

#[derive(Clone, Debug)]
pub(crate) struct Numbered<T> {
    pub(super) noun: &'static str,
    items: BTreeMap<u64, T>,
    next_id: u64,
}

impl<T> Numbered<T> {
    pub(super) fn new(noun: &'static str) -> Self {
        Self { noun, items: BTreeMap::new(), next_id: 1 }
    }

    pub(super) fn add(&mut self, item: T) -> u64 {
        let id = self.next_id;
        self.items.insert(id, item);
        self.next_id += 1;
        id
    }

    pub(super) fn next_id(&self) -> u64 {
        self.next_id
    }

    /// Passes over IDs. None is ever given twice.
    pub(super) fn skip_to(&mut self, id: u32) {
        self.next_id = self.next_id.max(id.into());
    }

    pub(super) fn get_mut(&mut self, id: u64) -> Result<&mut T, Diagnostic> {
        let known = |items: &BTreeMap<u64, T>| {
            items.keys().take(20).map(u64::to_string).collect::<Vec<_>>().join(", ")
        };
        let help = match self.items.len() {
            _ if self.items.contains_key(&id) => String::new(),
            0 => "there are none".into(),
            _ => format!("the IDs are {}", known(&self.items)),
        };
        self.items
            .get_mut(&id)
            .ok_or_else(|| Diagnostic::error(format!("there is no {} {id}", self.noun)).help(help))
    }

    pub(super) fn remove(&mut self, id: u64) {
        self.items.remove(&id);
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = (u64, &T)> {
        self.items.iter().map(|(id, item)| (*id, item))
    }

    pub(super) fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.items.values_mut()
    }
}
