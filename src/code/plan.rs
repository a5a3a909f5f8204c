//! Which kernels serve a code, and where their tables lie.

use super::cells::Cells;
use super::horner::Horner;
use super::lee::LeeMethod;
use super::lookup::Lookup;
use super::maps::HAS_MAPS;
use super::product::Product;
pub(crate) use super::region::{ALIGN, Region};
use super::roots::Powers;
use super::symbols::Symbols;
use crate::ring::arithmetic::Representation;
use crate::ring::local::{AnyDigits, LocalTables};
use crate::ring::tables::MAX_COMPONENTS;

/// The number of positions at which the decoders in the ring evaluate a polynomial at once.
pub(crate) const IN_STEP: usize = 8;

/// How the syndromes of a word are computed, and so how they are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SyndromeKernel {
    /// A matrix product over the integers, which leaves a byte for each digit of each leader.
    Integer,
    /// Arithmetic in the residue field, which is the alphabet. It leaves a cell for each check.
    Field,
    /// Ring arithmetic, which leaves an element for each check.
    Ring,
}

/// The plan for one local component.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PartPlan {
    /// r.
    pub checks: usize,
    pub kernel: SyndromeKernel,
    pub cells: Cells,
    /// The first root, where the Frobenius automorphism gives some syndromes from others.
    pub conjugate_root: Option<i64>,
    /// How often the ring's own Frobenius automorphism is applied for that one, over the base ring.
    pub frobenius_steps: usize,
    /// The number of syndromes that it does not give.
    pub leaders: usize,
    /// Whether each layer is a narrow-sense binary BCH code, which needs half of the
    /// Berlekamp-Massey steps and no magnitudes.
    pub binary: bool,
    /// Whether this is a shortened cyclic code, and so has a generator polynomial.
    pub cyclic: bool,
    /// Whether positions, cells and symbols are all bytes, so that a batch can stay in vector lanes.
    pub bytewise: bool,
    /// The least N with X_j^N = 1 for all j, if the locators are Teichmüller roots of unity.
    pub period: Option<u32>,
    /// Whether a fast transform of that length costs less than a sum for each position.
    pub transforms_whole: bool,
    /// How to find the position of a root, where that needs no search.
    pub exponents: Option<Powers>,
    /// The digits of all leading syndromes: the rows of the check matrix over the integers.
    pub rows: usize,
    /// The bytes that hold one word's syndromes.
    pub syndrome_bytes: usize,
    /// The sum of `syndrome_bytes` over the components before this one.
    pub syndromes_before: usize,
    /// The number of rows in `powers`: r, or fewer in a very large code.
    pub power_rows: usize,
    /// The number of entries for each layer in `lifts`.
    pub lifts_per_layer: usize,
    /// Along with `conjugates`: p^i in byte 7 - i for each i below m. Times the bytes of an element's
    /// digits, it has the element in its top byte.
    pub place_values: u64,

    /// The check matrix of the `Integer` kernel.
    pub product: Product,
    /// A faster way to the syndromes, for backends that map bytes.
    pub horner: Option<Horner>,
    /// The tables of the residue field's vector arithmetic.
    pub arithmetic: Region,
    /// Where cells are bytes, that of 1 / each cell.
    pub inverses: Region,
    /// For the `Integer` kernel, where cells are bytes: 256 for each k, with the cell of the k-th
    /// conjugate of each element.
    pub conjugates: Region,
    /// For each check, two `u16`s: the leader whose k-th conjugate it is, counted among the leaders, and k.
    pub lineage: Region,
    /// The same as two rows of 128 bytes, for a `bytewise` code of fewer than 64 checks and at most 256
    /// rows: the first row of each check's leader, and k + 1. The checks start at byte 64, among zeros.
    pub sources: Region,
    /// X_j, as packed elements, and zeros up to a multiple of [`IN_STEP`].
    pub locators: Region,
    /// w_j, as packed elements.
    pub multipliers: Region,
    /// The residues of the 1 / w_j, as cells.
    pub weights: Region,
    /// The residues of the X_j, as cells.
    pub points: Region,
    /// Row i has the residues of X_j^(i + 1), as cells. For each 64 `Words`, the low bytes come before
    /// the high ones.
    pub powers: Region,
    /// For each layer and cell, a symbol with that coordinate, or 0 where the alphabet has none.
    /// Empty where symbols and cells are the same.
    pub lifts: Region,
    /// The inverse of `lifts`, for the `Field` kernel.
    pub symbol_cells: Region,
    /// The same as one byte map, where the field is binary and has byte cells.
    pub symbol_map: Region,
    /// For the `Integer` kernel, 256 bytes for each power of p: that base-p digit of each byte.
    pub base_digits: Region,
    /// The columns of the check matrix: cells for the `Field` kernel, and for the `Integer` kernel a
    /// byte for each row, unless the ring is a field.
    pub columns: Region,
    /// In a `bytewise` code the same by rows: for each [band](Product::band_rows) of rows and each
    /// input, a byte for each position.
    pub by_rows: Region,
}

/// The plan for a whole code.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    /// n.
    pub length: usize,
    /// The least r of any component, which sets the decoding radius.
    pub checks: usize,
    /// The largest r of any component.
    pub most_checks: usize,
    pub symbols: Symbols,
    pub components: usize,
    pub parts: [PartPlan; MAX_COMPONENTS],
    pub table_bytes: usize,
    /// The bytes that hold one word's syndromes in all components.
    pub syndrome_bytes: usize,
    pub lee: LeeMethod,
    pub lookup: Option<Lookup>,
}

impl Plan {
    /// Whether no component's syndromes are computed in ring arithmetic.
    pub const fn is_on_vectors(&self) -> bool {
        each!(component, 0..self.components, {
            if matches!(self.parts[component].kernel, SyndromeKernel::Ring) {
                return false;
            }
        });
        true
    }

    /// The bytes in a word.
    #[inline(always)]
    pub const fn word_bytes(&self) -> usize {
        self.length * self.symbols.size()
    }

    /// The cells in a row of `powers`.
    #[inline(always)]
    pub const fn padded_length(&self) -> usize {
        self.length.next_multiple_of(ALIGN)
    }

    /// The bytes in a row of `by_rows`. There is always a zero after the last position.
    #[inline(always)]
    pub const fn row_stride(length: usize) -> usize {
        (length + 1).next_multiple_of(ALIGN)
    }
}

impl PartPlan {
    /// Where the syndromes of a slot start, in room for this many slots.
    #[inline(always)]
    pub const fn syndromes_of(&self, slot: usize, slots: usize) -> usize {
        slots * self.syndromes_before + slot * self.syndrome_bytes
    }

    /// The cells from one column to the next, for the `Field` kernel.
    #[inline(always)]
    pub const fn column_stride(&self) -> usize {
        self.checks.next_multiple_of(if HAS_MAPS { ALIGN / 2 } else { 1 })
    }

    /// The bytes in a matrix of the `Field` kernel. The last column is followed by room for a vector.
    pub const fn field_matrix_bytes(&self, columns: usize) -> usize {
        (columns * self.column_stride() + ALIGN) * self.cells.size()
    }

    /// The check of whose syndrome this one's is the conjugate, or the check itself.
    ///
    /// Over a base ring with residue field GF(q), the Frobenius automorphism takes c(alpha^e) to
    /// c(alpha^(q e)).
    pub const fn source(&self, local: &LocalTables, check: usize) -> usize {
        if let Some(first) = self.conjugate_root {
            let first = first as i128;
            let q = local.base_field_size as i128;
            let root = first + check as i128;
            if root > 0 && root % q == 0 && root / q >= first {
                return (root / q - first) as usize;
            }
        }
        check
    }
}

/// The bytes in an element of a component's ring, as the ring-level decoders hold it.
#[inline(always)]
pub(crate) const fn element_bytes(local: &LocalTables) -> usize {
    match (Representation::of(local), local.digits()) {
        (Representation::Whole { .. }, _) => size_of::<u8>(),
        (Representation::Field, _) => size_of::<u32>(),
        (Representation::Digits, ..=8) => size_of::<[u64; 8]>(),
        (Representation::Digits, ..=16) => size_of::<[u64; 16]>(),
        (Representation::Digits, _) => size_of::<AnyDigits>(),
    }
}

pub(crate) const fn min(a: usize, b: usize) -> usize {
    if a < b { a } else { b }
}

pub(crate) const fn max(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}
