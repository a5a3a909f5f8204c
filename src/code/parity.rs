//! Which digits of a word are parity, and how the encoder finds them.
//!
//! Where the alphabet is the whole extension ring, any r positions will do, and the encoder decodes
//! them as erasures. A code over a subring needs elimination, and need not be free: the
//! [`sweep`](super::sweep) finds its *pivots*, which are the digits that later ones fix in whole or in part.

pub(crate) use super::inverse::Inverse;
use super::plan::{Plan, Region, min};
use crate::ring::modulus::{Modulus, gcd};
use crate::ring::table::packed_width;
use crate::ring::tables::RingTables;
use crate::spec::{CodeError, MAX_EQUATIONS};

/// A pivot's record is two `u64`s: position << 8 | digit, and o - 1.
const PIVOT_BYTES: usize = 16;

/// The sizes of the encoder's tables, and where they lie.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ParityPlan {
    /// Z_m, over which the encoder solves.
    pub modulus: Modulus,
    /// The rows of the check matrix over Z_m, for all components; 0 if erasure decoding encodes.
    pub rows: usize,
    /// A `u16` for each message symbol: its position.
    pub message: Region,
    pub pivots: Region,
    /// For each pivot, its form and then its column.
    pub equations: Region,
    /// A matrix that takes the syndromes straight to the parity, where there can be one.
    pub inverse: Inverse,
    pub table_bytes: usize,
    /// The `u64`s of scratch space that a [`Sweep`](super::sweep::Sweep) needs.
    pub work: usize,
}

/// What a [`Sweep`](super::sweep::Sweep) found.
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
    /// The positions of the message symbols, in increasing order.
    pub(crate) fn message_positions(&self) -> &'a [u16] {
        bytemuck::cast_slice(&self.bytes[self.plan.message.start..][..2 * self.shape.dimension])
    }

    /// The pivots, in the order in which they were taken.
    pub(crate) fn pivots(&self) -> impl DoubleEndedIterator<Item = ParityDigit> + use<'a> {
        let records: &[[u64; 2]] = bytemuck::cast_slice(
            &self.bytes[self.plan.pivots.start..][..self.shape.pivots * PIVOT_BYTES],
        );
        records.iter().map(|&[place, max]| ParityDigit {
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
    pub const fn new(ring: &RingTables, plan: &Plan) -> Result<Self, CodeError> {
        let mut characteristic = 1u128;
        let mut rows = 0;
        let mut layers = 0;
        let mut separable = plan.checks == plan.most_checks;
        each!(component, 0..plan.components, {
            let local = &ring.components.get()[component];
            let part = &plan.parts[component];
            let modulus = local.characteristic().get();
            characteristic =
                (characteristic / gcd(characteristic, modulus)).saturating_mul(modulus);
            separable &= plan.symbols.digits == local.written_digits;
            rows += part.rows;
            // Each pivot shrinks the forms by a prime factor. In a free code it removes a whole one.
            let whole = part.cyclic && plan.components == 1;
            layers += part.rows
                * if whole { 1 } else { modulus.ilog(local.field.prime as u128) as usize };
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
        let modulus = Modulus::new(characteristic);
        let digits = plan.symbols.digits;
        let capacity = min(layers, plan.length * digits);
        let mut used = 0;
        Ok(Self {
            modulus,
            rows,
            message: Region::after(&mut used, 2 * plan.length),
            pivots: Region::after(&mut used, capacity * PIVOT_BYTES),
            equations: Region::after(&mut used, capacity * 2 * rows * packed_width(modulus.max)),
            inverse: Inverse::new(plan, rows, capacity, &mut used),
            table_bytes: used,
            work: plan.length + rows * (rows + 3 * digits) + 3 * plan.checks + 1,
        })
    }

    /// The image in Z_m of a digit modulo a divisor of m. The digit need not be reduced.
    #[inline(always)]
    pub const fn scaled(&self, digit: u64, modulus: Modulus) -> u64 {
        if modulus.max == self.modulus.max {
            modulus.reduce(digit)
        } else {
            modulus.reduce(digit) * (self.modulus.get() / modulus.get()) as u64
        }
    }
}
