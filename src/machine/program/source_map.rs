//! Where instructions are: in the machine, in the text, and as users name them.

use std::sync::Arc;

use crate::machine::Listing;
use crate::source::{Diagnostic, Position, Source, Span};

/// Where an instruction is: its index, or whatever else a language packs into 64 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Address(pub u64);

impl Address {
    #[inline]
    pub(crate) fn at(index: usize) -> Self {
        Self(index as u64)
    }

    pub(crate) fn index(self) -> usize {
        usize::try_from(self.0).unwrap_or(usize::MAX)
    }
}

/// An address as a user names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Location {
    At(Position),
    Line(usize),
    Instruction(usize),
}

/// An address expressed as a span of the file, so that it can be followed through edits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Anchor {
    pub span: Span,
    /// Set for an address with no text of its own, such as a padding cell of a grid.
    /// It holds the number of lines from `span` down to the address, and then the address's column, from 0.
    pub beyond: Option<[u32; 2]>,
}

/// How the addresses of a program relate to its text.
pub(crate) trait SourceMap: Send + Sync {
    fn source(&self) -> &Arc<Source>;
    /// Returns the address that `location` names, or an error for the user.
    fn resolve(&self, location: Location) -> Result<Address, Diagnostic>;
    fn position(&self, address: Address) -> Option<Position>;
    /// Returns the instruction at `address` as it is written.
    fn instruction(&self, address: Address) -> String;
    fn anchor(&self, address: Address) -> Option<Anchor>;
    /// Returns the address whose anchor starts where `anchor` starts.
    fn address_of(&self, anchor: Anchor) -> Option<Address>;

    /// Returns where the program's position 1:1 is in the file. The column offset applies to the first line only.
    fn origin(&self) -> Position {
        Position { line: 1, column: 1 }
    }

    /// Returns the address of each instruction in the file, in the order of the text.
    fn addresses(&self) -> Box<dyn Iterator<Item = Address> + '_>;

    /// Like [`SourceMap::addresses`], with the position of each address.
    fn positions(&self) -> Box<dyn Iterator<Item = (Address, Position)> + '_> {
        Box::new(self.addresses().filter_map(|address| Some((address, self.position(address)?))))
    }

    /// Returns a unique index for `address`, which is less than the size of the file.
    /// Returns `None` if the file has no instruction there.
    fn index_of(&self, address: Address) -> Option<usize>;

    /// Adds a caret under `address` to `diagnostic`.
    /// An address beyond the end of its line gets the caret at that end. An address below the text gets none.
    fn point(&self, diagnostic: Diagnostic, address: Address) -> Diagnostic {
        match self.anchor(address) {
            Some(Anchor { span, beyond: None }) => diagnostic.at(self.source(), span),
            Some(Anchor { span, beyond: Some([0, _]) }) => {
                let line = self.source().line_span(self.source().line_of(span.start())).unwrap_or(span);
                diagnostic.at(self.source(), Span::new(line.end()..line.end()))
            }
            _ => diagnostic,
        }
    }

    /// Returns the map as a [`Listing`], if the program is a list of instructions.
    fn listing(&self) -> Option<&Listing> {
        None
    }
}
