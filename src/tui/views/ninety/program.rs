//! The listing: the commands with their comments, their jumps and their dot products with the present `s`.

use super::lines::{self, Row, Rows};
use super::product;
use crate::debugger::Request;
use crate::lang::ninety::{Command, Ninety};
use crate::machine::{Address, Int, Machine};
use crate::tui::component::{Click, Message, Offset, Pane, PaneContext, RunView};
use crate::tui::heat::short_count;
use crate::tui::theme::Role;
use crate::tui::widgets::{HitAreas, Scroll, truncate};

pub(super) const PROGRAM: &str = "Program";
const LONGEST_NUMBER: usize = 9;
const WIDTH_WITH_PRODUCTS: usize = 46;
const COUNTS: &str = "fired/ran";
const PRODUCTS: &str = "a·s now";
/// The least room in which a comment is worth showing beside its command.
const SHORTEST_COMMENT: usize = 12;

/// In fewer rows than this, a listing that does not fit keeps them all for commands.
const ROWS_WITH_COMMENTS: usize = 8;

/// Where each part of a row is.
struct Columns {
    /// The end of the line number, and the start of the line of a jump.
    line_end: usize,
    /// For `a` and `b`: the start, and the width of each component that fits.
    vectors: [(usize, Vec<usize>); 2],
    first_component: usize,
    target_end: usize,
    product_end: usize,
}

#[derive(Default)]
pub(super) struct ProgramPane {
    rows: Rows,
    /// Whether some components did not fit, so that left and right scroll.
    is_wider: bool,
    scroll: [Scroll; 2],
    /// Each command in view, and whether this is its margin.
    commands: HitAreas<(Address, bool)>,
}

impl Pane for ProgramPane {
    fn name(&self) -> &'static str {
        PROGRAM
    }

    fn wheel(&mut self, by: Offset) {
        self.scroll.iter_mut().zip(by).for_each(|(scroll, by)| scroll.by(by));
    }

    fn follow_run(&mut self) {
        self.scroll = Default::default();
    }

    fn arrow(&mut self, [across, down]: Offset, view: &RunView<'_>) -> Option<Message> {
        if across != 0 && self.is_wider {
            self.scroll[0].by(across);
            return None;
        }
        self.scroll[1].reveals_cursor = true;
        let last = view.machine().downcast::<Ninety>()?.commands().len().checked_sub(1)?;
        let from = view.cursor.unwrap_or(view.machine().address()).index();
        Some(Message::MoveCursor(Address::at(from.saturating_add_signed(across + down).min(last))))
    }

    fn click(&mut self, click: Click, view: &RunView<'_>) -> Option<Message> {
        let (address, is_margin) = self.commands.at(click.at)?;
        Some(if is_margin {
            Message::Request(Request::ToggleBreakpoint(address))
        } else {
            click.on_instruction(address, view)
        })
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        self.commands.clear();
        let view = context.view;
        let Some((ninety, listing)) = view.machine().downcast::<Ninety>().zip(view.machine().map().listing())
        else {
            return;
        };
        let room = context.height().saturating_sub(1);
        self.rows.update(listing, room < ROWS_WITH_COMMENTS && lines::most(listing, room + 1)[1] > room);
        let (source, total, present) =
            (view.machine().map().source(), self.rows.all.len(), self.rows.row_of(ninety.address()));
        let cursor = view.cursor.map(|cursor| self.rows.row_of(cursor));
        let followed = view.lit.selected.map_or(present, |lit| self.rows.row_of(lit));
        // The comments at the head of the file show only if everything does, or on zoom.
        let first = if total > room && !context.is_zoomed { self.rows.preamble } else { 0 };
        let last =
            view.last_address().map(|last| self.rows.row_of(last)).filter(|_| view.lit.selected.is_none());
        let wanted = (followed - first, last.map(|row| row - first));
        let window = self.scroll[1].follow_with(total - first, room, wanted, cursor.map(|row| row - first));
        context.shows_rows(window.clone(), total - first);
        let window = window.start + first..window.end + first;
        let shown = &self.rows.all[window.clone()];
        // The file's first comment is likely to say what it is for.
        if !matches!(shown.first(), Some(Row::Text(bytes)) if bytes.start == 0) {
            let purpose = source
                .text()
                .strip_prefix('#')
                .and_then(|text| text[..text.floor_char_boundary(200)].split(['\n', '.']).next());
            context.note = context.theme.line(&[(purpose.unwrap_or_default().trim(), Role::Text)]);
        }
        let columns = Columns::fit(context, &mut self.scroll[0], ninety, shown);
        self.is_wider = columns.vectors[0].1.len() < ninety.s().len();
        columns.draw_headings(context);
        if let Some(last) = view.last_address().filter(|_| view.effects().has_branched()) {
            context.mark_jump(columns.line_end, 1, &window, [self.rows.row_of(last), present], Role::Changed);
        }

        for (y, row) in (1..).zip(shown) {
            let is_present = y - 1 + window.start == present;
            let start = match row {
                Row::Text(bytes) => {
                    let text = &source.text()[bytes.clone()];
                    let is_start = text
                        .trim_start()
                        .strip_prefix('s')
                        .is_some_and(|rest| rest.trim_start().starts_with('='));
                    let remark = if is_start { " at first" } else { "" };
                    put_comment(
                        context,
                        columns.line_end + 2,
                        y,
                        &format!("{}{remark}", truncate(text, context.width())),
                    );
                    Some(bytes.start)
                }
                Row::Command(index, comment) => {
                    let (address, comment) = (Address::at(*index), &source.text()[comment.clone()]);
                    self.commands.add(context.rect(0, y, usize::MAX, 1), (address, false));
                    self.commands.add(context.rect(0, y, columns.line_end, 1), (address, true));
                    columns.draw_command(context, y, ninety, address);
                    if columns.product_end + 1 + comment.len().min(SHORTEST_COMMENT) <= context.width() {
                        put_comment(context, columns.product_end + 3, y, comment);
                    } else if view.last_address().unwrap_or(ninety.address()) == address
                        && !comment.is_empty()
                    {
                        let words = comment.trim_start().trim_start_matches(['#', '/', ' ']);
                        context.footer =
                            context.theme.note(truncate(&format!("#{index}: {words}"), context.width()));
                    }
                    listing.span(address).map(|span| span.start())
                }
                Row::End => {
                    context.put(
                        columns.line_end + 2,
                        y,
                        "end",
                        if is_present { Role::Current } else { Role::Muted },
                    );
                    None
                }
            };
            let line = start.map(|start| source.line_of(start).to_string()).unwrap_or_default();
            context.put_right(columns.line_end, y, &line, Role::Muted);
            if is_present {
                context.mark_next(1, y);
            }
        }
        context.show_heat_scale();
    }
}

/// One that is too long ends after a whole word.
fn put_comment(context: &mut PaneContext<'_>, x: usize, y: usize, comment: &str) {
    // Its own `#` would look like a command's number.
    let comment = comment.strip_prefix('#').map_or(comment.into(), |words| format!("//{words}"));
    let kept = truncate(&comment, context.width().saturating_sub(x));
    let words =
        kept.strip_suffix('…').and_then(|kept| kept.rsplit_once(' ')).map(|(words, _)| format!("{words} …"));
    context.put(x, y, &words.unwrap_or(kept), Role::Comment);
}

/// A command's product with `s`, or under the heat map its counts.
fn last_column(view: &RunView<'_>, ninety: &Ninety, address: Address) -> Option<(String, Role)> {
    if let Some(tally) = view.tally(address) {
        return Some((format!("{}/{}", short_count(tally.branches), short_count(tally.runs)), Role::Text));
    }
    let product = product(&ninety.commands()[address.index()].a, ninety.s())?;
    Some((short(&product), if product.is_zero() { Role::Good } else { Role::Text }))
}

fn short(value: &Int) -> String {
    value.abridged(LONGEST_NUMBER)
}

impl Columns {
    fn fit(context: &mut PaneContext<'_>, scroll: &mut Scroll, ninety: &Ninety, shown: &[Row]) -> Self {
        // A short program is measured whole, so that its columns stay put as it scrolls.
        const SHORT: usize = 64;
        /// With so many columns to spare, the parts stand further apart.
        const SPACIOUS: usize = 8;
        let (all, source) = (ninety.commands(), context.view.machine().map().source());
        let in_view = || {
            shown
                .iter()
                .filter_map(|row| if let Row::Command(index, _) = row { all.get(*index) } else { None })
        };
        let measured: Vec<&Command> =
            if all.len() <= SHORT { all.iter().collect() } else { in_view().collect() };
        let width_of = |number: &dyn Fn(&Command) -> &Int| {
            measured.iter().map(|it| short(number(it)).chars().count()).fold(1, usize::max)
        };
        let line_end = 2 + source.line_of(source.text().trim_end().len()).to_string().len();
        let start = line_end + 2 + format!("#{} ", all.len().saturating_sub(1)).len();
        let target = 1 + width_of(&|command| &command.target);
        let has_counts = context.view.heat_scale().is_some();
        let addresses = shown.iter().filter_map(|row| {
            if let Row::Command(index, _) = row { Some(Address::at(*index)) } else { None }
        });
        let product = addresses
            .filter_map(|address| last_column(context.view, ninety, address))
            .map(|(text, _)| text.chars().count())
            .fold(if has_counts { COUNTS.len() } else { 4 }, usize::max);

        let dimension = ninety.s().len();
        let fit_from = |first: usize| {
            let (mut room, mut widths) = (
                context
                    .width()
                    .saturating_sub(start + "(( ".len() + target + if has_counts { product + 2 } else { 0 }),
                [Vec::new(), Vec::new()],
            );
            for component in first..dimension {
                let (a, b) =
                    (width_of(&|command| &command.a[component]), width_of(&|command| &command.b[component]));
                if a + b + 2 > room && component > first {
                    break;
                }
                room = room.saturating_sub(a + b + 2);
                widths[0].push(a);
                widths[1].push(b);
            }
            (widths, room)
        };
        // The view goes by pages to the first component that the next command tests.
        let page = fit_from(0).0[0].len().max(1);
        let tested = ninety
            .command()
            .and_then(|command| command.a.iter().position(|part| !part.is_zero()))
            .unwrap_or(0);
        let first_component = scroll.window(dimension, page, tested / page * page).start;
        let (widths, room) = fit_from(first_component);
        if widths[0].len() < dimension {
            context.set_note(format!(
                "components {first_component} to {}",
                first_component + widths[0].len() - 1
            ));
        }
        let (spacing, mut x) = (if room >= SPACIOUS { 2 } else { usize::from(room > 0) }, start);
        let vectors = widths.map(|widths| {
            let start = x;
            x += widths.iter().sum::<usize>() + widths.len() + 1 + spacing;
            (start, widths)
        });
        let target_end = x + 1 - spacing.min(1) + target + usize::from(room >= SPACIOUS);
        let roomy_end = (target_end + 2 + PRODUCTS.chars().count()).min(context.width());
        Self {
            line_end,
            vectors,
            first_component,
            target_end,
            product_end: (target_end + 1 + product).max(roomy_end),
        }
    }

    fn has_product(&self, context: &PaneContext<'_>) -> bool {
        self.product_end <= context.width()
            && (context.width() >= WIDTH_WITH_PRODUCTS || context.view.heat.is_some())
    }

    fn draw_headings(&self, context: &mut PaneContext<'_>) {
        context.put_right(self.line_end.max("line".len()), 0, "line", Role::Muted);
        for ((x, widths), name) in self.vectors.iter().zip(["a", "b"]) {
            context.put(x + (widths.iter().sum::<usize>() + widths.len()) / 2, 0, name, Role::Muted);
        }
        context.put_right(self.target_end, 0, "jump", Role::Muted);
        if self.has_product(context) {
            let heading = match context.view.heat_scale() {
                Some(_) => COUNTS,
                None if self.product_end - self.target_end > PRODUCTS.chars().count() => PRODUCTS,
                None => "a·s",
            };
            context.put_right(self.product_end, 0, heading, Role::Muted);
        }
    }

    fn draw_command(&self, context: &mut PaneContext<'_>, y: usize, ninety: &Ninety, address: Address) {
        let (view, command) = (context.view, &ninety.commands()[address.index()]);
        for (_, stop) in view.breakpoints().filter(|(at, _)| *at == address) {
            context.mark_stop(0, y, stop);
        }
        let role = Role::Motion.unless_changed(view.last_address() == Some(address));
        context.put(self.line_end + 2, y, &format!("#{}", address.0), role);
        for ((start, widths), vector) in self.vectors.iter().zip([&command.a, &command.b]) {
            context.glyph(*start, y, if self.first_component == 0 { '(' } else { '…' }, Role::Muted);
            let mut end = *start;
            for (width, value) in widths.iter().zip(&vector[self.first_component..]) {
                end += 1 + width;
                context.put_right(
                    end,
                    y,
                    &short(value),
                    if value.is_zero() { Role::Muted } else { Role::Strong },
                );
            }
            let is_whole = self.first_component + widths.len() == vector.len();
            context.glyph(end, y, if is_whole { ')' } else { '…' }, Role::Muted);
        }
        context.put_right(self.target_end, y, &format!("#{}", short(&command.target)), Role::Motion);
        if self.has_product(context)
            && let Some((text, role)) = last_column(view, ninety, address)
        {
            context.put_right(self.product_end, y, &text, role);
        }

        let start = self.vectors[0].0;
        if view.last_address() == Some(address) {
            let area = context.rect(self.line_end + 2, y, self.target_end - self.line_end - 2, 1);
            context.mark_last_step(area);
        }
        if address == ninety.address() {
            context.restyle(self.line_end + 2, y, format!("#{}", address.0).len(), Role::Current);
        }
        if view.cursor == Some(address) {
            context.restyle(start, y, self.target_end - start, Role::Cursor);
        } else if let Some(role) = view.tint(address) {
            context.restyle(start, y, self.target_end - start, role);
        }
    }
}
