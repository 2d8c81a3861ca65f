//! Sharing the screen among panes. Where not all fit, those of least worth are left out.

use ratatui::layout::Rect;

use super::sheet::Pane;

const ACROSS: usize = 0;
const DOWN: usize = 1;

pub(super) enum Node {
    Pane(Slot),
    /// Children side by side or one above another, and the split's own share of spare room.
    Split {
        axis: usize,
        children: Vec<Node>,
        weight: u16,
    },
}

/// A pane's claim on the screen. Sizes include the border.
pub(super) struct Slot {
    pane: &'static Pane,
    worth: u8,
    least: [u16; 2],
    /// Beyond this it has nothing more to show.
    most: [u16; 2],
    weight: u16,
}

/// A pane with its worth and its least size.
pub(super) fn pane(pane: &'static Pane, worth: u8, width: u16, height: u16) -> Node {
    Node::Pane(Slot { pane, worth, least: [width, height], most: [u16::MAX; 2], weight: 1 })
}

pub(super) fn row<const N: usize>(children: [Node; N]) -> Node {
    Node::Split { axis: ACROSS, children: children.into(), weight: 1 }
}

pub(super) fn column<const N: usize>(children: [Node; N]) -> Node {
    Node::Split { axis: DOWN, children: children.into(), weight: 1 }
}

impl Node {
    pub(super) fn weight(mut self, share: u16) -> Self {
        let (Self::Pane(Slot { weight, .. }) | Self::Split { weight, .. }) = &mut self;
        *weight = share;
        self
    }

    pub(super) fn widest(self, width: usize) -> Self {
        self.capped(ACROSS, width)
    }

    pub(super) fn tallest(self, height: usize) -> Self {
        self.capped(DOWN, height)
    }

    fn capped(mut self, axis: usize, size: usize) -> Self {
        if let Self::Pane(slot) = &mut self {
            slot.most[axis] = u16::try_from(size).unwrap_or(u16::MAX).max(slot.least[axis]);
        }
        self
    }

    /// Every pane, whether or not it fits, in reading order.
    pub(super) fn panes(&self) -> Vec<&'static Pane> {
        self.slots().into_iter().map(|slot| slot.pane).collect()
    }

    fn slots(&self) -> Vec<&Slot> {
        match self {
            Self::Pane(slot) => vec![slot],
            Self::Split { children, .. } => children.iter().flat_map(Self::slots).collect(),
        }
    }

    /// The panes that fit `area`, with their places. `wanted` is kept before any other.
    pub(super) fn arrange(&self, area: Rect, wanted: &Pane) -> Vec<(&'static Pane, Rect)> {
        let mut slots = self.slots();
        slots.sort_by_key(|slot| (slot.pane != wanted, u8::MAX - slot.worth));
        let mut chosen = Vec::new();
        for slot in &slots {
            chosen.push(slot.pane);
            let least = [ACROSS, DOWN].map(|axis| self.extent(axis, &chosen).map_or(0, |(least, _)| least));
            if least[ACROSS] > area.width || least[DOWN] > area.height {
                chosen.pop();
            }
        }
        // A cramped view of the pane that matters most is better than a roomy one of another.
        if !chosen.contains(&slots[0].pane) {
            return vec![(slots[0].pane, area)];
        }
        let mut placed = Vec::new();
        self.place(area, &chosen, &mut placed);
        placed
    }

    /// The least and the most size along `along`, if any chosen pane is within.
    fn extent(&self, along: usize, chosen: &[&Pane]) -> Option<(u16, u16)> {
        match self {
            Self::Pane(slot) => chosen.contains(&slot.pane).then_some((slot.least[along], slot.most[along])),
            Self::Split { axis, children, .. } => {
                let join = if *axis == along { u16::saturating_add } else { u16::max };
                let extents = children.iter().filter_map(|child| child.extent(along, chosen));
                extents.reduce(|a, b| (join(a.0, b.0), join(a.1, b.1)))
            }
        }
    }

    fn place(&self, area: Rect, chosen: &[&Pane], placed: &mut Vec<(&'static Pane, Rect)>) {
        let (axis, children) = match self {
            Self::Pane(slot) => return placed.push((slot.pane, area)),
            Self::Split { axis, children, .. } => (*axis, children),
        };
        let claim = |child: &'_ Self| {
            let (Self::Pane(Slot { weight, .. }) | Self::Split { weight, .. }) = child;
            child.extent(axis, chosen).map(|(least, most)| Claim {
                least,
                most,
                weight: *weight,
                size: least,
            })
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

struct Claim {
    least: u16,
    most: u16,
    weight: u16,
    size: u16,
}

/// Hands out spare cells one at a time to whoever has had fewest for its weight, and can still use one.
fn share(total: u16, claims: &mut [Claim]) {
    for _ in claims.iter().map(|claim| claim.least).sum()..total {
        let standing = |claim: &&mut Claim| {
            (
                claim.size >= claim.most,
                u32::from(claim.size - claim.least + 1) * 1000 / u32::from(claim.weight),
            )
        };
        if let Some(claim) = claims.iter_mut().min_by_key(standing) {
            claim.size += 1;
        }
    }
}
