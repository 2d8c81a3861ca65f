//! The commands, each with its live dot product, and the current product worked out.

use std::ops::Range;

use crate::debugger::{RecentTrace, Request};
use crate::lang::ninety::{Command, Ninety, dot};
use crate::machine::{Address, Int, Machine};
use crate::tui::component::{Click, Message, Offset, Pane, PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::{HitAreas, Scroll};

pub(super) const PROGRAM: &str = "Program";

const VERDICT: &str = " fires";
const LONGEST_NUMBER: usize = 12;

/// Where each part of a row starts.
struct Columns {
    number_end: usize,
    /// For `a` and `b`: the start, and the width of each component that fits.
    vectors: [(usize, Vec<usize>); 2],
    first_component: usize,
    target_end: usize,
    product_end: usize,
}

#[derive(Default)]
pub(super) struct ProgramPane {
    scroll: [Scroll; 2],
    /// Each command in view, and whether this is its margin.
    rows: HitAreas<(Address, bool)>,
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
        self.scroll[1].reveals_cursor = true;
        let last = view.machine().downcast::<Ninety>()?.commands().len().checked_sub(1)?;
        let from = view.cursor.unwrap_or(view.machine().address()).index();
        Some(Message::MoveCursor(Address::at(from.saturating_add_signed(across + down).min(last))))
    }

    fn arrow_hint(&self) -> Option<(&'static str, &'static str)> {
        None
    }

    fn click(&mut self, click: Click, view: &RunView<'_>) -> Option<Message> {
        let (address, is_margin) = self.rows.at(click.at)?;
        Some(if is_margin {
            Message::Request(Request::ToggleBreakpoint(address))
        } else {
            click.on_instruction(address, view)
        })
    }

    fn render(&mut self, context: &mut PaneContext<'_>) {
        self.rows.clear();
        let Some(ninety) = context.view.machine().downcast::<Ninety>() else { return };
        let (commands, pc) = (ninety.commands(), ninety.address().index());
        let footer = if context.height() >= 5 { 2 } else { 0 };
        let room = context.height().saturating_sub(1 + footer);
        let rows =
            self.scroll[1].follow(commands.len() + 1, room, pc, context.view.cursor.map(Address::index));
        context.shows_rows(rows.clone(), commands.len() + 1);
        let shown = &commands[rows.start.min(commands.len())..rows.end.min(commands.len())];
        let products: Vec<_> = shown.iter().map(|command| dot(&command.a, ninety.s())).collect();
        let columns = Columns::fit(context, &mut self.scroll[0], ninety, shown, &products);

        for ((x, _), name) in columns.vectors.iter().zip(["a", "b"]) {
            context.put(x + 1, 0, name, Role::Muted);
        }
        context.put_right(columns.target_end, 0, "to", Role::Muted);
        context.put_right(columns.product_end, 0, "a·s", Role::Muted);
        for (y, index) in (1..).zip(rows.clone()) {
            match commands.get(index) {
                Some(command) => {
                    self.rows.add(context.rect(0, y, usize::MAX, 1), (Address::at(index), false));
                    self.rows.add(context.rect(0, y, 2, 1), (Address::at(index), true));
                    columns.draw_row(context, y, index, command, &products[y - 1]);
                }
                None => {
                    _ = context.put(
                        columns.vectors[0].0,
                        y,
                        "halt",
                        if index == pc { Role::Current } else { Role::Muted },
                    )
                }
            }
            if index == pc {
                context.mark_next(1, y);
            }
        }
        if let Some(command) = ninety.command() {
            let product = dot(&command.a, ninety.s());
            if let Some(Ok(next)) = context.view.recent.and_then(RecentTrace::next) {
                draw_jump(context, &rows, pc, next.next.map_or(commands.len(), Address::index));
            }
            if footer > 0 {
                draw_working(
                    context,
                    (rows.len() + 2).min(context.height() - footer),
                    ninety,
                    command,
                    &product,
                );
            }
        }
    }
}

impl Columns {
    fn fit(
        context: &mut PaneContext<'_>,
        scroll: &mut Scroll,
        ninety: &Ninety,
        shown: &[Command],
        products: &[Int],
    ) -> Self {
        let width_of = |numbers: &mut dyn Iterator<Item = &Int>, least| {
            numbers.map(|number| number.abridged(LONGEST_NUMBER).chars().count()).fold(least, usize::max)
        };
        let number_end = 4 + ninety.commands().len().saturating_sub(1).to_string().len();
        let (target, product) =
            (width_of(&mut shown.iter().map(|it| &it.target), 2), width_of(&mut products.iter(), 3));
        let mut room =
            context.width().saturating_sub(number_end + 1 + 2 * 3 + target + 1 + product + VERDICT.len());

        let dimension = ninety.s().len();
        let first_component = scroll.window(dimension, 1, 0).start;
        let mut widths = [Vec::new(), Vec::new()];
        for component in first_component..dimension {
            let a = width_of(&mut shown.iter().map(|command| &command.a[component]), 1);
            let b = width_of(&mut shown.iter().map(|command| &command.b[component]), 1);
            let needed = a + b + if component > first_component { 2 } else { 0 };
            if needed > room && component > first_component {
                context.note = format!("components {first_component} to {}", component - 1);
                break;
            }
            room = room.saturating_sub(needed);
            widths[0].push(a);
            widths[1].push(b);
        }
        let spacing = usize::from(room >= 4);
        let mut x = number_end + 1;
        let vectors = widths.map(|widths| {
            let start = x;
            x += widths.iter().sum::<usize>() + widths.len() + 2 + spacing;
            (start, widths)
        });
        Self {
            number_end,
            vectors,
            first_component,
            target_end: x + target,
            product_end: x + target + 1 + spacing + product,
        }
    }

    fn draw_row(
        &self,
        context: &mut PaneContext<'_>,
        y: usize,
        index: usize,
        command: &Command,
        product: &Int,
    ) {
        let address = Address::at(index);

        for (_, stop) in context.view.breakpoints().filter(|(at, _)| *at == address) {
            context.mark_stop(0, y, stop);
        }
        context.put_right(self.number_end, y, &index.to_string(), Role::Muted);
        for ((start, widths), vector) in self.vectors.iter().zip([&command.a, &command.b]) {
            context.glyph(*start, y, if self.first_component == 0 { '(' } else { '…' }, Role::Muted);
            let mut end = *start;
            for (width, value) in widths.iter().zip(&vector[self.first_component..]) {
                end += 1 + width;
                context.put_right(
                    end,
                    y,
                    &value.abridged(LONGEST_NUMBER),
                    if value.is_zero() { Role::Muted } else { Role::Strong },
                );
            }
            context.glyph(
                end,
                y,
                if self.first_component + widths.len() == vector.len() { ')' } else { '…' },
                Role::Muted,
            );
        }
        context.put_right(self.target_end, y, &command.target.abridged(LONGEST_NUMBER), Role::Motion);
        let (verdict, role) = if product.is_zero() { (" skips", Role::Muted) } else { (VERDICT, Role::Good) };
        context.put_right(self.product_end, y, &product.abridged(LONGEST_NUMBER), role);
        context.put(self.product_end, y, verdict, role);

        let start = self.vectors[0].0;
        if address == context.view.machine().address() {
            context.restyle(start, y, self.target_end - start, Role::Current);
        } else if context.view.cursor == Some(address) {
            context.restyle(start, y, self.target_end - start, Role::Cursor);
        }
    }
}

/// A line in the margin from the current command to the one that will be next.
fn draw_jump(context: &mut PaneContext<'_>, rows: &Range<usize>, from: usize, to: usize) {
    let (upper, lower) = (from.min(to), from.max(to));
    for (y, index) in (1..).zip(rows.clone()).filter(|(_, index)| (upper..=lower).contains(index)) {
        let line = match (index == upper, index == lower) {
            (true, true) => "↺",
            (true, _) if index == to => "╭▸",
            (true, _) => "╭─",
            (_, true) if index == to => "╰▸",
            (_, true) => "╰─",
            _ => "│",
        };
        context.put(2, y, line, Role::Motion);
    }
}

fn draw_working(context: &mut PaneContext<'_>, y: usize, ninety: &Ninety, command: &Command, product: &Int) {
    let short = |value: &Int| value.abridged(20);
    let term = |(a, s): (&Int, &Int)| {
        if s.is_negative() {
            format!("{}·({})", short(a), short(s))
        } else {
            format!("{}·{}", short(a), short(s))
        }
    };
    let width = context.width();
    let sum = |keeps_zeros: bool| {
        let terms = command.a.iter().zip(ninety.s()).filter(|(a, _)| keeps_zeros || !a.is_zero());
        terms.take(width).map(term).collect::<Vec<_>>().join(" + ")
    };
    let result = short(product);
    let fits = |sum: &String| {
        !sum.is_empty() && sum.chars().count() + result.chars().count() + "a.s =  = ".len() <= width
    };
    let working = [true, false].into_iter().map(sum).find(fits).map(|sum| sum + " = ").unwrap_or_default();
    context.line(0, y, &[("a·s = ", Role::Muted), (&working, Role::Text), (&result, Role::Strong)]);
    let outcome = match product.is_zero() {
        true => "a is at right angles to s: go on".into(),
        false => format!("not 0: add b to s, go to {}", short(&command.target)),
    };
    context.put(0, y + 1, &outcome, Role::Muted);
}
