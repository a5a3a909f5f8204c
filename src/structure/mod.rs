//! The algebra of a code: its size and type, its matrices and its polynomials.
//!
//! A [`Structure`] answers these questions for any [`Code`], static or chosen at run time. Nothing
//! here is tuned, and nothing here is needed to encode or decode. Results print their ring elements
//! as symbols, just as words do.
//!
//! ```
//! use ringfec::structure::Structure;
//! use ringfec::{Bch, rings::Gr4_3};
//!
//! let code = Bch::<Gr4_3, 7, 2>::new();
//! let structure = Structure::of(&code);
//! assert_eq!(structure.size().to_string(), "2^8");
//! assert_eq!(structure.code_type().to_string(), "4^4");
//! assert_eq!(structure.generator_polynomial().unwrap().to_string(), "x^3 + 2*x^2 + x + 3");
//! assert_eq!(structure.generator_matrix().next().unwrap().to_string(), "3 1 2 1 0 0 0");
//! ```

mod cyclotomy;
mod error;
mod evaluation;
mod fourier;
mod goppa;
mod matrices;
mod residue;
mod size;
mod vector;

pub use cyclotomy::Cyclotomy;
pub use error::SpectrumError;
pub use evaluation::Evaluation;
pub use fourier::{Convention, Fourier};
pub use goppa::GoppaPolynomial;
pub use size::{CodeType, Size};
pub use vector::{Polynomial, Vector};

use alloc::vec::Vec;

use crate::api::symbol::check_symbols;
use crate::decode::validate;
use crate::ring::arithmetic::AnyComponent;
use crate::ring::local::AnyDigits;
use crate::ring::tables::RingTables;
use crate::simd::Cpu;
use crate::spec::resolve::Resolver;
use crate::{Code, InputError, Symbol};

/// The algebraic view of a code.
#[derive(Debug)]
pub struct Structure<'a, C> {
    code: &'a C,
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

    fn ring(&self) -> &'a RingTables {
        self.code.tables().ring
    }

    fn local(&self, component: usize) -> AnyComponent<'a> {
        AnyComponent::new(self.ring(), component)
    }

    /// The number of digits in a symbol.
    fn symbol_digits(&self) -> usize {
        self.code.radices().len()
    }

    /// The number of digits in an element of the largest extension.
    fn extension_digits(&self) -> usize {
        self.ring().components.get().iter().map(|local| local.written_digits).fold(0, usize::max)
    }

    /// Lends the evaluated description of each component's code.
    fn resolve<T>(&self, f: impl FnOnce(&[Resolver]) -> T) -> T {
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
    fn read<S: Symbol>(
        &self,
        name: &'static str,
        symbols: &[S],
        count: usize,
    ) -> Result<Vector, InputError> {
        let tables = self.code.tables();
        let bytes = bytemuck::cast_slice(symbols);
        check_symbols(tables, name, symbols, count)?;
        validate::symbols(&tables, Cpu::best(), bytes, count, 0)?;
        Ok(Vector::unpack(tables, bytes))
    }

    /// Writes a vector over the alphabet to the argument with this name.
    fn write<S: Symbol>(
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
