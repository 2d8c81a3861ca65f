//! The way that the pointer came, as a band, and the way that it will go, as a dashed line.

use ratatui::style::Modifier;

use super::viewport::Viewport;
use crate::lang::klein::{Code, Heading, Hop, Klein, Pointer, is_blank};
use crate::tui::component::{PaneContext, RunView};
use crate::tui::theme::Role;

/// How many instructions back each shade of the trail reaches. Empty cells do not count.
const TRAIL: [(usize, Role); 3] = [(2, Role::TrailNew), (5, Role::TrailMid), (9, Role::TrailOld)];

const STEPS_AHEAD: usize = 2000;
/// Beyond so many instructions the path ahead is faint.
const NEAR: usize = 3;

/// What stands around a cell that is jumped over, for each heading.
pub(super) const SKIPPED: [char; 4] = ['↑', '»', '↓', '«'];

type Point = [usize; 2];

/// Hops with their roles. Later ones lie on top.
pub(super) struct Paths {
    ahead: Vec<(Hop, Role)>,
    trail: Vec<(Hop, Role)>,
    has_just_crossed: bool,
}

impl Paths {
    pub(super) fn new(view: &RunView<'_>, klein: &Klein) -> Self {
        let is_code =
            |at: Pointer| usize::from(klein.cell(at.row, at.column).is_some_and(|byte| !is_blank(byte)));
        let (mut age, mut crossings, mut trail) = (0, 0, Vec::new());
        for hop in view
            .steps()
            .rev()
            .filter_map(|step| Some(step.code::<Code>()?.hops(step)))
            .flat_map(|hops| hops.into_iter().rev())
        {
            crossings += usize::from(hop.crosses_edge);
            let Some((_, role)) = TRAIL.iter().find(|(reach, _)| age < *reach && crossings < 2) else {
                break;
            };
            trail.push((hop, *role));
            age += is_code(hop.from);
        }
        let mut distance = 0;
        let mut ahead: Vec<_> = klein
            .path_ahead(STEPS_AHEAD)
            .into_iter()
            .map(|hop| {
                distance += is_code(hop.from);
                (hop, if distance <= NEAR { Role::Ahead } else { Role::FarAhead })
            })
            .collect();
        ahead.reverse();
        trail.reverse();
        let last_hops =
            view.last_step().and_then(|step| Some(step.code::<Code>()?.hops(step))).unwrap_or_default();
        Self { ahead, trail, has_just_crossed: last_hops.iter().any(|hop| hop.crosses_edge) }
    }

    /// The latest crossing on the trail, or else the first one ahead.
    pub(super) fn main_crossing(&self) -> Option<Hop> {
        self.ahead.iter().chain(&self.trail).map(|(hop, _)| *hop).rfind(|hop| hop.crosses_edge)
    }

    /// Draws what cells, edges and rulers lie on top of.
    pub(super) fn draw_lines(&self, context: &mut PaneContext<'_>, view: &Viewport) {
        let (dashed, solid) = (context.glyphs().ahead, context.glyphs().trail);
        for (hop, role) in &self.ahead {
            segments(view, *hop).for_each(|ends| context.polyline(&ends, dashed, *role));
        }
        // In a loop the two paths meet, and the band stays clear.
        for (hop, _) in &self.trail {
            segments(view, *hop).for_each(|ends| context.polyline(&ends, [' '; 6], Role::Text));
        }
        let latest = self.trail.iter().map(|(hop, _)| (hop, solid, Role::Changed));
        let latest = latest.filter(|_| self.has_just_crossed).find(|(hop, ..)| hop.crosses_edge);
        let next =
            self.ahead.iter().map(|(hop, role)| (hop, dashed, *role)).rfind(|(hop, ..)| hop.crosses_edge);
        if let Some((hop, glyphs, role)) = latest.or(next) {
            let way = way_round(view, *hop).unwrap_or_default();
            context.polyline(&way, glyphs, role);
            if latest.is_some() {
                label_way(context, &way, *hop);
            }
        }
    }

    /// Draws the band, and marks the cells that are skipped and the places where the paths pass through an edge.
    pub(super) fn draw_marks(&self, context: &mut PaneContext<'_>, view: &Viewport) {
        for (hop, _) in self
            .ahead
            .iter()
            .filter(|(hop, role)| view.columns.pitch == 1 && *role == Role::Ahead && !hop.is_skipping[0])
        {
            view.highlight(context, (hop.from.row, hop.from.column), Role::Ahead);
        }
        for (hop, role) in &self.trail {
            segments(view, *hop).for_each(|ends| draw_band(context, view, ends, *role));
            let ends =
                [hop.from, hop.to].into_iter().zip(hop.is_skipping).filter(|(_, is_skipped)| !is_skipped);
            for (end, _) in
                ends.filter(|(end, _)| view.columns.covers(end.column) && view.rows.covers(end.row))
            {
                draw_band(context, view, [view.nearest(end); 2], *role);
            }
        }
        let near = self.ahead.iter().filter(|(_, role)| *role == Role::Ahead).map(|(hop, role)| (hop, *role));
        for (hop, role) in near.chain(self.trail.iter().map(|(hop, _)| (hop, Role::Changed))) {
            if let Some((x, y)) = view
                .locate((hop.to.row, hop.to.column))
                .filter(|_| hop.is_skipping[1] && view.columns.pitch > 1)
            {
                [x - 1, x + 1]
                    .into_iter()
                    .for_each(|x| context.glyph(x, y, SKIPPED[hop.to.heading as usize], role));
                context.restyle(x, y, 1, Role::Muted);
            }
            for (end, edge) in hop.ends().into_iter().filter(|_| hop.crosses_edge) {
                let arrow = context.glyphs().headings[end.heading as usize];
                match view.gate(edge, end) {
                    Some([x, y]) if role == Role::Changed => {
                        _ = context.badge(x, y, &arrow.to_string(), role)
                    }
                    Some([x, y]) => context.glyph(x, y, arrow, role),
                    None => {}
                }
            }
        }
    }
}

/// The straight pieces of a hop that are in view. None touches a cell that is skipped.
fn segments(view: &Viewport, hop: Hop) -> impl Iterator<Item = [Point; 2]> {
    let to_edges = hop
        .ends()
        .into_iter()
        .zip(hop.is_skipping)
        .filter(move |(_, is_skipped)| hop.crosses_edge && !is_skipped);
    let is_plain = !hop.crosses_edge
        && hop.is_skipping == [false; 2]
        && view.along(hop.from.heading).covers(hop.from.along_edge());
    let plain = is_plain.then(|| [view.nearest(hop.from), view.nearest(hop.to)]);
    to_edges.filter_map(|((end, edge), _)| Some([view.nearest(end), view.gate(edge, end)?])).chain(plain)
}

/// Tints the cells between two points, within the square.
fn draw_band(context: &mut PaneContext<'_>, view: &Viewport, [from, to]: [Point; 2], role: Role) {
    let reach = [view.halo(), 0];
    let [xs, ys] = [(0, &view.columns), (1, &view.rows)].map(|(way, axis)| {
        let (low, high) =
            (from[way].min(to[way]).saturating_sub(reach[way]), from[way].max(to[way]) + reach[way]);
        low.max(axis.bounds[0] + 1)..=high.min(axis.bounds[1] - 1)
    });
    let style = context.theme.full_style(role).add_modifier(Modifier::BOLD);
    for (x, y) in xs.flat_map(|x| ys.clone().map(move |y| (x, y))) {
        let dashes = context.glyphs().ahead;
        if let Some(cell) = context.cell(x, y) {
            // The band stays clear where the path ahead crosses it.
            if !cell.symbol().is_ascii() && cell.symbol().starts_with(dashes) {
                cell.set_char(' ');
            }
            cell.set_style(style);
        }
    }
}

/// On the longest level piece of a crossing's way: an arrowhead, and its two ends if they fit.
fn label_way(context: &mut PaneContext<'_>, way: &[Point], hop: Hop) {
    let level = way.windows(2).filter(|ends| ends[0][1] == ends[1][1]);
    let Some(&[[from, y], [to, _]]) = level.max_by_key(|ends| ends[0][0].abs_diff(ends[1][0])) else {
        return;
    };
    let ends = format!(" {} to {} ", hop.from.place_on_edge(), hop.to.place_on_edge());
    let texts = [&*ends, ""].map(|words| if from < to { format!("{words}▶") } else { format!("◀{words}") });
    if let Some(text) = texts.iter().find(|text| from.abs_diff(to) > text.chars().count() + 1) {
        context.put_centered((from + to).div_ceil(2), y, text, Role::Changed);
    }
}

/// From where a crossing leaves the square, round the outside, to where it comes back.
fn way_round(view: &Viewport, hop: Hop) -> Option<Vec<Point>> {
    if !Heading::ALL.into_iter().all(|edge| view.has_edge(edge)) {
        return None;
    }
    let edges = [hop.from.heading, hop.to.heading.opposite()];
    let gates = [view.gate(edges[0], hop.from)?, view.gate(edges[1], hop.to)?];
    let ([left, right], [top, bottom]) = (view.columns.bounds, view.rows.bounds);
    let outside = |edge: Heading, [x, y]: Point| match edge {
        Heading::North => [x, top - 2],
        Heading::East => [right + 1 + view.gap, y],
        Heading::South => [x, bottom + 1],
        Heading::West => [(left - view.gap - view.ruler - 1).saturating_sub(view.gap), y],
    };
    let [start, end] = [0, 1].map(|index| outside(edges[index], gates[index]));
    // Opposite edges are joined along the side that has no ruler.
    let corners = match edges[0] {
        _ if edges[0] != edges[1].opposite() => vec![outside(edges[1], start)],
        Heading::North | Heading::South => [start, end].map(|end| outside(Heading::East, end)).into(),
        Heading::East | Heading::West => [start, end].map(|end| outside(Heading::South, end)).into(),
    };
    Some([gates[0], start].into_iter().chain(corners).chain([end, gates[1]]).collect())
}
