//! Products of polynomials over GF(2), 64 coefficients by 64.
//!
//! Every CPU with AVX2 has the instruction, but some with NEON lack it. So it is detected on its own.
#![allow(unsafe_code)]

use super::backend::Cpu;

#[cfg(avx)]
cpufeatures::new!(features, "avx2", "bmi2", "pclmulqdq");

/// Proof that the CPU multiplies without carries. It exists only beside a vector backend.
#[derive(Clone, Copy)]
pub(crate) struct Carryless(());

impl Carryless {
    #[inline(always)]
    pub fn detect(_: Cpu) -> Option<Self> {
        #[cfg(avx)]
        let is_there = features::get();
        #[cfg(all(neon, feature = "std"))]
        let is_there = std::arch::is_aarch64_feature_detected!("aes");
        #[cfg(not(any(avx, all(neon, feature = "std"))))]
        let is_there = cfg!(target_feature = "aes");
        is_there.then_some(Self(()))
    }

    /// Runs a closure with the instruction enabled, if it is `#[inline(always)]`.
    #[inline(always)]
    pub fn enter<T>(self, kernel: impl FnOnce() -> T) -> T {
        #[cfg_attr(avx, target_feature(enable = "avx2,bmi2,pclmulqdq"))]
        #[cfg_attr(neon, target_feature(enable = "aes"))]
        unsafe fn enabled<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        // SAFETY: `self` exists only where `detect` has found these features.
        unsafe { enabled(kernel) }
    }

    /// The sum of the products of two lists, each given in pairs.
    #[inline(always)]
    pub fn dot(self, a: &[[u64; 2]], b: &[[u64; 2]]) -> u128 {
        #[cfg(avx)]
        // SAFETY: `self` proves the instruction, and these intrinsics take no pointers.
        return unsafe {
            use bytemuck::cast;
            use core::arch::x86_64::{_mm_clmulepi64_si128, _mm_setzero_si128, _mm_xor_si128};
            let mut sum = _mm_setzero_si128();
            for (&a, &b) in a.iter().zip(b) {
                let first = _mm_clmulepi64_si128::<0x00>(cast(a), cast(b));
                let second = _mm_clmulepi64_si128::<0x11>(cast(a), cast(b));
                sum = _mm_xor_si128(sum, _mm_xor_si128(first, second));
            }
            cast(sum)
        };
        #[cfg(neon)]
        // SAFETY: `self` proves the instruction.
        return unsafe { neon_dot(a, b) };
        #[cfg(not(any(avx, neon)))]
        unreachable!("the target has no vector backend")
    }

    /// One product.
    #[inline(always)]
    pub fn mul(self, a: u64, b: u64) -> u128 {
        self.dot(&[[a, 0]], &[[b, 0]])
    }
}

/// These intrinsics are inlined only into a function that names their features itself.
#[cfg(neon)]
#[inline]
#[target_feature(enable = "neon,aes")]
fn neon_dot(a: &[[u64; 2]], b: &[[u64; 2]]) -> u128 {
    use bytemuck::cast;
    use core::arch::aarch64::{vdupq_n_u8, veorq_u8, vmull_high_p64, vmull_p64};
    let mut sum = vdupq_n_u8(0);
    for (&a, &b) in a.iter().zip(b) {
        let first = cast(vmull_p64(a[0], b[0]));
        let second = cast(vmull_high_p64(cast(a), cast(b)));
        sum = veorq_u8(sum, veorq_u8(first, second));
    }
    cast(sum)
}
