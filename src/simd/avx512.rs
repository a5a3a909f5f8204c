//! The AVX-512 backend: 64 lanes, with GFNI for byte maps and VNNI for dot products.
//!
//! An [`Avx512`] exists only after `detect` has found these instructions. That is all that the
//! `unsafe` blocks rest on, but for the one masked load.
#![allow(unsafe_code)]

use core::arch::x86_64::*;

use bytemuck::{bytes_of, pod_read_unaligned};

use super::lanes::{FieldKernel, FieldTables};
use super::vector::{ByteMaps, Kernel, MapsBytes, Simd};

cpufeatures::new!(
    features,
    "avx512f",
    "avx512bw",
    "avx512vl",
    "avx512vbmi",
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
        let (unzipped, zipped) = (2 * lane as u8, (lane / 2 + lane % 2 * 64) as u8);
        (rows[0][lane], rows[1][lane]) = (unzipped, unzipped + 1);
        (rows[2][lane], rows[3][lane]) = (zipped, zipped + 32);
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

    /// Picks from the 128 bytes of a followed by b, by the low 7 bits of each index.
    #[inline(always)]
    fn permute(self, a: __m512i, b: __m512i, indices: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 VBMI.
        unsafe { _mm512_permutex2var_epi8(a, indices, b) }
    }
}

#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,avx512vnni,avx512vpopcntdq")]
#[target_feature(enable = "gfni,bmi1,bmi2,popcnt")]
fn enabled<K: Kernel>(simd: Avx512, kernel: K) -> K::Output {
    kernel.run(simd)
}

impl Simd for Avx512 {
    const LANES: usize = 64;
    type Vector = __m512i;
    type Mask = u64;

    #[inline(always)]
    fn enter<K: Kernel>(self, kernel: K) -> K::Output {
        // SAFETY: `detect` checked the features that `enabled` turns on.
        unsafe { enabled(self, kernel) }
    }

    #[inline(always)]
    fn run_on_field<K: FieldKernel>(self, field: FieldTables<'_>, kernel: K) -> K::Output {
        super::x86::run_on_field(self, field, kernel)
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
        mul_high16: _mm512_mulhi_epu16,
        add32: _mm512_add_epi32,
    }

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
    fn dot_total(self, sum: __m512i) -> __m512i {
        sum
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
        let (low, high) = (self.load(&PERMUTATIONS[2]), self.load(&PERMUTATIONS[3]));
        [self.permute(even, odd, low), self.permute(even, odd, high)]
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 256], len: usize, indices: __m512i) -> __m512i {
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
