//! What a language asks of the frame. All sizes are in cells, and include the pane's border.

/// The panes of one language: its code, its state and its picture.
pub(in crate::tui) struct FrameSpec<'a> {
    pub code: CodeSpec<'a>,
    /// The columns of state, from left to right. On a narrow screen the last ones are left out first.
    pub state: Vec<ColumnSpec>,
    pub picture: Option<PictureSpec>,
}

pub(in crate::tui) struct CodeSpec<'a> {
    pub name: &'static str,
    /// The width at which nothing wraps and no comment is cut.
    pub whole_width: usize,
    /// Returns the height that the pane needs at a given width.
    pub height_at: Box<dyn Fn(usize) -> CodeHeight + 'a>,
}

#[derive(Clone, Copy)]
pub(in crate::tui) struct CodeHeight {
    /// The height that shows everything.
    pub whole: usize,
    /// The height that shows every instruction, without what the pane can leave out, such as an opening comment.
    pub bare: usize,
}

impl CodeHeight {
    /// The height of code that is too long for any screen.
    pub(in crate::tui) const ENDLESS: Self = Self { whole: u16::MAX as usize, bare: u16::MAX as usize };
}

/// Panes of state, one above another.
pub(in crate::tui) struct ColumnSpec {
    pub width: usize,
    pub panes: Vec<StatePaneSpec>,
}

pub(in crate::tui) struct StatePaneSpec {
    pub name: &'static str,
    /// The height that shows what must always be in view.
    pub least_height: usize,
    /// The height beyond which the pane has nothing more to show.
    pub whole_height: usize,
    /// Whether the pane appears only if its column has rows to spare.
    pub is_optional: bool,
}

impl StatePaneSpec {
    /// Returns the spec of a pane that is always in view, and always has the same rows to show.
    pub(in crate::tui) fn fixed(name: &'static str, height: usize) -> Self {
        Self { name, least_height: height, whole_height: height, is_optional: false }
    }

    /// Returns the spec of a pane that has a place of its own only if `height` rows are left over.
    ///
    /// Tab reaches the pane in any case.
    pub(in crate::tui) fn optional(name: &'static str, height: usize) -> Self {
        Self { is_optional: true, ..Self::fixed(name, height) }
    }
}

/// The pane that draws a language's geometry. It gets a place only where its least size fits.
pub(in crate::tui) struct PictureSpec {
    pub name: &'static str,
    pub least_width: usize,
    pub least_height: usize,
}

/// What the panes below the code and the state have to show. These are rows of content, without a border.
pub(in crate::tui) struct LowerSpec {
    /// The rows that the last step takes. Steps always gets at least this many.
    pub last_step_rows: usize,
    pub stop_rows: usize,
    pub output_rows: usize,
    /// The name of the open panel, which takes the place of Steps.
    pub panel: Option<&'static str>,
}
