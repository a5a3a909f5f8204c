//! What follows from locators that are roots of unity.

use super::cells::Cells;
use crate::ring::field::Field;
use crate::ring::modulus::{bezout, gcd};
use crate::spec::Locators;
use crate::spec::resolve::Resolver;

/// The least N with X_j^N = 1 for all j, if the locators are Teichmüller roots of unity.
pub(super) const fn period(resolver: &Resolver) -> Option<u32> {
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

/// Locators whose residues are the powers of one element, in a binary field with logarithms.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Powers {
    /// The order of that element.
    order: u32,
    /// The inverse, modulo the order, of its logarithm divided by the index of its subgroup.
    inverse: u32,
    length: usize,
    descending: bool,
}

impl Powers {
    pub const fn of(resolver: &Resolver, cells: &Cells) -> Option<Self> {
        let field = cells.working_field(&resolver.local.field);
        let order = resolver.alpha_order;
        let Locators::Powers(length) = resolver.spec.locators else { return None };
        if field.prime != 2 || !field.has_logs() {
            return None;
        }
        let log = field.log_of(cells.to_working(resolver.local.coordinate(&resolver.alpha, 0)));
        let inverse = bezout((log / (field.units() / order)) as u128, order as u128)
            .1
            .rem_euclid(order as i128) as u32;
        Some(Self { order, inverse, length, descending: resolver.spec.descending })
    }

    /// The position whose locator has this residue in the working field, if there is one.
    pub fn position(&self, field: &Field, residue: u32) -> Option<usize> {
        let log = field.log_of(residue);
        let index = field.units() / self.order;
        let degree = (log / index * self.inverse % self.order) as usize;
        let exists = residue != 0 && log % index == 0 && degree < self.length;
        exists.then(|| if self.descending { self.length - 1 - degree } else { degree })
    }
}
