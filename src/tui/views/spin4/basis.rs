//! The Basis pane: the 4 × 4 matrix and the sums of rows X and Y. It marks the rows that the last step turned.

use super::{COLUMN_ROLES, last_turn};
use crate::lang::spin4::{AXES, Spin4};
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;
use crate::tui::widgets::{Column, Scroll, TableRow};

pub(super) const BASIS: &str = "Basis";
/// A row of headings, and the four rows.
pub(super) const HEIGHT: usize = 1 + AXES.len();
pub(super) const WIDTH: usize = "X*  1  0  0  0 sum".len();

pub(super) fn render(context: &mut PaneContext<'_>, _: &mut Scroll) {
    let theme = context.theme;
    let Some(matrix) = context.view.machine().downcast().map(Spin4::matrix) else { return };
    let turn = last_turn(context.view);
    if let Some(turn) = turn {
        context.note = theme.line(&[(&format!("{} fixed", turn.fixed_plane()), Role::Changed)]);
    }

    let mut columns = vec![Column::left("", 2)];
    columns.extend(AXES.map(|axis| Column::right(axis.to_ascii_lowercase(), 2)));
    columns.push(Column::right("sum", 3));

    let sums = matrix.signature();
    let row = |index: usize| -> TableRow {
        let has_turned = turn.is_some_and(|turn| turn.moved_rows().contains(&index));
        let mut cells = vec![theme.marked(AXES[index], Role::Strong, has_turned).into()];
        for (entry, role) in matrix.0[index].into_iter().zip(COLUMN_ROLES) {
            cells.push(if entry == 0 { theme.cell('·', Role::Muted) } else { theme.cell(entry, role) });
        }
        if let Some(sum) = sums.get(index) {
            cells.push(theme.cell(format!("{sum:+}"), Role::Strong));
        }
        cells
    };
    context.table_with_headings(&columns, (0..AXES.len()).map(row).collect());
}
