//! Styles by role, and glyphs. Panes name roles, never colours.

mod load;
mod reduce;
mod shades;

use ratatui::style::Style;

pub(crate) use load::Themes;
pub(crate) use reduce::{Abilities, ColorDepth};

macro_rules! roles {
    ($($role:ident = $name:literal,)*) => {
        /// What a piece of the screen is, which decides how it looks.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Role { $($role),* }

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

/// What earlier releases drew with. A theme may still name them.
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
const RETIRED_GLYPHS: [&str; 2] = ["stickers", "tiles"];

/// The colours of a cube, in the order U F R L B D.
pub(crate) const TILES: [Role; 6] =
    [Role::TileU, Role::TileF, Role::TileR, Role::TileL, Role::TileB, Role::TileD];

impl Role {
    /// [`Role::Changed`] for what the last step changed, else this role.
    pub(crate) fn unless_changed(self, has_changed: bool) -> Self {
        if has_changed { Self::Changed } else { self }
    }
}

/// Sets of characters, each one column wide. `themes/terminal.toml` says what each position is for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Glyphs {
    pub border: [char; 6],
    pub focus: [char; 6],
    pub next: [char; 1],
    pub changed: [char; 1],
    pub stops: [char; 4],
    pub headings: [char; 4],
    pub seam_a: [char; 6],
    pub seam_b: [char; 6],
    pub levels: [char; 8],
    pub timeline: [char; 5],
    pub printed: [char; 1],
    pub visit: [char; 1],
    pub trail: [char; 6],
    pub ahead: [char; 6],
    pub faces: [char; 6],
    pub pip: [char; 1],
}

impl Glyphs {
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
    styles: [Style; ROLE_NAMES.len()],
    depth: ColorDepth,
    pub is_ascii: bool,
}

impl Theme {
    pub(crate) fn style(&self, role: Role) -> Style {
        self.styles[role as usize]
    }
}

#[cfg(test)]
mod tests;
