//! Which Lee decoder a code has.

use crate::spec::resolve::Resolver;
use crate::spec::{Family, Locators};

/// How Lee errors are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LeeMethod {
    /// By the Hamming decoder, since no more symbols are wrong than the Lee weight says.
    Hamming,
    /// By Newton's identities: over Z_q with all multipliers 1, r <= p and 2 r <= q.
    Newton,
    /// In closed form: over Z4 with all multipliers 1, r = 2, and Teichmüller locators of odd degree.
    Preparata,
}

impl LeeMethod {
    /// The method for a code over a local Z_q.
    pub const fn of(resolver: &Resolver) -> Self {
        let spec = &resolver.spec;
        let local = resolver.local;
        let unweighted =
            matches!(spec.family, Family::Bch { first_root: 0, .. } | Family::Alternant { .. });
        let checks = spec.checks() as u128;
        let modulus = local.characteristic().get();
        if !unweighted || spec.multipliers.is_some() {
            Self::Hamming
        } else if checks > 2 && checks <= local.field.prime as u128 && 2 * checks <= modulus {
            Self::Newton
        } else if checks == 2
            && modulus == 4
            && local.field.degree % 2 == 1
            && has_teichmuller_locators(resolver)
        {
            Self::Preparata
        } else {
            Self::Hamming
        }
    }

    /// The Lee weight up to which every error is corrected.
    pub const fn radius(self, checks: usize) -> usize {
        match self {
            Self::Hamming => checks / 2,
            Self::Newton => checks - 1,
            Self::Preparata => 2,
        }
    }
}

const fn has_teichmuller_locators(resolver: &Resolver) -> bool {
    let local = resolver.local;
    if let Locators::Powers(_) = resolver.spec.locators {
        return local.is_teichmuller(&resolver.alpha);
    }
    each!(position, 0..resolver.spec.length(), {
        let locator = resolver.locator(position);
        if !local.is_teichmuller(&locator) && local.valuation(&locator) != local.depth() {
            return false;
        }
    });
    true
}
