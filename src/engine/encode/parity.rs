//! Which digits of a word are parity, and how the encoder finds them.
//!
//! Where the alphabet is the whole extension ring, any r positions will do, and the encoder decodes
//! them as erasures. A code over a subring needs elimination, and need not be free: the
//! [search](super::pivots) finds its *pivots*, the digits that later ones fix in whole or in part.

use super::remainders::Remainders;
use crate::engine::bits::min;
use crate::engine::code::{Inputs, Source};
use crate::engine::memory::Region;
use crate::engine::plan::Storage;
use crate::engine::syndromes::product_tables::Product;
use crate::ring::modulus::{Modulus, gcd};
use crate::ring::table::{packed_width, read_packed, write_packed};

use crate::simd::HAS_VECTORS;
use crate::spec::resolve::Resolver;
use crate::spec::{CodeError, MAX_EQUATIONS};

/// A pivot's record is two `u64`s: position << 8 | digit, and o - 1.
const PIVOT_BYTES: usize = 16;

/// Where a code keeps its encoding tables. They are apart, so that a program that only decodes does not
/// link them.
pub trait ParitySource: Source {
    /// The plan, if the compiler knows it.
    const KNOWN_PARITY: Option<&'static ParityPlan>;

    fn parity(&self) -> ParityTables<'_>;
}

/// Minus the inverse of the parity positions' columns of the check matrix, for the vector kernels. It
/// takes the syndromes of a message straight to its parity.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Inverse {
    None,
    /// A row for each pivot, and a column for each row of the check matrix.
    Integer(Product),
    /// For a Reed-Solomon code over a field: a column of elements for each check, with an entry for each
    /// parity position in increasing order.
    Field {
        of_syndromes: Region,
        /// Its product with the check matrix, a column for each message position, where elements are
        /// bytes. Some kernels are faster by way of the syndromes.
        of_message: Region,
    },
    /// For a cyclic graded code, on any backend: remainders in place of syndromes.
    Graded(Remainders),
}

impl Inverse {
    /// The plan for an encoder with this many rows and at most this many pivots.
    const fn new(inputs: Inputs, rows: usize, pivots: usize, used: &mut usize) -> Self {
        let Inputs { ring, specs, plan } = inputs;
        let part = &plan.parts[0];
        if part.graded && part.generator.is_some() {
            return Self::Graded(Remainders::new(&Resolver::new(ring, specs, 0), plan, used));
        }
        let symbols = &plan.symbols;
        let modulus = part.product.modulus;
        if matches!(part.storage, Storage::Field) && part.has_lanes() && plan.checks <= 256 {
            let of_syndromes = Region::after(used, part.field_matrix_bytes(plan.checks));
            let direct = part.field_matrix_bytes(plan.length - plan.checks);
            return Self::Field {
                of_syndromes,
                of_message: Region::after_if(part.symbol_map.len != 0, used, direct),
            };
        }
        // A symbol must be a byte whose digits are all modulo the characteristic.
        let is_uniform = symbols.size() == 1
            && modulus.get().pow(symbols.digits as u32) == symbols.max as u128 + 1;
        if HAS_VECTORS
            && matches!(part.storage, Storage::Integer)
            && plan.components == 1
            && !part.graded
            && rows != 0
            && is_uniform
            && let Some(product) =
                Product::new(modulus, min(pivots, rows), 1, rows, modulus.max, true)
        {
            return Self::Integer(product.placed(used));
        }
        Self::None
    }
}

/// The sizes of the encoder's tables, and where they lie.
#[derive(Clone, Copy, Debug)]
pub struct ParityPlan {
    /// Z_m, over which the encoder solves.
    pub(crate) modulus: Modulus,
    /// The rows of the check matrix over Z_m, for all components; 0 if no pivots are needed.
    pub(crate) rows: usize,
    /// A `u16` for each message symbol: its position.
    pub(crate) message: Region,
    pub(crate) pivots: Region,
    /// For each digit of each position, o - 1 if it is a pivot and otherwise 0, at the width of the modulus.
    /// Empty in a code that is sure to be free.
    orders: Region,
    /// For each pivot, its form and then its column.
    pub(crate) equations: Region,

    pub(crate) inverse: Inverse,
    pub(crate) table_bytes: usize,
    /// The `u64`s of scratch space that a [`PivotSearch`](super::pivots::PivotSearch) needs.
    pub(crate) work: usize,
}

/// What a [`PivotSearch`](super::pivots::PivotSearch) found.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ParityShape {
    /// k: the number of positions that have any freedom.
    pub dimension: usize,
    pub pivots: usize,
    /// Whether each of the k has all of it.
    pub free: bool,
    /// Whether each pivot has the order m, so that the plan's `inverse` holds.
    pub invertible: bool,
}

/// Everything that encoding reads beyond the decoding tables.
#[derive(Clone, Copy, Debug)]
pub struct ParityTables<'a> {
    pub(crate) plan: &'a ParityPlan,
    pub(crate) shape: ParityShape,
    pub(crate) bytes: &'a [u8],
}

/// A digit of a word that the later ones fix modulo `order`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ParityDigit {
    pub position: usize,
    pub digit: usize,
    pub order: Modulus,
}

impl<'a> ParityTables<'a> {
    /// Whether the vector kernels can encode.
    #[inline(always)]
    pub(crate) fn has_inverse(&self) -> bool {
        self.shape.invertible
            && matches!(self.plan.inverse, Inverse::Integer(_) | Inverse::Field { .. })
    }

    /// The positions of the message symbols, in increasing order.
    #[inline]
    pub(crate) fn message_positions(&self) -> &'a [u16] {
        bytemuck::cast_slice(&self.bytes[self.plan.message.start..][..2 * self.shape.dimension])
    }

    /// The table of o - 1 for each digit of a word.
    #[inline(always)]
    pub(crate) fn orders(&self) -> &'a [u8] {
        self.plan.orders.of(self.bytes)
    }

    /// The number modulo which a digit of a message position is parity: 1 if it is free. Digits are counted
    /// from the start of a word.
    #[inline(always)]
    pub(crate) fn order(&self, digit: usize) -> u128 {
        if self.shape.free {
            return 1;
        }
        u128::from(read_packed(self.orders(), packed_width(self.plan.modulus.max), digit)) + 1
    }

    /// The pivots, in the order in which they were taken.
    #[inline]
    pub(crate) fn pivots(&self) -> impl DoubleEndedIterator<Item = ParityDigit> + use<'a> {
        let records: &[[u64; 2]] = bytemuck::cast_slice(self.plan.pivots.of(self.bytes));
        records[..self.shape.pivots].iter().map(|&[place, max]| ParityDigit {
            position: (place >> 8) as usize,
            digit: (place & 0xFF) as usize,
            order: Modulus { max },
        })
    }

    /// The form and the column of each pivot, packed at the width of the modulus.
    pub(crate) fn equations(&self) -> &'a [u8] {
        let width = packed_width(self.plan.modulus.max);
        &self.bytes[self.plan.equations.start..][..self.shape.pivots * 2 * self.plan.rows * width]
    }
}

impl ParityPlan {
    pub(crate) const fn new(inputs: Inputs) -> Result<Self, CodeError> {
        let Inputs { ring, plan, .. } = inputs;
        let is_free = plan.components == 1 && plan.parts[0].cyclic && plan.grades.is_none();
        let mut characteristic = 1u128;
        let mut rows = 0;
        let mut layers = 0;
        let mut separable = plan.checks == plan.most_checks && !plan.parts[0].listed;
        each!(component, 0..plan.components, {
            let local = &ring.components.get()[component];
            let part = &plan.parts[component];
            let modulus = local.characteristic().get();
            characteristic =
                (characteristic / gcd(characteristic, modulus)).saturating_mul(modulus);
            separable &= plan.symbols.digits == local.written_digits;
            rows += part.rows;
            // Each pivot shrinks the forms by a prime factor. In a free code it removes a whole one.

            layers += part.rows
                * if is_free { 1 } else { modulus.ilog(local.field.prime as u128) as usize };
        });
        if separable {
            characteristic = 1;
            rows = 0;
            layers = 0;
        } else if rows > MAX_EQUATIONS {
            return Err(CodeError::TooManyEquations { rows });
        } else if characteristic > 1 << 64 {
            return Err(CodeError::CharacteristicTooLarge);
        }
        if plan.grades.is_some() && plan.parts[0].generator.is_some() {
            rows = 0;
            layers = 0;
        }
        let modulus = Modulus::new(characteristic);
        let digits = plan.symbols.digits;
        let capacity = min(layers, plan.length * digits);
        let mut used = 0;
        Ok(Self {
            modulus,
            rows,
            message: Region::after(&mut used, 2 * plan.length),
            pivots: Region::after(&mut used, capacity * PIVOT_BYTES),
            orders: Region::after_if(
                !separable && !is_free,
                &mut used,
                plan.length * digits * packed_width(modulus.max),
            ),
            equations: Region::after(&mut used, capacity * 2 * rows * packed_width(modulus.max)),
            inverse: Inverse::new(inputs, rows, capacity, &mut used),
            table_bytes: used,
            work: plan.length + rows * (rows + 3 * digits) + 3 * plan.checks + 1,
        })
    }

    /// Records the order of a pivot, whose digit is counted from the start of a word.
    pub(super) const fn set_order(&self, bytes: &mut [u8], digit: usize, order: u128) {
        if self.orders.len != 0 {
            write_packed(
                self.orders.of_mut(bytes),
                packed_width(self.modulus.max),
                digit,
                (order - 1) as u64,
            );
        }
    }

    /// The image in Z_m of a digit modulo a divisor of m. The digit need not be reduced.
    #[inline(always)]
    pub(crate) const fn scaled(&self, digit: u64, modulus: Modulus) -> u64 {
        if modulus.max == self.modulus.max {
            modulus.reduce(digit)
        } else {
            modulus.reduce(digit) * (self.modulus.get() / modulus.get()) as u64
        }
    }
}
