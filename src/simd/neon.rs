//! The NEON backend of AArch64: 16 lanes, with nibble lookups for byte maps.
#![allow(unsafe_code)]

use core::arch::aarch64::{uint8x16_t as Vector, *};

use bytemuck::{bytes_of, cast, pod_read_unaligned};

use super::vector::{ByteMaps, COUNTING, MapList, Simd};

/// In each byte, the bit that stands for its lane among eight.
const OWN_BITS: [u64; 2] = [0x8040_2010_0804_0201; 2];

/// This module is compiled only for targets that have NEON, so there is nothing to detect.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Neon;

impl Simd for Neon {
    const LANES: usize = 16;
    type Vector = Vector;
    type Mask = Vector;
    /// The images of the low and the high nibbles.
    type Map = [Vector; 2];

    #[inline(never)]
    fn enter<T>(self, kernel: impl FnOnce() -> T) -> T {
        kernel()
    }

    #[cfg(feature = "wide")]
    intrinsics! {
        fn mul_low32(self, a: Vector, b: Vector) -> Vector { cast(vmulq_u32(cast(a), cast(b))) }
        fn add64(self, a: Vector, b: Vector) -> Vector { cast(vaddq_u64(cast(a), cast(b))) }
        fn mul_halves64(self, a: Vector, b: Vector) -> Vector { cast(vmull_u32(vmovn_u64(cast(a)), vmovn_u64(cast(b)))) }
        fn swap_halves64(self, a: Vector) -> Vector { cast(vrev64q_u32(cast(a))) }
    }

    binary_intrinsics! {
        and: vandq_u8,
        or: vorrq_u8,
        xor: veorq_u8,
        add8: vaddq_u8,
        sub8: vsubq_u8,
        min8: vminq_u8,
        max8: vmaxq_u8,
        equal8: vceqq_u8,
        add16: vaddq_u16,
        sub16: vsubq_u16,
        min16: vminq_u16,
        mul_low16: vmulq_u16,
        add32: vaddq_u32,
    }

    intrinsics! {
        fn splat8(self, value: u8) -> Vector { vdupq_n_u8(value) }
        fn splat16(self, value: u16) -> Vector { cast(vdupq_n_u16(value)) }
        fn splat32(self, value: u32) -> Vector { cast(vdupq_n_u32(value)) }
        fn splat_segment(self, bytes: &[u8]) -> Vector { self.load(bytes) }
        fn load_blocks(self, bytes: &[u8], _stride: usize) -> Vector { self.load(bytes) }
        fn shift_left16(self, a: Vector, bits: u32) -> Vector { cast(vshlq_u16(cast(a), vdupq_n_s16(bits as i16))) }
        fn shift_right16(self, a: Vector, bits: u32) -> Vector { cast(vshlq_u16(cast(a), vdupq_n_s16(-(bits as i16)))) }
        fn shift_down(self, a: Vector, lanes: usize) -> Vector { vqtbl1q_u8(a, self.load(&COUNTING[lanes..])) }
        fn add_halves32(self, sum: Vector) -> Vector { cast(vpaddlq_u16(cast(sum))) }
        fn byte_at(self, a: Vector, lane: usize) -> u8 { bytes_of(&self.broadcast(a, lane))[0] }
        fn broadcast(self, a: Vector, lane: usize) -> Vector { vqtbl1q_u8(a, self.splat8(lane as u8)) }
        fn spread_bit(self, a: Vector, index: usize) -> Vector { vtstq_u8(a, self.splat8(1 << index)) }
        fn unzip(self, a: Vector, b: Vector) -> [Vector; 2] { [vuzp1q_u8(a, b), vuzp2q_u8(a, b)] }
        fn zip(self, even: Vector, odd: Vector) -> [Vector; 2] { self.interleave(even, odd) }
        fn pick_in_blocks(self, a: Vector, indices: Vector) -> Vector { vqtbl1q_u8(a, indices) }
        fn interleave(self, a: Vector, b: Vector) -> [Vector; 2] { [vzip1q_u8(a, b), vzip2q_u8(a, b)] }
        fn signs(self, a: Vector) -> Vector { self.spread_bit(a, 7) }
        fn select(self, mask: Vector, a: Vector, b: Vector) -> Vector { vbslq_u8(mask, a, b) }
        fn is_zero(self, a: Vector) -> bool { vmaxvq_u32(cast(a)) == 0 }
        fn add_maps(self, a: Self::Map, b: Self::Map) -> Self::Map { [self.xor(a[0], b[0]), self.xor(a[1], b[1])] }

        fn store_low_bytes(self, a: Vector, bytes: &mut [u8]) {
            bytes[..4].copy_from_slice(&bytes_of(&vqtbl1q_u8(a, self.splat32(0x0C08_0400)))[..4]);
        }

        fn mul_high16(self, a: Vector, b: Vector) -> Vector {
            let low = vmull_u16(vget_low_u16(cast(a)), vget_low_u16(cast(b)));
            cast(vuzp2q_u16(cast(low), cast(vmull_high_u16(cast(a), cast(b)))))
        }

        fn count_planes32(self, low: Vector, high: Vector) -> Vector {
            cast(vpaddlq_u16(vpaddlq_u8(vmlaq_u8(vcntq_u8(low), vcntq_u8(high), self.splat8(2)))))
        }

        fn dot(self, sum: Vector, bytes: Vector, small: Vector) -> Vector { self.add16(sum, self.dot_pairs(bytes, small)) }

        fn dot_pairs(self, bytes: Vector, small: Vector) -> Vector {
            let low = vmull_u8(vget_low_u8(bytes), vget_low_u8(small));
            cast(vpaddq_u16(low, vmull_high_u8(bytes, small)))
        }

        fn shift_in<const BYTES: usize>(self, below: Vector, a: Vector) -> Vector {
            if BYTES == 1 { vextq_u8::<15>(below, a) } else { vextq_u8::<14>(below, a) }
        }

        fn lookup(self, table: &[u8; 256], len: usize, indices: Vector) -> Vector {
            let mut found = self.zero();
            let mut indices = indices;
            for rows in table.chunks_exact(64).take(len.div_ceil(64)) {
                // An index that is not in these rows leaves its lane as it is.
                found = vqtbx4q_u8(found, pod_read_unaligned(rows), indices);
                indices = self.sub8(indices, self.splat8(64));
            }
            found
        }

        fn to_bits(self, mask: Vector) -> u64 {
            let bits = self.and(mask, cast(OWN_BITS));
            // With lanes i and i + 8 side by side, one sum of 16-bit lanes gathers all the bits.
            let [paired, _] = self.interleave(bits, self.shift_down(bits, 8));
            u64::from(vaddvq_u16(cast(paired)))
        }

        fn to_mask(self, bits: u64) -> Vector {
            let bytes = vqtbl1q_u8(self.splat16(bits as u16), cast([0, 0x0101_0101_0101_0101u64]));
            vtstq_u8(bytes, cast(OWN_BITS))
        }

        fn segment_maps(self, maps: MapList<'_>, first: usize) -> Self::Map {
            let low = &maps.bytes[maps.start + 16 * first..];
            [self.load(low), self.load(&low[16 * maps.count..])]
        }

        fn store_heads<const WIDTH: usize>(self, a: Vector, bytes: &mut [u8]) {
            bytes[..WIDTH].copy_from_slice(&bytes_of(&a)[..WIDTH]);
        }

        fn map<const COUNT: usize>(self, maps: ByteMaps<'_, COUNT>, index: usize) -> Self::Map {
            cast(maps.nibbles[index])
        }

        fn apply(self, map: Self::Map, a: Vector) -> Vector {
            let low = vqtbl1q_u8(map[0], self.and(a, self.splat8(0x0F)));
            self.xor(low, vqtbl1q_u8(map[1], vshrq_n_u8::<4>(a)))
        }
    }
}
