//! What the two x86-64 backends share.

/// Implements methods that are one intrinsic on two vectors.
macro_rules! binary_intrinsics {
    ($($method:ident: $intrinsic:ident,)*) => {$(
        #[inline(always)]
        fn $method(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
            // SAFETY: `self` exists only where `detect` found the backend's instructions.
            unsafe { $intrinsic(a, b) }
        }
    )*};
}
