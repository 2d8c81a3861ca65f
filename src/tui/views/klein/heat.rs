//! How often each cell has run.

use std::collections::HashMap;

use super::viewport::Viewport;
use crate::debugger::VISIT_WINDOW;
use crate::lang::klein::Pointer;
use crate::machine::Address;
use crate::source::grouped;
use crate::tui::component::PaneContext;
use crate::tui::theme::Role;

const HEAT: [Role; 4] = [Role::Heat1, Role::Heat2, Role::Heat3, Role::Heat4];

pub(super) fn draw(context: &mut PaneContext<'_>, view: &Viewport, visits: &HashMap<Address, u32>) {
    let cells = view
        .rows
        .iter()
        .flat_map(|(_, rows)| view.columns.iter().map(|(_, columns)| (rows.start, columns.start)));
    let visited: Vec<_> =
        cells.filter_map(|cell| Some((cell, *visits.get(&Pointer::address_of(cell.0, cell.1))?))).collect();
    let limits = limits(visited.iter().map(|(_, visits)| *visits).max().unwrap_or(0));
    for (cell, visits) in visited {
        view.highlight(context, cell, HEAT[limits.partition_point(|&limit| limit < visits)]);
        let label = visits.to_string();
        if let Some((x, y)) = view.locate(cell).filter(|&(_, y)| {
            view.rows.pitch > 1 && y + 1 < view.rows.bounds[1] && label.len() < view.columns.pitch
        }) {
            context.put(x - (label.len() - 1) / 2, y + 1, &label, Role::Muted);
        }
    }

    let theme = context.theme;
    context.footer = theme.line(&[("visits up to ", Role::Text)]);
    context
        .footer
        .extend(limits.into_iter().zip(HEAT).map(|(limit, role)| theme.span(format!(" {limit} "), role)));
    if context.view.session.now.step > VISIT_WINDOW {
        context.footer.push_span(theme.span(format!(" in {} steps", grouped(VISIT_WINDOW)), Role::Text));
    }
}

/// The most visits of each shade, on a logarithmic scale.
fn limits(most: u32) -> [u32; HEAT.len()] {
    std::array::from_fn(|level| {
        (f64::from(most).powf(level as f64 / (HEAT.len() - 1) as f64).round() as u32).max(level as u32 + 1)
    })
}
