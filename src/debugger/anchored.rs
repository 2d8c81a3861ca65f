//! Addresses that stay on their instructions while the text is edited.

use std::sync::Arc;

use crate::machine::{Address, Anchor, Location, SourceMap};
use crate::source::{Position, Source, Span, TextDiff};

#[derive(Clone, Debug)]
pub(crate) struct AnchoredAddress {
    /// Where it is, or else where it was last.
    pub position: Position,
    /// Missing while the program lacks its instruction.
    pub address: Option<Address>,
    /// In the last text that had its instruction. So it survives an editor that empties the file for a moment.
    pub anchor: Option<(Arc<Source>, Anchor)>,
}

impl AnchoredAddress {
    pub(crate) fn new(map: &dyn SourceMap, address: Address) -> Option<Self> {
        let anchor = map.anchor(address).map(|anchor| (Arc::clone(map.source()), anchor));
        Some(Self { position: map.position(address)?, address: Some(address), anchor })
    }

    /// A position at which the program has no instruction is kept for when it has one.
    pub(crate) fn near(map: &dyn SourceMap, position: Position) -> Self {
        let found = map.resolve(Location::At(position)).ok().and_then(|address| Self::new(map, address));
        found.unwrap_or(Self { position, address: None, anchor: None })
    }
}

/// Carries addresses into another version of their program.
pub(crate) struct Relocation<'a> {
    map: &'a dyn SourceMap,
    /// From each earlier text that has come up.
    diffs: Vec<(Arc<Source>, TextDiff)>,
}

impl<'a> Relocation<'a> {
    pub(crate) fn new(map: &'a dyn SourceMap) -> Self {
        Self { map, diffs: Vec::new() }
    }

    /// Takes the way from one earlier text as given.
    pub(super) fn knowing(mut self, source: &Arc<Source>, diff: Option<TextDiff>) -> Self {
        self.diffs.extend(diff.map(|diff| (Arc::clone(source), diff)));
        self
    }

    pub(crate) fn apply(&mut self, old: &AnchoredAddress) -> AnchoredAddress {
        let Some((source, anchor)) = &old.anchor else {
            return AnchoredAddress::near(self.map, old.position);
        };
        let known =
            self.diffs.iter().position(|(known, _)| Arc::ptr_eq(known, source)).unwrap_or_else(|| {
                self.diffs.push((Arc::clone(source), TextDiff::new(source.text(), self.map.source().text())));
                self.diffs.len() - 1
            });
        let offset = self.diffs[known].1.follow(anchor.span);
        let address =
            offset.and_then(|at| self.map.address_of(Anchor { span: Span::new(at..at), ..*anchor }));
        let moved = address.and_then(|address| AnchoredAddress::new(self.map, address));
        moved.unwrap_or_else(|| AnchoredAddress { address: None, ..old.clone() })
    }
}
