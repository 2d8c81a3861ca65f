//! Each component of `s`, with its change, a bar and its recent history.

use super::history;
use crate::lang::ninety::Ninety;
use crate::machine::Int;
use crate::tui::sheet::{Keys, Pane, Sheet};
use crate::tui::theme::Role;

pub(super) static VECTOR: Pane = Pane { name: "Vector s", draw, keys: Keys::Scroll };

fn draw(sheet: &mut Sheet<'_>) {
    let Some(ninety) = sheet.view.machine().downcast::<Ninety>() else { return };
    let (s, before, history) = (ninety.s(), sheet.view.before(ninety).s(), history(sheet.view, ninety));
    let first_changed = s.iter().zip(before).position(|(now, then)| now != then);
    let rows = sheet.follow(1, s.len(), sheet.height(), first_changed.unwrap_or(0), None);

    let label_width = format!("s[{}]", s.len() - 1).len();
    let room = (sheet.width().saturating_sub(label_width) * 3 / 5).max(8);
    let change = |index: usize| match &s[index] - &before[index] {
        change if change.is_zero() => String::new(),
        change => format!("{}{}", if change.is_negative() { "" } else { "+" }, change.abridged(room / 3)),
    };
    let texts: Vec<_> = rows.clone().map(|index| [s[index].abridged(room), change(index)]).collect();
    let widest = |part: usize| texts.iter().map(|text| text[part].chars().count()).fold(2, usize::max);
    let value_end = label_width + 1 + widest(0).max(3);
    let bar_x = value_end + 1 + widest(1) + 1;
    let spare = sheet.width().saturating_sub(bar_x);
    let (bar_width, history_width) = (spare * 2 / 5, spare - spare * 2 / 5);
    if history_width >= 4 {
        sheet.note = "size, history".into();
    }

    let recent = &history[history.len().saturating_sub(history_width.saturating_sub(1))..];
    let sizes = rows.clone().flat_map(|index| recent.iter().map(move |s| s[index].to_f64().abs()));
    let largest = sizes.fold(1.0, f64::max);
    let levels = sheet.glyphs().levels;
    for (y, (index, [value, change])) in rows.zip(&texts).enumerate() {
        sheet.put(0, y, &format!("s[{index}]"), Role::Muted);
        sheet.put_right(value_end, y, value, Role::Strong.unless_changed(!change.is_empty()));
        sheet.put(value_end + 1, y, change, Role::Changed);
        let length = (s[index].to_f64().abs() / largest * bar_width as f64).ceil() as usize;
        (bar_x..bar_x + length.min(bar_width)).for_each(|x| sheet.glyph(x, y, levels[5], tone(&s[index])));

        // History has a scale for each component, so that a small counter beside a large one still shows.
        let values = || recent.iter().map(|s| s[index].to_f64());
        let (low, high) = (values().fold(0.0, f64::min), values().fold(0.0, f64::max));
        for (x, (value, s)) in (bar_x + bar_width + 1..).zip(values().zip(recent)) {
            let level = ((value - low) / (high - low).max(1.0) * 6.0).round() as usize;
            sheet.glyph(x, y, levels[level], if s[index].is_zero() { Role::Border } else { Role::Motion });
        }
    }
}

fn tone(value: &Int) -> Role {
    if value.is_negative() { Role::Negative } else { Role::Positive }
}
