//! The last steps and the next one, in plain words.

use crate::machine::{Place, Stall, Step};
use crate::source::shorten;
use crate::tui::sheet::{Keys, Pane, Sheet, Target};
use crate::tui::theme::Role;

pub(in crate::tui) static STEPS: Pane = Pane { name: "Steps", draw, keys: Keys::Scroll };

enum Entry<'a> {
    Taken(&'a Step),
    Changed(&'a str),
    Next(&'a Result<Step, Stall>),
}

fn draw(sheet: &mut Sheet<'_>) {
    let (view, now) = (sheet.view, sheet.view.session.now.step);
    let Some(recall) = view.recall else {
        sheet.put(0, 0, "running…", Role::Muted);
        return;
    };
    let changes_at = |step| {
        let changes = view.session.changes().iter().filter(move |change| change.step == step);
        changes.map(|change| Entry::Changed(&change.command))
    };
    let taken = view.steps().flat_map(|step| [Entry::Taken(step)].into_iter().chain(changes_at(step.number)));
    let first = now - recall.steps().len() as u64;
    let entries: Vec<_> = changes_at(first).chain(taken).chain(recall.next().map(Entry::Next)).collect();
    let shown = &entries[sheet.window(entries.len(), sheet.height(), usize::MAX)];

    let map = view.machine().map();
    let site = |place: Place| {
        let position = map.position(place).map(|position| position.to_string()).unwrap_or_default();
        // A 90deg command is too long to repeat, and its pane knows it by number.
        let text = Some(map.instruction(place)).filter(|text| text.len() <= 6 || !text.contains(','));
        [position, text.map_or(format!("#{}", place.0), |text| shorten(&text, 6).into_owned())]
    };
    let sites: Vec<_> = shown
        .iter()
        .map(|entry| match entry {
            Entry::Taken(step) => site(step.place()),
            Entry::Next(_) => view.machine().next_place().map(site).unwrap_or_default(),
            Entry::Changed(_) => Default::default(),
        })
        .collect();
    let widest =
        |part: usize, least| sites.iter().map(|site| site[part].chars().count()).fold(least, usize::max);
    let number_end = now.to_string().len().max("next".len());
    let text_x = number_end + 1 + widest(0, 3) + 1;
    let words_x = text_x + widest(1, 1) + 1 + usize::from(sheet.width() >= 44);

    for (y, (entry, [position, text])) in shown.iter().zip(&sites).enumerate() {
        let (number, number_role, words, role) = match entry {
            Entry::Taken(step) => {
                sheet.target(0, y, usize::MAX, Target::Step(step.number));
                (
                    step.number.to_string(),
                    Role::Muted,
                    step.narration(),
                    Role::Text.unless_changed(step.number == now),
                )
            }
            Entry::Changed(command) => ("you".into(), Role::Warning, (*command).into(), Role::Warning),
            Entry::Next(next) => {
                let (words, role) = forecast(next);
                ("next".into(), Role::Marker, words, role)
            }
        };
        sheet.put_right(number_end, y, &number, number_role);
        sheet.put(number_end + 1, y, position, Role::Muted);
        sheet.put(text_x, y, text, Role::Strong);
        sheet.put(if text.is_empty() { number_end + 1 } else { words_x }, y, &words, role);
    }
}

fn forecast(next: &Result<Step, Stall>) -> (String, Role) {
    match next {
        Ok(step) => (step.narration(), Role::Text),
        Err(Stall::Halted) => ("nothing: the program has ended".into(), Role::Muted),
        Err(Stall::NeedsInput) => ("ask for input".into(), Role::Io),
        Err(Stall::Fault(fault)) => (format!("fault: {}", fault.message), Role::Error),
        Err(Stall::Limit(limit)) => (limit.message().into(), Role::Error),
    }
}
