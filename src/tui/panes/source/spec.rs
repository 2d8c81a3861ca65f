//! The size that the Source pane asks of the layout.

use super::wrapping::{Comments, Wrapping};
use super::{PLAYGROUND_HINT, margin_width};
use crate::machine::{Listing, SourceMap};
use crate::tui::component::RunView;
use crate::tui::layout::{BORDER_HEIGHT, CodeHeight, CodeSpec, UNPADDED_BORDER_WIDTH};
use crate::tui::panes::SOURCE;
use crate::tui::widgets::advance;

/// A text of more bytes than this is not measured. It is taken to be larger than any screen.
const LONGEST_MEASURED: usize = 1 << 14;
/// The width that code asks for when it is not measured.
const UNMEASURED_WIDTH: usize = 84;

/// Returns the size that the Source pane needs for the program in `view`.
pub(in crate::tui) fn source_spec<'a>(view: &RunView<'a>) -> CodeSpec<'a> {
    let Some(listing) = view.machine().map().listing() else { return unmeasured_spec(SOURCE) };
    let text = listing.source().text();
    if view.draft.is_some() || text.len() > LONGEST_MEASURED {
        return unmeasured_spec(SOURCE);
    }
    let widest_line =
        if text.is_empty() { PLAYGROUND_HINT.len() } else { text.lines().map(line_width).max().unwrap_or(0) };
    CodeSpec {
        name: SOURCE,
        whole_width: UNPADDED_BORDER_WIDTH + margin_width(listing) + widest_line + 1,
        height_at: Box::new(move |width| height_at(listing, width)),
    }
}

/// Returns the spec of code that is too long to measure, or that is being edited.
///
/// The spec does not depend on the text, so that typing moves no pane.
pub(in crate::tui) fn unmeasured_spec(name: &'static str) -> CodeSpec<'static> {
    CodeSpec { name, whole_width: UNMEASURED_WIDTH, height_at: Box::new(|_| CodeHeight::ENDLESS) }
}

/// Returns the columns that `line` takes, without its trailing spaces.
fn line_width(line: &str) -> usize {
    let mut width = 0;
    for character in line.trim_end().chars() {
        width += advance(character, width);
    }
    width
}

/// Returns the height that the pane needs if it is `width` columns wide.
fn height_at(listing: &Listing, width: usize) -> CodeHeight {
    let text_width = width.saturating_sub(UNPADDED_BORDER_WIDTH + margin_width(listing)).max(1);
    if listing.source().text().is_empty() {
        let height = textwrap::wrap(PLAYGROUND_HINT, text_width).len() + BORDER_HEIGHT;
        return CodeHeight { whole: height, bare: height };
    }
    let mut wrapping = Wrapping::default();
    wrapping.update(listing, text_width, Comments::Cut);
    CodeHeight {
        whole: wrapping.row_count() + BORDER_HEIGHT,
        bare: wrapping.code_rows(listing).len().max(1) + BORDER_HEIGHT,
    }
}
