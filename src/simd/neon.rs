//! The NEON backend of AArch64: 16 lanes, with nibble lookups for byte maps.
//!
//! Every `unsafe` block here calls intrinsics that touch no memory, and rests on one fact: this
//! module is compiled only for targets that have NEON, so there is nothing to detect.
#![allow(unsafe_code)]

use core::arch::aarch64::*;

use bytemuck::{bytes_of, cast, pod_read_unaligned};

use super::lanes::{FieldKernel, FieldTables};
use super::vector::{ByteMaps, COUNTING, MapList, MapsBytes, Simd};

/// The backend of a target that has NEON.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Neon;

type Vector = uint8x16_t;

/// In each byte, the bit that stands for its lane among eight.
const OWN_BITS: [u64; 2] = [0x8040_2010_0804_0201; 2];

impl Neon {
    /// Entry i of `table` for a byte i below 16, and zero for any other.
    #[inline(always)]
    fn shuffle(self, table: Vector, indices: Vector) -> Vector {
        // SAFETY: the target has NEON.
        unsafe { vqtbl1q_u8(table, indices) }
    }
}

/// Implements methods that are one intrinsic on two vectors, seen as wider lanes.
macro_rules! wide_intrinsics {
    ($($method:ident: $intrinsic:ident,)*) => {$(
        #[inline(always)]
        fn $method(self, a: Vector, b: Vector) -> Vector {
            // SAFETY: the target has NEON.
            cast(unsafe { $intrinsic(cast(a), cast(b)) })
        }
    )*};
}

impl Simd for Neon {
    const LANES: usize = 16;
    type Vector = Vector;
    type Mask = Vector;

    #[inline(never)]
    fn enter<T>(self, kernel: impl FnOnce() -> T) -> T {
        kernel()
    }

    #[inline(always)]
    fn run_on_field<K: FieldKernel>(self, field: FieldTables<'_>, kernel: K) -> K::Output {
        super::lanes::run_with_maps(self, field, kernel)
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
    }

    wide_intrinsics! {
        add16: vaddq_u16,
        sub16: vsubq_u16,
        min16: vminq_u16,
        mul_low16: vmulq_u16,
        add32: vaddq_u32,
    }

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Vector {
        pod_read_unaligned(&bytes[..16])
    }

    #[inline(always)]
    fn store(self, a: Vector, bytes: &mut [u8]) {
        bytes[..16].copy_from_slice(bytes_of(&a));
    }

    #[inline(always)]
    fn store_low_bytes(self, a: Vector, bytes: &mut [u8]) {
        bytes[..4].copy_from_slice(&bytes_of(&self.shuffle(a, self.splat32(0x0C08_0400)))[..4]);
    }

    #[inline(always)]
    fn splat8(self, value: u8) -> Vector {
        // SAFETY: the target has NEON.
        unsafe { vdupq_n_u8(value) }
    }

    #[inline(always)]
    fn splat16(self, value: u16) -> Vector {
        // SAFETY: the target has NEON.
        cast(unsafe { vdupq_n_u16(value) })
    }

    #[inline(always)]
    fn splat32(self, value: u32) -> Vector {
        // SAFETY: the target has NEON.
        cast(unsafe { vdupq_n_u32(value) })
    }

    #[inline(always)]
    fn mul_high16(self, a: Vector, b: Vector) -> Vector {
        let a = cast(a);
        let b = cast(b);
        // SAFETY: the target has NEON.
        cast(unsafe {
            let low = vmull_u16(vget_low_u16(a), vget_low_u16(b));
            vuzp2q_u16(cast(low), cast(vmull_high_u16(a, b)))
        })
    }

    #[inline(always)]
    fn shift_left16(self, a: Vector, bits: u32) -> Vector {
        // SAFETY: the target has NEON.
        cast(unsafe { vshlq_u16(cast(a), vdupq_n_s16(bits as i16)) })
    }

    #[inline(always)]
    fn shift_right16(self, a: Vector, bits: u32) -> Vector {
        // SAFETY: the target has NEON.
        cast(unsafe { vshlq_u16(cast(a), vdupq_n_s16(-(bits as i16))) })
    }

    #[inline(always)]
    fn count_planes32(self, low: Vector, high: Vector) -> Vector {
        // SAFETY: the target has NEON.
        cast(unsafe {
            let counts = vmlaq_u8(vcntq_u8(low), vcntq_u8(high), self.splat8(2));
            vpaddlq_u16(vpaddlq_u8(counts))
        })
    }

    #[inline(always)]
    fn dot(self, sum: Vector, bytes: Vector, small: Vector) -> Vector {
        // SAFETY: the target has NEON.
        let pairs = unsafe {
            let low = vmull_u8(vget_low_u8(bytes), vget_low_u8(small));
            vpaddq_u16(low, vmull_high_u8(bytes, small))
        };
        self.add16(sum, cast(pairs))
    }

    #[inline(always)]
    fn add_halves32(self, sum: Vector) -> Vector {
        // SAFETY: the target has NEON.
        cast(unsafe { vpaddlq_u16(cast(sum)) })
    }

    #[inline(always)]
    fn byte_at(self, a: Vector, lane: usize) -> u8 {
        bytes_of(&self.broadcast(a, lane))[0]
    }

    #[inline(always)]
    fn broadcast(self, a: Vector, lane: usize) -> Vector {
        self.shuffle(a, self.splat8(lane as u8))
    }

    #[inline(always)]
    fn shift_in<const BYTES: usize>(self, below: Vector, a: Vector) -> Vector {
        // SAFETY: the target has NEON.
        unsafe { if BYTES == 1 { vextq_u8::<15>(below, a) } else { vextq_u8::<14>(below, a) } }
    }

    #[inline(always)]
    fn spread_bit(self, a: Vector, index: usize) -> Vector {
        // SAFETY: the target has NEON.
        unsafe { vtstq_u8(a, self.splat8(1 << index)) }
    }

    #[inline(always)]
    fn unzip(self, a: Vector, b: Vector) -> [Vector; 2] {
        // SAFETY: the target has NEON.
        unsafe { [vuzp1q_u8(a, b), vuzp2q_u8(a, b)] }
    }

    #[inline(always)]
    fn zip(self, even: Vector, odd: Vector) -> [Vector; 2] {
        self.interleave(even, odd)
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 256], len: usize, mut indices: Vector) -> Vector {
        let mut found = self.zero();
        for rows in table.chunks_exact(64).take(len.div_ceil(64)) {
            // An index that is not in these rows leaves its lane as it is.
            // SAFETY: the target has NEON.
            found = unsafe { vqtbx4q_u8(found, pod_read_unaligned(rows), indices) };
            indices = self.sub8(indices, self.splat8(64));
        }
        found
    }

    #[inline(always)]
    fn signs(self, a: Vector) -> Vector {
        self.spread_bit(a, 7)
    }

    #[inline(always)]
    fn to_bits(self, mask: Vector) -> u64 {
        let bits = self.and(mask, cast(OWN_BITS));
        // With lanes i and i + 8 side by side, one sum of 16-bit lanes gathers all the bits.
        let [paired, _] = self.interleave(bits, self.shift_down(bits, 8));
        // SAFETY: the target has NEON.
        u64::from(unsafe { vaddvq_u16(cast(paired)) })
    }

    #[inline(always)]
    fn to_mask(self, bits: u64) -> Vector {
        let bytes = self.shuffle(self.splat16(bits as u16), cast([0, 0x0101_0101_0101_0101u64]));
        // SAFETY: the target has NEON.
        unsafe { vtstq_u8(bytes, cast(OWN_BITS)) }
    }

    #[inline(always)]
    fn select(self, mask: Vector, chosen: Vector, otherwise: Vector) -> Vector {
        // SAFETY: the target has NEON.
        unsafe { vbslq_u8(mask, chosen, otherwise) }
    }

    #[inline(always)]
    fn is_zero(self, a: Vector) -> bool {
        // SAFETY: the target has NEON.
        unsafe { vmaxvq_u32(cast(a)) == 0 }
    }
}

impl MapsBytes for Neon {
    /// The images of the low and the high nibbles.
    type Map = [Vector; 2];

    const GFNI: bool = false;
    const SEGMENT: usize = 16;

    #[inline(always)]
    fn segment_maps(self, maps: MapList<'_>, first: usize) -> Self::Map {
        let low = &maps.bytes[maps.start + 16 * first..];
        [self.load(low), self.load(&low[16 * maps.count..])]
    }

    #[inline(always)]
    fn splat_segment(self, bytes: &[u8]) -> Vector {
        self.load(bytes)
    }

    #[inline(always)]
    fn store_heads<const WIDTH: usize>(self, a: Vector, bytes: &mut [u8]) {
        bytes[..WIDTH].copy_from_slice(&bytes_of(&a)[..WIDTH]);
    }

    #[inline(always)]
    fn load_blocks(self, bytes: &[u8], _: usize) -> Vector {
        self.load(bytes)
    }

    #[inline(always)]
    fn interleave(self, a: Vector, b: Vector) -> [Vector; 2] {
        // SAFETY: the target has NEON.
        unsafe { [vzip1q_u8(a, b), vzip2q_u8(a, b)] }
    }

    #[inline(always)]
    fn shift_down(self, a: Vector, lanes: usize) -> Vector {
        self.shuffle(a, self.load(&COUNTING[lanes..]))
    }

    #[inline(always)]
    fn map<const COUNT: usize>(self, maps: ByteMaps<'_, COUNT>, index: usize) -> Self::Map {
        cast(maps.nibbles[index])
    }

    #[inline(always)]
    fn add_maps(self, a: Self::Map, b: Self::Map) -> Self::Map {
        [self.xor(a[0], b[0]), self.xor(a[1], b[1])]
    }

    #[inline(always)]
    fn apply(self, map: Self::Map, a: Vector) -> Vector {
        let low = self.and(a, self.splat8(0x0F));
        // SAFETY: the target has NEON.
        let high = unsafe { vshrq_n_u8::<4>(a) };
        self.xor(self.shuffle(map[0], low), self.shuffle(map[1], high))
    }
}
