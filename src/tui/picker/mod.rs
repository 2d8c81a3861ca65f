//! The list of built-in examples that `quarterturn` alone opens.

mod preview;

use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyEventKind, MouseEventKind};
use ratatui::Frame;
use ratatui::layout::{Margin, Position, Rect};

use ratatui::text::{Line, Text};
use ratatui::widgets::{HighlightSpacing, List, ListState};

use super::keys::Action;
use super::settings::Settings;
use super::theme::{Role, Theme};
use super::widgets::Painter;
use crate::lang::gallery::{EXAMPLES, Example, PREFIX};
use preview::Preview;

const LIST_WIDTH: usize = 25;

#[derive(Default)]
pub(super) struct Picker {
    chosen: usize,
    /// Where the list was drawn, and its first example then.
    list: (Rect, usize),
    was_pasted_into: bool,
    preview: Option<Preview>,
}

pub(super) enum Choice {
    Open(&'static Example),
    Suspend,
    Repaint,
    Quit,
}

impl Picker {
    pub(super) fn handle(&mut self, event: &Event, settings: &Settings) -> Option<Choice> {
        self.was_pasted_into = matches!(event, Event::Paste(_));
        let rows = match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => {
                match (key.code, settings.keymap.action(*key)) {
                    (KeyCode::Enter, _) => return Some(Choice::Open(&EXAMPLES[self.chosen])),
                    (_, Some(Action::Cancel | Action::Quit)) => return Some(Choice::Quit),
                    (_, Some(Action::Suspend)) => return Some(Choice::Suspend),
                    (_, Some(Action::Repaint)) => return Some(Choice::Repaint),
                    (_, Some(Action::Move(_, rows))) => rows,
                    (_, Some(Action::Page(pages) | Action::Focus(pages))) => 5 * pages,
                    _ => 0,
                }
            }
            Event::Mouse(mouse) => match mouse.kind {
                MouseEventKind::ScrollUp => -1,
                MouseEventKind::ScrollDown => 1,
                MouseEventKind::Down(_) if self.list.0.contains(Position::new(mouse.column, mouse.row)) => {
                    return EXAMPLES
                        .get(self.list.1 + usize::from(mouse.row - self.list.0.y))
                        .map(Choice::Open);
                }
                _ => 0,
            },
            _ => 0,
        };
        self.chosen = self.chosen.saturating_add_signed(rows.into()).min(EXAMPLES.len() - 1);
        None
    }

    /// Runs the preview of the chosen example up to this time.
    pub(super) fn advance(&mut self, now: Instant) {
        let example = &EXAMPLES[self.chosen];
        let running = self.preview.take().filter(|preview| preview.example == example);
        self.preview = running.or_else(|| Preview::start(example, now));
        self.preview.iter_mut().for_each(|preview| preview.advance(now));
    }

    /// How long it can sleep after a frame; `None` is until woken.
    pub(super) fn wait(&self) -> Option<Duration> {
        self.preview.as_ref().and_then(Preview::wait)
    }

    pub(super) fn draw(&mut self, frame: &mut Frame<'_>, settings: &Settings) {
        let mut screen = Painter::new(frame.buffer_mut(), &settings.theme);
        screen.clear();
        let (width, height) = (screen.width(), screen.height());
        screen.line(
            1,
            0,
            &[
                ("quarterturn", Role::Strong),
                (" · a visual debugger for 90deg, Spin4, CUBE and Klein", Role::Text),
            ],
        );
        let body = height.saturating_sub(2);
        let list_width = if width >= 2 * LIST_WIDTH { LIST_WIDTH } else { width };
        self.draw_list(&mut screen.within(screen.rect(0, 1, list_width, body)));
        let detail = detail(&settings.theme, &EXAMPLES[self.chosen], width.saturating_sub(list_width + 4));
        let detail_height = (detail.len() + 2).max(body / 3).min(body);
        let picture = screen.rect(list_width, 1, usize::MAX, body - detail_height);
        if let Some(preview) = self.preview.as_mut().filter(|_| picture.height > 6) {
            preview.draw(&mut screen.within(picture));
        }
        let mut about =
            screen.within(screen.rect(list_width, 1 + body - detail_height, usize::MAX, detail_height));
        about.frame(EXAMPLES[self.chosen].about, &Line::default(), false);
        about.within(about.area.inner(Margin::new(2, 1))).render(Text::from(detail));

        let key = |name| settings.keymap.key_of(name).map(|key| key.to_string()).unwrap_or_default();
        let keys = [
            (format!("{} {}", key("up"), key("down")), " choose  "),
            ("enter".into(), " open  "),
            (key("quit"), if self.was_pasted_into { " quit   (the paste was ignored)" } else { " quit" }),
        ];
        keys.iter().fold(1, |x, (key, label)| {
            screen.line(x, height.saturating_sub(1), &[(key, Role::Key), (label, Role::Text)])
        });
        settings.theme.finish(frame.buffer_mut());
    }

    fn draw_list(&mut self, painter: &mut Painter<'_>) {
        painter.frame(
            "Examples",
            &painter.theme.note(format!("{} of {}", self.chosen + 1, EXAMPLES.len())),
            true,
        );
        let mut inside = painter.within(painter.area.inner(Margin::new(1, 1)));
        let first = self
            .chosen
            .saturating_sub(inside.height() / 2)
            .min(EXAMPLES.len().saturating_sub(inside.height()));
        self.list = (inside.area, first);
        let theme = inside.theme;
        let row = |example: &Example| {
            let (folder, stem) = example.name.split_at(example.language.name().len() + 1);

            theme.line(&[(folder, Role::Motion), (stem, Role::Text)])
        };
        let list = List::new(EXAMPLES.iter().map(row))
            .highlight_symbol(format!("{} ", theme.glyphs.next[0]))
            .highlight_spacing(HighlightSpacing::Always)
            .highlight_style(theme.full_style(Role::Selected));
        inside.render_stateful(
            list,
            &mut ListState::default().with_offset(first).with_selected(Some(self.chosen)),
        );
    }
}

/// What to watch for in an example, and how to call it.
fn detail(theme: &Theme, example: &Example, width: usize) -> Vec<Line<'static>> {
    let call = format!("quarterturn {PREFIX}{} {}", example.name, example.args.join(" "));
    [theme.wrapped(example.watch_for, width, Role::Text), theme.wrapped(&call, width, Role::Muted)].concat()
}
