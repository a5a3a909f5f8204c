//! A base ring, the extension of each of its components, and their tables.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::base::{BaseRing, Extension};
use super::basis::DualBasis;
use super::digits::Digits;
use super::error::RingError;
use super::evaluate::{Budget, Scope};
use super::normal_form::local_tables;
use crate::ring::local::{AnyDigits, MAX_DIGITS};
use crate::ring::table::Table;
use crate::ring::tables::RingTables;

/// The tables of a ring, with all that it takes to read and print its elements.
///
/// Expressions have *usual* digits, in the powers of x. Those are the tables' written digits too,
/// unless there is a dual basis. A `component` of `None` means the whole ring, which then has a
/// shared extension.
#[derive(Clone, Debug)]
pub struct Tower {
    pub base: BaseRing,
    /// One for each component, or one for all.
    extensions: Vec<Extension>,
    dual_basis: Option<DualBasis>,
    pub tables: RingTables,
}

impl Tower {
    /// Takes one extension for each component, or one for all.
    pub fn new(base: BaseRing, mut extensions: Vec<Extension>) -> Result<Self, RingError> {
        let first = &extensions[0];
        let shared_extension = extensions
            .iter()
            .all(|other| other.polynomial == first.polynomial && other.adjoined == first.adjoined);
        if shared_extension {
            extensions.truncate(1);
        }
        let pairs = base.factors.iter().zip(extensions.iter().cycle()).enumerate();
        let components = pairs.map(|(component, (factor, extension))| {
            local_tables(&base.notation.ring, factor, extension, component)
        });
        let components = components.collect::<Result<_, _>>()?;
        let radices = Table::Owned(base.notation.ring.radices.clone());
        let tables = RingTables { radices, components, shared_extension };
        Ok(Self { base, extensions, dual_basis: None, tables })
    }

    /// A base ring, extended by a polynomial in x if there is one.
    pub fn extended(base: BaseRing, polynomial: Option<&str>) -> Result<Self, RingError> {
        let extension = match polynomial {
            Some(polynomial) => base.extension(polynomial, &Budget::default())?,
            None => base.unextended(),
        };
        Self::new(base, vec![extension])
    }

    /// Writes symbols in the basis that is dual to the powers of an element.
    pub fn set_dual_basis(&mut self, element: Digits) -> Result<(), RingError> {
        let basis = DualBasis::new(&self.base.notation.ring, self.extension(None), element)?;
        self.tables = basis.apply(&self.tables);
        self.dual_basis = Some(basis);
        Ok(())
    }

    fn extension(&self, component: Option<usize>) -> &Extension {
        &self.extensions[component.unwrap_or(0) % self.extensions.len()]
    }

    /// Where the expressions of a component's code are evaluated.
    pub fn scope<'a>(&'a self, component: Option<usize>, budget: &'a Budget) -> Scope<'a> {
        let scope = Scope::new(&self.extension(component).notation, budget);
        component.map_or(scope, |component| scope.within(&self.base.factors[component].idempotent))
    }

    pub fn to_written(&self, usual: &[u64]) -> Digits {
        self.dual_basis.as_ref().map_or_else(|| usual.to_vec(), |basis| basis.to_written(usual))
    }

    pub fn to_usual(&self, written: &[u64]) -> Digits {
        self.dual_basis.as_ref().map_or_else(|| written.to_vec(), |basis| basis.to_usual(written))
    }

    /// The usual digits of the element with this normal form in one component or in each, and zero
    /// in any other.
    pub fn combine(&self, component: Option<usize>, part: impl Fn(usize) -> AnyDigits) -> Digits {
        let mut written = self.extension(component).notation.ring.zero();
        for index in component.map_or(0..self.base.component_count(), |only| only..only + 1) {
            self.tables.embed(index, &part(index), &mut written);
        }
        self.to_usual(&written)
    }

    pub fn element_text(&self, component: Option<usize>, usual: &[u64]) -> String {
        self.extension(component).notation.element_text(usual)
    }

    pub fn spelling(&self, component: Option<usize>, usual: &[u64]) -> String {
        self.extension(component).notation.spelling(usual)
    }

    pub fn degree(&self, component: Option<usize>) -> usize {
        self.extension(component).degree()
    }

    /// The usual digits of the element with this symbol, if the integer is at least the characteristic.
    pub fn symbol_beyond_integers(&self, component: Option<usize>, symbol: i128) -> Option<Digits> {
        let symbol = u64::try_from(symbol)
            .ok()
            .filter(|&it| u128::from(it) >= self.base.characteristic())?;
        let mut written = self.extension(component).notation.ring.zero();
        self.tables.split_symbol(symbol, &mut written).then(|| self.to_usual(&written))
    }

    pub fn polynomial_text(
        &self,
        component: Option<usize>,
        coefficients: &[Digits],
        variable: &str,
    ) -> String {
        self.extension(component).notation.polynomial_text(coefficients, variable)
    }

    pub fn extension_text(&self, component: Option<usize>) -> Option<String> {
        let extension = self.extension(component);
        extension.adjoined.then(|| self.base.notation.polynomial_text(&extension.polynomial, "x"))
    }

    pub fn dual_basis_text(&self) -> Option<String> {
        self.dual_basis.as_ref().map(|basis| self.element_text(None, &basis.element))
    }

    /// The usual digits of the Teichmüller generator.
    pub fn generator(&self, component: Option<usize>) -> Digits {
        self.combine(component, |index| self.tables.components.get()[index].teichmuller_power(1))
    }

    /// The minimal polynomial of the Teichmüller generator over the base ring: the Hensel lift of
    /// its residue's.
    pub fn hensel_lift_text(&self, component: Option<usize>) -> String {
        let base = &self.base.notation;
        let lifts: Vec<_> = (0..self.base.component_count()).map(|i| self.hensel_lift(i)).collect();
        let lower = (0..self.extension(component).degree()).map(|degree| {
            self.combine(component, |index| lifts[index][degree])[..base.ring.width()].to_vec()
        });
        base.polynomial_text(&lower.chain([base.ring.one.clone()]).collect::<Vec<_>>(), "x")
    }

    /// The product of x - g over the conjugates g of one component's generator.
    fn hensel_lift(&self, component: usize) -> Vec<AnyDigits> {
        let local = &self.tables.components.get()[component];
        let mut product = vec![local.integer(1)];
        let mut conjugate = local.teichmuller_power(1);
        for _ in 0..self.extension(Some(component)).degree() {
            product.insert(0, [0; MAX_DIGITS]);
            for i in 1..product.len() {
                product[i - 1] = local.sub(&product[i - 1], &local.mul(&conjugate, &product[i]));
            }
            conjugate = local.pow(&conjugate, local.base_field_size.into());
        }
        product
    }
}
