//! What the two x86-64 backends share.

use super::lanes::{Bytes, FieldKernel, FieldTables, Logs, Montgomery, OnLanes, Scalar, Words};
use super::vector::MapsBytes;
use crate::code::cells::Cells;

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

/// Enters a backend once for each kind of field, so that each has its own registers and stack.
#[inline(always)]
pub(super) fn run_on_field<S: MapsBytes, K: FieldKernel>(
    simd: S,
    field: FieldTables<'_>,
    kernel: K,
) -> K::Output {
    match field.cells {
        Cells::Bytes => simd.enter(OnLanes(Bytes::new(simd, field), kernel)),
        Cells::Words => simd.enter(OnLanes(Words::new(simd, field), kernel)),
        Cells::Logs => simd.enter(OnLanes(Logs::new(simd, field), kernel)),
        Cells::Montgomery => simd.enter(OnLanes(Montgomery::new(simd, field), kernel)),
        Cells::Plain => simd.enter(OnLanes(Scalar::<u32>::new(field), kernel)),
    }
}
