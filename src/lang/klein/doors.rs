//! The doors `[` and `]`, which turn into each other when the pointer runs into them.

/// Which doors face the other way than in the file. A door's index is that of its cell among the file's cells.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct FlippedDoors {
    /// One bit for each cell, up to the last door.
    bits: Vec<u64>,
}

impl FlippedDoors {
    /// No door is flipped. Every door's index is less than `index_limit`.
    pub(super) fn none(index_limit: usize) -> Self {
        Self { bits: vec![0; index_limit.div_ceil(64)] }
    }

    #[inline(always)]
    pub(super) fn is_flipped(&self, door: usize) -> bool {
        self.bits[door / 64] >> (door % 64) & 1 == 1
    }

    /// Flips `door`, and returns whether it was flipped before.
    #[inline(always)]
    pub(super) fn flip(&mut self, door: usize) -> bool {
        let was_flipped = self.is_flipped(door);
        self.bits[door / 64] ^= 1 << (door % 64);
        was_flipped
    }

    /// The byte that the cell `index` holds now, if the file has `written` there.
    pub(super) fn present_byte(&self, index: usize, written: u8) -> u8 {
        match written {
            b'[' if self.is_flipped(index) => b']',
            b']' if self.is_flipped(index) => b'[',
            other => other,
        }
    }

    pub(super) fn footprint(&self) -> usize {
        size_of_val(&self.bits[..])
    }
}
