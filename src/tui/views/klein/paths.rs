//! The pointer's two paths: the *trail* behind it, drawn as a coloured band, and the path ahead, drawn in dashes.
//!
//! A path is a list of hops, each a move by one cell. A *crossing* is a hop that leaves the square through one edge
//! and comes back through the edge that is glued to it.

use ratatui::style::Modifier;

use super::cell::Cell;
use super::viewport::{Point, Viewport};
use crate::lang::klein::{Code, Heading, Hop, Klein};
use crate::machine::Step;
use crate::tui::component::{PaneContext, RunView};
use crate::tui::theme::Role;

/// How many instructions back each shade of the trail reaches. Empty cells do not count.
const TRAIL_SHADES: [(usize, Role); 3] = [(2, Role::TrailNew), (5, Role::TrailMid), (9, Role::TrailOld)];
const MAX_TRAIL_CROSSINGS: usize = 1;
const MAX_STEPS_AHEAD: usize = 2000;
/// The path ahead is bright for this many instructions, and faint after them.
const BRIGHT_INSTRUCTIONS_AHEAD: usize = 3;
/// For each heading, the mark on both sides of a cell that is jumped over.
const SKIP_MARKS: [char; 4] = ['↑', '»', '↓', '«'];
/// The glyphs of a line that erases what it is drawn over.
const BLANK_LINE: [char; 6] = [' '; 6];

/// A hop, and the role in which it is drawn.
#[derive(Clone, Copy)]
struct ShadedHop {
    hop: Hop,
    role: Role,
}

/// Both lists end at the pointer, so that nearer hops are drawn over further ones.
pub(super) struct Paths {
    ahead: Vec<ShadedHop>,
    trail: Vec<ShadedHop>,
    /// Whether the last step crossed an edge.
    has_just_crossed: bool,
}

impl Paths {
    pub(super) fn new(view: &RunView<'_>, klein: &Klein) -> Self {
        let last_hops = view.last_step().map(hops_of).unwrap_or_default();
        Self {
            ahead: path_ahead(klein),
            trail: trail(view, klein),
            has_just_crossed: last_hops.iter().any(|hop| hop.crosses_edge),
        }
    }

    /// Returns the latest crossing on the trail, or else the first one ahead.
    pub(super) fn main_crossing(&self) -> Option<Hop> {
        nearest_crossing(&self.trail).or_else(|| nearest_crossing(&self.ahead)).map(|crossing| crossing.hop)
    }

    /// Draws the lines that lie under the cells, the edges and the rulers.
    pub(super) fn draw_lines(&self, context: &mut PaneContext<'_>, viewport: &Viewport) {
        let dashes = context.glyphs().ahead;
        for &ShadedHop { hop, role } in &self.ahead {
            for segment in segments(viewport, hop) {
                context.polyline(&segment, dashes, role);
            }
        }
        // In a loop, the path ahead runs along the trail. The band of the trail is kept free of dashes.
        for &ShadedHop { hop, .. } in &self.trail {
            for segment in segments(viewport, hop) {
                context.polyline(&segment, BLANK_LINE, Role::Text);
            }
        }
        self.draw_outside_route(context, viewport);
    }

    /// Draws a line around the outside of the square for the crossing just made, or else for the next one.
    fn draw_outside_route(&self, context: &mut PaneContext<'_>, viewport: &Viewport) {
        let glyphs = context.glyphs();
        if self.has_just_crossed
            && let Some(ShadedHop { hop, .. }) = nearest_crossing(&self.trail)
        {
            if let Some(route) = outside_route(viewport, hop) {
                context.polyline(&route, glyphs.trail, Role::Changed);
                label_route(context, &route, hop);
            }
        } else if let Some(ShadedHop { hop, role }) = nearest_crossing(&self.ahead)
            && let Some(route) = outside_route(viewport, hop)
        {
            context.polyline(&route, glyphs.ahead, role);
        }
    }

    /// Draws what lies over the cells and the edges: the trail's band, and the marks of jumps and crossings.
    pub(super) fn draw_marks(&self, context: &mut PaneContext<'_>, viewport: &Viewport) {
        let bright_ahead =
            self.ahead.iter().filter(|shaded| shaded.role == Role::Ahead).map(|shaded| shaded.hop);
        if !viewport.columns.has_gaps() {
            // There is no room for dashes between the cells, so the cells themselves are highlighted.
            for hop in bright_ahead.clone() {
                let [skips_from, _] = hop.is_skipping;
                if !skips_from {
                    viewport.highlight(context, hop.from.into(), Role::Ahead);
                }
            }
        }
        for &ShadedHop { hop, role } in &self.trail {
            draw_trail_hop(context, viewport, hop, role);
        }
        for hop in bright_ahead {
            mark_skipped_cell(context, viewport, hop, Role::Ahead);
            for ([x, y], arrow) in gate_arrows(context, viewport, hop) {
                context.glyph(x, y, arrow, Role::Ahead);
            }
        }
        for &ShadedHop { hop, .. } in &self.trail {
            mark_skipped_cell(context, viewport, hop, Role::Changed);
            for ([x, y], arrow) in gate_arrows(context, viewport, hop) {
                context.badge(x, y, &arrow.to_string(), Role::Changed);
            }
        }
    }
}

fn hops_of(step: &Step) -> Vec<Hop> {
    step.code::<Code>().map(|code| code.hops(step)).unwrap_or_default()
}

/// Returns the hops that led to the pointer, oldest first.
fn trail(view: &RunView<'_>, klein: &Klein) -> Vec<ShadedHop> {
    let mut trail = Vec::new();
    let mut instructions = 0;
    let mut crossings = 0;
    let newest_first = view.steps().rev().flat_map(|step| hops_of(step).into_iter().rev());
    for hop in newest_first {
        if hop.crosses_edge {
            crossings += 1;
        }
        if crossings > MAX_TRAIL_CROSSINGS {
            break;
        }
        let Some(&(_, role)) = TRAIL_SHADES.iter().find(|&&(reach, _)| instructions < reach) else { break };
        trail.push(ShadedHop { hop, role });
        if Cell::from(hop.from).has_code(klein) {
            instructions += 1;
        }
    }
    trail.reverse();
    trail
}

/// Returns the hops that the pointer will make, furthest first.
fn path_ahead(klein: &Klein) -> Vec<ShadedHop> {
    let mut path = Vec::new();
    let mut instructions = 0;
    for hop in klein.path_ahead(MAX_STEPS_AHEAD) {
        if Cell::from(hop.from).has_code(klein) {
            instructions += 1;
        }
        let role = if instructions <= BRIGHT_INSTRUCTIONS_AHEAD { Role::Ahead } else { Role::FarAhead };
        path.push(ShadedHop { hop, role });
    }
    path.reverse();
    path
}

/// Returns the crossing that is nearest to the pointer, on a `path` that ends at the pointer.
fn nearest_crossing(path: &[ShadedHop]) -> Option<ShadedHop> {
    path.iter().copied().rfind(|shaded| shaded.hop.crosses_edge)
}

/// Returns the straight pieces of `hop` that are in view, each as its two ends.
///
/// A crossing has two pieces, each between a cell and an edge. A piece that touches a skipped cell is left out.
fn segments(viewport: &Viewport, hop: Hop) -> Vec<[Point; 2]> {
    let mut segments = Vec::new();
    if hop.crosses_edge {
        for ((end, edge), is_skipped) in hop.ends().into_iter().zip(hop.is_skipping) {
            if !is_skipped && let Some(gate) = viewport.gate(edge, end) {
                segments.push([viewport.nearest(end.into()), gate]);
            }
        }
    } else {
        let is_line_in_view = viewport.axis_along(hop.from.heading).covers(hop.from.along_edge());
        if is_line_in_view && !hop.is_skipping.contains(&true) {
            segments.push([viewport.nearest(hop.from.into()), viewport.nearest(hop.to.into())]);
        }
    }
    segments
}

/// Draws the trail's band along `hop`, and on each of its two cells that is not skipped.
fn draw_trail_hop(context: &mut PaneContext<'_>, viewport: &Viewport, hop: Hop, role: Role) {
    for [from, to] in segments(viewport, hop) {
        draw_band(context, viewport, from, to, role);
    }
    for (end, is_skipped) in [hop.from, hop.to].into_iter().zip(hop.is_skipping) {
        if !is_skipped && viewport.covers(end.into()) {
            let point = viewport.nearest(end.into());
            draw_band(context, viewport, point, point, role);
        }
    }
}

/// Tints the pane between two points, but only inside the edges.
fn draw_band(
    context: &mut PaneContext<'_>,
    viewport: &Viewport,
    [from_x, from_y]: Point,
    [to_x, to_y]: Point,
    role: Role,
) {
    let reach = viewport.highlight_reach();
    let columns = viewport.columns.interior();
    let rows = viewport.rows.interior();
    let left = from_x.min(to_x).saturating_sub(reach).max(columns.start);
    let right = (from_x.max(to_x) + reach).min(columns.end - 1);
    let top = from_y.min(to_y).max(rows.start);
    let bottom = from_y.max(to_y).min(rows.end - 1);

    let style = context.theme.full_style(role).add_modifier(Modifier::BOLD);
    let dashes = context.glyphs().ahead;
    for y in top..=bottom {
        for x in left..=right {
            let Some(screen_cell) = context.cell(x, y) else { continue };
            // Erase the path ahead where it crosses the band. An ASCII dash stays, since it might be code.
            if !screen_cell.symbol().is_ascii() && screen_cell.symbol().starts_with(dashes) {
                screen_cell.set_char(' ');
            }
            screen_cell.set_style(style);
        }
    }
}

/// If `hop` leads onto a cell that is jumped over, dims that cell and draws a mark on each side of it.
fn mark_skipped_cell(context: &mut PaneContext<'_>, viewport: &Viewport, hop: Hop, role: Role) {
    let [_, skips_to] = hop.is_skipping;
    if skips_to
        && viewport.columns.has_gaps()
        && let Some([x, y]) = viewport.locate(hop.to.into())
    {
        let mark = SKIP_MARKS[hop.to.heading as usize];
        context.glyph(x - 1, y, mark, role);
        context.glyph(x + 1, y, mark, role);
        context.restyle(x, y, 1, Role::Muted);
    }
}

/// Returns each point in view at which `hop` passes through an edge, with the arrow for its heading there.
fn gate_arrows(context: &PaneContext<'_>, viewport: &Viewport, hop: Hop) -> Vec<(Point, char)> {
    if !hop.crosses_edge {
        return Vec::new();
    }
    let arrows = context.glyphs().headings;
    let ends = hop.ends().into_iter();
    ends.filter_map(|(end, edge)| Some((viewport.gate(edge, end)?, arrows[end.heading as usize]))).collect()
}

/// Returns the corners of a line around the outside of the square, from where `crossing` leaves to where it comes
/// back. Returns `None` if the pane has no room for the line.
fn outside_route(viewport: &Viewport, crossing: Hop) -> Option<Vec<Point>> {
    if !viewport.has_lanes || !viewport.shows_all_edges() {
        return None;
    }
    let [(exit, exit_edge), (entry, entry_edge)] = crossing.ends();
    let exit_gate = viewport.gate(exit_edge, exit)?;
    let entry_gate = viewport.gate(entry_edge, entry)?;
    let start = onto_lane(viewport, exit_edge, exit_gate);
    let end = onto_lane(viewport, entry_edge, entry_gate);

    let mut route = vec![exit_gate, start];
    if exit_edge == entry_edge.opposite() {
        // Opposite edges are joined along the side that has no ruler.
        let side = match exit_edge {
            Heading::North | Heading::South => Heading::East,
            Heading::East | Heading::West => Heading::South,
        };
        route.push(onto_lane(viewport, side, start));
        route.push(onto_lane(viewport, side, end));
    } else {
        route.push(onto_lane(viewport, entry_edge, start));
    }
    route.extend([end, entry_gate]);
    Some(route)
}

/// Moves a point straight onto the lane that runs outside `edge`, beyond any ruler there.
fn onto_lane(viewport: &Viewport, edge: Heading, [x, y]: Point) -> Point {
    let Viewport { columns, rows, ruler_width, ruler_gap, .. } = viewport;
    match edge {
        Heading::North => [x, rows.low.position - 2],
        Heading::East => [columns.high.position + 1 + ruler_gap, y],
        Heading::South => [x, rows.high.position + 1],
        Heading::West => {
            let ruler_start = columns.low.position - ruler_gap - ruler_width;
            [(ruler_start - 1).saturating_sub(*ruler_gap), y]
        }
    }
}

/// Draws an arrowhead on the longest horizontal piece of `route`. If there is room, it also names the two ends of
/// `crossing` there, as in `row 1 to row 3`.
fn label_route(context: &mut PaneContext<'_>, route: &[Point], crossing: Hop) {
    let horizontal_pieces = route.windows(2).filter_map(|piece| match *piece {
        [[from_x, from_y], [to_x, to_y]] if from_y == to_y => Some((from_x, to_x, from_y)),
        _ => None,
    });
    let longest = horizontal_pieces.max_by_key(|&(from_x, to_x, _)| from_x.abs_diff(to_x));
    let Some((from_x, to_x, y)) = longest else { return };

    let ends = format!(" {} to {} ", crossing.from.place_on_edge(), crossing.to.place_on_edge());
    for words in [ends.as_str(), ""] {
        let label = if from_x < to_x { format!("{words}▶") } else { format!("◀{words}") };
        if from_x.abs_diff(to_x) > label.chars().count() + 1 {
            context.put_centered((from_x + to_x).div_ceil(2), y, &label, Role::Changed);
            return;
        }
    }
}
