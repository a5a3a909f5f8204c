//! The product of one word with a matrix over GF(2^m), 8 < m <= 16, by sums alone.
//!
//! The product is linear over GF(2) in each symbol. So a symbol is cut into two to four pieces, and its
//! column is added to a *bucket* for the value of each. The buckets whose values have bit b set sum to
//! the columns whose symbols have it, and only those m sums are multiplied. Without GFNI that is nearly
//! twice as fast as Horner's rule.

use bytemuck::{cast_slice, pod_read_unaligned};
use seq_macro::seq;

use crate::engine::code::Part;
use crate::engine::field::lanes::Lanes;
use crate::engine::memory::Scratch;
use crate::ring::table::read_packed;

/// With fewer columns than this, clearing and summing the buckets takes longer than the products.
pub(super) const FEWEST_COLUMNS: usize = 48;

/// The widest vector of a backend without GFNI.
const MOST_LANES: usize = 32;

/// The scratch space of [`sum_columns`].
pub(super) const fn scratch_bytes(part: &Part) -> usize {
    let (pieces, bits) = pieces(part.local.field.degree);
    (pieces << bits) * MOST_LANES * size_of::<u16>()
}

/// The pieces of a symbol, and the bits in each.
#[inline(always)]
const fn pieces(degree: usize) -> (usize, usize) {
    match degree {
        ..=10 => (2, 5),
        11..=15 => (3, 5),
        _ => (4, 4),
    }
}

/// One vector of the product of some symbols with columns that lie `stride` elements apart.
#[inline(always)]
pub(super) fn sum_columns<L: Lanes>(
    lanes: L,
    part: &Part,
    symbols: &[u8],
    columns: &[L::Element],
    stride: usize,
    scratch: Scratch,
) -> L::Vector {
    let columns = Columns { lanes, part, symbols, columns, stride };
    match pieces(part.local.field.degree) {
        (2, _) => columns.sum::<2, 32>(scratch),
        (3, _) => columns.sum::<3, 32>(scratch),
        _ => columns.sum::<4, 16>(scratch),
    }
}

struct Columns<'a, L: Lanes> {
    lanes: L,
    part: &'a Part<'a>,
    symbols: &'a [u8],
    columns: &'a [L::Element],
    stride: usize,
}

impl<L: Lanes> Columns<'_, L> {
    /// Buckets hold elements as they lie in memory, since a sum of bits takes no notice of their order.
    #[inline(always)]
    fn sum<const PIECES: usize, const VALUES: usize>(&self, mut scratch: Scratch) -> L::Vector {
        let Self { lanes, part, symbols, columns, stride } = *self;
        let size = size_of::<L::Element>();
        let bits = VALUES.ilog2() as usize;
        let buckets: &mut [[L::Vector; VALUES]; PIECES] = &mut scratch.take(1)[0];
        buckets.as_flattened_mut().fill(lanes.zero());
        // The symbols are read many at a time, so that no bucket's address waits for an earlier store.
        let (blocks, rest) = symbols.as_chunks::<16>();
        let per_block = 16 / size;
        for (index, block) in blocks.iter().enumerate() {
            let columns = &columns[index * per_block * stride..];
            let block = u128::from_le_bytes(*block);
            if stride == L::WIDTH {
                let columns = &columns[..per_block * L::WIDTH];
                seq!(AT in 0..16 {
                    let at = AT;
                    if at < per_block {
                        let symbol = block.unbounded_shr(8 * (at * size) as u32) as usize;
                        self.add(buckets, symbol, &columns[at * L::WIDTH..]);
                    }
                });
            } else {
                for at in 0..per_block {
                    self.add(buckets, (block >> (8 * at * size)) as usize, &columns[at * stride..]);
                }
            }
        }
        for at in 0..rest.len() / size {
            self.add(
                buckets,
                read_packed(rest, size, at) as usize,
                &columns[(blocks.len() * per_block + at) * stride..],
            );
        }

        let elements: &[u8] = part.table(part.plan.symbol_elements);
        let mut product = lanes.zero();
        for (piece, buckets) in buckets.iter_mut().enumerate() {
            for bit in (0..bits).rev() {
                let (without, with) = buckets.split_at_mut(1 << bit);
                let mut sum = lanes.zero();
                for (without, &with) in without.iter_mut().zip(&*with) {
                    *without = lanes.add(*without, with);
                    sum = lanes.add(sum, with);
                }
                let symbol = 1 << (piece * bits + bit);
                if symbol < part.local.field.size as usize {
                    let element = if elements.is_empty() {
                        symbol as u64
                    } else {
                        read_packed(elements, size, symbol)
                    };
                    let sum = lanes.load(cast_slice(core::slice::from_ref(&sum)));
                    product = lanes
                        .add(product, lanes.scale(lanes.factor(lanes.encode(element as u32)), sum));
                }
            }
        }
        product
    }

    /// Adds a column for the symbol in the low bits of an integer.
    #[inline(always)]
    fn add<const VALUES: usize>(
        &self,
        buckets: &mut [[L::Vector; VALUES]],
        mut rest: usize,
        column: &[L::Element],
    ) {
        let column = pod_read_unaligned(cast_slice(&column[..L::WIDTH]));

        for buckets in buckets {
            buckets[rest % VALUES] = self.lanes.add(buckets[rest % VALUES], column);
            rest /= VALUES;
        }
    }
}
