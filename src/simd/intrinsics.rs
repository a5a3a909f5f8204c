//! What the backends share in calling intrinsics.
#![allow(unsafe_code)]

/// Asks for the cache line of a byte, which may lie past the end of the slice.
#[inline(always)]
pub(crate) fn prefetch(_bytes: &[u8], _at: usize) {
    #[cfg(avx)]
    // SAFETY: every x86-64 CPU has this hint, and it never faults whatever the address is.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(_bytes.as_ptr().wrapping_add(_at).cast());
    }
}

/// Defines short methods, and inlines them, as all that compute on vectors must be.
macro_rules! formulas {
    ($($(#[$doc:meta])* $visible:vis fn $name:ident $arguments:tt $(-> $output:ty)? { $($body:tt)* })*) => {
        $($(#[$doc])* #[inline(always)] $visible fn $name $arguments $(-> $output)? { $($body)* })*
    };
}
pub(crate) use formulas;

/// Defines methods of a backend that may call its intrinsics, as long as those take no pointers.
macro_rules! intrinsics {
    ($(
        $(#[$doc:meta])*
        fn $name:ident $(<const $constant:ident: usize>)?
        ($this:ident $(, $argument:ident: $type:ty)*) $(-> $output:ty)? { $($body:tt)* }
    )*) => {$(
        $(#[$doc])*
        #[inline(always)]
        #[allow(unused_unsafe, reason = "a method may be made of the others alone")]
        fn $name $(<const $constant: usize>)? ($this $(, $argument: $type)*) $(-> $output)? {
            // SAFETY: an intrinsic that takes no pointer asks only that the CPU has its
            // instruction, and `self` exists only where the CPU has those of the backend.
            unsafe { $($body)* }
        }
    )*};
}

/// Defines methods that are one intrinsic on two vectors, which it may see as wider lanes.
macro_rules! binary_intrinsics {
    ($($method:ident: $intrinsic:ident,)*) => {
        intrinsics! {$(
            fn $method(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
                cast($intrinsic(cast(a), cast(b)))
            }
        )*}
    };
}

/// Defines the entry points of a backend whose instructions have to be enabled.
#[cfg(avx)]
macro_rules! entry_points {
    ($features:literal) => {
        #[inline(always)]
        fn enter<T>(self, kernel: impl FnOnce() -> T) -> T {
            #[target_feature(enable = $features)]
            fn enabled<T>(kernel: impl FnOnce() -> T) -> T {
                kernel()
            }
            // SAFETY: `self` exists only where `detect` has found these features.
            unsafe { enabled(kernel) }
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
                    "vpmulhuw {}, {}, {}", lateout($register) product, in($register) a, in($register) b,
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            product
        }
    };
}
