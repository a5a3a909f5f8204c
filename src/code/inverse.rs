//! The matrix that takes the syndromes of a message straight to its parity.
//!
//! With it, encoding is two runs of the syndrome kernels. It is minus the inverse of the parity
//! positions' columns of the check matrix.

use super::Inputs;
use super::parity::{ParityPlan, ParityShape};
use super::plan::{Plan, Region, SyndromeKernel};
use super::product::Product;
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
                let (modulus, pivots) = (part.product.modulus, super::plan::min(pivots, rows));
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
                let columns = if of_message.len == 0 { 0 } else { inputs.plan.length };
                (inputs.plan.checks, 100 * (inputs.plan.checks + columns) + 5000)
            }
            _ => return true,
        };
        while *done < total {
            match self {
                Self::Integer(product) => {
                    reduce_form(product, parity, shape.pivots - 1 - *done, shape.pivots, bytes)
                }
                Self::Field { of_syndromes, of_message } => {
                    let scale = interpolate(inputs, of_syndromes.of_mut(bytes), work, *done);
                    if of_message.len != 0 {
                        extrapolate(inputs, of_message.of_mut(bytes), work, *done, scale);
                    }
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
    let (rows, modulus, equations) =
        (parity.rows, parity.modulus.max as u32 + 1, parity.equations.start);
    let form = equations + 2 * pivot * rows;
    each!(later, pivot + 1..pivots, {
        let (other, mut value) = (equations + 2 * later * rows, 0);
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
/// Returns the leading one.
///
/// `all` keeps the product of z - X over the parity positions, as far as the first call leaves it.
const fn interpolate(
    Inputs { ring, specs, plan }: Inputs,
    table: &mut [u8],
    all: &mut [u64],
    index: usize,
) -> u32 {
    let (resolver, part, checks) = (Resolver::new(ring, specs, 0), &plan.parts[0], plan.checks);
    let (local, field) = (resolver.local, &resolver.local.field);
    let first = if specs[0].descending { plan.length - checks } else { 0 };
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
    let (locator, mut quotient, mut value) =
        (local.coordinate(&resolver.locator(first + index), 0), 0, 0);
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
        let (at, cell) = (
            (checks - 1 - i) * part.column_stride() + index,
            part.cells.encode(field, field.mul(quotient, scale)),
        );
        write_packed(table, part.cells.size(), at, cell as u64);
    });
    scale
}

/// Writes the values of that polynomial at the message's locators, each times its multiplier.
///
/// After `all`, the first call leaves in `work` each position's X, and w times the product at X.
const fn extrapolate(
    Inputs { ring, specs, plan }: Inputs,
    table: &mut [u8],
    work: &mut [u64],
    index: usize,
    scale: u32,
) {
    let (resolver, part, checks) = (Resolver::new(ring, specs, 0), &plan.parts[0], plan.checks);
    let (local, dimension) = (resolver.local, plan.length - checks);
    let (cells, (all, known)) = (&part.cells, work.split_at_mut(checks + 1));
    let field = cells.working_field(&local.field);
    each!(position, 0..if index == 0 { plan.length } else { 0 }, {
        let (locator, mut product) = (local.coordinate(&resolver.locator(position), 0), 0);
        each!(i, 0..checks + 1, {
            product = local.field.add(all[i] as u32, local.field.mul(locator, product))
        });
        let weight = local.coordinate(&resolver.multiplier(position), 0);
        known[2 * position] = cells.to_working(locator) as u64;
        known[2 * position + 1] = cells.to_working(local.field.mul(weight, product)) as u64;
    });
    let (parity, message) = if specs[0].descending { (dimension, 0) } else { (0, checks) };
    let (own, scale) = (known[2 * (parity + index)] as u32, cells.to_working(scale));
    each!(column, 0..dimension, {
        let at = 2 * (message + column);
        let value = field.div(known[at + 1] as u32, field.sub(known[at] as u32, own));
        table[column * part.column_stride() + index] = field.mul(scale, value) as u8;
    });
}

/// Whether a symbol is a byte whose digits are all modulo the characteristic.
const fn has_uniform_digits(plan: &Plan) -> bool {
    let (symbols, radix) = (&plan.symbols, plan.parts[0].product.modulus.get());
    symbols.size() == 1 && radix.pow(symbols.digits as u32) == symbols.max as u128 + 1
}
