//! Draws a pane together with its border, its captions and its scrollbar.

use ratatui::layout::{Margin, Position, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Scrollbar, ScrollbarOrientation, ScrollbarState};

use super::context::RowsInView;
use super::{Pane, PaneContext, RunView};
use crate::debugger::Operand;
use crate::tui::theme::Role;
use crate::tui::widgets::Painter;

/// A pane with fewer rows than this has no border, and is drawn as a bar to the right of its name.
const LEAST_BORDERED_HEIGHT: usize = 3;
/// The columns that the name of a bar takes.
const BAR_LABEL_WIDTH: usize = " Output  ".len();

/// Whether a pane has the focus.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::tui) enum Attention {
    None,
    Focused,
    /// The pane has the focus, and covers all the others.
    Zoomed,
}

/// What the app needs to know about a pane that has been drawn.
pub(in crate::tui) struct Drawn {
    /// Whether the pane needs another frame soon.
    pub is_animating: bool,
    /// Where to show the terminal's own cursor.
    pub caret: Option<Position>,
    /// The values that the user can ask about, each with its area on the screen.
    pub values: Vec<(Rect, Operand)>,
}

/// Draws `pane` over the whole of `painter`: inside a border, or to the right of its name if no border fits.
pub(in crate::tui) fn draw_pane(
    painter: &mut Painter<'_>,
    pane: &mut dyn Pane,
    view: &RunView<'_>,
    attention: Attention,
) -> Drawn {
    let is_focused = attention != Attention::None;
    let is_bar = painter.height() < LEAST_BORDERED_HEIGHT;
    let inside = if is_bar {
        painter.rect(BAR_LABEL_WIDTH, 0, painter.width().saturating_sub(BAR_LABEL_WIDTH + 1), usize::MAX)
    } else {
        let side_margin = if pane.is_padded() { 2 } else { 1 };
        painter.area.inner(Margin::new(side_margin, 1))
    };
    let mut context = PaneContext {
        painter: painter.within(inside),
        view,
        title: pane.name().into(),
        note: Line::default(),
        footer: Line::default(),
        is_zoomed: attention == Attention::Zoomed,
        is_bar,
        is_animating: false,
        value_in_note: None,
        values: Vec::new(),
        scrollbar: None,
        caret: None,
    };
    pane.render(&mut context);
    let PaneContext {
        title, note, footer, scrollbar, is_animating, mut values, value_in_note, caret, ..
    } = context;

    if is_bar {
        painter.put(1, 0, pane.name(), if is_focused { Role::Selected } else { Role::Strong });
    } else {
        painter.frame(&title, &note, is_focused);
        painter.caption(1, painter.height() - 1, &footer);
        if let Some(value) = value_in_note {
            values.push((last_span_area(painter, &note), value));
        }
    }
    if let Some(selected) = view.selected
        && let Some((area, _)) = values.iter().find(|(area, _)| area.contains(selected))
    {
        painter.within(*area).restyle_all(Role::Cursor);
    }
    if !is_bar && let Some(in_view) = scrollbar {
        draw_scrollbar(painter, in_view, if is_focused { Role::Focus } else { Role::Border });
    }
    Drawn { is_animating, caret, values }
}

/// Returns the cells of the top border that the last span of `note` covers.
fn last_span_area(painter: &Painter<'_>, note: &Line<'_>) -> Rect {
    let width = note.spans.last().map_or(0, |span| span.width());
    // A space and the border's corner follow the note.
    painter.rect(painter.width().saturating_sub(width + 2), 0, width, 1)
}

/// Draws the thumb of a scrollbar over the right border.
fn draw_scrollbar(painter: &mut Painter<'_>, RowsInView { rows, total }: RowsInView, role: Role) {
    // A heavy line stands out only from a thin border.
    let [.., vertical_border] = painter.glyphs().focus;
    let thumb = if vertical_border == '│' { "┃" } else { "█" };
    let scrollbar = Scrollbar::new(ScrollbarOrientation::VerticalRight)
        .begin_symbol(None)
        .end_symbol(None)
        .track_symbol(None)
        .thumb_symbol(thumb)
        .thumb_style(painter.theme.full_style(role));
    let positions = total - rows.len() + 1;
    let mut state = ScrollbarState::new(positions).position(rows.start).viewport_content_length(rows.len());
    let track = painter.area.inner(Margin::new(0, 1));
    painter.within(track).render_stateful(scrollbar, &mut state);
}
