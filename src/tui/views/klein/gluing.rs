//! The edges of the square as a fundamental polygon, with its rulers and its map.

use super::viewport::{MAP, Viewport};
use crate::lang::klein::{Heading, Hop, Klein};
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;

pub(super) const SEAMS: [(&str, Role); 2] = [("A", Role::SeamA), ("B", Role::SeamB)];

/// The rulers always number the two ends of `crossing`.
pub(super) fn draw(context: &mut PaneContext<'_>, klein: &Klein, view: &Viewport, crossing: Option<Hop>) {
    draw_rulers(context, klein, view, crossing);
    for (index, corner) in ['┌', '┐', '└', '┘'].into_iter().enumerate() {
        let (across, down) = (index % 2, index / 2);
        if view.columns.is_edge[across] && view.rows.is_edge[down] {
            context.glyph(view.columns.bounds[across], view.rows.bounds[down], corner, Role::Muted);
        }
    }
    for (index, seam) in klein.topology().seams().into_iter().enumerate() {
        draw_edge(context, view, seam.edges[0], index, false);
        draw_edge(context, view, seam.edges[1], index, seam.is_flipped);
    }
    view.map.into_iter().for_each(|corner| draw_map(context, klein, view, corner));
}

fn draw_rulers(context: &mut PaneContext<'_>, klein: &Klein, view: &Viewport, crossing: Option<Hop>) {
    let north_gate = crossing
        .into_iter()
        .flat_map(Hop::ends)
        .find_map(|(end, edge)| Some(view.gate(edge, end).filter(|_| edge == Heading::North)?[0]));
    let pointer = klein.pointer();
    let role = |is_here| if is_here { Role::Marker } else { Role::Muted };
    let (y, every) = (
        view.rows.bounds[0] - 1,
        [1, 2, 5].into_iter().find(|every| every * view.columns.pitch > view.ruler).unwrap_or(10),
    );
    for (x, columns) in
        view.columns.iter().filter(|(_, it)| it.len() == 1 && (it.end as usize).is_multiple_of(every))
    {
        let label = columns.end.to_string();
        let x = x - (label.len() - 1) / 2;
        if north_gate.is_none_or(|gate| x.abs_diff(gate) > view.ruler + 1) {
            context.put(x, y, &label, role(columns.start == pointer.column));
        }
    }
    for (y, rows) in view.rows.iter() {
        let label = if rows.len() == 1 { rows.end.to_string() } else { "┊".into() };
        context.put_right(view.columns.bounds[0] - view.gap, y, &label, role(rows.start == pointer.row));
    }
    for (end, edge) in crossing.into_iter().flat_map(Hop::ends) {
        let label = (end.along_edge() + 1).to_string();
        match (edge, view.gate(edge, end)) {
            (Heading::North, Some([x, _])) => context.put_centered(x, y, &label, Role::Strong),
            (Heading::West, Some([x, y])) => context.put_right(x - view.gap, y, &label, Role::Strong),
            _ => {}
        }
    }
}

/// Partner edges are glued arrow to arrow, so a flipped one's arrows run the other way.
fn draw_edge(context: &mut PaneContext<'_>, view: &Viewport, edge: Heading, seam: usize, is_reversed: bool) {
    if !view.has_edge(edge) {
        return;
    }
    let (role, axis) = (SEAMS[seam].1, view.along(edge));
    let glyphs = [context.glyphs().seam_a, context.glyphs().seam_b][seam];
    let is_upright = edge.is_horizontal();
    let forward = if is_upright { Heading::South } else { Heading::East };
    let arrow = glyphs[if is_reversed { forward.opposite() } else { forward } as usize];
    let span = axis.bounds[0] + 1..axis.bounds[1];
    // The arrows stand between two rows or columns where they can, clear of any crossing.
    let marks = [1, 3]
        .map(|quarters| span.start + span.len() * quarters / 4)
        .map(|at| at + usize::from(axis.is_on_cell(at)));
    for along in span {
        let [x, y] = view.on_side(edge, along);
        context.glyph(
            x,
            y,
            if marks.contains(&along) { arrow } else { glyphs[4 + usize::from(is_upright)] },
            role,
        );
    }
}

/// Names each edge as near to its middle as the crossings leave room for.
pub(super) fn draw_letters(context: &mut PaneContext<'_>, klein: &Klein, view: &Viewport) {
    let seams = klein
        .topology()
        .seams()
        .into_iter()
        .zip(SEAMS)
        .zip([context.glyphs().seam_a, context.glyphs().seam_b]);
    for ((seam, (letter, role)), glyphs) in seams {
        for edge in seam.edges.into_iter().filter(|&edge| view.has_edge(edge)) {
            let axis = view.along(edge);
            let [low, high] = axis.bounds;
            let mut is_line = |along: usize| {
                let [x, y] = view.on_side(edge, along);
                context.cell(x, y).is_some_and(|cell| cell.symbol().starts_with(&glyphs[4..]))
            };
            let free: Vec<_> = (low + 1..high).filter(|&along| is_line(along)).collect();
            let is_crowded = |along: usize| {
                !edge.is_horizontal() && ![along - 1, along + 1].iter().all(|it| free.contains(it))
            };
            let best =
                free.iter().min_by_key(|&&along| (is_crowded(along), (2 * along).abs_diff(low + high)));
            best.map(|&along| view.on_side(edge, along))
                .into_iter()
                .for_each(|[x, y]| _ = context.put(x, y, letter, role));
        }
    }
}

/// The whole square in small, with the part that is in view.
fn draw_map(context: &mut PaneContext<'_>, klein: &Klein, view: &Viewport, [left, top]: [usize; 2]) {
    let (side, pointer) = (klein.grid().side() as usize, klein.pointer());
    let scaled = |index: u32, axis: usize| index as usize * MAP[axis] / side;
    let [columns, rows] = [(&view.columns, 0), (&view.rows, 1)].map(|(axis, which)| {
        let ends = axis
            .places
            .first()
            .zip(axis.places.last())
            .map_or([0; 2], |(first, last)| [first.start, last.end - 1]);
        scaled(ends[0], which)..=scaled(ends[1], which)
    });
    context.put(left, top - 1, "in view", Role::Muted);
    for (x, y) in (0..MAP[1]).flat_map(|y| (0..MAP[0]).map(move |x| (x, y))) {
        let (glyph, role) = match columns.contains(&x) && rows.contains(&y) {
            _ if [x, y] == [scaled(pointer.column, 0), scaled(pointer.row, 1)] => ('●', Role::Current),
            true => ('█', Role::Border),
            false => ('░', Role::Border),
        };
        context.glyph(left + x, top + y, glyph, role);
    }
}
