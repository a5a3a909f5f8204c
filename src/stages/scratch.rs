//! Scratch space: one aligned block of bytes, cut into typed arrays.

use bytemuck::Pod;

use crate::code::plan::ALIGN;

/// What is left of a block. Its contents are whatever the last user left there.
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
