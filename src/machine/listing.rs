//! The map of a program that is a list of instructions, some of them in nested blocks.

use std::ops::Range;
use std::sync::Arc;

use super::{Address, Anchor, Direction, Location, SourceMap, StopCondition};
use crate::source::{Diagnostic, Position, Source, Span, count, shorten, visible};

#[derive(Debug)]
pub(crate) struct Listing {
    source: Arc<Source>,
    /// The text of each instruction, in order.
    spans: Vec<Span>,
    /// In the order in which they open.
    blocks: Vec<Block>,
}

/// A loop, or a group of instructions.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    addresses: Range<u32>,
    /// The index of the block around it.
    parent: Option<u32>,
    /// A machine at a loop's first instruction is not inside it yet.
    is_loop: bool,
    /// A group's whole text, which is more than that of its instructions.
    text: Span,
}

/// A [`Listing`] while it is being parsed.
#[derive(Default)]
pub(crate) struct ListingBuilder {
    spans: Vec<Span>,
    blocks: Vec<Block>,
    innermost: Option<u32>,
}

impl ListingBuilder {
    pub(crate) fn push(&mut self, span: Span) {
        self.spans.push(span);
    }

    /// Opens a block at the next instruction.
    pub(crate) fn open(&mut self, is_loop: bool) {
        let start = self.spans.len() as u32;
        let parent = self.innermost.replace(self.blocks.len() as u32);
        self.blocks.push(Block { addresses: start..start, parent, is_loop, text: Span::default() });
    }

    /// Closes the innermost block after the latest instruction.
    pub(crate) fn close(&mut self, text: Span) {
        let Some(block) = self.innermost.map(|index| &mut self.blocks[index as usize]) else { return };
        (block.addresses.end, block.text, self.innermost) = (self.spans.len() as u32, text, block.parent);
        if block.addresses.is_empty() {
            self.blocks.pop();
        }
    }

    pub(crate) fn innermost_start(&self) -> Option<u32> {
        self.innermost.map(|index| self.blocks[index as usize].addresses.start)
    }

    /// The first instruction of each block that is still open, the innermost first.
    pub(crate) fn unclosed(&self) -> impl Iterator<Item = Span> {
        let open = std::iter::successors(self.innermost, |&index| self.blocks[index as usize].parent);
        open.filter_map(|index| self.spans.get(self.blocks[index as usize].start()).copied())
    }
}

impl Listing {
    pub(crate) fn new(source: Source, builder: ListingBuilder) -> Self {
        Self { source: Arc::new(source), spans: builder.spans, blocks: builder.blocks }
    }

    /// The text of the group that the instruction at `address` is part of.
    pub(crate) fn group_text(&self, address: Address) -> Option<Span> {
        // A group holds no other block, so it can only be the one that opened last.
        let block = self.latest_block(address.index())?;
        (!block.is_loop && address.index() < block.end()).then_some(block.text)
    }

    /// Whether a byte that is in no instruction belongs to a group all the same.
    pub(crate) fn is_group_syntax(&self, offset: usize) -> bool {
        let next = self.address_from(offset);
        let mut groups =
            [next, Address(next.0.wrapping_sub(1))].into_iter().filter_map(|near| self.group_text(near));
        groups.any(|group| group.range().contains(&offset))
    }

    /// Where the text of an instruction starts, or that of its group if it is the first there.
    pub(crate) fn start_of(&self, address: Address) -> Option<usize> {
        let is_first =
            self.latest_block(address.index()).is_some_and(|block| block.start() == address.index());
        self.group_text(address).filter(|_| is_first).or(self.span(address)).map(Span::start)
    }

    pub(crate) fn len(&self) -> usize {
        self.spans.len()
    }

    pub(crate) fn span(&self, address: Address) -> Option<Span> {
        self.spans.get(address.index()).copied()
    }

    /// The first instruction that ends after `offset`.
    pub(crate) fn address_from(&self, offset: usize) -> Address {
        Address::at(self.spans.partition_point(|span| span.end() <= offset))
    }

    fn latest_block(&self, index: usize) -> Option<&Block> {
        self.blocks[..self.blocks.partition_point(|block| block.start() <= index)].last()
    }

    /// The blocks that hold instruction `index`, innermost first.
    fn blocks_at(&self, index: usize) -> impl Iterator<Item = &Block> {
        std::iter::successors(self.latest_block(index), |block| {
            block.parent.map(|parent| &self.blocks[parent as usize])
        })
        .filter(move |block| index < block.end())
    }

    /// The loops that a machine at `index` is inside, innermost first.
    pub(crate) fn loops_around(&self, index: usize) -> impl Iterator<Item = &Block> {
        self.blocks_at(index).filter(move |block| block.is_loop && block.start() < index)
    }

    /// The other side of the block that starts at `index` or, going backward, has just ended there.
    pub(crate) fn over(&self, index: usize, direction: Direction) -> Option<StopCondition> {
        let block = match direction {
            Direction::Forward => self.blocks_at(index).next().filter(|block| block.start() == index),
            Direction::Backward => {
                self.blocks_at(index.checked_sub(1)?).next().filter(|block| block.end() == index)
            }
        };
        block.map(|block| block.exit(direction))
    }

    pub(crate) fn out(&self, index: usize, direction: Direction) -> Option<StopCondition> {
        let is_inside =
            |block: &&Block| block.start() < index || (!block.is_loop && direction == Direction::Forward);
        self.blocks_at(index).find(is_inside).map(|block| block.exit(direction))
    }
}

impl Block {
    pub(crate) fn start(&self) -> usize {
        self.addresses.start as usize
    }

    fn end(&self) -> usize {
        self.addresses.end as usize
    }

    fn exit(&self, direction: Direction) -> StopCondition {
        StopCondition::At(
            Address::at(if direction == Direction::Forward { self.end() } else { self.start() }),
            None,
        )
    }
}

impl SourceMap for Listing {
    fn listing(&self) -> Option<&Listing> {
        Some(self)
    }

    fn source(&self) -> &Arc<Source> {
        &self.source
    }

    fn resolve(&self, location: Location) -> Result<Address, Diagnostic> {
        let position = match location {
            Location::Instruction(index) if index < self.len() => return Ok(Address::at(index)),
            Location::Instruction(index) => {
                let total = count(self.len(), "instruction");
                return Err(Diagnostic::error(format!("there is no instruction {index}"))
                    .help(format!("the program has {total}, counted from 0")));
            }
            Location::Line(line) => Position { line, column: 1 },
            Location::At(position) => position,
        };
        let line = position.line;
        let found = self.source.offset(position).zip(self.source.line_span(line));
        let (offset, whole) = found.ok_or_else(|| {
            Diagnostic::error(format!("the program has no place {position}"))
                .help("lines and columns count from 1")
        })?;
        let address = self.address_from(offset);
        match self.span(address) {
            Some(span) if span.start() < whole.end() => Ok(address),
            later => {
                let error =
                    Diagnostic::error(format!("there is no instruction at or after {position} on its line"));
                Err(match later {
                    Some(span) => {
                        error.help(format!("the next one is at {}", self.source.position(span.start())))
                    }
                    None => error,
                })
            }
        }
    }

    fn position(&self, address: Address) -> Option<Position> {
        self.span(address).map(|span| self.source.position(span.start()))
    }

    fn instruction(&self, address: Address) -> String {
        let text = self.span(address).map(|span| self.source.slice(span)).unwrap_or_default();
        visible(&shorten(text, 60).split_whitespace().collect::<Vec<_>>().join(" ")).into_owned()
    }

    fn addresses(&self) -> Box<dyn Iterator<Item = Address> + '_> {
        Box::new((0..self.len()).map(Address::at))
    }

    /// Columns are counted on from the instruction before, as a line can be the whole file.
    fn positions(&self) -> Box<dyn Iterator<Item = (Address, Position)> + '_> {
        let positions = self.spans.iter().scan((0, Position { line: 1, column: 1 }), |(offset, at), span| {
            for character in self.source.slice(Span::new(*offset..span.start())).chars() {
                *at = if character == '\n' {
                    Position { line: at.line + 1, column: 1 }
                } else {
                    Position { column: at.column + 1, ..*at }
                };
            }
            *offset = span.start();
            Some(*at)
        });
        Box::new(self.addresses().zip(positions))
    }

    fn index_of(&self, address: Address) -> Option<usize> {
        Some(address.index()).filter(|&index| index < self.len())
    }

    fn anchor(&self, address: Address) -> Option<Anchor> {
        self.span(address).map(|span| Anchor { span, beyond: None })
    }

    fn address_of(&self, anchor: Anchor) -> Option<Address> {
        self.resolve(Location::At(self.source.position(anchor.span.start()))).ok()
    }
}
