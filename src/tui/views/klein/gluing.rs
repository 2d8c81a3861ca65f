//! The edges of the square, drawn as a fundamental polygon.
//!
//! A *seam* is a pair of edges that are glued together. Both have the same letter, and they are glued arrow to arrow.

use ratatui::text::Line;

use super::viewport::{Viewport, is_vertical_edge};
use crate::lang::klein::{Heading, Klein};
use crate::tui::component::PaneContext;
use crate::tui::theme::{Role, Theme};

/// A pair of glued edges, and how they look.
struct StyledSeam {
    edges: [Heading; 2],
    is_flipped: bool,
    letter: &'static str,
    role: Role,
    /// An arrow for each heading.
    arrows: [char; 4],
    horizontal_line: char,
    vertical_line: char,
}

fn styled_seams(theme: &Theme, klein: &Klein) -> impl Iterator<Item = StyledSeam> + use<> {
    let styles = [("A", Role::SeamA, theme.glyphs.seam_a), ("B", Role::SeamB, theme.glyphs.seam_b)];
    klein.topology().seams().into_iter().zip(styles).map(|(seam, (letter, role, glyphs))| {
        let [arrows @ .., horizontal_line, vertical_line] = glyphs;
        StyledSeam {
            edges: seam.edges,
            is_flipped: seam.is_flipped,
            letter,
            role,
            arrows,
            horizontal_line,
            vertical_line,
        }
    })
}

/// Describes the gluing in words, such as `A north-west · B south-east flipped`.
pub(super) fn describe(theme: &Theme, klein: &Klein) -> Line<'static> {
    let mut line = Line::default();
    for seam in styled_seams(theme, klein) {
        let [first, second] = seam.edges.map(Heading::name);
        let flipped = if seam.is_flipped { " flipped" } else { "" };
        let separator = if line.width() > 0 { " · " } else { "" };
        let edges = format!(" {first}-{second}{flipped}");
        line.extend(theme.line(&[(separator, Role::Muted), (seam.letter, seam.role), (&edges, Role::Text)]));
    }
    line
}

/// Draws the corners and the edges that are in view, without their letters.
pub(super) fn draw_edges(context: &mut PaneContext<'_>, klein: &Klein, viewport: &Viewport) {
    let Viewport { columns, rows, .. } = viewport;
    let corners = [
        (columns.low, rows.low, '┌'),
        (columns.high, rows.low, '┐'),
        (columns.low, rows.high, '└'),
        (columns.high, rows.high, '┘'),
    ];
    for (x, y, corner) in corners {
        if x.is_edge && y.is_edge {
            context.glyph(x.position, y.position, corner, Role::Muted);
        }
    }
    for seam in styled_seams(context.theme, klein) {
        let [first, second] = seam.edges;
        let second_arrow =
            if seam.is_flipped { forward_along(second).opposite() } else { forward_along(second) };
        draw_edge(context, viewport, first, &seam, forward_along(first));
        draw_edge(context, viewport, second, &seam, second_arrow);
    }
}

/// Returns the heading in which the row or column numbers along `edge` grow.
fn forward_along(edge: Heading) -> Heading {
    if is_vertical_edge(edge) { Heading::South } else { Heading::East }
}

/// Draws `edge`, if it is in view, with two arrows that point toward `arrow`.
fn draw_edge(
    context: &mut PaneContext<'_>,
    viewport: &Viewport,
    edge: Heading,
    seam: &StyledSeam,
    arrow: Heading,
) {
    if !viewport.shows_edge(edge) {
        return;
    }
    let axis = viewport.axis_along(edge);
    let interior = axis.interior();
    let arrow_positions = [1, 3].map(|quarters| {
        let position = interior.start + interior.len() * quarters / 4;
        // An arrow stands between two tracks where it can, so that no crossing hides it.
        if axis.has_gaps() && axis.is_on_track(position) { position + 1 } else { position }
    });
    let line = if is_vertical_edge(edge) { seam.vertical_line } else { seam.horizontal_line };
    for position in interior {
        let [x, y] = viewport.point_on_edge(edge, position);
        let glyph = if arrow_positions.contains(&position) { seam.arrows[arrow as usize] } else { line };
        context.glyph(x, y, glyph, seam.role);
    }
}

/// Draws the letter of each edge that is in view. Call it after the crossings are drawn, so that it can avoid them.
pub(super) fn draw_letters(context: &mut PaneContext<'_>, klein: &Klein, viewport: &Viewport) {
    for seam in styled_seams(context.theme, klein) {
        for edge in seam.edges {
            if viewport.shows_edge(edge) {
                draw_letter(context, viewport, edge, &seam);
            }
        }
    }
}

/// Draws the letter on a plain piece of `edge`, as near to its middle as possible.
fn draw_letter(context: &mut PaneContext<'_>, viewport: &Viewport, edge: Heading, seam: &StyledSeam) {
    let axis = viewport.axis_along(edge);
    let lines = [seam.horizontal_line, seam.vertical_line];
    let is_plain_line = |&position: &usize| {
        let [x, y] = viewport.point_on_edge(edge, position);
        context.cell(x, y).is_some_and(|cell| cell.symbol().starts_with(lines))
    };
    let free: Vec<_> = axis.interior().filter(is_plain_line).collect();

    // On a horizontal edge, a letter is hard to read right beside an arrow or a corner.
    let is_crowded = |position: usize| {
        let has_free_neighbours = free.contains(&(position - 1)) && free.contains(&(position + 1));
        !is_vertical_edge(edge) && !has_free_neighbours
    };
    let distance_from_middle =
        |position: usize| (2 * position).abs_diff(axis.low.position + axis.high.position);
    let best =
        free.iter().copied().min_by_key(|&position| (is_crowded(position), distance_from_middle(position)));
    if let Some(position) = best {
        let [x, y] = viewport.point_on_edge(edge, position);
        context.put(x, y, seam.letter, seam.role);
    }
}
