//! What a pane is, and what it is given to draw with.

use std::collections::HashSet;
use std::ops::{Deref, DerefMut, Range};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use ratatui::layout::{Margin, Position, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Scrollbar, ScrollbarOrientation, ScrollbarState};

use super::draft::{Caret, Draft};
use super::heat::HeatScale;
use super::theme::Role;
use super::widgets::{Painter, Scroll};
use crate::console::cases::Suite;
use crate::debugger::{Change, Core, Extents, Heat, Operand, RecentTrace, Request, Session, Stop};
use crate::machine::{Address, DynMachine, Effects, Step, Tally};

/// How long a picture takes from one step to the next, unless steps come faster.
pub(super) const TRANSITION: Duration = Duration::from_millis(350);

/// Columns to the right, and rows down.
pub(super) type Offset = [isize; 2];

/// A part of the screen that owns its state, draws itself and handles its own input.
pub(super) trait Pane {
    fn name(&self) -> &'static str;
    fn render(&mut self, context: &mut PaneContext<'_>);
    fn wheel(&mut self, by: Offset);
    /// The run has moved, so any scrolling gives way to the present.
    fn follow_run(&mut self);

    fn arrow(&mut self, by: Offset, _view: &RunView<'_>) -> Option<Message> {
        self.wheel(by);
        None
    }

    /// Whether it leaves a column free on each side, given so many within its frame.
    fn is_padded(&self, _width: usize) -> bool {
        true
    }

    /// Whether it does without the sides and the bottom of its frame, given so many rows in all.
    fn is_open(&self, _height: usize) -> bool {
        false
    }

    /// The binding that the key bar offers for the arrows, and its label.
    fn arrow_hint(&self) -> Option<(&'static str, &'static str)> {
        None
    }

    fn click(&mut self, _click: Click, _view: &RunView<'_>) -> Option<Message> {
        None
    }
}

/// A pane whose only state is how far it is scrolled.
pub(super) struct ScrollingPane {
    name: &'static str,
    scroll: Scroll,
    can_scroll: bool,
    render: fn(&mut PaneContext<'_>, &mut Scroll),
}

impl ScrollingPane {
    pub(super) fn boxed(name: &'static str, render: fn(&mut PaneContext<'_>, &mut Scroll)) -> Box<dyn Pane> {
        Box::new(Self { name, scroll: Scroll::default(), can_scroll: false, render })
    }
}

impl Pane for ScrollingPane {
    fn name(&self) -> &'static str {
        self.name
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        (self.render)(context, &mut self.scroll);
        self.can_scroll = context.scrollbar.is_some();
    }

    fn arrow_hint(&self) -> Option<(&'static str, &'static str)> {
        self.can_scroll.then_some(("down", "scroll"))
    }

    fn wheel(&mut self, [_, rows]: Offset) {
        self.scroll.by(rows);
    }

    fn follow_run(&mut self) {
        self.scroll = Scroll::default();
    }
}

#[derive(Clone, Copy)]
pub(super) struct Click {
    pub at: Position,
    pub is_secondary: bool,
}

impl Click {
    /// A click on an instruction moves the cursor; another there, or one with the other button, toggles a breakpoint.
    pub(super) fn on_instruction(self, address: Address, view: &RunView<'_>) -> Message {
        match self.is_secondary || view.cursor == Some(address) {
            true => Message::Request(Request::ToggleBreakpoint(address)),
            false => Message::MoveCursor(address),
        }
    }
}

/// What a component asks of the app.
pub(super) enum Message {
    /// To be done after whatever is running.
    Request(Request),
    /// To be done now, in place of whatever is running.
    Travel(Request),
    MoveCursor(Address),
    MoveCaret(Caret),
    Answer(Answer),
    Commands(Vec<String>),
    /// Lines for the program.
    Input(String),
    Cancel,
}

/// What the user has chosen to do about unsaved text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Answer {
    Write {
        path: PathBuf,
        overwrites: bool,
        then_quits: bool,
    },
    /// Opens the prompt for the name of a file.
    NameFile,
    /// Drops the edits for the file's text.
    Reload,
    Quit,
    Recover,
    DropRecovered,
    Start,
}

/// The instructions that the open panel tells of.
#[derive(Default)]
pub(super) struct Lit {
    pub all: HashSet<Address>,
    pub selected: Option<Address>,
}

/// The run, as one frame shows it.
pub(super) struct RunView<'a> {
    pub session: &'a Session,
    /// Missing while a long run is under way.
    pub recent: Option<&'a RecentTrace>,
    pub extents: &'a Extents,
    /// Until it is moved, the cursor is at the next instruction.
    pub cursor: Option<Address>,
    pub clock: Instant,
    /// How long a picture may take from one step to the next.
    pub transition: Duration,
    pub heat: Option<(&'a Heat, HeatScale)>,
    pub lit: Lit,
    pub has_panel: bool,
    pub can_draw_solids: bool,
    pub suite: Option<&'a Suite>,
    /// There while the text is being edited.
    pub draft: Option<&'a Draft>,
    /// A cell of the value that the arrows have chosen.
    pub selected: Option<Position>,
}

impl<'a> RunView<'a> {
    pub(super) fn new(core: &'a Core, cursor: Option<Address>, clock: Instant) -> Self {
        let (session, recent, extents) = (core.session(), core.recent(), core.extents());
        let heat = core.heat().map(|heat| (heat, HeatScale::up_to(heat.most)));
        Self {
            session,
            recent,
            extents,
            cursor,
            clock,
            transition: TRANSITION,
            heat,
            lit: Lit::default(),
            has_panel: false,
            can_draw_solids: false,
            suite: None,
            draft: None,
            selected: None,
        }
    }

    pub(super) fn machine(&self) -> &'a dyn DynMachine {
        self.session.machine()
    }

    /// The last steps, oldest first.
    pub(super) fn steps(&self) -> impl DoubleEndedIterator<Item = &'a Step> + use<'a> {
        self.recent.into_iter().flat_map(RecentTrace::steps)
    }

    fn change(&self) -> Option<&'a Change> {
        self.session.changes().iter().rfind(|change| change.step == self.session.now.step)
    }

    /// The step that led here. Code run by `exec` counts.
    pub(super) fn last_step(&self) -> Option<&'a Step> {
        self.change().map_or_else(|| self.steps().next_back(), |change| change.last_step.as_deref())
    }

    /// The instruction of the program that ran last.
    pub(super) fn last_address(&self) -> Option<Address> {
        self.steps().next_back().filter(|_| self.change().is_none()).map(|step| step.address)
    }

    /// What is to be marked as changed: the effects of the latest change made here, or else of the last step.
    pub(super) fn effects(&self) -> &'a Effects {
        static NONE: Effects = Effects(Vec::new());
        self.change()
            .map(|change| &change.effects)
            .or_else(|| Some(&self.last_step()?.effects))
            .unwrap_or(&NONE)
    }

    /// About the rows that the text being edited takes at this width, with one to spare.
    pub(super) fn draft_rows(&self, width: usize) -> Option<usize> {
        let rows = |line: &str| line.len() / width.saturating_sub(4).max(1) + 1;
        Some(self.draft?.text().split('\n').take(100).map(rows).sum::<usize>().max(2) + 1)
    }

    /// How often an instruction has run, while the heat map is on.
    pub(super) fn tally(&self, address: Address) -> Option<Tally> {
        self.heat?.0.profile.at(self.machine().map(), address)
    }

    pub(super) fn heat_scale(&self) -> Option<HeatScale> {
        self.heat.map(|(_, scale)| scale)
    }

    /// The role that a panel or the heat map gives an instruction.
    pub(super) fn tint(&self, address: Address) -> Option<Role> {
        match self.lit.all.contains(&address) {
            true if self.lit.selected == Some(address) => Some(Role::Selected),
            true => Some(Role::Lit),
            false => Some(self.heat_scale()?.shade(self.tally(address)?.runs)),
        }
    }

    pub(super) fn breakpoints(&self) -> impl Iterator<Item = (Address, &'a Stop)> + use<'a> {
        self.session.stops.iter().filter_map(|(_, stop)| Some((stop.address()?, stop)))
    }
}

/// The inside of a pane, the run to show in it, and what the pane wants on its border.
pub(super) struct PaneContext<'a> {
    pub painter: Painter<'a>,
    pub view: &'a RunView<'a>,
    pub title: String,
    pub note: Line<'static>,
    /// For the bottom border.
    pub footer: Line<'static>,
    pub is_zoomed: bool,
    /// The rows in view, and how many there are.
    pub scrollbar: Option<(Range<usize>, usize)>,
    pub is_animating: bool,
    /// What can be asked about, with where it is on the screen.
    pub values: Vec<(Rect, Operand)>,
    /// The same for the note, if that ends in a value.
    pub value_in_note: Option<Operand>,
    caret: Option<Position>,
}

/// What the app needs to know of a pane that has been drawn.
pub(super) struct Drawn {
    pub is_animating: bool,
    pub caret: Option<Position>,
    pub values: Vec<(Rect, Operand)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Attention {
    None,
    Focused,
    Zoomed,
}

/// Draws a pane in its frame, or after its name if it is too low for one.
pub(super) fn draw_pane(
    painter: &mut Painter<'_>,
    pane: &mut dyn Pane,
    view: &RunView<'_>,
    attention: Attention,
) -> Drawn {
    let (is_focused, is_bar) = (attention != Attention::None, painter.height() < 3);
    let is_open = pane.is_open(painter.height());
    let inside = match is_bar {
        true => painter.rect(
            pane.name().len() + 4,
            0,
            painter.width().saturating_sub(pane.name().len() + 5),
            usize::MAX,
        ),
        false if is_open => painter.rect(1, 1, painter.width().saturating_sub(2), usize::MAX),
        false => painter
            .area
            .inner(Margin::new(1 + u16::from(pane.is_padded(painter.width().saturating_sub(2))), 1)),
    };
    let mut context = PaneContext {
        painter: painter.within(inside),
        view,
        title: pane.name().into(),
        note: Line::default(),
        footer: Line::default(),
        is_zoomed: attention == Attention::Zoomed,
        scrollbar: None,
        is_animating: false,
        values: Vec::new(),
        value_in_note: None,
        caret: None,
    };
    pane.render(&mut context);
    let PaneContext {
        title, note, footer, scrollbar, is_animating, mut values, value_in_note, caret, ..
    } = context;
    if is_bar {
        painter.put(2, 0, pane.name(), if is_focused { Role::Selected } else { Role::Strong });
    } else {
        let rows = if is_open { 1 } else { usize::MAX };
        painter.within(painter.rect(0, 0, usize::MAX, rows)).frame(&title, &note, is_focused);
        let value_width = note.spans.last().map_or(0, |span| span.width());
        let in_note = painter.rect(painter.width().saturating_sub(2 + value_width), 0, value_width, 1);
        values.extend(value_in_note.map(|value| (in_note, value)));
        painter.caption(1, painter.height() - 1, &footer);
    }
    if let Some((area, _)) = values.iter().find(|(area, _)| view.selected.is_some_and(|at| area.contains(at)))
    {
        painter.within(*area).tint(Role::Cursor);
    }
    if let Some((rows, total)) = scrollbar.filter(|_| !is_bar) {
        let style = painter.theme.full_style(if is_focused { Role::Focus } else { Role::Border });
        let bar = Scrollbar::new(ScrollbarOrientation::VerticalRight)
            .begin_symbol(None)
            .end_symbol(None)
            .track_symbol(None);
        let mut state = ScrollbarState::new(total - rows.len() + 1)
            .position(rows.start)
            .viewport_content_length(rows.len());
        let track = painter.area.inner(Margin::new(0, 1));
        let thumb = if painter.glyphs().focus[5] == '│' { "┃" } else { "█" };
        painter.within(track).render_stateful(bar.thumb_symbol(thumb).thumb_style(style), &mut state);
    }
    Drawn { is_animating, caret, values }
}

impl PaneContext<'_> {
    pub(super) fn set_note(&mut self, text: impl ToString) {
        self.note = self.theme.note(text);
    }

    /// Gives the pane a scrollbar if these are not all of its `total` rows.
    pub(super) fn shows_rows(&mut self, rows: Range<usize>, total: usize) -> Range<usize> {
        self.scrollbar = (rows.len() < total).then(|| (rows.clone(), total));
        rows
    }

    /// [`Scroll::window`] over the whole height, with a scrollbar.
    pub(super) fn window(&mut self, scroll: &mut Scroll, total: usize, home: usize) -> Range<usize> {
        self.shows_rows(scroll.window(total, self.height(), home), total)
    }

    /// Lets a click or the arrows choose a value that has been drawn in these columns of a row.
    pub(super) fn offer_value(&mut self, columns: Range<usize>, y: usize, value: Option<Operand>) {
        let area = self.rect(columns.start, y, columns.len(), 1);
        self.values.extend(value.filter(|_| !area.is_empty()).map(|value| (area, value)));
    }

    /// Puts the terminal's own cursor here.
    pub(super) fn show_caret(&mut self, x: usize, y: usize) {
        self.caret = Some(self.rect(x, y, 1, 1)).filter(|cell| !cell.is_empty()).map(Rect::as_position);
    }

    /// Puts the scale on the bottom border while the heat map is on.
    pub(super) fn show_heat_scale(&mut self) {
        if let Some(scale) = self.view.heat_scale() {
            self.footer = scale.legend(self.theme, self.width().saturating_sub(2));
        }
    }

    /// The mark of a breakpoint.
    pub(super) fn mark_stop(&mut self, x: usize, y: usize, stop: &Stop) {
        let glyph = self.glyphs().stops[usize::from(!stop.is_enabled)];
        self.glyph(x, y, glyph, Role::Breakpoint);
    }

    /// The mark beside what the last step changed.
    pub(super) fn mark_change(&mut self, x: usize, y: usize, has_changed: bool) {
        if has_changed {
            let [glyph] = self.glyphs().changed;
            self.glyph(x, y, glyph, Role::Changed);
        }
    }

    /// A line in two columns of a margin, from one row to another. The rows in `window` are drawn from `top`.
    pub(super) fn mark_jump(
        &mut self,
        x: usize,
        top: usize,
        window: &Range<usize>,
        [from, to]: [usize; 2],
        role: Role,
    ) {
        let (upper, lower) = (from.min(to), from.max(to));
        for (y, row) in (top..).zip(window.clone()).filter(|(_, row)| (upper..=lower).contains(row)) {
            let line = match (row == upper, row == lower) {
                (true, true) => "↺",
                (true, _) if row == to => "╭▸",
                (true, _) => "╭─",
                (_, true) if row == to => "╰▸",
                (_, true) => "╰─",
                _ if row == window.start && to < row => "↑",
                _ if row + 1 == window.end && to > row => "↓",
                _ => "│",
            };
            self.put(x, y, line, role);
        }
    }

    /// Lays a band behind what tells of the last step, if the theme has a shade for that.
    pub(super) fn mark_last_step(&mut self, area: Rect) {
        if let Some(ground) = self.theme.color(Role::Changed).and_then(|color| self.theme.shade(color, 0.3)) {
            self.within(area).cover(ground);
        }
    }

    pub(super) fn mark_next(&mut self, x: usize, y: usize) {
        let [glyph] = self.glyphs().next;
        self.glyph(x, y, glyph, Role::Marker);
    }
}

impl<'a> Deref for PaneContext<'a> {
    type Target = Painter<'a>;

    fn deref(&self) -> &Painter<'a> {
        &self.painter
    }
}

impl DerefMut for PaneContext<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.painter
    }
}
