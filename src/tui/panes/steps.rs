//! The last steps and the next one, in plain words.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::text::Line;
use ratatui::widgets::{Row, Table};

use crate::console::wording;
use crate::debugger::{Change, RecentTrace, Request};
use crate::machine::{Address, Blocked, Step};
use crate::source::shorten;
use crate::tui::component::{Click, Message, Offset, Pane, PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::{HitAreas, Scroll, truncate};

#[derive(Default)]
pub(super) struct StepsPane {
    scroll: Scroll,
    steps: HitAreas<u64>,
}

enum Entry<'a> {
    Taken(&'a Step),
    Changed(&'a Change),
    Next(&'a Result<Step, Blocked>),
}

impl Pane for StepsPane {
    fn name(&self) -> &'static str {
        super::STEPS
    }

    fn wheel(&mut self, [_, rows]: Offset) {
        self.scroll.by(rows);
    }

    fn follow_run(&mut self) {
        self.scroll = Scroll::default();
    }

    fn click(&mut self, click: Click, _: &RunView<'_>) -> Option<Message> {
        self.steps.at(click.at).map(|step| Message::Travel(Request::Seek(step)))
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let (view, theme) = (context.view, context.theme);
        self.steps.clear();
        let Some(recent) = view.recent else { return context.render(theme.span("running…", Role::Muted)) };
        let entries = entries(view, recent);
        let shown = &entries[context.window(&mut self.scroll, entries.len(), usize::MAX)];
        let cells: Vec<_> = shown.iter().map(|entry| entry.cells(view)).collect();
        let widest = |column: usize, least| {
            cells.iter().map(|cells| cells[column].0.chars().count()).fold(least, usize::max)
        };
        let widths = [widest(0, 4), widest(1, 3), widest(2, 1) + usize::from(context.width() >= 44)];
        let room = context.width().saturating_sub(widths.iter().sum::<usize>() + widths.len());

        let row = |[number, position, text, (words, role)]: &[(String, Role); 4]| {
            let [number, position, text] =
                [number, position, text].map(|(text, role)| Line::from(theme.span(text, *role)));
            Row::new([
                number.right_aligned(),
                position,
                text,
                theme.span(truncate(words, room), *role).into(),
            ])
        };
        context.render(Table::new(
            cells.iter().map(row),
            widths.map(|width| Length(width as u16)).into_iter().chain([Fill(1)]),
        ));
        for (y, entry) in shown.iter().enumerate() {
            if let Entry::Taken(step) = entry {
                self.steps.add(context.rect(0, y, usize::MAX, 1), step.number);
            }
        }
    }
}

fn entries<'a>(view: &RunView<'a>, recent: &'a RecentTrace) -> Vec<Entry<'a>> {
    let session = view.session;
    let changes_at =
        |step| session.changes().iter().filter(move |change| change.step == step).map(Entry::Changed);
    let taken = recent
        .steps()
        .iter()
        .flat_map(|step| [Entry::Taken(step)].into_iter().chain(changes_at(step.number)));
    changes_at(session.now.step - recent.steps().len() as u64)
        .chain(taken)
        .chain(recent.next().map(Entry::Next))
        .collect()
}

impl Entry<'_> {
    /// Its number, its position, its instruction and its words.
    fn cells(&self, view: &RunView<'_>) -> [(String, Role); 4] {
        let (number, address, words) = match self {
            Self::Taken(step) => {
                let role = Role::Text.unless_changed(step.number == view.session.now.step);
                ((step.number.to_string(), Role::Muted), Some(step.address), (step.narration(), role))
            }
            Self::Changed(change) => (
                ("you".into(), Role::Warning),
                None,
                (wording::edit(&change.edit, view.machine()), Role::Warning),
            ),
            Self::Next(next) => (("next".into(), Role::Marker), view.machine().next_address(), preview(next)),
        };
        let map = view.machine().map();
        let position = address.and_then(|address| map.position(address)).map(|position| position.to_string());
        // An instruction that is a list of numbers is too long to repeat, and is known by its own.
        let instruction = |address: Address| match map.instruction(address) {
            text if text.len() > 6 && text.contains(',') => format!("#{}", address.0),
            text => shorten(&text, 6).into_owned(),
        };
        [
            number,
            (position.unwrap_or_default(), Role::Muted),
            (address.map(instruction).unwrap_or_default(), Role::Strong),
            words,
        ]
    }
}

fn preview(next: &Result<Step, Blocked>) -> (String, Role) {
    match next {
        Ok(step) => (step.narration(), Role::Text),
        Err(Blocked::Halted) => ("nothing: the program has ended".into(), Role::Muted),
        Err(Blocked::Unfinished) => ("print".into(), Role::Io),
        Err(Blocked::NeedsInput) => ("ask for input".into(), Role::Io),
        Err(Blocked::Fault(fault)) => (format!("fault: {}", fault.message), Role::Error),
        Err(Blocked::Limit(limit)) => (limit.message().into(), Role::Error),
    }
}
