//! Builds the [`Inverse`] of the parity positions' columns.
//!
//! Over Z_q it is back substitution on the pivots' forms. Over a field the columns are a Vandermonde
//! matrix, whose inverse has the coefficients of Lagrange's polynomials.

use super::parity::{Inverse, ParityPlan, ParityShape};
use super::remainders::Remainders;
use crate::engine::code::Inputs;
use crate::engine::memory::Region;
use crate::engine::plan::PartPlan;
use crate::engine::syndromes::product_tables::Product;
use crate::engine::tables::builder::position_steps;
use crate::ring::table::write_packed;
use crate::spec::resolve::Resolver;

/// The encoder's tables, whose pivots have been chosen, and the workspace that goes with them.
pub(super) struct Inverter<'a> {
    pub inputs: Inputs<'a>,
    pub parity: &'a ParityPlan,
    pub shape: ParityShape,
    pub bytes: &'a mut [u8],
    pub work: &'a mut [u64],
}

impl Inverter<'_> {
    /// The number of steps in which the inverse is built.
    pub const fn steps(&self) -> usize {
        let plan = self.inputs.plan;
        match self.parity.inverse {
            Inverse::Integer(_) if self.shape.invertible => self.shape.pivots,
            Inverse::Field { of_message, .. } => {
                if of_message.len == 0 {
                    plan.checks
                } else {
                    plan.length
                }
            }
            Inverse::Graded(_) => Remainders::steps(plan),
            _ => 0,
        }
    }

    /// An estimate of the compiler's work for one of them.
    pub const fn cost(&self, step: usize) -> u64 {
        match &self.parity.inverse {
            Inverse::Field { .. } => {
                position_steps(self.inputs) + 100 * self.inputs.plan.checks as u64 + 5000
            }
            Inverse::Graded(remainders) => remainders.cost(self.inputs, step),
            _ => (3 * self.shape.pivots * (self.parity.rows + 4)) as u64,
        }
    }

    /// Takes one of those steps.
    pub const fn take(&mut self, step: usize) {
        let checks = self.inputs.plan.checks;
        match self.parity.inverse {
            Inverse::Integer(product) => self.reduce_form(&product, self.shape.pivots - 1 - step),
            Inverse::Field { of_syndromes, .. } if step < checks => {
                self.interpolate(of_syndromes, step)
            }
            Inverse::Field { of_message, .. } => self.extrapolate(of_message, step - checks),
            Inverse::Graded(ref remainders) => remainders.build(self.inputs, self.bytes, step),
            Inverse::None => {}
        }
    }

    /// Makes a pivot's form vanish on the columns of the later ones, whose forms are reduced already.
    #[inline]
    const fn reduce_form(&mut self, product: &Product, pivot: usize) {
        let Self { parity, ref mut bytes, .. } = *self;
        let rows = parity.rows;
        let modulus = parity.modulus.max as u32 + 1;
        let equations = parity.equations.start;
        let form = equations + 2 * pivot * rows;
        each!(later, pivot + 1..self.shape.pivots, {
            let other = equations + 2 * later * rows;
            let mut value = 0;
            each!(row, 0..rows, {
                value += bytes[form + row] as u32 * bytes[other + rows + row] as u32
            });
            let factor = modulus - value % modulus;
            each!(row, 0..if factor == modulus { 0 } else { rows }, {
                bytes[form + row] = ((bytes[form + row] as u32
                    + factor * bytes[other + row] as u32)
                    % modulus) as u8;
            });
        });
        each!(row, 0..rows, {
            let entry = parity.modulus.sub(0, bytes[form + row] as u64);
            product.set(bytes, pivot, 0, row, &[entry]);
        });
    }

    /// Writes the entries of one parity position: the coefficients of its Lagrange polynomial, over -w.
    ///
    /// The first call leaves in `work` the product of z - X over the parity positions. After it, each call
    /// leaves its own X and its polynomial's leading coefficient.
    #[inline]
    const fn interpolate(&mut self, table: Region, index: usize) {
        let Inputs { ring, specs, plan } = self.inputs;
        let resolver @ Resolver { local, .. } = &Resolver::new(ring, specs, 0);
        let field = &local.field;
        let part @ &PartPlan { checks, .. } = &plan.parts[0];
        let first = if specs[0].descending { plan.length - checks } else { 0 };
        let (all, own) = self.work.split_at_mut(checks + 1);
        if index == 0 {
            all[0] = 1;
            each!(degree, 0..checks, {
                let locator = local.coordinate(&resolver.locator(first + degree), 0);
                each!(step, 0..degree + 1, {
                    let at = degree + 1 - step;
                    all[at] =
                        field.sub(all[at] as u32, field.mul(locator, all[at - 1] as u32)) as u64;
                });
            });
        }
        // Synthetic division leaves the product over the other positions, highest degree first.
        let locator = local.coordinate(&resolver.locator(first + index), 0);
        let mut quotient = 0;
        let mut value = 0;
        each!(i, 0..checks, {
            quotient = field.add(all[i] as u32, field.mul(locator, quotient));
            value = field.add(quotient, field.mul(locator, value));
        });
        let multiplier = local.coordinate(&resolver.multiplier(first + index), 0);
        let scale = field.neg(field.div(1, field.mul(value, multiplier)));
        quotient = 0;
        each!(i, 0..checks, {
            quotient = field.add(all[i] as u32, field.mul(locator, quotient));
            let at = (checks - 1 - i) * part.column_stride() + index;
            let element = part.form.encode(field, field.mul(quotient, scale));
            write_packed(table.of_mut(self.bytes), part.form.size(), at, element as u64);
        });
        own[2 * index] = locator as u64;
        own[2 * index + 1] = scale as u64;
    }

    /// Writes the column of one message symbol: those polynomials at its locator, times its multiplier.
    #[inline]
    const fn extrapolate(&mut self, table: Region, column: usize) {
        let Inputs { ring, specs, plan } = self.inputs;
        let resolver @ Resolver { local, .. } = &Resolver::new(ring, specs, 0);
        let field = &local.field;
        let part @ &PartPlan { checks, .. } = &plan.parts[0];
        let position = if specs[0].descending { column } else { checks + column };
        let locator = local.coordinate(&resolver.locator(position), 0);
        let (all, own) = self.work.split_at(checks + 1);
        let mut product = 0;
        each!(i, 0..checks + 1, {
            product = field.add(all[i] as u32, field.mul(locator, product))
        });
        product = field.mul(product, local.coordinate(&resolver.multiplier(position), 0));
        each!(index, 0..checks, {
            let others = field.div(product, field.sub(locator, own[2 * index] as u32));
            let element = part.form.encode(field, field.mul(others, own[2 * index + 1] as u32));
            self.bytes[table.start + column * part.column_stride() + index] = element as u8;
        });
    }
}
