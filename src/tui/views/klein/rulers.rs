//! The column numbers above the square, and the row numbers to its left. Both count from 1.

use std::ops::Range;

use super::viewport::Viewport;
use crate::lang::klein::{Heading, Hop, Pointer};
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;

/// Draws both rulers. They mark the row and the column of `pointer`, and the ends of `crossing`.
pub(super) fn draw(
    context: &mut PaneContext<'_>,
    viewport: &Viewport,
    pointer: Pointer,
    crossing: Option<Hop>,
) {
    let gate_label = crossing.and_then(|hop| north_gate_label(viewport, hop));
    draw_column_numbers(context, viewport, pointer, gate_label);
    draw_row_numbers(context, viewport, pointer);
    if let Some(hop) = crossing {
        draw_crossing_numbers(context, viewport, hop);
    }
}

/// Returns the cells of `label`, the number of the column at `x`. Of two digits, the first stands over the column.
fn label_cells(x: usize, label: &str) -> Range<usize> {
    let left = x - (label.len() - 1) / 2;
    left..left + label.len()
}

/// Returns the cells of the number of the column in which `crossing` passes through the north edge, if that is in view.
fn north_gate_label(viewport: &Viewport, crossing: Hop) -> Option<Range<usize>> {
    let (end, edge) = crossing.ends().into_iter().find(|&(_, edge)| edge == Heading::North)?;
    let [x, _] = viewport.gate(edge, end)?;
    Some(label_cells(x, &(end.along_edge() + 1).to_string()))
}

/// Numbers as many columns as there is room for. Keeps clear of the cells of `gate_label`.
fn draw_column_numbers(
    context: &mut PaneContext<'_>,
    viewport: &Viewport,
    pointer: Pointer,
    gate_label: Option<Range<usize>>,
) {
    let leaves_a_gap = |interval: &usize| interval * viewport.columns.pitch > viewport.ruler_width;
    let interval = [1, 2, 5].into_iter().find(leaves_a_gap).unwrap_or(10);
    for (x, track) in viewport.columns.iter() {
        let number = track.start + 1;
        if track.len() > 1 || !(number as usize).is_multiple_of(interval) {
            continue;
        }
        let label = number.to_string();
        let cells = label_cells(x, &label);
        if gate_label.as_ref().is_none_or(|gate| cells.end < gate.start || gate.end < cells.start) {
            context.put(
                cells.start,
                column_ruler_y(viewport),
                &label,
                number_role(track.start, pointer.column),
            );
        }
    }
}

fn draw_row_numbers(context: &mut PaneContext<'_>, viewport: &Viewport, pointer: Pointer) {
    let end = viewport.columns.low.position - viewport.ruler_gap;
    for (y, track) in viewport.rows.iter() {
        let label = if track.len() == 1 { (track.start + 1).to_string() } else { "┊".into() };
        context.put_right(end, y, &label, number_role(track.start, pointer.row));
    }
}

/// Numbers the ends of `crossing` that are on an edge with a ruler, even if they are within a fold.
fn draw_crossing_numbers(context: &mut PaneContext<'_>, viewport: &Viewport, crossing: Hop) {
    for (end, edge) in crossing.ends() {
        let Some([x, y]) = viewport.gate(edge, end) else { continue };
        let label = (end.along_edge() + 1).to_string();
        match edge {
            Heading::North => {
                context.put(label_cells(x, &label).start, column_ruler_y(viewport), &label, Role::Strong);
            }
            Heading::West => context.put_right(x - viewport.ruler_gap, y, &label, Role::Strong),
            Heading::East | Heading::South => {}
        }
    }
}

fn column_ruler_y(viewport: &Viewport) -> usize {
    viewport.rows.low.position - 1
}

fn number_role(index: u32, pointer_index: u32) -> Role {
    if index == pointer_index { Role::Marker } else { Role::Muted }
}
