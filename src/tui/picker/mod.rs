//! The picker: a new program in each language, and the built-in examples. `quarterturn` alone opens it.

mod description;
mod entry;
mod preview;

use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyEvent, MouseEvent, MouseEventKind};
use description::{draw_description, draw_instructions};
pub(super) use entry::Entry;
use preview::Preview;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Margin, Position, Rect};
use ratatui::widgets::{HighlightSpacing, List, ListState};

use super::keys::Action;
use super::settings::Settings;
use super::theme::Role;
use super::widgets::Painter;

const LIST_WIDTH: u16 = 25;
/// The list and the preview keep this height, which the smallest net of a cube needs.
const LEAST_UPPER_HEIGHT: u16 = 13;
/// With fewer rows than this, no preview is drawn.
const LEAST_PREVIEW_HEIGHT: u16 = 7;
/// The rows that a page key or Tab moves by.
const PAGE_ROWS: i8 = 5;

pub(super) struct Picker {
    selected_row: usize,
    /// Where the list was drawn in the last frame.
    list_area: Rect,
    /// The row at the top of `list_area`.
    first_row: usize,
    /// Whether the last event was a paste. The picker ignores pastes, and says so.
    was_pasted_into: bool,
    preview: Option<Preview>,
}

/// What the user asks the host to do.
pub(super) enum Choice {
    Open(Entry),
    Suspend,
    Repaint,
    Quit,
}

impl Default for Picker {
    /// Selects the first example, so that a preview plays at once.
    fn default() -> Self {
        Self {
            selected_row: Entry::FIRST_EXAMPLE_ROW,
            list_area: Rect::ZERO,
            first_row: 0,
            was_pasted_into: false,
            preview: None,
        }
    }
}

impl Picker {
    /// Handles `event`. Returns a choice if the host has to act.
    pub(super) fn handle(&mut self, event: &Event, settings: &Settings) -> Option<Choice> {
        self.was_pasted_into = matches!(event, Event::Paste(_));
        match event {
            Event::Key(key) => self.key(*key, settings),
            Event::Mouse(mouse) => self.mouse(*mouse),
            _ => None,
        }
    }

    fn key(&mut self, key: KeyEvent, settings: &Settings) -> Option<Choice> {
        if key.code == KeyCode::Enter {
            return Entry::at(self.selected_row).map(Choice::Open);
        }
        match settings.keymap.action(key)? {
            Action::Cancel | Action::Quit => return Some(Choice::Quit),
            Action::Suspend => return Some(Choice::Suspend),
            Action::Repaint => return Some(Choice::Repaint),
            Action::Move(_, rows) => self.move_selection(rows),
            Action::Page(pages) | Action::Focus(pages) => self.move_selection(PAGE_ROWS * pages),
            _ => {}
        }
        None
    }

    fn mouse(&mut self, mouse: MouseEvent) -> Option<Choice> {
        match mouse.kind {
            MouseEventKind::ScrollUp => self.move_selection(-1),
            MouseEventKind::ScrollDown => self.move_selection(1),
            MouseEventKind::Down(_) if self.list_area.contains(Position::new(mouse.column, mouse.row)) => {
                let row = self.first_row + usize::from(mouse.row - self.list_area.y);
                return Entry::at(row).map(Choice::Open);
            }
            _ => {}
        }
        None
    }

    fn move_selection(&mut self, rows: i8) {
        self.selected_row = self.selected_row.saturating_add_signed(rows.into()).min(Entry::COUNT - 1);
    }

    /// Runs the preview of the selected example up to the time `now`.
    pub(super) fn advance(&mut self, now: Instant) {
        let Some(Entry::Example(example)) = Entry::at(self.selected_row) else {
            self.preview = None;
            return;
        };
        if self.preview.as_ref().is_none_or(|preview| preview.example != example) {
            self.preview = Preview::start(example, now);
        }
        if let Some(preview) = &mut self.preview {
            preview.advance(now);
        }
    }

    /// Returns the time until the next frame is due, or `None` if none is due before the next event.
    pub(super) fn wait(&self) -> Option<Duration> {
        self.preview.as_ref().and_then(Preview::wait)
    }

    pub(super) fn draw(&mut self, frame: &mut Frame<'_>, settings: &Settings) {
        let mut screen = Painter::new(frame.buffer_mut(), &settings.theme);
        screen.clear();
        let [title, body, keys] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1), Constraint::Length(1)])
                .areas(screen.area);
        let upper_height = (body.height / 2).max(LEAST_UPPER_HEIGHT);
        let [upper, lower] =
            Layout::vertical([Constraint::Length(upper_height), Constraint::Fill(1)]).areas(body);
        let list_width = if upper.width >= 2 * LIST_WIDTH { LIST_WIDTH } else { upper.width };
        let [list, beside_list] =
            Layout::horizontal([Constraint::Length(list_width), Constraint::Fill(1)]).areas(upper);

        let tagline = " · a visual debugger for 90deg, Spin4, CUBE and Klein";
        screen.within(title).line(1, 0, &[("quarterturn", Role::Strong), (tagline, Role::Text)]);
        self.draw_list(&mut screen.within(list));
        if let Some(entry) = Entry::at(self.selected_row) {
            match &mut self.preview {
                Some(preview) => {
                    if beside_list.height >= LEAST_PREVIEW_HEIGHT {
                        preview.draw(&mut screen.within(beside_list));
                    }
                }
                None => draw_instructions(&mut screen.within(beside_list), entry.language()),
            }
            draw_description(&mut screen.within(lower), entry);
        }
        self.draw_keys(&mut screen.within(keys), settings);
        settings.theme.finish(frame.buffer_mut());
    }

    fn draw_list(&mut self, painter: &mut Painter<'_>) {
        let theme = painter.theme;
        painter.frame(
            "Programs",
            &theme.note(format!("{} of {}", self.selected_row + 1, Entry::COUNT)),
            true,
        );
        let mut inside = painter.within(painter.area.inner(Margin::new(1, 1)));
        self.list_area = inside.area;
        // The selected row stays in the middle, except near the ends of the list.
        let centered_start = self.selected_row.saturating_sub(inside.height() / 2);
        self.first_row = centered_start.min(Entry::COUNT.saturating_sub(inside.height()));
        let [marker] = theme.glyphs.next;
        let list = List::new((0..Entry::COUNT).filter_map(Entry::at).map(|entry| entry.label(theme)))
            .highlight_symbol(format!("{marker} "))
            .highlight_spacing(HighlightSpacing::Always)
            .highlight_style(theme.full_style(Role::Selected));
        let mut state =
            ListState::default().with_offset(self.first_row).with_selected(Some(self.selected_row));
        inside.render_stateful(list, &mut state);
    }

    fn draw_keys(&self, painter: &mut Painter<'_>, settings: &Settings) {
        let key = |name| settings.keymap.key_of(name).map(|key| key.to_string()).unwrap_or_default();
        let pieces = [
            (&*format!("{} {}", key("up"), key("down")), Role::Key),
            (" choose  ", Role::Text),
            ("enter", Role::Key),
            (" open  ", Role::Text),
            (&key("quit"), Role::Key),
            (if self.was_pasted_into { " quit   (the paste was ignored)" } else { " quit" }, Role::Text),
        ];
        painter.line(1, 0, &pieces);
    }
}
