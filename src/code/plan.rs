//! Which kernels serve a code, and where their tables lie.

use super::cells::Cells;
use super::lee::LeeMethod;
use super::symbols::Symbols;
use crate::ring::arithmetic::{Representation, packed_element_size};
use crate::ring::local::{AnyDigits, LocalTables};
use crate::ring::modulus::gcd;
use crate::ring::tables::{MAX_COMPONENTS, RingTables};
use crate::spec::resolve::{Resolver, attempt, check_shape};
use crate::spec::{Alphabet, CodeError, Locators, MAX_DEPTH, Spec};

/// The alignment of tables and scratch space, and the most lanes that a vector has.
pub(crate) const ALIGN: usize = 64;

/// The rows of a check matrix that share one 64-byte block, at 4 bytes each.
pub(crate) const BLOCK_ROWS: usize = 16;

/// The positions in one 32-bit lane of a bit plane.
pub(crate) const PLANE_CHUNK: usize = 32;

/// The digits that the dot-product kernel takes in one turn of its loop.
pub(crate) const DOT_CHUNK: usize = 16;

/// A table above this size is left out, and a kernel that computes its entries takes over.
const TABLE_BUDGET: u64 = 1 << 24;

/// A stretch of a code's block of tables.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    pub start: usize,
    pub len: usize,
}

impl Region {
    const EMPTY: Self = Self { start: 0, len: 0 };

    /// Appends a region to a block of which `used` bytes are taken.
    pub const fn after(used: &mut usize, len: usize) -> Self {
        let start = *used;
        *used += len.next_multiple_of(ALIGN);
        Self { start, len }
    }

    pub const fn of_mut(self, bytes: &mut [u8]) -> &mut [u8] {
        bytes.split_at_mut(self.start).1.split_at_mut(self.len).0
    }
}

/// How the syndromes of a word are computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SyndromeKernel {
    /// A matrix product modulo 2 or 4, on this many bit planes for each digit.
    Planes { planes: usize },
    /// A matrix product on bytes.
    Dot,
    /// A sum of multiples of columns, where the alphabet is the whole residue field.
    Field,
    /// Ring arithmetic, one element at a time.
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
    /// The least N with X_j^N = 1 for all j, if the locators are Teichmüller roots of unity.
    pub period: Option<u32>,
    /// The digits into which the matrix kernels split a symbol.
    pub inputs: usize,
    /// The most that two products of an input digit and a matrix entry sum to.
    pub largest_pair: usize,
    /// The digits of all leading syndromes: the rows of the check matrix over the integers.
    pub rows: usize,
    /// The bytes that hold one word's syndromes.
    pub syndrome_bytes: usize,
    /// The sum of `syndrome_bytes` over the components before this one.
    pub syndromes_before: usize,
    /// The number of rows in `powers`: r + 1, or 2 in a very large code.
    pub power_rows: usize,
    /// The number of entries for each layer in `lifts`.
    pub lifts_per_layer: usize,

    /// The tables of the residue field's vector arithmetic.
    pub arithmetic: Region,
    /// X_j, as packed elements.
    pub locators: Region,
    /// w_j, as packed elements.
    pub multipliers: Region,
    /// The residues of the w_j, as cells.
    pub weights: Region,
    /// Row i has the residues of X_j^i, as cells.
    pub powers: Region,
    /// For each check, a `u16`: the check whose conjugate it is, or its own index.
    pub sources: Region,
    /// The symbol with each coordinate in each layer, or 0 where the alphabet has none. Empty
    /// where symbols and coordinates are the same.
    pub lifts: Region,
    /// The inverse of `lifts`, for the `Field` kernel.
    pub coordinates: Region,
    /// The check matrix, laid out for `kernel`.
    pub matrix: Region,
    /// Its columns, a byte for each row, for subtracting a layer's errors.
    pub columns: Region,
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
}

impl Plan {
    /// Plans a code, or says what is wrong with its shape.
    pub const fn new(ring: &RingTables, specs: &[Spec]) -> Result<Self, CodeError> {
        attempt!(check_shape(ring, specs));
        let digits = match specs[0].alphabet {
            Alphabet::Ring => ring.radices.get().len(),
            Alphabet::Extension => ring.components.get()[0].written_digits,
        };
        let (symbols, components) = (Symbols::new(ring, digits), ring.components.get().len());
        let (mut table_bytes, mut syndrome_bytes) = (0, 0);
        let first = PartPlan::new(&Resolver::new(ring, specs, 0), &symbols, &mut table_bytes);
        let (mut parts, mut checks, mut most_checks) = ([first; MAX_COMPONENTS], usize::MAX, 0);
        each!(component, 0..components, {
            let resolver = Resolver::new(ring, specs, component);
            if resolver.local.depth() > MAX_DEPTH {
                return Err(CodeError::TooManyLayers { depth: resolver.local.depth() });
            }
            if component > 0 {
                parts[component] = PartPlan::new(&resolver, &symbols, &mut table_bytes);
            }
            parts[component].syndromes_before = syndrome_bytes;
            syndrome_bytes += parts[component].syndrome_bytes;
            checks = min(checks, parts[component].checks);
            most_checks = max(most_checks, parts[component].checks);
        });
        let lee = if components == 1 {
            LeeMethod::of(&Resolver::new(ring, specs, 0), digits)
        } else {
            LeeMethod::Hamming
        };
        let length = specs[0].length();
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
        })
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
        let power_rows = if fits(checks + 1, row_bytes) { checks + 1 } else { 2 };
        let mut plan = Self {
            checks,
            kernel: SyndromeKernel::Ring,
            cells,
            conjugate_root,
            leaders: 0,
            binary: local.base_field_size == 2 && matches!(conjugate_root, Some(1)),
            cyclic,
            period: period(resolver),
            inputs: symbols.digits * if splits_bytes(resolver.ring) { 2 } else { 1 },
            largest_pair: 0,
            rows: 0,
            syndrome_bytes: (checks * element_bytes(local)).next_multiple_of(ALIGN),
            syndromes_before: 0,
            power_rows,
            lifts_per_layer: 0,
            arithmetic: Region::after(used, cells.table_bytes()),
            locators: Region::after(used, length * packed_element_size(local)),
            multipliers: Region::after(used, length * packed_element_size(local)),
            weights: Region::after(used, length * cells.size()),
            powers: Region::after(used, power_rows * row_bytes),
            sources: Region::after(used, checks * size_of::<u16>()),
            lifts: Region::EMPTY,
            coordinates: Region::EMPTY,
            matrix: Region::EMPTY,
            columns: Region::EMPTY,
        };
        each!(check, 0..checks, { plan.leaders += (plan.source(local, check) == check) as usize });
        plan.rows = plan.leaders * local.digits();
        if !plan.try_field_kernel(resolver, symbols, used) {
            plan.try_matrix_kernel(resolver, symbols, used);
        }
        plan
    }

    /// Where the syndromes of a slot start, in room for this many slots.
    #[inline(always)]
    pub const fn syndromes_of(&self, slot: usize, slots: usize) -> usize {
        slots * self.syndromes_before + slot * self.syndrome_bytes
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
        let column_bytes = self.checks.next_multiple_of(ALIGN / 2) * self.cells.size();
        let plain = local.from_written.get().is_empty();
        if !local.is_field()
            || resolver.ring.components.get().len() != 1
            || symbols.digits != local.written_digits
            || !(plain || local.field.has_logs())
            || !fits(length, column_bytes)
        {
            return false;
        }
        self.kernel = SyndromeKernel::Field;
        self.syndrome_bytes = self.checks.next_multiple_of(ALIGN) * self.cells.size();
        // The last column is followed by room for one whole vector.
        self.matrix = Region::after(used, length * column_bytes + ALIGN * self.cells.size());
        if !plain {
            self.lifts_per_layer = local.field.size as usize;
            self.lifts = Region::after(used, self.lifts_per_layer * symbols.width);
            self.coordinates = Region::after(used, self.lifts_per_layer * symbols.width);
        }
        true
    }

    const fn try_matrix_kernel(
        &mut self,
        resolver: &Resolver,
        symbols: &Symbols,
        used: &mut usize,
    ) {
        let (ring, local, length) = (resolver.ring, resolver.local, resolver.spec.length());
        let modulus = local.characteristic();
        if symbols.is_wide() || modulus.max > 0xFF || !local.field.has_logs() {
            return;
        }
        let (mut least_input, mut largest_input) = (u64::MAX, 0);
        each!(input, 0..self.inputs, {
            let value = (input_radix(ring, input) - 1) as u64;
            least_input = if value < least_input { value } else { least_input };
            largest_input = if value > largest_input { value } else { largest_input };
        });
        // The dot product multiplies unsigned bytes by signed ones, adds pairs in 15 bits, and sums
        // them all in 32.
        if largest_input > 0x7F {
            return;
        }
        let product = modulus.max * largest_input;
        if 2 * product > 0x7FFF || product * (self.inputs * length) as u64 > u32::MAX as u64 {
            return;
        }
        let sliced =
            symbols.width == 1 && least_input == modulus.max && largest_input == modulus.max;
        let (kernel, row_bytes) = if sliced && matches!(modulus.max, 1 | 3) {
            let planes = modulus.max.count_ones() as usize;
            (
                SyndromeKernel::Planes { planes },
                self.inputs * length.div_ceil(PLANE_CHUNK) * planes * 4,
            )
        } else {
            (SyndromeKernel::Dot, (self.inputs * length).next_multiple_of(DOT_CHUNK))
        };
        let padded_rows = self.rows.next_multiple_of(BLOCK_ROWS);
        let columns = if local.is_field() { 0 } else { self.inputs * length };
        let prime_values =
            symbols.digits < local.written_digits && local.base_field_size == local.field.prime;
        let lifts = if prime_values { local.field.prime } else { local.field.size } as usize;
        if !fits(padded_rows, row_bytes)
            || !fits(columns, self.rows)
            || !fits(lifts, 16 * local.depth())
        {
            return;
        }
        self.kernel = kernel;
        self.largest_pair = 2 * product as usize;
        self.syndrome_bytes = self.rows.next_multiple_of(ALIGN);
        self.lifts_per_layer = lifts;
        self.lifts = Region::after(used, local.depth() * lifts * symbols.width);
        self.matrix = Region::after(used, padded_rows * row_bytes);
        self.columns = Region::after(used, columns * self.rows + ALIGN);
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

/// The radix of one of the digits into which the matrix kernels split a symbol.
#[inline(always)]
pub(crate) const fn input_radix(ring: &RingTables, input: usize) -> u128 {
    if splits_bytes(ring) { 16 } else { ring.radix(input).get() }
}

/// Whether all digits are whole bytes, which are too large for the dot product and enter in halves.
#[inline(always)]
const fn splits_bytes(ring: &RingTables) -> bool {
    each!(digit, 0..ring.radices.get().len(), {
        if ring.radices.get()[digit].max != 0xFF {
            return false;
        }
    });
    true
}

const fn period(resolver: &Resolver) -> Option<u32> {
    let local = resolver.local;
    if let Locators::Powers(length) = resolver.spec.locators {
        let periodic = length == 1 || local.is_teichmuller(&resolver.alpha);
        return if periodic { Some(resolver.alpha_order) } else { None };
    }
    let mut period = 1;
    each!(position, 0..resolver.spec.length(), {
        let locator = resolver.locator(position);
        if !local.is_teichmuller(&locator) {
            return None;
        }
        if period != local.field.units() {
            let order = local.field.order_of(local.coordinate(&locator, 0));
            period = period / gcd(period as u128, order as u128) as u32 * order;
        }
    });
    Some(period)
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
