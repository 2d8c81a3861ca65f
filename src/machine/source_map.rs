//! Where instructions are: in the machine, in the text, and as users name them.

use std::sync::Arc;

use super::Listing;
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

/// An address as a piece of the file, in which form it can be followed through edits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Anchor {
    pub span: Span,
    /// For an address with no text of its own: how many lines it is below `span`, and its column from 0.
    pub beyond: Option<[u32; 2]>,
}

/// How the addresses of a program relate to its text.
pub(crate) trait SourceMap: Send + Sync {
    fn source(&self) -> &Arc<Source>;
    fn resolve(&self, location: Location) -> Result<Address, Diagnostic>;
    fn position(&self, address: Address) -> Option<Position>;
    /// The instruction as it is written.
    fn instruction(&self, address: Address) -> String;
    fn anchor(&self, address: Address) -> Option<Anchor>;
    /// The address whose anchor starts where this one does.
    fn address_of(&self, anchor: Anchor) -> Option<Address>;

    /// Where in the file its position 1:1 is. Only that line is shifted sideways.
    fn origin(&self) -> Position {
        Position { line: 1, column: 1 }
    }

    /// Each instruction that the file has, in the order of the text.
    fn addresses(&self) -> Box<dyn Iterator<Item = Address> + '_>;

    /// The same, each with its position.
    fn positions(&self) -> Box<dyn Iterator<Item = (Address, Position)> + '_> {
        Box::new(self.addresses().filter_map(|address| Some((address, self.position(address)?))))
    }

    /// A number of its own for each of those, which is less than the size of the file.
    fn index_of(&self, address: Address) -> Option<usize>;

    /// Gives `diagnostic` a caret under `address`.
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

    /// The map as a list of instructions, if it is one.
    fn listing(&self) -> Option<&Listing> {
        None
    }
}
