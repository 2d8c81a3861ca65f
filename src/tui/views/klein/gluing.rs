//! The border of the square as a fundamental polygon, with its rulers and its legend.

use super::viewport::Viewport;
use crate::lang::klein::{Heading, Klein, Pointer};
use crate::machine::Machine;
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;

const SEAMS: [(char, Role); 2] = [('A', Role::SeamA), ('B', Role::SeamB)];

pub(super) fn draw(context: &mut PaneContext<'_>, klein: &Klein, view: &Viewport) {
    draw_rulers(context, klein, view);
    for (x, y, corner) in [
        (view.left, view.top, '┌'),
        (view.right, view.top, '┐'),
        (view.left, view.bottom, '└'),
        (view.right, view.bottom, '┘'),
    ] {
        context.glyph(x, y, corner, Role::Muted);
    }
    for (index, seam) in klein.topology().seams().into_iter().enumerate() {
        draw_edge(context, view, seam.edges[0], index, false);
        draw_edge(context, view, seam.edges[1], index, seam.is_flipped);
    }
    if !klein.is_halted() {
        let (leaving, entering) = (klein.pointer(), klein.reentry());
        draw_crossing(context, view, entering.heading.opposite(), entering);
        draw_crossing(context, view, leaving.heading, leaving);
    }
    if view.legend_rows > 0 {
        draw_legend(context, klein, view);
    }
}

fn draw_rulers(context: &mut PaneContext<'_>, klein: &Klein, view: &Viewport) {
    let pointer = klein.pointer();
    let role = |is_here| if is_here { Role::Marker } else { Role::Muted };
    let digits = view.columns.end.to_string().len();
    let every = [1, 2, 5, 10].into_iter().find(|every| every * view.pitch[0] > digits).unwrap_or(10);
    for (index, column) in view.columns.clone().enumerate().filter(|(_, column)| (column + 1) % every == 0) {
        let label = (column + 1).to_string();
        let x = view.origin[0] + index * view.pitch[0] - (label.len() - 1) / 2;
        if x + label.len() <= context.width() {
            context.put(x, view.top - 1, &label, role(column == pointer.column as usize));
        }
    }
    for (index, row) in view.rows.clone().enumerate() {
        let y = view.origin[1] + index * view.pitch[1];
        context.put_right(view.left - 1, y, &(row + 1).to_string(), role(row == pointer.row as usize));
    }
}

/// Partner edges are glued arrow to arrow, so a flipped one's arrows run the other way.
fn draw_edge(context: &mut PaneContext<'_>, view: &Viewport, edge: Heading, seam: usize, is_reversed: bool) {
    let (letter, role) = SEAMS[seam];
    let glyphs = [context.glyphs().seam_a, context.glyphs().seam_b][seam];
    let is_upright = edge.is_horizontal();
    let forward = if is_upright { Heading::South } else { Heading::East };
    let arrow = glyphs[if is_reversed { forward.opposite() } else { forward } as usize];
    let axis = usize::from(is_upright);
    let span = if is_upright { view.top + 1..view.bottom } else { view.left + 1..view.right };
    let spacing = view.pitch[axis].max(if is_upright { 2 } else { 4 }).next_multiple_of(view.pitch[axis]);

    for along in span.clone() {
        let (x, y) = on_border(view, edge, along);
        let is_arrow = along.checked_sub(view.origin[axis]).is_some_and(|offset| offset % spacing == 0);
        context.glyph(x, y, if is_arrow { arrow } else { glyphs[4 + axis] }, role);
        if along == span.start {
            context.glyph(x, y, letter, role);
        }
    }
}

fn on_border(view: &Viewport, edge: Heading, along: usize) -> (usize, usize) {
    match edge {
        Heading::North => (along, view.top),
        Heading::South => (along, view.bottom),
        Heading::West => (view.left, along),
        Heading::East => (view.right, along),
    }
}

/// An arrow through the border, where `pointer` passes it.
fn draw_crossing(context: &mut PaneContext<'_>, view: &Viewport, edge: Heading, pointer: Pointer) {
    if let Some(along) = if edge.is_horizontal() { view.y_of(pointer.row) } else { view.x_of(pointer.column) }
    {
        let (x, y) = on_border(view, edge, along);
        let arrow = context.glyphs().headings[pointer.heading as usize];
        context.glyph(x, y, arrow, Role::Selected);
    }
}

fn draw_legend(context: &mut PaneContext<'_>, klein: &Klein, view: &Viewport) {
    const WIDTH: usize = 34;
    let x = ((view.left + view.right).saturating_sub(WIDTH) / 2).min(context.width().saturating_sub(WIDTH));
    let y = view.bottom + 1 + usize::from(view.bottom + view.legend_rows + 1 < context.height());
    for (row, (seam, (letter, role))) in klein.topology().seams().into_iter().zip(SEAMS).enumerate() {
        let [first, second] = seam.edges.map(Heading::name);
        context.glyph(x, y + row, letter, role);
        let manner = if seam.is_flipped { "flipped" } else { "same way" };
        let edges = match context.width() {
            ..29 => format!("{first:.1}-{second:.1}, ").to_uppercase(),
            _ => format!("{first} joins {second}, "),
        };
        context.line(x + 2, y + row, &[(&edges, Role::Muted), (manner, role)]);
    }
    if !klein.is_halted() {
        let (leaving, entering) = (klein.pointer(), klein.reentry());
        let arrow = context.glyphs().headings[leaving.heading as usize];
        context.glyph(x, y + 2, arrow, Role::Selected);
        let (out, back) = (leaving.heading.name(), entering.heading.opposite().name());
        let words =
            format!("out {out} at {}, in {back} at {}", leaving.along_edge() + 1, entering.along_edge() + 1);
        context.put(x + 2, y + 2, &words, Role::Muted);
    }
}
