//! What the backends that are made of intrinsics share.

/// Implements `prefetch`.
#[cfg(avx)]
macro_rules! prefetch {
    () => {
        #[inline(always)]
        fn prefetch(self, bytes: &[u8], at: usize) {
            // SAFETY: a prefetch is only a hint, and never faults whatever the address is.
            unsafe { _mm_prefetch::<_MM_HINT_T0>(bytes.as_ptr().wrapping_add(at).cast()) }
        }
    };
}

/// Defines `vpmulhuw`, the high halves of the products of 16-bit lanes. The compiler moves a part of
/// its own intrinsic out of loops, and is left with five instructions in place of this one.
#[cfg(avx)]
macro_rules! vpmulhuw {
    ($feature:literal, $vector:ty, $register:ident) => {
        #[inline]
        #[target_feature(enable = $feature)]
        fn vpmulhuw(a: $vector, b: $vector) -> $vector {
            let product;
            // SAFETY: the function's feature has this instruction, which touches only its operands.
            unsafe {
                core::arch::asm!(
                    "vpmulhuw {}, {}, {}",
                    lateout($register) product,
                    in($register) a,
                    in($register) b,
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            product
        }
    };
}

/// Implements methods that are one intrinsic on two vectors.
macro_rules! binary_intrinsics {
    ($($method:ident: $intrinsic:ident,)*) => {$(
        #[inline(always)]
        fn $method(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
            // SAFETY: `self` exists only where the CPU has the backend's instructions.
            unsafe { $intrinsic(a, b) }
        }
    )*};
}
