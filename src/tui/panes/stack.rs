//! A stack, top first, with characters beside the values that are printable.

use crate::debugger::{Extents, Operand};
use crate::machine::{Effect, Int, character_of};
use crate::source::count;
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;
use crate::tui::widgets::Scroll;

/// The columns after a number: its character in quotes, and the mark of a change.
const SUFFIX: usize = 5;

pub(in crate::tui) struct Stack {
    pub field: usize,
    /// Whether its bottom can be reached too, and so is kept in view.
    pub rotates: bool,
}

impl Stack {
    /// The width of a pane, with its border, that shows every value of the run.
    pub(in crate::tui) fn width(&self, extents: &Extents) -> usize {
        "│ top  │".chars().count() + extents.widest(self.field).max(3) + SUFFIX
    }

    pub(in crate::tui) fn render(&self, context: &mut PaneContext<'_>, scroll: &mut Scroll) {
        let length = context.view.machine().length(self.field);
        match (length, context.height()) {
            (0, _) => _ = context.put(0, 0, "empty", Role::Muted),
            (_, ..=2) if context.width() > 20 => self.draw_across(context, scroll, length),
            _ => self.draw_down(context, scroll, length),
        }
        if length > 0 {
            context.set_note(if context.width() >= 17 && length < 1000 {
                count(length, "value")
            } else {
                length.to_string()
            });
        }
        let popped = context.view.effects().0.iter().filter_map(|effect| match effect {
            Effect::Pop(slot, value) if slot.field == self.field => Some(value.abridged(9)),
            _ => None,
        });
        let words = format!("popped: {}", popped.collect::<Vec<_>>().join(", "));
        if !words.ends_with(' ') && words.len() <= context.width() {
            context.footer = context.theme.line(&[(&words, Role::Changed)]);
        }
    }

    fn draw_across(&self, context: &mut PaneContext<'_>, scroll: &mut Scroll, length: usize) {
        let (view, width) = (context.view, context.width());
        let (written, depths) = (view.effects().written_items(self.field), scroll.window(length, 1, 0));
        let mut x = context.put(0, 0, if depths.start == 0 { "top " } else { "… " }, Role::Muted);
        for index in (0..length - depths.start).rev().take(width) {
            let Some(value) = view.machine().read(self.field, index).filter(|_| x < width) else { break };
            let is_fresh = written.contains(&index);
            let start = x;
            x = context.put(x, 0, &value.abridged(width / 2), Role::Text.unless_changed(is_fresh));
            x = draw_suffix(context, x, 0, &value, is_fresh);
            context.offer_value(start..x, 0, Operand::read(view.machine(), self.field, index));
            if index > 0 {
                x = context.put(x, 0, " │ ", Role::Border);
            }
        }
    }

    fn draw_down(&self, context: &mut PaneContext<'_>, scroll: &mut Scroll, length: usize) {
        let (view, width, height) = (context.view, context.width(), context.height());
        let written = view.effects().written_items(self.field);
        let pinned = if self.rotates && length > height && height >= 3 { height / 3 + 1 } else { 0 };
        let total = length - pinned.saturating_sub(1);
        let depths = context.shows_rows(scroll.window(total, height - pinned, 0), total);
        let mut rows: Vec<Option<usize>> = depths.map(|depth| Some(length - depth - 1)).collect();
        if pinned > 0 {
            rows.push(None);
            rows.extend((0..pinned - 1).rev().map(Some));
        }

        let has_indices = width >= 20;
        let label_width = if has_indices { view.extents.length(self.field).to_string().len() + 2 } else { 3 };
        // Where room is short, a label gives way to a long number.
        let end =
            (label_width + 1 + view.extents.widest(self.field).max(3)).min(width.saturating_sub(SUFFIX));
        for (y, index) in rows.into_iter().enumerate() {
            let Some((index, value)) =
                index.and_then(|index| Some((index, view.machine().read(self.field, index)?)))
            else {
                context.put(0, y, "  ┊", Role::Muted);
                continue;
            };
            let label = match index {
                _ if index + 1 == length => "top".into(),
                0 if self.rotates => "end".into(),
                _ if has_indices => format!("[{index}]"),
                _ => String::new(),
            };
            let (text, is_fresh) = (value.abridged(width.saturating_sub(1)), written.contains(&index));
            let length = text.chars().count();
            if label.len() + length < end {
                context.put(0, y, &label, Role::Muted);
            }
            context.put_right(end, y, &text, Role::Text.unless_changed(is_fresh));
            draw_suffix(context, end.max(length), y, &value, is_fresh);
            context.offer_value(0..width, y, Operand::read(view.machine(), self.field, index));
        }
    }
}

/// Gives the column after it.
fn draw_suffix(context: &mut PaneContext<'_>, x: usize, y: usize, value: &Int, is_fresh: bool) -> usize {
    let x = character_of(value).map_or(x, |character| context.put(x + 1, y, &character, Role::Literal));
    context.mark_change(x, y, is_fresh);
    x + usize::from(is_fresh)
}
