//! The editor for a program that is plain text.

use std::ops::Range;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;

use super::Mode;
use super::boundaries::{grapheme_at, line_end, line_start, next_word, previous_grapheme, previous_word};
use super::rows::Rows;
use crate::machine::{Address, DynMachine};
use crate::source::Position;
use crate::tui::component::{Click, Message, Offset, Pane, PaneContext, RunView};
use crate::tui::draft::{Caret, Draft};
use crate::tui::keys::{PAGE_ROWS, WordKey};
use crate::tui::theme::Role;
use crate::tui::widgets::{Scroll, shown};

/// The width at which the text is wrapped for keys that come before the first frame.
const ASSUMED_WIDTH: u16 = 80;

/// A plain text editor. It is also the pane that shows the text, in place of the program's usual pane.
pub(in crate::tui) struct TextMode {
    /// The name of the pane that the editor replaces.
    pane_name: &'static str,
    /// Returns the role in which that pane draws an instruction.
    classify: fn(&dyn DynMachine, Address) -> Role,
    rows: Rows,
    scroll: Scroll,
    /// Where the text was last drawn, without the margin.
    text_area: Rect,
    /// The row that was at the top of `text_area`.
    top_row: usize,
    /// The column that a series of moves up and down tries to stay in.
    goal_column: Option<usize>,
}

impl TextMode {
    /// Opens the editor in place of the pane `pane_name`, with the caret on the instruction at `start_address`.
    ///
    /// If no instruction is there, the caret goes to the end of the text. Without an address, the caret stays.
    pub(in crate::tui) fn start(
        pane_name: &'static str,
        classify: fn(&dyn DynMachine, Address) -> Role,
        (view, start_address): (&RunView<'_>, Option<Address>),
        draft: &mut Draft,
    ) -> Box<dyn Mode> {
        if let Some(address) = start_address {
            let anchor = view.machine().map().anchor(address);
            let offset = anchor.map_or(draft.text().len(), |anchor| anchor.span.start());
            draft.caret = Caret::Offset(draft.text().floor_char_boundary(offset));
        }
        Box::new(Self {
            pane_name,
            classify,
            rows: Rows::default(),
            scroll: Scroll { offset: 0, reveals_cursor: true },
            text_area: Rect::new(0, 0, ASSUMED_WIDTH, 0),
            top_row: 0,
            goal_column: None,
        })
    }

    fn wrap(&mut self, draft: &Draft) {
        self.rows.update(draft.text(), draft.version, self.text_area.width.into());
    }

    /// Moves the caret down by `row_count` rows, or up if `row_count` is negative.
    fn move_vertically(&mut self, row_count: isize, draft: &mut Draft) {
        self.wrap(draft);
        let caret = caret_offset(draft);
        let column = *self.goal_column.get_or_insert_with(|| self.rows.column_of(caret, draft.text()));
        let row = self.rows.row_of(caret).saturating_add_signed(row_count);
        let offset = self.rows.offset_at(row, column, draft.text());
        // The caret never stops inside a grapheme. It goes on in its direction, since a grapheme can span two rows.
        let grapheme = grapheme_at(draft.text(), offset);
        let goes_past = row_count > 0 && offset > grapheme.start;
        draft.caret = Caret::Offset(if goes_past { grapheme.end } else { grapheme.start });
        self.scroll.reveals_cursor = true;
    }

    fn move_to(&mut self, offset: usize, draft: &mut Draft) {
        draft.caret = Caret::Offset(offset);
        self.resume(draft);
    }

    /// Replaces the bytes in `range` with `text`, and puts the caret after `text`.
    fn replace(&mut self, range: Range<usize>, text: &str, draft: &mut Draft) {
        let caret = Caret::Offset(range.start + text.len());
        draft.change(|splicer| {
            splicer.splice(range, text);
            caret
        });
        self.resume(draft);
    }

    /// Returns the role of the character at `offset`. The running program must have the same text as the draft.
    fn role_at(&self, offset: usize, view: &RunView<'_>) -> Role {
        let machine = view.machine();
        let Some(listing) = machine.map().listing() else { return Role::Text };
        let address = listing.address_from(offset);
        let is_in_instruction = listing.span(address).is_some_and(|span| span.range().contains(&offset));
        if !is_in_instruction {
            if listing.is_group_syntax(offset) { Role::Data } else { Role::Comment }
        } else if address == machine.address() {
            Role::Current
        } else if view.breakpoints().any(|(stop_address, stop)| stop_address == address && stop.is_enabled) {
            Role::BreakpointHere
        } else {
            view.tint(address).unwrap_or_else(|| (self.classify)(machine, address))
        }
    }

    /// Draws the rows in `visible_rows`, with their line numbers in a margin of `margin` columns.
    fn draw_rows(
        &self,
        context: &mut PaneContext<'_>,
        draft: &Draft,
        visible_rows: Range<usize>,
        margin: usize,
    ) {
        let is_running_text = !draft.is_untried() && draft.error().is_none();
        let error_offset = error_offset(draft);
        for (y, row) in visible_rows.enumerate() {
            let label = self.rows.line_number(row).map(|number| number.to_string()).unwrap_or_default();
            context.put_right(margin - 1, y, &label, Role::Muted);
            for place in self.rows.places(row, draft.text()) {
                let x = margin + place.column;
                let is_blank = place.character.is_ascii() && place.character.is_whitespace();
                let glyph = if is_blank { ' ' } else { shown(place.character).0 };
                let role = if is_running_text && glyph != ' ' {
                    self.role_at(place.offset, context.view)
                } else {
                    Role::Text
                };
                context.put(x, y, glyph.encode_utf8(&mut [0; 4]), role);
                if Some(place.offset) == error_offset {
                    context.restyle(x, y, 1, Role::Error);
                    context.emphasize(x, y);
                    context.glyph(0, y, '!', Role::Error);
                }
                if place.offset == caret_offset(draft) {
                    context.show_caret(x, y);
                }
            }
        }
    }
}

impl Mode for TextMode {
    fn name(&self) -> &'static str {
        "EDIT"
    }

    fn insert(&mut self, text: &str, draft: &mut Draft) {
        let caret = caret_offset(draft);
        self.replace(caret..caret, text, draft);
    }

    fn key(&mut self, key: KeyEvent, draft: &mut Draft) {
        let text = draft.text();
        let caret = caret_offset(draft);
        let previous = previous_grapheme(text, caret);
        let next = grapheme_at(text, caret).end;
        match key.code {
            KeyCode::Up => self.move_vertically(-1, draft),
            KeyCode::Down => self.move_vertically(1, draft),
            KeyCode::PageUp => self.move_vertically(-PAGE_ROWS, draft),
            KeyCode::PageDown => self.move_vertically(PAGE_ROWS, draft),
            KeyCode::Left => self.move_to(previous, draft),
            KeyCode::Right => self.move_to(next, draft),
            KeyCode::Home => self.move_to(line_start(text, caret), draft),
            KeyCode::End => self.move_to(line_end(text, caret), draft),
            KeyCode::Enter => self.insert("\n", draft),
            KeyCode::Tab => self.insert("\t", draft),
            KeyCode::Backspace => self.replace(previous..caret, "", draft),
            KeyCode::Delete => self.replace(caret..next, "", draft),
            _ => {}
        }
    }

    fn word_key(&mut self, key: WordKey, draft: &mut Draft) {
        let text = draft.text();
        let caret = caret_offset(draft);
        match key {
            WordKey::MoveBack => self.move_to(previous_word(text, caret), draft),
            WordKey::MoveForward => self.move_to(next_word(text, caret), draft),
            WordKey::DeleteBack => self.replace(previous_word(text, caret)..caret, "", draft),
            WordKey::DeleteForward => self.replace(caret..next_word(text, caret), "", draft),
        }
    }

    fn resume(&mut self, _draft: &mut Draft) {
        self.goal_column = None;
        self.scroll.reveals_cursor = true;
    }

    fn pane(&mut self) -> Option<&mut dyn Pane> {
        Some(self)
    }
}

impl Pane for TextMode {
    fn name(&self) -> &'static str {
        self.pane_name
    }

    fn wheel(&mut self, [_, rows]: Offset) {
        self.scroll.by(rows);
    }

    fn follow_run(&mut self) {}

    fn click(&mut self, click: Click, view: &RunView<'_>) -> Option<Message> {
        let draft = view.draft?;
        self.wrap(draft);
        let row = self.top_row + usize::from(click.at.y.saturating_sub(self.text_area.y));
        let column = usize::from(click.at.x.saturating_sub(self.text_area.x));
        let offset = self.rows.offset_at(row, column, draft.text());
        Some(Message::MoveCaret(Caret::Offset(grapheme_at(draft.text(), offset).start)))
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let Some(draft) = context.view.draft else { return };
        // The margin holds the mark of an error, the widest line number and a space.
        let margin = draft.document.lines().to_string().len() + 2;
        let text_area = context.rect(margin, 0, usize::MAX, usize::MAX);
        if text_area != self.text_area {
            self.text_area = text_area;
            self.scroll.reveals_cursor = true;
        }
        self.wrap(draft);

        let caret_row = self.rows.row_of(caret_offset(draft));
        let window = self.scroll.follow(self.rows.len(), context.height(), 0, Some(caret_row));
        let visible_rows = context.shows_rows(window, self.rows.len());
        self.top_row = visible_rows.start;
        self.draw_rows(context, draft, visible_rows, margin);
    }
}

fn caret_offset(draft: &Draft) -> usize {
    match draft.caret {
        Caret::Offset(offset) => offset,
        Caret::Cell(..) => 0,
    }
}

/// Returns where the error in `draft` is, unless the text has changed since the error was found.
fn error_offset(draft: &Draft) -> Option<usize> {
    if draft.is_untried() {
        return None;
    }
    let (line, column) = draft.error()?.line_and_column()?;
    Some(offset_of(Position { line, column }, draft.text()))
}

/// Returns the byte offset of `position` in `text`. A column past the end of its line counts as that end.
fn offset_of(position: Position, text: &str) -> usize {
    let start: usize = text.split_inclusive('\n').take(position.line - 1).map(str::len).sum();
    let line = &text[start..line_end(text, start)];
    let bytes_before: usize = line.chars().take(position.column - 1).map(char::len_utf8).sum();
    start + bytes_before
}
