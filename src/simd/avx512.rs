//! The AVX-512 backend: 64 lanes, with GFNI for byte maps and VNNI for dot products.
#![allow(unsafe_code)]

use core::arch::x86_64::{__m512i as Vector, *};

use bytemuck::{bytes_of, cast, pod_read_unaligned};
use seq_macro::seq;

use super::vector::{ByteMaps, COUNTING, MapList, Simd, list_ones};

cpufeatures::new! {
    features, "avx512f", "avx512bw", "avx512dq", "avx512vl", "avx512vbmi", "avx512vbmi2", "avx512vnni",
    "avx512vpopcntdq", "gfni", "bmi1", "bmi2", "popcnt"
}

vpmulhuw!("avx512bw", Vector, zmm_reg);

/// The indices of the even bytes of two vectors, and those that interleave their low halves.
#[allow(clippy::identity_op, reason = "lane 0 is written as the others are")]
const PERMUTATIONS: [[u8; 64]; 2] = seq!(LANE in 0..32 {
    [[#(LANE << 1,)* #(64 | LANE << 1,)*], [#(LANE, 64 | LANE,)*]]
});

/// Proof that the CPU has AVX-512 and GFNI.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(());

impl Avx512 {
    #[inline]
    pub fn detect() -> Option<Self> {
        features::get().then_some(Self(()))
    }

    intrinsics! {
        /// Picks from the bytes of a, by the low 6 bits of each index.
        fn pick(self, a: Vector, indices: Vector) -> Vector { _mm512_permutexvar_epi8(indices, a) }

        /// Picks from the 128 bytes of a followed by b, by the low 7 bits of each index.
        fn permute(self, a: Vector, b: Vector, indices: Vector) -> Vector { _mm512_permutex2var_epi8(a, indices, b) }

        /// Permutes by some indices, and by the same plus an offset.
        fn permute_twice(self, a: Vector, b: Vector, indices: [u8; 64], offset: u8) -> [Vector; 2] {
            [self.permute(a, b, cast(indices)), self.permute(a, b, self.add8(cast(indices), self.splat8(offset)))]
        }
    }
}

impl Simd for Avx512 {
    const LANES: usize = 64;
    const SEGMENT: usize = 8;
    const GFNI: bool = true;
    const DOT_IN_HALVES: bool = false;
    type Vector = Vector;
    type Mask = u64;
    /// The bit matrix, in each 64-bit lane.
    type Map = Vector;

    entry_points!(
        "avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi,avx512vbmi2,avx512vnni,avx512vpopcntdq,gfni,bmi1,bmi2,popcnt"
    );

    #[cfg(feature = "wide")]
    intrinsics! {
        fn mul_low32(self, a: Vector, b: Vector) -> Vector { _mm512_mullo_epi32(a, b) }
        fn add64(self, a: Vector, b: Vector) -> Vector { _mm512_add_epi64(a, b) }
        fn mul_halves64(self, a: Vector, b: Vector) -> Vector { _mm512_mul_epu32(a, b) }
        fn swap_halves64(self, a: Vector) -> Vector { _mm512_shuffle_epi32::<0xB1>(a) }
    }

    binary_intrinsics! {
        and: _mm512_and_si512,
        or: _mm512_or_si512,
        xor: _mm512_xor_si512,
        add8: _mm512_add_epi8,
        sub8: _mm512_sub_epi8,
        min8: _mm512_min_epu8,
        max8: _mm512_max_epu8,
        add16: _mm512_add_epi16,
        sub16: _mm512_sub_epi16,
        min16: _mm512_min_epu16,
        mul_low16: _mm512_mullo_epi16,
        mul_high16: vpmulhuw,
        add32: _mm512_add_epi32,
        dot_pairs: _mm512_maddubs_epi16,
        add_maps: _mm512_xor_si512,
        gfni_mul: _mm512_gf2p8mul_epi8,
    }

    #[inline(always)]
    fn load_partial(self, bytes: &[u8]) -> Vector {
        let present = (1 << bytes.len().min(63)) - 1;
        // SAFETY: `self` proves AVX-512 BW. A masked load touches only the bytes that its mask
        // selects, and `present` selects none past the end of `bytes`.
        unsafe { _mm512_maskz_loadu_epi8(present, bytes.as_ptr().cast()) }
    }

    intrinsics! {
        fn splat8(self, value: u8) -> Vector { _mm512_set1_epi8(value as i8) }
        fn splat16(self, value: u16) -> Vector { _mm512_set1_epi16(value as i16) }
        fn splat32(self, value: u32) -> Vector { _mm512_set1_epi32(value as i32) }
        fn splat_segment(self, bytes: &[u8]) -> Vector { _mm512_set1_epi64(pod_read_unaligned(&bytes[..8])) }
        fn shift_left16(self, a: Vector, bits: u32) -> Vector { _mm512_sll_epi16(a, _mm_cvtsi32_si128(bits as i32)) }
        fn shift_right16(self, a: Vector, bits: u32) -> Vector { _mm512_srl_epi16(a, _mm_cvtsi32_si128(bits as i32)) }
        fn dot(self, sum: Vector, bytes: Vector, small: Vector) -> Vector { _mm512_dpbusd_epi32(sum, bytes, small) }
        fn xor_and(self, a: Vector, b: Vector, c: Vector) -> Vector { _mm512_ternarylogic_epi32::<0x78>(a, b, c) }
        fn broadcast(self, a: Vector, lane: usize) -> Vector { self.pick(a, self.splat8(lane as u8)) }
        fn shift_down(self, a: Vector, lanes: usize) -> Vector { self.pick(a, self.load(&COUNTING[lanes..])) }
        fn bits_at(self, a: Vector, index: usize) -> u64 { _mm512_test_epi8_mask(a, self.splat8(1 << index)) }
        fn spread_bit(self, a: Vector, index: usize) -> Vector { self.apply(self.splat8(1 << index), a) }
        fn unzip(self, a: Vector, b: Vector) -> [Vector; 2] { self.permute_twice(a, b, PERMUTATIONS[0], 1) }
        fn zip(self, even: Vector, odd: Vector) -> [Vector; 2] { self.permute_twice(even, odd, PERMUTATIONS[1], 32) }
        fn equal8(self, a: Vector, b: Vector) -> u64 { _mm512_cmpeq_epi8_mask(a, b) }
        fn signs(self, a: Vector) -> u64 { _mm512_movepi8_mask(a) }
        fn to_bits(self, mask: u64) -> u64 { mask }
        fn to_mask(self, bits: u64) -> u64 { bits }
        fn select(self, mask: u64, a: Vector, b: Vector) -> Vector { _mm512_mask_blend_epi8(mask, b, a) }
        fn apply(self, map: Vector, a: Vector) -> Vector { _mm512_gf2p8affine_epi64_epi8::<0>(a, map) }

        fn store_low_bytes(self, a: Vector, bytes: &mut [u8]) {
            bytes[..16].copy_from_slice(bytes_of(&_mm512_cvtepi32_epi8(a)));
        }

        fn count_planes32(self, low: Vector, high: Vector) -> Vector {
            let high = _mm512_popcnt_epi32(high);
            self.add32(_mm512_popcnt_epi32(low), self.add32(high, high))
        }

        fn add_halves32(self, a: Vector) -> Vector {
            self.add32(self.and(a, self.splat32(0xFFFF)), _mm512_srli_epi32::<16>(a))
        }

        fn byte_at(self, a: Vector, lane: usize) -> u8 {
            // A shuffle within 16 bytes takes a third of the time.
            let low = _mm_shuffle_epi8(_mm512_castsi512_si128(a), _mm_cvtsi32_si128(lane as i32));
            (if lane < 16 { _mm_cvtsi128_si32(low) } else { _mm512_cvtsi512_si32(self.broadcast(a, lane)) }) as u8
        }

        fn shift_in<const BYTES: usize>(self, below: Vector, a: Vector) -> Vector {
            self.permute(below, a, self.load(&COUNTING[64 - BYTES..]))
        }

        fn combine64(self, rows: &[[u64; 8]; 8], factors: &[u64; 8]) -> [u64; 8] {
            let mut sum = self.zero();
            for (&row, &factor) in rows.iter().zip(factors) {
                sum = _mm512_add_epi64(sum, _mm512_mullo_epi64(cast(row), _mm512_set1_epi64(factor as i64)));
            }
            cast(sum)
        }

        fn lookup(self, table: &[u8; 256], len: usize, indices: Vector) -> Vector {
            if len <= 64 {
                return self.pick(self.load(table), indices);
            }
            let low = self.permute(self.load(table), self.load(&table[64..]), indices);
            if len <= 128 {
                return low;
            }
            let high = self.permute(self.load(&table[128..]), self.load(&table[192..]), indices);
            self.select(self.signs(indices), high, low)
        }

        fn segment_maps(self, maps: MapList<'_>, first: usize) -> Vector {
            let at = maps.start + 32 * maps.count + 8 * first;
            self.load(&maps.bytes[at..at + 64])
        }

        fn store_heads<const WIDTH: usize>(self, a: Vector, bytes: &mut [u8]) {
            let heads = if WIDTH == 1 { _mm512_cvtepi64_epi8(a) } else { _mm512_cvtepi64_epi16(a) };
            bytes[..8 * WIDTH].copy_from_slice(&bytes_of(&heads)[..8 * WIDTH]);
        }

        fn load_blocks(self, bytes: &[u8], stride: usize) -> Vector {
            let bytes = &bytes[..3 * stride + 16];
            let block = |index: usize| pod_read_unaligned(&bytes[index * stride..][..16]);
            let low = _mm512_inserti32x4::<1>(_mm512_castsi128_si512(block(0)), block(1));
            _mm512_inserti32x4::<3>(_mm512_inserti32x4::<2>(low, block(2)), block(3))
        }

        fn pick_in_blocks(self, a: Vector, indices: Vector) -> Vector {
            _mm512_shuffle_epi8(a, _mm512_adds_epu8(indices, self.splat8(0x70)))
        }

        fn interleave(self, a: Vector, b: Vector) -> [Vector; 2] {
            [_mm512_unpacklo_epi8(a, b), _mm512_unpackhi_epi8(a, b)]
        }

        fn list_ones<const WORDS: usize>(self, bits: [u64; WORDS], list: &mut [u8; 256 + 64]) -> usize {
            // Merging in a register leaves one store, which a later load does not have to wait for.
            let mut merged = self.zero();
            let mut count = 0;
            for (word, own) in bits.into_iter().enumerate() {
                let indices = self.add8(self.load(&COUNTING), self.splat8(64 * word as u8));
                let ones = _mm512_maskz_compress_epi8(own, indices);
                merged = if word == 0 { ones } else { _mm512_mask_expand_epi8(merged, u64::MAX << (count % 64), ones) };
                count += own.count_ones() as usize;
            }
            self.store(merged, list);
            if WORDS == 1 || count < 64 { count } else { list_ones(bits, list) }
        }

        fn map<const COUNT: usize>(self, maps: ByteMaps<'_, COUNT>, index: usize) -> Vector {
            _mm512_set1_epi64(maps.matrices[index] as i64)
        }
    }
}
