//! The search for the parity digits of a code over a subring.
//!
//! Take the digits of a word in turn, each with its column of the check matrix over Z_m, where m is
//! the characteristic. Keep generators for the linear forms that vanish on the columns so far. If
//! they vanish on the next column too, its digit is free. Otherwise some least multiple o of the
//! column lies in the span of the earlier ones, and the digit is a *pivot*: one form, worth m / o on
//! its column, fixes it modulo o once the later digits are known. Its quotient by o is free.
//!
//! Positions are taken from the lowest degree up, those that leave the least freedom first. That
//! gives a code over a chain ring its standard form, and a free code only whole message symbols.

use super::elimination::Matrix;
use super::inverse::Inverter;
use super::parity::{Inverse, ParityPlan, ParityShape};
use crate::engine::code::Inputs;
use crate::engine::tables::builder::position_steps;
use crate::engine::tables::conjugacy::Column;
use crate::ring::MAX_DIGITS;
use crate::ring::table::{packed_width, write_packed};
use crate::spec::resolve::Resolver;

/// What a position is to the encoder.
const FREE: u64 = 0;
const PARTLY_FREE: u64 = 1;
const FIXED: u64 = 2;

/// How far the search for pivots has got. It passes over the positions, each time taking those that fix
/// as much as any could in the last pass.
#[derive(Clone, Copy)]
pub(crate) struct PivotSearch {
    /// The information that a position must fix to be taken in this pass; `None` before the first.
    wanted: Option<u64>,
    /// The most that one which was passed over fixes.
    best_left: u64,
    degree: usize,
    /// The number of forms that are left.
    forms: usize,
    /// The number of parity digits or symbols whose part of the inverse is done.
    inverted: usize,
    pub shape: ParityShape,
}

impl PivotSearch {
    pub const START: Self = Self {
        wanted: None,
        best_left: 0,
        degree: 0,
        forms: 0,
        inverted: 0,
        shape: ParityShape { dimension: 0, pivots: 0, free: true, invertible: true },
    };

    /// Fills the encoder's tables for about this many of the compiler's steps, and returns whether
    /// they are finished. At the start both `bytes` and `work` hold zeros.
    pub const fn advance(
        &mut self,
        inputs: Inputs,
        parity: &ParityPlan,
        bytes: &mut [u8],
        work: &mut [u64],
        steps: u64,
    ) -> bool {
        let plan = inputs.plan;
        let (roles, work) = work.split_at_mut(inputs.plan.length);
        if self.inverted != 0 {
            // The pivots were chosen by an earlier call.
        } else if let Inverse::Graded(remainders) = &parity.inverse {
            each!(degree, 0..plan.length, {
                let position = inputs.specs[0].degree_at(degree);
                let order = remainders.order(plan.grades(), degree);
                parity.set_order(bytes, position, order);
                roles[position] = match order {
                    1 => FREE,
                    _ if order == parity.modulus.get() => FIXED,
                    _ => PARTLY_FREE,
                };
            });
        } else if parity.rows == 0 {
            each!(degree, 0..plan.checks, { roles[inputs.specs[0].degree_at(degree)] = FIXED });
        } else {
            let digits = plan.symbols.digits;
            let (trial, work) = work.split_at_mut(parity.rows * digits);
            let (columns, entries) = work.split_at_mut(parity.rows * digits);
            let width = digits + parity.rows;
            if self.wanted.is_none() {
                each!(row, 0..parity.rows, { entries[row * width + digits + row] = 1 });
                self.forms = parity.rows;
            }
            let forms = Matrix { modulus: parity.modulus, entries, rows: self.forms, width };
            let mut solver = Solver { inputs, parity, forms, trial, columns, roles, bytes };
            if !self.choose_pivots(&mut solver, steps) {
                return false;
            }
        }
        // The first call here may have used up its steps already, so it inverts only one.
        let mut steps = if self.inverted == 0 && steps != u64::MAX { 1 } else { steps };
        let mut inverter = Inverter { inputs, parity, shape: self.shape, bytes, work };
        while self.inverted < inverter.steps() {
            if steps == 0 {
                return false;
            }
            steps = steps.saturating_sub(inverter.cost(self.inverted));
            inverter.take(self.inverted);
            self.inverted += 1;
        }
        let message = parity.message.of_mut(bytes);
        each!(position, 0..plan.length, {
            if roles[position] != FIXED {
                write_packed(message, 2, self.shape.dimension, position as u64);
                self.shape.dimension += 1;
                self.shape.free &= roles[position] == FREE;
            }
        });
        true
    }

    const fn choose_pivots(&mut self, solver: &mut Solver, mut steps: u64) -> bool {
        let inputs = solver.inputs;
        let rows = solver.parity.rows;
        let plan = inputs.plan;
        let mut whole = 0;
        each!(digit, 0..plan.symbols.digits, {
            whole += information(inputs.ring.radix(digit).get())
        });
        let cyclic = plan.components == 1 && plan.parts[0].cyclic;
        let column_steps = position_steps(inputs) + 5000;
        let mut wanted = if let Some(wanted) = self.wanted { wanted } else { whole };
        while wanted != 0 && solver.forms.rows != 0 {
            self.wanted = Some(wanted);
            if steps == 0 {
                return false;
            }
            let position = inputs.specs[0].degree_at(self.degree);
            if solver.roles[position] == FREE {
                let elimination = 4 * plan.symbols.digits * solver.forms.rows * (rows + 20);
                steps = steps.saturating_sub(column_steps + elimination as u64);
                let fixed = solver.try_position(position);
                // In a cyclic code each degree fixes no more than the one before.
                if fixed >= wanted || cyclic && fixed != 0 {
                    solver.take_position(position, &mut self.shape);
                    self.forms = solver.forms.rows;
                    solver.roles[position] = if fixed == whole { FIXED } else { PARTLY_FREE };
                } else if cyclic && fixed == 0 {
                    // This is the degree of the generator polynomial, and all above it is message.
                    break;
                } else if fixed > self.best_left {
                    self.best_left = fixed;
                }
            }
            self.degree += 1;
            if self.degree == plan.length {
                wanted = self.best_left;
                self.best_left = 0;
                self.degree = 0;
            }
        }
        true
    }
}

struct Solver<'a> {
    inputs: Inputs<'a>,
    parity: &'a ParityPlan,
    /// A row for each form: its values on the current position's columns, then its coefficients.
    forms: Matrix<'a>,
    /// A copy of the values, to try a position on.
    trial: &'a mut [u64],
    /// The current position's columns.
    columns: &'a mut [u64],
    roles: &'a mut [u64],
    /// The encoder's tables.
    bytes: &'a mut [u8],
}

impl Solver<'_> {
    /// Evaluates the forms on a position's columns, and returns the information that they fix.
    const fn try_position(&mut self, position: usize) -> u64 {
        let rows = self.parity.rows;
        let digits = self.inputs.plan.symbols.digits;
        let modulus = self.parity.modulus;
        self.load_columns(position);
        each!(entry, 0..self.forms.rows * digits, {
            let form = entry / digits * self.forms.width;
            let column = entry % digits * rows;
            let coefficients = self.forms.entries.split_at(form + digits).1;
            let mut value = 0;
            each!(row, 0..rows, {
                if coefficients[row] != 0 && self.columns[column + row] != 0 {
                    value =
                        modulus.accumulate(value, coefficients[row], self.columns[column + row]);
                }
            });
            self.trial[entry] = modulus.reduce(value);
            self.forms.entries[form + entry % digits] = self.trial[entry];
        });
        let mut trial =
            Matrix { modulus, entries: self.trial, rows: self.forms.rows, width: digits };
        let mut fixed = 0;
        each!(digit, 0..digits, {
            if let Some(pivot) = trial.concentrate(digit) {
                fixed += information(pivot.order);
                trial.annihilate(&pivot);
            }
        });
        fixed
    }

    /// Records the pivots of the position just tried, and drops the forms that it uses up.
    const fn take_position(&mut self, position: usize, shape: &mut ParityShape) {
        let rows = self.parity.rows;
        let digits = self.inputs.plan.symbols.digits;
        let width = packed_width(self.parity.modulus.max);
        let form_width = self.forms.width;
        each!(digit, 0..digits, {
            let Some(pivot) = self.forms.concentrate(digit) else { continue };
            let records = self.parity.pivots.of_mut(self.bytes);
            write_packed(records, 8, 2 * shape.pivots, (position << 8 | digit) as u64);
            write_packed(records, 8, 2 * shape.pivots + 1, (pivot.order - 1) as u64);
            let equations = self.parity.equations.of_mut(self.bytes);
            let form = pivot.row * form_width;
            each!(row, 0..rows, {
                let at = 2 * shape.pivots * rows + row;
                write_packed(equations, width, at, self.forms.entries[form + digits + row]);
                write_packed(equations, width, at + rows, self.columns[digit * rows + row]);
            });
            self.parity.set_order(self.bytes, position * digits + digit, pivot.order);
            shape.pivots += 1;
            if pivot.order == self.parity.modulus.get() {
                self.forms.rows -= 1;
                let last = self.forms.rows * form_width;
                each!(i, 0..form_width, {
                    self.forms.entries[form + i] = self.forms.entries[last + i]
                });
            } else {
                self.forms.annihilate(&pivot);
                shape.invertible = false;
            }
        });
    }

    /// Computes a position's columns. A digit modulo q enters Z_m multiplied by m / q.
    const fn load_columns(&mut self, position: usize) {
        let Inputs { ring, specs, plan } = self.inputs;
        let mut first_row = 0;
        each!(component, 0..plan.components, {
            let resolver = Resolver::new(ring, specs, component);
            let part = &plan.parts[component];
            let local = resolver.local;
            each!(digit, 0..plan.symbols.digits, {
                let mut written = [0; MAX_DIGITS];
                written[digit] = 1;
                let value = ring.project(component, written.split_at(digit + 1).0);
                let mut column = Column::new(&resolver, part.conjugacy, &value);
                column.start(position);
                each!(leader, 0..part.leaders, {
                    let entry = column.next();
                    let scale = if let Some(grades) = &plan.grades {
                        grades.leader_scale(leader)
                    } else {
                        1
                    };
                    let at = digit * self.parity.rows + first_row + leader * local.digits();
                    each!(i, 0..local.digits(), {
                        self.columns[at + i] = self.parity.scaled(
                            if scale == 1 {
                                entry[i]
                            } else {
                                local.characteristic().mul(entry[i], scale)
                            },
                            local.digit_modulus(i),
                        );
                    });
                });
            });
            first_row += part.rows;
        });
    }
}

/// The bits needed to tell `order` values apart. A proper divisor always needs fewer.
const fn information(order: u128) -> u64 {
    order.next_power_of_two().ilog2() as u64
}
