//! Chien's search with a bit for each position, in a long cyclic code over GF(2^m).
//!
//! An element y is zero exactly when the trace Tr(g^b y) is for each b below m. As Tr(y^2) = Tr(y), the
//! terms of degree k, 2 k, 4 k and so on merge into one, Tr(c X^k). From position to position that is a
//! linear recurring sequence, and c only says where to start in it. So each b takes one load for each odd
//! k and each 8 vectors of positions, which is some five times as fast as multiplying.
//!
//! Bit i of byte j stands for the degree j + i ceil(n / 8), so that a later start is a later byte.

use core::ops::Range;

use super::key_equation::LayerError;
use crate::engine::bits::{Ones, first_bits};
use crate::engine::code::Part;
use crate::engine::memory::Region;
use crate::engine::scalar::field::BinaryField;
use crate::engine::tables::exponents::Exponents;
use crate::ring::field::Field;
use crate::ring::modulus::gcd;
use crate::ring::table::write_packed;
use crate::simd::Simd;

/// A shorter code, or one that has less than this share of its field, is searched by products.
const FEWEST_POSITIONS: usize = 256;
const SHARE: usize = 16;

const MOST_BYTES: usize = 2 << 20;

/// The most bytes of a sequence that are read at once.
const BLOCK: usize = 128;

/// An element for each b.
type Merged = [u16; PAST];
const PAST: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(crate) struct SequenceSearch {
    /// The greatest degree.
    pub degree: usize,
    exponents: Exponents,
    /// ceil(n / 8).
    span: usize,
    /// The bits of an element whose sum is its trace.
    trace: u32,
    /// For each odd k and each c, a `u32`: the byte of `sequences` at which Tr(c X^k) starts.
    starts: Region,
    /// For each i with 2^i up to the degree, the 2^i-th root of each g^e, for e up to the order of g plus 16.
    roots: Region,
    /// Zeros, and then for each odd k the *runs*: a period of each sequence, and a code's length more.
    sequences: Region,
}

impl SequenceSearch {
    /// Places the tables for locators up to a degree, unless they do not pay.
    pub const fn new(
        field: &Field,
        exponents: Exponents,
        length: usize,
        degree: usize,
        used: &mut usize,
    ) -> Option<Self> {
        let rows = degree.div_ceil(2);
        let size = field.size as usize;
        if length < FEWEST_POSITIONS
            || SHARE * length < size
            || rows == 0
            || 4 * rows > MOST_BYTES / size
        {
            return None;
        }
        let span = length.div_ceil(8);
        let mut search = Self {
            degree,
            exponents,
            span,
            trace: 0,
            starts: Region::EMPTY,
            roots: Region::EMPTY,
            sequences: Region::EMPTY,
        };
        let mut bytes = span + BLOCK;
        each!(row, 0..rows, {
            bytes += search.row_bytes(field, row);
            if bytes > MOST_BYTES {
                return None;
            }
        });
        each!(bit, 0..field.degree, {
            let mut trace = 0;
            each!(twist, 0..field.degree, { trace ^= field.pow(1 << bit, 1 << twist) });
            search.trace |= trace << bit;
        });
        search.starts = Region::after(used, 4 * rows * size);
        search.roots = Region::after(used, 2 * (size + PAST) * (degree.ilog2() as usize + 1));
        search.sequences = Region::after(used, bytes + BLOCK);
        Some(search)
    }

    /// log X^k at degree 1, and the number of different sequences, for the k of a row.
    const fn step(&self, field: &Field, row: usize) -> (usize, usize) {
        let step = (2 * row as u64 + 1) * self.exponents.locator as u64 % field.units() as u64;
        (step as usize, gcd(step as u128, field.units() as u128) as usize)
    }

    const fn row_bytes(&self, field: &Field, row: usize) -> usize {
        field.units() as usize + self.step(field, row).1 * self.span
    }

    /// An estimate of the compiler's steps for the whole of [`build`](Self::build).
    pub const fn steps(&self) -> u64 {
        4 * (self.starts.len + self.roots.len) as u64
    }

    /// Fills in some of the 2^m - 1 starts of each row, and the bit at each.
    pub const fn build(&self, field: &Field, bytes: &mut [u8], starts: Range<usize>) {
        let units = field.units() as usize;
        let antilog = field.antilog.get();
        let stride = field.size as usize + PAST;
        each!(twist, 0..self.roots.len / 2 / stride, {
            each!(log, starts.start..if starts.end == units { stride } else { starts.end }, {
                // Halving a logarithm rotates its bits.
                let root = antilog[((log % units) << (field.degree - twist)) % units];
                write_packed(bytes, 2, self.roots.start / 2 + twist * stride + log, root as u64);
            });
        });
        let mut first = self.span + BLOCK;
        each!(row, 0..self.degree.div_ceil(2), {
            let (step, runs) = self.step(field, row);
            let period = units / runs;
            let table = self.starts.start / 4 + row * field.size as usize;
            each!(index, starts.start..starts.end, {
                let run = first + index / period * (period + self.span);
                let offset = index % period;
                let element = antilog[(index / period + step * offset % units) % units];
                write_packed(bytes, 4, table + element as usize, (run + offset) as u64);
                each!(bit, 0..8 * ((element as u32 & self.trace).count_ones() as usize % 2), {
                    let mut at = (offset + period - bit * self.span % period) % period;
                    while at < period + self.span {
                        bytes[self.sequences.start + run + at] |= 1 << bit;
                        at += period;
                    }
                });
            });
            first += self.row_bytes(field, row);
        });
    }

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
