//! A stack, top first, with characters beside the values that are printable.

use crate::machine::Int;
use crate::tui::sheet::Sheet;
use crate::tui::theme::Role;

pub(in crate::tui) struct Stack<'a> {
    pub length: usize,
    /// The value at an index from the bottom.
    pub value: &'a dyn Fn(usize) -> Int,
    /// Whether the last step put the value at that index there.
    pub is_fresh: &'a dyn Fn(usize) -> bool,
    /// What lies below it. A stack with nothing there rotates, so its bottom is kept in view.
    pub floor: Option<&'a str>,
}

impl Stack<'_> {
    pub(in crate::tui) fn draw(&self, sheet: &mut Sheet<'_>) {
        let (length, height) = (self.length, sheet.height());
        sheet.note = if length > 0 { length.to_string() } else { String::new() };
        let pinned = if self.floor.is_none() && length > height && height >= 3 { height / 3 + 1 } else { 0 };
        let floor = self.floor.or((length == 0).then_some("empty"));
        let depths = sheet.window(
            length - pinned.saturating_sub(1) + usize::from(floor.is_some()),
            height - pinned,
            0,
        );

        let mut rows: Vec<Option<usize>> = depths.map(|depth| length.checked_sub(depth + 1)).collect();
        if pinned > 0 {
            sheet.overflow[1] = false;
            rows.push(None);
            rows.extend((0..pinned - 1).rev().map(Some));
        }
        let label_width = if sheet.width() >= 20 { length.to_string().len() + 2 } else { 0 }.max("top".len());
        let room = sheet.width().saturating_sub(2);
        let values: Vec<_> = rows.iter().map(|index| index.map(|index| (self.value)(index))).collect();
        let texts: Vec<_> =
            values.iter().map(|value| value.as_ref().map(|value| value.abridged(room))).collect();
        let widest = texts.iter().flatten().map(|text| text.chars().count()).fold(3, usize::max);
        // Where room is short, a label gives way to a long number.
        let end = (label_width + 1 + widest).min(sheet.width().saturating_sub(2).max(widest));

        for (y, (index, (value, text))) in rows.into_iter().zip(values.into_iter().zip(texts)).enumerate() {
            let (Some(index), Some(value), Some(text)) = (index, value, text) else {
                sheet.put(0, y, floor.unwrap_or("  ⋮"), Role::Muted);
                continue;
            };
            let label = match index {
                _ if index + 1 == length => "top".into(),
                0 if self.floor.is_none() => "end".into(),
                _ if sheet.width() >= 20 => format!("[{index}]"),
                _ => String::new(),
            };
            if label.len() + text.chars().count() < end {
                sheet.put(0, y, &label, Role::Muted);
            }
            let is_fresh = (self.is_fresh)(index);
            sheet.put_right(end, y, &text, Role::Text.unless_changed(is_fresh));
            let character =
                character_of(&value).inspect(|&character| sheet.glyph(end + 1, y, character, Role::Literal));
            let mark_x =
                (end + if character.is_some() { 3 } else { 1 }).min(sheet.width().saturating_sub(1)).max(end);
            sheet.mark_change(mark_x, y, is_fresh);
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
