//! Themes. A theme gives each [`Role`] a style, and supplies the [`Glyphs`]. Panes name roles, never colours.

mod ascii;
mod detect;
mod load;
mod parse;
mod reduce;
mod shades;

use ratatui::style::Style;

pub(crate) use detect::{Abilities, ColorDepth};
pub(crate) use load::Themes;

/// Declares [`Role`] together with the name that each role has in the file of a theme.
macro_rules! roles {
    ($($role:ident = $name:literal,)*) => {
        /// What a piece of the screen is, which decides how it looks.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Role { $($role),* }

        /// The name of each role, in the order of the variants.
        const ROLE_NAMES: &[&str] = &[$($name),*];
    };
}

roles! {
    Text = "text", Muted = "muted", Strong = "strong", Border = "border", Focus = "focus", Key = "key",
    Selected = "selected", Good = "good", Warning = "warning", Error = "error",
    Current = "current", Marker = "marker", Cursor = "cursor", Breakpoint = "breakpoint",
    BreakpointHere = "breakpoint-here", Changed = "changed",
    Comment = "comment", Motion = "motion", Flow = "flow", Data = "data", Literal = "literal", Io = "io",
    SeamA = "seam-a", SeamB = "seam-b", TrailNew = "trail-new", TrailMid = "trail-mid", TrailOld = "trail-old",
    Ahead = "ahead", FarAhead = "far-ahead",
    RightAngle = "right-angle",
    Lit = "lit",
    NeverRan = "never-ran",
    Heat1 = "heat-1", Heat2 = "heat-2", Heat3 = "heat-3", Heat4 = "heat-4",
    AxisX = "axis-x", AxisY = "axis-y", AxisZ = "axis-z", AxisW = "axis-w",
    TileU = "tile-u", TileF = "tile-f", TileR = "tile-r", TileL = "tile-l", TileB = "tile-b", TileD = "tile-d",
}

/// Roles that nothing is drawn with. They are accepted and ignored, so that users' older themes still load.
const RETIRED_ROLES: [&str; 9] = [
    "positive",
    "negative",
    "sticker-u",
    "sticker-f",
    "sticker-r",
    "sticker-l",
    "sticker-b",
    "sticker-d",
    "plastic",
];
/// Sets of glyphs that are accepted and ignored, as [`RETIRED_ROLES`] are.
const RETIRED_GLYPHS: [&str; 2] = ["stickers", "tiles"];

/// The roles of a cube's six colours, in the order U F R L B D.
pub(crate) const TILES: [Role; 6] =
    [Role::TileU, Role::TileF, Role::TileR, Role::TileL, Role::TileB, Role::TileD];

impl Role {
    /// Returns [`Role::Changed`] if `has_changed`, and otherwise this role.
    pub(crate) fn unless_changed(self, has_changed: bool) -> Self {
        if has_changed { Self::Changed } else { self }
    }
}

/// The characters that a theme draws with. Each is one column wide.
#[derive(Clone, Debug, Default)]
pub(crate) struct Glyphs {
    /// A pane's border: the top left, top right, bottom left and bottom right corners, the horizontal line, and the
    /// vertical line.
    pub border: [char; 6],
    /// The border of the pane that has the focus, in the order of `border`.
    pub focus: [char; 6],
    /// The mark of the next instruction.
    pub next: [char; 1],
    /// The mark after a value that has just changed.
    pub changed: [char; 1],
    /// The marks of a breakpoint, a disabled stop, a watch and a catch.
    pub stops: [char; 4],
    /// Klein's pointer, heading up, right, down and left.
    pub headings: [char; 4],
    /// One pair of Klein's glued edges: arrows up, right, down and left, the horizontal line, and the vertical line.
    pub seam_a: [char; 6],
    /// The other pair of glued edges, in the order of `seam_a`.
    pub seam_b: [char; 6],
    /// Bars of eight heights, from the lowest.
    pub levels: [char; 8],
    /// The timeline's earlier steps, its later steps, the current step, a user's change, and a user's mark.
    pub timeline: [char; 5],
    /// The timeline's mark of a step that prints.
    pub printed: [char; 1],
    /// The timeline's mark of a step that the Visits panel lists.
    pub visit: [char; 1],
    /// Heavy lines in pictures, in the order of `border`.
    pub trail: [char; 6],
    /// The path that Klein's pointer will take, in the order of `border`.
    pub ahead: [char; 6],
    /// The letter on a cube's tile, by its home face, in the order U F R L B D.
    pub faces: [char; 6],
    /// The mark of a bit that is set.
    pub pip: [char; 1],
}

impl Glyphs {
    /// Returns each set of glyphs, with the name that it has in the file of a theme.
    fn by_name(&mut self) -> [(&'static str, &mut [char]); 16] {
        [
            ("border", &mut self.border),
            ("focus", &mut self.focus),
            ("next", &mut self.next),
            ("changed", &mut self.changed),
            ("stops", &mut self.stops),
            ("headings", &mut self.headings),
            ("seam-a", &mut self.seam_a),
            ("seam-b", &mut self.seam_b),
            ("levels", &mut self.levels),
            ("timeline", &mut self.timeline),
            ("printed", &mut self.printed),
            ("visit", &mut self.visit),
            ("trail", &mut self.trail),
            ("ahead", &mut self.ahead),
            ("faces", &mut self.faces),
            ("pip", &mut self.pip),
        ]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Theme {
    pub name: String,
    pub glyphs: Glyphs,
    /// The style of each role, in the order of the variants of [`Role`].
    styles: [Style; ROLE_NAMES.len()],
    /// The colours that the terminal has. `styles` has been reduced to them.
    depth: ColorDepth,
    /// Whether the screen may show only ASCII characters.
    pub is_ascii: bool,
}

impl Theme {
    /// Returns a theme in which no style and no glyph is set.
    fn blank(name: &str) -> Self {
        Self {
            name: name.into(),
            glyphs: Glyphs::default(),
            styles: [Style::new(); ROLE_NAMES.len()],
            depth: ColorDepth::default(),
            is_ascii: false,
        }
    }

    /// Returns the style that the theme sets for `role`. It does not include what the role takes from plain text.
    pub(crate) fn style(&self, role: Role) -> Style {
        self.styles[role as usize]
    }
}

#[cfg(test)]
mod tests;
