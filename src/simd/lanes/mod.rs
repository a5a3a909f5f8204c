//! Vectors of residue-field elements, one implementation for each form of [`Cells`].

mod bytes;
mod logs;
mod montgomery;
mod scalar;
mod words;

use bytemuck::Pod;

use self::bytes::Bytes;
use self::logs::Logs;
use self::montgomery::Montgomery;
pub(super) use self::scalar::Scalar;
pub(crate) use self::words::Twisted;
use self::words::Words;
use super::vector::{ByteMaps, MapsBytes, Simd};
use crate::code::Part;
use crate::code::cells::Cells;
use crate::code::plan::ALIGN;
use crate::ring::field::Field;

/// The field that lanes compute in, and the tables of its vector arithmetic.
#[derive(Clone, Copy)]
pub(crate) struct FieldTables<'a> {
    pub field: &'a Field,
    pub cells: &'a Cells,
    pub bytes: &'a [u8],
}

impl<'a> From<&Part<'a>> for FieldTables<'a> {
    #[inline(always)]
    fn from(part: &Part<'a>) -> Self {
        let cells = &part.plan.cells;
        Self {
            field: cells.working_field(&part.local.field),
            cells,
            bytes: part.table(part.plan.arithmetic),
        }
    }
}

impl<'a> FieldTables<'a> {
    /// The maps that multiply, in a field of characteristic 2.
    #[inline(always)]
    pub fn maps<const COUNT: usize>(self) -> ByteMaps<'a, COUNT> {
        ByteMaps::new(self.bytes)
    }
}

/// A computation on vectors of field elements.
pub(crate) trait FieldKernel {
    type Output;

    /// Implementations are `#[inline(always)]`, so that they take on the backend's instructions.
    fn run<S: Simd, L: Lanes>(self, simd: S, lanes: L) -> Self::Output;
}

/// A computation on vectors that are at once bytes and field elements.
pub(crate) trait ByteKernel {
    type Output;

    /// Implementations are `#[inline(always)]`, so that they take on the backend's instructions.
    fn run<S: MapsBytes, L: ByteLanes<S>>(self, simd: S, lanes: L) -> Self::Output;
}

/// Lanes that are the bytes of a backend's own vectors.
pub(crate) trait ByteLanes<S: Simd>: Lanes<Cell = u8, Vector = S::Vector> {}

impl<S: Simd, L: Lanes<Cell = u8, Vector = S::Vector>> ByteLanes<S> for L {}

/// Enters a backend once for each kind of field, so that each has its own registers and stack.
#[inline(always)]
pub(super) fn enter<K: FieldKernel>(simd: impl Simd, lanes: impl Lanes, kernel: K) -> K::Output {
    simd.enter(
        #[inline(always)]
        move || kernel.run(simd, lanes),
    )
}

/// The lanes are made inside, because a copy of them would wait for the stores that made them.
#[inline(always)]
fn enter_bytes<S: MapsBytes, L: ByteLanes<S>, K: ByteKernel>(
    simd: S,
    lanes: impl FnOnce() -> L,
    kernel: K,
) -> K::Output {
    simd.enter(
        #[inline(always)]
        move || kernel.run(simd, lanes()),
    )
}

/// [`Simd::run_on_field`], for a backend that maps bytes.
#[inline(always)]
pub(super) fn run_with_maps<S: MapsBytes, K: FieldKernel>(
    simd: S,
    field: FieldTables<'_>,
    kernel: K,
) -> K::Output {
    match field.cells {
        Cells::Aes(_) if S::GFNI => enter(simd, Bytes::<S, true>::new(simd, field), kernel),
        Cells::Bytes | Cells::Aes(_) => enter(simd, Bytes::<S, false>::new(simd, field), kernel),
        Cells::Words => enter(simd, Words::new(simd, field), kernel),
        Cells::Logs => enter(simd, Logs::new(simd, field), kernel),
        Cells::Montgomery => enter(simd, Montgomery::new(simd, field), kernel),
        Cells::Plain => enter(super::portable::Portable, Scalar::<u32, false>::new(field), kernel),
    }
}

/// Runs a kernel on a field whose cells are bytes.
#[inline(always)]
pub(super) fn run_on_bytes<S: MapsBytes, K: ByteKernel>(
    simd: S,
    field: FieldTables<'_>,
    kernel: K,
) -> K::Output {
    match field.cells {
        Cells::Aes(_) if S::GFNI => {
            enter_bytes(simd, move || Bytes::<S, true>::new(simd, field), kernel)
        }
        Cells::Logs => enter_bytes(simd, move || Logs::new(simd, field), kernel),
        _ => enter_bytes(simd, move || Bytes::<S, false>::new(simd, field), kernel),
    }
}

/// Arithmetic on `WIDTH` elements of a field at once.
pub(crate) trait Lanes: Copy {
    /// A divisor of 64.
    const WIDTH: usize;

    /// Whether the field has characteristic 2, and the bits of a cell are its coefficients.
    const BINARY: bool = false;

    /// Whether [`mul`](Self::mul) costs no more than [`scale`](Self::scale).
    const CHEAP_PRODUCTS: bool = false;

    /// The number of powers a, a^2, a^4 and so on whose multiples one factor can sum.
    const TWISTS: usize = 1;

    /// An element in memory. Zero is all zero bytes.
    type Cell: CellType;

    type Vector: Pod;

    /// One element, made ready to multiply many vectors.
    type Factor: Pod;

    /// A vector, made ready to multiply many others lane by lane.
    type Spread;

    /// A truth value for each lane.
    type Mask: Copy;

    /// The [working field](Cells::working_field), whose elements the methods below take and give.
    fn field(&self) -> &Field;

    /// The cell that holds an element.
    fn cell(self, element: u32) -> Self::Cell;

    /// The element that a cell holds.
    fn element(self, cell: Self::Cell) -> u32;

    /// The first `WIDTH` cells.
    fn load(self, cells: &[Self::Cell]) -> Self::Vector;

    /// The cells from `first` on, of 64 in a row of [`powers`](crate::code::plan::PartPlan::powers).
    #[inline(always)]
    fn load_powers(self, group: &[Self::Cell; ALIGN], first: usize) -> Self::Vector {
        self.load(&group[first..])
    }

    /// Overwrites the first `WIDTH` cells.
    fn store(self, a: Self::Vector, cells: &mut [Self::Cell]);

    fn splat(self, cell: Self::Cell) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn factor(self, cell: Self::Cell) -> Self::Factor;
    fn scale(self, factor: Self::Factor, a: Self::Vector) -> Self::Vector;
    fn spread(self, a: Self::Vector) -> Self::Spread;
    fn mul(self, a: &Self::Spread, b: Self::Vector) -> Self::Vector;

    #[inline(always)]
    fn neg(self, a: Self::Vector) -> Self::Vector {
        self.sub(self.zero(), a)
    }

    /// Adds to a map `cell` times a^(2^`twist`), for a twist below [`TWISTS`](Self::TWISTS).
    #[inline(always)]
    fn add_twisted(self, _sum: &mut Twisted, _cell: Self::Cell, _twist: usize) {
        unreachable!("these lanes have no twists")
    }

    /// The factor that applies such a map.
    #[inline(always)]
    fn twisted_factor(self, _sum: &Twisted) -> Self::Factor {
        unreachable!("these lanes have no twists")
    }

    /// The coefficient of a product of polynomials at the last degree of the second.
    #[inline(always)]
    fn convolve(self, a: &[Self::Vector], b: &[Self::Vector]) -> Self::Vector {
        convolve_by_products(self, a, b)
    }

    /// The cell in one lane.
    fn lane(self, a: Self::Vector, lane: usize) -> Self::Cell;

    /// The cell of one lane, in all of them.
    #[inline(always)]
    fn broadcast(self, a: Self::Vector, lane: usize) -> Self::Vector {
        self.splat(self.lane(a, lane))
    }

    /// Moves a up by one lane, and fills the first with the last of `below`.
    fn shift_in(self, below: Self::Vector, a: Self::Vector) -> Self::Vector;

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

/// [`Lanes::convolve`], with a whole product for each term.
#[inline(always)]
fn convolve_by_products<L: Lanes>(lanes: L, a: &[L::Vector], b: &[L::Vector]) -> L::Vector {
    let mut sum = lanes.zero();
    for (&a, &b) in a.iter().zip(b.iter().rev()) {
        sum = lanes.add(sum, lanes.mul(&lanes.spread(a), b));
    }
    sum
}

/// An integer that holds a field element.
pub(crate) trait CellType: Pod + Eq + Into<u32> {
    fn truncate(cell: u32) -> Self;
}

macro_rules! cell_types {
    ($($cell:ty),*) => {$(
        impl CellType for $cell {
            #[inline(always)]
            fn truncate(cell: u32) -> Self {
                cell as Self
            }
        }
    )*};
}
cell_types!(u8, u16, u32);
