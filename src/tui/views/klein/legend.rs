//! What the lines in the grid mean.

use ratatui::text::Line;

use super::gluing::SEAMS;
use super::paths::SKIPPED;
use crate::lang::klein::{Heading, Klein, Seam};
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;
use crate::tui::widgets::Scroll;

pub(super) const LEGEND: &str = "Legend";
/// With the border.
pub(super) const SIZE: [u16; 2] = [21, 8];

pub(super) fn render(context: &mut PaneContext<'_>, _: &mut Scroll) {
    let glyphs = context.glyphs();
    let entries = [
        (glyphs.headings[1], Role::Current, "the pointer"),
        (' ', Role::TrailNew, "the way it came"),
        (glyphs.ahead[4], Role::Ahead, "the way ahead"),
        (SKIPPED[Heading::East as usize], Role::Changed, "a skipped cell"),
        (glyphs.seam_a[1], Role::SeamA, "glue direction"),
        ('@', Role::Io, "the end"),
    ];
    for (y, (sign, role, words)) in entries.into_iter().enumerate() {
        context.glyph(0, y, sign, role);
        context.put(2, y, words, Role::Text);
    }
}

/// Which edges are glued, in as many words as fit.
pub(super) fn seams(context: &PaneContext<'_>, klein: &Klein) -> Line<'static> {
    let long = in_one_line(context, klein, false);
    if long.width() <= context.width() { long } else { in_one_line(context, klein, true) }
}

fn in_one_line(context: &PaneContext<'_>, klein: &Klein, is_short: bool) -> Line<'static> {
    let entry = |(seam, (letter, role)): (Seam, (&str, Role))| {
        let [first, second] = seam.edges.map(Heading::name);
        let edges = if is_short {
            format!(": {first:.1}-{second:.1}").to_uppercase()
        } else {
            format!(" glues {first} to {second}")
        };
        let manner = if seam.is_flipped { " flipped" } else { "" };
        context.theme.line(&[
            (" · ", Role::Muted),
            (letter, role),
            (&edges, Role::Text),
            (manner, Role::Text),
        ])
    };
    klein.topology().seams().into_iter().zip(SEAMS).flat_map(entry).skip(1).collect()
}
