//! Any finite commutative ring, as the product of its local components.

use super::local::LocalTables;
use super::modulus::{Modulus, gcd};
use super::table::Table;

/// The most local components that a ring may have.
pub const MAX_COMPONENTS: usize = 8;

/// A base ring and its extension, in which locators lie.
///
/// Users write an element as *written digits*: the coefficients of the base ring's monomials, for
/// each power of x in turn. An element of the base ring is the first `radices.len()` of them.
#[derive(Clone, Debug)]
pub struct RingTables {
    /// The radix of each written digit of the base ring.
    pub radices: Table<Modulus>,
    /// The local components. Each has an extension of its own.
    pub components: Table<LocalTables>,
    /// Whether one polynomial over the whole base ring gives all those extensions, so that their
    /// product has written digits too.
    pub shared_extension: bool,
}

impl RingTables {
    /// The radix of a written digit of the extension.
    #[inline(always)]
    pub const fn radix(&self, digit: usize) -> Modulus {
        let radices = self.radices.get();
        radices[digit % radices.len()]
    }

    /// The largest order that a root of unity can have in all components at once.
    pub const fn common_order(&self) -> u32 {
        let mut order = 0;
        let components = self.components.get();
        each!(c, 0..components.len(), { order = gcd(order, components[c].field.units() as u128) });
        order as u32
    }

    /// One component of the element with these written digits. Missing digits are zero.
    pub const fn project<const D: usize>(&self, component: usize, written: &[u64]) -> [u64; D] {
        let local = &self.components.get()[component];
        let mut element = [0; D];
        let images = local.from_written.get();
        let digits = local.digits();
        each!(source, 0..written.len(), {
            if images.is_empty() {
                element[source] = written[source];
            } else if written[source] != 0 {
                each!(i, 0..digits, {
                    let modulus = local.digit_modulus(i);
                    let term = modulus.mul(written[source], images[source * digits + i]);
                    element[i] = modulus.add(element[i], term);
                });
            }
        });
        element
    }

    /// Adds an element of one component to `written`, as far as that has digits.
    pub const fn embed(&self, component: usize, element: &[u64], written: &mut [u64]) {
        let local = &self.components.get()[component];
        let images = local.to_written.get();
        each!(target, 0..written.len(), {
            let radix = self.radix(target);
            if images.is_empty() {
                written[target] = radix.add(written[target], element[target]);
                continue;
            }
            each!(i, 0..local.digits(), {
                let term = radix.mul(element[i], images[i * local.written_digits + target]);
                written[target] = radix.add(written[target], term);
            });
        });
    }

    /// Writes the digits of a symbol, and returns whether they hold all of it.
    pub const fn split_symbol(&self, mut symbol: u64, written: &mut [u64]) -> bool {
        each!(digit, 0..written.len(), {
            let radix = self.radix(digit);
            written[digit] = radix.reduce(symbol);
            symbol = if radix.max == u64::MAX { 0 } else { symbol / (radix.max + 1) };
        });
        symbol == 0
    }

    /// The symbol with these digits, modulo 2^64.
    pub const fn join_symbol(&self, written: &[u64]) -> u64 {
        let mut symbol = 0u64;
        let mut weight = 1u64;
        each!(digit, 0..written.len(), {
            symbol = symbol.wrapping_add(weight.wrapping_mul(written[digit]));
            weight = weight.wrapping_mul(self.radix(digit).max.wrapping_add(1));
        });
        symbol
    }
}
