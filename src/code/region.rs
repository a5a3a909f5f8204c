//! Stretches of a block of tables.

/// The alignment of tables and scratch space, and the most lanes that a vector has.
pub(crate) const ALIGN: usize = 64;

/// Where one table lies.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    pub start: usize,
    pub len: usize,
}

impl Region {
    pub const EMPTY: Self = Self { start: 0, len: 0 };

    /// Appends a region to a block of which `used` bytes are taken.
    pub const fn after(used: &mut usize, len: usize) -> Self {
        let start = *used;
        *used += len.next_multiple_of(ALIGN);
        Self { start, len }
    }

    #[inline(always)]
    pub const fn of(self, bytes: &[u8]) -> &[u8] {
        bytes.split_at(self.start).1.split_at(self.len).0
    }

    pub const fn of_mut(self, bytes: &mut [u8]) -> &mut [u8] {
        bytes.split_at_mut(self.start).1.split_at_mut(self.len).0
    }
}
