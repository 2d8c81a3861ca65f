//! The help: a page on the language, one on the keys, and one on the commands.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::text::{Line, Text};

use super::{OverlayContext, Reaction, popup};
use crate::console::command;
use crate::lang::Language;
use crate::tui::keys::{Action, EDITOR_KEYS, HELP_GROUPS, MOUSE, PAGE_ROWS, is_useful_for, works_now};
use crate::tui::theme::{Role, Theme};
use crate::tui::widgets::{Painter, Scroll, glossary};

#[derive(Clone, Copy, Default, PartialEq)]
enum Page {
    #[default]
    Language,
    Keys,
    Commands,
}

const PAGES: [Page; 3] = [Page::Language, Page::Keys, Page::Commands];

#[derive(Default)]
pub(in crate::tui) struct Help {
    page: Page,
    pub(super) scroll: Scroll,
}

impl Help {
    pub(super) const HINTS: &[(&str, &str)] =
        &[("right", "next page"), ("down", "scroll"), ("cancel", "close")];

    pub(super) fn key(&mut self, key: KeyEvent, action: Option<Action>) -> Reaction {
        match (key.code, action) {
            (KeyCode::Char(' '), _) => self.scroll.by(PAGE_ROWS),
            (_, Some(Action::Move(0, rows))) => self.scroll.by(rows.into()),
            (_, Some(Action::Move(pages, _) | Action::Focus(pages))) => self.turn(pages),
            (_, Some(Action::Page(pages))) => self.scroll.by(PAGE_ROWS * isize::from(pages)),
            (KeyCode::Enter | KeyCode::Esc, _) | (_, Some(Action::Cancel | Action::Help | Action::Quit)) => {
                return Reaction::Close(None);
            }
            _ => {}
        }
        Reaction::Stay(None)
    }

    /// Turns `pages` pages forward, or back if `pages` is negative. The first page follows the last.
    fn turn(&mut self, pages: i8) {
        let index = (self.page as i8 + pages).rem_euclid(PAGES.len() as i8);
        *self = Self { page: PAGES[index as usize], scroll: Scroll::default() };
    }

    pub(super) fn render(&mut self, screen: &mut Painter<'_>, context: &OverlayContext<'_>) {
        let theme = &context.settings.theme;
        let language = context.session.program.language();
        let width = popup::inner_width(screen);
        let lines = match self.page {
            Page::Language => {
                let page = language_page(theme, language, context.legend, width);
                [page.primer, page.legend, page.instructions].join(&Line::default())
            }
            Page::Keys => keys_page(context, width),
            Page::Commands => commands_page(context, width),
        };
        let shown = self.scroll.window(lines.len(), popup::most_rows(screen), 0);

        let mut note = Line::default();
        if shown.end < lines.len() {
            note.push_span(theme.span("more below ↓  ", Role::Muted));
        }
        for (page, name) in PAGES.into_iter().zip([language.to_string().as_str(), "Keys", "Commands"]) {
            let role = if page == self.page { Role::Selected } else { Role::Muted };
            note.push_span(theme.span(format!(" {name} "), role));
        }
        popup::draw(screen, "Help", &note, lines.len()).render(Text::from(&lines[shown]));
    }
}

/// The paragraphs of the help's page on a language.
pub(in crate::tui) struct LanguagePage {
    /// How the language works.
    pub primer: Vec<Line<'static>>,
    /// How to read the language's panes.
    pub legend: Vec<Line<'static>>,
    pub instructions: Vec<Line<'static>>,
}

/// Returns the page on `language`, wrapped to `width`. `legend` is the text that explains the language's panes.
pub(in crate::tui) fn language_page(
    theme: &Theme,
    language: Language,
    legend: &str,
    width: usize,
) -> LanguagePage {
    LanguagePage {
        primer: theme.wrapped(language.definition().primer, width, Role::Text),
        legend: theme.wrapped(legend, width, Role::Text),
        instructions: glossary(theme, language.definition().instructions, Role::Motion, width),
    }
}

/// The columns for the keys of one binding.
const KEY_WIDTH: usize = 16;
/// The columns for the description of one binding.
const KEY_HELP_WIDTH: usize = 21;
const KEY_ENTRY_WIDTH: usize = KEY_WIDTH + KEY_HELP_WIDTH;
/// The least number of columns for the usage of a command.
const USAGE_WIDTH: usize = 22;

/// Returns the page on the keys: a group for each task, in as many columns as fit, then the editor and the mouse.
fn keys_page(context: &OverlayContext<'_>, width: usize) -> Vec<Line<'static>> {
    let theme = &context.settings.theme;
    let blank = Line::from(" ".repeat(KEY_ENTRY_WIDTH));
    let mut columns = vec![Vec::new(); (width / KEY_ENTRY_WIDTH).max(1)];
    for group in key_groups(context) {
        if let Some(shortest) = columns.iter_mut().min_by_key(|column| column.len()) {
            shortest.extend(group);
            shortest.push(blank.clone());
        }
    }
    let height = columns.iter().map(Vec::len).max().unwrap_or(0);
    let mut lines = Vec::new();
    for row in 0..height {
        let entries = columns.iter().map(|column| column.get(row).unwrap_or(&blank).clone());
        lines.push(entries.flatten().collect::<Line<'static>>());
    }
    lines.push(theme.span("While editing", Role::Strong).into());
    lines.extend(glossary(theme, &EDITOR_KEYS, Role::Key, width));
    lines.push(Line::default());
    lines.push(theme.span("Mouse", Role::Strong).into());
    lines.extend(glossary(theme, &MOUSE, Role::Key, width));
    lines
}

/// Returns the lines of each task: its heading, and then its keys. A key that would do nothing now is muted.
fn key_groups(context: &OverlayContext<'_>) -> Vec<Vec<Line<'static>>> {
    let theme = &context.settings.theme;
    let mut groups: Vec<Vec<Line<'static>>> = Vec::new();
    for (binding, keys) in context.settings.keymap.iter() {
        if let Some((title, _)) = HELP_GROUPS.iter().find(|(_, first_binding)| *first_binding == binding.name)
        {
            groups.push(vec![theme.line(&[(&format!("{title:KEY_ENTRY_WIDTH$}"), Role::Strong)])]);
        }
        if keys.is_empty() || !is_useful_for(binding.name, &context.session.program) {
            continue;
        }
        let keys = keys.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
        let keys = format!("{keys:<width$} ", width = KEY_WIDTH - 1);
        let help = format!("{:KEY_HELP_WIDTH$}", binding.help);
        let is_usable = works_now(binding.name, context.session);
        let key_role = if is_usable { Role::Key } else { Role::Muted };
        let help_role = if is_usable { Role::Text } else { Role::Muted };
        if let Some(group) = groups.last_mut() {
            group.push(theme.line(&[(&keys, key_role), (&help, help_role)]));
        }
    }
    // A task without keys has only its heading, and is left out.
    groups.retain(|group| group.len() > 1);
    groups
}

/// Returns the page on the commands that suit the program, under the titles of their groups.
fn commands_page(context: &OverlayContext<'_>, width: usize) -> Vec<Line<'static>> {
    let theme = &context.settings.theme;
    let mut sections = Vec::new();
    for (title, commands) in command::groups() {
        let suitable = commands.iter().filter(|command| command.is_useful_for(&context.session.program));
        let entries: Vec<_> =
            suitable.map(|command| (format!("{:USAGE_WIDTH$}", command.usage()), command.help)).collect();
        if !entries.is_empty() {
            let mut section = vec![Line::from(theme.span(title, Role::Strong))];
            section.extend(glossary(theme, &entries, Role::Key, width));
            sections.push(section);
        }
    }
    sections.join(&Line::default())
}
