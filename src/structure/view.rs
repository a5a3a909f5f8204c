//! The view of a code that the other files add their questions to, and what those share.

use alloc::vec::Vec;

use super::vector::Vector;
use crate::api::symbol::check_symbols;
use crate::engine::word::validate;
use crate::ring::arithmetic::AnyComponent;
use crate::ring::local::AnyDigits;
use crate::ring::tables::RingTables;
use crate::simd::Cpu;
use crate::spec::resolve::Resolver;
use crate::{Code, InputError, Symbol};

/// The algebraic view of a code.
#[derive(Debug)]
pub struct Structure<'a, C> {
    pub(super) code: &'a C,
}

impl<C> Clone for Structure<'_, C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<C> Copy for Structure<'_, C> {}

impl<'a, C: Code> Structure<'a, C> {
    /// The structure of a code. Each answer is computed when it is asked for.
    pub fn of(code: &'a C) -> Self {
        Self { code }
    }

    /// The number of local components of the ring. Methods that take a `component` count from 0.
    pub fn components(&self) -> usize {
        self.ring().components.get().len()
    }

    /// The locator X_j of each position: elements of the extension.
    pub fn locators(&self) -> Vector {
        self.columns(|resolver, position| resolver.locator(position))
    }

    /// The multiplier w_j of each position: elements of the extension.
    pub fn multipliers(&self) -> Vector {
        self.columns(|resolver, position| resolver.multiplier(position))
    }

    /// The first position whose locator is no root of unity of an order prime to the characteristic.
    /// Such a one rules out the transform decoder.
    pub fn aperiodic_position(&self) -> Option<usize> {
        self.resolve(|resolvers| {
            let is_root = |at| resolvers.iter().all(|it| it.local.is_teichmuller(&it.locator(at)));
            (0..self.code.length()).find(|&position| !is_root(position))
        })
    }

    pub(super) fn ring(&self) -> &'a RingTables {
        self.code.tables().ring
    }

    pub(super) fn local(&self, component: usize) -> AnyComponent<'a> {
        AnyComponent::new(self.ring(), component)
    }

    /// The number of digits in a symbol.
    pub(super) fn symbol_digits(&self) -> usize {
        self.code.radices().len()
    }

    /// The number of digits in an element of the largest extension.
    pub(super) fn extension_digits(&self) -> usize {
        self.ring().components.get().iter().map(|local| local.written_digits).fold(0, usize::max)
    }

    /// Lends the evaluated description of each component's code.
    pub(super) fn resolve<T>(&self, f: impl FnOnce(&[Resolver]) -> T) -> T {
        self.code.with_specs(|specs| {
            let resolver = |component| Resolver::new(self.ring(), specs, component);
            f(&(0..self.components()).map(resolver).collect::<Vec<_>>())
        })
    }

    /// An element of the extension for each position.
    fn columns(&self, entry: impl Fn(&Resolver, usize) -> AnyDigits) -> Vector {
        self.resolve(|resolvers| {
            Vector::tabulate(self.ring(), self.extension_digits(), self.code.length(), |c, j| {
                entry(&resolvers[c], j)
            })
        })
    }

    /// Reads the argument with this name, which must hold `count` symbols of the alphabet.
    pub(super) fn read<S: Symbol>(
        &self,
        name: &'static str,
        symbols: &[S],
        count: usize,
    ) -> Result<Vector, InputError> {
        let tables = self.code.tables();
        let bytes = bytemuck::cast_slice(symbols);
        check_symbols(tables, name, symbols, count)?;
        validate::symbols(self.code, Cpu::best(), bytes, count)?;
        Ok(Vector::unpack(tables, bytes))
    }

    /// Writes a vector over the alphabet to the argument with this name.
    pub(super) fn write<S: Symbol>(
        &self,
        name: &'static str,
        vector: &Vector,
        symbols: &mut [S],
    ) -> Result<(), InputError> {
        check_symbols(self.code.tables(), name, symbols, vector.entries().len())?;
        vector.pack(self.code.tables(), bytemuck::cast_slice_mut(symbols));
        Ok(())
    }
}
