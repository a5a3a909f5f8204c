//! The arithmetic of symbols.

use alloc::vec::Vec;

use crate::ring::local::{AnyDigits, MAX_DIGITS};
use crate::ring::tables::RingTables;

/// sum + a b, for symbols of so many digits.
pub fn multiply_add(ring: &RingTables, digits: usize, operands: [u64; 3]) -> u64 {
    let written = operands.map(|symbol| {
        let mut own = [0; MAX_DIGITS];
        ring.split_symbol(symbol, &mut own[..digits]);
        own
    });
    let result = &mut [0; MAX_DIGITS][..digits];
    for (component, local) in ring.components.get().iter().enumerate() {
        let [sum, a, b]: [AnyDigits; 3] =
            written.each_ref().map(|own| ring.project(component, &own[..digits]));
        ring.embed(component, &local.add(&sum, &local.mul(&a, &b)), result);
    }
    ring.join_symbol(result)
}

/// An alphabet of at most 256 symbols, with tables of its sums and products.
#[derive(Clone, Debug)]
pub struct SmallRing {
    pub size: usize,
    pub one: u8,
    sums: Vec<u8>,
    products: Vec<u8>,
    negatives: Vec<u8>,
    lee_weights: Vec<usize>,
}

impl SmallRing {
    /// The ring of the symbols with so many digits, unless it is too large.
    pub fn new(ring: &RingTables, digits: usize) -> Option<Self> {
        let radices = || (0..digits).map(|digit| ring.radix(digit));
        let size = radices().try_fold(1u128, |size, radix| size.checked_mul(radix.get()));
        let size = size.filter(|&size| size <= 256)? as u64;
        let split = |symbol| {
            radices().scan(symbol, |rest: &mut u64, radix| {
                let digit = radix.reduce(*rest);
                *rest /= radix.max + 1;
                Some((radix, digit))
            })
        };
        let square = |entry: &dyn Fn(u64, u64) -> u64| -> Vec<u8> {
            (0..size * size).map(|pair| entry(pair / size, pair % size) as u8).collect()
        };
        let sums = square(&|a, b| {
            let sum = split(a).zip(split(b)).map(|((radix, a), (_, b))| radix.add(a, b));
            ring.join_symbol(&Vec::from_iter(sum))
        });
        let products = square(&|a, b| multiply_add(ring, digits, [0, a, b]));
        let rows =
            |table: &'_ [u8]| Vec::from_iter(table.chunks(size as usize).map(<[u8]>::to_vec));
        let one =
            rows(&products).iter().position(|row| (0..size).eq(row.iter().map(|&it| it.into())))?;
        let negatives = rows(&sums).into_iter().map(|row| row.iter().position(|&sum| sum == 0));
        let weight =
            |symbol| split(symbol).map(|(radix, own)| own.min(radix.sub(0, own)) as usize).sum();
        Some(Self {
            size: size as usize,
            one: one as u8,
            negatives: negatives
                .map(|negative| negative.map(|it| it as u8))
                .collect::<Option<_>>()?,
            lee_weights: (0..size).map(weight).collect(),
            sums,
            products,
        })
    }

    pub fn symbols(&self) -> impl Iterator<Item = u8> + Clone + use<> {
        (0..self.size).map(|symbol| symbol as u8)
    }

    #[inline]
    pub fn add(&self, a: u8, b: u8) -> u8 {
        self.sums[usize::from(a) * self.size + usize::from(b)]
    }

    #[inline]
    pub fn mul(&self, a: u8, b: u8) -> u8 {
        self.products[usize::from(a) * self.size + usize::from(b)]
    }

    #[inline]
    pub fn neg(&self, a: u8) -> u8 {
        self.negatives[usize::from(a)]
    }

    pub fn lee_weight(&self, a: u8) -> usize {
        self.lee_weights[usize::from(a)]
    }

    /// Adds a multiple of one row to another.
    pub fn add_multiple(&self, sum: &mut [u8], factor: u8, row: &[u8]) {
        sum.iter_mut()
            .zip(row)
            .for_each(|(own, &entry)| *own = self.add(*own, self.mul(factor, entry)));
    }
}
