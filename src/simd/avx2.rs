//! The AVX2 backend: 32 lanes, with nibble shuffles for byte maps.
//!
//! Every `unsafe` block here calls intrinsics that touch no memory, and rests on one fact: an
//! [`Avx2`] exists only after `detect` has found their instructions.
#![allow(unsafe_code)]

use core::arch::x86_64::*;

use bytemuck::{bytes_of, cast, pod_read_unaligned};
use seq_macro::seq;

use super::lanes::{FieldKernel, FieldTables};
use super::vector::{ByteMaps, COUNTING, MapList, MapsBytes, Simd};

cpufeatures::new!(features, "avx2", "bmi1", "bmi2", "popcnt");

/// Proof that the CPU has AVX2.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        features::get().then_some(Self(()))
    }

    /// The same 16 bytes in both halves.
    #[inline(always)]
    fn table(self, bytes: &[u8]) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_broadcastsi128_si256(pod_read_unaligned(&bytes[..16])) }
    }

    /// Entry i of each half of `table` for a byte i below 16, and zero for one above 127.
    #[inline(always)]
    fn shuffle(self, table: __m256i, indices: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_shuffle_epi8(table, indices) }
    }

    #[inline(always)]
    fn nibbles(self, a: __m256i) -> [__m256i; 2] {
        [self.and(a, self.splat8(0x0F)), self.and(self.shift_right16(a, 4), self.splat8(0x0F))]
    }

    /// Looks the low nibble up in each row of a table, and lets the high bits choose among them.
    #[inline(always)]
    fn lookup_any(self, table: &[u8; 256], indices: __m256i) -> __m256i {
        let flipped = self.xor(indices, self.splat8(0x80));
        let mut rows = [indices; 8];
        let (halves, _) = table.as_chunks::<16>();
        seq!(ROW in 0..8 {
        let low = self.table(&halves[ROW]);
        let high = self.table(&halves[8..][ROW]);
                    rows[ROW] = self.or(self.shuffle(low, indices), self.shuffle(high, flipped));
                });
        seq!(BIT in 4..7 {
            // A selection reads only the top bit of each byte.
            let odd = self.shift_left16(indices, 7 - BIT);
            for pair in 0..64 >> BIT {
                rows[pair] = self.select(odd, rows[2 * pair + 1], rows[2 * pair]);
            }
        });
        rows[0]
    }

    /// Swaps the middle two 64-bit quarters, which packing and unpacking leave out of order.
    #[inline(always)]
    fn swap_middle(self, a: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_permute4x64_epi64::<0b11_01_10_00>(a) }
    }
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn enabled<T>(kernel: impl FnOnce() -> T) -> T {
    kernel()
}

vpmulhuw!("avx2", __m256i, ymm_reg);

impl Simd for Avx2 {
    const LANES: usize = 32;
    type Vector = __m256i;
    type Mask = __m256i;

    #[inline(always)]
    fn enter<T>(self, kernel: impl FnOnce() -> T) -> T {
        // SAFETY: `detect` checked the features that `enabled` turns on.
        unsafe { enabled(kernel) }
    }

    #[inline(always)]
    fn run_on_field<K: FieldKernel>(self, field: FieldTables<'_>, kernel: K) -> K::Output {
        super::lanes::run_with_maps(self, field, kernel)
    }

    binary_intrinsics! {
        and: _mm256_and_si256,
        or: _mm256_or_si256,
        xor: _mm256_xor_si256,
        add8: _mm256_add_epi8,
        sub8: _mm256_sub_epi8,
        min8: _mm256_min_epu8,
        max8: _mm256_max_epu8,
        add16: _mm256_add_epi16,
        sub16: _mm256_sub_epi16,
        min16: _mm256_min_epu16,
        mul_low16: _mm256_mullo_epi16,
        mul_high16: vpmulhuw,
        add32: _mm256_add_epi32,
        equal8: _mm256_cmpeq_epi8,
    }

    prefetch!();

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> __m256i {
        pod_read_unaligned(&bytes[..32])
    }

    /// A load of bytes that were just copied would wait for them, so they go by registers.
    #[inline(always)]
    fn load_partial(self, bytes: &[u8]) -> __m256i {
        cast(match bytes.split_first_chunk::<16>() {
            Some((&half, rest)) => [cast(half), padded_half(rest)],
            None => [padded_half(bytes), [0; 2]],
        })
    }

    #[inline(always)]
    fn store(self, a: __m256i, bytes: &mut [u8]) {
        bytes[..32].copy_from_slice(bytes_of(&a));
    }

    #[inline(always)]
    fn store_low_bytes(self, a: __m256i, bytes: &mut [u8]) {
        let gathered = self.shuffle(a, self.splat32(0x0C08_0400));
        // SAFETY: `self` proves AVX2.
        let joined =
            unsafe { _mm256_permutevar8x32_epi32(gathered, cast([0, 4, 0, 0, 0, 0, 0, 0])) };
        bytes[..8].copy_from_slice(&bytes_of(&joined)[..8]);
    }

    #[inline(always)]
    fn splat8(self, value: u8) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_set1_epi8(value as i8) }
    }

    #[inline(always)]
    fn splat16(self, value: u16) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_set1_epi16(value as i16) }
    }

    #[inline(always)]
    fn splat32(self, value: u32) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_set1_epi32(value as i32) }
    }

    #[inline(always)]
    fn shift_left16(self, a: __m256i, bits: u32) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_sll_epi16(a, _mm_cvtsi32_si128(bits as i32)) }
    }

    #[inline(always)]
    fn shift_right16(self, a: __m256i, bits: u32) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_srl_epi16(a, _mm_cvtsi32_si128(bits as i32)) }
    }

    #[inline(always)]
    fn count_planes32(self, low: __m256i, high: __m256i) -> __m256i {
        let ones = self.table(&[0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4]);
        let [low, low_upper] = self.nibbles(low);
        // Only the parity of `high` matters, so its nibbles can be folded first.
        let [high, _] = self.nibbles(self.xor(high, self.shift_right16(high, 4)));
        let low = self.add8(self.shuffle(ones, low), self.shuffle(ones, low_upper));
        let counts = self.add8(low, self.shuffle(self.add8(ones, ones), high));
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_madd_epi16(_mm256_maddubs_epi16(counts, self.splat8(1)), self.splat16(1)) }
    }

    #[inline(always)]
    fn dot(self, sum: __m256i, bytes: __m256i, small: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        self.add16(sum, unsafe { _mm256_maddubs_epi16(bytes, small) })
    }

    #[inline(always)]
    fn add_halves32(self, sum: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        self.add32(self.and(sum, self.splat32(0xFFFF)), unsafe { _mm256_srli_epi32::<16>(sum) })
    }

    #[inline(always)]
    fn byte_at(self, a: __m256i, lane: usize) -> u8 {
        // SAFETY: `self` proves AVX2.
        let four = unsafe {
            _mm256_cvtsi256_si32(_mm256_permutevar8x32_epi32(a, self.splat32(lane as u32 / 4)))
        };
        (four >> (lane % 4 * 8)) as u8
    }

    #[inline(always)]
    fn shift_in<const BYTES: usize>(self, below: __m256i, a: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let straddling = _mm256_permute2x128_si256::<0x21>(below, a);
            if BYTES == 1 {
                _mm256_alignr_epi8::<15>(a, straddling)
            } else {
                _mm256_alignr_epi8::<14>(a, straddling)
            }
        }
    }

    #[inline(always)]
    fn unzip(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
        let low = self.splat16(0xFF);
        let high = 8;
        // SAFETY: `self` proves AVX2.
        let (even, odd) = unsafe {
            (
                _mm256_packus_epi16(self.and(a, low), self.and(b, low)),
                _mm256_packus_epi16(self.shift_right16(a, high), self.shift_right16(b, high)),
            )
        };
        [self.swap_middle(even), self.swap_middle(odd)]
    }

    #[inline(always)]
    fn zip(self, even: __m256i, odd: __m256i) -> [__m256i; 2] {
        self.interleave(self.swap_middle(even), self.swap_middle(odd))
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 256], len: usize, mut indices: __m256i) -> __m256i {
        if len > 128 {
            return self.lookup_any(table, indices);
        }
        let mut found = self.zero();
        for row in table.chunks_exact(16).take(len.div_ceil(16)) {
            // Saturation sets the top bit of every index that is not in this row.
            // SAFETY: `self` proves AVX2.
            let in_row = unsafe { _mm256_adds_epu8(indices, self.splat8(0x70)) };
            found = self.or(found, self.shuffle(self.table(row), in_row));
            indices = self.sub8(indices, self.splat8(16));
        }
        found
    }

    #[inline(always)]
    fn signs(self, a: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_cmpgt_epi8(self.zero(), a) }
    }

    #[inline(always)]
    fn to_bits(self, mask: __m256i) -> u64 {
        // SAFETY: `self` proves AVX2.
        u64::from(unsafe { _mm256_movemask_epi8(mask) } as u32)
    }

    #[inline(always)]
    fn to_mask(self, bits: u64) -> __m256i {
        const EACH: u64 = 0x0101_0101_0101_0101;
        let bytes = self.shuffle(self.splat32(bits as u32), cast([0, EACH, 2 * EACH, 3 * EACH]));
        let own_bit = cast([0x8040_2010_0804_0201u64; 4]);
        self.equal8(self.and(bytes, own_bit), own_bit)
    }

    #[inline(always)]
    fn select(self, mask: __m256i, chosen: __m256i, otherwise: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_blendv_epi8(otherwise, chosen, mask) }
    }
}

impl MapsBytes for Avx2 {
    /// The images of the low and the high nibbles.
    type Map = [__m256i; 2];

    const GFNI: bool = false;
    const SEGMENT: usize = 16;

    #[inline(always)]
    fn segment_maps(self, maps: MapList<'_>, first: usize) -> Self::Map {
        let low = maps.start + 16 * first;
        [
            self.load(&maps.bytes[low..low + 32]),
            self.load(&maps.bytes[low + 16 * maps.count..][..32]),
        ]
    }

    #[inline(always)]
    fn splat_segment(self, bytes: &[u8]) -> __m256i {
        self.table(bytes)
    }

    #[inline(always)]
    fn store_heads<const WIDTH: usize>(self, a: __m256i, bytes: &mut [u8]) {
        bytes[..WIDTH].copy_from_slice(&bytes_of(&a)[..WIDTH]);
        bytes[WIDTH..2 * WIDTH].copy_from_slice(&bytes_of(&a)[16..][..WIDTH]);
    }

    #[inline(always)]
    fn load_blocks(self, bytes: &[u8], stride: usize) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            _mm256_set_m128i(
                pod_read_unaligned(&bytes[stride..][..16]),
                pod_read_unaligned(&bytes[..16]),
            )
        }
    }

    #[inline(always)]
    fn interleave(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
        // SAFETY: `self` proves AVX2.
        unsafe { [_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b)] }
    }

    #[inline(always)]
    fn shift_down(self, a: __m256i, lanes: usize) -> __m256i {
        self.shuffle(a, self.table(&COUNTING[lanes..]))
    }

    #[inline(always)]
    fn map<const COUNT: usize>(self, maps: ByteMaps<'_, COUNT>, index: usize) -> Self::Map {
        [self.table(&maps.nibbles[index]), self.table(&maps.nibbles[index][16..])]
    }

    #[inline(always)]
    fn add_maps(self, a: Self::Map, b: Self::Map) -> Self::Map {
        [self.xor(a[0], b[0]), self.xor(a[1], b[1])]
    }

    #[inline(always)]
    fn apply(self, map: Self::Map, a: __m256i) -> __m256i {
        let [low, high] = self.nibbles(a);
        self.xor(self.shuffle(map[0], low), self.shuffle(map[1], high))
    }
}

/// Fewer than 16 bytes followed by zeros, from two loads that overlap.
#[inline(always)]
fn padded_half(bytes: &[u8]) -> [u64; 2] {
    if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        [u64::from_le_bytes(first), u64::from_le_bytes(last) >> 8 >> (8 * (15 - bytes.len()))]
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let high = u64::from(u32::from_le_bytes(last)) << (8 * (bytes.len() - 4));
        [u64::from(u32::from_le_bytes(first)) | high, 0]
    } else {
        [bytes.iter().rfold(0, |high, &byte| high << 8 | u64::from(byte)), 0]
    }
}
