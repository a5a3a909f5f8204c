//! Blocks of bytes: one that holds tables, cut into regions, and scratch space, cut into typed arrays.

use bytemuck::{Pod, Zeroable};

use crate::simd::HAS_VECTORS;

/// The alignment of tables and scratch space: the most lanes that a vector has, or a `u64`.
pub(crate) const ALIGN: usize = if HAS_VECTORS { 64 } else { 8 };

/// Whether flash is scarce, so that the tables which only save time are left out.
pub(crate) const IS_SMALL: bool = cfg!(small);

/// Where one table lies.
#[derive(Clone, Copy, Debug, Zeroable)]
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

    /// The same if the table is wanted, and otherwise an empty region.
    pub const fn after_if(wanted: bool, used: &mut usize, len: usize) -> Self {
        Self::after(used, if wanted { len } else { 0 })
    }

    #[inline(always)]
    pub const fn of(self, bytes: &[u8]) -> &[u8] {
        bytes.split_at(self.start).1.split_at(self.len).0
    }

    pub const fn of_mut(self, bytes: &mut [u8]) -> &mut [u8] {
        bytes.split_at_mut(self.start).1.split_at_mut(self.len).0
    }
}

/// What is left of some scratch space. Its contents are whatever the last user left there.
pub struct Scratch<'a>(pub(crate) &'a mut [u8]);

impl<'a> Scratch<'a> {
    /// Cuts off an array, which uses up [`room`] for it.
    #[inline(always)]
    pub fn take<T: Pod>(&mut self, count: usize) -> &'a mut [T] {
        let (taken, rest) = core::mem::take(&mut self.0).split_at_mut(room(count, size_of::<T>()));
        self.0 = rest;
        bytemuck::cast_slice_mut(&mut taken[..count * size_of::<T>()])
    }

    /// Lends out all that is left.
    #[inline(always)]
    pub fn lend(&mut self) -> Scratch<'_> {
        Scratch(self.0)
    }
}

/// The bytes that an array takes from a [`Scratch`].
#[inline(always)]
pub(crate) const fn room(count: usize, size: usize) -> usize {
    (count * size + ALIGN - 1) & !(ALIGN - 1)
}
