//! The matrix that takes the syndromes of a message straight to its parity.
//!
//! It is minus the inverse of the parity positions' columns of the check matrix. With it, encoding is
//! two runs of the syndrome kernels, or one where its product with the check matrix is kept too.

use super::parity::{ParityPlan, ParityShape};
use super::plan::{Plan, Region, SyndromeKernel};
use super::product::Product;
use super::{Inputs, position_steps};
use crate::ring::table::write_packed;
use crate::spec::resolve::Resolver;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Inverse {
    None,
    /// A row for each pivot, and a column for each row of the check matrix.
    Integer(Product),
    /// For a Reed-Solomon code over a field: a column of cells for each check, with an entry for each
    /// parity position in increasing order.
    Field {
        of_syndromes: Region,
        /// Its product with the check matrix, a column for each message position, where a batch has a
        /// lane for each word. A single word is faster by way of its syndromes.
        of_message: Region,
    },
}

impl Inverse {
    /// The plan for an encoder with this many rows and at most this many pivots.
    pub const fn new(plan: &Plan, rows: usize, pivots: usize, used: &mut usize) -> Self {
        let part = &plan.parts[0];
        match part.kernel {
            SyndromeKernel::Field if plan.checks <= 256 => {
                let direct = part.field_matrix_bytes(plan.length - plan.checks);
                Self::Field {
                    of_syndromes: Region::after(used, part.field_matrix_bytes(plan.checks)),
                    of_message: Region::after(
                        used,
                        if part.symbol_map.len == 0 { 0 } else { direct },
                    ),
                }
            }
            SyndromeKernel::Integer
                if plan.components == 1 && rows != 0 && has_uniform_digits(plan) =>
            {
                let modulus = part.product.modulus;
                let pivots = super::plan::min(pivots, rows);
                match Product::new(modulus, pivots, 1, rows, modulus.max, true) {
                    Some(product) => Self::Integer(product.placed(used)),
                    None => Self::None,
                }
            }
            _ => Self::None,
        }
    }

    /// Fills in about this many steps' worth, and at least one more of the parts that `done` counts.
    /// Returns whether that was all.
    #[allow(clippy::too_many_arguments, reason = "a `const fn` cannot take them from a closure")]
    pub const fn advance(
        &self,
        inputs: Inputs,
        parity: &ParityPlan,
        shape: &ParityShape,
        bytes: &mut [u8],
        work: &mut [u64],
        done: &mut usize,
        mut steps: u64,
    ) -> bool {
        let (total, cost) = match self {
            Self::Integer(_) if shape.invertible => {
                (shape.pivots, 3 * shape.pivots * (parity.rows + 4))
            }
            Self::Field { of_message, .. } => {
                let Plan { length, checks, .. } = *inputs.plan;
                let cost = position_steps(inputs) as usize + 100 * checks + 5000;
                (if of_message.len == 0 { checks } else { length }, cost)
            }
            _ => return true,
        };
        while *done < total {
            match self {
                Self::Integer(product) => {
                    reduce_form(product, parity, shape.pivots - 1 - *done, shape.pivots, bytes)
                }
                Self::Field { of_syndromes, .. } if *done < inputs.plan.checks => {
                    interpolate(inputs, of_syndromes.of_mut(bytes), work, *done)
                }
                Self::Field { of_message, .. } => {
                    extrapolate(inputs, of_message.of_mut(bytes), work, *done - inputs.plan.checks)
                }
                Self::None => {}
            }
            *done += 1;
            steps = steps.saturating_sub(cost as u64);
            if steps == 0 {
                break;
            }
        }
        *done == total
    }
}

/// Makes a pivot's form vanish on the columns of the later ones, whose forms are reduced already.
const fn reduce_form(
    product: &Product,
    parity: &ParityPlan,
    pivot: usize,
    pivots: usize,
    bytes: &mut [u8],
) {
    let rows = parity.rows;
    let modulus = parity.modulus.max as u32 + 1;
    let equations = parity.equations.start;
    let form = equations + 2 * pivot * rows;
    each!(later, pivot + 1..pivots, {
        let other = equations + 2 * later * rows;
        let mut value = 0;
        each!(row, 0..rows, {
            value += bytes[form + row] as u32 * bytes[other + rows + row] as u32
        });
        let factor = modulus - value % modulus;
        each!(row, 0..if factor == modulus { 0 } else { rows }, {
            bytes[form + row] =
                ((bytes[form + row] as u32 + factor * bytes[other + row] as u32) % modulus) as u8;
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
const fn interpolate(
    Inputs { ring, specs, plan }: Inputs,
    table: &mut [u8],
    work: &mut [u64],
    index: usize,
) {
    let resolver = Resolver::new(ring, specs, 0);
    let part = &plan.parts[0];
    let checks = plan.checks;
    let local = resolver.local;
    let field = &resolver.local.field;
    let first = if specs[0].descending { plan.length - checks } else { 0 };
    let (all, own) = work.split_at_mut(checks + 1);
    if index == 0 {
        all[0] = 1;
        each!(degree, 0..checks, {
            let locator = local.coordinate(&resolver.locator(first + degree), 0);
            each!(step, 0..degree + 1, {
                let at = degree + 1 - step;
                all[at] = field.sub(all[at] as u32, field.mul(locator, all[at - 1] as u32)) as u64;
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
    let scale = field.neg(
        field.div(1, field.mul(value, local.coordinate(&resolver.multiplier(first + index), 0))),
    );
    quotient = 0;
    each!(i, 0..checks, {
        quotient = field.add(all[i] as u32, field.mul(locator, quotient));
        let at = (checks - 1 - i) * part.column_stride() + index;
        let cell = part.cells.encode(field, field.mul(quotient, scale));
        write_packed(table, part.cells.size(), at, cell as u64);
    });
    own[2 * index] = locator as u64;
    own[2 * index + 1] = scale as u64;
}

/// Writes the column of one message symbol: those polynomials at its locator, times its multiplier.
const fn extrapolate(
    Inputs { ring, specs, plan }: Inputs,
    table: &mut [u8],
    work: &[u64],
    column: usize,
) {
    let resolver = Resolver::new(ring, specs, 0);
    let part = &plan.parts[0];
    let checks = plan.checks;
    let local = resolver.local;
    let field = &resolver.local.field;
    let position = if specs[0].descending { column } else { checks + column };
    let locator = local.coordinate(&resolver.locator(position), 0);
    let (all, own) = work.split_at(checks + 1);
    let mut product = 0;
    each!(i, 0..checks + 1, { product = field.add(all[i] as u32, field.mul(locator, product)) });
    product = field.mul(product, local.coordinate(&resolver.multiplier(position), 0));
    each!(index, 0..checks, {
        let others = field.div(product, field.sub(locator, own[2 * index] as u32));
        let cell = part.cells.encode(field, field.mul(others, own[2 * index + 1] as u32));
        table[column * part.column_stride() + index] = cell as u8;
    });
}

/// Whether a symbol is a byte whose digits are all modulo the characteristic.
const fn has_uniform_digits(plan: &Plan) -> bool {
    let symbols = &plan.symbols;
    let radix = plan.parts[0].product.modulus.get();
    symbols.size() == 1 && radix.pow(symbols.digits as u32) == symbols.max as u128 + 1
}
