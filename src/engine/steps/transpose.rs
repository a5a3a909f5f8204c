//! Between a run of bytes for each word and a lane for each word.

use seq_macro::seq;

use crate::simd::Simd;

/// Fills row i, of a multiple of 16, with byte i of each word. The words lie `stride` bytes apart.
#[inline(always)]
pub(crate) fn load_rows<S: Simd>(simd: S, words: &[u8], stride: usize, rows: &mut [S::Vector]) {
    for (block, rows) in rows.as_chunks_mut::<16>().0.iter_mut().enumerate() {
        let mut square = [simd.zero(); 16];
        for (word, vector) in square.iter_mut().enumerate() {
            *vector = simd.load_blocks(&words[word * stride + 16 * block..], 16 * stride);
        }
        *rows = transpose(simd, square);
    }
}

/// The inverse of [`load_rows`] for 16 rows, and for the first `count` words only.
#[inline(always)]
pub(crate) fn store_rows<S: Simd>(
    simd: S,
    rows: [S::Vector; 16],
    words: &mut [u8],
    stride: usize,
    count: usize,
) {
    let square = transpose(simd, rows);
    let blocks: &[[u8; 16]] = bytemuck::cast_slice(&square);
    for word in 0..count.min(S::LANES) {
        let at = word * stride;
        words[at..at + 16].copy_from_slice(&blocks[word % 16 * (S::LANES / 16) + word / 16]);
    }
}

/// Transposes each of the squares of 16 by 16 bytes that lie side by side in 16 vectors.
#[inline(always)]
fn transpose<S: Simd>(simd: S, mut square: [S::Vector; 16]) -> [S::Vector; 16] {
    // A perfect shuffle rotates the bits of an entry's row and column by one, so four swap them.
    seq!(_ in 0..4 {
        let halves = square;
        seq!(I in 0..8 {
            square.as_chunks_mut().0[I] = simd.interleave(halves[I], halves[8..][I]);
        });
    });
    square
}
