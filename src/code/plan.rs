//! Which kernels serve a code, and where their tables lie.

use super::cells::Cells;
use super::horner::{Horner, Unit};
use super::lee::LeeMethod;
use super::lookup::Lookup;
use super::maps::HAS_MAPS;
use super::product::Product;
pub(crate) use super::region::{ALIGN, Region};
use super::roots::{Powers, period};
use super::symbols::{Addition, Symbols, input_radix, splits_bytes};
use crate::ring::arithmetic::{Representation, packed_element_size};
use crate::ring::local::{AnyDigits, LocalTables};
use crate::ring::tables::{MAX_COMPONENTS, RingTables};
use crate::spec::check::{attempt, check_shape};
use crate::spec::resolve::Resolver;
use crate::spec::{Alphabet, CodeError, Spec};

/// A table above this size is left out, and a kernel that computes its entries takes over.
const TABLE_BUDGET: u64 = 1 << 24;

/// The table of the locators' powers stops growing at this size.
const POWERS_BUDGET: usize = 1 << 21;

/// From this length on, a binary code's syndromes come faster by Horner's rule than by its matrix.
const LONG_BINARY: usize = 1500;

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
    /// How to find the position of a root, where that needs no search.
    pub exponents: Option<Powers>,
    /// The digits of all leading syndromes: the rows of the check matrix over the integers.
    pub rows: usize,
    /// The bytes that hold one word's syndromes.
    pub syndrome_bytes: usize,
    /// The sum of `syndrome_bytes` over the components before this one.
    pub syndromes_before: usize,
    /// The number of rows in `powers`: r + 1, or fewer in a very large code.
    pub power_rows: usize,
    /// The number of entries for each layer in `lifts`.
    pub lifts_per_layer: usize,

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
    /// X_j, as packed elements.
    pub locators: Region,
    /// w_j, as packed elements.
    pub multipliers: Region,
    /// The residues of the w_j, as cells.
    pub weights: Region,
    /// Row i has the residues of X_j^i, as cells.
    pub powers: Region,
    /// For each layer and cell, a symbol with that coordinate, or 0 where the alphabet has none.
    /// Empty where symbols and cells are the same.
    pub lifts: Region,
    /// The inverse of `lifts`, for the `Field` kernel.
    pub symbol_cells: Region,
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
    /// Plans a code, or says what is wrong with its shape.
    pub const fn new(ring: &RingTables, specs: &[Spec]) -> Result<Self, CodeError> {
        attempt!(check_shape(ring, specs));
        let digits = match specs[0].alphabet {
            Alphabet::Ring => ring.radices.get().len(),
            Alphabet::Extension => ring.components.get()[0].written_digits,
        };
        let (symbols, components, length) =
            (Symbols::new(ring, digits), ring.components.get().len(), specs[0].length());
        let (mut used, mut syndrome_bytes, resolver) = (0, 0, Resolver::new(ring, specs, 0));
        let first = PartPlan::new(&resolver, &symbols, &mut used);
        let (mut parts, mut checks, mut most_checks) = ([first; MAX_COMPONENTS], usize::MAX, 0);
        each!(component, 0..components, {
            let resolver = Resolver::new(ring, specs, component);
            if component > 0 {
                parts[component] = PartPlan::new(&resolver, &symbols, &mut used);
            }
            parts[component].syndromes_before = syndrome_bytes;
            syndrome_bytes += parts[component].syndrome_bytes;
            checks = min(checks, parts[component].checks);
            most_checks = max(most_checks, parts[component].checks);
        });
        let (lee, lookup) = match (components, digits) {
            (1, 1) => (
                LeeMethod::of(&resolver),
                Lookup::new(ring.radix(0).get(), length, checks, first.rows, &mut used),
            ),
            _ => (LeeMethod::Hamming, None),
        };
        // A vector lookup may read 256 bytes from the start of any table.
        let table_bytes = used + 256;
        Ok(Self {
            length,
            checks,
            most_checks,
            symbols,
            components,
            parts,
            table_bytes,
            syndrome_bytes,
            lee,
            lookup,
        })
    }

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
    const fn new(resolver: &Resolver, symbols: &Symbols, used: &mut usize) -> Self {
        let (local, length, checks) =
            (resolver.local, resolver.spec.length(), resolver.spec.checks());
        let cells = Cells::of(&local.field);
        let cyclic = resolver.first_root().is_some() && local.is_teichmuller(&resolver.alpha);
        let subring = symbols.digits < local.written_digits;
        let conjugate_root = if cyclic && subring { resolver.first_root() } else { None };
        let row_bytes = length.next_multiple_of(ALIGN) * cells.size();
        let power_rows = min(checks + 1, max(POWERS_BUDGET / row_bytes, 2));
        let mut plan = Self {
            checks,
            kernel: SyndromeKernel::Ring,
            cells,
            conjugate_root,
            leaders: 0,
            binary: local.base_field_size == 2 && matches!(conjugate_root, Some(1)),
            cyclic,
            bytewise: false,
            period: period(resolver),
            exponents: Powers::of(resolver, &cells),
            rows: 0,
            syndrome_bytes: (checks * element_bytes(local)).next_multiple_of(ALIGN),
            syndromes_before: 0,
            power_rows,
            lifts_per_layer: 0,
            product: Product::NONE,
            horner: None,
            arithmetic: Region::after(used, cells.table_bytes()),
            inverses: Region::after(
                used,
                if cells.size() == 1 { local.field.size as usize } else { 0 },
            ),
            conjugates: Region::EMPTY,
            lineage: Region::after(used, checks * size_of::<[u16; 2]>()),
            locators: Region::after(used, length * packed_element_size(local)),
            multipliers: Region::after(used, length * packed_element_size(local)),
            weights: Region::after(used, length * cells.size()),
            powers: Region::after(used, power_rows * row_bytes),
            lifts: Region::EMPTY,
            symbol_cells: Region::EMPTY,
            base_digits: Region::EMPTY,
            columns: Region::EMPTY,
            by_rows: Region::EMPTY,
        };
        each!(check, 0..checks, { plan.leaders += (plan.source(local, check) == check) as usize });
        plan.rows = plan.leaders * local.digits();
        if plan.try_field_kernel(resolver, symbols, used)
            || plan.try_integer_kernel(resolver, symbols, used)
        {
            plan.add_shortcuts(resolver, symbols, used);
        }
        plan
    }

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
            let (first, q) = (first as i128, local.base_field_size as i128);
            let root = first + check as i128;
            if root > 0 && root % q == 0 && root / q >= first {
                return (root / q - first) as usize;
            }
        }
        check
    }

    const fn try_field_kernel(
        &mut self,
        resolver: &Resolver,
        symbols: &Symbols,
        used: &mut usize,
    ) -> bool {
        let (local, length) = (resolver.local, resolver.spec.length());
        let plain = local.from_written.get().is_empty()
            && self.cells.are_elements()
            && self.cells.size() > 1;
        if !local.is_field()
            || resolver.ring.components.get().len() != 1
            || symbols.digits != local.written_digits
            || !(plain || local.field.has_logs())
            || !fits(length, self.column_stride() * self.cells.size())
        {
            return false;
        }
        self.kernel = SyndromeKernel::Field;
        self.syndrome_bytes = self.checks.next_multiple_of(ALIGN) * self.cells.size();
        self.columns = Region::after(used, self.field_matrix_bytes(length));
        if !plain {
            self.lifts_per_layer = local.field.size as usize;
            self.lifts = Region::after(used, self.lifts_per_layer * symbols.width);
            self.symbol_cells = Region::after(used, self.lifts_per_layer * symbols.width);
        }
        true
    }

    const fn try_integer_kernel(
        &mut self,
        resolver: &Resolver,
        symbols: &Symbols,
        used: &mut usize,
    ) -> bool {
        let (ring, local, length) = (resolver.ring, resolver.local, resolver.spec.length());
        let (modulus, inputs) =
            (local.characteristic(), symbols.digits * if splits_bytes(ring) { 2 } else { 1 });
        let (mut largest, mut uniform) = (0, symbols.width == 1);
        each!(input, 0..inputs, {
            let value = (input_radix(ring, input) - 1) as u64;
            largest = if value > largest { value } else { largest };
            uniform &= value == modulus.max;
        });
        let Some(product) = Product::new(modulus, self.rows, inputs, length, largest, uniform)
        else {
            return false;
        };
        let columns = if local.is_field() { 0 } else { inputs * length };
        // An error's cell is below p if the alphabet's residue field is Z_p and cells are no logarithms.
        let prime_values =
            symbols.digits < local.written_digits && local.base_field_size == local.field.prime;
        let lifts = if prime_values && self.cells.size() > 1 {
            local.field.prime
        } else {
            local.field.size
        } as usize;
        // The kernel reduces every row modulo the characteristic, and the last digit has the least modulus.
        if symbols.is_wide()
            || local.digit_modulus(local.digits() - 1).max != modulus.max
            || !local.field.has_logs()
            || product.bytes() > TABLE_BUDGET
            || !fits(columns, self.rows)
            || !fits(lifts, 16 * local.depth())
        {
            return false;
        }
        self.kernel = SyndromeKernel::Integer;
        self.syndrome_bytes = self.rows.next_multiple_of(ALIGN);
        self.lifts_per_layer = lifts;
        self.lifts = Region::after(used, local.depth() * lifts * symbols.width);
        self.base_digits =
            Region::after(used, 256 * modulus.get().ilog(local.field.prime as u128) as usize);
        if self.cells.size() == 1 {
            let steps = if self.conjugate_root.is_some() {
                self.checks.ilog(local.base_field_size as usize)
            } else {
                0
            };
            self.conjugates = Region::after(used, 256 * (steps as usize + 1));
        }
        self.product = product.placed(used);
        self.columns = Region::after(used, columns * self.rows + ALIGN);
        true
    }

    /// Adds the tables that only the backends with byte maps read.
    const fn add_shortcuts(&mut self, resolver: &Resolver, symbols: &Symbols, used: &mut usize) {
        let (local, length) = (resolver.local, resolver.spec.length());
        if !HAS_MAPS || resolver.ring.components.get().len() != 1 {
            return;
        }
        let simple_sums = local.is_field() || !matches!(symbols.addition, Addition::Mixed);
        self.bytewise =
            self.cells.size() == 1 && symbols.size() == 1 && self.checks <= 128 && simple_sums;
        if self.bytewise && !local.is_field() {
            let bands = self.rows.div_ceil(self.product.band_rows());
            self.by_rows =
                Region::after(used, bands * self.product.inputs * Plan::row_stride(length));
        }
        let unit = match (self.kernel, self.cells) {
            _ if !resolver.has_tabulated_entries() || length < 2 => return,
            (SyndromeKernel::Field, Cells::Bytes | Cells::Aes(_)) => Unit::Byte,
            (SyndromeKernel::Field, Cells::Words) if self.lifts_per_layer == 0 => Unit::Word,
            (SyndromeKernel::Integer, Cells::Words)
                if symbols.max == 1 && length >= LONG_BINARY =>
            {
                Unit::Bits
            }
            _ => return,
        };
        self.horner = Some(Horner::new(unit, length, self.leaders, used));
    }
}

/// The bytes in an element of a component's ring, as the ring-level decoders hold it.
#[inline(always)]
pub(crate) const fn element_bytes(local: &LocalTables) -> usize {
    match (Representation::of(local), local.digits()) {
        (Representation::Whole, _) => size_of::<u8>(),
        (Representation::Field, _) => size_of::<u32>(),
        (Representation::Digits, ..=8) => size_of::<[u64; 8]>(),
        (Representation::Digits, ..=16) => size_of::<[u64; 16]>(),
        (Representation::Digits, _) => size_of::<AnyDigits>(),
    }
}

const fn fits(count: usize, size: usize) -> bool {
    count as u64 * size as u64 <= TABLE_BUDGET
}

pub(crate) const fn min(a: usize, b: usize) -> usize {
    if a < b { a } else { b }
}

pub(crate) const fn max(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}
