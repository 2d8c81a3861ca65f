//! The list of built-in examples that `quarterturn` alone opens.

use crossterm::event::{Event, KeyCode, KeyEventKind, MouseEventKind};
use ratatui::Frame;
use ratatui::layout::{Margin, Position, Rect};

use ratatui::text::Text;
use ratatui::widgets::{HighlightSpacing, List, ListState};

use super::keys::Action;
use super::settings::Settings;
use super::theme::Role;
use super::widgets::Painter;
use crate::lang::gallery::{EXAMPLES, Example, PREFIX};

const NAME_WIDTH: usize = 21;

#[derive(Default)]
pub(super) struct Picker {
    chosen: usize,
    /// Where the list was drawn, and its first example then.
    list: (Rect, usize),
    was_pasted_into: bool,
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
        let (list, detail) = if width >= 124 {
            (screen.rect(0, 1, 80, body), screen.rect(80, 1, width, body))
        } else {
            let rows = body.saturating_sub(6).min(EXAMPLES.len() + 2).max(body.min(3));
            (screen.rect(0, 1, width, rows), screen.rect(0, 1 + rows, width, body - rows))
        };
        self.draw_list(&mut screen.within(list));
        draw_detail(&mut screen.within(detail), &EXAMPLES[self.chosen]);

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
        painter.frame("Examples", &format!("{} of {}", self.chosen + 1, EXAMPLES.len()), true);
        let mut inside = painter.within(painter.area.inner(Margin::new(1, 1)));
        let first = self
            .chosen
            .saturating_sub(inside.height() / 2)
            .min(EXAMPLES.len().saturating_sub(inside.height()));
        self.list = (inside.area, first);
        let theme = inside.theme;
        let row = |example: &Example| {
            let (folder, stem) = example.name.split_at(example.language.name().len() + 1);
            let stem = format!("{stem:0$}", NAME_WIDTH - folder.len());
            theme.line(&[(folder, Role::Motion), (&stem, Role::Strong), (example.about, Role::Text)])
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

fn draw_detail(painter: &mut Painter<'_>, example: &Example) {
    painter.frame("What to watch for", "", false);
    let mut inside = painter.within(painter.area.inner(Margin::new(2, 1)));
    let (theme, width) = (inside.theme, inside.width());
    let call = format!("quarterturn {PREFIX}{} {}", example.name, example.args.join(" "));
    let text = example.text.lines().map(|line| theme.span(line, Role::Literal).into()).collect();
    let parts =
        [theme.wrapped(example.watch_for, width, Role::Text), theme.wrapped(&call, width, Role::Muted), text];
    inside.render(Text::from(parts.join(&[Default::default()][..])));
}
