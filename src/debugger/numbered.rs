//! A list whose items keep the IDs that they were given.

use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub(crate) struct Numbered<T> {
    items: BTreeMap<u64, T>,
    next_id: u64,
}

impl<T> Numbered<T> {
    pub(super) fn new() -> Self {
        Self { items: BTreeMap::new(), next_id: 1 }
    }

    /// Adds `item`, and returns its ID.
    pub(super) fn add(&mut self, item: T) -> u64 {
        let id = self.next_id;
        self.items.insert(id, item);
        self.next_id += 1;
        id
    }

    pub(crate) fn next_id(&self) -> u64 {
        self.next_id
    }

    /// Makes `id` the next ID, unless the next ID is already higher. No ID is ever used twice.
    pub(super) fn skip_to(&mut self, id: u32) {
        self.next_id = self.next_id.max(id.into());
    }

    pub(crate) fn get(&self, id: u64) -> Option<&T> {
        self.items.get(&id)
    }

    pub(super) fn update(&mut self, id: u64, change: impl FnOnce(&mut T)) {
        if let Some(item) = self.items.get_mut(&id) {
            change(item);
        }
    }

    pub(super) fn remove(&mut self, ids: &[u64]) {
        for id in ids {
            self.items.remove(id);
        }
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = (u64, &T)> {
        self.items.iter().map(|(id, item)| (*id, item))
    }

    pub(super) fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.items.values_mut()
    }
}
