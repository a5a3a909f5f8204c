//! Vectors of residue-field elements, one implementation for each form of [`Cells`].

#[cfg(target_arch = "x86_64")]
mod bytes;
mod logs;
mod montgomery;
mod scalar;
#[cfg(target_arch = "x86_64")]
mod words;

use bytemuck::Pod;

#[cfg(target_arch = "x86_64")]
pub(super) use {bytes::Bytes, words::Words};
pub(super) use {logs::Logs, montgomery::Montgomery, scalar::Scalar};

use super::vector::{Kernel, Simd};
use crate::code::Part;
use crate::code::cells::Cells;
use crate::ring::field::Field;

/// A residue field and the tables of its vector arithmetic.
#[derive(Clone, Copy)]
pub(crate) struct FieldTables<'a> {
    pub field: &'a Field,
    pub cells: Cells,
    pub bytes: &'a [u8],
}

impl<'a> From<&Part<'a>> for FieldTables<'a> {
    #[inline(always)]
    fn from(part: &Part<'a>) -> Self {
        Self {
            field: &part.local.field,
            cells: part.plan.cells,
            bytes: part.table(part.plan.arithmetic),
        }
    }
}

#[cfg(target_arch = "x86_64")]
impl<'a> FieldTables<'a> {
    #[inline(always)]
    fn maps<const COUNT: usize>(self) -> super::vector::ByteMaps<'a, COUNT> {
        let (nibbles, matrices) = self.bytes.split_at(size_of::<[[u8; 32]; COUNT]>());
        super::vector::ByteMaps {
            nibbles: bytemuck::from_bytes(nibbles),
            matrices: bytemuck::from_bytes(matrices),
        }
    }
}

/// A computation on vectors of field elements.
pub(crate) trait FieldKernel {
    type Output;

    /// Implementations are `#[inline(always)]`, so that they take on the backend's instructions.
    fn run<S: Simd, L: Lanes>(self, simd: S, lanes: L) -> Self::Output;
}

/// A field kernel whose lanes have been chosen.
pub(super) struct OnLanes<L, K>(pub L, pub K);

impl<L: Lanes, K: FieldKernel> Kernel for OnLanes<L, K> {
    type Output = K::Output;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> K::Output {
        self.1.run(simd, self.0)
    }
}

/// Arithmetic on `WIDTH` elements of a field at once.
pub(crate) trait Lanes: Copy {
    /// A divisor of 64.
    const WIDTH: usize;

    /// An element in memory. Zero is all zero bytes.
    type Cell: Pod + Eq;

    type Vector: Copy;

    /// One element, made ready to multiply many vectors.
    type Factor: Copy;

    /// A vector, made ready to multiply many others lane by lane.
    type Spread;

    /// A truth value for each lane.
    type Mask: Copy;

    fn field(&self) -> &Field;

    /// The cell that holds an element.
    fn cell(self, element: u32) -> Self::Cell;

    /// The element that a cell holds.
    fn element(self, cell: Self::Cell) -> u32;

    /// The first `WIDTH` cells.
    fn load(self, cells: &[Self::Cell]) -> Self::Vector;

    /// Overwrites the first `WIDTH` cells.
    fn store(self, a: Self::Vector, cells: &mut [Self::Cell]);

    fn splat(self, cell: Self::Cell) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn factor(self, cell: Self::Cell) -> Self::Factor;
    fn scale(self, factor: Self::Factor, a: Self::Vector) -> Self::Vector;
    fn spread(self, a: Self::Vector) -> Self::Spread;
    fn mul(self, a: &Self::Spread, b: Self::Vector) -> Self::Vector;

    /// A bit for each lane that is zero.
    fn zero_bits(self, a: Self::Vector) -> u64;

    /// The mask that is true in lane i if bit i is set.
    fn mask(self, bits: u64) -> Self::Mask;

    fn select(
        self,
        mask: Self::Mask,
        chosen: Self::Vector,
        otherwise: Self::Vector,
    ) -> Self::Vector;

    #[inline(always)]
    fn zero_cell(self) -> Self::Cell {
        bytemuck::Zeroable::zeroed()
    }

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        self.splat(self.zero_cell())
    }
}
