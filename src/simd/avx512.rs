//! The AVX-512 backend: 64 lanes, with GFNI for byte maps and VNNI for dot products.
//!
//! An [`Avx512`] exists only after `detect` has found these instructions. That is all that the
//! `unsafe` blocks rest on, but for the one masked load.
#![allow(unsafe_code)]

use core::arch::x86_64::*;

use bytemuck::{bytes_of, cast, pod_read_unaligned};

use super::lanes::{FieldKernel, FieldTables};
use super::vector::{ByteMaps, COUNTING, MapList, MapsBytes, Simd, list_ones};

cpufeatures::new!(
    features,
    "avx512f",
    "avx512bw",
    "avx512dq",
    "avx512vl",
    "avx512vbmi",
    "avx512vbmi2",
    "avx512vnni",
    "avx512vpopcntdq",
    "gfni",
    "bmi1",
    "bmi2",
    "popcnt"
);

/// For `unzip`, the indices of the even and of the odd bytes of two vectors. For `zip`, those that
/// interleave their low halves and their high halves.
static PERMUTATIONS: [[u8; 64]; 4] = {
    let mut rows = [[0; 64]; 4];
    each!(lane, 0..64, {
        let unzipped = 2 * lane as u8;
        let zipped = (lane / 2 + lane % 2 * 64) as u8;
        rows[0][lane] = unzipped;
        rows[1][lane] = unzipped + 1;
        rows[2][lane] = zipped;
        rows[3][lane] = zipped + 32;
    });
    rows
};

/// Proof that the CPU has AVX-512 and GFNI.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(());

impl Avx512 {
    pub fn detect() -> Option<Self> {
        features::get().then_some(Self(()))
    }

    /// Picks from the bytes of a, by the low 6 bits of each index.
    #[inline(always)]
    fn pick(self, a: __m512i, indices: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 VBMI.
        unsafe { _mm512_permutexvar_epi8(indices, a) }
    }

    /// Picks from the 128 bytes of a followed by b, by the low 7 bits of each index.
    #[inline(always)]
    fn permute(self, a: __m512i, b: __m512i, indices: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 VBMI.
        unsafe { _mm512_permutex2var_epi8(a, indices, b) }
    }
}

#[target_feature(
    enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi,avx512vnni,avx512vpopcntdq"
)]
#[target_feature(enable = "avx512vbmi2,gfni,bmi1,bmi2,popcnt")]
fn enabled<T>(kernel: impl FnOnce() -> T) -> T {
    kernel()
}

vpmulhuw!("avx512bw", __m512i, zmm_reg);

impl Simd for Avx512 {
    const LANES: usize = 64;
    const DOT_IN_HALVES: bool = false;
    type Vector = __m512i;
    type Mask = u64;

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
    }

    prefetch!();

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> __m512i {
        pod_read_unaligned(&bytes[..64])
    }

    #[inline(always)]
    fn load_partial(self, bytes: &[u8]) -> __m512i {
        let present = (1 << bytes.len().min(63)) - 1;
        // SAFETY: `self` proves AVX-512 BW. A masked load touches only the bytes that its mask
        // selects, and `present` selects none past the end of `bytes`.
        unsafe { _mm512_maskz_loadu_epi8(present, bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, a: __m512i, bytes: &mut [u8]) {
        bytes[..64].copy_from_slice(bytes_of(&a));
    }

    #[inline(always)]
    fn store_low_bytes(self, a: __m512i, bytes: &mut [u8]) {
        // SAFETY: `self` proves AVX-512.
        bytes[..16].copy_from_slice(bytes_of(&unsafe { _mm512_cvtepi32_epi8(a) }));
    }

    #[inline(always)]
    fn splat8(self, value: u8) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_set1_epi8(value as i8) }
    }

    #[inline(always)]
    fn splat16(self, value: u16) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_set1_epi16(value as i16) }
    }

    #[inline(always)]
    fn splat32(self, value: u32) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_set1_epi32(value as i32) }
    }

    #[inline(always)]
    fn shift_left16(self, a: __m512i, bits: u32) -> __m512i {
        // SAFETY: `self` proves AVX-512 BW.
        unsafe { _mm512_sll_epi16(a, _mm_cvtsi32_si128(bits as i32)) }
    }

    #[inline(always)]
    fn shift_right16(self, a: __m512i, bits: u32) -> __m512i {
        // SAFETY: `self` proves AVX-512 BW.
        unsafe { _mm512_srl_epi16(a, _mm_cvtsi32_si128(bits as i32)) }
    }

    #[inline(always)]
    fn count_planes32(self, low: __m512i, high: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 VPOPCNTDQ.
        let (low, high) = unsafe { (_mm512_popcnt_epi32(low), _mm512_popcnt_epi32(high)) };
        self.add32(low, self.add32(high, high))
    }

    #[inline(always)]
    fn dot(self, sum: __m512i, bytes: __m512i, small: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 VNNI.
        unsafe { _mm512_dpbusd_epi32(sum, bytes, small) }
    }

    #[inline(always)]
    fn add_halves32(self, a: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        self.add32(self.and(a, self.splat32(0xFFFF)), unsafe { _mm512_srli_epi32::<16>(a) })
    }

    #[inline(always)]
    fn byte_at(self, a: __m512i, lane: usize) -> u8 {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            // A shuffle within 16 bytes takes a third of the time.
            let low = _mm_shuffle_epi8(_mm512_castsi512_si128(a), _mm_cvtsi32_si128(lane as i32));
            (if lane < 16 {
                _mm_cvtsi128_si32(low)
            } else {
                _mm512_cvtsi512_si32(self.broadcast(a, lane))
            }) as u8
        }
    }

    #[inline(always)]
    fn broadcast(self, a: __m512i, lane: usize) -> __m512i {
        self.pick(a, self.splat8(lane as u8))
    }

    #[inline(always)]
    fn shift_in<const BYTES: usize>(self, below: __m512i, a: __m512i) -> __m512i {
        self.permute(below, a, self.load(&COUNTING[64 - BYTES..]))
    }

    #[inline(always)]
    fn xor_and(self, a: __m512i, b: __m512i, c: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_ternarylogic_epi32::<0x78>(a, b, c) }
    }

    #[inline(always)]
    fn combine64(self, rows: &[[u64; 8]; 8], factors: &[u64; 8]) -> [u64; 8] {
        let mut sum = self.zero();
        for (&row, &factor) in rows.iter().zip(factors) {
            // SAFETY: `self` proves AVX-512 DQ.
            sum = unsafe {
                _mm512_add_epi64(
                    sum,
                    _mm512_mullo_epi64(cast(row), _mm512_set1_epi64(factor as i64)),
                )
            };
        }
        cast(sum)
    }

    #[inline(always)]
    fn bits_at(self, a: __m512i, index: usize) -> u64 {
        // SAFETY: `self` proves AVX-512 BW.
        unsafe { _mm512_test_epi8_mask(a, self.splat8(1 << index)) }
    }

    #[inline(always)]
    fn spread_bit(self, a: __m512i, index: usize) -> __m512i {
        self.apply(self.splat8(1 << index), a)
    }

    #[inline(always)]
    fn unzip(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
        [
            self.permute(a, b, self.load(&PERMUTATIONS[0])),
            self.permute(a, b, self.load(&PERMUTATIONS[1])),
        ]
    }

    #[inline(always)]
    fn zip(self, even: __m512i, odd: __m512i) -> [__m512i; 2] {
        let low = self.load(&PERMUTATIONS[2]);
        let high = self.load(&PERMUTATIONS[3]);
        [self.permute(even, odd, low), self.permute(even, odd, high)]
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 256], len: usize, indices: __m512i) -> __m512i {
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

    #[inline(always)]
    fn equal8(self, a: __m512i, b: __m512i) -> u64 {
        // SAFETY: `self` proves AVX-512 BW.
        unsafe { _mm512_cmpeq_epi8_mask(a, b) }
    }

    #[inline(always)]
    fn signs(self, a: __m512i) -> u64 {
        // SAFETY: `self` proves AVX-512 BW.
        unsafe { _mm512_movepi8_mask(a) }
    }

    #[inline(always)]
    fn to_bits(self, mask: u64) -> u64 {
        mask
    }

    #[inline(always)]
    fn to_mask(self, bits: u64) -> u64 {
        bits
    }

    #[inline(always)]
    fn select(self, mask: u64, chosen: __m512i, otherwise: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 BW.
        unsafe { _mm512_mask_blend_epi8(mask, otherwise, chosen) }
    }
}

impl MapsBytes for Avx512 {
    /// The bit matrix, in each 64-bit lane.
    type Map = __m512i;

    const GFNI: bool = true;
    const SEGMENT: usize = 8;

    #[inline(always)]
    fn segment_maps(self, maps: MapList<'_>, first: usize) -> __m512i {
        let at = maps.start + 32 * maps.count + 8 * first;
        self.load(&maps.bytes[at..at + 64])
    }

    #[inline(always)]
    fn splat_segment(self, bytes: &[u8]) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_set1_epi64(pod_read_unaligned(&bytes[..8])) }
    }

    #[inline(always)]
    fn store_heads<const WIDTH: usize>(self, a: __m512i, bytes: &mut [u8]) {
        // SAFETY: `self` proves AVX-512.
        let heads =
            unsafe { if WIDTH == 1 { _mm512_cvtepi64_epi8(a) } else { _mm512_cvtepi64_epi16(a) } };
        bytes[..8 * WIDTH].copy_from_slice(&bytes_of(&heads)[..8 * WIDTH]);
    }

    #[inline(always)]
    fn load_blocks(self, bytes: &[u8], stride: usize) -> __m512i {
        let bytes = &bytes[..3 * stride + 16];
        let block = |index: usize| pod_read_unaligned(&bytes[index * stride..][..16]);
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let low = _mm512_inserti32x4::<1>(_mm512_castsi128_si512(block(0)), block(1));
            _mm512_inserti32x4::<3>(_mm512_inserti32x4::<2>(low, block(2)), block(3))
        }
    }

    #[inline(always)]
    fn interleave(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
        // SAFETY: `self` proves AVX-512 BW.
        unsafe { [_mm512_unpacklo_epi8(a, b), _mm512_unpackhi_epi8(a, b)] }
    }

    #[inline(always)]
    fn shift_down(self, a: __m512i, lanes: usize) -> __m512i {
        self.pick(a, self.load(&COUNTING[lanes..]))
    }

    #[inline(always)]
    fn list_ones<const WORDS: usize>(self, bits: [u64; WORDS], list: &mut [u8; 256 + 64]) -> usize {
        // Merging in a register leaves one store, which a later load does not have to wait for.
        let mut merged = self.zero();
        let mut count = 0;
        for (word, own) in bits.into_iter().enumerate() {
            let indices = self.add8(self.load(&COUNTING), self.splat8(64 * word as u8));
            // SAFETY: `self` proves AVX-512 VBMI2.
            merged = unsafe {
                let own = _mm512_maskz_compress_epi8(own, indices);
                if word == 0 {
                    own
                } else {
                    _mm512_mask_expand_epi8(merged, u64::MAX << (count % 64), own)
                }
            };
            count += own.count_ones() as usize;
        }
        self.store(merged, list);
        if WORDS == 1 || count < 64 { count } else { list_ones(bits, list) }
    }

    binary_intrinsics! {
        add_maps: _mm512_xor_si512,
        gfni_mul: _mm512_gf2p8mul_epi8,
    }

    #[inline(always)]
    fn map<const COUNT: usize>(self, maps: ByteMaps<'_, COUNT>, index: usize) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_set1_epi64(maps.matrices[index] as i64) }
    }

    #[inline(always)]
    fn apply(self, map: __m512i, a: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 and GFNI.
        unsafe { _mm512_gf2p8affine_epi64_epi8::<0>(a, map) }
    }
}
