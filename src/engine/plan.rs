//! Which kernels serve a code, and where their tables lie.
//!
//! A code has n positions, each with a locator X_j and a multiplier w_j in an extension ring, and r
//! checks. The syndromes of a word c are S_l = sum_j c_j w_j X_j^l for l below r.

use super::grades::Grades;
use super::memory::{ALIGN, Region};
use crate::engine::decoders::lookup_tables::Lookup;
use crate::engine::decoders::ring::classes::Classes;
use crate::engine::decoders::ring::lee_method::LeeMethod;
use crate::engine::digits::matrix::{Descent, DigitMatrix};
use crate::engine::field::form::Form;
use crate::engine::steps::digit_search_tables::DigitSearch;
use crate::engine::steps::sequence_tables::SequenceSearch;
use crate::engine::syndromes::horner_tables::Horner;
use crate::engine::syndromes::product_tables::Product;
use crate::engine::syndromes::subsets_tables::Subsets;
use crate::engine::tables::conjugacy::{Conjugacy, Lineage};
use crate::engine::tables::exponents::Exponents;
use crate::engine::word::symbols::Symbols;
use crate::ring::arithmetic::Representation;
use crate::ring::local::{AnyDigits, LocalTables};
use crate::ring::tables::MAX_COMPONENTS;

/// How the syndromes of a word are stored, which follows from how they are computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    /// A byte, or *row*, for each digit of each leader: a matrix product over the integers modulo q.
    Integer,
    /// The same with a row in 16, 32 or 64 bits, where q is larger.
    Digits,
    /// An element in the part's form for each check, where the alphabet is the residue field.
    Field,
    /// A ring element for each check.
    Ring,
}

/// The plan for one local component. A table that no kernel of the target reads is empty.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PartPlan {
    /// r, which in a graded code is r_0.
    pub checks: usize,
    /// Whether this is a graded code, or one of its [stages](Plan::narrow).
    pub graded: bool,
    /// Whether the code has no locators, and is decoded by a [list](super::decoders::listed) of its errors.
    pub listed: bool,
    pub storage: Storage,
    pub form: Form,
    pub conjugacy: Conjugacy,
    /// The number of *leaders*: the syndromes that are no conjugates of earlier ones.
    pub leaders: usize,
    /// Whether each layer is a narrow-sense binary BCH code. There S_2l = S_l^2, so every second
    /// step of the Berlekamp-Massey algorithm changes nothing, and every error value is 1.
    pub binary: bool,
    /// Whether this is a cyclic code or a shortened one, and so has a generator polynomial.
    pub cyclic: bool,
    /// Whether positions, field elements and symbols are all bytes.
    pub bytewise: bool,
    /// Whether the last four roots are solved for, and not searched.
    pub solves_quartics: bool,
    /// The least N with X_j^N = 1 for all j, if the locators are Teichmüller roots of unity.
    pub period: Option<u32>,
    pub exponents: Option<Exponents>,
    /// The digits of all leaders: the rows of the check matrix over the integers.
    pub rows: usize,
    /// The bytes that hold one word's syndromes, and their sum over the components before this one.
    pub syndrome_bytes: usize,
    pub syndromes_before: usize,
    /// The number of rows in `powers`: r, or fewer in a very large code.
    pub power_rows: usize,
    /// The number of entries for each layer in `lifts`.
    pub lifts_per_layer: usize,
    /// The check matrix of the `Integer` storage.
    pub product: Product,
    /// In a graded code over Z_{2^k} whose layer 0 has checks of its own, that matrix modulo 2. Then `product`
    /// has only the blocks of rows that the other layers read.
    pub first_layer: Option<Product>,
    /// That of the `Digits` storage.
    pub digit_matrix: Option<DigitMatrix>,
    /// The search for roots in a residue field that has no lanes.
    pub digit_search: Option<DigitSearch>,
    /// That in a long code of the form `Words`.
    pub sequence_search: Option<SequenceSearch>,
    pub horner: Option<Horner>,
    pub subsets: Option<Subsets>,
    pub generator: Option<Generator>,

    /// The tables of the form's arithmetic.
    pub arithmetic: Region,
    /// Where elements are bytes, the inverse of each.
    pub inverses: Region,
    /// Where elements are bytes, 256 for each k: the k-th conjugate of each residue, as an element.
    pub conjugates: Region,
    /// A [`Lineage`](super::tables::conjugacy::Lineage) for each check.
    pub lineage: Region,
    /// The same as two rows of 128 bytes, for a `bytewise` code of fewer than 64 checks and at most 256
    /// rows: the first row of each check's leader, and k + 1. The checks start at byte 64, among zeros.
    pub sources: Region,
    /// The residues of the 1 / w_j and of the X_j, as elements.
    pub weights: Region,
    pub points: Region,
    /// Row i has the residues of the X_j^(i + 1). In the form `Words`, each 64 of them have their low
    /// bytes before their high ones.
    pub powers: Region,

    /// For each layer and element, a symbol with that coordinate, or 0 where the alphabet has none.
    /// Empty where symbols and elements are the same.
    pub lifts: Region,
    /// The inverse of `lifts` for the `Field` storage, and the same as one byte map.
    pub symbol_elements: Region,
    pub symbol_map: Region,
    /// For the `Integer` storage of a field, a `u32` for each input: the residue of its digit 1.
    pub input_residues: Region,
    /// For the `Integer` storage, 256 bytes for each power of p: that base-p digit of each byte.
    pub base_digits: Region,
    /// The columns of the check matrix: elements for the `Field` storage, and for the `Integer`
    /// storage of a ring that is no field, a byte for each row.
    pub columns: Region,
    /// The bytes from one of the latter to the next.
    pub column_rows: usize,
    /// The former again, split into [nibbles](crate::engine::syndromes::nibbles).
    pub column_nibbles: Region,
    /// In a `bytewise` code the same by rows: for each [band](Product::band_rows) of rows and each
    /// input, a byte for each position.
    pub by_rows: Region,

    /// In the block of ring elements: the X_j, and the w_j.
    pub locators: Region,
    pub multipliers: Region,
    /// There too, if an inverse DFT of length `period` costs no more than a sum for each position: a
    /// root of unity of that order, and a `u16` for each X_j, the power of it that X_j is.
    pub root_of_unity: Region,
    pub indices: Region,
    /// Or the tables of the inverse transform by conjugacy classes.
    pub classes: Option<Classes>,
}

/// The generator polynomial g of a cyclic code over a field or over Z_q.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Generator {
    pub degree: usize,
    /// Whether position 0 has the highest degree.
    pub descending: bool,
    /// A `u16` for each coefficient, from the leading 1 down.
    pub coefficients: Region,
    /// The table for [dividing](super::scalar::division) by g, which is empty unless the
    /// characteristic is even and a remainder is short.
    pub table: Region,
    /// With it, the syndromes of each bit of a remainder: the first [`ALIGN`] bytes of all, and so on.
    pub syndromes: Region,
    /// The table for [multiplying without carries](super::syndromes::carryless), in a long binary code.
    pub powers: Region,
    /// The bits that a symbol has there, a power of two, and the `u64`s of a remainder.
    pub lane_bits: usize,
    pub words: usize,
}

/// The plan for a whole code.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    /// n.
    pub length: usize,
    /// The least r of any component or layer, which sets the decoding radius, and the largest.
    pub checks: usize,
    pub most_checks: usize,
    /// The most errata of a word that is decoded within a radius.
    pub most_errata: usize,
    pub grades: Option<Grades>,
    pub symbols: Symbols,
    pub components: usize,
    pub parts: [PartPlan; MAX_COMPONENTS],
    /// The sizes of the block of decoding tables and of the block of ring elements.
    pub table_bytes: usize,
    pub element_table_bytes: usize,
    /// The bytes that hold one word's syndromes in all components.
    pub syndrome_bytes: usize,
    /// Whether every component can be solved with a vector lane for each word.
    pub has_lanes: bool,
    pub lee: LeeMethod,
    pub lookup: Option<Lookup>,
}

impl Plan {
    /// Whether the transform decoder applies.
    pub const fn has_transform(&self) -> bool {
        let mut all = true;
        each!(component, 0..self.components, { all &= self.parts[component].period.is_some() });
        all
    }

    /// The checks of each layer, in a graded code.
    #[inline(always)]
    pub const fn grades(&self) -> &Grades {
        self.grades.as_ref().expect("the code is graded")
    }

    /// Turns a copy of a graded code's plan into that of a *stage*: the free code with the checks of one layer.
    /// They are the first of all checks, so its tables are the start of the graded code's.
    #[inline]
    pub fn narrow(&mut self, grades: &Grades, layer: usize) {
        let part = &mut self.parts[0];
        part.checks = grades.checks(layer);
        part.rows = part.rows / part.leaders * grades.leaders(layer);
        part.leaders = grades.leaders(layer);
        part.product.rows = part.product.rows.min(part.rows);
        // A stage has its layer in the last bit.
        part.first_layer = (part.first_layer.filter(|_| layer == 0))
            .map(|own| Product { bit: grades.depth as u8 - 1, ..own });
        part.lineage.len = part.checks * size_of::<Lineage>();
        self.checks = part.checks;
        self.grades = None;
        self.lee = LeeMethod::Hamming;
    }

    /// The bytes in a word.
    #[inline(always)]
    pub const fn word_bytes(&self) -> usize {
        self.length * self.symbols.size()
    }

    /// The elements in a row of `powers`.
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
    /// Whether the layers are decoded on vectors, where the backend has any.
    #[inline(always)]
    pub const fn has_lanes(&self) -> bool {
        !matches!(self.form, Form::Plain { .. }) && !matches!(self.storage, Storage::Ring)
    }

    /// The check matrix, in a part of the `Digits` storage.
    #[inline(always)]
    pub const fn digit_matrix(&self) -> &DigitMatrix {
        self.digit_matrix.as_ref().expect("the storage has its matrix")
    }

    /// The generator polynomial, in a part that has one.
    #[inline(always)]
    pub const fn generator(&self) -> &Generator {
        self.generator.as_ref().expect("the code is cyclic")
    }

    /// Whether the layered decoder computes in ring arithmetic.
    #[inline(always)]
    pub const fn descends_in_ring(&self) -> bool {
        matches!(self.storage, Storage::Ring)
            || matches!(self.digit_matrix, Some(DigitMatrix { descent: Descent::InRing, .. }))
    }

    /// Whether syndromes are bytes or elements of the residue field, which most kernels take.
    #[inline(always)]
    pub const fn is_narrow(&self) -> bool {
        matches!(self.storage, Storage::Integer | Storage::Field)
    }

    /// The bytes of a row, where syndromes are rows.
    #[inline(always)]
    pub const fn row_width(&self) -> usize {
        if let Some(matrix) = &self.digit_matrix { matrix.integers.width } else { 1 }
    }

    /// Whether the scalar path divides words by the generator polynomial, a `u64` at a time.
    #[inline(always)]
    pub const fn divides(&self) -> bool {
        matches!(&self.generator, Some(generator) if generator.table.len != 0)
    }

    /// Where the syndromes of a slot start, in room for this many slots.
    #[inline(always)]
    pub const fn syndromes_of(&self, slot: usize, slots: usize) -> usize {
        slots * self.syndromes_before + slot * self.syndrome_bytes
    }

    /// The elements from one column to the next, for the `Field` storage.
    #[inline(always)]
    pub const fn column_stride(&self) -> usize {
        self.checks.next_multiple_of(ALIGN / 2)
    }

    /// The bytes in a matrix of elements. The last column is followed by room for a vector.
    pub const fn field_matrix_bytes(&self, columns: usize) -> usize {
        (columns * self.column_stride() + ALIGN) * self.form.size()
    }
}

/// The bytes in an element of a component's ring, as the decoders in the ring hold it.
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
