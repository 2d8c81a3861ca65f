//! Addresses that stay on their instructions while the text is edited.

use std::sync::Arc;

use crate::machine::{Address, Anchor, Location, SourceMap};
use crate::source::{Position, Source, Span, TextDiff};

#[derive(Clone, Debug)]
pub(crate) struct AnchoredAddress {
    /// The instruction's position, or its last known position if it is gone.
    pub position: Position,
    /// `None` while the program lacks the instruction.
    pub address: Option<Address>,
    /// The last text that had the instruction, and the anchor in that text.
    /// Keeping the text lets the address survive an editor that empties the file for a moment.
    pub anchor: Option<(Arc<Source>, Anchor)>,
}

impl AnchoredAddress {
    pub(crate) fn new(map: &dyn SourceMap, address: Address) -> Option<Self> {
        let anchor = map.anchor(address).map(|anchor| (Arc::clone(map.source()), anchor));
        Some(Self { position: map.position(address)?, address: Some(address), anchor })
    }

    /// Anchors the instruction that `position` names.
    /// If there is none, `position` is kept and tried again in later versions of the program.
    pub(crate) fn near(map: &dyn SourceMap, position: Position) -> Self {
        let found = map.resolve(Location::At(position)).ok().and_then(|address| Self::new(map, address));
        found.unwrap_or(Self { position, address: None, anchor: None })
    }
}

/// Carries addresses into another version of their program.
pub(crate) struct Relocation<'a> {
    map: &'a dyn SourceMap,
    /// Each earlier text seen so far, with its diff to the text of `map`.
    diffs: Vec<(Arc<Source>, TextDiff)>,
}

impl<'a> Relocation<'a> {
    pub(crate) fn new(map: &'a dyn SourceMap) -> Self {
        Self { map, diffs: Vec::new() }
    }

    /// Supplies the `diff` from `source` to the new text, if the caller has one, so that it is not computed.
    pub(super) fn with_diff(mut self, source: &Arc<Source>, diff: Option<TextDiff>) -> Self {
        if let Some(diff) = diff {
            self.diffs.push((Arc::clone(source), diff));
        }
        self
    }

    /// Returns `old` moved into the new text. If its instruction is gone, the result has no address.
    pub(crate) fn apply(&mut self, old: &AnchoredAddress) -> AnchoredAddress {
        let Some((source, anchor)) = &old.anchor else {
            return AnchoredAddress::near(self.map, old.position);
        };
        self.follow(source, *anchor).unwrap_or_else(|| AnchoredAddress { address: None, ..old.clone() })
    }

    /// Finds the instruction in the new text that `anchor` marked in `source`.
    fn follow(&mut self, source: &Arc<Source>, anchor: Anchor) -> Option<AnchoredAddress> {
        let offset = self.diff_from(source).follow(anchor.span)?;
        let address = self.map.address_of(Anchor { span: Span::new(offset..offset), ..anchor })?;
        AnchoredAddress::new(self.map, address)
    }

    /// Returns the diff from `source` to the new text, computing it on first use.
    fn diff_from(&mut self, source: &Arc<Source>) -> &TextDiff {
        let index = match self.diffs.iter().position(|(known, _)| Arc::ptr_eq(known, source)) {
            Some(index) => index,
            None => {
                let diff = TextDiff::new(source.text(), self.map.source().text());
                self.diffs.push((Arc::clone(source), diff));
                self.diffs.len() - 1
            }
        };
        let (_, diff) = &self.diffs[index];
        diff
    }
}
