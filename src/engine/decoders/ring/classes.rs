//! The inverse transform of a cyclic code over Z_q, from one spectral value for each conjugacy class.
//!
//! An error over Z_q has E_(p k) = σ(E_k), so a class of c indices adds E_k β^d and its c - 1 images
//! under σ to e_d, where β = alpha^-k. That sum lies in Z_q and is linear in the digits of E_k. So a
//! block of positions is a matrix product on the digits of one value from each class, and the next block
//! is the same product after each E_k has been multiplied by a power of its β.

use core::ops::Range;

use crate::engine::digits::integers::{Integers, Term};
use crate::engine::memory::{Region, room};
use crate::ring::MAX_DIGITS;
use crate::ring::arithmetic::{pack_element, packed_element_size};
use crate::ring::local::LocalTables;
use crate::ring::table::{read_packed, write_packed};
use crate::spec::resolve::Resolver;

/// The table grows with the period, and beyond this would take the compiler too long.
const LONGEST_PERIOD: usize = 4095;

/// Where the tables lie, in the block of ring elements.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Classes {
    pub integers: Integers,
    /// The positions in a block.
    pub block: usize,
    /// No fewer than the classes.
    pub capacity: usize,
    /// `u16`s: the number of classes, and then the first index of the spectrum in each.
    pub indices: Region,
    /// β to the power of a block, for each class.
    pub steps: Region,
    /// A column for each digit of each class.
    pub matrix: Region,
}

impl Classes {
    /// Plans them for a cyclic code over a Galois ring's Z_q, unless it is much shorter than its period.
    pub const fn new(resolver: &Resolver, used: &mut usize) -> Option<Self> {
        let local = resolver.local;
        let period = resolver.alpha_order as usize;
        let m = local.field.degree;
        if period > LONGEST_PERIOD
            || 8 * resolver.spec.length() < period
            || local.characteristic().max > 0xFFFF
        {
            return None;
        }
        // A class is as large as that of 1, unless its roots lie in a smaller field.
        let size = class_size(resolver, 1);
        let short = 2 * local.field.prime.pow(size as u32 / 2) as usize;
        let capacity = period / size + if short < period { short } else { period };
        let integers = Integers::new(local.characteristic());
        let block = integers.stride(32);
        let indices = Region::after(used, 2 * (capacity + 1));
        let steps = Region::after(used, capacity * packed_element_size(local));
        let matrix = Region::after(used, capacity * m * block * integers.width);
        Some(Self { integers, block, capacity, indices, steps, matrix })
    }

    /// The first index of the spectrum in each class, in increasing order.
    pub fn first_indices<'a>(&self, tables: &'a [u8]) -> &'a [u16] {
        let all: &[u16] = bytemuck::cast_slice(self.indices.of(tables));
        &all[1..][..all[0].into()]
    }

    /// The scratch space of the transform, besides its elements.
    pub const fn scratch_bytes(&self, local: &LocalTables) -> usize {
        room(self.capacity * local.field.degree, size_of::<Term>())
            + room(self.block, self.integers.width)
    }

    /// An estimate of the compiler's steps for all the tables.
    pub const fn steps(&self, local: &LocalTables) -> u64 {
        let m = local.field.degree;
        (self.capacity * (self.block * m * (m + 30) + m * m * m + 3000)) as u64
    }

    /// Adds the classes that start at some indices of the spectrum, which must come in order.
    #[inline]
    pub const fn build(&self, resolver: &Resolver, bytes: &mut [u8], indices: Range<usize>) {
        let local = resolver.local;
        let m = local.field.degree;
        let first_root =
            resolver.first_root().expect("a cyclic code").rem_euclid(resolver.alpha_order as i64)
                as usize;
        each!(index, indices, {
            if !starts_class(resolver, first_root, index) {
                continue;
            }
            let class = read_packed(self.indices.of(bytes), 2, 0) as usize;
            write_packed(self.indices.of_mut(bytes), 2, 0, class as u64 + 1);
            write_packed(self.indices.of_mut(bytes), 2, class + 1, index as u64);
            let exponent = -((first_root + index) as i128);
            pack_element(
                local,
                &resolver.alpha_power(exponent * self.block as i128),
                self.steps.of_mut(bytes),
                class,
            );
            let form = class_sum(resolver, class_size(resolver, first_root + index));
            let matrix = self.matrix.of_mut(bytes);
            each!(degree, 0..self.block, {
                let power = resolver.alpha_power(exponent * degree as i128);
                each!(digit, 0..m, {
                    let mut entry = 0;
                    each!(i, 0..m, { entry += power[i] * form[digit + i] });
                    let at = (class * m + digit) * self.block + degree;
                    write_packed(
                        matrix,
                        self.integers.width,
                        at,
                        entry % (local.characteristic().max + 1),
                    );
                });
            });
        });
    }
}

const fn class_size(resolver: &Resolver, exponent: usize) -> usize {
    let period = resolver.alpha_order as usize;
    let p = resolver.local.field.prime as usize;
    let mut conjugate = exponent * p % period;
    let mut size = 1;
    while conjugate != exponent % period {
        conjugate = conjugate * p % period;
        size += 1;
    }
    size
}

/// Whether no earlier index of the spectrum, which starts at the first root, is a conjugate of this.
const fn starts_class(resolver: &Resolver, first_root: usize, index: usize) -> bool {
    let period = resolver.alpha_order as usize;
    let mut conjugate = first_root + index;
    each!(_step, 0..resolver.local.field.degree, {
        conjugate = conjugate * resolver.local.field.prime as usize % period;
        if (conjugate + period - first_root) % period < index {
            return false;
        }
    });
    true
}

/// For each k below 2 m, the constant digit of the sum of `size` conjugates of ξ^k, over the period.
const fn class_sum(resolver: &Resolver, size: usize) -> [u64; MAX_DIGITS] {
    let local = resolver.local;
    let m = local.field.degree;
    let modulus = local.characteristic();
    let q = modulus.max + 1;
    let mut form = [0; MAX_DIGITS];
    let mut term = [0; MAX_DIGITS];
    term[0] = modulus.inverse(resolver.alpha_order as u64 % q);
    each!(_step, 0..size, {
        let last = term;
        each!(k, 0..m, {
            form[k] = (form[k] + last[k]) % q;
            term[k] = 0;
            each!(i, 0..m, {
                term[k] = (term[k] + local.frobenius.get()[k * m + i] * last[i]) % q
            });
        });
    });
    each!(k, m..2 * m, {
        each!(i, 0..m, { form[k] = (form[k] + local.wrap.get()[i] * form[k - m + i]) % q });
    });
    form
}
