//! Chien's search with a bit for each position, in a long cyclic code over GF(2^m).
//!
//! An element y is zero exactly when the trace Tr(g^b y) is for each b below m. As Tr(y^2) = Tr(y), the
//! terms of degree k, 2 k, 4 k and so on merge into one, Tr(c X^k). From position to position that is a
//! linear recurring sequence, and c only says where to start in it. So each b takes one load for each odd
//! k and each 8 vectors of positions, which is some five times as fast as multiplying.
//!
//! Bit i of byte j stands for the degree j + i ceil(n / 8), so that a later start is a later byte.

use super::key_equation::LayerError;
use super::sequence_tables::{BLOCK, PAST, SequenceSearch};
use crate::engine::bits::{Ones, first_bits};
use crate::engine::code::Part;
use crate::engine::scalar::field::BinaryField;
use crate::simd::Simd;

/// An element for each b.
type Merged = [u16; PAST];

impl SequenceSearch {
    /// The `u32`s of workspace for [`find`](Self::find).
    pub const fn workspace(&self) -> usize {
        self.degree.div_ceil(2) * size_of::<Merged>() / 4
    }

    /// Sets the positions in `roots`, and their values to 1, if the polynomial of that degree with these
    /// coefficients has as many among them.
    #[inline(always)]
    pub fn find<S: Simd>(
        &self,
        simd: S,
        part: &Part,
        coefficient: impl Fn(usize) -> u32,
        roots: &mut [LayerError],
        workspace: &mut [u32],
    ) -> bool {
        let field = BinaryField::new(&part.local.field);
        let m = field.degree;
        let tables: &[u16] = part.table(self.roots);
        // The 2^twist-th roots of each g^b times a coefficient.
        let term = |power, twist: usize| -> Merged {
            match coefficient(power) {
                0 => [0; _],
                own => *tables[twist * ((1 << m) + PAST) + field.log(own) as usize..]
                    .first_chunk()
                    .expect("the table goes on"),
            }
        };
        let merged: &mut [Merged] = &mut bytemuck::cast_slice_mut::<_, u16>(workspace)
            .as_chunks_mut()
            .0[..roots.len().div_ceil(2)];
        for (power, sums) in (1..).step_by(2).zip(&mut *merged) {
            *sums = term(power, 0);
            for twist in (1..).take_while(|twist| power << twist <= roots.len()) {
                let own = term(power << twist, twist);
                *sums = core::array::from_fn(|bit| sums[bit] ^ own[bit]);
            }
        }
        let constants = term(0, 0);

        let starts: &[u32] = part.table(self.starts);
        let sequences: &[u8] = part.table(self.sequences);
        let held = (3 * BLOCK / 4).div_ceil(S::LANES);
        let mut count = 0;
        for first in (0..self.span).step_by(held * S::LANES) {
            let sequences = &sequences[first..];
            let mut misses = [simd.zero(); BLOCK / 16];
            for (bit, &constant) in constants[..m].iter().enumerate() {
                let mut sums = [simd.splat8(
                    ((u32::from(constant) & self.trace).count_ones() as u8 & 1).wrapping_neg(),
                ); BLOCK / 16];
                for (row, merged) in merged.iter().enumerate() {
                    let start = starts[(row << m) + usize::from(merged[bit])];
                    let own = &sequences[start as usize..start as usize + held * S::LANES];
                    for (index, sum) in sums[..held].iter_mut().enumerate() {
                        *sum = simd.xor(*sum, simd.load(&own[index * S::LANES..]));
                    }
                }
                for (miss, &sum) in misses[..held].iter_mut().zip(&sums) {
                    *miss = simd.or(*miss, sum);
                }
            }
            for (index, &miss) in misses[..held].iter().enumerate() {
                let first = first + index * S::LANES;
                let hits = simd.xor(miss, simd.splat8(0xFF));
                let present = first_bits(self.span.saturating_sub(first).min(S::LANES));
                for lane in Ones(!simd.zero_bits(hits) & present) {
                    let degrees = Ones(simd.byte_at(hits, lane).into())
                        .map(|bit| first + lane + bit * self.span);
                    for degree in degrees.filter(|&degree| degree < part.length()) {
                        // Only the zero polynomial has more roots than its degree.
                        let Some(root) = roots.get_mut(count) else { return false };
                        *root = LayerError { position: self.exponents.degree(degree), value: 1 };
                        count += 1;
                    }
                }
            }
        }
        count == roots.len()
    }
}
