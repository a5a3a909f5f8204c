//! The AVX2 backend: 32 lanes, with nibble shuffles for byte maps.
#![allow(unsafe_code)]

use core::arch::x86_64::{__m256i as Vector, *};

use bytemuck::{bytes_of, cast, pod_read_unaligned};
use seq_macro::seq;

use super::vector::{ByteMaps, COUNTING, MapList, Simd};

cpufeatures::new!(features, "avx2", "bmi1", "bmi2", "popcnt");

vpmulhuw!("avx2", Vector, ymm_reg);

/// Proof that the CPU has AVX2.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

impl Avx2 {
    #[inline]
    pub fn detect() -> Option<Self> {
        features::get().then_some(Self(()))
    }

    intrinsics! {
        /// Entry i of each half of `table` for a byte i below 16, and zero for one above 127.
        fn shuffle(self, table: Vector, indices: Vector) -> Vector { _mm256_shuffle_epi8(table, indices) }

        /// Swaps the middle two 64-bit quarters, which packing and unpacking leave out of order.
        fn swap_middle(self, a: Vector) -> Vector { _mm256_permute4x64_epi64::<0b11_01_10_00>(a) }

        fn nibbles(self, a: Vector) -> [Vector; 2] {
            [self.and(a, self.splat8(0x0F)), self.and(self.shift_right16(a, 4), self.splat8(0x0F))]
        }

        /// Looks the low nibble up in each row of a table, and lets the high bits choose among them.
        fn lookup_any(self, table: &[u8; 256], indices: Vector) -> Vector {
            let flipped = self.xor(indices, self.splat8(0x80));
            let mut rows = [indices; 8];
            let (low, high) = table.as_chunks::<16>().0.split_at(8);
            seq!(ROW in 0..8 {
                let below = self.shuffle(self.splat_segment(&low[ROW]), indices);
                rows[ROW] = self.or(below, self.shuffle(self.splat_segment(&high[ROW]), flipped));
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
    }
}

impl Simd for Avx2 {
    const LANES: usize = 32;
    type Vector = Vector;
    type Mask = Vector;
    /// The images of the low and the high nibbles.
    type Map = [Vector; 2];

    entry_points!("avx2,bmi1,bmi2,popcnt");

    #[cfg(feature = "wide")]
    intrinsics! {
        fn mul_low32(self, a: Vector, b: Vector) -> Vector { _mm256_mullo_epi32(a, b) }
        fn add64(self, a: Vector, b: Vector) -> Vector { _mm256_add_epi64(a, b) }
        fn mul_halves64(self, a: Vector, b: Vector) -> Vector { _mm256_mul_epu32(a, b) }
        fn swap_halves64(self, a: Vector) -> Vector { _mm256_shuffle_epi32::<0xB1>(a) }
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
        dot_pairs: _mm256_maddubs_epi16,
        equal8: _mm256_cmpeq_epi8,
    }

    intrinsics! {
        fn splat8(self, value: u8) -> Vector { _mm256_set1_epi8(value as i8) }
        fn splat16(self, value: u16) -> Vector { _mm256_set1_epi16(value as i16) }
        fn splat32(self, value: u32) -> Vector { _mm256_set1_epi32(value as i32) }
        fn shift_left16(self, a: Vector, bits: u32) -> Vector { _mm256_sll_epi16(a, _mm_cvtsi32_si128(bits as i32)) }
        fn shift_right16(self, a: Vector, bits: u32) -> Vector { _mm256_srl_epi16(a, _mm_cvtsi32_si128(bits as i32)) }
        fn signs(self, a: Vector) -> Vector { _mm256_cmpgt_epi8(self.zero(), a) }
        fn to_bits(self, mask: Vector) -> u64 { u64::from(_mm256_movemask_epi8(mask) as u32) }
        fn select(self, mask: Vector, a: Vector, b: Vector) -> Vector { _mm256_blendv_epi8(b, a, mask) }
        fn add_maps(self, a: Self::Map, b: Self::Map) -> Self::Map { [self.xor(a[0], b[0]), self.xor(a[1], b[1])] }

        /// A load of bytes that were just copied would wait for them, so they go by registers.
        fn load_partial(self, bytes: &[u8]) -> Vector {
            cast(match bytes.split_first_chunk::<16>() {
                Some((&half, rest)) => [cast(half), padded_half(rest)],
                None => [padded_half(bytes), [0; 2]],
            })
        }

        fn store_low_bytes(self, a: Vector, bytes: &mut [u8]) {
            let gathered = self.shuffle(a, self.splat32(0x0C08_0400));
            let joined = _mm256_permutevar8x32_epi32(gathered, cast([0, 4, 0, 0, 0, 0, 0, 0]));
            bytes[..8].copy_from_slice(&bytes_of(&joined)[..8]);
        }

        fn count_planes32(self, low: Vector, high: Vector) -> Vector {
            let ones = self.splat_segment(&[0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4]);
            let [low, low_upper] = self.nibbles(low);
            // Only the parity of `high` matters, so its nibbles can be folded first.
            let [high, _] = self.nibbles(self.xor(high, self.shift_right16(high, 4)));
            let low = self.add8(self.shuffle(ones, low), self.shuffle(ones, low_upper));
            let counts = self.add8(low, self.shuffle(self.add8(ones, ones), high));
            _mm256_madd_epi16(_mm256_maddubs_epi16(counts, self.splat8(1)), self.splat16(1))
        }

        fn dot(self, sum: Vector, bytes: Vector, small: Vector) -> Vector {
            self.add16(sum, self.dot_pairs(bytes, small))
        }

        fn add_halves32(self, sum: Vector) -> Vector {
            self.add32(self.and(sum, self.splat32(0xFFFF)), _mm256_srli_epi32::<16>(sum))
        }

        fn byte_at(self, a: Vector, lane: usize) -> u8 {
            // A store and a load take less time than a permutation between the halves.
            cast::<_, [u8; 32]>(a)[lane % 32]
        }

        fn shift_in<const BYTES: usize>(self, below: Vector, a: Vector) -> Vector {
            let seam = _mm256_permute2x128_si256::<0x21>(below, a);
            if BYTES == 1 { _mm256_alignr_epi8::<15>(a, seam) } else { _mm256_alignr_epi8::<14>(a, seam) }
        }

        fn xor_if_bit(self, sum: Vector, a: Vector, b: Vector, index: usize) -> Vector {
            // Applying the sign of a positive byte keeps a, and that of zero clears it.
            let kept = if index == 7 { self.and(a, self.signs(b)) } else { _mm256_sign_epi8(a, self.and(b, self.splat8(1 << index))) };
            self.xor(sum, kept)
        }

        fn unzip(self, a: Vector, b: Vector) -> [Vector; 2] {
            let low = self.splat16(0xFF);
            let even = _mm256_packus_epi16(self.and(a, low), self.and(b, low));
            let odd = _mm256_packus_epi16(self.shift_right16(a, 8), self.shift_right16(b, 8));
            [self.swap_middle(even), self.swap_middle(odd)]
        }

        fn zip(self, even: Vector, odd: Vector) -> [Vector; 2] {
            self.interleave(self.swap_middle(even), self.swap_middle(odd))
        }

        fn lookup(self, table: &[u8; 256], len: usize, indices: Vector) -> Vector {
            if len > 128 {
                return self.lookup_any(table, indices);
            }
            let mut found = self.zero();
            let mut indices = indices;
            for row in table.chunks_exact(16).take(len.div_ceil(16)) {
                found = self.or(found, self.pick_in_blocks(self.splat_segment(row), indices));
                indices = self.sub8(indices, self.splat8(16));
            }
            found
        }

        fn to_mask(self, bits: u64) -> Vector {
            const EACH: u64 = 0x0101_0101_0101_0101;
            let bytes = self.shuffle(self.splat32(bits as u32), cast([0, EACH, 2 * EACH, 3 * EACH]));
            let own_bit = cast([0x8040_2010_0804_0201u64; 4]);
            self.equal8(self.and(bytes, own_bit), own_bit)
        }

        fn segment_maps(self, maps: MapList<'_>, first: usize) -> Self::Map {
            let low = maps.start + 16 * first;
            [self.load(&maps.bytes[low..low + 32]), self.load(&maps.bytes[low + 16 * maps.count..][..32])]
        }

        fn pick_by_nibbles(self, a: Vector, indices: Vector) -> Vector { self.shuffle(a, indices) }

        fn splat_segment(self, bytes: &[u8]) -> Vector {
            _mm256_broadcastsi128_si256(pod_read_unaligned(&bytes[..16]))
        }

        fn store_heads<const WIDTH: usize>(self, a: Vector, bytes: &mut [u8]) {
            bytes[..WIDTH].copy_from_slice(&bytes_of(&a)[..WIDTH]);
            bytes[WIDTH..2 * WIDTH].copy_from_slice(&bytes_of(&a)[16..][..WIDTH]);
        }

        fn load_blocks(self, bytes: &[u8], stride: usize) -> Vector {
            _mm256_set_m128i(pod_read_unaligned(&bytes[stride..][..16]), pod_read_unaligned(&bytes[..16]))
        }

        fn pick_in_blocks(self, a: Vector, indices: Vector) -> Vector {
            // Saturation sets the top bit of every index above 15.
            self.shuffle(a, _mm256_adds_epu8(indices, self.splat8(0x70)))
        }

        fn interleave(self, a: Vector, b: Vector) -> [Vector; 2] {
            [_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b)]
        }

        fn shift_down(self, a: Vector, lanes: usize) -> Vector {
            self.shuffle(a, self.splat_segment(&COUNTING[lanes..]))
        }

        fn map<const COUNT: usize>(self, maps: ByteMaps<'_, COUNT>, index: usize) -> Self::Map {
            [self.splat_segment(&maps.nibbles[index]), self.splat_segment(&maps.nibbles[index][16..])]
        }

        fn apply(self, map: Self::Map, a: Vector) -> Vector {
            let [low, high] = self.nibbles(a);
            self.xor(self.shuffle(map[0], low), self.shuffle(map[1], high))
        }
    }
}

/// Fewer than 16 bytes followed by zeros, from two loads that overlap.
#[inline(always)]
fn padded_half(bytes: &[u8]) -> [u64; 2] {
    if let Some((&first, &last)) = bytes.first_chunk().zip(bytes.last_chunk()) {
        [u64::from_le_bytes(first), u64::from_le_bytes(last) >> 8 >> (8 * (15 - bytes.len()))]
    } else if let Some((&first, &last)) = bytes.first_chunk().zip(bytes.last_chunk()) {
        let high = u64::from(u32::from_le_bytes(last)) << (8 * (bytes.len() - 4));
        [u64::from(u32::from_le_bytes(first)) | high, 0]
    } else {
        [bytes.iter().rfold(0, |high, &byte| high << 8 | u64::from(byte)), 0]
    }
}
