//! Chooses the kernels for a code, and places their tables.

use super::bits::{max, min};
use super::grades::Grades;
use super::memory::{ALIGN, IS_SMALL, Region, room};
use super::plan::{Generator, PartPlan, Plan, Storage, element_bytes};
use crate::engine::decoders::lookup_tables::Lookup;
use crate::engine::decoders::ring::classes::Classes;
use crate::engine::decoders::ring::lee_method::LeeMethod;
use crate::engine::digits::matrix::DigitMatrix;
use crate::engine::field::form::Form;
use crate::engine::field::maps::MAP_BYTES;
use crate::engine::steps::digit_search_tables::DigitSearch;
use crate::engine::steps::sequence_tables::SequenceSearch;

use crate::engine::syndromes::horner_tables::{Horner, Unit};
use crate::engine::syndromes::product_tables::{BLOCK_ROWS, Product};
use crate::engine::syndromes::subsets_tables::Subsets;
use crate::engine::syndromes::{carryless, nibbles};
use crate::engine::tables::conjugacy::{Conjugacy, Lineage};
use crate::engine::tables::exponents::{Exponents, period};
use crate::engine::word::symbols::{Addition, Symbols, input_radix, splits_bytes};
use crate::kernels::products_per_point;
use crate::ring::arithmetic::packed_element_size;
use crate::ring::modulus::Modulus;
use crate::ring::tables::{MAX_COMPONENTS, RingTables};
use crate::simd::HAS_VECTORS;
use crate::spec::check::{attempt, check_shape};
use crate::spec::resolve::Resolver;
use crate::spec::{Alphabet, CodeError, Spec};

/// A table above this size is left out, and a kernel that computes its entries takes over.
const TABLE_BUDGET: u64 = 1 << 24;

/// The table of the locators' powers stops growing at this size.
const POWERS_BUDGET: usize = 1 << 21;

/// From this length on, a binary code's syndromes come faster by Horner's rule than by its matrix.
const LONG_BINARY: usize = 1500;

/// How much work a code's tables may be.
#[derive(Clone, Copy)]
pub(crate) enum Effort {
    Full,
    /// For a static code whose tables would be too much for the compiler. It has no tables for the searches
    /// or for a batch's syndromes, and a matrix only over one modulus of up to 256.
    Lean,
}

impl Plan {
    /// Plans a code, or says what is wrong with its shape.
    pub const fn new(ring: &RingTables, specs: &[Spec], effort: Effort) -> Result<Self, CodeError> {
        attempt!(check_shape(ring, specs));
        let digits = match specs[0].alphabet {
            Alphabet::Ring => ring.radices.get().len(),
            Alphabet::Extension => ring.components.get()[0].written_digits,
        };
        let resolver = Resolver::new(ring, specs, 0);
        let symbols = Symbols::new(ring, digits);
        let is_full = HAS_VECTORS && matches!(effort, Effort::Full);
        let mut used = 0;
        let first = PartPlan::new(&resolver, &symbols, is_full, &mut used);
        let mut plan = Self {
            length: specs[0].length(),
            checks: usize::MAX,
            most_checks: 0,
            most_errata: 0,
            grades: Grades::of(&resolver, first.conjugacy),
            symbols,
            components: ring.components.get().len(),
            parts: [first; MAX_COMPONENTS],
            table_bytes: 0,
            element_table_bytes: 0,
            syndrome_bytes: 0,
            has_lanes: true,
            lee: LeeMethod::Hamming,
            lookup: None,
        };
        each!(component, 0..plan.components, {
            let resolver = Resolver::new(ring, specs, component);
            let part = &mut plan.parts[component];
            if component > 0 {
                *part = PartPlan::new(&resolver, &symbols, is_full, &mut used);
            }
            part.place_elements(&resolver, &symbols, is_full, &mut plan.element_table_bytes);
            part.syndromes_before = plan.syndrome_bytes;
            plan.syndrome_bytes += part.syndrome_bytes;
            plan.checks = min(plan.checks, part.checks);
            plan.most_checks = max(plan.most_checks, part.checks);
            plan.has_lanes &= part.has_lanes() && part.is_narrow();
        });
        plan.most_errata = plan.checks;
        if let Some(listed) = specs[0].listed() {
            plan.checks = listed.distance - 1;
            plan.most_errata = max(plan.checks, listed.lee_radius);
            plan.lee = LeeMethod::Listed { radius: listed.lee_radius };
            plan.has_lanes = false;
        } else if let Some(grades) = &plan.grades {
            plan.most_errata = plan.most_checks;
            plan.checks = grades.checks(grades.depth - 1);
            plan.lee = LeeMethod::of_graded(&resolver, grades, digits);
        } else if plan.components == 1 && digits == 1 {
            plan.lee = LeeMethod::of(&resolver, &mut plan.element_table_bytes);
            plan.lookup = Lookup::new(&resolver, first.rows, &mut used);
        }
        // A vector lookup may read 256 bytes from the start of any table.
        plan.table_bytes = used + if HAS_VECTORS { 256 } else { 0 };
        Ok(plan)
    }
}

impl PartPlan {
    /// Only a plan that `is_full` has the tables which take long to build and serve vectors alone.
    const fn new(resolver: &Resolver, symbols: &Symbols, is_full: bool, used: &mut usize) -> Self {
        let local = resolver.local;
        let checks = resolver.spec.checks();
        let cyclic = resolver.first_root().is_some() && local.is_teichmuller(&resolver.alpha);
        let subring = symbols.digits < local.written_digits;
        let conjugacy = Conjugacy::new(resolver, cyclic && subring);
        let leaders = conjugacy.leaders(checks);
        let listed = resolver.spec.listed().is_some();
        let mut plan = Self {
            checks,
            graded: resolver.spec.unequal_grades().is_some(),
            listed,
            storage: Storage::Ring,
            form: Form::of(&local.field),
            conjugacy,
            leaders,
            binary: local.base_field_size == 2 && matches!(conjugacy.first_root, Some(1)),
            cyclic,
            bytewise: false,
            solves_quartics: false,
            period: if listed { None } else { period(resolver) },
            exponents: if listed { None } else { Exponents::of(resolver) },
            rows: leaders * local.digits(),
            syndrome_bytes: room(checks, element_bytes(local)),
            syndromes_before: 0,
            power_rows: 0,
            lifts_per_layer: 0,

            product: Product::NONE,
            first_layer: None,
            digit_matrix: None,
            digit_search: None,
            sequence_search: None,
            horner: None,
            subsets: None,
            generator: None,
            arithmetic: Region::EMPTY,
            inverses: Region::EMPTY,
            conjugates: Region::EMPTY,
            lineage: Region::EMPTY,
            sources: Region::EMPTY,
            weights: Region::EMPTY,
            points: Region::EMPTY,
            powers: Region::EMPTY,

            lifts: Region::EMPTY,
            symbol_elements: Region::EMPTY,
            symbol_map: Region::EMPTY,
            input_residues: Region::EMPTY,
            base_digits: Region::EMPTY,
            columns: Region::EMPTY,
            column_rows: leaders * local.digits(),
            column_nibbles: Region::EMPTY,
            by_rows: Region::EMPTY,
            locators: Region::EMPTY,
            multipliers: Region::EMPTY,
            root_of_unity: Region::EMPTY,
            indices: Region::EMPTY,
            classes: None,
        };
        if listed {
            plan.try_integers(resolver, symbols, used);
            plan.for_scalars(resolver, symbols, used);
            return plan;
        }
        // A field that has no lanes is faster on its digits.
        let on_digits = is_full && matches!(plan.form, Form::Plain { .. });
        if !on_digits {
            plan.try_field(resolver, symbols, used);
        }
        if matches!(plan.storage, Storage::Ring)
            && (is_full || local.field.has_logs() && (!HAS_VECTORS || local.has_one_modulus()))
        {
            plan.try_integers(resolver, symbols, used);
        }
        if is_full && matches!(plan.storage, Storage::Ring) {
            plan.try_digits(resolver, symbols, used);
        }
        if on_digits {
            plan.digit_search =
                DigitSearch::new(&local.field, resolver.spec.length(), checks, used);
            if let Storage::Ring = plan.storage {
                plan.try_field(resolver, symbols, used);
            }
        }
        plan.for_scalars(resolver, symbols, used);
        if plan.has_lanes() {
            plan.for_vectors(resolver, symbols, is_full, used);
        }
        plan
    }

    /// Takes the `Field` storage if the alphabet is the residue field.
    const fn try_field(&mut self, resolver: &Resolver, symbols: &Symbols, used: &mut usize) {
        let local = resolver.local;
        let length = resolver.spec.length();
        let symbols_are_elements = local.from_written.get().is_empty()
            && matches!(self.form, Form::Words | Form::Plain { .. });
        if !local.is_field()
            || resolver.ring.components.get().len() != 1
            || symbols.digits != local.written_digits
            || !(symbols_are_elements || local.field.has_logs())
            || !fits(length, self.column_stride() * self.form.size())
        {
            return;
        }
        self.storage = Storage::Field;
        self.syndrome_bytes = room(self.checks, 1) * self.form.size();
        self.columns = Region::after_if(self.has_lanes(), used, self.field_matrix_bytes(length));
        if !symbols_are_elements {
            self.lifts_per_layer = local.field.size as usize;
            self.lifts = Region::after(used, self.lifts_per_layer * symbols.width);
            self.symbol_elements = Region::after(used, self.lifts_per_layer * symbols.width);
        }
    }

    /// Takes the `Integer` storage if the characteristic is at most 256.
    const fn try_integers(&mut self, resolver: &Resolver, symbols: &Symbols, used: &mut usize) {
        let local = resolver.local;
        let length = resolver.spec.length();
        let modulus = local.characteristic();
        let inputs = symbols.digits * if splits_bytes(resolver.ring) { 2 } else { 1 };
        let mut largest = 0;
        let mut least = u64::MAX;
        each!(input, 0..inputs, {
            let value = (input_radix(resolver.ring, input) - 1) as u64;
            largest = if value > largest { value } else { largest };
            least = if value < least { value } else { least };
        });
        let product = Product::new(modulus, self.rows, inputs, length, largest, least == largest);
        let Some(product) = product else { return };
        let columns = if local.is_field() && !self.listed { 0 } else { inputs * length };
        // If the alphabet's residue field is Z_p, a coordinate in it is below p, unless it is a logarithm
        // or is read by a vector lookup.
        let prime_values = symbols.digits < local.written_digits
            && local.base_field_size == local.field.prime
            && !self.form.is_bytes();
        // A field that is too large for logarithms needs no lifts if its symbols are its elements.
        let is_plain = local.is_field()
            && symbols.digits == local.written_digits
            && local.from_written.get().is_empty();
        let lifts = match local.field.has_logs() {
            _ if prime_values => local.field.prime as usize,
            true => local.field.size as usize,
            false if is_plain => 0,
            false => return,
        };

        if symbols.is_wide()
            || product.bytes() > TABLE_BUDGET
            || !fits(columns, self.rows)
            || !fits(lifts, 16 * local.depth())
        {
            return;
        }
        self.storage = Storage::Integer;
        self.syndrome_bytes = room(self.rows, 1);
        self.lifts_per_layer = lifts;
        self.lifts = Region::after(used, local.depth() * lifts * symbols.width);
        self.product = product;
        if let Some(&[first, second, ..]) = resolver.spec.unequal_grades()
            && HAS_VECTORS
            && first > second
            && inputs == 1
            && local.field.prime == 2
            && let Some(binary) = Product::new(Modulus::new(2), self.rows, 1, length, 1, true)
        {
            let rows = self.conjugacy.leaders(second) * local.digits();
            self.product.rows = min(rows.next_multiple_of(BLOCK_ROWS), self.rows);
            self.first_layer = Some(binary.placed(used));
        }
        self.product = self.product.placed(used);
        self.input_residues = Region::after_if(local.is_field(), used, 4 * inputs);
        // In a cyclic code over Z_q each entry is in the ring's own table of the Teichmüller group.
        let in_ring_table = IS_SMALL && self.cyclic && inputs == 1 && local.is_galois();
        let wanted = columns != 0 && (self.graded || !in_ring_table);
        self.columns = Region::after_if(wanted, used, columns * self.rows + ALIGN);
    }

    /// Takes the `Digits` storage unless its matrix is too large.
    const fn try_digits(&mut self, resolver: &Resolver, symbols: &Symbols, used: &mut usize) {
        self.digit_matrix = DigitMatrix::new(resolver, symbols, self.rows, used);
        if let Some(matrix) = &self.digit_matrix {
            self.storage = Storage::Digits;
            self.syndrome_bytes = room(matrix.column_bytes(), 1);
        }
    }

    /// Places the tables of the scalar decoder and encoder.
    const fn for_scalars(&mut self, resolver: &Resolver, symbols: &Symbols, used: &mut usize) {
        let local = resolver.local;
        let length = resolver.spec.length();
        let has_lineage = self.has_lanes() || !matches!(self.storage, Storage::Field);
        self.lineage = Region::after_if(has_lineage, used, self.checks * size_of::<Lineage>());
        let stored =
            self.has_lanes() || self.exponents.is_none() || resolver.first_root().is_none();
        self.weights = Region::after_if(stored, used, length * self.form.size());
        self.points = Region::after_if(stored, used, room(length, 1) * self.form.size());
        self.solves_quartics =
            !IS_SMALL && local.field.prime == 2 && self.exponents.is_some() && length > 16;
        if HAS_VECTORS && matches!(self.storage, Storage::Integer) {
            let exponent = local.characteristic().get().ilog(local.field.prime as u128) as usize;
            self.base_digits = Region::after(used, 256 * exponent);
        }
        let is_simple = match self.storage {
            Storage::Field => local.field.has_logs(),
            Storage::Integer => symbols.digits == 1 && local.is_galois() && local.field.has_logs(),
            Storage::Digits | Storage::Ring => false,
        };
        if self.cyclic && is_simple && resolver.ring.components.get().len() == 1 {
            self.generator = Generator::new(resolver, self, symbols.max, used);
        }
    }

    /// Places the further tables of the vector kernels.
    const fn for_vectors(
        &mut self,
        resolver: &Resolver,
        symbols: &Symbols,
        is_full: bool,
        used: &mut usize,
    ) {
        let local = resolver.local;
        let field = &local.field;
        let length = resolver.spec.length();
        self.power_rows = min(self.checks, POWERS_BUDGET / self.points.len);
        self.powers = Region::after(used, self.power_rows * self.points.len);
        self.arithmetic = Region::after(used, self.form.table_bytes());
        self.inverses = Region::after_if(self.form.is_bytes(), used, field.size as usize);
        if self.form.is_bytes() && !matches!(self.storage, Storage::Field) {
            // A root is at least q^k after k conjugations.
            let steps = self.checks.ilog(local.base_field_size as usize) as usize;
            let tables = if self.conjugacy.first_root.is_some() { steps + 1 } else { 1 };
            self.conjugates = Region::after(used, 256 * tables);
        }
        if let (Form::Words, Some(exponents), true) = (self.form, self.exponents, is_full) {
            self.sequence_search =
                SequenceSearch::new(field, exponents, length, self.checks / 2, used);
        }
        if resolver.ring.components.get().len() != 1 || !self.is_narrow() {
            return;
        }
        if self.divides()
            && symbols.max == 1
            && let Some(generator) = &mut self.generator
        {
            generator.powers =
                Region::after(used, carryless::table_bytes(length, generator.degree));
        }
        let simple_sums = local.is_field() || !matches!(symbols.addition, Addition::Mixed);
        self.bytewise =
            self.form.is_bytes() && symbols.size() == 1 && self.checks <= 128 && simple_sums;
        if self.bytewise && !local.is_field() {
            let lines = self.rows.div_ceil(self.product.band_rows()) * self.product.inputs;
            self.by_rows = Region::after(used, lines * Plan::row_stride(length));
        }
        let gathers = self.bytewise && self.conjugates.len != 0 && self.checks < ALIGN;
        self.sources = Region::after_if(gathers && self.rows <= 256, used, 4 * ALIGN);
        let unit = match (self.storage, self.form) {
            (Storage::Field, Form::Bytes | Form::Aes(_)) => {
                self.symbol_map = Region::after(used, MAP_BYTES);
                // Horner's rule is faster in a long word with few checks.
                let pays = !resolver.has_tabulated_entries() || length <= 80 + 20 * self.checks;
                self.column_nibbles =
                    Region::after_if(pays, used, nibbles::table_bytes(self.checks, length));
                Unit::Byte
            }
            (Storage::Field, Form::Words) if self.lifts_per_layer == 0 => Unit::Word,
            (Storage::Integer, Form::Words) if symbols.max == 1 && length >= LONG_BINARY => {
                Unit::Bits
            }
            _ => return,
        };
        if is_full && matches!(self.storage, Storage::Field) {
            self.subsets = Subsets::new(resolver, &self.form, self.cyclic, used);
        }
        if resolver.has_tabulated_entries() && length >= 2 {
            self.horner = Some(Horner::new(unit, length, self.leaders, used));
        }
    }

    const fn place_elements(
        &mut self,
        resolver: &Resolver,
        symbols: &Symbols,
        is_full: bool,
        used: &mut usize,
    ) {
        let length = resolver.spec.length();
        let size = packed_element_size(resolver.local);
        self.locators = Region::after(used, length * size);
        self.multipliers = Region::after(used, length * size);
        let local = resolver.local;
        let is_over_integers = symbols.digits == 1 && local.is_galois() && local.field.degree > 1;
        if is_full
            && self.cyclic
            && is_over_integers
            && local.field.has_logs()
            && local.whole.is_none()
        {
            self.classes = Classes::new(resolver, used);
        }
        if let Some(period) = self.period
            && self.classes.is_none()
            && resolver.local.field.has_logs()
            && products_per_point(period as usize) <= max(length, 16)
        {
            self.root_of_unity = Region::after(used, size);
            self.indices = Region::after(used, 2 * length);
        }
    }
}

const fn fits(count: usize, size: usize) -> bool {
    count as u64 * size as u64 <= TABLE_BUDGET
}
