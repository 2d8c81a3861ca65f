//! A stack, top first, with characters beside the values that are printable.

use crate::machine::Int;
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;
use crate::tui::widgets::Scroll;

pub(in crate::tui) struct Stack<'a> {
    pub field: usize,
    /// What lies below it. A stack with nothing there rotates, so its bottom is kept in view.
    pub floor: Option<&'a str>,
}

impl Stack<'_> {
    pub(in crate::tui) fn render(&self, context: &mut PaneContext<'_>, scroll: &mut Scroll) {
        let machine = context.view.machine();
        let (length, height) = (machine.length(self.field), context.height());
        let written = context.view.effects().written_items(self.field);
        context.note = if length > 0 { length.to_string() } else { String::new() };
        let pinned = if self.floor.is_none() && length > height && height >= 3 { height / 3 + 1 } else { 0 };
        let floor = self.floor.or((length == 0).then_some("empty"));
        let total = length - pinned.saturating_sub(1) + usize::from(floor.is_some());
        let depths = context.shows_rows(scroll.window(total, height - pinned, 0), total);

        let mut rows: Vec<Option<usize>> = depths.map(|depth| length.checked_sub(depth + 1)).collect();
        if pinned > 0 {
            rows.push(None);
            rows.extend((0..pinned - 1).rev().map(Some));
        }
        let label_width =
            if context.width() >= 20 { length.to_string().len() + 2 } else { 0 }.max("top".len());
        let room = context.width().saturating_sub(2);
        let values: Vec<_> = rows.iter().map(|index| machine.read(self.field, (*index)?)).collect();
        let texts: Vec<_> =
            values.iter().map(|value| value.as_ref().map(|value| value.abridged(room))).collect();
        let widest = texts.iter().flatten().map(|text| text.chars().count()).fold(3, usize::max);
        // Where room is short, a label gives way to a long number.
        let end = (label_width + 1 + widest).min(context.width().saturating_sub(2).max(widest));

        for (y, (index, (value, text))) in rows.into_iter().zip(values.into_iter().zip(texts)).enumerate() {
            let (Some(index), Some(value), Some(text)) = (index, value, text) else {
                context.put(0, y, floor.unwrap_or("  ⋮"), Role::Muted);
                continue;
            };
            let label = match index {
                _ if index + 1 == length => "top".into(),
                0 if self.floor.is_none() => "end".into(),
                _ if context.width() >= 20 => format!("[{index}]"),
                _ => String::new(),
            };
            if label.len() + text.chars().count() < end {
                context.put(0, y, &label, Role::Muted);
            }
            let is_fresh = written.contains(&index);
            context.put_right(end, y, &text, Role::Text.unless_changed(is_fresh));
            let character = character_of(&value)
                .inspect(|&character| context.glyph(end + 1, y, character, Role::Literal));
            let mark_x = (end + if character.is_some() { 3 } else { 1 })
                .min(context.width().saturating_sub(1))
                .max(end);
            context.mark_change(mark_x, y, is_fresh);
        }
    }
}

pub(in crate::tui) fn character_of(value: &Int) -> Option<char> {
    match value.to::<u8>()? {
        b' ' => Some('␣'),
        code @ (0x21..=0x7e | 0xa1..=0xac | 0xae..) => Some(code.into()),
        _ => None,
    }
}
