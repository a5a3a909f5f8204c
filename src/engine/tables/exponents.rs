//! What follows from locators that are roots of unity.

use crate::ring::modulus::{bezout, gcd};
use crate::spec::Locators;
use crate::spec::resolve::Resolver;

/// The least N with X_j^N = 1 for all j, if the locators are Teichmüller roots of unity.
pub(crate) const fn period(resolver: &Resolver) -> Option<u32> {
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

/// Locators whose residues are the powers of one element alpha, in a field with logarithms.
///
/// The position of degree d then has log X = d log alpha, and needs no table of its own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exponents {
    /// log alpha, and in a BCH code with first root b the same for the multipliers: b log alpha.
    pub locator: u32,
    pub multiplier: Option<u32>,
    /// The order of alpha, and the index of its subgroup, which divides log alpha.
    pub order: u32,
    index: u32,
    /// The inverse of (log alpha) / index modulo the order.
    inverse: u32,
    length: usize,
    descending: bool,
}

impl Exponents {
    pub const fn of(resolver: &Resolver) -> Option<Self> {
        let field = &resolver.local.field;
        let order = resolver.alpha_order;
        let Locators::Powers(length) = resolver.spec.locators else { return None };
        if !field.has_logs() || order == 0 {
            return None;
        }
        let locator = field.log_of(resolver.local.coordinate(&resolver.alpha, 0));
        let multiplier = match resolver.first_root() {
            Some(root) => Some(root.rem_euclid(order as i64) as u32 * locator % field.units()),
            None => None,
        };
        let index = field.units() / order;
        let factor = bezout((locator / index) as u128, order as u128).1;
        let inverse = factor.rem_euclid(order as i128) as u32;
        let descending = resolver.spec.descending;
        Some(Self { locator, multiplier, order, index, inverse, length, descending })
    }

    /// The degree of a position, and equally the position of a degree.
    #[inline(always)]
    pub const fn degree(&self, position: usize) -> u32 {
        (if self.descending { self.length - 1 - position } else { position }) as u32
    }

    /// The position whose locator has this logarithm, if there is one.
    #[inline(always)]
    pub fn position(&self, log: u32) -> Option<u32> {
        let degree = match self.index {
            _ if self.locator == 1 => log,
            index if log.is_multiple_of(index) => log / index * self.inverse % self.order,
            _ => return None,
        } as usize;
        (degree < self.length).then(|| self.degree(degree))
    }
}
