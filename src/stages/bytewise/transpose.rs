//! From a run of bytes for each word to a lane for each word.

use crate::simd::MapsBytes;

/// Fills row i, of a multiple of 16, with byte i of each word. The words lie `stride` bytes apart.
#[inline(always)]
pub(super) fn load_rows<S: MapsBytes>(
    simd: S,
    words: &[u8],
    stride: usize,
    rows: &mut [S::Vector],
) {
    for (block, rows) in rows.as_chunks_mut::<16>().0.iter_mut().enumerate() {
        let mut square = [simd.zero(); 16];
        for (word, vector) in square.iter_mut().enumerate() {
            *vector = simd.load_blocks(&words[word * stride + 16 * block..], 16 * stride);
        }
        // A perfect shuffle rotates the bits of an entry's row and column by one, so four swap them.
        seq_macro::seq!(_ in 0..4 {
            let halves = square;
            seq_macro::seq!(I in 0..8 {
                square.as_chunks_mut().0[I] = simd.interleave(halves[I], halves[8..][I]);
            });
        });
        *rows = square;
    }
}
