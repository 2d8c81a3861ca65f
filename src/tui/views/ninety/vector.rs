//! Each component of `s`, with its change, a bar and its recent history.

use super::history;
use crate::lang::ninety::{Ninety, S};
use crate::machine::{Int, Slot};
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;
use crate::tui::widgets::Scroll;

pub(super) const VECTOR: &str = "Vector s";

pub(super) fn render(context: &mut PaneContext<'_>, scroll: &mut Scroll) {
    let Some(ninety) = context.view.machine().downcast::<Ninety>() else { return };
    let (s, effects) = (ninety.s(), context.view.effects());
    let first_changed = effects.writes_to(S).next().map_or(0, |write| write.slot.index);
    let rows = scroll.follow(s.len(), context.height(), first_changed, None);
    context.shows_rows(rows.clone(), s.len());

    let label_width = format!("s[{}]", s.len() - 1).len();
    let room = (context.width().saturating_sub(label_width) * 3 / 5).max(8);
    let change = |index: usize| match &s[index] - effects.replaced(Slot::item(S, index)).unwrap_or(&s[index])
    {
        change if change.is_zero() => String::new(),
        change => format!("{}{}", if change.is_negative() { "" } else { "+" }, change.abridged(room / 3)),
    };
    let texts: Vec<_> = rows.clone().map(|index| [s[index].abridged(room), change(index)]).collect();
    let widest = |part: usize| texts.iter().map(|text| text[part].chars().count()).fold(2, usize::max);
    let value_end = label_width + 1 + widest(0).max(3);
    let bar_x = value_end + 1 + widest(1) + 1;
    let spare = context.width().saturating_sub(bar_x);
    let (bar_width, history_width) = (spare * 2 / 5, spare - spare * 2 / 5);
    if history_width >= 4 {
        context.note = "size, history".into();
    }

    let recent = |index| {
        let mut values = history(context.view, ninety, index);
        values.split_off(values.len().saturating_sub(history_width.saturating_sub(1)))
    };
    let recent: Vec<_> = rows.clone().map(recent).collect();
    let sizes = recent.iter().flatten().map(|value| value.abs());
    let largest = sizes.fold(1.0, f64::max);
    let levels = context.glyphs().levels;
    for (y, (index, [value, change])) in rows.zip(&texts).enumerate() {
        context.put(0, y, &format!("s[{index}]"), Role::Muted);
        context.put_right(value_end, y, value, Role::Strong.unless_changed(!change.is_empty()));
        context.put(value_end + 1, y, change, Role::Changed);
        let length = (s[index].to_f64().abs() / largest * bar_width as f64).ceil() as usize;
        (bar_x..bar_x + length.min(bar_width)).for_each(|x| context.glyph(x, y, levels[5], tone(&s[index])));

        // History has a scale for each component, so that a small counter beside a large one still shows.
        let values = || recent[y].iter().copied();
        let (low, high) = (values().fold(0.0, f64::min), values().fold(0.0, f64::max));
        for (x, value) in (bar_x + bar_width + 1..).zip(values()) {
            let level = ((value - low) / (high - low).max(1.0) * 6.0).round() as usize;
            context.glyph(x, y, levels[level], if value == 0.0 { Role::Border } else { Role::Motion });
        }
    }
}

fn tone(value: &Int) -> Role {
    if value.is_negative() { Role::Negative } else { Role::Positive }
}
