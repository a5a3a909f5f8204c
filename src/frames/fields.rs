//! Unpacking symbols of 1, 2 or 4 bits on vectors. Each lane picks the byte that holds its symbol, masks
//! the others out, and looks up what is left of a nibble.

use crate::simd::{Cpu, Simd, dispatch};

/// For each of 16 lanes, its byte and its bits there. Then the symbol that each nibble stands for.
pub(super) struct Fields {
    cpu: Cpu,
    bits: usize,
    tables: [[u8; 16]; 3],
}

impl Fields {
    #[inline]
    pub fn new(cpu: Cpu, bits: usize, is_high_first: bool) -> Self {
        let mut tables = [[0; 16]; 3];
        for lane in 0..16 {
            let shift = (lane * bits % 8) ^ if is_high_first { 8 - bits } else { 0 };
            tables[0][lane] = (lane * bits / 8) as u8;
            tables[1][lane] = ((1 << bits) - 1) << shift;
            tables[2][lane] = lane as u8 >> (lane.trailing_zeros() as usize & 3 & !(bits - 1));
        }
        Self { cpu, bits, tables }
    }

    /// Whether there are enough bytes after these symbols for the loads.
    #[inline(always)]
    pub fn reaches(&self, packed: &[u8], symbols: usize) -> bool {
        symbols.next_multiple_of(64) * self.bits / 8 + 16 <= packed.len()
    }

    /// Unpacks the first symbols, and more up to a multiple of 64.
    #[inline(always)]
    pub fn unpack(&self, packed: &[u8], symbols: usize, plain: &mut [u8]) {
        let plain = &mut plain[..symbols.next_multiple_of(64)];
        dispatch!(self.cpu, enter simd => self.unpack_on(simd, packed, plain))
    }

    #[inline(always)]
    fn unpack_on<S: Simd>(&self, simd: S, packed: &[u8], plain: &mut [u8]) {
        let bytes = simd.load_blocks(&self.tables[0], 0);
        let masks = simd.load_blocks(&self.tables[1], 0);
        let symbols = simd.load_blocks(&self.tables[2], 0);
        let stride = 2 * (self.bits % 8);
        for (index, plain) in plain.chunks_exact_mut(S::LANES).enumerate() {
            let own = &packed[index * S::LANES / 16 * stride..];
            let fields = simd.and(simd.pick_in_blocks(simd.load_blocks(own, stride), bytes), masks);
            let nibbles = simd.and(simd.or(fields, simd.shift_right16(fields, 4)), simd.splat8(15));
            simd.store(simd.pick_in_blocks(symbols, nibbles), plain);
        }
    }
}
