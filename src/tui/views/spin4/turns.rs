//! The Turns pane: the sums that rows X and Y would have after each of the twelve possible turns.

use crate::lang::spin4::{Op, Spin4, Turn};
use crate::machine::Machine;
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;
use crate::tui::widgets::{Column, Scroll, TableRow};

pub(super) const TURNS: &str = "Turns";
const PLANES: usize = 6;
/// A row of headings, and a row for each plane.
pub(super) const HEIGHT: usize = 1 + PLANES;

pub(super) fn render(context: &mut PaneContext<'_>, scroll: &mut Scroll) {
    let theme = context.theme;
    let Some(spin) = context.view.machine().downcast::<Spin4>() else { return };
    context.set_note("sums");
    let next_turn = match spin.op(spin.address()) {
        Some(Op::Turn { turn, .. }) => Some(turn),
        _ => None,
    };
    let row = |plane: usize| -> TableRow {
        let turns = [true, false].map(|is_positive| Turn::new(plane as u8, is_positive));
        let mut cells = vec![theme.cell(format!("{plane} {}", turns[0].fixed_plane()), Role::Motion)];
        for turn in turns {
            let [x, y] = spin.matrix().turned(turn).signature();
            let role = if next_turn == Some(turn) { Role::Current } else { Role::Text };
            cells.push(theme.cell(format!("{x:+} {y:+}"), role));
        }
        cells
    };
    let rows_below_headings = context.height().saturating_sub(1);
    let planes = context.shows_rows(scroll.window(PLANES, rows_below_headings, 0), PLANES);
    let columns = [Column::left("", 4), Column::right(">  ", 6), Column::right("<  ", 6)];
    context.table_with_headings(&columns, planes.map(row).collect());
}
