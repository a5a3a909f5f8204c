//! Unpacking symbols of 1, 2 or 4 bits on vectors. Each lane picks the byte that holds its symbol, masks
//! the others out, and looks up what is left of a nibble.

use core::array::from_fn;

use crate::simd::{Cpu, Simd, dispatch};

pub(super) struct Fields {
    cpu: Cpu,
    bits: usize,
    /// For each of 16 lanes, its byte and its bits there. Then the symbol that each nibble stands for.
    tables: [[u8; 16]; 3],
}

/// Runs of packed symbols that lie back to back, and the symbols and the bytes of each.
#[derive(Clone, Copy)]
pub(super) struct Runs<'a> {
    pub packed: &'a [u8],
    pub count: usize,
    pub symbols: usize,
    pub bytes: usize,
}

impl Fields {
    #[inline]
    pub fn new(cpu: Cpu, bits: usize, is_high_first: bool) -> Self {
        let shift = |lane: usize| (lane * bits % 8) ^ if is_high_first { 8 - bits } else { 0 };
        let tables = [
            from_fn(|lane| (lane * bits / 8) as u8),
            from_fn(|lane| ((1 << bits) - 1) << shift(lane)),
            from_fn(|nibble| nibble as u8 >> (nibble.trailing_zeros() as usize & 3 & !(bits - 1))),
        ];
        Self { cpu, bits, tables }
    }

    /// Unpacks runs into rows `stride` apart, and returns how many it has
    /// done. It stops where its loads would pass the end, and fills each row up to a whole vector.
    #[inline]
    pub fn unpack(&self, runs: Runs<'_>, rows: &mut [u8], stride: usize) -> usize {
        dispatch!(self.cpu, enter simd => self.unpack_on(simd, runs, rows, stride))
    }

    #[inline(always)]
    fn unpack_on<S: Simd>(&self, simd: S, runs: Runs<'_>, rows: &mut [u8], stride: usize) -> usize {
        let Runs { packed, count, symbols: length, bytes: bytes_apart } = runs;
        let masks = simd.load_blocks(&self.tables[1], 0);
        let symbols = simd.load_blocks(&self.tables[2], 0);
        // Up to 32 symbols lie within 16 bytes, which one load gives to all lanes.
        let per_block = 2 * (self.bits % 8);
        let (apart, offset) = if S::LANES <= 32 { (0, per_block as u8) } else { (per_block, 0) };
        let offsets = simd.select(simd.to_mask(!0xFFFF), simd.splat8(offset), simd.zero());
        let bytes = simd.add8(simd.load_blocks(&self.tables[0], 0), offsets);
        let step = S::LANES / 16 * per_block;
        let length = length.next_multiple_of(S::LANES);
        for row in 0..count {
            let Some(packed) =
                packed.get(row * bytes_apart..row * bytes_apart + length / S::LANES * step + 16)
            else {
                return row;
            };
            let mut at = 0;
            for plain in rows[row * stride..][..length].chunks_exact_mut(S::LANES) {
                let own =
                    simd.load_blocks(&packed[at..at + 16 + (S::LANES / 16 - 1) * apart], apart);
                let fields = simd.and(simd.pick_in_blocks(own, bytes), masks);
                let nibbles =
                    simd.and(simd.or(fields, simd.shift_right16(fields, 4)), simd.splat8(15));
                simd.store(simd.pick_in_blocks(symbols, nibbles), plain);
                at += step;
            }
        }
        count
    }
}
