//! The upper part of the frame: the code, the state, and a picture in the room that they leave.

use ratatui::layout::{Constraint, Layout, Rect, Size};

use super::{CodeHeight, ColumnSpec, FrameSpec, Placement, StatePaneSpec, length};

/// A column of state is left out if it would leave the code narrower than this.
const LEAST_CODE_WIDTH: usize = 18;
/// Beside a picture, even narrow code gets this width, which the words on its border need.
const USUAL_CODE_WIDTH: usize = 36;
/// From a body of this size on there is always a picture, even if the code has to wrap for it.
const ALWAYS_WITH_PICTURE: Size = Size::new(120, 33);
/// A picture with this many rows, and twice as many columns, is large enough. Further rows then go to the panes below
/// it. A smaller picture counts as cramped.
const COMFORTABLE_PICTURE: usize = 15;

/// The layout of the upper part for one size of body. The height of the upper part is not yet decided.
pub(super) struct Upper<'a, 'b> {
    spec: &'a FrameSpec<'b>,
    body: Size,
    /// The columns of state that fit.
    columns: Vec<&'a ColumnSpec>,
    /// The width to the left of the state, for the code and perhaps the picture.
    left_width: usize,
    /// The height of the code at `left_width`.
    code_height: CodeHeight,
}

/// A place where the picture could go, and its size there.
#[derive(Clone, Copy)]
struct PictureRoom {
    place: PicturePlace,
    width: usize,
    height: usize,
}

#[derive(Clone, Copy)]
enum PicturePlace {
    UnderCode,
    /// Between the code and the state.
    BesideCode,
    /// Under the state, which then widens to the picture's width.
    UnderState,
}

impl PictureRoom {
    /// Returns the height of the largest square that fits. A cell is twice as tall as it is wide.
    fn size(&self) -> usize {
        self.height.min(self.width / 2)
    }
}

impl<'a, 'b> Upper<'a, 'b> {
    pub(super) fn new(spec: &'a FrameSpec<'b>, body: Size) -> Self {
        let mut left_width = usize::from(body.width);
        let mut columns = Vec::new();
        for column in spec.state.iter().filter(|column| !column.panes.is_empty()) {
            if left_width < column.width + LEAST_CODE_WIDTH {
                break;
            }
            left_width -= column.width;
            columns.push(column);
        }
        Self { spec, body, columns, left_width, code_height: (spec.code.height_at)(left_width) }
    }

    /// Returns the height that the state needs for what must always be in view.
    pub(super) fn state_height(&self) -> usize {
        let column_height = |column: &&ColumnSpec| {
            column.panes.iter().filter(|pane| !pane.is_optional).map(|pane| pane.least_height).sum()
        };
        self.columns.iter().map(column_height).max().unwrap_or(0)
    }

    /// Returns the height that shows the state and the lines with instructions, leaving out lines of comments alone.
    pub(super) fn bare_height(&self) -> usize {
        self.state_height().max(self.code_height.bare)
    }

    /// Returns the height that shows the state and the whole text, comments included.
    pub(super) fn whole_height(&self) -> usize {
        self.state_height().max(self.code_height.whole)
    }

    /// Returns whether the picture, if there is one, would gain little from more than `height` rows.
    pub(super) fn suits_picture(&self, height: usize) -> bool {
        self.spec.picture.is_none()
            || self.picture_room(height).is_some_and(|room| room.size() >= COMFORTABLE_PICTURE)
    }

    /// Places the code, the state and, if it fits, the picture in `area`.
    pub(super) fn place(&self, area: Rect) -> Vec<Placement> {
        let (Some(picture), Some(room)) = (&self.spec.picture, self.picture_room(area.height.into())) else {
            return self.place_state_beside(self.spec.code.name, area);
        };
        let [left, right] = split_across(area, self.left_width);
        let (code_area, picture_area, state_area) = match room.place {
            PicturePlace::UnderCode => {
                let [code_area, picture_area] = split_down(left, usize::from(area.height) - room.height);
                (code_area, picture_area, right)
            }
            PicturePlace::BesideCode => {
                let [code_area, picture_area] = split_across(left, self.left_width - room.width);
                (code_area, picture_area, right)
            }
            PicturePlace::UnderState => {
                let [code_area, right] = split_across(area, usize::from(area.width) - room.width);
                let [state_area, picture_area] = split_down(right, self.state_height());
                (code_area, picture_area, state_area)
            }
        };
        let mut placed = vec![(self.spec.code.name, code_area), (picture.name, picture_area)];
        placed.extend(self.place_state(state_area, None));
        placed
    }

    /// Places the state, and gives the rest of `area` to the pane called `name`.
    pub(super) fn place_state_beside(&self, name: &'static str, area: Rect) -> Vec<Placement> {
        let [left, right] = split_across(area, self.left_width);
        let mut placed = vec![(name, left)];
        placed.extend(self.place_state(right, Some(name)));
        placed
    }

    /// Returns the best room for the picture in an upper part of `height` rows.
    fn picture_room(&self, height: usize) -> Option<PictureRoom> {
        let picture = self.spec.picture.as_ref()?;
        let code_width = self.spec.code.whole_width.max(USUAL_CODE_WIDTH).min(self.left_width);
        let under_code = |code_height: usize| PictureRoom {
            place: PicturePlace::UnderCode,
            width: self.left_width,
            height: height.saturating_sub(code_height),
        };
        // A picture gains little from more than three columns for each row.
        let beside_code = |width: usize| PictureRoom {
            place: PicturePlace::BesideCode,
            width: width.min(3 * height),
            height,
        };
        let under_state = PictureRoom {
            place: PicturePlace::UnderState,
            width: usize::from(self.body.width).saturating_sub(code_width),
            height: height.saturating_sub(self.state_height()),
        };
        let is_enough =
            |room: &PictureRoom| room.width >= picture.least_width && room.height >= picture.least_height;
        let best =
            |rooms: &[PictureRoom]| rooms.iter().copied().filter(is_enough).max_by_key(PictureRoom::size);

        let spare_width = self.left_width.saturating_sub(code_width);
        let mut rooms = vec![under_state, beside_code(spare_width), under_code(self.code_height.whole)];
        let is_cramped = best(&rooms).is_none_or(|room| room.size() < COMFORTABLE_PICTURE);
        if is_cramped {
            // Of two rooms of one size the later wins, so this one is chosen only if it is larger.
            rooms.insert(0, under_code(self.code_height.bare));
        }
        let must_have_picture =
            self.body.width >= ALWAYS_WITH_PICTURE.width && self.body.height >= ALWAYS_WITH_PICTURE.height;
        if must_have_picture && best(&rooms).is_none() {
            rooms.push(beside_code((2 * COMFORTABLE_PICTURE).min(self.left_width - LEAST_CODE_WIDTH)));
        }
        best(&rooms)
    }

    /// Places the columns of state side by side, without the pane `left_out`. The first takes any spare width.
    fn place_state(&self, area: Rect, left_out: Option<&str>) -> Vec<Placement> {
        let widths = self.columns.iter().enumerate().map(|(index, column)| match index {
            0 => Constraint::Fill(1),
            _ => length(column.width),
        });
        let areas = Layout::horizontal(widths).split(area);
        self.columns
            .iter()
            .zip(areas.iter())
            .flat_map(|(column, area)| place_column(column, *area, left_out))
            .collect()
    }
}

/// Places the panes of `column` that fit into `area`, one above another, without the pane `left_out`.
fn place_column(column: &ColumnSpec, area: Rect, left_out: Option<&str>) -> Vec<Placement> {
    let mut spare = usize::from(area.height);
    let mut panes: Vec<(&StatePaneSpec, usize)> = Vec::new();
    for pane in column.panes.iter().filter(|pane| Some(pane.name) != left_out) {
        // The first pane is shown even if it is cramped.
        if pane.least_height <= spare || panes.is_empty() {
            let height = pane.least_height.min(spare);
            spare -= height;
            panes.push((pane, height));
        }
    }
    // Each spare row goes to the shortest pane, among those that have more to show if there are any.
    for _ in 0..spare {
        if let Some((_, height)) =
            panes.iter_mut().min_by_key(|(pane, height)| (*height >= pane.whole_height, *height))
        {
            *height += 1;
        }
    }
    let areas = Layout::vertical(panes.iter().map(|(_, height)| length(*height))).split(area);
    panes.iter().zip(areas.iter()).map(|((pane, _), area)| (pane.name, *area)).collect()
}

fn split_across(area: Rect, left_width: usize) -> [Rect; 2] {
    Layout::horizontal([length(left_width), Constraint::Fill(1)]).areas(area)
}

fn split_down(area: Rect, top_height: usize) -> [Rect; 2] {
    Layout::vertical([length(top_height), Constraint::Fill(1)]).areas(area)
}
