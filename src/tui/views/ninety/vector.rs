//! The last test and addition as a table, with a column for each component and, where there is room, its history.

use super::condition::Condition;
use super::history;
use crate::debugger::Operand;
use crate::lang::ninety::{Ninety, S};
use crate::machine::{Int, Slot};
use crate::tui::component::{PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::{Scroll, truncate};

pub(super) const VECTOR: &str = "Vectors";
/// The rows of a band of components: their names, then `a`, the `s` that was tested, `b` and the present `s`.
pub(super) const ROWS: usize = 5;
pub(super) const ROWS_WITH_HISTORY: usize = ROWS + 1;
/// The columns for the names of the rows.
const MARGIN: usize = 6;

/// The columns that each component takes, if all fit side by side.
fn own_widths(view: &RunView<'_>, width: usize) -> Option<Vec<usize>> {
    let ninety = view.machine().downcast::<Ninety>().filter(|ninety| ninety.s().len() <= width)?;
    let number = number_width(view);
    let needs: Vec<_> =
        (0..ninety.s().len()).map(|index| ninety.component(index).chars().count().max(number) + 1).collect();
    let spare = (width + 1).checked_sub(MARGIN + needs.iter().sum::<usize>())?;
    Some(needs.iter().map(|need| need + (spare / needs.len()).min(number + 6)).collect())
}

/// With its sign, and the mark of a change.
fn number_width(view: &RunView<'_>) -> usize {
    view.extents.widest(S).clamp(2, 20) + 1
}

/// The columns of the components that stand side by side.
fn band(view: &RunView<'_>, width: usize) -> Vec<usize> {
    own_widths(view, width).unwrap_or_else(|| {
        let code = view.machine().executable();
        let aliases = code.aliases().unwrap_or_default();
        let names = aliases.iter().take(64).map(|alias| alias.name.chars().count().min(12));
        let least =
            names.fold(format!("s[{}]", view.machine().length(S)).len(), usize::max).max(number_width(view))
                + 1;
        let room = (width + 1).saturating_sub(MARGIN);
        let count = (room / least).max(1);
        vec![room / count; count]
    })
}

pub(super) fn bands(view: &RunView<'_>, width: usize) -> usize {
    view.machine().length(S).div_ceil(band(view, width).len().max(1))
}

pub(super) fn render(context: &mut PaneContext<'_>, scroll: &mut Scroll) {
    let (view, effects) = (context.view, context.view.effects());
    let Some(ninety) = view.machine().downcast::<Ninety>() else { return };
    let widths = band(view, context.width());
    let across = widths.len().max(1);
    let total = ninety.s().len().div_ceil(across);
    let rows = match context.height() {
        height if height.is_multiple_of(ROWS_WITH_HISTORY) || context.is_zoomed => ROWS_WITH_HISTORY,
        ROWS.. => ROWS,
        _ => 2,
    };
    let condition = Condition::shown(view, ninety);
    context.footer =
        condition.as_ref().map(|it| it.working(context.theme, context.width())).unwrap_or_default();
    context.note = condition.as_ref().map(|it| it.name(context.theme)).unwrap_or_default();

    let operands = condition.as_ref().filter(|_| rows >= ROWS).map(operand_rows).unwrap_or_default();
    let value_row = rows.min(ROWS) - 1;
    let first_changed = effects.writes_to(S).next().map_or(0, |write| write.slot.index);
    let shown = context.shows_rows(
        scroll.follow(total, (context.height() / rows).max(1), first_changed / across, None),
        total,
    );

    for (index, value) in ninety.s().iter().enumerate().take(shown.end * across).skip(shown.start * across) {
        let (x, y) =
            (MARGIN + widths[..index % across].iter().sum::<usize>(), (index / across - shown.start) * rows);
        let room = widths[index % across].saturating_sub(1);
        let (name, end) = (truncate(&ninety.component(index), room), x + room.saturating_sub(1).max(1));
        context.put_right(end.max(x + name.chars().count()), y, &name, Role::Text);
        for (y, &(name, vector, role)) in (y + 1..).zip(&operands) {
            context.put_right(MARGIN - 1, y, name, role);
            let is_faint = vector[index].is_zero() && role != Role::Text;
            context.put_right(
                end,
                y,
                &vector[index].abridged(room),
                if is_faint { Role::Muted } else { role },
            );
        }
        let y = y + value_row;
        context.put_right(MARGIN - 1, y, "s now", Role::Strong);
        let is_changed = effects.replaced(Slot::item(S, index)).is_some();
        context.put_right(
            end,
            y,
            &value.abridged(room.saturating_sub(1)),
            Role::Strong.unless_changed(is_changed),
        );
        context.mark_change(end, y, is_changed);
        context.offer_value(x..end, y, Operand::read(ninety, S, index));
        if rows == ROWS_WITH_HISTORY {
            let values = history(view, ninety, index);
            draw_history(context, x, y + 1, &values[values.len().saturating_sub(room.saturating_sub(1))..]);
        }
    }
}

/// The rows above the present `s`. An `s` that has not changed needs no second one.
fn operand_rows<'a>(condition: &'a Condition<'_>) -> Vec<(&'static str, &'a [Int], Role)> {
    let Condition { command, s, .. } = condition;
    let a = ("a", &*command.a, Role::Key);
    match condition.has_fired() {
        true => vec![a, ("s was", s, Role::Text), ("+ b", &command.b, Role::Changed)],
        false => vec![a, ("b", &command.b, Role::Muted)],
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
