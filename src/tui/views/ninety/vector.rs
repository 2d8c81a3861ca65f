//! The components of `a`, `b` and `s` side by side, with the changes of `s` and, where there is room, its history.

use super::condition::Condition;
use super::history;
use crate::debugger::Operand;
use crate::lang::ninety::{Ninety, S};
use crate::machine::Slot;
use crate::tui::component::{PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::{Scroll, truncate};

pub(super) const VECTOR: &str = "Vectors";
/// The rows of a band of components: their names, then `a`, `b` and `s`.
pub(super) const ROWS: usize = 4;
pub(super) const ROWS_WITH_HISTORY: usize = ROWS + 1;
/// The columns for the names of the rows.
const MARGIN: usize = 2;

/// How many components stand side by side.
fn per_band(view: &RunView<'_>, width: usize) -> usize {
    let dimension = view.machine().length(S).max(1);
    let code = view.machine().executable();
    let longest_name = code
        .aliases()
        .unwrap_or_default()
        .iter()
        .take(64)
        .map(|alias| alias.name.chars().count())
        .max()
        .unwrap_or(0);
    let least =
        (view.extents.widest(S).clamp(format!("s[{dimension}]").len(), 20) + 2).max(longest_name.min(12) + 1);
    ((width + 2).saturating_sub(MARGIN) / least).clamp(1, dimension)
}

pub(super) fn bands(view: &RunView<'_>, width: usize) -> usize {
    view.machine().length(S).div_ceil(per_band(view, width))
}

pub(super) fn render(context: &mut PaneContext<'_>, scroll: &mut Scroll) {
    let (view, effects) = (context.view, context.view.effects());
    let Some(ninety) = view.machine().downcast::<Ninety>() else { return };
    let (across, total) = (per_band(view, context.width()), bands(view, context.width()));
    let rows = match context.height() {
        height if height.is_multiple_of(ROWS_WITH_HISTORY) || context.is_zoomed => ROWS_WITH_HISTORY,
        ROWS.. => ROWS,
        _ => 2,
    };
    let condition = Condition::shown(view, ninety);
    context.footer =
        condition.as_ref().map(|it| it.working(context.theme, context.width())).unwrap_or_default();
    context.note = condition.as_ref().map(|it| it.name(context.theme)).unwrap_or_default();

    let command = condition.as_ref().filter(|_| rows >= ROWS);
    let value_row = rows.min(ROWS) - 1;
    let first_changed = effects.writes_to(S).next().map_or(0, |write| write.slot.index);
    let shown = context.shows_rows(
        scroll.follow(total, (context.height() / rows).max(1), first_changed / across, None),
        total,
    );
    let pitch = ((context.width() + 2).saturating_sub(MARGIN) / across).min(2 * view.extents.widest(S) + 12);
    let room = pitch.saturating_sub(1);

    for (index, value) in ninety.s().iter().enumerate().take(shown.end * across).skip(shown.start * across) {
        let (x, y) = (MARGIN + index % across * pitch, (index / across - shown.start) * rows);
        let end = x + room.saturating_sub(1).max(1);
        context.put_right(
            end.max(x + ninety.component(index).chars().count().min(room)),
            y,
            &truncate(&ninety.component(index), room),
            Role::Text,
        );
        context.glyph(0, y + value_row, 's', Role::Strong);
        if let Some(Condition { command, product, has_run, .. }) = command {
            let added = Role::Text.unless_changed(*has_run && !product.is_zero());
            for (y, name, part, role) in
                [(y + 1, 'a', &command.a[index], Role::Key), (y + 2, 'b', &command.b[index], added)]
            {
                context.glyph(0, y, name, role);
                let sign = if name == 'b' && !part.is_zero() && !part.is_negative() { "+" } else { "" };
                let text = format!("{sign}{}", part.abridged(room.saturating_sub(sign.len())));
                context.put_right(end, y, &text, if part.is_zero() { Role::Muted } else { role });
            }
        }
        let y = y + value_row;
        let old = effects.replaced(Slot::item(S, index));
        let new = value.abridged(room.saturating_sub(1));
        let befores = old.map(|old| old.abridged(room)).into_iter().map(|old| format!("{old}→"));
        let before = befores.into_iter().find(|before| before.chars().count() + new.chars().count() < room);
        let role = Role::Strong.unless_changed(old.is_some());
        let text = format!("{}{new}", before.as_deref().unwrap_or_default());
        let end = context.put(end.saturating_sub(text.chars().count()).max(x), y, &text, role);
        context.mark_change(end, y, old.is_some() && before.is_none());
        context.offer_value(x..end, y, Operand::read(ninety, S, index));
        if rows == ROWS_WITH_HISTORY {
            let values = history(view, ninety, index);
            draw_history(context, x, y + 1, &values[values.len().saturating_sub(room.saturating_sub(1))..]);
        }
    }
}

/// Each component has its own scale, so that a small counter beside a large one still shows.
fn draw_history(context: &mut PaneContext<'_>, left: usize, y: usize, values: &[f64]) {
    let (low, high) = values.iter().fold((0.0, 0.0), |(low, high), value| (value.min(low), value.max(high)));
    for (x, &value) in (left..).zip(values) {
        let glyph = context.glyphs().levels[((value - low) / (high - low).max(1.0) * 6.0).round() as usize];
        context.glyph(x, y, glyph, if value == 0.0 { Role::Border } else { Role::Motion });
    }
}
