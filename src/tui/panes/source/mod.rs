//! The Source pane, which shows the text of a program that is a list of instructions.
//!
//! Long lines wrap, because a whole program is often one line.

mod comments;
mod cursor;
mod jump;
mod spec;
mod wrapping;

use std::ops::Range;

use comments::{comment_gap, comment_shift};
use cursor::move_cursor;
use jump::Jump;
use ratatui::text::Text;
pub(in crate::tui) use spec::{source_spec, unmeasured_spec};
use wrapping::{Comments, Wrapping};

use crate::machine::{Address, DynMachine, Listing, SourceMap};
use crate::tui::component::{Click, Message, Offset, Pane, PaneContext, RunView};
use crate::tui::heat::short_count;
use crate::tui::theme::Role;
use crate::tui::widgets::{HitAreas, Scroll, advance, shown};

/// What the pane shows while the program's text is empty.
const PLAYGROUND_HINT: &str = "No program. `i` writes one, and `x` tries instructions.";

/// The columns at the start of the margin, for the marks of a breakpoint and of the next instruction.
const MARKS_WIDTH: usize = 2;
/// The columns at the end of the margin, for the arrow of a jump.
const JUMP_WIDTH: usize = 2;

/// Returns the number of columns before the text. They hold the marks, the line number and the arrow of a jump.
fn margin_width(listing: &Listing) -> usize {
    let last_line = listing.source().line_of(listing.source().text().len());
    MARKS_WIDTH + last_line.to_string().len() + JUMP_WIDTH
}

pub(in crate::tui) struct SourcePane {
    /// Returns the usual role of an instruction, which depends on its kind.
    classify: fn(&dyn DynMachine, Address) -> Role,
    /// Returns the text for the bottom border.
    footer: fn(&dyn DynMachine) -> String,
    /// Returns the offsets of the characters that affect what an instruction does, but lie outside its own text.
    modifiers: fn(&dyn DynMachine, Address) -> Vec<usize>,
    scroll: Scroll,
    wrapping: Wrapping,
    /// The cells of each instruction in the last frame.
    instructions: HitAreas<Address>,
    /// The margin of each row in the last frame, with the instruction whose breakpoint a click there toggles.
    margins: HitAreas<Address>,
}

/// What the text of every row in one frame is drawn with.
struct TextLayout<'a> {
    listing: &'a Listing,
    margin_width: usize,
    /// The number of spaces to leave out before each comment that follows code.
    comment_shift: usize,
    /// The offsets of the modifiers of the instruction that ran last, which are highlighted.
    last_modifiers: Vec<usize>,
}

impl Pane for SourcePane {
    fn name(&self) -> &'static str {
        super::SOURCE
    }

    fn is_padded(&self) -> bool {
        false
    }

    fn wheel(&mut self, [_, rows]: Offset) {
        self.scroll.by(rows);
    }

    fn follow_run(&mut self) {
        self.scroll = Scroll::default();
    }

    fn arrow(&mut self, by: Offset, view: &RunView<'_>) -> Option<Message> {
        self.scroll.reveals_cursor = true;
        let listing = view.machine().map().listing()?;
        let from = view.cursor.unwrap_or(view.machine().address());
        Some(Message::MoveCursor(move_cursor(listing, &self.wrapping, from, by)))
    }

    fn click(&mut self, click: Click, view: &RunView<'_>) -> Option<Message> {
        click.in_listing(&self.margins, &self.instructions, view)
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        self.instructions.clear();
        self.margins.clear();
        let view = context.view;
        let Some(listing) = view.machine().map().listing() else { return };
        if listing.source().text().is_empty() {
            draw_playground_hint(context);
            return;
        }
        let margin_width = margin_width(listing);
        let text_width = context.width().saturating_sub(margin_width);
        let comments = if context.is_zoomed { Comments::Wrapped } else { Comments::Cut };
        self.wrapping.update(listing, text_width.max(1), comments);
        self.set_captions(context, listing);

        let rows = self.rows_in_view(view, listing, context.height());
        if let Some(jump) = Jump::of_last_step(view, listing, &self.wrapping) {
            jump.draw(context, margin_width - JUMP_WIDTH, &rows);
        }
        let layout = TextLayout {
            listing,
            margin_width,
            comment_shift: comment_shift(
                listing,
                rows.clone().map(|row| self.wrapping.bytes(row)),
                text_width,
            ),
            last_modifiers: match view.last_address() {
                Some(last) => (self.modifiers)(view.machine(), last),
                None => Vec::new(),
            },
        };
        for (y, row) in context.shows_rows(rows, self.wrapping.row_count()).enumerate() {
            self.draw_margin(context, &layout, row, y);
            self.draw_text(context, &layout, row, y);
        }
    }
}

impl SourcePane {
    /// Returns a Source pane for one language. The parameters are described at the fields of the same names.
    pub(in crate::tui) fn boxed(
        classify: fn(&dyn DynMachine, Address) -> Role,
        footer: fn(&dyn DynMachine) -> String,
        modifiers: fn(&dyn DynMachine, Address) -> Vec<usize>,
    ) -> Box<dyn Pane> {
        Box::new(Self {
            classify,
            footer,
            modifiers,
            scroll: Scroll::default(),
            wrapping: Wrapping::default(),
            instructions: HitAreas::default(),
            margins: HitAreas::default(),
        })
    }

    /// Puts the cursor's position on the top border, and the language's footer or the heat scale on the bottom one.
    fn set_captions(&self, context: &mut PaneContext<'_>, listing: &Listing) {
        let view = context.view;
        let machine = view.machine();
        context.footer = context.theme.line(&[(&(self.footer)(machine), Role::Text)]);
        context.show_heat_scale();
        if let Some(address) = view.cursor.or(machine.next_address())
            && let Some(position) = listing.position(address)
        {
            match view.tally(address) {
                Some(tally) => context.set_note(format!("{position} ran {}×", short_count(tally.runs))),
                None => context.set_note(position),
            }
        }
    }

    /// Returns the rows to show in a pane of `height` rows.
    fn rows_in_view(&mut self, view: &RunView<'_>, listing: &Listing, height: usize) -> Range<usize> {
        let row_of = |address| self.wrapping.row_of_instruction(listing, address);
        let total = self.wrapping.row_count();
        let cursor_row = view.cursor.and_then(row_of);
        let code_rows = self.wrapping.code_rows(listing);
        if code_rows.len() <= height {
            // The view stays where it shows every instruction, and as much as it can of what comes before them.
            return self.scroll.window_with_cursor(
                total,
                height,
                code_rows.end.saturating_sub(height),
                cursor_row,
            );
        }
        // The view follows the instruction that a panel has selected, or else the run.
        let next_row = row_of(view.machine().address());
        let followed_row = view.lit.selected.and_then(row_of).or(next_row).unwrap_or(total - 1);
        let last_row = if view.lit.selected.is_none() { view.last_address().and_then(row_of) } else { None };
        self.scroll.follow_with(total, height, (followed_row, last_row), cursor_row)
    }

    /// Draws the marks and the line number of `row` on the pane's row `y`.
    fn draw_margin(&mut self, context: &mut PaneContext<'_>, layout: &TextLayout<'_>, row: usize, y: usize) {
        let listing = layout.listing;
        let source = listing.source();
        let bytes = self.wrapping.bytes(row);
        let starts_on_row = |address| self.wrapping.row_of_instruction(listing, address) == Some(row);
        let is_next_row = starts_on_row(context.view.machine().address());

        let starts_line = bytes.start == 0 || source.text().as_bytes()[bytes.start - 1] == b'\n';
        if starts_line {
            let role = if is_next_row { Role::Strong } else { Role::Muted };
            let line_number = source.line_of(bytes.start).to_string();
            context.put_right(layout.margin_width - JUMP_WIDTH, y, &line_number, role);
        }
        let first_instruction = listing.address_from(bytes.start);
        let has_code = listing.span(first_instruction).is_some_and(|span| span.start() < bytes.end);
        if has_code {
            let margin = context.rect(0, y, layout.margin_width, 1);
            let breakpoint = context.view.breakpoints().find(|(address, _)| starts_on_row(*address));
            if let Some((address, stop)) = breakpoint {
                self.margins.add(margin, address);
                context.mark_stop(0, y, stop);
            } else {
                self.margins.add(margin, first_instruction);
            }
        }
        if is_next_row {
            context.mark_next(1, y);
        }
    }

    /// Draws the text of `row` on the pane's row `y`.
    fn draw_text(&mut self, context: &mut PaneContext<'_>, layout: &TextLayout<'_>, row: usize, y: usize) {
        let listing = layout.listing;
        let text = listing.source().text();
        let bytes = self.wrapping.bytes(row);
        let skipped_spaces = match comment_gap(listing, bytes.clone()) {
            Some(gap) => gap.start..gap.start + layout.comment_shift,
            None => 0..0,
        };
        // This is the instruction that holds the character, or else the next one after it.
        let mut address = listing.address_from(bytes.start);
        let mut column = 0;
        for (offset_in_row, character) in text[bytes.clone()].trim_end_matches('\n').char_indices() {
            let offset = bytes.start + offset_in_row;
            if skipped_spaces.contains(&offset) {
                continue;
            }
            if listing.span(address).is_some_and(|span| span.end() <= offset) {
                address = Address(address.0 + 1);
            }
            let x = layout.margin_width + column;
            let width = advance(character, column);
            let role = if listing.span(address).is_some_and(|span| span.range().contains(&offset)) {
                self.instructions.add(context.rect(x, y, width, 1), address);
                self.instruction_role(context.view, address)
            } else if listing.is_group_syntax(offset) {
                Role::Data.unless_changed(layout.last_modifiers.contains(&offset))
            } else {
                Role::Comment
            };
            if character == '\t' {
                context.restyle(x, y, width, role);
            } else {
                draw_character(context, x, y, character, role);
            }
            column += width;

            if x + width >= context.width() {
                let rest = &text[offset + character.len_utf8()..bytes.end];
                if role == Role::Comment && !rest.trim_start().is_empty() {
                    let last_x = context.width().saturating_sub(1);
                    context.glyph(last_x, y, '…', role);
                }
                break;
            }
        }
    }

    /// Returns the role in which the instruction at `address` is drawn now.
    fn instruction_role(&self, view: &RunView<'_>, address: Address) -> Role {
        let is_next = address == view.machine().address();
        if view.cursor == Some(address) && !is_next {
            Role::Cursor
        } else if is_next && !view.lit.all.contains(&address) {
            Role::Current
        } else if view.breakpoints().any(|(at, stop)| at == address && stop.is_enabled) {
            Role::BreakpointHere
        } else if let Some(role) = view.tint(address) {
            role
        } else {
            (self.classify)(view.machine(), address).unless_changed(view.last_address() == Some(address))
        }
    }
}

fn draw_character(context: &mut PaneContext<'_>, x: usize, y: usize, character: char, role: Role) {
    let (glyph, width) = shown(character);
    if width == 1 {
        context.glyph(x, y, glyph, role);
    } else {
        context.put(x, y, glyph.encode_utf8(&mut [0; 4]), role);
    }
}

fn draw_playground_hint(context: &mut PaneContext<'_>) {
    let area = context.rect(1, 0, usize::MAX, usize::MAX);
    let lines = context.theme.wrapped(PLAYGROUND_HINT, area.width.into(), Role::Muted);
    context.within(area).render(Text::from(lines));
}
