//! What the two layouts of a matrix over Z_q have in common.

use super::product_tables::Product;
use crate::engine::memory::ALIGN;
use crate::engine::word::symbols::Symbols;
use crate::ring::tables::RingTables;
use crate::simd::Simd;

/// A line of a block of the matrix.
pub(crate) type Line = [u8; ALIGN];

/// A matrix, and how to read the words that it multiplies.
#[derive(Clone, Copy)]
pub(crate) struct Multiplication<'a> {
    pub product: &'a Product,
    pub matrix: &'a [Line],
    /// It gives the radices of a symbol that has several digits.
    pub ring: &'a RingTables,
    pub symbols: &'a Symbols,
}

/// One of the layouts of [`Product`].
pub(super) trait Layout {
    /// Writes a word's digits in the order in which the matrix meets them.
    fn split<S: Simd>(simd: S, by: &Multiplication, word: &[u8], digits: &mut [u64]);

    /// The reduced sums of each word of a tile with its rows.
    fn multiply<S: Simd, const WORDS: usize>(simd: S, tile: Tile<WORDS>) -> [S::Vector; WORDS];
}

/// The digits of some words, and a vector's worth of rows: those from `offset` on in a block's lines.
pub(super) struct Tile<'a, const WORDS: usize> {
    pub product: &'a Product,
    pub block: &'a [Line],
    pub offset: usize,
    pub digits: [&'a [u32]; WORDS],
}
