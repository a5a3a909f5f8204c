//! Chooses the kernels for a code, and places their tables.

use super::cells::Cells;
use super::horner::{Horner, Unit};
use super::lee::LeeMethod;
use super::lookup::Lookup;
use super::maps::{HAS_MAPS, MAP_BYTES};
use super::plan::{
    ALIGN, IN_STEP, PartPlan, Plan, Region, SyndromeKernel, element_bytes, max, min,
};
use super::product::Product;
use super::roots::{Powers, period};
use super::symbols::{Addition, Symbols, input_radix, splits_bytes};
use crate::kernels::products_per_point;
use crate::ring::arithmetic::packed_element_size;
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

impl Plan {
    /// Plans a code, or says what is wrong with its shape.
    pub const fn new(ring: &RingTables, specs: &[Spec]) -> Result<Self, CodeError> {
        attempt!(check_shape(ring, specs));
        let digits = match specs[0].alphabet {
            Alphabet::Ring => ring.radices.get().len(),
            Alphabet::Extension => ring.components.get()[0].written_digits,
        };
        let symbols = Symbols::new(ring, digits);
        let components = ring.components.get().len();
        let length = specs[0].length();
        let mut used = 0;
        let mut syndrome_bytes = 0;
        let resolver = Resolver::new(ring, specs, 0);
        let first = PartPlan::new(&resolver, &symbols, &mut used);
        let mut parts = [first; MAX_COMPONENTS];
        let mut checks = usize::MAX;
        let mut most_checks = 0;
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
}

impl PartPlan {
    const fn new(resolver: &Resolver, symbols: &Symbols, used: &mut usize) -> Self {
        let local = resolver.local;
        let length = resolver.spec.length();
        let checks = resolver.spec.checks();
        let cells = Cells::of(&local.field);
        let cyclic = resolver.first_root().is_some() && local.is_teichmuller(&resolver.alpha);
        let subring = symbols.digits < local.written_digits;
        let conjugate_root = if cyclic && subring { resolver.first_root() } else { None };
        let row_bytes = length.next_multiple_of(ALIGN) * cells.size();
        let power_rows = min(checks, POWERS_BUDGET / row_bytes);
        let period = period(resolver);
        let mut plan = Self {
            checks,
            kernel: SyndromeKernel::Ring,
            cells,
            conjugate_root,
            frobenius_steps: if local.is_galois() {
                local.base_field_size.ilog(local.field.prime) as usize
            } else {
                1
            },
            leaders: 0,
            binary: local.base_field_size == 2 && matches!(conjugate_root, Some(1)),
            cyclic,
            bytewise: false,
            period,
            transforms_whole: match period {
                Some(period) => {
                    local.field.has_logs() && products_per_point(period as usize) < length
                }
                None => false,
            },
            exponents: Powers::of(resolver, &cells),
            rows: 0,
            syndrome_bytes: (checks * element_bytes(local)).next_multiple_of(ALIGN),
            syndromes_before: 0,
            power_rows,
            lifts_per_layer: 0,
            place_values: 0,
            product: Product::NONE,
            horner: None,
            arithmetic: Region::after(used, cells.table_bytes()),
            inverses: Region::after(
                used,
                if cells.size() == 1 { local.field.size as usize } else { 0 },
            ),
            conjugates: Region::EMPTY,
            lineage: Region::after(used, checks * size_of::<[u16; 2]>()),
            sources: Region::EMPTY,
            locators: Region::after(
                used,
                length.next_multiple_of(IN_STEP) * packed_element_size(local),
            ),
            multipliers: Region::after(used, length * packed_element_size(local)),
            weights: Region::after(used, length * cells.size()),
            points: Region::after(used, row_bytes),
            powers: Region::after(used, power_rows * row_bytes),
            lifts: Region::EMPTY,
            symbol_cells: Region::EMPTY,
            symbol_map: Region::EMPTY,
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

    const fn try_field_kernel(
        &mut self,
        resolver: &Resolver,
        symbols: &Symbols,
        used: &mut usize,
    ) -> bool {
        let local = resolver.local;
        let length = resolver.spec.length();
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
        let ring = resolver.ring;
        let local = resolver.local;
        let length = resolver.spec.length();
        let modulus = local.characteristic();
        let inputs = symbols.digits * if splits_bytes(ring) { 2 } else { 1 };
        let mut largest = 0;
        let mut uniform = symbols.width == 1;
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
            each!(i, 0..local.field.degree as u32, {
                self.place_values |= (local.field.prime.pow(i) as u64) << (56 - 8 * i);
            });
        }
        self.product = product.placed(used);
        self.columns = Region::after(used, columns * self.rows + ALIGN);
        true
    }

    /// Adds the tables that only the backends with byte maps read.
    const fn add_shortcuts(&mut self, resolver: &Resolver, symbols: &Symbols, used: &mut usize) {
        let local = resolver.local;
        let length = resolver.spec.length();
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
        if self.bytewise && self.conjugates.len != 0 && self.checks < ALIGN && self.rows <= 256 {
            self.sources = Region::after(used, 4 * ALIGN);
        }
        if let (SyndromeKernel::Field, Cells::Bytes | Cells::Aes(_)) = (self.kernel, self.cells) {
            self.symbol_map = Region::after(used, MAP_BYTES);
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

const fn fits(count: usize, size: usize) -> bool {
    count as u64 * size as u64 <= TABLE_BUDGET
}
