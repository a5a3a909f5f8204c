//! A run of words on its way through a syndrome kernel.

use crate::engine::code::Part;
use crate::engine::memory::{ALIGN, Scratch};
use crate::simd::{ByteMaps, HAS_VECTORS, Simd, prefetch};

/// At most 64 inputs, and room for an output of each.
pub(crate) struct Run<'a> {
    pub count: usize,
    pub inputs: &'a [u8],
    /// The bytes from one input to the next.
    pub input_stride: usize,
    pub outputs: &'a mut [u8],
    pub output_stride: usize,
    pub scratch: Scratch<'a>,
}

impl Run<'_> {
    /// One input, its output and scratch space. It asks for the same input of the next run meanwhile.
    #[inline(always)]
    pub fn at(&mut self, index: usize) -> (&[u8], &mut [u8], &mut [u8]) {
        let rest = &self.inputs[index * self.input_stride..];
        prefetch_lines(rest, self.count * self.input_stride, self.input_stride);
        let output = &mut self.outputs[index * self.output_stride..][..self.output_stride];
        (&rest[..self.input_stride], output, self.scratch.0)
    }
}

/// Asks for the cache lines of some bytes, as far as there are any.
#[inline(always)]
pub(super) fn prefetch_lines(words: &[u8], start: usize, bytes: usize) {
    let mut at = start;
    while HAS_VECTORS && at < words.len().min(start + bytes) {
        prefetch(words, at);
        at += ALIGN;
    }
}

/// The map from the symbols of a binary field to its byte elements.
#[inline(always)]
pub(super) fn symbol_map<S: Simd>(simd: S, part: &Part) -> S::Map {
    simd.map(ByteMaps::<1>::new(part.table(part.plan.symbol_map)), 0)
}
