//! Which Lee decoder a code has.

use crate::engine::grades::Grades;
use crate::engine::memory::Region;
use crate::ring::table::write_packed;
use crate::spec::resolve::Resolver;
use crate::spec::{Family, Locators};

/// The positions of the extended Golay code, and the elements of its residue field.
pub(super) const GOLAY_LENGTH: usize = 24;
pub(super) const GOLAY_LEADERS: usize = 1 << 11;

/// How Lee errors are found.
#[derive(Clone, Copy, Debug)]
pub(crate) enum LeeMethod {
    /// By the Hamming decoder, since no more symbols are wrong than the Lee weight says.
    Hamming,
    /// By Newton's identities: over Z_q with all multipliers 1, r <= p and 2 r <= q.
    Newton,
    /// In closed form: over Z4 with all multipliers 1, r = 2 or 3, and Teichmüller locators of odd degree.
    Preparata,
    /// [Likewise](super::goethals), with 4 or 5 checks in the first layer and 2 or 3 in the second.
    Goethals,
    /// By [erasing](crate::engine::decoders::graded) in each layer, in any other graded code.
    Graded { radius: usize },
    /// From a [list](crate::engine::decoders::listed), in a code that has no locators.
    Listed { radius: usize },
    /// From a [list of residue errors](super::golay), in the lifted Golay codes. The table lies in the block
    /// of ring elements.
    Golay { radius: usize, table: Region },
    /// By [Hadamard transforms](super::kerdock), in the Kerdock code of any length.
    Kerdock { radius: usize },
}

impl LeeMethod {
    /// The method for a code over a local Z_q. A table is placed among the ring elements.
    #[inline]
    pub const fn of(resolver: &Resolver, used: &mut usize) -> Self {
        let spec = &resolver.spec;
        let local = resolver.local;
        let unweighted = is_unweighted(resolver);
        let checks = spec.checks() as u128;
        let modulus = local.characteristic().get();
        let m = local.field.degree;
        let is_over_z4 = modulus == 4 && spec.multipliers.is_none();
        let is_narrow_sense = matches!(spec.family, Family::Bch { first_root: 1, .. });
        // With more checks than its radius, or as many if m is odd, only the roots of Tr(A X) are left out.
        let kerdock_radius = (local.field.size as usize - (1 << (m / 2))).saturating_sub(1) / 2;
        if is_over_z4
            && m == 11
            && matches!(
                (spec.length(), checks, unweighted, is_narrow_sense),
                (24, 5, true, _) | (23, 4, _, true)
            )
            && has_locators_of_order(resolver, 23)
        {
            Self::Golay {
                radius: checks as usize,
                table: Region::after(used, size_of::<u32>() * (GOLAY_LEADERS + GOLAY_LENGTH)),
            }
        } else if !unweighted {
            Self::Hamming
        } else if checks > 2 && checks <= local.field.prime as u128 && 2 * checks <= modulus {
            Self::Newton
        } else if matches!(checks, 2 | 3) && has_preparata_columns(resolver) {
            Self::Preparata
        } else if is_over_z4
            && m >= 3
            && spec.length() == local.field.size as usize
            && kerdock_radius < spec.checks() + m % 2
            && spec.checks() < spec.length() / 2
            && has_locators_of_order(resolver, local.field.units())
        {
            Self::Kerdock { radius: kerdock_radius }
        } else {
            Self::Hamming
        }
    }

    /// The method for a graded code whose symbols have this many digits.
    #[inline]
    pub const fn of_graded(resolver: &Resolver, grades: &Grades, digits: usize) -> Self {
        match (grades.checks(0), grades.checks(1), digits) {
            (3, 2, 1) if has_preparata_columns(resolver) => Self::Preparata,
            (4 | 5, 2 | 3, 1) if has_preparata_columns(resolver) => Self::Goethals,
            _ => Self::Graded { radius: grades.lee_radius() },
        }
    }

    /// The Lee weight up to which every error is corrected.
    pub const fn radius(self, checks: usize) -> usize {
        match self {
            Self::Hamming => checks / 2,
            Self::Newton => checks - 1,
            Self::Preparata => 2,
            Self::Goethals => 3,
            Self::Graded { radius }
            | Self::Listed { radius }
            | Self::Golay { radius, .. }
            | Self::Kerdock { radius } => radius,
        }
    }

    /// Fills the method's table. For Golay that has each set of up to three positions whose locators are
    /// not zero, at the sum of their residues. Then come the two coordinates of each locator, in 16 bits each.
    #[inline]
    pub const fn build(self, resolver: &Resolver, elements: &mut [u8]) {
        let Self::Golay { table, .. } = self else { return };
        // After the positions come three that stand for none.
        let mut residues = [0; GOLAY_LENGTH + 3];
        let mut sets = [0; GOLAY_LENGTH + 3];
        each!(position, 0..resolver.spec.length(), {
            let locator = resolver.locator(position);
            residues[position] = resolver.local.coordinate(&locator, 0) as usize;
            let both =
                (resolver.local.coordinate(&locator, 1) as u64) << 16 | residues[position] as u64;
            write_packed(table.of_mut(elements), 4, GOLAY_LEADERS + position, both);
            sets[position] = ((residues[position] != 0) as u64) << position;
        });
        each!(c, 0..sets.len(), {
            each!(b, 0..c, {
                each!(a, 0..b, {
                    write_packed(
                        table.of_mut(elements),
                        4,
                        residues[a] ^ residues[b] ^ residues[c],
                        sets[a] | sets[b] | sets[c],
                    )
                })
            })
        });
    }
}

/// Whether all multipliers are 1.
const fn is_unweighted(Resolver { spec, .. }: &Resolver) -> bool {
    matches!(spec.family, Family::Bch { first_root: 0, .. } | Family::Alternant { .. })
        && spec.multipliers.is_none()
}

/// Whether that is so over Z4, with Teichmüller locators of odd degree.
const fn has_preparata_columns(resolver: &Resolver) -> bool {
    let local = resolver.local;
    is_unweighted(resolver)
        && local.characteristic().get() == 4
        && local.field.degree % 2 == 1
        && has_locators_of_order(resolver, local.field.units())
}

/// Whether each locator is zero, or a Teichmüller root of unity whose order divides this one.
const fn has_locators_of_order(resolver: &Resolver, order: u32) -> bool {
    let local = resolver.local;
    if let Locators::Powers(_) = resolver.spec.locators {
        return local.is_teichmuller(&resolver.alpha) && order.is_multiple_of(resolver.alpha_order);
    }
    each!(position, 0..resolver.spec.length(), {
        let locator = resolver.locator(position);
        let is_root = local.is_teichmuller(&locator)
            && local.field.pow(local.coordinate(&locator, 0), order as u64) == 1;
        if !is_root && local.valuation(&locator) != local.depth() {
            return false;
        }
    });
    true
}
