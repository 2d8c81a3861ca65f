//! The text of a program that is a list of instructions. Long lines wrap, as whole programs are often one line.

use std::ops::Range;

use ratatui::text::Text;

use crate::debugger::Request;
use crate::machine::{Address, DynMachine, Listing, SourceMap};
use crate::source::Span;
use crate::tui::component::{Click, Message, Offset, Pane, PaneContext, RunView};
use crate::tui::heat::short_count;
use crate::tui::theme::Role;
use crate::tui::widgets::{HitAreas, Scroll, Wrapping, advance, code_end, shown};

/// The columns before the text: two marks, the line number and the line of a jump.
fn margin(listing: &Listing) -> usize {
    listing.source().line_of(listing.source().text().len()).to_string().len() + 4
}

const PLAYGROUND_HINT: &str = "No program. `i` writes one, and `x` tries instructions.";

/// The rows that the text takes at this width. A long text counts as more than any screen has.
pub(in crate::tui) fn source_rows(view: &RunView<'_>, width: usize) -> usize {
    view.draft_rows(width).unwrap_or_else(|| listing_rows(view.machine(), width))
}

fn listing_rows(machine: &dyn DynMachine, width: usize) -> usize {
    const LONG: usize = 1 << 12;
    let Some(listing) =
        machine.map().listing().filter(|it| it.len() < LONG && it.source().text().len() < 16 * LONG)
    else {
        return LONG;
    };
    if listing.source().text().is_empty() {
        return textwrap::wrap(PLAYGROUND_HINT, width.max(1)).len();
    }
    let mut wrapping = Wrapping::default();
    wrapping.update(listing, width.saturating_sub(margin(listing)).max(1), false);
    wrapping.starts.len()
}

pub(in crate::tui) struct SourcePane {
    /// How an instruction looks.
    classify: fn(&dyn DynMachine, Address) -> Role,
    footer: fn(&dyn DynMachine) -> String,
    /// The offsets of the characters outside an instruction that say what it does.
    modifiers: fn(&dyn DynMachine, Address) -> Vec<usize>,
    scroll: Scroll,
    wrapping: Wrapping,
    instructions: HitAreas<Address>,
    gutters: HitAreas<Address>,
}

impl Pane for SourcePane {
    fn name(&self) -> &'static str {
        super::SOURCE
    }

    fn wheel(&mut self, [_, rows]: Offset) {
        self.scroll.by(rows);
    }

    fn follow_run(&mut self) {
        self.scroll = Scroll::default();
    }

    fn arrow(&mut self, by: Offset, view: &RunView<'_>) -> Option<Message> {
        self.scroll.reveals_cursor = true;
        let from = view.cursor.unwrap_or(view.machine().address());
        Some(Message::MoveCursor(move_cursor(view.machine().map().listing()?, &self.wrapping, from, by)))
    }

    fn click(&mut self, click: Click, view: &RunView<'_>) -> Option<Message> {
        let in_gutter = self.gutters.at(click.at).map(Request::ToggleBreakpoint).map(Message::Request);
        in_gutter.or_else(|| Some(click.on_instruction(self.instructions.at(click.at)?, view)))
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        self.instructions.clear();
        self.gutters.clear();
        let (view, machine) = (context.view, context.view.machine());
        let Some(listing) = machine.map().listing() else { return };
        let source = listing.source();
        if source.text().is_empty() {
            let lines = context.theme.wrapped(PLAYGROUND_HINT, context.width(), Role::Muted);
            return context.render(Text::from(lines));
        }
        let margin = margin(listing);
        self.wrapping.update(listing, context.width().saturating_sub(margin).max(1), context.is_zoomed);
        context.footer = context.theme.line(&[(&(self.footer)(machine), Role::Text)]);

        context.show_heat_scale();
        let row_of =
            |pane: &Self, address| listing.span(address).map(|span| pane.wrapping.row_of(span.start()));
        let total = self.wrapping.starts.len();
        let next_row = row_of(self, machine.address());
        let cursor_row = view.cursor.and_then(|cursor| row_of(self, cursor));
        let present = view.lit.selected.and_then(|lit| row_of(self, lit)).or(next_row).unwrap_or(total - 1);

        let last_row =
            view.last_address().and_then(|last| row_of(self, last)).filter(|_| view.lit.selected.is_none());
        let rows = self.scroll.follow_with(total, context.height(), (present, last_row), cursor_row);
        if let Some(position) =
            view.cursor.or(machine.next_address()).and_then(|address| listing.position(address))
        {
            let tally = view.tally(view.cursor.unwrap_or(machine.address()));
            let runs = tally.map(|tally| format!(" ran {}×", short_count(tally.runs))).unwrap_or_default();
            context.set_note(format!("{position}{runs}"));
        }

        let jump = view
            .steps()
            .next_back()
            .filter(|step| view.last_address().is_some() && step.effects.has_branched());
        let goes_back = jump.is_some_and(|step| machine.address() <= step.address);
        if let Some((from, to)) = jump
            .and_then(|step| row_of(self, step.address))
            .zip(next_row)
            .filter(|(from, to)| from != to || goes_back)
        {
            context.mark_jump(margin - 2, 0, &rows, [from, to], Role::Changed);
        }
        let modifiers = view.last_address().map(|last| (self.modifiers)(machine, last)).unwrap_or_default();
        for (y, row) in context.shows_rows(rows, total).enumerate() {
            let bytes = self.wrapping.bytes(row, source.text());
            if bytes.start == 0 || source.text().as_bytes()[bytes.start - 1] == b'\n' {
                let role = if next_row == Some(row) { Role::Strong } else { Role::Muted };
                context.put_right(margin - 2, y, &source.line_of(bytes.start).to_string(), role);
            }
            let first = listing.address_from(bytes.start);
            if listing.span(first).is_some_and(|span| span.start() < bytes.end) {
                let marked = view.breakpoints().find(|(address, _)| row_of(self, *address) == Some(row));
                self.gutters.add(context.rect(0, y, margin, 1), marked.map_or(first, |(address, _)| address));
                marked.into_iter().for_each(|(_, stop)| context.mark_stop(0, y, stop));
            }
            if next_row == Some(row) {
                context.mark_next(1, y);
            }
            self.draw_row(context, listing, bytes, &modifiers, margin, y);
        }
    }
}

impl SourcePane {
    pub(in crate::tui) fn boxed(
        classify: fn(&dyn DynMachine, Address) -> Role,
        footer: fn(&dyn DynMachine) -> String,
        modifiers: fn(&dyn DynMachine, Address) -> Vec<usize>,
    ) -> Box<dyn Pane> {
        let (scroll, wrapping, instructions, gutters) = Default::default();
        Box::new(Self { classify, footer, modifiers, scroll, wrapping, instructions, gutters })
    }

    fn draw_row(
        &mut self,
        context: &mut PaneContext<'_>,
        listing: &Listing,
        bytes: Range<usize>,
        modifiers: &[usize],
        margin: usize,
        y: usize,
    ) {
        let (view, machine) = (context.view, context.view.machine());

        let gap = spare_gap(listing, bytes.clone(), context.width().saturating_sub(margin));
        let (mut address, mut column) = (listing.address_from(bytes.start), 0);
        for (offset, character) in
            listing.source().text()[bytes.clone()].trim_end_matches('\n').char_indices()
        {
            let offset = bytes.start + offset;
            if gap.contains(&offset) {
                continue;
            }
            if listing.span(address).is_some_and(|span| span.end() <= offset) {
                address = Address(address.0 + 1);
            }
            let covers = |span: Option<Span>| span.is_some_and(|span| span.range().contains(&offset));
            let width = advance(character, column);
            let role = if !covers(listing.span(address)) {
                if listing.is_group_syntax(offset) {
                    Role::Data.unless_changed(modifiers.contains(&offset))
                } else {
                    Role::Comment
                }
            } else {
                self.instructions.add(context.rect(margin + column, y, width, 1), address);
                match address {
                    _ if view.cursor == Some(address) && address != machine.address() => Role::Cursor,
                    _ if address == machine.address() && !view.lit.all.contains(&address) => Role::Current,
                    _ if view.breakpoints().any(|(at, stop)| at == address && stop.is_enabled) => {
                        Role::BreakpointHere
                    }
                    _ if let Some(role) = view.tint(address) => role,
                    _ => {
                        (self.classify)(machine, address).unless_changed(view.last_address() == Some(address))
                    }
                }
            };
            match shown(character) {
                _ if character == '\t' => context.restyle(margin + column, y, width, role),
                (glyph, 1) => context.glyph(margin + column, y, glyph, role),
                (glyph, _) => _ = context.put(margin + column, y, glyph.encode_utf8(&mut [0; 4]), role),
            }
            column += width;
            if margin + column >= context.width() {
                let rest = &listing.source().text()[offset + character.len_utf8()..bytes.end];
                if role == Role::Comment && !rest.trim_start().is_empty() {
                    let last = context.width().saturating_sub(1);
                    context.glyph(last, y, '…', role);
                }
                break;
            }
        }
    }
}

/// The spaces before a row's comment that are left out, so that more of it fits this width.
fn spare_gap(listing: &Listing, bytes: Range<usize>, width: usize) -> Range<usize> {
    const KEPT: usize = 2;
    let start = code_end(listing, bytes.end).clamp(bytes.start, bytes.end);
    let text = listing.source().text();
    let spaces = text[start..bytes.end].bytes().take(width).take_while(|&byte| byte == b' ').count();
    let length = text[bytes].chars().take(2 * width).take_while(|&character| character != '\n').count();
    start..start + length.saturating_sub(width).min(spaces.saturating_sub(KEPT))
}

fn move_cursor(listing: &Listing, wrapping: &Wrapping, from: Address, [across, down]: Offset) -> Address {
    let last = listing.len().saturating_sub(1);
    let from = from.index().min(last);

    let Some(span) = listing.span(Address::at(from)).filter(|_| down != 0 && !wrapping.starts.is_empty())
    else {
        return Address::at(from.saturating_add_signed(across + down).min(last));
    };
    let row = wrapping.row_of(span.start());
    let indent = span.start() - wrapping.starts[row] as usize;
    let Some(row) = row.checked_add_signed(down).filter(|&row| row < wrapping.starts.len()) else {
        return Address::at(if down < 0 { 0 } else { last });
    };
    // The instruction under the same column, else the last on that row, else the nearest beyond it.
    let start = wrapping.starts[row] as usize;
    let end = wrapping.starts.get(row + 1).map_or(usize::MAX, |&end| end as usize);
    let under = listing.address_from((start + indent).min(end - 1)).index();
    let is_on_row =
        |index| listing.span(Address::at(index)).is_some_and(|span| span.start() < end && span.end() > start);
    let goes_back = !is_on_row(under) && (down < 0 || is_on_row(under.wrapping_sub(1)));
    let to = under.saturating_sub(goes_back.into());
    Address::at(if down < 0 { to.min(from.saturating_sub(1)) } else { to.max(from + 1).min(last) })
}
