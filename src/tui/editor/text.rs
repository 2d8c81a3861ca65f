//! Editing a program that is plain text.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;

use super::Mode;
use super::rows::Rows;
use crate::machine::{Address, DynMachine};
use crate::source::{Position, Span};
use crate::tui::component::{Click, Message, Offset, Pane, PaneContext, RunView};
use crate::tui::draft::{Caret, Draft};
use crate::tui::keys::PAGE;
use crate::tui::theme::Role;
use crate::tui::widgets::{Scroll, shown};

pub(in crate::tui) struct TextMode {
    /// The pane that it stands in for, and how that shows an instruction.
    name: &'static str,
    classify: fn(&dyn DynMachine, Address) -> Role,
    rows: Rows,
    scroll: Scroll,
    /// Where the text was last drawn, and the first row there.
    shown: (Rect, usize),
    /// The column that moves up and down keep to.
    goal: Option<usize>,
}

impl TextMode {
    /// With no instruction to start at, the caret stays, or in a new draft goes to the end of the text.
    pub(in crate::tui) fn start(
        name: &'static str,
        classify: fn(&dyn DynMachine, Address) -> Role,
        (view, at): (&RunView<'_>, Option<Address>),
        draft: &mut Draft,
    ) -> Box<dyn Mode> {
        let map = view.machine().map();
        if let Some(address) = at {
            let start = map.anchor(address).map_or(draft.text().len(), |anchor| anchor.span.start());
            draft.caret = Caret::Offset(draft.text().floor_char_boundary(start));
        }
        let scroll = Scroll { offset: 0, reveals_cursor: true };
        Box::new(Self {
            name,
            classify,
            rows: Rows::default(),
            scroll,
            shown: (Rect::new(0, 0, 80, 0), 0),
            goal: None,
        })
    }

    fn vertical(&mut self, by: isize, draft: &Draft) -> usize {
        self.rows.update(draft.text(), draft.version, self.shown.0.width.into());
        let at = offset(draft);
        let column = *self.goal.get_or_insert_with(|| self.rows.column_of(at, draft.text()));
        self.rows.offset_at(self.rows.row_of(at).saturating_add_signed(by), column, draft.text())
    }

    /// As the pane shows it, if the run is of this very text.
    fn role(&self, offset: usize, view: &RunView<'_>) -> Role {
        let (machine, Some(listing)) = (view.machine(), view.machine().map().listing()) else {
            return Role::Text;
        };
        let address = listing.address_from(offset);
        let covers = |span: Option<Span>| span.is_some_and(|span| span.range().contains(&offset));
        match address {
            _ if !covers(listing.span(address)) => {
                if listing.is_group_syntax(offset) {
                    Role::Data
                } else {
                    Role::Comment
                }
            }
            _ if address == machine.address() => Role::Current,
            _ if view.breakpoints().any(|(at, stop)| at == address && stop.is_enabled) => {
                Role::BreakpointHere
            }
            _ => view.tint(address).unwrap_or_else(|| (self.classify)(machine, address)),
        }
    }
}

fn offset(draft: &Draft) -> usize {
    if let Caret::Offset(offset) = draft.caret { offset } else { 0 }
}

impl Mode for TextMode {
    fn name(&self) -> &'static str {
        "EDIT"
    }

    fn insert(&mut self, text: &str, draft: &mut Draft) {
        let at = offset(draft);
        draft.change(|splicer| {
            splicer.splice(at..at, text);
            Caret::Offset(at + text.len())
        });
        self.resume(draft);
    }

    fn key(&mut self, key: KeyEvent, draft: &mut Draft) {
        let (at, text) = (offset(draft), draft.text());
        let (before, after) =
            (text.floor_char_boundary(at.saturating_sub(1)), text.ceil_char_boundary(text.len().min(at + 1)));
        let rows =
            [(KeyCode::Up, -1), (KeyCode::Down, 1), (KeyCode::PageUp, -PAGE), (KeyCode::PageDown, PAGE)];
        let rows = rows.into_iter().find(|(code, _)| *code == key.code).map(|(_, rows)| rows);
        let (caret, deleted) = match key.code {
            _ if let Some(rows) = rows => (self.vertical(rows, draft), at..at),
            KeyCode::Enter => return self.insert("\n", draft),
            KeyCode::Tab => return self.insert("\t", draft),
            KeyCode::Left => (before, at..at),
            KeyCode::Right => (after, at..at),
            KeyCode::Home => (text[..at].rfind('\n').map_or(0, |end| end + 1), at..at),
            KeyCode::End => (text[at..].find('\n').map_or(text.len(), |end| at + end), at..at),
            KeyCode::Backspace => (before, before..at),
            KeyCode::Delete => (at, at..after),
            _ => return,
        };
        draft.change(|splicer| {
            splicer.splice(deleted, "");
            Caret::Offset(caret)
        });
        (self.goal, self.scroll.reveals_cursor) = (self.goal.filter(|_| rows.is_some()), true);
    }

    fn resume(&mut self, _draft: &mut Draft) {
        (self.goal, self.scroll.reveals_cursor) = (None, true);
    }

    fn pane(&mut self) -> Option<&mut dyn Pane> {
        Some(self)
    }
}

impl Pane for TextMode {
    fn name(&self) -> &'static str {
        self.name
    }

    fn wheel(&mut self, [_, rows]: Offset) {
        self.scroll.by(rows);
    }

    fn follow_run(&mut self) {}

    fn click(&mut self, click: Click, view: &RunView<'_>) -> Option<Message> {
        let (draft, (area, first)) = (view.draft?, self.shown);
        self.rows.update(draft.text(), draft.version, area.width.into());
        let (row, column) = (
            first + usize::from(click.at.y.saturating_sub(area.y)),
            click.at.x.saturating_sub(area.x).into(),
        );
        Some(Message::MoveCaret(Caret::Offset(self.rows.offset_at(row, column, draft.text()))))
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let view = context.view;
        let Some(draft) = view.draft else { return };
        let (text, caret) = (draft.text(), offset(draft));
        let margin = draft.document.lines().to_string().len() + 2;
        let area = context.rect(margin, 0, usize::MAX, usize::MAX);
        self.rows.update(text, draft.version, area.width.into());
        self.scroll.reveals_cursor |= area != self.shown.0;
        let (total, is_running) = (self.rows.len(), !draft.is_untried() && draft.error.is_none());
        let rows = context
            .shows_rows(self.scroll.follow(total, context.height(), 0, Some(self.rows.row_of(caret))), total);
        self.shown = (area, rows.start);
        let error =
            draft.error.as_ref().filter(|_| !draft.is_untried()).and_then(|error| error.line_and_column());
        let error = error.map(|(line, column)| offset_of(Position { line, column }, text));
        for (y, row) in rows.enumerate() {
            let label = self.rows.line(row).map(|line| line.to_string()).unwrap_or_default();
            context.put_right(margin - 1, y, &label, Role::Muted);
            for (offset, character, columns) in self.rows.places(row, text) {
                let (x, glyph) = (
                    margin + columns.start,
                    if character.is_whitespace() && character.is_ascii() { ' ' } else { shown(character).0 },
                );
                let role = if is_running && glyph != ' ' { self.role(offset, view) } else { Role::Text };
                context.put(x, y, glyph.encode_utf8(&mut [0; 4]), role);
                if Some(offset) == error {
                    context.restyle(x, y, 1, Role::Error);
                    context.emphasize(x, y);
                    context.glyph(0, y, '!', Role::Error);
                }
                if offset == caret {
                    context.show_caret(x, y);
                }
            }
        }
    }
}

/// A column beyond its line gives the end of that.
fn offset_of(Position { line, column }: Position, text: &str) -> usize {
    let start: usize = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
    start
        + text[start..]
            .chars()
            .take(column - 1)
            .take_while(|&character| character != '\n')
            .map(char::len_utf8)
            .sum::<usize>()
}
