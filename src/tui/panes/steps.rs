//! The last steps and the next one, in plain words.

use std::borrow::Cow;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::console::wording;
use crate::debugger::{Change, RecentTrace, Request};
use crate::machine::{Address, Blocked, Step};
use crate::source::{shorten, visible};
use crate::tui::component::{Click, Message, Offset, Pane, PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::{HitAreas, truncate};

const INSTRUCTION_WIDTH: usize = 5;
/// The least width of a pane that has room for the instructions' positions.
const WIDTH_WITH_POSITIONS: usize = 78;

/// At these widths each clause has a line, and the next step is told by its first.
const NARROWEST: Range<usize> = 20..28;
const POSITION_WIDTH: usize = 6;
/// In a pane narrower than this, words that need more than a line start under their label.
const WIDTH_WITH_COLUMNS: usize = 44;

#[derive(Default)]
pub(super) struct StepsPane {
    /// How many of the latest entries are scrolled out of view.
    hidden: usize,
    steps: HitAreas<u64>,
}

#[derive(Clone, Copy)]
enum Entry<'a> {
    /// A step, and the number of steps that it stands for: those that do nothing are told together.
    Taken(&'a Step, usize),
    Changed(&'a Change),
    Next(&'a Result<Step, Blocked>),
}

/// Where the parts of an entry start.
struct Columns {
    position: usize,
    instruction: usize,
    words: usize,
    /// Where the words go on after their first line.
    indent: usize,
    width: usize,
}

/// The rows that the words of the last step take at this width, or those of the run's longest if that is more.
pub(in crate::tui) fn last_step_rows(view: &RunView<'_>, width: usize) -> usize {
    let last = view.recent.and_then(|recent| past(view, recent).next());
    let columns = Columns::fit(view, width);
    let rows = |words: &str| columns.lines(words, usize::MAX).len();
    last.map_or(1, |entry| rows(&entry.words(view))).max(rows(view.extents.longest_narration()))
}

impl Pane for StepsPane {
    fn name(&self) -> &'static str {
        super::STEPS
    }

    fn wheel(&mut self, [_, rows]: Offset) {
        self.hidden = self.hidden.saturating_add_signed(-rows);
    }

    fn arrow_hint(&self) -> Option<(&'static str, &'static str)> {
        Some(("up", "scroll"))
    }

    fn follow_run(&mut self) {
        self.hidden = 0;
    }

    fn click(&mut self, click: Click, _: &RunView<'_>) -> Option<Message> {
        self.steps.at(click.at).map(|step| Message::Travel(Request::Seek(step)))
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        let (view, height) = (context.view, context.height());
        self.steps.clear();
        let Some(recent) = view.recent else {
            context.put(0, 0, "running…", Role::Muted);
            return;
        };
        let columns = Columns::fit(view, context.width());
        let next = recent.next().filter(|_| !view.session.program.bytes().is_empty()).map(Entry::Next);
        let last_index = usize::from(next.is_some());
        let entries: Vec<_> =
            next.into_iter().chain(past(view, recent)).take(self.hidden + height + 1).collect();
        self.hidden = self.hidden.min(entries.len().saturating_sub(height.min(2)));

        // Rows go to the last step first, then to the next, then to earlier ones.
        let mut shown: Vec<_> = entries
            .iter()
            .enumerate()
            .skip(self.hidden)
            .map(|(index, entry)| (index, entry, Vec::new()))
            .collect();
        let mut order: Vec<_> = shown.iter_mut().collect();
        order.sort_by_key(|(index, ..)| *index != last_index);
        let mut room = height;
        for (index, entry, lines) in order {
            let (words, is_earlier) = (entry.words(view), *index > last_index.max(self.hidden));
            // An earlier step is cut short only in a wide pane, where enough of it is left.
            if room == 0
                || (is_earlier && columns.indent == 0 && columns.lines(&words, usize::MAX).len() > room)
            {
                break;
            }
            let is_long = NARROWEST.contains(&columns.width) && words.width() > 2 * columns.width;
            let is_brief = is_long && *index < last_index;
            let brief =
                words.split_once([';', ':']).filter(|_| is_brief).map(|(clause, _)| format!("{clause}…"));
            *lines = columns.lines(&brief.unwrap_or(words), room);
            room -= lines.len();
        }

        let mut y = 0;
        for (index, entry, lines) in shown.into_iter().rev().filter(|(.., lines)| !lines.is_empty()) {
            entry.draw(context, &columns, y, &lines, index == last_index);
            if let Entry::Taken(step, _) = entry {
                self.steps.add(context.rect(0, y, usize::MAX, lines.len()), step.number);
            }
            y += lines.len();
        }
    }
}

/// What has happened, latest first.
fn past<'a>(view: &RunView<'a>, recent: &'a RecentTrace) -> impl Iterator<Item = Entry<'a>> + use<'a> {
    let session = view.session;
    let changes_at = move |step| {
        session.changes().iter().rev().filter(move |change| change.step == step).map(Entry::Changed)
    };
    let taken = recent
        .steps()
        .iter()
        .rev()
        .flat_map(move |step| changes_at(step.number).chain([Entry::Taken(step, 1)]));
    let mut entries = taken.chain(changes_at(session.now.step - recent.steps().len() as u64)).peekable();
    std::iter::from_fn(move || {
        let entry = entries.next()?;
        let Entry::Taken(step, _) = entry else { return Some(entry) };

        let words = idle(step);
        let is_alike = |entry: &Entry<'_>| {
            words.is_some() && matches!(entry, Entry::Taken(step, _) if idle(step) == words)
        };
        Some(Entry::Taken(step, 1 + std::iter::from_fn(|| entries.next_if(is_alike)).count()))
    })
}

fn idle(step: &Step) -> Option<String> {
    step.executable.narrate_idle(step, 1)
}

/// Words in lines, which break between clauses where that leaves none very short and costs no row. A narrow pane is
/// a tall one, and can spare some.
fn wrap(words: &str, width: usize) -> Vec<String> {
    const CLAUSES: [&str; 3] = ["; ", ": ", ", "];
    let (spare_rows, words) = (usize::from((28..44).contains(&width)), visible(words));
    if NARROWEST.contains(&width) {
        return wrap_at(&words, width, &CLAUSES);
    }
    let plain = wrap_at(&words, width, &[]);
    let is_good = |lines: &Vec<String>| {
        let shortest = if lines.len() > plain.len() { width / 2 } else { width / 3 };
        lines.len() <= plain.len() + spare_rows
            && lines.iter().rev().skip(1).all(|line| line.width() >= shortest)
    };
    let mut by_clauses = (0..CLAUSES.len()).map(|first| wrap_at(&words, width, &CLAUSES[first..]));
    by_clauses.find(is_good).unwrap_or(plain)
}

/// Breaks lines at the first of `breaks`, or where a piece is still too long at the next, or else between words.
fn wrap_at(text: &str, width: usize, breaks: &[&str]) -> Vec<String> {
    let Some((separator, lesser)) = breaks.split_first() else {
        return textwrap::wrap(text, width).into_iter().map(Cow::into_owned).collect();
    };
    let mut lines: Vec<String> = Vec::new();
    for piece in text.split_inclusive(separator).map(str::trim_end) {
        match lines.last_mut() {
            Some(line) if line.width() + 1 + piece.width() <= width => line.extend([" ", piece]),
            _ => lines.extend(wrap_at(piece, width, lesser)),
        }
    }
    lines
}

/// At most `rows` of the lines, with an ellipsis if any are lost.
fn within_rows(mut lines: Vec<String>, rows: usize, width: usize) -> Vec<String> {
    if lines.len() > rows {
        let rest = lines.split_off(rows - 1).swap_remove(0);
        let rest = rest.trim_end_matches([':', ';', ',']);
        let kept = textwrap::wrap(rest, width.saturating_sub("…".width()).max(1)).swap_remove(0);
        lines.push(truncate(&format!("{}…", kept.trim_end_matches([':', ';', ','])), width));
    }
    lines
}

impl Columns {
    fn fit(view: &RunView<'_>, width: usize) -> Self {
        let position = view.session.now.step.to_string().len().max("next".len()) + 2;
        let instruction = position + if width >= WIDTH_WITH_POSITIONS { POSITION_WIDTH } else { 0 };
        let words = instruction + INSTRUCTION_WIDTH + 1 + usize::from(width >= WIDTH_WITH_COLUMNS);
        Self {
            position,
            instruction,
            words,
            indent: if width >= WIDTH_WITH_COLUMNS { words } else { 0 },
            width,
        }
    }

    /// An entry's words in at most so many rows. The first is beside the label.
    fn lines(&self, words: &str, rows: usize) -> Vec<String> {
        let [beside, below] = [self.words, self.indent].map(|start| self.width.saturating_sub(start).max(1));
        let lines = wrap(words, beside);
        if beside == below || lines.len() == 1 || rows == 1 {
            return within_rows(lines, rows, beside);
        }
        [String::new()].into_iter().chain(within_rows(wrap(words, below), rows - 1, below)).collect()
    }
}

impl Entry<'_> {
    fn words(&self, view: &RunView<'_>) -> String {
        match self {
            Self::Taken(step, 1) => step.narration(),
            Self::Next(Ok(step)) => step.narration(),
            Self::Taken(step, count) => {
                let first = step.number + 1 - *count as u64;
                let may_be_more =
                    first > 1 && view.steps().next().is_some_and(|oldest| oldest.number == first);
                let words = step.executable.narrate_idle(step, *count).unwrap_or_default();
                if may_be_more { format!("at least {words}") } else { words }
            }
            Self::Changed(change) => wording::edit(&change.edit, view.machine()),
            Self::Next(Err(Blocked::Halted)) => "the program has ended".into(),
            Self::Next(Err(Blocked::Unfinished)) => "print".into(),
            Self::Next(Err(Blocked::NeedsInput)) => "ask for input".into(),
            Self::Next(Err(Blocked::Fault(fault))) => format!("fault: {}", fault.message),
            Self::Next(Err(Blocked::Limit(limit))) => limit.message().into(),
        }
    }

    fn draw(
        &self,
        context: &mut PaneContext<'_>,
        columns: &Columns,
        y: usize,
        lines: &[String],
        is_last: bool,
    ) {
        let machine = context.view.machine();
        let (label, label_role, address, role) = match self {
            Self::Taken(step, _) if is_last => {
                ("last".into(), Role::Changed, Some(step.address), Role::Strong)
            }
            Self::Taken(step, _) => (step.number.to_string(), Role::Muted, Some(step.address), Role::Text),
            Self::Changed(_) => ("you".into(), Role::Warning, None, Role::Warning),
            Self::Next(next) => {
                let is_bad = matches!(next, Err(Blocked::Fault(_) | Blocked::Limit(_)));
                (
                    "next".into(),
                    Role::Marker,
                    machine.next_address(),
                    if is_bad { Role::Error } else { Role::Text },
                )
            }
        };
        context.put_right(columns.position - 2, y, &label, label_role);

        if let Some(address) = address {
            let position = machine.map().position(address).map(|at| at.to_string()).unwrap_or_default();
            if position.len() < columns.instruction - columns.position {
                context.put(columns.position, y, &position, Role::Muted);
            }
            let instruction = machine
                .executable()
                .standalone_text(address)
                .unwrap_or_else(|| short_form(machine.map().instruction(address), address));

            context.put(columns.instruction, y, &instruction, Role::Strong.unless_changed(is_last));
        }
        for (row, line) in lines.iter().enumerate() {
            context.put(if row == 0 { columns.words } else { columns.indent }, y + row, line, role);
        }
        if is_last && matches!(self, Self::Taken(..)) {
            let area = context.rect(0, y, usize::MAX, lines.len());
            context.mark_last_step(area);
        }
    }
}

/// An instruction that is a list of numbers is too long to repeat, and is known by its own.
fn short_form(instruction: String, address: Address) -> String {
    let is_list = instruction.len() > INSTRUCTION_WIDTH && instruction.contains(char::is_numeric);
    shorten(&if is_list { format!("#{}", address.0) } else { instruction }, INSTRUCTION_WIDTH).into_owned()
}
