//! Sharing the screen among panes. Where not all fit, those of least worth are left out.

use ratatui::layout::Rect;

const ACROSS: usize = 0;
const DOWN: usize = 1;

pub(super) enum Node {
    Pane(PaneSize),
    /// Children side by side or one above another, and the split's own share of spare room.
    Split {
        axis: usize,
        children: Vec<Node>,
        weight: u16,
        /// The width and the height that it asks for, in place of what its children would.
        exact: [Option<u16>; 2],
    },
}

/// A pane's claim on the screen. Sizes include the border.
pub(super) struct PaneSize {
    pane: &'static str,
    worth: u8,
    least: [u16; 2],
    /// Up to this it is served before any pane that has enough already.
    enough: [u16; 2],
    /// Beyond this it has nothing more to show.
    most: [u16; 2],
    weight: u16,
}

/// The worth of a pane that appears only where every other has enough room.
pub(super) const SPARE: u8 = 0;

/// The name of a pane, with its worth and its least size.
pub(super) fn pane(pane: &'static str, worth: u8, width: u16, height: u16) -> Node {
    let least = [width, height];
    Node::Pane(PaneSize { pane, worth, least, enough: least, most: [u16::MAX; 2], weight: 1 })
}

/// A pane that has no place of its own, and takes the whole area while it has the focus.
pub(super) fn alone(name: &'static str) -> Node {
    pane(name, SPARE, u16::MAX, u16::MAX)
}

pub(super) fn row<const N: usize>(children: [Node; N]) -> Node {
    Node::Split { axis: ACROSS, children: children.into(), weight: 1, exact: [None; 2] }
}

pub(super) fn column<const N: usize>(children: [Node; N]) -> Node {
    Node::Split { axis: DOWN, children: children.into(), weight: 1, exact: [None; 2] }
}

impl Node {
    pub(super) fn weight(mut self, share: u16) -> Self {
        let (Self::Pane(PaneSize { weight, .. }) | Self::Split { weight, .. }) = &mut self;
        *weight = share;
        self
    }

    /// Leaves it out unless it has something to show.
    pub(super) fn when(self, has_content: bool) -> Self {
        if has_content { self } else { row([]) }
    }

    /// Leaves out the pane of this name, wherever it is.
    pub(super) fn without(self, name: &str) -> Self {
        match self {
            Self::Pane(ref claim) => {
                let is_other = claim.pane != name;
                self.when(is_other)
            }
            Self::Split { axis, children, weight, exact } => Self::Split {
                axis,
                children: children.into_iter().map(|child| child.without(name)).collect(),
                weight,
                exact,
            },
        }
    }

    pub(super) fn width(self, width: usize) -> Self {
        self.exactly(ACROSS, width).wide_enough(width).widest(width)
    }

    pub(super) fn height(self, height: usize) -> Self {
        self.exactly(DOWN, height).tall_enough(height).tallest(height)
    }

    fn exactly(mut self, axis: usize, size: usize) -> Self {
        if let Self::Split { exact, .. } = &mut self {
            exact[axis] = Some(u16::try_from(size).unwrap_or(u16::MAX));
        }
        self
    }

    pub(super) fn wide_enough(self, width: usize) -> Self {
        self.with_size(|claim| &mut claim.enough, ACROSS, width)
    }

    pub(super) fn tall_enough(self, height: usize) -> Self {
        self.with_size(|claim| &mut claim.enough, DOWN, height)
    }

    pub(super) fn widest(self, width: usize) -> Self {
        self.with_size(|claim| &mut claim.most, ACROSS, width)
    }

    pub(super) fn tallest(self, height: usize) -> Self {
        self.with_size(|claim| &mut claim.most, DOWN, height)
    }

    fn with_size(mut self, which: fn(&mut PaneSize) -> &mut [u16; 2], axis: usize, size: usize) -> Self {
        if let Self::Pane(claim) = &mut self {
            which(claim)[axis] = u16::try_from(size).unwrap_or(u16::MAX).max(claim.least[axis]);
        }
        self
    }

    /// Every pane, whether or not it fits, in reading order.
    pub(super) fn panes(&self) -> Vec<&'static str> {
        self.sizes().into_iter().map(|claim| claim.pane).collect()
    }

    fn sizes(&self) -> Vec<&PaneSize> {
        match self {
            Self::Pane(claim) => vec![claim],
            Self::Split { children, .. } => children.iter().flat_map(Self::sizes).collect(),
        }
    }

    /// The panes that fit `area`, with their places. `wanted` is kept before any other.
    pub(super) fn arrange(&self, area: Rect, wanted: &str) -> Vec<(&'static str, Rect)> {
        let mut sizes = self.sizes();
        sizes.sort_by_key(|claim| (claim.pane != wanted, u8::MAX - claim.worth));
        let mut chosen = Vec::new();
        for claim in &sizes {
            chosen.push(claim.pane);
            let is_spare = claim.worth == SPARE && claim.pane != wanted;
            let need = |extent: Extent| if is_spare { extent.enough } else { extent.least };
            let [width, height] = [ACROSS, DOWN].map(|axis| self.extent(axis, &chosen).map_or(0, need));
            if width > area.width || height > area.height {
                chosen.pop();
            }
        }
        // A cramped view of the pane that matters most is better than a roomy one of another.
        if !chosen.contains(&sizes[0].pane) {
            return vec![(sizes[0].pane, area)];
        }
        let mut placed = Vec::new();
        self.place(area, &chosen, &mut placed);
        placed
    }

    /// The sizes along `along`, if any chosen pane is within.
    fn extent(&self, along: usize, chosen: &[&str]) -> Option<Extent> {
        match self {
            Self::Pane(PaneSize { pane, least, enough, most, .. }) => chosen
                .contains(pane)
                .then_some(Extent { least: least[along], enough: enough[along], most: most[along] }),
            Self::Split { axis, children, exact, .. } => {
                let join = if *axis == along { u16::saturating_add } else { u16::max };
                let joined =
                    children.iter().filter_map(|child| child.extent(along, chosen)).reduce(|a, b| {
                        Extent {
                            least: join(a.least, b.least),
                            enough: join(a.enough, b.enough),
                            most: join(a.most, b.most),
                        }
                    })?;
                let size = exact[along].map(|size| size.max(joined.least));
                Some(size.map_or(joined, |size| Extent { enough: size, most: size, ..joined }))
            }
        }
    }

    fn place(&self, area: Rect, chosen: &[&str], placed: &mut Vec<(&'static str, Rect)>) {
        let (axis, children) = match self {
            Self::Pane(claim) => return placed.push((claim.pane, area)),
            Self::Split { axis, children, .. } => (*axis, children),
        };
        let claim = |child: &'_ Self| {
            let (Self::Pane(PaneSize { weight, .. }) | Self::Split { weight, .. }) = child;
            child.extent(axis, chosen).map(|extent| Claim { extent, weight: *weight, size: extent.least })
        };
        let (children, mut claims): (Vec<_>, Vec<_>) =
            children.iter().filter_map(|child| Some((child, claim(child)?))).unzip();
        share(if axis == ACROSS { area.width } else { area.height }, &mut claims);

        let mut offset = 0;
        for (child, Claim { size, .. }) in children.into_iter().zip(claims) {
            let part = match axis {
                ACROSS => Rect { x: area.x + offset, width: size, ..area },
                _ => Rect { y: area.y + offset, height: size, ..area },
            };
            child.place(part, chosen, placed);
            offset += size;
        }
    }
}

#[derive(Clone, Copy)]
struct Extent {
    least: u16,
    enough: u16,
    most: u16,
}

struct Claim {
    extent: Extent,
    weight: u16,
    size: u16,
}

/// Hands out spare cells one at a time to whoever needs one most, and has had fewest for its weight.
fn share(total: u16, claims: &mut [Claim]) {
    for _ in claims.iter().map(|claim| claim.extent.least).sum()..total {
        let standing = |Claim { extent, weight, size }: &Claim| {
            let had = u32::from(size - extent.least + 1) * 1000 / u32::from(*weight);
            (*size >= extent.most, *size >= extent.enough, had)
        };
        if let Some(claim) = claims.iter_mut().min_by_key(|claim| standing(claim)) {
            claim.size += 1;
        }
    }
}
