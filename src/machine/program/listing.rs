//! The source map of a program that is a list of instructions, some of them in nested blocks.

use std::ops::Range;
use std::sync::Arc;

use crate::machine::{Address, Anchor, Direction, Location, SourceMap, StopCondition};
use crate::source::{Diagnostic, Position, Source, Span, count, shorten, visible};

#[derive(Debug)]
pub(crate) struct Listing {
    source: Arc<Source>,
    /// The text of each instruction, in order.
    spans: Vec<Span>,
    /// The blocks, in the order in which they open.
    blocks: Vec<Block>,
}

/// A loop, or a group: instructions that are written as one unit, inside shared brackets.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    addresses: Range<u32>,
    /// The index of the enclosing block.
    parent: Option<u32>,
    /// Whether the block is a loop. A machine at a loop's first instruction is not inside the loop yet.
    is_loop: bool,
    /// A group's whole text, including the syntax around its instructions. It is unused for a loop.
    text: Span,
}

/// A [`Listing`] while it is being parsed.
#[derive(Default)]
pub(crate) struct ListingBuilder {
    spans: Vec<Span>,
    blocks: Vec<Block>,
    /// The index of the innermost block that is still open.
    innermost: Option<u32>,
}

impl ListingBuilder {
    /// Adds an instruction whose text is `span`.
    pub(crate) fn push(&mut self, span: Span) {
        self.spans.push(span);
    }

    /// Opens a block at the next instruction.
    pub(crate) fn open(&mut self, is_loop: bool) {
        let start = self.spans.len() as u32;
        let parent = self.innermost.replace(self.blocks.len() as u32);
        self.blocks.push(Block { addresses: start..start, parent, is_loop, text: Span::default() });
    }

    /// Closes the innermost block after the latest instruction. An empty block is dropped.
    /// For a group, `text` is its whole text.
    pub(crate) fn close(&mut self, text: Span) {
        let Some(index) = self.innermost else { return };
        let block = &mut self.blocks[index as usize];
        block.addresses.end = self.spans.len() as u32;
        block.text = text;
        self.innermost = block.parent;
        if block.addresses.is_empty() {
            self.blocks.pop();
        }
    }

    /// Returns the index of the first instruction of the innermost open block.
    pub(crate) fn innermost_start(&self) -> Option<u32> {
        self.innermost.map(|index| self.blocks[index as usize].addresses.start)
    }

    /// Returns the text of the first instruction of each block that is still open, innermost first.
    pub(crate) fn unclosed(&self) -> impl Iterator<Item = Span> {
        let open = std::iter::successors(self.innermost, |&index| self.blocks[index as usize].parent);
        open.filter_map(|index| self.spans.get(self.blocks[index as usize].start()).copied())
    }
}

impl Listing {
    pub(crate) fn new(source: Source, builder: ListingBuilder) -> Self {
        Self { source: Arc::new(source), spans: builder.spans, blocks: builder.blocks }
    }

    /// Returns the text of the group that contains the instruction at `address`.
    pub(crate) fn group_text(&self, address: Address) -> Option<Span> {
        // A group holds no other block, so it can only be the one that opened last.
        let block = self.latest_block(address.index())?;
        (!block.is_loop && address.index() < block.end()).then_some(block.text)
    }

    /// Returns whether the byte at `offset`, which is in no instruction, is part of a group's text.
    pub(crate) fn is_group_syntax(&self, offset: usize) -> bool {
        let next = self.address_from(offset);
        let previous = Address(next.0.wrapping_sub(1));
        let is_in_group_of =
            |address| self.group_text(address).is_some_and(|group| group.range().contains(&offset));
        is_in_group_of(next) || is_in_group_of(previous)
    }

    /// Returns the offset at which the instruction at `address` starts.
    /// For the first instruction of a group, that is the start of the group's text.
    pub(crate) fn start_of(&self, address: Address) -> Option<usize> {
        let is_first =
            self.latest_block(address.index()).is_some_and(|block| block.start() == address.index());
        match self.group_text(address) {
            Some(group) if is_first => Some(group.start()),
            _ => self.span(address).map(Span::start),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.spans.len()
    }

    pub(crate) fn span(&self, address: Address) -> Option<Span> {
        self.spans.get(address.index()).copied()
    }

    /// Returns the first instruction that ends after `offset`, or the address past the last instruction.
    pub(crate) fn address_from(&self, offset: usize) -> Address {
        Address::at(self.spans.partition_point(|span| span.end() <= offset))
    }

    /// Returns the last block that opens at or before instruction `index`. It may have closed before `index`.
    fn latest_block(&self, index: usize) -> Option<&Block> {
        self.blocks[..self.blocks.partition_point(|block| block.start() <= index)].last()
    }

    /// Returns the blocks that contain instruction `index`, innermost first.
    fn blocks_at(&self, index: usize) -> impl Iterator<Item = &Block> {
        std::iter::successors(self.latest_block(index), |block| {
            block.parent.map(|parent| &self.blocks[parent as usize])
        })
        .filter(move |block| index < block.end())
    }

    /// Returns the loops that a machine at instruction `index` is inside, innermost first.
    pub(crate) fn loops_around(&self, index: usize) -> impl Iterator<Item = &Block> {
        self.blocks_at(index).filter(move |block| block.is_loop && block.start() < index)
    }

    /// Returns the stop for stepping over a block, if there is a block to step over.
    /// Going forward, that is the block that starts at `index`. Going backward, it is the block that ends there.
    pub(crate) fn goal_of_next(&self, index: usize, direction: Direction) -> Option<StopCondition> {
        let block = match direction {
            Direction::Forward => self.blocks_at(index).next().filter(|block| block.start() == index),
            Direction::Backward => {
                self.blocks_at(index.checked_sub(1)?).next().filter(|block| block.end() == index)
            }
        };
        block.map(|block| block.exit(direction))
    }

    /// Returns the stop for stepping out of the innermost block that a machine at `index` is inside.
    /// Going forward, a machine at a group's first instruction counts as inside the group.
    pub(crate) fn goal_of_finish(&self, index: usize, direction: Direction) -> Option<StopCondition> {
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

    /// Returns the stop at which a machine that moves in `direction` leaves the block.
    fn exit(&self, direction: Direction) -> StopCondition {
        let index = match direction {
            Direction::Forward => self.end(),
            Direction::Backward => self.start(),
        };
        StopCondition::At(Address::at(index), None)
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
        let (Some(offset), Some(line)) = (self.source.offset(position), self.source.line_span(position.line))
        else {
            return Err(Diagnostic::error(format!("the program has no place {position}"))
                .help("lines and columns count from 1"));
        };
        let address = self.address_from(offset);
        let next_start = self.span(address).map(Span::start);
        if next_start.is_some_and(|start| start < line.end()) {
            return Ok(address);
        }
        let mut error =
            Diagnostic::error(format!("there is no instruction at or after {position} on its line"));
        if let Some(start) = next_start {
            error = error.help(format!("the next one is at {}", self.source.position(start)));
        }
        Err(error)
    }

    fn position(&self, address: Address) -> Option<Position> {
        self.span(address).map(|span| self.source.position(span.start()))
    }

    fn instruction(&self, address: Address) -> String {
        let text = self.span(address).map(|span| self.source.slice(span)).unwrap_or_default();
        let one_line = shorten(text, 60).split_whitespace().collect::<Vec<_>>().join(" ");
        visible(&one_line).into_owned()
    }

    fn addresses(&self) -> Box<dyn Iterator<Item = Address> + '_> {
        Box::new((0..self.len()).map(Address::at))
    }

    /// Counts each position on from the previous instruction.
    /// Counting from the start of the line would take quadratic time if the whole file is one line.
    fn positions(&self) -> Box<dyn Iterator<Item = (Address, Position)> + '_> {
        let mut offset = 0;
        let mut position = Position { line: 1, column: 1 };
        let positions = self.spans.iter().map(move |span| {
            for character in self.source.slice(Span::new(offset..span.start())).chars() {
                if character == '\n' {
                    position.line += 1;
                    position.column = 1;
                } else {
                    position.column += 1;
                }
            }
            offset = span.start();
            position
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
